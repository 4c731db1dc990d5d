"""The XML files within workbooks and archives."""

import re
from collections.abc import Iterator

import jinja2

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader("stook.output.tables"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)


def rendered(template: str, **variables: object) -> Iterator[str]:
    return (_NOT_IN_XML.sub(" ", text) for text in _TEMPLATES.get_template(template).generate(variables))
