"""The worst that each check can be, over stated tolerances."""

from collections.abc import Sequence
from itertools import product

from tubecalc.case.study_tables import Tolerance, WorstCaseTable
from tubecalc.errors import Refusal
from tubecalc.record.analysis import Analysis, rank, severity
from tubecalc.record.studies import Column, Swing
from tubecalc.studies.bench import Bench, Finished, require_room
from tubecalc.studies.chain import CheckName, Point
from tubecalc.studies.changes import Level, at_design, flat, moved, ranked
from tubecalc.studies.design import Design
from tubecalc.studies.pace import Pace
from tubecalc.studies.spans import value_text
from tubecalc.studies.variables import Variable, find_variable
from tubecalc.studies.watching import check_label

MAX_TOLERANCES = 12
MOST_FOR_EVERY_MIX = 4

LOW, DESIGN, HIGH = range(3)
Corner = tuple[int, ...]


def worst_case(design: Design, table: WorstCaseTable, pace: Pace) -> Finished:
    if not 1 <= len(table.tolerances) <= MAX_TOLERANCES:
        raise Refusal(f"it has {len(table.tolerances)} tolerances, and takes from 1 to {MAX_TOLERANCES}.")
    variables = [find_variable(design, each.input, each.load_case) for each in table.tolerances]
    levels = [_levels(design, *pair) for pair in zip(table.tolerances, variables, strict=True)]
    corners = _corners(levels)
    require_room(design, len(corners))
    bench = Bench(design, table.name, pace, variables)
    bench.require_checks()
    labels = [[_label(design, each, level) for level in three] for each, three in zip(variables, levels, strict=True)]
    rows = [flat([three[at] for three, at in zip(levels, corner, strict=True)]) for corner in corners]
    points = bench.work(rows)

    def named(corner: Corner) -> str:
        parts = zip(variables, labels, corner, strict=True)
        return ", ".join(f"{each.name} at {three[at]}" for each, three, at in parts if at != DESIGN)

    def work_in_full(number: int, what: str, only: str = "") -> None:
        sources = [
            ""
            if at == DESIGN
            else "; ".join(filter(None, (f"the design value, moved by {three[at].change}", each.source)))
            for each, three, at in zip(table.tolerances, levels, corners[number], strict=True)
        ]
        bench.work_in_full(number, rows[number], what, sources, counts=True, only=only)

    for corner, row, point in zip(corners, rows, points, strict=True):
        if point.refusal:
            raise Refusal(
                f"the case cannot be worked with {named(corner)}, so it has no worst case: {bench.reason(row)}"
            )
    worst = _worst_points(points)
    governing = worst[max(worst, key=lambda name: severity(points[worst[name]].checks[name]))]
    findings = [f"No corner is worse than the design. {bench.standing(points[0])}"]
    if governing:
        findings = [
            f"The worst corner has {named(corners[governing])}. {bench.standing(points[governing])}",
            "That corner counts towards the verdict.",
        ]
        work_in_full(governing, "the worst corner")
    for name, number in worst.items():
        if _fails(points[number], name) and not _shown_failing(name, [*design.analyses, *bench.analyses]):
            work_in_full(number, f"the worst corner for {name[1]}", name[0])
            findings.append(f"{check_label(design, name)} FAILS at another corner, with {named(corners[number])}.")
    centre = corners[0]
    swings = [
        Swing(
            each.name,
            (three[LOW].change, three[HIGH].change),
            (_alone(corners, centre, place, LOW), _alone(corners, centre, place, HIGH)),
        )
        for place, (each, three) in enumerate(zip(variables, levels, strict=True))
    ]
    tried = (
        "every mix of the low, design and high values"
        if len(levels) <= MOST_FOR_EVERY_MIX
        else "every mix of the low and high values, each of those alone, and the design"
    )
    sources = "".join(
        f" Tolerance on {each.input}: {each.source.rstrip('.')}." for each in table.tolerances if each.source
    )
    return bench.finish(
        rows,
        points,
        kind="worst case",
        title=table.title or "Worst case over the tolerances",
        procedure=f"The case is worked for {tried}: {len(corners)} points. Values between these are not tried.{sources}",
        findings=(*findings, *bench.left_out()),
        inputs=tuple(
            Column(
                each.name,
                each.description,
                "dimensionless",
                tuple(float(at[place]) for at in corners),
                float(DESIGN),
                words=tuple(labels[place]),
            )
            for place, each in enumerate(variables)
        ),
        swings=ranked(swings, points),
    )


def _levels(design: Design, tolerance: Tolerance, variable: Variable) -> list[Level]:
    """Low, design and high. A side with no tolerance is the design."""
    sides = {-1: ("minus", tolerance.minus), 1: ("plus", tolerance.plus)}
    if (tolerance.plus_minus is None) == (tolerance.minus is None and tolerance.plus is None):
        raise Refusal(f"the tolerance on {variable.name} takes plus_minus; or plus, minus, or both.")
    if tolerance.plus_minus is not None:
        sides = dict.fromkeys(sides, ("plus_minus", tolerance.plus_minus))
    centre = at_design(variable)
    found = [
        centre if typed is None else moved(design, variable, what, typed, sign) for sign, (what, typed) in sides.items()
    ]
    low, high = (centre if level.values == centre.values else level for level in found)
    if low is high:
        raise Refusal(f"the tolerance on {variable.name} does not move it from its design value. Give an amount.")
    return [low, centre, high]


def _corners(levels: list[list[Level]]) -> list[Corner]:
    """The design first, and then by how many inputs are moved, so that the simplest of equal corners is taken."""
    places = [[at if three[at].change else DESIGN for at in (LOW, DESIGN, HIGH)] for three in levels]
    centre = (DESIGN,) * len(levels)
    if len(levels) <= MOST_FOR_EVERY_MIX:
        corners = set(product(*places))
    else:
        corners = set(product(*(three[::2] for three in places)))
        corners |= {(*centre[:i], at, *centre[i + 1 :]) for i, three in enumerate(places) for at in three}
    return sorted(corners, key=lambda corner: (-corner.count(DESIGN), corner))


def _alone(corners: list[Corner], centre: Corner, place: int, at: int) -> int:
    corner = (*centre[:place], at, *centre[place + 1 :])
    return corners.index(corner) if corner in corners else 0


def _label(design: Design, variable: Variable, level: Level) -> str:
    if len(set(level.values)) > 1:
        return level.change or "design"
    text = value_text(design, variable, level.values[0])
    return f"{text} ({level.change or 'design'})" if variable.design else level.change or f"{text} (design)"


def _worst_points(points: Sequence[Point]) -> dict[CheckName, int]:
    worst: dict[CheckName, int] = {}
    for number, point in enumerate(points):
        for name, outcome in point.checks.items():
            if name not in worst or rank(outcome) > rank(points[worst[name]].checks[name]):
                worst[name] = number
    return worst


def _shown_failing(name: CheckName, analyses: Sequence[Analysis]) -> bool:
    copies = (each for each in analyses if name[0] == (each.name.rpartition("@")[0] if each.study else each.name))
    return any(
        check.key == name[1] and not check.passed for each in copies for run in each.runs for check in run.checks
    )


def _fails(point: Point, name: CheckName) -> bool:
    return name in point.checks and not point.checks[name].passed
