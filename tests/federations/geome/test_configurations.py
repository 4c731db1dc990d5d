import json
import re
from functools import reduce

import pytest

import stook
from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.federations.geome.profiles import bundled_network, configured_files
from stook.profile import compile_profile
from stook.profile.shacl.engines import validator
from support.expeditions import network


def given(document, name="given.json"):
    return ConfigurationText(name, json.dumps(document))


def test_the_public_configurations_compile(corpus):
    texts = {
        path.name: ConfigurationText(path.name, path.read_text()) for path in (corpus / "geome/configs").glob("*.json")
    }
    with pytest.raises(
        stook.ProfileError, match=r"flat.json: \$.entities\[0\].attributes\[0\].\w+: this key is unknown"
    ):
        resolved(texts.pop("legacy_dipnet_flat.json"))
    assert len(texts) == 9
    for name, text in texts.items():
        files = configured_files(texts["network.json"], text) if name.startswith("project") else configured_files(text)
        profile = compile_profile(files)
        assert validator(profile.shapes.triples, "shacl")("") == []
        assert resolved(ConfigurationText(name, files.configuration)).as_json() == json.loads(files.configuration)


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ("entities 0 conceptAlias", "Ev ent", "$.entities[0].conceptAlias: an alias"),
        ("entities 1 conceptAlias", "event", "$.entities[1].conceptAlias: another entity"),
        ("entities 0 conceptURI", "", "$.entities[0].conceptURI"),
        ("entities 0 uniqueKey", "nothing", "$.entities[0].uniqueKey"),
        ("entities 0 uniquekey", "eventID", "$.entities[0].uniquekey: this key is unknown"),
        ("entities 0 attributes 1 uri", "a b", "$.entities[0].attributes[1].uri"),
        ("entities 0 attributes 2 column", "locality", "$.entities[0].attributes[2].column: another"),
        ("entities 0 attributes 1 dataType", "DATE", "$.entities[0].attributes[1].dataFormat"),
        ("entities 0 attributes 1 dataType", "TEXT", "$.entities[0].attributes[1].dataType"),
        ("entities 1 attributes 1 uri", "urn:other", "$.entities[1].attributes: a child needs its parent's key"),
        ("entities 1 parentEntity", "Nothing", "$.entities[1].parentEntity"),
        ("entities 0 parentEntity", "Tissue", "$.entities[0].parentEntity: the entities are each other's"),
        ("entities 0 hashed", True, "$.entities[0].hashed: a sheet needs an entity that is not hashed"),
        ("entities 2 hashed", True, "$.entities[2].hashed: a hashed entity needs a column"),
        ("entities 2 generateID", True, "$.entities[2].generateID"),
        ("entities 3 worksheet", "event_photos", "is on the same sheet"),
        ("entities 0 rules 0 name", "Needed", "$.entities[0].rules[0].name"),
        ("entities 0 rules 0 columns", ["nothing"], "$.entities[0].rules[0]: 'nothing' is not a column"),
        ("entities 0 rules 3 range", "1-12", "$.entities[0].rules[3].range"),
        ("entities 1 rules 0 listName", "nothing", "$.entities[1].rules[0].listName"),
        ("entities 2 rules 0 pattern", "(", "$.entities[2].rules[0].pattern"),
    ],
)
def test_a_fault_is_refused_with_its_path(path, value, said):
    document = network()
    *way, last = [int(step) if step.isdigit() else step for step in path.split()]
    reduce(lambda held, step: held[step], way, document)[last] = value
    with pytest.raises(stook.ProfileError, match=re.escape(said)):
        resolved(given(document))


def chosen(alias, *columns, **keys):
    return {"conceptAlias": alias, "attributes": [{"uri": f"urn:{column}"} for column in columns]} | keys


EVENT = chosen("Event", "locality", "country", "yearCollected")


@pytest.mark.parametrize(
    ("project", "said"),
    [
        ({"entities": [chosen("Dive")]}, "the network has no entity Dive"),
        ({"entities": [chosen("Event", "tide")]}, "$.entities[0].attributes[0]"),
        ({"entities": [chosen("Event", "locality")]}, "need the column yearCollected"),
        ({"entities": [chosen("Sample")]}, "its parent Event must be chosen too"),
        ({"entities": [EVENT | {"uniqueKey": "locality"}]}, "the key must be eventID"),
        ({"entities": [EVENT], "lists": [{"alias": "sex", "fields": []}]}, "$.lists[0]: the network's list sex"),
    ],
)
def test_a_project_cannot_undo_its_network(project, said):
    with pytest.raises(stook.ProfileError, match=re.escape(said)):
        resolved(bundled_network(), given(project))


def test_the_networks_rules_are_narrowed_to_the_chosen_columns():
    entities = [chosen("Tissue", "tissuePlate"), chosen("Sample", "genus"), EVENT]
    entities[1]["attributes"][0] |= {"column": "renamed", "dataType": "INTEGER", "definition": "Ours."}
    configuration = resolved(bundled_network(), given({"entities": entities}))
    assert [(rule.name, rule.named) for rule in configuration.by_alias["Tissue"].rules] == [
        ("UniqueValue", ["tissuePlate"])
    ]
    assert [rule.name for rule in configuration.by_alias["Event"].rules] == ["RequiredValue", "NumericRange"]
    genus = configuration.by_alias["Sample"].columns["genus"]
    assert (genus.data_type, genus.definition) == ("STRING", "Ours.")
