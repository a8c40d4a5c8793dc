"""A plain K is a temperature or a difference. Take whichever the formulas allow, and refuse if it matters which."""

import itertools
from dataclasses import replace

from tubecalc.errors import Problem, Refusal
from tubecalc.methods.declare import Method
from tubecalc.methods.reading import Inputs, Read
from tubecalc.methods.running import work
from tubecalc.record.recording import RecordingSheet
from tubecalc.units import kinds
from tubecalc.units.kinds import Kind, System
from tubecalc.units.typed import is_plain_kelvin
from tubecalc.units.unit import unit

MAX_UNSURE = 4
"""Every mixture of readings is tried."""

_EITHER = Kind("temperature or difference", "K", "K")
_REMARKS = {kinds.TEMPERATURE_DIFFERENCE: "read as a difference", kinds.TEMPERATURE: "read as a temperature"}


def settled(method: Method, inputs: Inputs, system: System) -> Inputs:
    unsure = [key for key, read in inputs.quantities.items() if _is_unsure(read)]
    if not unsure:
        return inputs
    if len(unsure) > MAX_UNSURE:
        raise _which(inputs, unsure, "")

    def read_as(reading: tuple[Kind, ...]) -> Inputs:
        changed = {
            key: replace(inputs.quantities[key], kind=kind, remark=_REMARKS.get(kind, ""))
            for key, kind in zip(unsure, reading, strict=True)
        }
        return replace(inputs, quantities=inputs.quantities | changed)

    units: dict[tuple[Kind, ...], tuple[str, ...]] = {}
    reach: dict[tuple[Kind, ...], int] = {}
    for reading in itertools.product(_REMARKS, repeat=len(unsure)):
        if any(
            kind == kinds.TEMPERATURE and _is_negative(inputs.quantities[key])
            for key, kind in zip(unsure, reading, strict=True)
        ):
            continue
        sheet = RecordingSheet(system)
        try:
            work(method, read_as(reading), sheet, system)
            units[reading] = tuple(sheet.quantities[key].unit for key in sheet.result_ids)
        except Refusal:
            reach[reading] = len(sheet.ledger.entries)
    if not units:
        return read_as(max(reach, key=reach.__getitem__))
    varies = [len(set(each)) > 1 for each in zip(*units, strict=True)]
    if len(set(units.values())) > 1:
        raise _which(inputs, list(itertools.compress(unsure, varies)), ", and the results depend on which")
    first = zip(next(iter(units)), varies, strict=True)
    return read_as(tuple(_EITHER if either and kind != kinds.TEMPERATURE else kind for kind, either in first))


def _is_unsure(read: Read) -> bool:
    typed = read.given.value if isinstance(read.given.value, list | tuple) else [read.given.value]
    plain = all(isinstance(each, str) and is_plain_kelvin(each) for each in typed)
    return plain and read.kind == kinds.TEMPERATURE_DIFFERENCE


def _is_negative(read: Read) -> bool:
    return bool((read.si if isinstance(read.si, float) else read.si.min()) < 0)


def _which(inputs: Inputs, keys: list[str], why: str) -> Refusal:
    def problem(key: str) -> Problem:
        read = inputs.quantities[key]
        advice = "Type temperatures in degC, or differences in delta_K."
        if isinstance(read.si, float):
            celsius = unit("degC").from_si(read.si)
            advice = f'Write "{celsius:.9g} degC" for the one, or "{read.si:.9g} delta_K" for the other.'
        return Problem(f"{read.given.stated(key)} could be a temperature or a difference{why}. {advice}", key=key)

    return Refusal(*map(problem, keys))
