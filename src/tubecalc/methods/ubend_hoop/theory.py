"""The three sets of equations that the steps can follow."""

from enum import Enum, auto


class Theory(Enum):
    CORRECTED = auto()
    PUBLISHED = auto()
    REFINED = auto()
    """As corrected, with four Karman terms and the magnifying effect of external pressure."""

    @property
    def moments(self) -> dict[str, str]:
        """The bend moments that are examined, by symbol. Stress is linear in the moment, so no other can govern."""
        greatest = {"M_max": "greatest moment"}
        return greatest if self is Theory.PUBLISHED else greatest | {"M_min": "least moment"}
