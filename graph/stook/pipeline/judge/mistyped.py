"""Literals that are not of the datatype which the mapping gives them. They are published as plain text."""

import re
from collections.abc import Collection, Iterable, Iterator

from stook.model import terms
from stook.model.caching import cached_when_short
from stook.model.findings import Level, quoted
from stook.model.namespaces import XSD, local_name
from stook.pipeline.judge.faults import Fault
from stook.profile.lexical_forms import is_of_type
from stook.profile.lift.mapping import Cell
from stook.profile.shacl.wording import Wording

_TYPED = re.compile(rf'> ("[^"\\\n]*(?:\\.[^"\\\n]*)*"\^\^<{re.escape(XSD)}\w+>) \.\n')


def mistyped_terms(triples: str) -> set[str]:
    return set(filter(_is_mistyped, _TYPED.findall(triples)))


@cached_when_short
def _is_mistyped(term: str) -> bool:
    text, _, datatype = term.rpartition(f'"^^<{XSD}')
    return not is_of_type(text.removeprefix('"'), datatype.removesuffix(">"))


def mistyped_faults(mistyped: Collection[str], cells: Iterable[Cell]) -> Iterator[Fault]:
    for cell in cells:
        if cell.term and cell.term in mistyped:
            term = terms.parse_term(cell.term)
            phrase = f"is not of the type {local_name(str(term.datatype))}, and is published as plain text"
            if cell.value != term.text:
                phrase = f"gives {quoted(term.text)}, which {phrase}"
            yield Fault(Level.WARNING, cell.field, Wording("bad-format", phrase), cell.value, cell.path)


def as_plain_text(mistyped: Collection[str], triples: str) -> str:
    def plain(match: re.Match[str]) -> str:
        return f"> {match[1].rpartition('^^')[0]} .\n" if match[1] in mistyped else match[0]

    return "".join(dict.fromkeys(terms.lines(_TYPED.sub(plain, triples))))
