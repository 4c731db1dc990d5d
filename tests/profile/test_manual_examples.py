"""The manual has an example of each key of a profile, each normaliser and each deriver, and each example is right."""

import re
import shutil
import typing

import pydantic
import pytest
import yaml

from stook.profile import load_profile
from stook.profile.normalise import registry
from stook.profile.normalise.outcomes import Derived, Unread
from stook.profile.spec import Spec
from support.manual import DOCS, blocks
from support.samples import ROOT


def parsed(text):
    """Every scalar is text, as in a profile."""
    return yaml.load(text, yaml.BaseLoader)


FIRST, *ADDITIONS = [parsed(text) for page in ("profiles", "pages") for text in blocks(DOCS / f"{page}.md", "yaml")]
MERGED = ("fields", "derive", "facets")
NORMALISED = re.findall(r"^\| `(\w+)` \|[^|]+\| `(.+?)` \|(.*)\|$", (DOCS / "normalisers.md").read_text(), re.M)
DERIVATIONS = [text for text in blocks(DOCS / "normalisers.md", "yaml") if text.startswith("# Given ")]


def added_to_the_first(example):
    if "extends" in example:
        return example
    return FIRST | example | {key: FIRST.get(key, {}) | example[key] for key in MERGED if key in example}


def models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, pydantic.BaseModel):
        return [annotation]
    return [model for argument in typing.get_args(annotation) for model in models_in(argument)]


def all_keys(model):
    keys = {f"{model.__name__}.{field.alias or name}" for name, field in model.model_fields.items()}
    return keys.union(
        *(all_keys(below) for field in model.model_fields.values() for below in models_in(field.annotation))
    )


def keys_used(value):
    if isinstance(value, pydantic.BaseModel):
        model, given = type(value), value.model_fields_set
        keys = {f"{model.__name__}.{model.model_fields[name].alias or name}" for name in given}
        return keys | keys_used([getattr(value, name) for name in given])
    if isinstance(value, dict):
        return keys_used(list(value.values()))
    return set().union(*map(keys_used, value)) if isinstance(value, list) else set()


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    """Each example as a profile, beside the mapping and shapes of the herbarium."""
    profiles = []
    for example in [FIRST, *map(added_to_the_first, ADDITIONS)]:
        folder = tmp_path_factory.mktemp("profile")
        if "extends" not in example:
            shutil.copytree(ROOT / "examples/herbarium-profile", folder, dirs_exist_ok=True)
        (folder / "profile.yml").write_text(yaml.safe_dump(example, sort_keys=False))
        profiles.append(load_profile(folder))
    return profiles


def test_each_key_of_a_profile_is_in_an_example_that_loads(loaded):
    shown = keys_used([profile.spec for profile in loaded if not profile.spec.extends]) | {"Spec.extends"}
    assert any(profile.spec.extends for profile in loaded)
    assert {"FieldSpec.split", "ColumnRuleSpec.when"} <= all_keys(Spec)
    assert all_keys(Spec) - shown == set()


def test_each_normaliser_reads_its_example_as_shown():
    (listed,) = load_profile(ROOT / "examples/herbarium-profile").rules.fields["condition"].steps
    normalisers = registry.NORMALISERS | {registry.LISTED: listed}
    assert sorted(name for name, _, _ in NORMALISED) == sorted(normalisers)
    for name, given, shown in NORMALISED:
        read = normalisers[name](given)
        assert (name, read, isinstance(read, Unread)) == (name, shown.strip(" `"), False)


def as_far_as_shown(value, shown):
    if isinstance(value, dict) and isinstance(shown, dict):
        return {key: as_far_as_shown(value.get(key), shown[key]) for key in shown}
    if isinstance(value, list) and len(value) == len(shown):
        return list(map(as_far_as_shown, value, shown))
    return value


def test_each_deriver_gives_what_its_example_shows():
    used = set()
    for example in DERIVATIONS:
        given, *entries = example.splitlines()
        values = parsed(given.removeprefix("# Given "))
        for line in entries:
            name, entry, shown = re.fullmatch(r"(\w+): (\{.*\}) +# (.*)", line).groups()
            entry, shown = parsed(entry), parsed(shown)
            value = registry.DERIVERS[entry["use"]](*map(values.get, entry["from"]), **entry.get("with", {}))
            values[name] = value.value if isinstance(value, Derived) else value
            assert as_far_as_shown(values[name], shown) == shown, line
            used.add(entry["use"])
    assert used == set(registry.DERIVERS)
