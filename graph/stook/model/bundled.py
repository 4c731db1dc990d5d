"""Where the data folders are: inside the package in a wheel, at the top of a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_ROOT = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parents[1]

EXAMPLES = _ROOT / "examples"
MAPPINGS = _ROOT / "mappings"
ONTOLOGIES = _ROOT / "ontologies"
QUERIES = _ROOT / "queries"
SHAPES = _ROOT / "shapes"
