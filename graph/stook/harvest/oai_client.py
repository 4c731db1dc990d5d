"""OAI-PMH requests, and what their replies say apart from the records."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from stook.harvest.errors import HarvestError, PassingError
from stook.harvest.run import HarvestRun
from stook.harvest.web import Reply
from stook.model.errors import FatalError
from stook.read.encoding import decoded
from stook.read.xml_text import Element, elements

_MOST_DIGITS = 15
_BAD_ARGUMENT_STATUSES = (400, 422)
_LONGEST_STRAY_TEXT = 2000
_FAILURE = re.compile(r"Fatal error|Exception\b|Traceback")
# PHP goes on after these, and some servers write them into every page.
_HARMLESS = re.compile(r"\s*(?:PHP )?(?:Notice|Deprecated|Strict Standards)\b")
# Each may stand deeper than it should, within a tag that a server's warning has left open.
_KEPT = ("responseDate", "error", "Identify", "resumptionToken", "metadataFormat", "set", "record")


@dataclass
class OaiReply:
    elements: list[Element] = field(default_factory=list)
    answered: bool = False
    """Whether the reply holds the element of the verb that was asked."""
    identifiers: list[str] = field(default_factory=list)
    """Those of its records. One that cannot be read is empty."""
    last_words: str = ""
    """The text that stands in the list after its last record or token."""
    failure: str = ""
    """An error message that stands anywhere between the records."""

    def note_stray_text(self, text: str) -> None:
        if self.answered and (self.last_words or text.strip()):
            self.last_words = (self.last_words + text)[:_LONGEST_STRAY_TEXT]
            if _FAILURE.search(self.last_words):
                self.failure = self.last_words

    @property
    def interruption(self) -> str:
        """What the server wrote where records or a token should be."""
        if self.failure or self.all("resumptionToken") or _HARMLESS.match(self.last_words):
            return " ".join(self.failure.split())
        return " ".join(self.last_words.split())

    def all(self, local: str) -> list[Element]:
        return [element for element in self.elements if element.local == local]

    def text(self, local: str) -> str:
        return next((element.text.strip() for element in self.all(local)), "")

    @property
    def identifiers_hash(self) -> int:
        """Equal for pages that list the same records."""
        return hash(tuple(self.identifiers))

    @property
    def error(self) -> str | None:
        return next((element.attributes.get("code", "error") for element in self.all("error")), None)

    @property
    def list_size(self) -> int:
        sizes = (element.attributes.get("completeListSize", "") for element in self.all("resumptionToken"))
        return next((int(size) for size in sizes if size.isascii() and size.isdigit() and len(size) <= _MOST_DIGITS), 0)


class RejectedError(HarvestError):
    """The server turned the arguments down by an HTTP status, with no word in OAI-PMH."""


def ask(run: HarvestRun, verb: str, to: Path | None = None, **arguments: str) -> OaiReply:
    """The body decides, not the status: some servers send their OAI-PMH errors with HTTP 422."""

    def read(reply: Reply) -> OaiReply:
        try:
            page = saved_reply(run, reply.path, verb)
            cause = "it is not OAI-PMH"
        except FatalError as error:
            page, cause = OaiReply(), error.finding.message.rstrip(".")
        if page.error or (page.answered and reply.status == 200):
            return page
        if reply.status == 200:
            raise PassingError(f"The reply of {reply.url} cannot be used: {cause}.")
        if reply.status in _BAD_ARGUMENT_STATUSES:
            raise RejectedError(str(reply.refusal()))
        raise reply.refusal()

    return run.web.fetch(run.feed.url, to or run.spool.path / "reply", read, params={"verb": verb, **arguments})


def saved_reply(run: HarvestRun, path: Path, verb: str) -> OaiReply:
    page, is_oai = OaiReply(), False

    def wanted(local: str, depth: int) -> bool:
        nonlocal is_oai
        is_oai = is_oai or local == "OAI-PMH"
        page.answered = page.answered or (local == verb and (depth == 1 or is_oai))
        if local in ("record", "resumptionToken"):
            page.last_words = ""
        return local in _KEPT and (depth == 1 or is_oai or page.answered)

    for element in elements(decoded(run.input(path, path.name)), wanted, page.note_stray_text):
        if isinstance(element, Element) and element.local == "record":
            header = element.child("header")
            page.identifiers.append(header.text_of("identifier") if header else "")
        elif isinstance(element, Element):
            page.elements.append(element)
    return page
