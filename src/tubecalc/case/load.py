"""A case file and the files that it names, read and checked as far as can be without working anything."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import msgspec

from tubecalc.case.document import Document, Path, read_document
from tubecalc.case.entries import ALL_LOAD_CASES, Entry, read_entry
from tubecalc.case.folder import Folder
from tubecalc.case.model import CaseFile, MaterialFile
from tubecalc.case.sheets import read_sheet
from tubecalc.case.structure import structured
from tubecalc.errors import Problem, Refusal, nearest
from tubecalc.methods.material import Property, Table, read_table
from tubecalc.record.matter import Picture
from tubecalc.units import kinds
from tubecalc.units.typed import Conventions, read_quantity

MAX_ANALYSES = 200
MAX_LOAD_CASES = 1000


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
    pictures: list[Picture] = field(default_factory=list)
    logo: str = ""
    previous: str = ""
    """The name of the file that holds the previous issue."""

    def entries(self, raw: Mapping[str, object], path: Path) -> dict[str, Entry]:
        references = [reference.key for reference in self.tables.reference]
        return {
            key: read_entry(value, self.document, (*path, key), references, self.problems) for key, value in raw.items()
        }

    def fault(self, path: Path, message: str, analysis: str = "") -> None:
        self.problems.append(self.document.problem(path, message, analysis))

    @contextmanager
    def at(self, *path: str | int, analysis: str = "") -> Iterator[None]:
        """Keep a refusal as a problem at this place, and go on."""
        try:
            yield
        except Refusal as refusal:
            for problem in refusal.problems:
                place = self.document.problem(path, problem.message, analysis)
                self.problems.append(problem if problem.file else place)


def load_case(folder: Folder, name: str, shown_as: str = "") -> Case:
    """`shown_as` is how messages name the file."""
    document = read_document(shown_as or name, folder.contents[folder.read(name, "case").name])
    problems: list[Problem] = []
    tables = structured(CaseFile, document.content, document, (), problems)
    if tables is None:
        raise Refusal(*problems)
    head = tables.calculation
    case = Case(tables, document, folder, Conventions(head.units, head.decimal_mark), problems)
    for key in ("number", "title", "revision"):
        if not getattr(head, key).strip():
            case.fault(("calculation", key), f"{key} is empty.")
    if head.atmosphere:
        with case.at("calculation", "atmosphere"):
            case.conventions = replace(case.conventions, atmosphere=_atmosphere(head.atmosphere, case.conventions))
    if not 0 < len(tables.analysis) <= MAX_ANALYSES:
        raise Refusal(document.problem(("analysis",), f"a case takes from 1 to {MAX_ANALYSES} analyses."))
    case.names = [analysis.name or analysis.method.replace("-", "_") for analysis in tables.analysis]
    _require_unique(case, case.names, "analysis", "name")
    _require_unique(case, [reference.key for reference in tables.reference], "reference", "key")
    case.shared = case.entries(tables.inputs, ("inputs",))
    _read_load_cases(case)
    _read_materials(case)
    _read_pictures(case)
    if head.previous:
        with case.at("calculation", "previous"):
            case.previous = folder.read(head.previous, "previous issue").name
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
    seen: Counter[str] = Counter()
    for number, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            case.fault((table, number, key), f'"{name}" is the {key} of an earlier {table}. Give each its own.')


def _read_load_cases(case: Case) -> None:
    found: list[tuple[str, Problem, dict[str, Entry]]] = []
    for number, table in enumerate(case.tables.load_case):
        entries = case.entries(_flattened(table.inputs), ("load_case", number, "inputs"))
        entries = {
            key: replace(each, origin="load case", source=each.source or table.source) for key, each in entries.items()
        }
        found.append((table.name, case.document.problem(("load_case", number, "name"), ""), entries))
    if typed := case.tables.calculation.load_case_file:
        with case.at("calculation", "load_case_file"):
            name = case.folder.read(typed, "load cases").name
            for row in read_sheet(name, case.folder.contents[name], case.conventions.decimal_mark):
                source = "; ".join(filter(None, (row.source, f"{name}, row {row.line}")))
                entries = {
                    key: Entry(value, name, row.line, source, origin="load case", decimal_mark=row.decimal_mark)
                    for key, value in row.inputs.items()
                }
                found.append((row.name, Problem("", file=name, line=row.line), entries))
    if len(found) > MAX_LOAD_CASES:
        raise Refusal(replace(found[MAX_LOAD_CASES][1], message=f"a case takes at most {MAX_LOAD_CASES} load cases."))
    for name, place, entries in found:
        if name in case.load_cases or name in ("", ALL_LOAD_CASES):
            case.problems.append(replace(place, message=f'the name "{name}" is taken. Give each load case its own.'))
        else:
            case.load_cases[name] = entries


def _flattened(inputs: Mapping[str, object]) -> dict[str, object]:
    """TOML reads `wall.internal_pressure = ...` as a table within a table."""
    flat: dict[str, object] = {}
    for key, value in inputs.items():
        if isinstance(value, dict) and not value.keys() & {"value", "from", "shared", "source"}:
            flat |= {f"{key}.{inner}": each for inner, each in value.items()}
        else:
            flat[key] = value
    return flat


def _read_materials(case: Case) -> None:
    _add_materials(case, case.document, case.tables.materials)
    for typed in case.tables.calculation.material_files:
        with case.at("calculation", "material_files"):
            name = case.folder.read(typed, "materials").name
            document = read_document(name, case.folder.contents[name])
            if file := structured(MaterialFile, document.content, document, (), case.problems):
                _add_materials(case, document, file.materials)


def _add_materials(case: Case, document: Document, materials: Mapping[str, Mapping[str, Property]]) -> None:
    for name, properties in materials.items():
        if name in case.materials:
            case.problems.append(document.problem(("materials", name), f"the material {name} is given twice."))
        case.materials[name] = []
        for key, spec in properties.items():
            try:
                case.materials[name].append(read_table(key, spec, case.conventions))
            except Refusal as refusal:
                message = f"material {name}: {str(refusal).rstrip('.')}."
                case.problems.append(document.problem(("materials", name, key), message))


def _read_pictures(case: Case) -> None:
    if typed := case.tables.calculation.logo:
        with case.at("calculation", "logo"):
            case.logo = case.folder.read(typed, "logo").name
    for number, picture in enumerate(case.tables.figure):
        with case.at("figure", number, "file"):
            case.pictures.append(msgspec.structs.replace(picture, file=case.folder.read(picture.file, "figure").name))
        if picture.analysis and picture.analysis not in case.names:
            message = f"there is no analysis {picture.analysis}. {nearest(picture.analysis, case.names)}"
            case.fault(("figure", number, "analysis"), message)
