"""The values of an input that give a stated margin or result."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from tubecalc.case.study_tables import SolveTable
from tubecalc.errors import Refusal
from tubecalc.formula.arithmetic import subtract
from tubecalc.record.entries import Link
from tubecalc.record.studies import Range
from tubecalc.studies.bench import Bench, Finished, require_room
from tubecalc.studies.chain import Point
from tubecalc.studies.design import Design
from tubecalc.studies.pace import Pace
from tubecalc.studies.scan import Scan, Trial, multiples
from tubecalc.studies.spans import input_column, span_values, spanned, value_text
from tubecalc.studies.variables import Variable, read_one
from tubecalc.studies.watching import check_label, find_result, quantity_of
from tubecalc.units import kinds
from tubecalc.units.formats import exact_text
from tubecalc.units.typed import read_quantity
from tubecalc.units.unit import Unit, unit

POINTS = 101


@dataclass(frozen=True)
class Goal:
    """Bounds on a result, under every load case; or else a margin on every check that is watched."""

    links: list[Link]
    bounds: dict[int, float]
    """+1 for the upper, -1 for the lower."""
    margin: float
    text: str

    def trial(self, point: Point) -> Trial:
        if point.refusal or None in point.results:
            return Trial(False, {})
        if self.links:
            pairs = {
                (place, side): (side * value, side * bound)
                for place, value in enumerate(point.results)
                for side, bound in self.bounds.items()
                if value is not None
            }
            return Trial(all(subtract(*pair) <= 0 for pair in pairs.values()), _excesses(pairs))
        pairs_of_checks = {
            name: (each.demand * (1 + self.margin * (each.utilisation is not None)), each.limit)
            for name, each in point.checks.items()
        }
        holds = all(each.passed for each in point.checks.values())
        return Trial(
            holds and all(subtract(*pair) <= 0 for pair in pairs_of_checks.values()), _excesses(pairs_of_checks)
        )


def _excesses(pairs: Mapping[Any, tuple[float, float]]) -> dict[Hashable, float]:
    return {name: (demand - limit) / (abs(limit) or 1.0) for name, (demand, limit) in pairs.items()}


def solve(design: Design, table: SolveTable, pace: Pace) -> Finished:
    variable = spanned(design, table)
    values = span_values(design, table, variable, POINTS)
    require_room(design, len(values))
    goal, rounding = _goal(design, table), _rounding(design, table, variable, max(-values[0], values[-1]))
    bench = Bench(design, table.name, pace, [variable], goal.links, table.checks or None)
    if not goal.links:
        bench.require_checks()
    count = len(values)
    if variable.design is not None and values[0] < variable.design < values[-1]:
        values = sorted({*values, variable.design})
    points = dict(zip(values, bench.work([bench.row(value) for value in values]), strict=True))

    def attempt(value: float) -> Trial:
        points[value] = bench.chain.alone(bench.row(value))
        pace.progress(f"{table.name}, refining", len(points) - len(values), 0)
        return goal.trial(points[value])

    measure = variable.kind.unit(design.system)
    tried = {value: goal.trial(point) for value, point in points.items()}
    scan = Scan(tried, attempt, measure, whole=variable.kind == kinds.COUNT)
    scan.follow_turns()
    ranges = scan.ranges()
    choice = _choice(table, variable, ranges)
    answer = _rounded(scan, ranges, *choice, rounding) if choice else None
    ends = (end for each in ranges for end in (each.start, each.end))
    kept = sorted({*scan.samples, *ends, *([] if answer is None else [answer])})
    watched = ", ".join(check_label(design, name) for name in bench.checks)
    findings = _findings(bench, scan, ranges, points)
    if choice and answer is None:
        findings.append(f"No multiple of {table.round_to} lies in such a range, so there is no answer to work.")
    elif choice and answer is not None:
        text = exact_text(answer, rounding[1] if rounding else measure, otherwise=10)
        bench.work_in_full(kept.index(answer), bench.row(answer), "the answer", [text], counts=False)
        findings[:0] = [_answer_text(table, variable, ranges, choice, text), bench.standing(points[answer])]
    in_order = [points[value] for value in kept]
    limit = next(iter(goal.bounds.values()), None)
    low, high = (value_text(design, variable, end) for end in (values[0], values[-1]))
    return bench.finish(
        [bench.row(value) for value in kept],
        in_order,
        kind="solve",
        title=table.title or f"Values of {variable.name} for which {goal.text}",
        procedure=(
            f"The condition is that {goal.text}{'' if goal.links else f' ({watched})'}. {count} values of {variable.name} "
            f"from {low} to {high} are tried, with the peaks and dips between them that come nearest the limit. Each "
            "change is then found by halving, and rounded to the side that meets the condition. A range narrower "
            "than the spacing of the values can be missed."
        ),
        findings=tuple(filter(None, [*findings, *bench.left_out()])),
        inputs=(input_column(design, variable, kept, table.spacing == "log"),),
        results=tuple(replace(bench.result_column(link, in_order), limit=limit) for link in goal.links),
        utilisation_limit=1 / (1 + goal.margin),
        ranges=tuple(ranges),
    )


def _goal(design: Design, table: SolveTable) -> Goal:
    conventions = design.case.conventions
    typed = {side: bound for side, bound in ((1, table.at_most), (-1, table.at_least)) if bound is not None}
    if bool(table.result) != bool(typed) or (table.result and (table.margin is not None or table.checks)):
        raise Refusal("give result with at_most or at_least; or margin and checks, which may both be left out.")
    if not table.result:
        margin = 0.0 if table.margin is None else read_one("margin", table.margin, kinds.RATIO, conventions)
        if margin < 0 or (margin >= 1 and "%" not in str(table.margin)):
            raise Refusal(f'margin = {table.margin} must be a fraction from 0 to under 1, or a percentage like "10 %".')
        text = f"each check has a margin of at least {100 * margin:g} %" if margin else "each check passes"
        return Goal([], {}, margin, text)
    links = find_result(design, table.result)
    quantity = quantity_of(design, links[0])
    kind, words = kinds.kind_in(unit(quantity.unit)), {1: "at_most", -1: "at_least"}
    bounds = {side: read_one(words[side], bound, kind, conventions) for side, bound in typed.items()}
    if len(bounds) == 2 and bounds[-1] >= bounds[1]:
        raise Refusal("at_least must be less than at_most. To find one value, give only the side that is safe.")
    measure = unit(quantity.also_in or quantity.unit)
    text = " and ".join(
        f"{words[side].replace('_', ' ')} {exact_text(bound, measure)}" for side, bound in bounds.items()
    )
    return Goal(links, bounds, 0.0, f"{table.result} is {text}")


def _rounding(design: Design, table: SolveTable, variable: Variable, size: float) -> tuple[float, Unit] | None:
    """The step, in the unit that it is typed in."""
    if table.round_to is None:
        return None
    step = read_one("round_to", table.round_to, variable.change_kind, design.case.conventions)
    if step <= 0:
        raise Refusal(f'round_to = "{table.round_to}" must be more than 0.')
    if step < 1e-9 * size:
        raise Refusal(f'round_to = "{table.round_to}" is too fine a step for this range. Leave it out.')
    measure = read_quantity(table.round_to, variable.change_kind, design.case.conventions).unit
    if variable.kind == kinds.TEMPERATURE:
        measure = unit("degF" if measure.size < 1 else "degC")
    return step / measure.size, measure


def _choice(table: SolveTable, variable: Variable, ranges: list[Range]) -> tuple[int, int] | None:
    """Which range holds the answer, and +1 if the answer is its start, -1 if its end."""
    if ranges and table.find:
        return (0, 1) if table.find == "least" else (len(ranges) - 1, -1)
    ends = [
        (edge != "limit", abs(value - (variable.design or 0.0)), number, inward)
        for number, each in enumerate(ranges)
        for value, edge, inward in ((each.start, each.start_edge, 1), (each.end, each.end_edge, -1))
        if edge != "search"
    ]
    return min(ends)[2:] if ends else None


def _rounded(
    scan: Scan, ranges: list[Range], number: int, inward: int, rounding: tuple[float, Unit] | None
) -> float | None:
    """A range that holds no multiple of the step gives way to the next."""
    for each in ranges[number::inward]:
        near, far = (each.start, each.end)[::inward]
        if not rounding:
            return near
        step, measure = rounding
        values = multiples(near, step, inward, measure, 2)
        # The range was itself rounded inward, so the multiple just outside it may meet the condition too.
        if abs((outside := multiples(near, step, -inward, measure, 1)[0]) - near) <= scan.resolution(near):
            values.insert(0, outside)
        for value in values:
            within = min(scan.samples) <= value + 1e-12 * abs(value) and value - 1e-12 * abs(value) <= max(scan.samples)
            if within and inward * (value - far) <= 1e-12 * abs(far) and scan.trial(value).holds:
                return value
    return None


def _answer_text(table: SolveTable, variable: Variable, ranges: list[Range], choice: tuple[int, int], text: str) -> str:
    number, inward = choice
    edge = (ranges[number].start_edge, ranges[number].end_edge)[::inward][0]
    extreme, rounded, beyond = ("least", "up", "below") if inward > 0 else ("greatest", "down", "above")
    scope = "" if table.find or len(ranges) == 1 else " in the range nearest the design"
    step = "" if table.round_to is None else f" to a multiple of {table.round_to}"
    how = {
        "limit": f", rounded {rounded}{step}.",
        "refusal": f", rounded {rounded}{step}. No limit is reached there: {beyond} it, the case gives no result.",
        "search": f". That is the end of the search, not a limit: values {beyond} it are not tried.",
    }
    return f"Answer: the {extreme} {variable.name}{scope} is {text}{how[edge]}"


def _findings(bench: Bench, scan: Scan, ranges: list[Range], points: dict[float, Point]) -> list[str]:
    design, (variable,) = bench.design, bench.variables
    if not ranges:
        found = [f"No value of {variable.name} that was tried meets the condition."]
        if worked := {value: max(each.excesses.values()) for value, each in scan.samples.items() if each.excesses}:
            best = min(worked, key=worked.__getitem__)
            found.append(f"{value_text(design, variable, best)} comes nearest. {bench.standing(points[best])}".strip())
        return found
    spans = (" to ".join(value_text(design, variable, end) for end in (each.start, each.end)) for each in ranges)
    if len(ranges) == 1 and ranges[0].start_edge == ranges[0].end_edge == "search":
        return [f"The condition is met throughout the search, from {next(spans)}."]
    found = [f"The condition is met from {', and from '.join(spans)}."]
    if len(ranges) > 1:
        found.append("It is not met between these ranges, so more of this input is not always safer, nor is less.")
    if variable.design in scan.samples:
        meets = "meets" if scan.samples[variable.design].holds else "does not meet"
        found.append(f"The design value, {value_text(design, variable, variable.design)}, {meets} it.")
    return found
