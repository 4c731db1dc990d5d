"""Codes held against the lists that a steward has loaded. Only the steward's hub has these, so no shape can."""

from collections.abc import Iterator, Mapping

from stook.model.findings import Level
from stook.model.values import RecordValues
from stook.pipeline.judge.faults import LOOKUP_ORDER, Fault
from stook.profile import Profile
from stook.profile.normalise.values import texts
from stook.profile.shacl.wording import Wording

Lookups = Mapping[str, Mapping[str, str]]
"""For each loaded list, its codes, each with the code that has replaced it or with nothing."""


def lookup_faults(values: RecordValues, profile: Profile, lookups: Lookups) -> Iterator[Fault]:
    for field, lookup in profile.lookups.items():
        codes = lookups.get(lookup.list)
        if not codes:
            continue
        for code in texts(values.get(field)):
            replacement = codes.get(code)
            if replacement:
                yield Fault(Level.MESSAGE, field, Wording("code-replaced", f"has been replaced by {replacement}"), code)
            elif replacement is None and code != profile.rules.defaults.get(field):
                wording = Wording("not-in-lookup", f"is not in the {lookup.list} list")
                yield Fault(Level(lookup.level), field, wording, code, order=LOOKUP_ORDER)
