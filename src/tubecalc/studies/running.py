"""A case's studies, added to its record."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import replace

from tubecalc.case.document import Path
from tubecalc.case.load import Case
from tubecalc.case.study_tables import SensitivityTable, SolveTable, StudyTable, SweepTable, WorstCaseTable
from tubecalc.errors import Problem, Refusal, nearest, shortened
from tubecalc.record.record import Record
from tubecalc.studies.bench import Finished
from tubecalc.studies.design import Design
from tubecalc.studies.pace import Pace
from tubecalc.studies.sensitivity import sensitivity
from tubecalc.studies.solve import solve
from tubecalc.studies.sweep import sweep
from tubecalc.studies.worst_case import worst_case

MAX_STUDIES = 30

_KINDS: dict[type, tuple[str, Callable[[Design, Any, Pace], Finished]]] = {
    SweepTable: ("sweep", sweep),
    SolveTable: ("solve", solve),
    SensitivityTable: ("sensitivity", sensitivity),
    WorstCaseTable: ("worst_case", worst_case),
}


def with_studies(record: Record, case: Case, tables: Sequence[StudyTable], pace: Pace) -> Record:
    """The faults of all the studies are refused together."""
    if len(tables) > MAX_STUDIES:
        raise Refusal(case.document.problem((), f"a case takes at most {MAX_STUDIES} studies."))
    design = Design(case, record.analyses)
    analyses, studies, problems = list(record.analyses), [], list[Problem]()
    for number, table in enumerate(tables):
        try:
            _require_name(table.name, [each.name for each in tables[:number]])
            study, worked = _KINDS[type(table)][1](design, table, pace)
            for name in {each.name for each in worked} & {each.name for each in analyses}:
                raise Refusal(f"an analysis is already named {name}. Rename the study.")
        except Refusal as refusal:
            problems += [_placed(case, table, problem) for problem in refusal.problems]
        else:
            studies.append(study)
            analyses += worked
    if problems:
        raise Refusal(*problems)
    return replace(record, analyses=tuple(analyses), studies=tuple(studies))


def own_studies(case: Case, kind: type[StudyTable], name: str) -> list[StudyTable]:
    key = _KINDS[kind][0]
    tables: tuple[StudyTable, ...] = getattr(case.tables, key)
    if not tables:
        message = f'it has no [[{key}]]. Add one, or give an input after the case, like "bend_radius = 1 in .. 6 in".'
        raise Refusal(Problem(message, file=case.document.name))
    if name and all(each.name != name for each in tables):
        message = f"it has no {key} named {shortened(name)}. {nearest(name, (each.name for each in tables))}"
        raise Refusal(Problem(message, file=case.document.name))
    return [each for each in tables if each.name == name or not name]


def _require_name(name: str, earlier: list[str]) -> None:
    if not re.fullmatch(r"[\w-]{1,40}", name):
        raise Refusal("its name must be up to 40 letters, digits, hyphens and underscores. Put words in its title.")
    if name.casefold() in map(str.casefold, earlier):
        raise Refusal("an earlier study has that name. Give each its own.")


def _placed(case: Case, table: StudyTable, problem: Problem) -> Problem:
    key = _KINDS[type(table)][0]
    for number, each in enumerate(getattr(case.tables, key)):
        if each is table:
            path: Path = (key, number)
            return case.document.problem(path, f'{key} "{shortened(table.name)}": {problem.message}')
    return Problem(f"{key}: {problem.message}", file=case.document.name)
