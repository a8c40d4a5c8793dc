"""The tables and keys of a case file."""

from typing import Any, Literal

from msgspec import Struct, field

from tubecalc.case.study_tables import SensitivityTable, SolveTable, SweepTable, WorstCaseTable
from tubecalc.methods import custom
from tubecalc.methods.material import Property
from tubecalc.record.matter import Assumption, Checking, Picture, Reference, Revision, Signoff
from tubecalc.units.kinds import System


class CalculationTable(Struct, frozen=True):
    number: str
    title: str
    revision: str = "A"
    units: System = "SI"
    date: str = ""
    project: str = ""
    equipment: str = ""
    purpose: str = ""
    scope: str = ""
    conclusions: str = ""
    company: str = ""
    logo: str = ""
    paper: Literal["A4", "Letter"] = "A4"
    decimal_mark: Literal[".", ","] | None = None
    atmosphere: str = ""
    material_files: tuple[str, ...] = ()
    load_case_file: str = ""
    previous: str = ""


class InputTable(Struct, frozen=True):
    """An input written as a table: exactly one of `value`, `from` and `shared`."""

    value: Any = None
    link: str = field(name="from", default="")
    load_case: Any = None
    shared: str = ""
    source: str = ""
    reference: str = ""
    description: str = ""


class AnalysisTable(Struct, frozen=True):
    method: str
    name: str = ""
    title: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)
    without: tuple[str, ...] = ()
    """Shared and load-case inputs that this analysis does not take."""
    load_cases: tuple[str, ...] = ()
    """The load cases that it is worked for, if not all."""
    properties: tuple[str, ...] = ()
    steps: tuple[custom.Step, ...] = ()
    checks: tuple[custom.Check, ...] = ()


class LoadCaseTable(Struct, frozen=True):
    name: str
    source: str = ""
    inputs: dict[str, Any] = field(default_factory=dict)


class MaterialFile(Struct, frozen=True):
    materials: dict[str, dict[str, Property]]


class CaseFile(Struct, frozen=True):
    calculation: CalculationTable
    analysis: tuple[AnalysisTable, ...]
    signoff: Signoff = Signoff()
    inputs: dict[str, Any] = field(default_factory=dict)
    load_case: tuple[LoadCaseTable, ...] = ()
    materials: dict[str, dict[str, Property]] = field(default_factory=dict)
    sweep: tuple[SweepTable, ...] = ()
    solve: tuple[SolveTable, ...] = ()
    sensitivity: tuple[SensitivityTable, ...] = ()
    worst_case: tuple[WorstCaseTable, ...] = ()
    reference: tuple[Reference, ...] = ()
    assumption: tuple[Assumption, ...] = ()
    revision: tuple[Revision, ...] = ()
    figure: tuple[Picture, ...] = ()
    checking: Checking = Checking()
