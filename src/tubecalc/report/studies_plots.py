"""A study's curves, maps and ranked chart, as SVG that reads in black and white."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np

from tubecalc.errors import shortened
from tubecalc.record.studies import Column, Study
from tubecalc.report.plots import COLOURS, DASHES, RULE, axis_label, canvas, literal
from tubecalc.report.studies_tables import cells, moves_nothing
from tubecalc.units.formats import printed, with_label
from tubecalc.units.unit import unit

MAX_CURVES = len(DASHES)
MAX_BARS = 15
_PURE = "dimensionless"
_SHADE = "#e2e2e2"
_MARK: dict[str, Any] = {"linestyle": "none", "color": "black", "zorder": 5, "clip_on": False}
_DESIGN: dict[str, Any] = _MARK | {"marker": "o", "markersize": 6.5, "markerfacecolor": "white", "markeredgewidth": 1.3}
_ANSWER: dict[str, Any] = _MARK | {"marker": "D", "markersize": 5}
_REFUSED: dict[str, Any] = _MARK | {"marker": "x", "markersize": 4, "markeredgewidth": 0.7, "label": "Refused"}

Figure = tuple[str, bytes]
"""A caption and its SVG."""


@dataclass(frozen=True)
class _Curve:
    label: str
    column: Column
    points: Any


def figures(study: Study) -> Iterator[Figure]:
    plotter = _Plotter(study)
    if study.swings:
        yield from plotter.ranked_chart()
    elif not all(verdict.refused for verdict in plotter.verdicts):
        yield from plotter.of_two_inputs() if len(study.shape) > 1 else plotter.of_one_input()


def _shown(column: Column, si: Any) -> Any:
    return unit(column.unit).from_si(np.array(si, dtype=float))


def _name(column: Column, longest: int = 44) -> str:
    return column.description if 0 < len(column.description) <= longest else shortened(column.name, 44)


def _full(column: Column) -> str:
    return column.description or column.name


def _label(column: Column) -> str:
    return axis_label(_name(column, 60), unit(column.unit))


def _within(column: Column) -> bool:
    values = [value for value in column.si if value is not None]
    slack = 1e-9 * abs(column.design or 0)
    return column.design is not None and bool(values) and min(values) - slack <= column.design <= max(values) + slack


class _Plotter:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.verdicts = study.verdicts()
        self.refused = np.array([verdict.refused for verdict in self.verdicts])
        self.every = np.arange(len(self.verdicts))
        design = max((check.design for check in study.checks if check.design is not None), default=None)
        governing = tuple(verdict.utilisation for verdict in self.verdicts)
        self.governing = Column("Governing utilisation", "", _PURE, governing, design, study.utilisation_limit)
        self.has_utilisation = any(value is not None for value in governing)

    def of_one_input(self) -> Iterator[Figure]:
        study, x = self.study, self.study.against or self.study.inputs[0]
        by_unit: dict[str, list[Column]] = {}
        for column in study.results:
            by_unit.setdefault(column.unit, []).append(column)
        for columns in (each[i : i + MAX_CURVES] for each in by_unit.values() for i in range(0, len(each), MAX_CURVES)):
            names = {_name(column) for column in columns}
            curves = [
                _Curve(_name(each) if len(names) == len(columns) else each.name, each, self.every) for each in columns
            ]
            same = len(columns) == 1 or len({each.description for each in columns} - {""}) == 1
            what = _name(columns[0]).partition(" (")[0] if same else "Results"
            caption = _full(columns[0]) if len({each.description for each in columns}) == 1 else what
            yield f"{caption}, against {x.name}", self._curves(x, curves, axis_label(what, unit(columns[0].unit)))
        if self.has_utilisation:
            checks = sorted(study.checks, key=lambda check: -max(value or 0 for value in check.utilisation))
            columns = [
                Column(check.name, "", _PURE, check.utilisation, check.design, study.utilisation_limit)
                for check in checks[:MAX_CURVES]
                if any(value is not None for value in check.utilisation)
            ]
            which = "each check" if len(checks) <= MAX_CURVES else f"the {MAX_CURVES} highest checks"
            curves = [_Curve(column.name, column, self.every) for column in columns]
            yield f"Utilisation of {which} against {x.name}", self._curves(x, curves, "Utilisation")

    def of_two_inputs(self) -> Iterator[Figure]:
        study = self.study
        (first, second), grid = study.inputs, self.every.reshape(study.shape[::-1])
        if (first.words and not second.words) or grid.shape[1] == 1:
            first, second, grid = second, first, grid.T
        x, names = study.against or first, cells(second, distinct=True)
        for column in (*study.results, *[self.governing] * self.has_utilisation):
            if all(value is None for value in column.si):
                continue
            if len(grid) > MAX_CURVES and grid.shape[1] > 1 and not (second.words or study.against):
                yield f"{_full(column)}{self._unit(column)}, as contours", self._map(column, grid, first, second)
                continue
            rows = np.unique(np.linspace(0, len(grid) - 1, MAX_CURVES).round().astype(int))
            curves = [
                _Curve(f"{second.name} = {with_label(names[points[0]], unit(second.unit))}", column, points)
                for points in grid[rows]
            ]
            yield f"{_full(column)}, against {x.name}", self._curves(x, curves, _label(column))

    @staticmethod
    def _unit(column: Column) -> str:
        return f" ({label})" if (label := unit(column.unit).label) else ""

    def _curves(self, x: Column, curves: Sequence[_Curve], y_label: str) -> bytes:
        study, svg, across = self.study, io.BytesIO(), _shown(x, x.si)
        columns = list({id(curve.column): curve.column for curve in curves}.values())
        heights = np.concatenate([_shown(column, column.si) for column in columns])
        top = np.nanmax(np.abs(heights), initial=0.0)
        limits = {
            float(_shown(each, each.limit))
            for each in columns
            if each.limit is not None
            and (abs(_shown(each, each.limit)) <= 5 * top or each.unit == _PURE or study.ranges)
        }
        has_design = _within(x) and any(column.design is not None for column in columns)
        ends = [x.si[0], *(end for each in study.ranges for end in (each.start, each.end)), x.si[-1]]
        unmet = [
            pair for pair in zip(ends[::2], ends[1::2], strict=True) if pair[0] != pair[1] and study.kind == "solve"
        ]
        limit_label = "Limit" if study.utilisation_limit == 1 else "Limit, less the margin"
        if len({each.limit for each in columns}) > 1:
            limit_label = literal(
                shortened(f"Limit on {', '.join(c.name for c in columns if c.limit is not None)}", 52)
            )
        with canvas(svg) as axes:
            for curve, colour, dash, marker in zip(curves, cycle(COLOURS), cycle(DASHES), cycle("s^v<>P")):
                look: dict[str, Any] = {
                    "linestyle": dash,
                    "marker": "." if len(curve.points) <= 25 else "",
                    "markersize": 4,
                }
                if x.words:
                    look = {"linestyle": "none", "marker": marker}
                up = _shown(curve.column, curve.column.si)[curve.points]
                axes.plot(across[curve.points], up, color=colour, label=literal(shortened(curve.label, 52)), **look)
            for number, limit in enumerate(sorted(limits)):
                axes.axhline(limit, label=None if number else limit_label, **RULE)
            for number, pair in enumerate(unmet):
                label = None if number else "Condition not met"
                axes.axvspan(*_shown(x, pair), color=_SHADE, linewidth=0, zorder=0, label=label)
            if has_design:
                up = [_shown(column, column.design) for column in columns]
                axes.plot([_shown(x, x.design)] * len(up), up, label="Design", **_DESIGN)
            for answer in study.answers:
                up = [_shown(column, column.si[answer.point]) for column in columns]
                axes.plot([across[answer.point]] * len(up), up, label="Worked in full", **_ANSWER)
            if (refused := np.unique(across[self.refused & np.isfinite(across)])).size:
                refused = refused[:: 1 + refused.size // 60]
                axes.plot(refused, np.full(refused.size, 0.03), transform=axes.get_xaxis_transform(), **_REFUSED)
            if x.words:
                places = np.unique(across)
                axes.set_xticks(places, [literal(x.words[int(place)]) for place in places])
            elif x.log:
                axes.set_xscale("log")
            if np.nanmin(heights, initial=np.inf) >= 0 and np.nanmin(heights, initial=np.inf) < 0.6 * top:
                axes.set_ylim(bottom=0)
            axes.set(xlabel=_label(x), ylabel=y_label)
        return svg.getvalue()

    def _map(self, column: Column, grid: Any, first: Column, second: Column) -> bytes:
        study, svg = self.study, io.BytesIO()
        x, y = _shown(first, first.si), _shown(second, second.si)
        heights = np.ma.masked_invalid(_shown(column, column.si)[grid])
        # A check with no utilisation still passes or fails.
        loads = [
            np.nan
            if v.refused
            else v.utilisation
            if v.utilisation and (v.utilisation <= 1) == v.passed
            else 2.0 * (not v.passed)
            for v in self.verdicts
        ]
        load = np.ma.masked_invalid(np.array(loads)[grid])
        with canvas(svg, height=3.2) as axes:
            axes.set(xlabel=_label(first), ylabel=_label(second))
            axes.set(xscale="log" if first.log else "linear", yscale="log" if second.log else "linear")
            if load.max() > 1:
                axes.contourf(x[grid], y[grid], load, levels=[1, np.inf], colors=[_SHADE], zorder=0)
                axes.fill_between([], [], color=_SHADE, label="A check fails")
            if load.min() < 1 < load.max():
                axes.contour(x[grid], y[grid], load, levels=[1], colors="black", linewidths=1.8)
                axes.plot([], [], color="black", linewidth=1.8, label="Limit")
            if levels := [each for each in _levels(heights) if column is not self.governing or each != 1]:
                lines = axes.contour(x[grid], y[grid], heights, levels=levels, colors=COLOURS[0], linewidths=0.7)
                axes.clabel(lines, fmt=lambda value: str(printed(value)), fontsize=8)
            if _within(first) and _within(second):
                axes.plot(_shown(first, first.design), _shown(second, second.design), label="Design", **_DESIGN)
            for answer in study.answers:
                axes.plot(x[answer.point], y[answer.point], label="Worked in full", **_ANSWER)
            if study.refusals:
                some = grid[:: 1 + len(grid) // 15, :: 1 + grid.shape[1] // 25].ravel()
                refused = some[self.refused[some]] if self.refused[some].any() else self.every[self.refused][:200]
                axes.plot(x[refused], y[refused], **_REFUSED)
            axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
        return svg.getvalue()

    def ranked_chart(self) -> Iterator[Figure]:
        still, design = moves_nothing(self.study, self.verdicts), self.verdicts[0].utilisation
        moving = [swing for swing in self.study.swings if swing.name not in still]
        if design is None or not moving:
            return
        swings, svg = moving[:MAX_BARS], io.BytesIO()
        with canvas(svg, height=0.35 + 0.23 * len(swings), left=0.33) as axes:
            for side, (label, colour) in enumerate((("Input lowered", "white"), ("Input raised", COLOURS[0]))):
                ends = np.array([self.verdicts[swing.points[side]].utilisation for swing in swings], dtype=float)
                places = np.arange(len(swings)) + (side - 0.5) * 0.34
                look: dict[str, Any] = {"color": colour, "edgecolor": "black", "linewidth": 0.5}
                axes.barh(places, np.nan_to_num(ends - design), 0.34, design, label=label, **look)
                for place, swing in zip(places, swings, strict=True):
                    if (verdict := self.verdicts[swing.points[side]]).utilisation is None and not verdict.passed:
                        axes.text(design, place, " refused" if verdict.refused else " fails", va="center", fontsize=7)
            axes.use_sticky_edges = False
            axes.axvline(design, color="black", linewidth=0.7, linestyle=DASHES[1], label="Design")
            low, high = axes.get_xlim()
            if low - 2 * (high - low) < 1 < high + 2 * (high - low):
                axes.axvline(1, label="Limit", **RULE)
            axes.set_yticks(range(len(swings)), [literal(shortened(swing.name, 38)) for swing in swings])
            axes.set(xlabel="Governing utilisation", ylim=(len(swings) - 0.4, -0.6))
            axes.grid(False, axis="y")
        which = "The inputs" if len(moving) == len(swings) else f"The first {len(swings)} inputs"
        yield f"{which}, ranked by how far each moves the governing utilisation", svg.getvalue()


def _levels(heights: Any) -> list[float]:
    """Round numbers, closest together where most of the map lies."""
    values = heights.compressed()
    if not values.size or np.ptp(values) <= 1e-9 * np.abs(values).max():
        return []
    marks = np.quantile(values, np.linspace(0.06, 0.94, 9))
    step = 10 ** np.floor(np.log10(np.maximum(np.gradient(marks), 1e-6 * np.ptp(values))))
    rounded = {float(f"{value:.10g}") for value in np.round(marks / step) * step}
    return sorted(value for value in rounded if values.min() < value < values.max())
