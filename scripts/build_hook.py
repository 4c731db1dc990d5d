"""Puts the SPARQL editor into a wheel or an sdist. If it cannot be had, the build says so and goes on."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Hatchling loads this file by its path, and so would not find the one beside it.
sys.path.insert(0, str(Path(__file__).parent))
import assets

_DESTINATIONS = {"wheel": "stook_api/static/vendor", "sdist": "api/stook_api/static/vendor"}
_MOST_SECONDS = 120
# Without a network, npm would go on trying for minutes.
_NPM_OPTIONS = ("--ignore-scripts", "--no-audit", "--no-fund", "--fetch-retries=0", "--fetch-timeout=30000")


class EditorHook(BuildHookInterface):
    _scratch: tempfile.TemporaryDirectory[str] | None = None

    def initialize(self, version: str, build_data: dict[str, dict[str, str]]) -> None:
        # An editable install serves the checkout's own files, which `make assets` fetches.
        if version == "editable":
            return
        folder = assets.VENDOR if assets.has_editor(assets.VENDOR) else self._fetched()
        if folder:
            destination = _DESTINATIONS[self.target_name]
            build_data["force_include"] |= {str(folder / name): f"{destination}/{name}" for name in assets.FILES}

    def finalize(self, version: str, build_data: dict[str, dict[str, str]], artifact_path: str) -> None:
        if self._scratch:
            self._scratch.cleanup()

    def _fetched(self) -> Path | None:
        npm = shutil.which("npm")
        if npm is None:
            return self._do_without("npm is not installed")
        self._scratch = tempfile.TemporaryDirectory(prefix="stook-editor-")
        folder = Path(self._scratch.name)
        command = [npm, "install", "--prefix", str(folder), *_NPM_OPTIONS, f"{assets.EDITOR}@{assets.EDITOR_VERSION}"]
        try:
            subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True, timeout=_MOST_SECONDS)
            assets.place_editor(folder / "node_modules", folder)
        except subprocess.CalledProcessError as error:
            first_line = error.stderr.strip().partition("\n")[0]
            return self._do_without(f"npm could not fetch it ({first_line})")
        except (subprocess.TimeoutExpired, OSError) as error:
            return self._do_without(f"npm could not fetch it ({error})")
        return folder

    def _do_without(self, cause: str) -> None:
        self.app.display_warning(f"Stook is built without the SPARQL editor, as {cause}. The page has a plain form.")
