"""The tables that set load cases side by side."""

import math
from collections.abc import Iterable
from itertools import pairwise

from markupsafe import Markup

from tubecalc.record.analysis import Analysis
from tubecalc.record.entries import Input, Option, Quantity
from tubecalc.record.index import Index
from tubecalc.record.record import Record
from tubecalc.report.names import with_symbols
from tubecalc.report.tables import LONG_LIST, Grid, cell, heading, value_text
from tubecalc.units.formats import utilisation_text

_COLUMNS = 6

Column = tuple[Markup, list[str]]


def grids(analysis: Analysis, order: Iterable[str], drawn_on: set[str]) -> list[Grid]:
    """A row for each load case: the inputs that vary, the results that matter, and each check's utilisation."""
    by_name = {run.load_case: Index(run) for run in analysis.runs}
    runs = [by_name[name] for name in order if name in by_name]
    inputs: dict[str, dict[str, Quantity | str]] = {}
    results: dict[str, dict[str, Quantity | str]] = {}
    checks: dict[str, dict[str, Quantity | str]] = {}
    titles: dict[str, str] = {}
    for run in runs:
        name, checked = run.analysis.load_case, {id for check in run.analysis.checks for id in check.uses.values()}
        for entry in run.analysis.entries:
            if isinstance(entry, Input) and entry.key:
                inputs.setdefault(entry.key, {})[name] = entry.quantity
            elif isinstance(entry, Option):
                inputs.setdefault(entry.key.replace("_", " "), {})[name] = entry.value
        for key, ids in run.analysis.result_ids.items():
            matters = key in drawn_on or ids[0] in checked or not (drawn_on or checked)
            if matters and not isinstance(run.entry(ids[0]), Input):
                results.setdefault(key, {})[name] = run.quantities[ids[0]]
        for check in run.analysis.checks:
            verdict = "" if check.passed else " FAIL"
            title = titles.setdefault(check.key, check.description + f" ({check.key})" * (check.description in checks))
            checks.setdefault(title, {})[name] = utilisation_text(check.utilisation) + verdict
    names = [run.analysis.load_case for run in runs]
    given, found = _varying(inputs, names), _varying(results, names)
    groups = {"Inputs that differ between load cases": given, "Results by load case": found}
    if given and found and len(given + found) <= _COLUMNS:
        groups = {"Inputs that differ between load cases, and their results": given + found}
    groups["Utilisation by load case"] = _columns(checks, names)
    governing = names.index(analysis.load_case)
    return [grid for title, columns in groups.items() for grid in _grids(title, names, columns, governing)]


def what_they_give(record: Record) -> list[Grid]:
    """The inputs that each load case sets, once for the whole package."""
    given: dict[str, dict[str, Quantity | str]] = {}
    for run in (run for analysis in record.analyses if not analysis.study for run in analysis.runs):
        for entry in run.entries:
            if isinstance(entry, Option) and entry.origin == "load case":
                given.setdefault(entry.key.replace("_", " "), {})[run.load_case] = entry.value
            if not isinstance(entry, Input) or not isinstance(entry.quantity.si, float):
                continue
            for share in entry.shares:
                if share.load_case:
                    given.setdefault(share.key.replace("_", " "), {})[share.load_case] = value_text(entry.quantity)
            if entry.origin == "load case" and not entry.shares:
                name = f"{run.name}: {entry.key.replace('_', ' ')}"
                given.setdefault(name, {})[run.load_case] = value_text(entry.quantity)
    names = list(record.load_cases)
    return _grids("What each load case gives", names, _columns(given, names), None)


def _grids(title: str, names: list[str], columns: list[Column], governing: int | None) -> list[Grid]:
    """As few tables as will hold the columns, and all of about one width."""
    count = math.ceil(len(columns) / _COLUMNS)
    edges = [math.ceil(number * len(columns) / count) for number in range(1, count + 1)]
    return [
        Grid(
            f"{title}, continued" if start else title,
            [Markup("Load case"), *(text for text, _ in columns[start:end])],
            [[name, *(cells[i] for _, cells in columns[start:end])] for i, name in enumerate(names)],
            governing,
            "The load case worked in full",
        )
        for start, end in pairwise([0, *edges])
    ]


def _columns(found: dict[str, dict[str, Quantity | str]], names: list[str]) -> list[Column]:
    def text(value: Quantity | str) -> str:
        if isinstance(value, str):
            return value
        return ", ".join(
            cell(value, each) for each in (value.si if isinstance(value.si, tuple) else [value.si])[:LONG_LIST]
        )

    return [
        (
            with_symbols(key) if isinstance(first := next(iter(values.values())), str) else heading(first),
            [text(values.get(name, "–")) for name in names],
        )
        for key, values in found.items()
    ]


def _varying(found: dict[str, dict[str, Quantity | str]], names: list[str]) -> list[Column]:
    return [column for column in _columns(found, names) if len(set(column[1])) > 1]
