"""YAML in which every value knows its line, and every scalar is text (so that `NO` stays Norway)."""

import yaml

from stook.model.errors import ProfileError
from stook.model.values import Json


class YamlText(str):
    line = 0


class YamlList(list[Json]):
    line = 0


class YamlMapping(dict[str, Json]):
    line = 0


def load(text: str, file: str) -> YamlMapping:
    try:
        node = yaml.compose(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        document = _located(node, file) if node else None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise ProfileError(f"this is not valid YAML: {error.problem}", file, line) from None
    except (yaml.YAMLError, RecursionError) as error:
        raise ProfileError(f"this is not valid YAML: {error}", file) from None
    if not isinstance(document, YamlMapping):
        raise ProfileError("the file should hold keys and values", file, 1)
    return document


def line_at(document: Json, path: tuple[str | int, ...]) -> int:
    """The line of the key at a path, or of the nearest thing on the way to it."""
    line = getattr(document, "line", 1)
    for step in path:
        if isinstance(document, dict) and step in document:
            line = getattr(next(key for key in document if key == step), "line", line)
        elif isinstance(document, list) and isinstance(step, int) and step < len(document):
            line = getattr(document[step], "line", line)
        else:
            break
        document = document[step]
    return line


def _located(node: yaml.Node, file: str) -> Json:
    value: YamlText | YamlList | YamlMapping
    if isinstance(node, yaml.MappingNode):
        value = YamlMapping()
        for key_node, member in node.value:
            key = _located(key_node, file)
            if not isinstance(key, str) or key in value:
                raise ProfileError(f"the key {key!r} is given twice, or is not text", file, key.line)
            value[key] = _located(member, file)
    elif isinstance(node, yaml.SequenceNode):
        value = YamlList(_located(member, file) for member in node.value)
    else:
        value = YamlText(node.value)
    value.line = node.start_mark.line + 1
    return value
