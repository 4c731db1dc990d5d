"""The two SHACL engines behind one call: `shacl` for speed, pySHACL as the reference and the fallback."""

import importlib.util
from collections.abc import Callable
from functools import lru_cache
from typing import Literal

from stook.model.errors import ProfileError, UsageError
from stook.profile.shacl.results import Result

__all__ = ["Engine", "Result", "Validator", "available", "validator"]

Engine = Literal["shacl", "pyshacl"]


Validator = Callable[[str], list[Result]]


def available(wanted: Engine | None) -> Engine:
    installed = importlib.util.find_spec("shacl") is not None
    if wanted not in (None, "shacl", "pyshacl") or (wanted == "shacl" and not installed):
        raise UsageError(f"the engine {wanted!r} is not available here; pyshacl always is")
    return wanted or ("shacl" if installed else "pyshacl")


@lru_cache(maxsize=32)
def validator(shapes: str, engine: Engine) -> Validator:
    """Shapes and data are both N-Triples."""
    return _shacl(shapes) if engine == "shacl" else _pyshacl(shapes)


def _shacl(shapes: str) -> Validator:
    import shacl

    try:
        compiled = shacl.Shapes.from_text(shapes, "ntriples")
    except ValueError as error:
        raise ProfileError(f"the shapes cannot be used: {error}") from None

    def validate(data: str) -> list[Result]:
        return [
            Result(
                found.focus_node,
                found.source_shape or "",
                _short(found.component),
                found.value,
                path=found.path if found.component == "ClosedConstraintComponent" else None,
            )
            for found in compiled.validate_text(data, "ntriples").results
        ]

    return validate


def _pyshacl(shapes: str) -> Validator:
    import pyshacl
    from pyshacl.errors import ReportableRuntimeError
    from rdflib import RDF, SH

    from stook.profile.shacl.rdflib_terms import as_result, rdflib_graph

    shapes_graph = rdflib_graph(shapes)

    def validate(data: str) -> list[Result]:
        try:
            _, report, _ = pyshacl.validate(rdflib_graph(data), shacl_graph=shapes_graph, inplace=True)
        except ReportableRuntimeError as error:
            raise ProfileError(f"the shapes cannot be used: {error}") from None
        top = report.value(predicate=RDF.type, object=SH.ValidationReport)
        return [as_result(dict(report.predicate_objects(found))) for found in report.objects(top, SH.result)]

    return validate


def _short(component: str) -> str:
    return component.removesuffix("ConstraintComponent")
