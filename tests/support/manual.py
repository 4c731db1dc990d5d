"""A reader of the manual, who does what a page says and compares what happens with what it shows.

- An `sh` block is run. A `console` block is run too, and must give the output shown, where `...` stands for any lines.
- A `python` block is run.
- A block after "Save this as `FILE`" or "Add this to the end of `FILE`" is written there.
- A `diff` block is applied to the file that the paragraph before it names last.
- A table with the columns Row, Column, Is and Should be corrects the workbook that is named there.
"""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, chdir
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl

from support.processes import Server, run, serving
from support.samples import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```\n", re.S | re.M)
HUB_ON_THE_PAGE = "http://127.0.0.1:8000"

_CORRECTIONS = r"^\| Row \| Column \| Is \| Should be \|\n[-|]+\n(?P<rows>(?:\|[^\n]*\n)+)"
_INSTRUCTION = re.compile(rf"{FENCED.pattern}|{_CORRECTIONS}", re.S | re.M)
_WRITE_TO = re.compile(r"(?:Save this as|Add this to the end of) `([^`]+)`")
_FILE_NAME = re.compile(r"`([\w./-]+\.\w+)`")
# A command goes on over indented lines, and to the end of a here-document.
_COMMAND = re.compile(r"[^\n]*<<'?(\w+)'?[^\n]*\n.*?\n\1$|[^\n]+(?:\n [^\n]*)*", re.S | re.M)
_PLAIN_STOOK = re.compile(
    r"""(?:echo '(?P<stdin>[^']*)' \| )?stook (?P<arguments>(?:[^'"|<>&;]|'[^']*'|"[^"]*")*)""", re.S
)
_MACHINE_PATH = re.compile(r"(?<![\w./])/(?:etc|opt|var)/")
# What is left of a command for the server, where there is no user `stook` and nothing is installed.
_WITHOUT_SUDO = {"sudo -u stook /opt/stook/bin/stook ": "stook ", "sudo install -o stook ": "install "}
# `make` and `pip` are what runs these tests, and `sudo` would change the machine.
_NOT_RUN = ("make ", "pip ", "sudo ")
_MAY_REJECT = ("stook validate", "stook ingest")


def blocks(page, kind):
    return [text for language, text in FENCED.findall(page.read_text()) if language == kind]


def is_as_shown(output, shown):
    parts = re.split(r"^\.\.\.\n", _without_trailing_space(shown), flags=re.M)
    return re.fullmatch(r"(?:.*\n)*?".join(map(re.escape, parts)), _without_trailing_space(output)) is not None


def _without_trailing_space(text):
    return "".join(f"{line.rstrip()}\n" for line in text.strip().splitlines())


@dataclass
class Reader:
    """Works in `folder`. Paths such as /etc/nginx are under `machine`, and `server` stands for 127.0.0.1:8000."""

    folder: Path
    machine: Path
    servers: ExitStack
    server: Server | None = None
    hosts: dict = field(default_factory=dict)
    variables: dict = field(default_factory=dict)

    def follow(self, page):
        text = page.read_text()
        for match in _INSTRUCTION.finditer(text):
            before = " ".join(text[: match.start()].rstrip().rpartition("\n\n")[2].split())
            kind, block = match[1], match[2]
            if match["rows"]:
                _correct(self.path(_FILE_NAME.findall(before)[-1]), match["rows"])
            elif target := _WRITE_TO.search(before):
                self.path(target[1]).parent.mkdir(parents=True, exist_ok=True)
                with self.path(target[1]).open("w" if target[0].startswith("Save") else "a") as file:
                    file.write(block)
            elif kind == "diff":
                _edit(self.path(_FILE_NAME.findall(before)[-1]), block)
            elif kind == "python":
                with chdir(self.folder):
                    exec(block, {})
            elif kind == "sh":
                for command in _COMMAND.finditer(block):
                    self.type(command[0])
            elif kind == "console":
                for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
                    command = re.match(r"(?:.*\\\n)*.*", step)[0]
                    self.type(command, shown=step.removeprefix(command))

    def path(self, name):
        return self.machine / name[1:] if name.startswith("/") else self.folder / name

    def on_this_machine(self, text):
        return _MACHINE_PATH.sub(lambda match: f"{self.machine}{match[0]}", text)

    def type(self, command, shown=None):
        for long, short in _WITHOUT_SUDO.items():
            command = command.replace(long, short)
        if command.startswith(_NOT_RUN):
            assert shown is None or not shown.strip(), f"the output of {command} cannot be checked"
            return
        command = self.on_this_machine(command)
        if command.startswith("stook serve"):
            data = re.search(r"--data (\S+)", command)
            self.server = self.servers.enter_context(serving(self.folder / (data[1] if data else "stook-data")))
            return
        for host, stand_in in self.hosts.items():
            command = command.replace(host, stand_in)
        if re.search(r"\bcurl ", command):
            assert HUB_ON_THE_PAGE in command, "an example that is run may call only the hub"
            command = command.replace(HUB_ON_THE_PAGE, self.server.url)
        done = self._run(command)
        assert done.returncode in (0, command.startswith(_MAY_REJECT)), (command, done.stdout, done.stderr)
        assert "Traceback" not in done.stderr
        outputs = done.stdout, done.stdout + done.stderr
        assert shown is None or any(is_as_shown(output, shown) for output in outputs), f"$ {command}\n{outputs[1]}"

    def _run(self, command):
        """A plain `stook` command runs in this process, which saves it two seconds of starting up."""
        if plain := _PLAIN_STOOK.fullmatch(command):
            arguments = self._shell(f"printf '%s\\0' {plain['arguments']}").stdout.split("\0")[:-1]
            return run(*arguments, stdin=plain["stdin"], cwd=self.folder, **self.variables)
        if assigned := re.match(r"(?:export )?(\w+)=", command):
            done = self._shell(f'{command}\nprintf %s "${assigned[1]}"')
            self.variables[assigned[1]] = done.stdout
            return subprocess.CompletedProcess(command, done.returncode, "", done.stderr)
        return self._shell(command)

    def _shell(self, command):
        environment = os.environ | self.variables | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
        shell = ["bash", "-e", "-o", "pipefail", "-c", command]
        return subprocess.run(shell, cwd=self.folder, env=environment, capture_output=True, text=True)


def _edit(file, diff):
    old, new = ("\n".join(line[1:] for line in diff.splitlines() if line[0] in signs) for signs in (" -", " +"))
    text = file.read_text()
    assert text.count(old) == 1, f"{file.name} should have this once:\n{old}\nIt is:\n{text}"
    file.write_text(text.replace(old, new))


def _correct(file, rows):
    book = openpyxl.load_workbook(file)
    sheet = book.worksheets[0]
    columns = [cell.value for cell in sheet[1]]
    for line in rows.splitlines():
        row, column, wrong, right = (cell.strip(" `") for cell in line.strip("|").split("|"))
        cell = sheet.cell(int(row), columns.index(column) + 1)
        assert (cell.value, cell.fill.fill_type) == (wrong, "solid")
        cell.value = right
    book.save(file)
