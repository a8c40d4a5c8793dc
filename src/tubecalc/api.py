"""From a case file, or from one method's inputs, to a Record."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from tubecalc.case.folder import Folder
from tubecalc.case.load import load_case
from tubecalc.case.study_tables import StudyTable
from tubecalc.case.working import work_case
from tubecalc.errors import Refusal
from tubecalc.methods.reading import Given, read_inputs
from tubecalc.methods.registry import find_method
from tubecalc.methods.running import analyse
from tubecalc.record.matter import Calculation
from tubecalc.record.package import Package
from tubecalc.record.record import FORMAT_VERSION, Record
from tubecalc.record.storage import sealed, software
from tubecalc.studies.pace import ONE_CORE, Pace
from tubecalc.units.kinds import System
from tubecalc.units.typed import Conventions

__all__ = ["Record", "calculate", "package_of", "rerun", "run", "studied"]


def run(path: str | os.PathLike[str], *, allow: Iterable[str | os.PathLike[str]] = ()) -> Record:
    """Work a case file. It may use files in its own folder, and in the folders in `allow`. Nothing is written."""
    return package_of(Path(path), [Path(folder) for folder in allow]).record


def package_of(path: Path, allow: list[Path], sought: set[Path] | None = None, pace: Pace = ONE_CORE) -> Package:
    """The files that the case asks for are added to `sought`, even if it is refused."""
    folder = Folder(path.parent, allow, _vet_picture)
    try:
        return _worked(folder, path.name, str(path), pace)
    finally:
        if sought is not None:
            sought |= folder.sought


def _vet_picture(name: str, data: bytes) -> None:
    from tubecalc.report.pictures import checked

    checked(name, data)


def rerun(name: str, files: Mapping[str, bytes]) -> Package:
    """Work the case of that name from a report's attachments alone."""
    return _worked(Folder(files), name, name, ONE_CORE)


def studied(path: Path, allow: list[Path], asked: StudyTable | type[StudyTable], name: str, pace: Pace) -> Record:
    """A case with one study in place of its own; or with only its own of one kind, and of that name if one is given."""
    from tubecalc.studies.running import own_studies, with_studies

    case = load_case(Folder(path.parent, allow), path.name, str(path))
    record = work_case(case)
    return with_studies(record, case, own_studies(case, asked, name) if isinstance(asked, type) else [asked], pace)


def _worked(folder: Folder, name: str, shown_as: str, pace: Pace) -> Package:
    case = load_case(folder, name, shown_as)
    if case.previous:
        from tubecalc.review.revisions import record_alone, with_changes

        previous = record_alone(case.previous, folder.contents[case.previous])
        folder.keep_record(case.previous, previous)
    record = work_case(case)
    tables: list[StudyTable] = [
        *case.tables.sweep,
        *case.tables.solve,
        *case.tables.sensitivity,
        *case.tables.worst_case,
    ]
    if tables:
        from tubecalc.studies.running import with_studies

        record = with_studies(record, case, tables, pace)
    if case.previous:
        record = with_changes(record, case.previous, previous)
    return Package(sealed(record), folder.contents)


def calculate(method: str, /, *, units: object = "SI", **inputs: object) -> Record:
    """Work one method. Inputs are as in a case file, or pint quantities; `units` is "SI" or "US"."""
    if units not in ("SI", "US"):
        raise Refusal(f'units = {units!r} must be "SI" or "US".')
    system: System = "US" if units == "US" else "SI"
    found = find_method(method)
    givens = {key: _given(value) for key, value in inputs.items() if value is not None}
    analysis = analyse(found, read_inputs(found, givens, Conventions(system)), found.name.replace("-", "_"), system)
    calculation = Calculation("unnumbered", found.title, "-", system)
    return sealed(
        Record(
            format_version=FORMAT_VERSION, digest="", calculation=calculation, analyses=(analysis,), software=software()
        )
    )


def _given(value: object) -> Given:
    if isinstance(value, Mapping) and "value" in value:
        return Given(_plain(value["value"]), str(value.get("source", "")))
    return Given(_plain(value))


def _plain(value: object) -> object:
    """numpy's numbers as Python's, and a pint quantity as typed text."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        unit = format(value.units, "~C") or "-"
        texts = [f"{number!r} {unit}" for number in np.atleast_1d(value.magnitude).tolist()]
        return texts if np.ndim(value.magnitude) else texts[0]
    return value
