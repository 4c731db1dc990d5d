"""Adds the country that may be meant to a finding about a value that names none."""

from dataclasses import replace

from stook.model.findings import Finding
from stook.profile import Profile
from stook.profile.normalise import countries
from stook.profile.normalise.country_suggestions import likely_country

_UNKNOWN_VALUE = ("not-in-vocabulary", "not-recognised")


def with_country_hint(finding: Finding, profile: Profile) -> Finding:
    """A field of codes is offered a code, and any other a name."""
    if finding.code not in _UNKNOWN_VALUE or finding.suggestion or not (finding.field and finding.value):
        return finding
    name = profile.layout.field_for(finding.field) or finding.field
    field = profile.spec.fields.get(name)
    takes_code = field is not None and "country_code" in field.normalise
    is_country = takes_code or any(
        each.use == "country" and name in each.inputs for each in profile.spec.derive.values()
    )
    code = likely_country(finding.value) if is_country else None
    if code is None:
        return finding
    country = countries.names()[code]
    suggestion, shown = (code, f"{code} ({country})") if takes_code else (country, country)
    return replace(finding, message=f"{finding.message} Did you mean {shown}?", suggestion=suggestion)
