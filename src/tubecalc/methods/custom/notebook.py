"""A notebook cell in handcalcs style, as steps: `A = pi * d**2 / 4  # comment`, with if, elif and else."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from tubecalc.errors import shortened
from tubecalc.methods.custom.model import Case, Step

_BRANCH = re.compile(r"(if|elif|else)\b([^:]*):(.*)")
_CELL_TAGS = ("", "long", "short", "parameters", "symbolic")

Fault = tuple[int, str, set[str]]
"""A line's offset, what is wrong with it, and the symbols that it was to give."""


def steps_of(block: Step) -> tuple[list[tuple[int, Step]], list[Fault]]:
    """Each step after the offset of its line, and the lines that make none."""
    steps: list[tuple[int, Step]] = []
    faults: list[Fault] = []
    open_cases: dict[str, int] = {}  # Where the steps of the last `if` are, while an `elif` or `else` may follow.
    for offset, code, comment in _statements(block.lines):
        common = Step(description=comment, reference=block.reference)
        branch = _BRANCH.fullmatch(code)
        parts = [part.strip() for part in (branch[3] if branch else code).split(";") if part.strip()]
        if not code:
            steps += [] if comment.lower() in _CELL_TAGS else [(offset, Step(heading=comment))]
        elif not branch:
            open_cases = {}
            if not code.startswith(("%", "import ", "from ")):
                steps += [(offset, replace(common, formula=part)) for part in parts]
        else:
            word, when = branch[1], branch[2].strip()
            formulas = {part.partition("=")[0].strip(): part.partition("=")[2].strip() for part in parts}
            if not 0 < len(parts) == len(formulas) or bool(when) == (word == "else") or any(map(_BRANCH.match, parts)):
                faults.append(
                    (offset, f'"{shortened(code)}" must be like if a > b: k = 2, with no if inside', {*formulas})
                )
                continue
            if word == "if":
                open_cases = {symbol: len(steps) + number for number, symbol in enumerate(formulas)}
                steps += [(offset, replace(common, symbol=symbol)) for symbol in formulas]
            elif formulas.keys() != open_cases.keys():
                faults.append((offset, f'"{shortened(code)}" must follow an if with the same symbols', {*formulas}))
                continue
            for symbol, position in open_cases.items():
                start, step = steps[position]
                steps[position] = (start, replace(step, cases=(*step.cases, Case(formulas[symbol], when))))
            open_cases = open_cases if when else {}
    return steps, faults


def _statements(block: str) -> Iterator[tuple[int, str, str]]:
    """Each one's offset, code and comment. An open bracket, a backslash or an indented body carries a line on."""
    start, depth, head = 0, 0, None
    codes: list[str] = []
    comments: list[str] = []

    def statement() -> tuple[int, str, str]:
        return start, " ".join(part.removesuffix("\\") for part in codes).strip(), " ".join(filter(None, comments))

    for offset, line in enumerate(block.split("\n")):
        code, _, comment = line.partition("#")
        code, indent = code.strip(), len(line) - len(line.lstrip())
        if codes and depth <= 0 and not codes[-1].endswith("\\"):
            if head is not None and (indent > head or not line.strip()):
                codes.append(";")
            else:
                yield statement()
                codes, comments = [], []
        if not codes:
            start, depth, head = offset, 0, indent if code.endswith(":") else None
        codes.append(code)
        comments.append(comment.strip("# \t"))
        depth += sum(map(code.count, "([")) - sum(map(code.count, ")]"))
    yield statement()
