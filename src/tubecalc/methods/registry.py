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
    return {point.name: point for point in points if point.name not in (*BUILT_IN, CUSTOM, MATERIAL)}


def method_names() -> list[str]:
    return [*BUILT_IN, *sorted(_installed())]


def find_method(name: str) -> Method:
    folded = "-".join(name.casefold().replace("_", " ").split())
    if folded in BUILT_IN:
        method: Method = importlib.import_module(f"tubecalc.methods.{BUILT_IN[folded]}").METHOD
        return method
    installed = _installed()
    if name not in installed:
        raise Refusal(f'there is no method "{shortened(name)}". {nearest(name, [*method_names(), CUSTOM, MATERIAL])}')
    try:
        loaded = installed[name].load()
    except Exception as error:
        raise Refusal(f'the installed method "{name}" ({installed[name].value}) does not load: {error}') from error
    if not isinstance(loaded, Method) or loaded.name != name:
        raise Refusal(f'the entry point "{name}" ({installed[name].value}) must be a Method of that name.')
    return loaded
