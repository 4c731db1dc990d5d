"""python -m fuzz TARGET [FOLDER] [-max_total_time=300], after `pip install '.[fuzz]'`. Options are libFuzzer's.

FOLDER keeps the corpus for the next run, and one input with its traceback for each place that raised an error.
"""

import sys
import tempfile
import traceback
from collections.abc import Callable
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["stook"]):
    from fuzz.targets import TARGETS

_DICTIONARY = Path(__file__).with_name("dictionary.txt")
_SECONDS_FOR_ONE_INPUT = 60


def _attempt(target: Callable[[bytes], None], folder: Path, data: bytes) -> None:
    """Keeps the first input that fails at each place, and lets the run go on."""
    try:
        target(data)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        place = next((frame for frame in reversed(frames) if "stook" in Path(frame.filename).parts), frames[-1])
        kept = folder / f"finding-{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
        if not kept.exists():
            kept.write_bytes(data)
            kept.with_suffix(".txt").write_text(traceback.format_exc(), errors="backslashreplace")
            print(f"FINDING {kept}", file=sys.stderr)


def main() -> None:
    words = [word for word in sys.argv[1:] if not word.startswith("-")]
    options = [word for word in sys.argv[1:] if word.startswith("-")]
    if not words or words[0] not in TARGETS:
        sys.exit(f"{__doc__}\nThe targets are {', '.join(TARGETS)}.")
    target = TARGETS[words[0]]
    folder = Path(words[1] if len(words) > 1 else tempfile.mkdtemp(prefix="stook-fuzz-"))
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(target.seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    defaults = [f"-dict={_DICTIONARY}", f"-artifact_prefix={folder}/", f"-timeout={_SECONDS_FOR_ONE_INPUT}"]
    atheris.Setup([sys.argv[0], str(corpus), *defaults, *options], partial(_attempt, target.run, folder))
    atheris.Fuzz()


main()
