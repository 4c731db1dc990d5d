"""A record's licences and conditions of access, from all of its rights statements together."""

from collections.abc import Sequence
from itertools import pairwise

from stook.model.values import FieldValue
from stook.profile.normalise.values import texts
from stook.profile.normalise.works import creative_commons
from stook.profile.normalise.works.concepts import by_notation, is_code
from stook.profile.normalise.works.rights_statements import Statement, Strength, statement_in

# These say whose the work is. The other conditions say who can get it, and so can contradict one another.
_OWNERSHIP = ("public-domain", "all-rights-reserved")


def rights(*fields: FieldValue) -> dict[str, list[str]]:
    """Access rights and licences, told apart, each with the values that it was `given` by."""
    given = {text: statement_in(text) for text in texts(*fields)}
    statements = _about_the_work(given)
    conditions = [by_notation("accessConditions", notation) for notation in _conditions(statements)]
    families = [by_notation("licences", notation).iri for notation in _families(statements)]
    found = {
        "conditions": [each.iri for each in conditions or [by_notation("accessConditions", "undefined")]],
        "access": [each.label for each in conditions],
        "families": families or [by_notation("licences", "undefined").iri],
        # A family stands in for a licence that has no address of its own.
        "licences": _addresses(statements) or families,
        "givenAccess": [text for text, statement in given.items() if statement.access],
        "givenLicence": [text for text, statement in given.items() if statement.families or not statement.access],
    }
    return {key: values for key, values in found.items() if values}


def _about_the_work(given: dict[str, Statement]) -> list[Statement]:
    """Without an address that only repeats the licence which the statement before it gave to the metadata."""
    kept = list(given.values())[:1]
    for (_, before), (text, statement) in pairwise(given.items()):
        disowned = {licence.terms for licence in before.disowned}
        is_disowned = before.announces_another or any(licence.terms in disowned for licence in statement.commons)
        if not (is_code(text) and statement.families and is_disowned):
            kept.append(statement)
    return kept


def _conditions(statements: Sequence[Statement]) -> list[str]:
    strengths: dict[str, Strength] = {}
    for statement in statements:
        for notation, strength in statement.access.items():
            strengths[notation] = max(strength, strengths.get(notation, strength))
    strengths.pop("undefined", None)
    strongest = max((strength for notation, strength in strengths.items() if notation not in _OWNERSHIP), default=0)
    return [notation for notation, strength in strengths.items() if notation in _OWNERSHIP or strength == strongest]


def _families(statements: Sequence[Statement]) -> list[str]:
    found = dict.fromkeys(family for statement in statements for family in statement.families)
    found.pop("undefined", None)
    if len(found) > 1:
        found.pop("other", None)
    return list(found)


def _addresses(statements: Sequence[Statement]) -> list[str]:
    commons = [licence for statement in statements for licence in statement.commons]
    restrictions = frozenset[str]().union(*(statement.restrictions for statement in statements))
    others = [statement.address for statement in statements if statement.address]
    return list(dict.fromkeys(creative_commons.addresses(commons, restrictions) + others))
