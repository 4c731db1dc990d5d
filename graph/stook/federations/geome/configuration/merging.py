"""A project's configuration laid over its network's."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import pydantic

from stook.federations.geome.configuration.model import Attribute, Configuration, Entity, Rule, fault
from stook.model.errors import ProfileError
from stook.model.values import Json

_OF_ATTRIBUTE = {"group", "definition", "allow_unknown", "allow_tbd"}
_OF_ENTITY = {"worksheet", "unique_key", "generate_id", "generate_empty_tissue", "concept_forwarding_address"}
_HINT = "a configuration that stands alone is given as the network"

Model = TypeVar("Model", bound=pydantic.BaseModel)
Refusal = Callable[..., ProfileError]


def supplemented(network: Configuration, project: Configuration, file: str) -> Configuration:
    """A project's own rules, attributes and lists keep their positions, so that a later fault's path holds."""
    entities = []
    for index, chosen in enumerate(project.entities):
        refuse = partial(_refusal, file, index)
        if chosen.concept_alias not in network.by_alias:
            raise refuse(f"the network has no entity {chosen.concept_alias}; {_HINT}", "conceptAlias")
        entities.append(_entity(chosen, network.by_alias[chosen.concept_alias], project, network, refuse))
    for index, own in enumerate(project.lists):
        held = network.value_lists.get(own.alias, own)
        if (set(held.values), held.case_insensitive) != (set(own.values), own.case_insensitive):
            raise fault(file, f"the network's list {own.alias} cannot be altered; {_HINT}", "lists", index)
    lists = [*project.lists, *(each for each in network.lists if each.alias not in project.value_lists)]
    properties = (*project.expedition_metadata_properties, *network.expedition_metadata_properties)
    return _changed(
        network,
        entities=tuple(entities),
        lists=tuple(_changed(each, network_list=each.alias in network.value_lists) for each in lists),
        expedition_metadata_properties=tuple({each.name: each for each in properties}.values()),
        **_given(project, {"expedition_forwarding_address", "dataset_forwarding_address"}),
    )


def _entity(chosen: Entity, held: Entity, project: Configuration, network: Configuration, refuse: Refusal) -> Entity:
    attributes = [_attribute(each, held, refuse, index) for index, each in enumerate(chosen.attributes)]
    columns = {each.column: each for each in attributes or held.attributes}
    hashed, key = held.hashed or chosen.hashed, chosen.unique_key or held.unique_key
    allowed = [held.unique_key]
    if above := network.parent(held):
        parent = project.by_alias.get(above.concept_alias)
        if parent is None:
            raise refuse(f"its parent {above.concept_alias} must be chosen too", "conceptAlias")
        parent_key = parent.unique_key or above.unique_key
        if not (parent.hashed or above.hashed):
            allowed.append(parent_key)
        if parent_key in above.columns:
            columns.setdefault(parent_key, above.columns[parent_key])
    if key not in allowed and not hashed:
        raise refuse(f"the key must be {' or '.join(allowed)}", "uniqueKey")
    if key in held.columns:
        columns.setdefault(key, held.columns[key])
    inherited = [narrowed for rule in held.rules if (narrowed := _narrowed(rule, set(columns)))]
    lacking = [column for rule in inherited for column in rule.named if column not in columns]
    if lacking:
        raise refuse(f"the network's rules need the column {lacking[0]}", "attributes")
    return _changed(
        held,
        attributes=tuple(columns.values()),
        rules=(*chosen.rules, *(rule for rule in inherited if rule not in chosen.rules)),
        hashed=hashed,
        unique_across_project=held.unique_across_project or chosen.unique_across_project,
        **_given(chosen, _OF_ENTITY),
    )


def _attribute(chosen: Attribute, entity: Entity, refuse: Refusal, index: int) -> Attribute:
    by_uri = (each for each in entity.attributes if each.uri == chosen.uri)
    held = next(by_uri, None) if chosen.uri else entity.columns.get(chosen.column)
    if held is None:
        cause = f"the network's {entity.concept_alias} has no attribute {chosen.uri or chosen.column!r}; {_HINT}"
        raise refuse(cause, "attributes", index)
    return _changed(held, **_given(chosen, _OF_ATTRIBUTE))


def _narrowed(rule: Rule, columns: set[str]) -> Rule | None:
    """What is left of a network's rule for the columns that a project chose."""
    left, is_error = tuple(column for column in rule.named if column in columns), rule.level == "ERROR"
    if len(left) == len(rule.named) or (rule.name == "RequiredValue" and is_error):
        return rule
    if not left or not rule.columns:
        return rule if left and rule.name == "RequireValueIfOtherColumn" and is_error else None
    if len(left) > 1:
        return _changed(rule, columns=left)
    if rule.name == "CompositeUniqueValue":
        return _changed(rule, name="UniqueValue", column=left[0], columns=())
    return _changed(rule, name="RequiredValue", columns=left)


def _given(model: pydantic.BaseModel, names: set[str]) -> dict[str, object]:
    return {name: getattr(model, name) for name in names & model.model_fields_set}


def _changed(model: Model, **values: Json) -> Model:
    # Unlike model_copy, this leaves cached properties behind.
    held = {name: getattr(model, name) for name in type(model).model_fields}
    return type(model).model_construct(**held | values)


def _refusal(file: str, entity: int, cause: str, *path: str | int) -> ProfileError:
    return fault(file, cause, "entities", entity, *path)
