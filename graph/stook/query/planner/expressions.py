"""What the planner can tell from the tokens of an expression."""

from stook.query.planner.tree import Expression, Group, is_variable

Parts = tuple[str | Group, ...]


def bare(parts: Parts) -> Parts:
    """Without the brackets that enclose all of it."""
    while parts[0] == "(" and len(_outside_brackets(parts)) == 1:
        parts = parts[1 : len(parts) - 1]
    return parts


def split(parts: Parts, separator: str) -> list[Parts]:
    cuts = [at for at in _outside_brackets(parts) if parts[at] == separator]
    return [parts[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(parts)], strict=True)]


def conjuncts(expression: Expression) -> list[Expression]:
    """The conditions that `&&` joins."""
    parts = bare(expression.parts)
    pieces = split(parts, "&&")
    if len(pieces) == 1 or len(split(parts, "||")) > 1:
        return [Expression(parts)]
    return [each for piece in pieces for each in conjuncts(Expression(piece))]


def compared_terms(parts: Parts) -> tuple[str, str] | None:
    """The two single terms of `a = b` or `sameTerm(a, b)`, a variable first."""
    match bare(parts):
        case (str(left), "=", str(right)) | ("SAMETERM", "(", str(left), ",", str(right), ")"):
            return (left, right) if is_variable(left) else (right, left)
    return None


def allowed_terms(expression: Expression) -> tuple[str, list[str]] | None:
    """The variable and the constants of `?x = a || ?x = b`, or of `?x IN (a, b)`."""
    pairs: list[tuple[str, str]] = []
    for choice in split(bare(expression.parts), "||"):
        match compared_terms(choice), bare(choice):
            case (variable, term), _:
                pairs.append((variable, term))
            case None, (str(variable), "IN", "(", *listed, ")") if _is_list_of_terms(listed):
                pairs += [(variable, str(term)) for term in listed[::2]]
            case _:
                return None
    variables, terms = {variable for variable, _ in pairs}, [term for _, term in pairs]
    if len(variables) > 1 or not is_variable(pairs[0][0]) or any(map(is_variable, terms)):
        return None
    return pairs[0][0], terms


def tested_group(expression: Expression) -> tuple[Group, bool] | None:
    """The group of a plain EXISTS or NOT EXISTS, and whether it is to exist."""
    match expression.parts:
        case ("EXISTS", Group() as group):
            return group, True
        case ("NOT" | "!", "EXISTS", Group() as group):
            return group, False
    return None


def _is_list_of_terms(parts: list[str | Group]) -> bool:
    return len(parts) % 2 == 1 and all(part == "," for part in parts[1::2])


def _outside_brackets(parts: Parts) -> list[int]:
    """The positions of the tokens that no bracket encloses. A pair of brackets counts by its first."""
    positions, depth = [], 0
    for at, part in enumerate(parts):
        if depth == 0:
            positions.append(at)
        if part == "(":
            depth += 1
        elif part == ")":
            depth -= 1
    return positions
