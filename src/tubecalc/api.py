"""The public functions."""

from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.registry import find_method
from tubecalc.methods.running import analyse
from tubecalc.record.matter import Calculation
from tubecalc.record.record import FORMAT_VERSION, Record
from tubecalc.record.storage import sealed, software
from tubecalc.units.typed import Conventions

__all__ = ["Record", "calculate"]


def calculate(method: str, /, *, units="SI", **inputs: object) -> Record:
    found = find_method(method)
    read = read_inputs(found, {key: Given(value) for key, value in inputs.items()}, Conventions(units))
    analysis = analyse(found, read, "analysis", units)
    return sealed(
        Record(
            format_version=FORMAT_VERSION,
            digest="",
            calculation=Calculation("-", "-", "-", units),
            analyses=(analysis,),
            software=software(),
        )
    )
