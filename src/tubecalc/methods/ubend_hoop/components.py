"""The components of the hoop stress every 22.5 degrees, as the paper's Table IV lists them."""

from tubecalc.methods.ubend_hoop import stresses
from tubecalc.methods.ubend_hoop.paper import SMIRT
from tubecalc.methods.ubend_hoop.stresses import LOCAL_WALL, SURFACES, WALLS
from tubecalc.methods.ubend_hoop.theory import Theory
from tubecalc.record.sheet import Sheet
from tubecalc.units import kinds

TABLE = SMIRT.at("Table IV")
INTRADOS_ROW = {"inside": 10, "outside": 1}

_AT_THE_INTRADOS = {
    "sigma_h1": ("ovalisation_stress", "Bending from ovalling"),
    "sigma_h2": ("thermal_stress", "Thermal stress"),
    "sigma_h3": ("pressure_stress", "Direct pressure stress"),
    "sigma_b": ("oval_bending_stress", "Bending from pressure on the oval"),
}


def tabulate(sheet: Sheet, theory: Theory) -> None:
    sheet.heading("Components of the hoop stress")
    sheet.note(
        "Nine points are taken on each surface. `s` is 1 on the outside and −1 on the inside. `k_w` is 0 for a wall "
        "of uniform, nominal thickness, and 1 for the actual wall."
    )
    sheet.step("phi = [linspace(0, pi, 9), linspace(0, pi, 9)]", stresses.ANGLE, TABLE, kind=kinds.ANGLE)
    sheet.step(f"s = {[1] * 9 + [-1] * 9}", stresses.SURFACE, TABLE, words=SURFACES)
    sheet.step("k_w = 0", stresses.WALL, LOCAL_WALL, words=WALLS)
    for moment in theory.moments:
        if moment == "M_max":
            _table(sheet, theory, moment)
        elif sheet.recording:
            _table(sheet.branch("least_moment", "Components at the least moment", printed=False), theory, moment)
    for symbol, (key, description) in _AT_THE_INTRADOS.items():
        for side, row in INTRADOS_ROW.items():
            sheet.step(
                f"{symbol}{side[0]} = at({symbol}, {row})",
                f"{description}: {side} of the intrados, uniform wall",
                TABLE,
                result=f"{key}_{side}",
            )


def _table(sheet: Sheet, theory: Theory, moment: str) -> None:
    name = theory.moments[moment]
    sheet.step(f"M = {moment}", stresses.MOMENT, TABLE)
    stresses.hoop_stress(sheet, theory)
    if not sheet.recording:
        return
    actual = sheet.branch("actual_wall", f"Components in the actual wall, at the {name}", printed=False)
    actual.step("k_w = 1", stresses.WALL, LOCAL_WALL, words=WALLS)
    stresses.hoop_stress(actual, theory)
    # Under its own name it would print as equal to this sheet's sigma.
    actual.step("sigma_actual = sigma", "Hoop stress, actual wall", LOCAL_WALL)
    sheet.note("The same steps with `k_w` = 1 give the stress in the actual wall.")
    sheet.take("sigma_act", actual, "sigma_actual", "Hoop stress, actual wall", LOCAL_WALL)
    sheet.step("j = argmax(abs(sigma))", "Row of the largest stress in the uniform wall", TABLE)
    sheet.table(
        f"Components at the {name}. All but the last column are for a uniform wall",
        ("s", "phi", *stresses.components(theory), "sigma", "sigma_act"),
        governing="j",
    )
