"""A wall that the user tabulates, and the paper's radius of curvature through three points."""

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.axial_gradient.cylinder import plate_modulus
from tubecalc.methods.axial_gradient.paper import HAMMITT, NOMINAL
from tubecalc.methods.axial_gradient.wall import (
    NOMINAL_STRESS,
    NOT_FOR_ACCEPTANCE,
    TABLES,
    Wall,
    ends,
    equivalent_thickness,
    fit_to_span,
    require_table,
    starts,
)
from tubecalc.record.citations import derived
from tubecalc.record.sheet import Sheet

GIVEN = derived("given profile", NOMINAL)
THREE_POINTS = derived("three points")


def design(sheet: Sheet) -> Wall:
    sheet.heading("The given wall")
    positions = ("profile_positions", "x_h")
    require_table(sheet, positions, ("profile_thicknesses", "h_j"))
    fit_to_span(sheet, positions, "x_k", "l", "tube_length")
    sheet.step(f"Delta_x = {ends('x_k')} - {starts('x_k')}", "Length of each segment", TABLES)
    sheet.step(f"h_a = {starts('h_j')}", "Wall at its start", TABLES)
    sheet.step(f"h_b = {ends('h_j')}", "Wall at its end", TABLES)
    sheet.step(
        "J = where(abs(h_b - h_a) > 1e-6 * h_a, Delta_x * log(h_b / h_a) / (h_b - h_a), 2 * Delta_x / (h_a + h_b))",
        "Integral of 1/`h` along the segment",
        GIVEN,
    )
    sheet.step("Q = W / sum(J)", "Heat conducted along the wall", GIVEN)
    equivalent_thickness(sheet)
    sheet.step("h_prime_k = (h_b - h_a) / Delta_x", "Taper of the segment", GIVEN)
    sheet.step("f_k = Q * abs(h_prime_k) / (2 * K_2 * min(h_a, h_b))", "Nominal stress at its thinner end", GIVEN)
    sheet.step("j_f = argmax(f_k)", "Segment of the greatest nominal stress", GIVEN)
    count = sheet.array("J").size
    sheet.table("Segments of the wall", ("Delta_x", "h_a", "h_b", "J", "f_k"), governing="j_f", every=1 + count // 25)
    sheet.step("sigma_nom = max(f_k)", NOT_FOR_ACCEPTANCE, GIVEN)
    sheet.step("h_1 = at(h_j, 1)", "Wall at end 1", TABLES)
    sheet.step("h_2 = at(h_j, count(h_j))", "Wall at end 2", TABLES)
    sheet.step("h_n = min(h_j)", "Least wall", TABLES)
    if sheet.decide(
        "count(h_j) > 2",
        "Has the table a point between its ends?",
        THREE_POINTS,
        yes="make the paper's three-point estimate",
        no="there is no three-point estimate",
    ):
        _three_point_estimate(sheet)
    return Wall("x_k", _profile, "max(h_j)")


def _profile(sheet: Sheet) -> None:
    sheet.step("i = locate(x_k, x)", "Segment that holds the station", TABLES)
    sheet.step("h = at(h_a, i) + at(h_prime_k, i) * (x - at(x_k, i))", "Wall thickness", TABLES)
    sheet.step("sigma_n = Q * abs(at(h_prime_k, i)) / (2 * K_2 * h)", "Nominal stress", GIVEN)


def _three_point_estimate(sheet: Sheet) -> None:
    sheet.step(
        "theta_k = abs(Delta_r) * J / (sum(J) * Delta_x)", "Slope of the free shape's chord on each segment", GIVEN
    )
    sheet.step(
        f"kappa = 2 * abs({ends('theta_k')} - {starts('theta_k')}) / ({ends('Delta_x')} + {starts('Delta_x')})",
        "Curvature at each point between the ends",
        THREE_POINTS,
    )
    sheet.step(
        f"sigma_3 = max(E_prime * {ends('h_a')} * kappa / 2)",
        "Greatest three-point stress (not for acceptance; a coarse table gives far too little)",
        NOMINAL_STRESS,
        result="three_point_max_stress",
    )
    _radius(sheet, "max(kappa)", "Least radius of curvature through three points")


def local_radius(sheet: Sheet) -> None:
    """The paper's Fig. 5, used once."""
    sheet.heading("Radius of curvature through three points")
    if (count := sheet.array("x_y").size) != 3:
        raise Refusal(Problem(f"curve_positions needs exactly three values, and has {count}.", key="curve_positions"))
    require_table(sheet, ("curve_positions", "x_y"), ("curve_deflections", "y_j"))
    for i in (1, 2):
        sheet.step(
            f"a_{i} = at(x_y, {i + 1}) - at(x_y, {i})", f"Distance from point {i} to point {i + 1}", THREE_POINTS
        )
        sheet.step(f"theta_{i} = (at(y_j, {i + 1}) - at(y_j, {i})) / a_{i}", "Slope of that chord", THREE_POINTS)
    sheet.step("kappa = 2 * abs(theta_2 - theta_1) / (a_1 + a_2)", "Curvature", THREE_POINTS)
    _radius(sheet, "kappa", "Radius of curvature")
    plate_modulus(sheet)
    sheet.step("sigma_nom = E_prime * h * kappa / 2", "Nominal stress (not for acceptance)", NOMINAL_STRESS)
    sheet.warn(
        "",
        "The nominal stress is not verified and is not for acceptance. Next to a flange the real stress is commonly "
        '2 to 10 times as great. Use design = "given-profile" to find it.',
    )
    sheet.note('the stress in the tube (design = "local-radius" has no verification)', level="not checked")


def _radius(sheet: Sheet, curvature: str, description: str) -> None:
    if sheet.decide(
        f"{curvature} > 0", "Are the points on a curve?", THREE_POINTS, yes="it has a radius", no="they are in line"
    ):
        sheet.step(f"R = 1 / {curvature}", description, HAMMITT.at("Fig. 5"), result="local_radius")
