"""A 10,000-point ubend-expansion sweep, against the same formulas on pint quantities.

    python -m tests.benchmarks.sweep

Both take Singh's tube through the same bend radii, on one core, and are timed by CPU time: the best of three.
Ours is the whole sweep, from its table to its place in the record, with the ranges, checks and warnings of each point.
The peer is the steps of the report as plain Python, a point at a time, on quantities that need no conversion.
"""

import argparse
import platform
import re
import time
from unittest import mock

import numpy as np

from tests.support import ROOT, UNITS
from tubecalc.case.folder import Folder
from tubecalc.case.load import load_case
from tubecalc.case.study_tables import Axis, SweepTable
from tubecalc.case.working import work_case
from tubecalc.record.entries import Input, Solution, Step
from tubecalc.record.index import value_of
from tubecalc.studies import points
from tubecalc.studies.pace import ONE_CORE
from tubecalc.studies.running import with_studies

CASE = ROOT / "cases" / "ubend-expansion.toml"


def ours(count, more=""):
    text = CASE.read_text(encoding="utf-8") + more
    case = load_case(Folder({CASE.name: text.encode()}), CASE.name)
    record = work_case(case)
    radii = Axis(input="bend_radius", start="1 in", to="6 in", points=count)
    table = SweepTable(vary=(radii,), results=("governing_stress",))
    return record.analyses[0], lambda: with_studies(record, case, [table], ONE_CORE).studies[0]


def base_unit(quantity):
    return UNITS.Quantity(1.0, quantity.unit).to_base_units().units


def linear_solve(matrix, loads, units):
    numbers = [[getattr(cell, "magnitude", cell) for cell in row] for row in (*matrix, loads)]
    return map(UNITS.Quantity, np.linalg.solve(numbers[:-1], numbers[-1]), units)


def greatest(*values):
    if len(values) == 1:
        return np.max(values[0])
    return max(values) if type(values[0]) is not int or values[0] else max(0 * values[1], values[1])


FUNCTIONS = {
    **{name: getattr(np, name) for name in ("sqrt", "sin", "cos", "sign", "pi")},
    "atan2": np.arctan2,
    "mod": lambda value, divisor: getattr(value, "magnitude", value) % divisor,
    "max": greatest,
    "argmax": lambda values: np.argmax(values.magnitude) + 1,
    "at": lambda values, row: values[row - 1],
    "count": np.size,
    "array": np.array,
    "linear_solve": linear_solve,
}


def on_pint(analysis):
    """The governing stress as a function of the bend radius."""
    names, lines = dict(FUNCTIONS), ["def stress(r):"]
    for entry in (entry for entry in analysis.entries if not entry.branch):
        if isinstance(entry, Input) or (isinstance(entry, Step) and not entry.uses):
            given = entry.quantity
            names[given.id] = value_of(given) * (1 if given.unit == "dimensionless" else base_unit(given))
        elif isinstance(entry, Step):
            formula = re.sub(r"\[.*\]", r"array(\g<0>)", entry.formula)
            lines.append(f"    {entry.quantity.id} = {formula}")
        elif isinstance(entry, Solution):
            names["units"] = [base_unit(each) for each in entry.unknowns]
            matrix, loads = (str(each).replace("'", "") for each in (entry.matrix, entry.loads))
            lines.append(
                f"    {', '.join(each.id for each in entry.unknowns)} = linear_solve({matrix}, {loads}, units)"
            )
    lines.append(f"    return {analysis.result_ids['governing_stress'][0]}")
    exec(re.sub(r"\blambda\b", "lambda_", "\n".join(lines)), names)
    return names["stress"]


def timed(work, count):
    """Microseconds for each point, and what was worked."""
    times = []
    for _ in range(3):
        start = time.process_time()
        outcome = work()
        times.append(time.process_time() - start)
    return min(times) / count * 1e6, outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--points", type=int, default=10_000)
    parser.add_argument("--every", type=int, default=1, help="time the slower rows on every n-th point only")
    options = parser.parse_args()
    count, fewer = options.points, options.points // options.every
    analysis, sweep = ours(count)
    together, study = timed(sweep, count)
    stress, radii = on_pint(analysis), study.inputs[0].si[:: options.every]
    peer, stresses = timed(lambda: [stress(UNITS.Quantity(radius, "m")).m_as("Pa") for radius in radii], len(radii))
    np.testing.assert_allclose(stresses, study.results[0].si[:: options.every], rtol=1e-9)
    with mock.patch.object(points, "FEWEST_TOGETHER", count + 1):
        alone, _ = timed(ours(fewer)[1], fewer)
    searched, _ = timed(ours(count, 'baffle_clearance = "0.008 in"\n')[1], count)
    print(f"{count} points; Python {platform.python_version()} on {platform.machine()}; CPU time for each point")
    print(f"{'pint quantities':<44}{peer:8.1f} µs")
    for name, taken in (("tubecalc", together), ("tubecalc, made to take one point at a time", alone)):
        print(f"{name:<44}{taken:8.1f} µs  {peer / taken:6.1f} times as fast")
    print(f"{'tubecalc, with clearance (more work)':<44}{searched:8.1f} µs")


if __name__ == "__main__":
    main()
