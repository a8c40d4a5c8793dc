"""The plots along the tube."""

from tubecalc.methods.axial_gradient.cylinder import INTENSITY
from tubecalc.record.figures import Rule, Series
from tubecalc.record.sheet import Sheet

_ALONG = "Distance from end 1"


def along_the_tube(curve: Sheet) -> None:
    """From the lists `x`, `T`, `u`, `sigma_b`, `sigma_h` and `S_x`."""
    curve.plot("Temperature along the tube", _ALONG, "Temperature above end 1", [Series("x", "T", "Wall")])
    curve.plot("Deflection from the free thermal shape", _ALONG, "Inward deflection", [Series("x", "u", "Wall")])
    curve.plot(
        "Stress along the tube",
        _ALONG,
        "Stress",
        [
            Series("x", "sigma_b", "Axial bending, outer surface"),
            Series("x", "sigma_h", "Hoop membrane"),
            Series("x", "S_x", "Stress intensity"),
        ],
        rules=[Rule("S_a", "Allowable")] if "S_a" in curve else [],
    )


def tapered_wall(curve: Sheet) -> None:
    """As `along_the_tube`, with the list `h` and the nominal stress `sigma_n` too."""
    curve.plot(
        "Wall profile",
        _ALONG,
        "Wall thickness",
        [Series("x", "h", "Wall")],
        rules=[Rule("h_0", "Constant wall of the same heat flow")],
    )
    along_the_tube(curve)
    curve.step("sigma_v = abs(sigma_b)", "Magnitude of the verified bending stress", INTENSITY)
    verified = Series("x", "sigma_v", "Verified, by the shell equation")
    nominal, varies = "Nominal (the paper's stress; not for acceptance)", curve.array("sigma_n").size > 1
    curve.plot(
        "Nominal beside verified bending stress",
        _ALONG,
        "Magnitude of the bending stress",
        [verified, Series("x", "sigma_n", nominal)] if varies else [verified],
        rules=[] if varies else [Rule("sigma_n", nominal)],
    )
