"""The report's fonts, from the packages that carry them."""

from importlib.util import find_spec
from pathlib import Path

_STIX = ("matplotlib", "mpl-data/fonts/ttf")

_FONTS = {
    "regular": ("ziamath", "fonts", "STIXTwoMath-Regular.ttf"),
    "bold": (*_STIX, "STIXGeneralBol.ttf"),
    "italic": (*_STIX, "STIXGeneralItalic.ttf"),
    "bold-italic": (*_STIX, "STIXGeneralBolIta.ttf"),
    "plain": (*_STIX, "STIXGeneral.ttf"),
    "fallback": (*_STIX, "DejaVuSans.ttf"),
}
NAMES = tuple(_FONTS)


def font_path(name: str) -> Path:
    """Found without importing the package, which is slow."""
    package, *parts = _FONTS[name]
    spec = find_spec(package)
    assert spec and spec.origin
    return Path(spec.origin).parent.joinpath(*parts)
