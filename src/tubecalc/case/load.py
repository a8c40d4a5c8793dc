"""A case file and the files that it names, read and checked as far as can be without working anything."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property

import msgspec

from tubecalc.case.document import Document, Path, folded, matched, read_document
from tubecalc.case.entries import ALL_LOAD_CASES, Entry, cited, read_entry
from tubecalc.case.faults import MISSING, keep, refusal_of
from tubecalc.case.folder import Folder
from tubecalc.case.model import CaseFile, MaterialFile
from tubecalc.case.sheets import read_sheet
from tubecalc.case.structure import structured
from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.methods.material import Property, Table, property_key, read_table
from tubecalc.record.matter import Picture
from tubecalc.units import kinds
from tubecalc.units.typed import Conventions, read_quantity

MAX_ANALYSES = 200
MAX_LOAD_CASES = 1000
MAX_FIGURES = 100


@dataclass
class Case:
    tables: CaseFile
    document: Document
    folder: Folder
    conventions: Conventions
    problems: list[Problem]
    """What is wrong so far. Working the case adds the faults of its inputs, and refuses all together."""
    names: list[str] = field(default_factory=list)
    """Of the analyses."""
    shared: dict[str, Entry] = field(default_factory=dict)
    load_cases: dict[str, dict[str, Entry]] = field(default_factory=dict)
    materials: dict[str, list[Table]] = field(default_factory=dict)
    lacks_materials: bool = False
    """Whether some could not be read."""
    pictures: list[Picture] = field(default_factory=list)
    logo: str = ""
    previous: str = ""
    """The name of the file that holds the previous issue."""

    @cached_property
    def references(self) -> dict[str, None]:
        return dict.fromkeys(reference.key for reference in self.tables.reference)

    def entries(self, raw: Mapping[str, object], path: Path) -> dict[str, Entry]:
        return {
            key: read_entry(value, self.document, (*path, key), self.references, self.problems)
            for key, value in raw.items()
        }

    def fault(self, path: Path, message: str, analysis: str = "") -> None:
        keep(self.problems, self.document.problem(path, message, analysis))

    @contextmanager
    def at(self, *path: str | int, analysis: str = "") -> Iterator[None]:
        """Keep a refusal as a problem at this place, and go on."""
        try:
            yield
        except Refusal as refusal:
            for problem in refusal.problems:
                place = self.document.problem(path, problem.message, analysis)
                keep(self.problems, problem if problem.file else place)


def load_case(folder: Folder, name: str, shown_as: str = "") -> Case:
    """`shown_as` is how messages name the file."""
    problems: list[Problem] = []
    document = read_document(shown_as or name, folder.contents[folder.read(name, "case").name], problems)
    tables = structured(CaseFile, document.content, document, (), problems)
    if tables is None:
        raise refusal_of(problems)
    head = tables.calculation
    case = Case(tables, document, folder, Conventions(head.units, head.decimal_mark), problems)
    for key, most in (("number", 60), ("title", 300), ("revision", 20)):
        if not getattr(head, key).strip() or len(getattr(head, key)) > most or "\n" in getattr(head, key):
            case.fault(("calculation", key), f"{key} must be one line of 1 to {most} characters.")
    if head.atmosphere:
        with case.at("calculation", "atmosphere"):
            case.conventions = replace(case.conventions, atmosphere=_atmosphere(head.atmosphere, case.conventions))
    if not 0 < len(tables.analysis) <= MAX_ANALYSES:
        raise Refusal(document.problem(("analysis",), f"a case takes from 1 to {MAX_ANALYSES} analyses."))
    case.names = [analysis.name.strip() or folded(analysis.method) for analysis in tables.analysis]
    _require_unique(case, case.names, "analysis", "name")
    _require_unique(case, [reference.key for reference in tables.reference], "reference", "key")
    _require_unique(case, [revision.revision for revision in tables.revision], "revision", "revision")
    case.shared = case.entries(tables.inputs, ("inputs",))
    has_load_cases = _read_load_cases(case)
    _read_materials(case)
    _read_pictures(case)
    if head.previous:
        with case.at("calculation", "previous"):
            case.previous = folder.read(head.previous, "previous issue").name
    if not has_load_cases:  # Every input that they were to give would be called missing.
        raise refusal_of(problems, document.name)
    return case


def _atmosphere(typed: str, conventions: Conventions) -> float:
    try:
        reading = read_quantity(typed, kinds.PRESSURE, replace(conventions, atmosphere=0.0))
        if not 30e3 <= reading.si <= 200e3:
            raise Refusal("must be between 30 and 200 kPa")
    except Refusal as refusal:
        raise Refusal(f'atmosphere = "{typed}" {refusal}.') from refusal
    return reading.si


def _require_unique(case: Case, names: Iterable[str], table: str, key: str) -> None:
    seen: set[str] = set()
    for number, name in enumerate(names):
        if name in seen:
            case.fault((table, number, key), f'an earlier {table} is "{shortened(name)}" too. Give each its own {key}.')
        seen.add(name)


def _read_load_cases(case: Case) -> bool:
    """Whether all could be read."""
    found: list[tuple[str, Problem, dict[str, Entry]]] = []
    for number, table in enumerate(case.tables.load_case):
        source = cited(table.source, case.references)
        entries = {
            key: replace(each, origin="load case", source=each.source or source)
            for key, each in _load_entries(case, table.inputs, ("load_case", number, "inputs"))
        }
        name = f"{MISSING}{number}" if table.name == MISSING else table.name.strip()
        found.append((name, case.document.problem(("load_case", number, "name"), ""), entries))
    complete = not (typed := case.tables.calculation.load_case_file)
    if typed:
        with case.at("calculation", "load_case_file"):
            file = case.folder.read(typed, "load cases").name
            for row in read_sheet(file, case.folder.contents[file], case.conventions.decimal_mark):
                source = "; ".join(filter(None, (cited(row.source, case.references), f"{file}, row {row.line}")))
                entries = {
                    key: Entry(value, file, row.line, source, origin="load case", decimal_mark=row.decimal_mark)
                    for key, value in row.inputs.items()
                }
                found.append((row.name, Problem("", file=file, line=row.line), entries))
            complete = True
    if len(found) > MAX_LOAD_CASES:
        raise Refusal(replace(found[MAX_LOAD_CASES][1], message=f"a case takes at most {MAX_LOAD_CASES} load cases."))
    for name, place, entries in found:
        if name in case.load_cases or folded(name) in ("", ALL_LOAD_CASES):
            why = "an earlier one has that name" if name in case.load_cases else "that name is not free"
            keep(case.problems, replace(place, message=f'a load case cannot be "{shortened(name)}": {why}.'))
        else:
            case.load_cases[name] = entries
    return complete


def _load_entries(case: Case, inputs: Mapping[str, object], path: Path) -> Iterator[tuple[str, Entry]]:
    """TOML reads `wall.internal_pressure = ...` as a table within a table."""
    for key, value in inputs.items():
        if isinstance(value, dict) and not any(
            folded(inner) in ("value", "from", "shared", "source") for inner in value
        ):
            yield from ((f"{key}.{inner}", each) for inner, each in case.entries(value, (*path, key)).items())
        else:
            yield from case.entries({key: value}, path).items()


def _read_materials(case: Case) -> None:
    _add_materials(case, case.document, case.tables.materials)
    for number, typed in enumerate(case.tables.calculation.material_files):
        file = None
        with case.at("calculation", "material_files", number):
            name = case.folder.read(typed, "materials").name
            document = read_document(name, case.folder.contents[name], case.problems)
            if file := structured(MaterialFile, document.content, document, (), case.problems):
                _add_materials(case, document, file.materials)
        case.lacks_materials |= file is None


def _add_materials(case: Case, document: Document, materials: Mapping[str, Mapping[str, Property]]) -> None:
    for name, properties in materials.items():
        tables: dict[str, Table] = {}
        for key, spec in properties.items():
            try:
                if property_key(key) in tables:
                    raise Refusal(f"{key} is given twice, in different spellings")
                spec = msgspec.structs.replace(spec, source=cited(spec.source, case.references))
                tables[property_key(key)] = read_table(property_key(key), spec, case.conventions)
            except Refusal as refusal:
                for each in refusal.problems:
                    message = f"material {shortened(name)}: {each.message}"
                    place = ("materials", name, key, each.key)
                    keep(case.problems, document.problem(place, message + "." * (message[-1] not in ".?")))
        if name in case.materials or not properties:
            message = f"the material {shortened(name)} {'is given twice' if properties else 'has no properties'}."
            keep(case.problems, document.problem(("materials", name), message))
        if properties and len(tables) == len(properties):
            case.materials[name] = list(tables.values())
        else:
            case.lacks_materials = True


def _read_pictures(case: Case) -> None:
    if typed := case.tables.calculation.logo:
        with case.at("calculation", "logo"):
            case.logo = case.folder.read(typed, "logo").name
    if len(case.tables.figure) > MAX_FIGURES:
        raise Refusal(case.document.problem(("figure", MAX_FIGURES), f"a case takes at most {MAX_FIGURES} figures."))
    for number, picture in enumerate(case.tables.figure):
        analysis = picture.analysis and matched(picture.analysis, case.names)
        with case.at("figure", number, "file"):
            case.pictures.append(Picture(case.folder.read(picture.file, "figure").name, picture.caption, analysis))
        if analysis and analysis not in case.names:
            message = f"there is no analysis {shortened(analysis)}. {nearest(analysis, case.names)}"
            case.fault(("figure", number, "analysis"), message)
