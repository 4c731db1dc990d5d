"""What an OAI-PMH repository says of itself. Many fail at saying it, and can be harvested all the same."""

from dataclasses import dataclass

from stook.harvest.errors import HarvestError
from stook.harvest.oai_client import ask
from stook.harvest.run import HarvestRun
from stook.read.xml_text import Element

PLAIN_FORMAT = "oai_dc"

# Richest first: the usual prefixes of each format, and a piece of its namespace.
_FORMATS = ((("oai_qdc", "qdc", "dcterms", "nsdl_dc"), "/qdc"), (("edm", "oai_edm"), "europeana.eu/schemas/edm"))


@dataclass(frozen=True)
class Repository:
    to_the_second: bool = False
    reports_deletions: bool = False


def identify(run: HarvestRun) -> Repository:
    try:
        found = ask(run, "Identify").all("Identify")
    except HarvestError as error:
        found = []
        run.remark("harvest-adjusted", f"Identify failed, so dates are sent as days. {error}")
    if not found:
        return Repository()
    return Repository("hh" in found[0].text_of("granularity"), found[0].text_of("deletedRecord") == "persistent")


def formats(run: HarvestRun) -> list[str]:
    """The metadata prefixes to try, in order. A source keeps to the one that it was last harvested in."""
    if named := run.feed.options.get("metadata_prefix"):
        return [named]
    remembered = run.feed.position.get("prefix")
    if remembered and not run.full:
        return [remembered]
    try:
        offered = ask(run, "ListMetadataFormats").all("metadataFormat")
    except HarvestError as error:
        run.remark("harvest-adjusted", f"ListMetadataFormats failed, so no richer format was sought. {error}")
        return [remembered or PLAIN_FORMAT]
    if not offered:
        return [remembered or PLAIN_FORMAT]
    richer = [each.text_of("metadataPrefix") for kind in _FORMATS for each in offered if _is_format(each, *kind)]
    return [*richer, PLAIN_FORMAT]


def require_set(run: HarvestRun, name: str) -> None:
    """Fails if the set has vanished, which in a list looks just like a set in which nothing has changed."""
    arguments: dict[str, str] = {}
    tokens: set[str] = set()
    while len(tokens) <= run.web.limits.max_idle_pages:
        page = ask(run, "ListSets", None, **arguments)
        if any(f"{each.text_of('setSpec')}:".startswith(f"{name}:") for each in page.all("set")):
            return
        token = page.text("resumptionToken")
        if not token or token in tokens:
            raise HarvestError(f"The repository has no set {name}; it may have been renamed or removed.")
        tokens.add(token)
        arguments = {"resumptionToken": token}
    run.remark("harvest-adjusted", f"The repository has too many sets to check that {name} is still one of them.")


def _is_format(format: Element, prefixes: tuple[str, ...], namespace: str) -> bool:
    return format.text_of("metadataPrefix").lower() in prefixes or namespace in format.text_of("metadataNamespace")
