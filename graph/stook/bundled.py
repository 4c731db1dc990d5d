"""Where the data folders are: inside the package in a wheel, at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]

EXAMPLES = _ROOT / "examples"
MAPPINGS = _ROOT / "mappings"
ONTOLOGIES = _ROOT / "ontologies"
QUERIES = _ROOT / "queries"
SHAPES = _ROOT / "shapes"
