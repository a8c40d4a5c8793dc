"""Which inputs drive the governing margin."""

from dataclasses import replace

from tubecalc.case.study_tables import SensitivityTable
from tubecalc.errors import Refusal
from tubecalc.record.studies import Swing
from tubecalc.studies.bench import Bench, Finished, require_room
from tubecalc.studies.changes import at_design, flat, moved, ranked, scaled, spread
from tubecalc.studies.design import Design
from tubecalc.studies.pace import Pace
from tubecalc.studies.variables import Variable, find_variable, given_names, read_one
from tubecalc.units import kinds

MAX_INPUTS = 200


def sensitivity(design: Design, table: SensitivityTable, pace: Pace) -> Finished:
    fraction = read_one("change", table.change, kinds.RATIO, design.case.conventions)
    if not 1e-6 <= fraction < 1:
        raise Refusal(f'change = {table.change} must be more than 0 and less than 100 %, like "5 %".')
    if (
        read_one("temperature_change", table.temperature_change, kinds.TEMPERATURE_DIFFERENCE, design.case.conventions)
        <= 0
    ):
        raise Refusal(f"temperature_change = {table.temperature_change} must be more than 0.")
    variables, unmoved = _variables(design, table)
    require_room(design, 2 * len(variables) + 1)
    bench = Bench(design, table.name, pace, variables, (), table.checks or None)
    bench.require_checks()
    centre = [at_design(each) for each in variables]
    rows, swings = [flat(centre)], []
    for place, each in enumerate(variables):
        low, high = (
            moved(design, each, "temperature_change", table.temperature_change, sign)
            if each.may_be_temperature
            else scaled(each, sign * fraction)
            for sign in (-1, 1)
        )
        swings.append(Swing(each.name, (low.change, high.change), (len(rows), len(rows) + 1)))
        rows += [flat([*centre[:place], level, *centre[place + 1 :]]) for level in (low, high)]
    points = bench.work(rows)
    in_order = ranked(swings, points)
    drivers = [each.name for each in in_order[:3] if spread(each, points) > 1e-10]
    findings = [
        f"The governing margin moves most with {', then '.join(drivers)}."
        if drivers
        else "No input moves the governing utilisation.",
        bench.standing(points[0]).replace(" there ", " of the design "),
        *([f"Not moved, being zero, a count, a list or a choice: {', '.join(unmoved)}."] if unmoved else []),
        *bench.left_out(),
    ]
    return bench.finish(
        rows,
        points,
        kind="sensitivity",
        title=table.title or "Sensitivity of the governing margin",
        procedure=(
            "Each input is moved each way, with all others as in the design. Each figure is for the check that "
            "governs at that point."
        ),
        findings=tuple(findings),
        swings=in_order,
    )


def _where_given(design: Design, name: str) -> Variable:
    """What only some load cases give to an analysis is moved under those alone."""
    variable = find_variable(design, name)
    own = {
        slot: value
        for slot, value in zip(variable.slots, variable.designs, strict=True)
        if (entry := design.entry(slot)) and not entry.shares
    }
    sites = frozenset(site for site in variable.sites if site[:3] in own or not variable.slots[0].analysis)
    return replace(variable, slots=tuple(own), designs=tuple(own.values()), sites=sites, follows=False)


def _variables(design: Design, table: SensitivityTable) -> tuple[list[Variable], list[str]]:
    """Those to move, and the names of those that a percentage cannot move."""
    names = table.inputs or tuple(given_names(design))
    if len(names) > MAX_INPUTS:
        raise Refusal(f"it would move {len(names)} inputs. Name at most {MAX_INPUTS} in inputs.")
    variables, unmoved = [], []
    for name in names:
        try:
            variable = find_variable(design, name) if table.inputs else _where_given(design, name)
            if not any(at_design(variable).values) or variable.kind == kinds.COUNT:
                raise Refusal(f"{name} is zero or a count, which a percentage does not move. Give it a tolerance.")
            variables.append(variable)
        except Refusal:
            if table.inputs:
                raise
            unmoved.append(name)
    if not variables:
        raise Refusal("the case has no input that a percentage can move.")
    return variables, unmoved
