"""The methods by name: ours, and an office's own from the `tubecalc.methods` entry point. Each loads when asked for."""

import importlib
from importlib import metadata

from tubecalc.errors import Refusal, nearest, shortened
from tubecalc.methods.declare import Method

# Each method is METHOD in its module, under tubecalc.methods.
BUILT_IN = {
    "ubend-expansion": "ubend_expansion",
    "ubend-hoop": "ubend_hoop",
    "double-tubesheet": "double_tubesheet",
    "axial-gradient": "axial_gradient.constant_wall",
    "tapered-wall": "axial_gradient.tapered_wall",
    "fin-bending": "tube_fin.bending",
    "fin-thermal-bending": "tube_fin.thermal_bending",
    "fin-cold-tube": "tube_fin.cold_tube",
    "fin-strain-cycling": "tube_fin.strain_cycling",
    "fin-header-offset": "tube_fin.header_offset",
    "tube-wall": "codes.tube_wall",
    "tube-stress": "codes.tube_stress",
    "stress-limits": "codes.stress_limits",
    "fatigue": "codes.fatigue",
    "ratchet": "codes.ratchet",
    "displacement-range": "codes.displacement_range",
    "tube-joint": "codes.tube_joint",
}

# These two are made afresh from what a case file holds.
CUSTOM = "custom"
MATERIAL = "material"


def _installed() -> dict[str, metadata.EntryPoint]:
    points = metadata.entry_points(group="tubecalc.methods")
    return {_folded(point.name): point for point in points if _folded(point.name) not in (*BUILT_IN, CUSTOM, MATERIAL)}


def method_names() -> list[str]:
    return [*BUILT_IN, *sorted(_installed())]


def _folded(name: str) -> str:
    return "-".join(name.casefold().replace("_", " ").replace("–", " ").split())


def find_method(name: str) -> Method:
    if _folded(name) in BUILT_IN:
        method: Method = importlib.import_module(f"tubecalc.methods.{BUILT_IN[_folded(name)]}").METHOD
        return method
    if _folded(name) in (CUSTOM, MATERIAL):
        raise Refusal(
            f'the method "{_folded(name)}" is made from a case file. `tubecalc new {_folded(name)}` prints one.'
        )
    point = _installed().get(_folded(name))
    if point is None:
        raise Refusal(f'there is no method "{shortened(name)}". {nearest(name, [*method_names(), CUSTOM, MATERIAL])}')
    try:
        loaded = point.load()
    except Exception as error:
        raise Refusal(f'the installed method "{point.name}" ({point.value}) does not load: {error}') from error
    if not isinstance(loaded, Method) or loaded.name != point.name:
        raise Refusal(f'the entry point "{point.name}" ({point.value}) must be a Method of that name.')
    return loaded


def loadable_methods() -> tuple[list[Method], list[Refusal]]:
    """An office's method that does not load must not hide the others."""
    methods, refusals = [], []
    for name in method_names():
        try:
            methods.append(find_method(name))
        except Refusal as refusal:
            refusals.append(refusal)
    return methods, refusals
