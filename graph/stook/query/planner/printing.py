"""A tree as the text of a query."""

from collections.abc import Iterable

from stook.query.planner import tree
from stook.query.planner.tree import Element, Expression, Group, ParsedQuery, PathPattern, Select

_INDENT = "  "
_KEYWORDS = {tree.LeftJoin: "OPTIONAL", tree.Minus: "MINUS", tree.Lateral: "LATERAL"}


def printed(query: ParsedQuery) -> str:
    graphs = [f"FROM {name}" for name in query.dataset.default or ()]
    graphs += [f"FROM NAMED {name}" for name in query.dataset.named or ()]
    return query.prologue + " ".join([query.head or _head(query.select), *graphs, _body(query.select)])


def printed_element(element: Element) -> str:
    match element:
        case tree.Triple():
            return _triple(element)
        case tree.ListTriple(subject, predicate, value):
            return f"{_list(subject)} {predicate} {_list(value)} ."
        case Group():
            return _group(element)
        case tree.Union(branches):
            return " UNION ".join(map(_group, branches))
        case tree.LeftJoin(group) | tree.Minus(group) | tree.Lateral(group):
            return f"{_KEYWORDS[type(element)]} {_group(group)}"
        case tree.InGraph(name, group):
            return f"GRAPH {name} {_group(group)}"
        case tree.FilterClause(expression):
            return f"FILTER({_expression(expression)})"
        case tree.Bind(expression, variable):
            return f"BIND({_expression(expression)} AS {variable})"
        case tree.Values(variables, rows):
            return f"VALUES {_list(variables)} {{ {' '.join(map(_list, rows))} }}"
        case Select():
            return f"{{ {_head(element)} {_body(element)} }}"
        case tree.Estimate(rows):
            return f"# about {rounded(rows):,} {'row' if rounded(rows) == 1 else 'rows'}"


def rounded(rows: float) -> int:
    """To two digits, since it is only an estimate."""
    return round(float(f"{rows:.2g}"))


def _triple(triple: tree.Triple) -> str:
    predicate = "a" if triple.predicate == tree.TYPE else _path(triple.predicate)
    text = f"{triple.subject} {predicate} {triple.object}"
    return f"GRAPH {triple.graph} {{ {text} }}" if triple.graph else f"{text} ."


def _path(path: str | PathPattern) -> str:
    if isinstance(path, str):
        return path
    parts = [_path(part) for part in path.parts]
    if path.operator in "|/":
        return f"({path.operator.join(parts)})"
    if path.operator in "^!":
        return f"({path.operator}{' '.join(parts)})"
    return f"({parts[0]}{path.operator})"


def _list(terms: str | tuple[str, ...]) -> str:
    return terms if isinstance(terms, str) else f"({' '.join(terms)})"


def _group(group: Group) -> str:
    elements = group.elements
    if len(elements) == 1 and isinstance(elements[0], Select):
        return printed_element(elements[0])
    parts = [printed_element(element) for element in elements]
    if len(parts) <= 1 and not any(isinstance(each, tree.Estimate) or "\n" in parts[0] for each in elements):
        return " ".join(["{", *parts, "}"])
    lines = [
        ("  " if isinstance(element, tree.Estimate) else "\n") + part
        for element, part in zip(elements, parts, strict=True)
    ]
    return "{" + "".join(lines).replace("\n", "\n" + _INDENT) + "\n}"


def _expression(expression: Expression) -> str:
    text, previous = "", "("
    for part in expression.parts:
        word = part if isinstance(part, str) else _group(part)
        is_attached = previous == "(" or word in (")", ",") or (word == "(" and previous[-1].isalnum())
        text += word if is_attached else f" {word}"
        previous = word
    return text


def _clause(keyword: str, expressions: Iterable[Expression]) -> list[str]:
    parts = list(map(_expression, expressions))
    return [keyword, *parts] if parts else []


def _head(select: Select) -> str:
    return f"SELECT {select.modifier}".strip() + " " + (" ".join(map(_expression, select.projection)) or "*")


def _body(select: Select) -> str:
    parts = [f"WHERE {_group(select.where)}"]
    parts += _clause("GROUP BY", select.group_by) + _clause("HAVING", select.having)
    parts += _clause("ORDER BY", select.order_by)
    if select.limit is not None:
        parts.append(f"LIMIT {select.limit}")
    if select.offset:
        parts.append(f"OFFSET {select.offset}")
    if select.values:
        parts.append(printed_element(select.values))
    return " ".join(parts)
