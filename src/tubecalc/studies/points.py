"""Working many points: together where they go the same way, else one by one, and on several cores if that is long."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from tubecalc.case.folder import Folder
from tubecalc.case.load import load_case
from tubecalc.formula.arithmetic import Array
from tubecalc.record.analysis import Analysis
from tubecalc.studies.across import Apart
from tubecalc.studies.chain import Chain, Point, Watch
from tubecalc.studies.design import Design
from tubecalc.studies.pace import Pace, in_parallel
from tubecalc.studies.variables import Variable

MOST_TOGETHER = 2500
FEWEST_TOGETHER = 12
WORTH_WORKERS = 4.0
"""Seconds of work left. Starting a worker takes about one."""
TASK_SECONDS = 0.25


def work_points(chain: Chain, rows: Array, pace: Pace, what: str) -> list[Point]:
    """Each row is a point."""
    done: dict[int, Point] = {}

    def keep(numbers: list[int], points: list[Point]) -> None:
        done.update(zip(numbers, points, strict=True))
        pace.progress(what, len(done), len(rows))

    _one_by_one(chain, rows, _together(chain, rows, keep), pace.workers, keep)
    return [done[number] for number in range(len(rows))]


Keep = Callable[[list[int], list[Point]], None]


def _together(chain: Chain, rows: Array, keep: Keep) -> list[int]:
    """Gives the points that are left to be worked alone."""
    groups: list[Any] = np.array_split(np.arange(len(rows)), -(-len(rows) // MOST_TOGETHER))
    left: list[int] = []
    while groups:
        group, labels = groups.pop(), None
        if len(group) >= FEWEST_TOGETHER:
            try:
                points = chain.together(rows[group])
            except Apart as apart:
                labels = apart.labels
            except Exception:  # Alone, each point gives its own refusal, or shows the fault.
                pass
            else:
                keep(group.tolist(), points)
                continue
        if labels is None or np.all(labels == labels[0]):
            left += group.tolist()
        else:
            order = np.argsort(labels, kind="stable")
            groups += np.split(group[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return sorted(left)


def _one_by_one(chain: Chain, rows: Array, numbers: list[int], workers: int, keep: Keep) -> None:
    started = 0.0
    for count, number in enumerate(numbers):
        keep([number], [chain.alone(rows[number].tolist())])
        if not count:
            started = time.perf_counter()  # The first point pays for imports and parsing.
        elif workers > 1 and (spent := time.perf_counter() - started) > TASK_SECONDS:
            rest = numbers[count + 1 :]
            if rest and spent / count * len(rest) > WORTH_WORKERS:
                size = max(1, round(TASK_SECONDS * count / spent))
                _on_workers(chain, rows, [rest[i : i + size] for i in range(0, len(rest), size)], workers, keep)
                return


def _on_workers(chain: Chain, rows: Array, tasks: list[list[int]], workers: int, keep: Keep) -> None:
    case = chain.design.case
    name = next(file.name for file in case.folder.files.values() if file.role == "case")
    build = partial(_build_chain, case.folder.contents, name, chain.design.analyses, chain.variables, chain.watch)
    with in_parallel(_work_task, [rows[task] for task in tasks], workers, build) as outcomes:
        for task, points in zip(tasks, outcomes, strict=True):
            keep(task, points)


_WORKERS_CHAIN: list[Chain] = []
"""In a worker process, the one chain that it works."""


def _build_chain(
    files: dict[str, bytes], name: str, analyses: tuple[Analysis, ...], variables: Sequence[Variable], watch: Watch
) -> None:
    _WORKERS_CHAIN.append(Chain(Design(load_case(Folder(files), name), analyses), variables, watch))


def _work_task(rows: Array) -> list[Point]:
    return [_WORKERS_CHAIN[0].alone(row) for row in rows.tolist()]
