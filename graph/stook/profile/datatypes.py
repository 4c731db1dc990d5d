"""The datatypes of XML Schema that RDF allows."""

from difflib import get_close_matches

from stook.model.namespaces import XSD

_NAMES = [
    "anyURI",
    "base64Binary",
    "boolean",
    "byte",
    "date",
    "dateTime",
    "dateTimeStamp",
    "dayTimeDuration",
    "decimal",
    "double",
    "duration",
    "float",
    "gDay",
    "gMonth",
    "gMonthDay",
    "gYear",
    "gYearMonth",
    "hexBinary",
    "int",
    "integer",
    "language",
    "long",
    "Name",
    "NCName",
    "negativeInteger",
    "NMTOKEN",
    "nonNegativeInteger",
    "nonPositiveInteger",
    "normalizedString",
    "positiveInteger",
    "QName",
    "short",
    "string",
    "time",
    "token",
    "unsignedByte",
    "unsignedInt",
    "unsignedLong",
    "unsignedShort",
    "yearMonthDuration",
]


def datatype_mistake(iri: str) -> str:
    """What is wrong with a datatype in XML Schema's namespace; nothing, if it exists or is in another."""
    name = iri.removeprefix(XSD)
    if name == iri or name in _NAMES:
        return ""
    near = get_close_matches(name, _NAMES, n=1)
    return f"xsd:{name} is no datatype" + (f"; did you mean xsd:{near[0]}?" if near else "")
