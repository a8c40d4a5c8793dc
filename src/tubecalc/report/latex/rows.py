"""Statements broken into the rows of an `aligned`, since LaTeX breaks no formula by itself."""

from collections.abc import Sequence

from tubecalc.report.latex.tokens import COMMA, LOGIC, TIMES, Leaf, Token, latex_of

WIDTH = 42.0
"""In ems."""

_COSTS: dict[Token, int] = {
    **dict.fromkeys(LOGIC.values(), 0),
    **dict.fromkeys(("<", ">", "=", r"\leq", r"\geq", r"\neq"), 1),
    **{"+": 2, "-": 2, TIMES: 5},
}
_WIDTHS: dict[Token, float] = {**dict.fromkeys(_COSTS, 1.3), **dict.fromkeys(LOGIC.values(), 3.5), TIMES: 0.75}


def _places(tokens: Sequence[Token]) -> list[tuple[float, int | None]]:
    """For each token: the width up to its end, and if a row may start with it, the brackets that are then open."""
    found: list[tuple[float, int | None]] = []
    groups: list[tuple[float, float]] = []  # where each open brace began, and how far the one above it reached
    x, above, brackets = 0.0, 0.0, 0
    for position, token in enumerate(tokens):
        depth = None if groups else brackets
        if isinstance(token, Leaf):
            x += token.width
        elif token.endswith("{"):
            groups.append((x, above))
            above = 0.0
        elif token == "}":
            start, reach = groups.pop()
            is_numerator = position + 1 < len(tokens) and tokens[position + 1] == "{"
            x, above = (start, x) if is_numerator else (max(x, reach), 0.0)
        else:
            brackets += token.startswith(r"\left") - token.startswith(r"\right")
            x += _WIDTHS.get(token, 2.0 if token.startswith(r"\operatorname") else 0.6)
        found.append((max(x, above), depth))
    return found


def _width(tokens: Sequence[Token]) -> float:
    return _places(tokens)[-1][0] if tokens else 0.0


def _wrapped(tokens: Sequence[Token], room: float) -> list[str]:
    """Broken before the shallowest sign. A bracket left open is closed, and opened again, with an unseen one."""
    places, rows, start, reopened = _places(tokens), [], 0, 0
    while places[-1][0] - (left := places[start - 1][0] if start else 0.0) > room:
        breaks: list[tuple[int, int, int]] = []
        for position in range(start + 1, len(tokens)):
            used, depth, before = places[position - 1][0] - left, places[position][1], tokens[position - 1]
            if used > room and breaks:
                break
            follows_operand = isinstance(before, Leaf) or before == "}" or before.startswith(r"\right")
            cost = 0 if before == COMMA else _COSTS.get(tokens[position]) if follows_operand else None
            if depth is not None and cost is not None:
                breaks.append((4 * depth + cost + (8 if used < 0.35 * room else 0), -position, depth))
        if not breaks:
            break
        _, cut, depth = min(breaks)
        rows.append(r"\left. " * reopened + "{} " * bool(start) + latex_of(tokens[start:-cut]) + r" \right." * depth)
        start, reopened = -cut, depth
    return [*rows, r"\left. " * reopened + "{} " * bool(start) + latex_of(tokens[start:])]


def aligned(rows: Sequence[str]) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _hanging(tokens: Sequence[Token], room: float) -> list[str]:
    first, *others = _wrapped(tokens, room)
    return [f"& {first}", *(rf"& \qquad {row}" for row in others)]


def statement(*parts: Sequence[Token]) -> str:
    """Parts side by side while they fit."""
    lines = [list(parts[0])]
    for part in parts[1:]:
        if _width(lines[-1]) + _width(part) + 2 <= WIDTH:
            lines[-1] += [r"\qquad", *part]
        else:
            lines.append(list(part))
    return aligned([row for line in lines for row in _hanging(line, WIDTH)])


def chain(lead: Sequence[Token], *parts: Sequence[Token]) -> str:
    """lead = part = part, with each "=" that starts a row under the first."""
    short = _width(lead) < WIDTH / 4
    room = WIDTH - _width(lead) * short
    lines: list[list[Token]] = [] if short else [list(lead)]
    for part in parts:
        if lines and _width(lines[-1]) + _width(part) + 1.3 <= room:
            lines[-1] += ["=", *part]
        else:
            lines.append(["=", *part])
    first, *others = (row for line in lines for row in _hanging(line, room))
    return aligned([f"{latex_of(lead)} {first}" if short else first, *others])
