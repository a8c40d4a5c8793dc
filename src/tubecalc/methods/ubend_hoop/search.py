"""The worst points round the section: every degree is recorded, and the points that govern are printed."""

from tubecalc.methods.ubend_hoop import stresses
from tubecalc.methods.ubend_hoop.paper import BOTH_EXTREMES, SMIRT
from tubecalc.methods.ubend_hoop.stresses import SURFACES, WALLS
from tubecalc.methods.ubend_hoop.theory import Theory
from tubecalc.record.citations import derived
from tubecalc.record.figures import Rule, Series
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

SEARCH = derived("search round the section", BOTH_EXTREMES)

_TENSION, _SIZE = "greatest", "largest"


def governing_stresses(sheet: Sheet, theory: Theory) -> None:
    """The greatest stress on each surface of each wall, and the largest of either sign in the actual wall."""
    grid = _grid(sheet, theory)
    uniform, actual = (_surfaces(grid, theory, wall) for wall in WALLS)
    points = [_worst(surface, theory, _TENSION) for surface in (*uniform, *actual)]
    points += [_worst(surface, theory, _SIZE) for surface in actual]
    worked = sheet.branch("governing", "The points that govern")
    worked.heading("The points that govern")
    worked.note(
        "The steps above are repeated at every degree from the intrados to the extrados, on both surfaces, for the "
        f"{' and the '.join(theory.moments.values())}. Rows 1 to 4 below are the points of greatest stress, tension "
        "being positive. Rows 5 and 6 are those of the largest stress of either sign."
    )
    _work_points(worked, theory, points)
    worked.step("j = argmax(k_w * abs(sigma))", "Row of the peak in the actual wall", SEARCH)
    _tables(worked, theory)
    _maxima(worked)
    worked.step(
        "sigma_peak = abs(at(sigma, j))",
        "Peak hoop stress, tensile or compressive, in the actual wall",
        SEARCH,
        result="peak_hoop_stress",
    )
    if sheet.recording:
        _plot(grid, theory, actual)
    sheet.adopt(worked)


def refined_peak(sheet: Sheet) -> None:
    theory = Theory.REFINED
    points = [_worst(surface, theory, _SIZE) for surface in _surfaces(_grid(sheet, theory), theory, wall=1)]
    sheet.heading("Second check: the largest stress on each surface")
    sheet.note("The search is repeated in the actual wall, for the largest stress of either sign on each surface.")
    _work_points(sheet, theory, points)
    sheet.step("j = argmax(abs(sigma))", "Row of the peak", SEARCH)
    _tables(sheet, theory)
    sheet.step("sigma_peak = abs(at(sigma, j))", "Peak hoop stress, tensile or compressive, to four terms", SEARCH)


def _grid(sheet: Sheet, theory: Theory) -> Sheet:
    grid = sheet.branch("search", "Search round the section", printed=False)
    grid.step("phi = linspace(0, pi, 181)", stresses.ANGLE, SEARCH, kind=kinds.ANGLE)
    stresses.at_angle(grid, theory)
    return grid


def _surfaces(grid: Sheet, theory: Theory, wall: int) -> list[Sheet]:
    """The inside and the outside of one wall, each holding the stress under every moment: `sigma_1`, `sigma_2`."""
    section = grid.branch(WALLS[wall], f"Search: {WALLS[wall]} wall")
    section.step(f"k_w = {wall}", stresses.WALL, SEARCH, words=WALLS)
    stresses.in_wall(section, theory)
    surfaces = []
    for sign, side in SURFACES.items():
        title = f"Search: {side} of the {WALLS[wall]} wall"
        surface = section.branch(side, title)
        surface.step(f"s = {sign}", stresses.SURFACE, SEARCH, words=SURFACES)
        stresses.on_surface(surface, theory)
        for number, (moment, name) in enumerate(theory.moments.items(), 1):
            loaded = surface.branch(f"moment_{number}", f"{title}, {name}")
            loaded.step(f"M = {moment}", stresses.MOMENT, SEARCH)
            stresses.under_moment(loaded, theory)
            surface.take(f"sigma_{number}", loaded, "sigma", f"Hoop stress at the {name}", SEARCH)
        surfaces.append(surface)
    return surfaces


def _worst(surface: Sheet, theory: Theory, sought: str) -> Sheet:
    first, second = ("sigma_1", "sigma_2") if sought == _TENSION else ("abs(sigma_1)", "abs(sigma_2)")
    if len(theory.moments) == 1:
        envelope, moment = first, "M_max"
    else:
        envelope, moment = f"max({first}, {second})", f"where(at({first}, j) >= at({second}, j), M_max, M_min)"
    point = surface.branch(sought, f"Search: the {sought} stress on one surface")
    point.step(f"j = argmax({envelope})", f"Row of the {sought} stress", SEARCH)
    point.step("phi_g = at(phi, j)", "Its angle from the intrados", SEARCH)
    point.step(f"M_g = {moment}", "The moment that causes it", SEARCH)
    return point


def _work_points(sheet: Sheet, theory: Theory, points: list[Sheet]) -> None:
    sheet.gather("k_w", points, "k_w", stresses.WALL, SEARCH)
    sheet.gather("s", points, "s", stresses.SURFACE, SEARCH)
    sheet.gather("phi", points, "phi_g", stresses.ANGLE, SEARCH)
    sheet.gather("M", points, "M_g", stresses.MOMENT, SEARCH)
    stresses.hoop_stress(sheet, theory)


def _tables(sheet: Sheet, theory: Theory) -> None:
    sheet.table("Where each point lies", ("k_w", "s", "phi", "M", "t_w", "rho"), governing="j")
    sheet.table("Components at each point", (*stresses.components(theory), "sigma"), governing="j")


def _maxima(sheet: Sheet) -> None:
    table = SMIRT.at("Table V")
    places = [(wall, side) for wall in WALLS.values() for side in SURFACES.values()]
    for row, (wall, side) in enumerate(places, 1):
        key = f"{'uniform_' if wall == 'uniform' else ''}max_hoop_stress_{side}"
        suffix, place = wall[0] + side[0], f"{side} of the {wall} wall"
        sheet.step(f"sigma_{suffix} = at(sigma, {row})", f"Greatest hoop stress, {place}", table, result=key)
        sheet.step(
            f"phi_{suffix} = at(phi, {row})", f"Angle of the greatest stress, {place}", table, result=f"{key}_angle"
        )
    sheet.step(
        "sigma_max = max(sigma_ai, sigma_ao)",
        "Greatest hoop stress in the actual wall",
        table,
        result="max_hoop_stress",
    )


def _plot(grid: Sheet, theory: Theory, surfaces: list[Sheet]) -> None:
    series = []
    for surface, side in zip(surfaces, SURFACES.values(), strict=True):
        for number, name in enumerate(theory.moments.values(), 1):
            symbol, label = f"sigma_{side[0]}{number}", f"{side.capitalize()}, {name}"
            grid.take(symbol, surface, f"sigma_{number}", label, SEARCH)
            series.append(Series("phi", symbol, label))
    grid.plot(
        "Hoop stress round the section, in the actual wall",
        "Angle from the intrados",
        "Hoop stress",
        series,
        rules=[Rule("S_a", "Allowable")] if "S_a" in grid else [],
    )
