"""The public face as lines of text. `python -m support.face`, run in this folder's parent, prints them."""

import dataclasses
import inspect
from pathlib import Path

import typer.main

import stook
from stook.model.findings import FINDING_KEYS
from stook.storage.ledger.connection import FORMAT_VERSION
from stook_api.cli import app
from stook_api.routes.table import ROUTERS


def commands(command=None, name="stook"):
    command = command or typer.main.get_command(app)
    below = getattr(command, "commands", None)
    if below is None:
        return {name: command}
    return {path: leaf for part, each in below.items() for path, leaf in commands(each, f"{name} {part}").items()}


def _parameters(function):
    signature = inspect.signature(function)
    plain = [
        each.replace(
            annotation=each.empty,
            default=... if callable(each.default) and each.default is not each.empty else each.default,
        )
        for each in list(signature.parameters.values())[1:]
    ]
    return str(inspect.Signature(plain)).replace("Ellipsis", "...")


def lines():
    for name in stook.__all__:
        kind = getattr(stook, name)
        if dataclasses.is_dataclass(kind):
            yield f"stook.{name}: {' '.join(each.name for each in dataclasses.fields(kind) if each.repr)}"
        elif name in ("Hub", "Geome"):
            for member, value in vars(kind).items():
                if member[0] != "_" or (member, name) == ("__init__", "Hub"):
                    yield f"stook.{name}.{member}{_parameters(value) if callable(value) else ''}"
        else:
            yield f"stook.{name}({kind.__base__.__name__})"
    for name, command in commands().items():
        yield " ".join([name, *(flag for each in command.params for flag in (*each.opts, *each.secondary_opts))])
    yield from sorted(
        f"{method} {route.path_format}" for router in ROUTERS for route in router.routes for method in route.methods
    )
    yield f"report: {' '.join(stook.Report('validated', stook.Counts(), [], '').as_dict())}"
    yield f"finding: {' '.join(FINDING_KEYS)}"
    yield f"format version: {FORMAT_VERSION}"


PINNED = Path(__file__).parents[1] / "public_face.txt"

if __name__ == "__main__":
    print(*lines(), sep="\n")
