"""How a code check names its clause, and keeps a rule open until the user has confirmed it."""

import re
from dataclasses import dataclass

from tubecalc.methods.declare import YES_OR_NO, Option
from tubecalc.record.citations import Citation, Source
from tubecalc.record.marks import PIPING
from tubecalc.record.sheet import Sheet

VIII_1 = Source("ASME VIII-1", "ASME Boiler and Pressure Vessel Code, Section VIII, Division 1.")
VIII_2 = Source("ASME VIII-2", "ASME Boiler and Pressure Vessel Code, Section VIII, Division 2, Part 5.")
_SECTION_III = Source("ASME III", "ASME Boiler and Pressure Vessel Code, Section III, Division 1, Subsection NB.")
_EN_13445 = Source("EN 13445-3", "EN 13445-3, Unfired pressure vessels, Part 3: Design, Annex C.")
B31_3 = Source("ASME B31.3", "ASME B31.3, Process Piping.")
TEMA = Source("TEMA", "Standards of the Tubular Exchanger Manufacturers Association.")

CODES = {"VIII-2": VIII_2, "III": _SECTION_III, "EN-13445": _EN_13445}
"""By the word that the input `code` takes."""

EDITION = Option(
    "edition",
    "Edition of the code",
    optional=True,
    assumption="the clause numbers and rules are taken to be those of the edition that applies.",
    example='"2023"',
)

SECOND_HAND = "The code's rules were taken from open secondary sources, and have not been compared with its own text."

ONE_END_OF_THE_RANGE = "If the load reverses between load cases, the range is greater than that of any one."

ELASTIC_ONLY = {
    PIPING: "is a stress on the piping basis, well below the elastic stress that this limit is for. "
    'Use bend_elastic_stress, or stress_basis = "elastic"; or check it with displacement-range'
}


def clause(sheet: Sheet, code: Source, number: str, edition_key: str = EDITION.key) -> Citation:
    return Citation(f"{code.short} ({sheet.options.get(edition_key, 'edition not stated')}) {number}", is_code=True)


def edition_years(sheet: Sheet) -> set[int]:
    return set(map(int, re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", sheet.options.get(EDITION.key, ""))))


def chosen_clause(sheet: Sheet, numbers: dict[str, str]) -> Citation:
    """The clause of whichever code the input `code` names."""
    code = sheet.options["code"]
    return clause(sheet, CODES[code], numbers[code])


@dataclass(frozen=True)
class Unconfirmed:
    """A rule that is from memory or rests on one source. Each has its own input, so that none is confirmed unseen."""

    key: str
    rule: str
    """Completes "Confirm that ...", and names the code: the cover lists the rules of several together."""

    @property
    def option(self) -> Option:
        return Option(self.key, f"Confirmed: {self.rule}", YES_OR_NO, optional=True)

    def rely_on(self, sheet: Sheet, condition: str = "") -> None:
        if sheet.options.get(self.key) != "true":
            text = f"Confirm that {self.rule}; then set {self.key} = true."
            sheet.note(text, level="assumption", condition=condition)
