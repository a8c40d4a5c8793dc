"""What a report says of each design study."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from tubecalc.record.studies import Study
from tubecalc.report.content import Content
from tubecalc.report.studies_plots import figures
from tubecalc.report.studies_tables import Listing, Tables


@dataclass(frozen=True)
class StudySection:
    study: Study
    figures: list[tuple[str, str]]
    """Each caption, with its asset."""
    listings: list[Listing]
    notes: list[str]


def breakable(text: str) -> Markup:
    """A long key may wrap after its points and underscores, and a percentage may not."""
    text = text.replace(" %", "\N{NO-BREAK SPACE}%")
    return Markup("<wbr>").join(re.split(r"(?<=[a-z][._])", text) if re.search(r"\S{18}", text) else [text])


def study_sections(content: Content) -> list[StudySection]:
    sections = []
    for study in content.record.studies:
        tables = Tables(study)
        drawn = [(caption, content.add_asset("image/svg+xml", svg)) for caption, svg in figures(study)]
        sections.append(StudySection(study, drawn, list(tables.listings()), tables.notes()))
    return sections
