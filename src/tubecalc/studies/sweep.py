"""Results and margins over a range of one input, or a grid of two."""

import math
from collections.abc import Sequence
from itertools import product

from tubecalc.case.study_tables import Axis, SweepTable
from tubecalc.errors import Refusal
from tubecalc.record.entries import Link
from tubecalc.studies.bench import Bench, Finished, require_room
from tubecalc.studies.chain import Point
from tubecalc.studies.design import Design
from tubecalc.studies.pace import Pace
from tubecalc.studies.spans import input_column, span_values, spanned, value_text
from tubecalc.studies.variables import Variable
from tubecalc.studies.watching import find_result, quantity_of
from tubecalc.units.formats import quantity_text
from tubecalc.units.unit import unit

POINTS = 21
MAX_RESULTS = 12


def sweep(design: Design, table: SweepTable, pace: Pace) -> Finished:
    if not 1 <= len(table.vary) <= 2:
        raise Refusal(f"vary has {len(table.vary)} inputs. A sweep takes one or two.")
    if table.least and table.greatest:
        raise Refusal("give least or greatest, not both.")
    if len(table.results) > MAX_RESULTS:
        raise Refusal(f"results has {len(table.results)} names. A sweep takes at most {MAX_RESULTS}.")
    variables = [spanned(design, axis) for axis in table.vary]
    axes = [_values(design, axis, variable) for axis, variable in zip(table.vary, variables, strict=True)]
    require_room(design, math.prod(map(len, axes)))
    sought = find_result(design, table.least or table.greatest) if table.least or table.greatest else []
    shown = list(dict.fromkeys([*(link for name in table.results for link in find_result(design, name)), *sought]))
    against = find_result(design, table.against) if table.against else []
    if len(against) > 1:
        raise Refusal(f"against = {table.against} has a value for each load case, and a plot has one axis.")
    bench = Bench(design, table.name, pace, variables, [*shown, *against], table.checks)
    if not shown and not bench.checks:
        raise Refusal("what it varies leads to no check. Name the results to show.")
    grid = [values[::-1] for values in product(*reversed(axes))]
    rows = [bench.row(*values) for values in grid]
    points = bench.work(rows)
    findings = [_tally(points), *bench.left_out()]
    if sought:
        findings += _best(bench, table, sought, axes, grid, points)
    ranges = " and ".join(_range_text(design, each, values) for each, values in zip(variables, axes, strict=True))
    return bench.finish(
        rows,
        points,
        kind="sweep",
        title=table.title or f"Sweep of {' and '.join(each.name for each in variables)}",
        procedure=f"The case is worked for {ranges}. All other inputs are as in the design.",
        findings=tuple(findings),
        shape=tuple(map(len, axes)),
        inputs=tuple(
            input_column(design, variable, [values[place] for values in grid], axis.spacing == "log")
            for place, (variable, axis) in enumerate(zip(variables, table.vary, strict=True))
        ),
        results=tuple(bench.result_column(link, points) for link in shown),
        against=bench.result_column(against[0], points) if against else None,
    )


def _values(design: Design, axis: Axis, variable: Variable) -> list[float]:
    if not axis.values:
        return span_values(design, axis, variable, POINTS)
    if (axis.start, axis.to, axis.points) != (None, None, None):
        raise Refusal(f"{variable.name} has values and a range. Give one or the other.")
    values = list(dict.fromkeys(variable.read(variable.name, typed, design.case.conventions) for typed in axis.values))
    if axis.spacing == "log" and min(values) <= 0:
        raise Refusal('spacing = "log" needs values above zero.')
    return values if variable.words else sorted(values)


def _range_text(design: Design, variable: Variable, values: list[float]) -> str:
    if variable.words or len(values) <= 4:
        return f"{variable.name} = {', '.join(value_text(design, variable, value) for value in values)}"
    low, high = (value_text(design, variable, value) for value in (values[0], values[-1]))
    return f"{len(values)} values of {variable.name} from {low} to {high}"


def _tally(points: Sequence[Point]) -> str:
    refused = sum(bool(point.refusal) for point in points)
    failed = sum(not all(outcome.passed for outcome in point.checks.values()) for point in points)
    worked = len(points) - refused
    counts = {"passing": worked - failed, "failing": failed} if any(p.checks for p in points) else {"worked": worked}
    parts = ", ".join(f"{count} {word}" for word, count in (counts | {"refused": refused}).items() if count)
    return f"Points: {parts}." + ("" if "passing" in counts else " No check is looked at.")


def _best(
    bench: Bench,
    table: SweepTable,
    sought: list[Link],
    axes: list[list[float]],
    grid: list[tuple[float, ...]],
    points: Sequence[Point],
) -> list[str]:
    """Under several load cases, a point is as good as its least favourable."""
    design, (word, sign) = bench.design, ("least", 1) if table.least else ("greatest", -1)
    scores = {}
    for number, point in enumerate(points):
        values = [value for link in sought if (value := point.results[bench.results.index(link)]) is not None]
        if len(values) == len(sought):
            scores[number] = max(sign * value for value in values)
    name = table.least or table.greatest
    if not scores:
        return [f"No point gives {name}, so none is the {word}."]
    best = min(scores, key=scores.__getitem__)
    texts = [value_text(design, each, value) for each, value in zip(bench.variables, grid[best], strict=True)]
    bench.work_in_full(best, bench.row(*grid[best]), f"the {word} {name}", texts, counts=False)
    where = " and ".join(f"{each.name} = {text}" for each, text in zip(bench.variables, texts, strict=True))
    quantity = quantity_of(design, sought[0])
    amount = quantity_text(sign * scores[best], unit(quantity.also_in or quantity.unit))
    return [
        f"Of these points, {where} gives the {word} {name}: {amount}. {bench.standing(points[best])}".strip(),
        *(
            f"That is at an end of the range of {each.name}, so a wider range may do better."
            for each, value, values in zip(bench.variables, grid[best], axes, strict=True)
            if not each.words and value in (values[0], values[-1])
        ),
    ]
