"""Plots, as SVG. Curves differ by dash as well as by colour, so that they read in black and white."""

import io
import math
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from tubecalc.record.figures import Plot
from tubecalc.record.index import Index, value_of
from tubecalc.report import lettering
from tubecalc.report.fonts import font_path
from tubecalc.report.names import plain
from tubecalc.units.formats import printed
from tubecalc.units.unit import Unit, unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

COLOURS = ("#1b4965", "#b5541c", "#3d7a44", "#6b4c9a", "#555555", "#9a7b00")
DASHES: tuple[Any, ...] = ("-", (0, (5, 2)), (0, (6, 2, 1, 2)), (0, (1, 1.5)), (0, (9, 3)), (0, (3, 1, 1, 1, 1, 1)))
_MARKERS = "os^Dv"
RULE: dict[str, Any] = {"color": "#a6a6a6", "linewidth": 2.6, "solid_capstyle": "butt", "zorder": 1.8}
"""A limit, or another straight line: broad and grey, so that it is not taken for a curve."""
_RULE_DASHES = ("-", (0, (3, 1.2)), (0, (1, 1)), (0, (4, 1, 1, 1)))
_WIDTH, _HEIGHT = 6.6, 1.95
"""In inches: of the figure, and of its axes. Three such plots fit on a page."""

_STYLE = {
    "font.family": ["STIX Two Math", "DejaVu Sans"],
    "font.size": 9,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.3,
    "svg.hashsalt": "tubecalc",
}


def literal(text: str) -> str:
    """Text that matplotlib will not read as mathematics."""
    return plain(text).replace("$", r"\$")


def axis_label(text: str, measure: Unit) -> str:
    return literal(f"{text} ({'degrees' if measure.label == '°' else measure.label})" if measure.label else text)


@contextmanager
def canvas(svg: io.BytesIO, height: float = _HEIGHT, left: float = 0.115) -> Iterator["Axes"]:
    """Axes in the report's style, whatever the user's own matplotlib settings, written to `svg` at the end.

    `left` is the share of the width that is kept for the labels.
    """
    import matplotlib.style
    from matplotlib.figure import Figure

    _add_font()
    with matplotlib.style.context(["default", _STYLE]):
        figure = Figure(figsize=(_WIDTH, height))
        axes = figure.add_axes((left, 0, 0.98 - left, 1))
        yield axes
        for axis in (axes.xaxis, axes.yaxis):
            _number(axis)
        if len(upright := axes.get_ylabel()) > 19 * height:
            axes.set_ylabel(textwrap.fill(upright, len(upright) // 2 + 7, break_long_words=False))
            left += 0.025
        below = 0.5 + 0.17 * _legend(axes)
        total = height + below + 0.13
        figure.set_size_inches(_WIDTH, total)
        axes.set_position((left, below / total, 0.98 - left, height / total))
        unstamped = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        with warnings.catch_warnings(record=True) as complaints:
            warnings.simplefilter("always")
            figure.savefig(svg, format="svg", metadata=unstamped)
            if any("missing from font" in str(each.message) for each in complaints):
                # As text, for which the page finds another font or names the character.
                svg.seek(0)
                svg.truncate()
                with matplotlib.rc_context({"svg.fonttype": "none"}):
                    figure.savefig(svg, format="svg", metadata=unstamped)


@cache
def _add_font() -> None:
    from matplotlib.font_manager import fontManager

    fontManager.addfont(font_path("regular"))


def _number(axis: "Axis") -> None:
    """Label the ticks as the report prints numbers, unless they have labels of their own."""
    from matplotlib import ticker

    if not isinstance(axis.get_major_formatter(), ticker.ScalarFormatter | ticker.LogFormatter):
        return
    low, high = sorted(axis.get_view_interval())
    logarithmic = axis.get_scale() == "log"
    if logarithmic and high < 500 * low:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    if logarithmic and high < 5 * low:
        axis.set_major_locator(ticker.MaxNLocator(6, steps=(1, 2, 5, 10)))
        axis.set_minor_locator(ticker.NullLocator())
    if not logarithmic and axis.get_label_text().endswith("(degrees)") and 90 <= high - low <= 400:
        axis.set_major_locator(ticker.MultipleLocator(30))
    noise = 0.0 if logarithmic else 1e-9 * (high - low)

    def label(value: float, _: float) -> str:
        return str(printed(float(f"{value:.10g}") if abs(value) > noise else 0.0, 10))

    axis.set_major_formatter(label)
    axis.set_minor_formatter(ticker.NullFormatter())


def _legend(axes: "Axes") -> int:
    """Put it at the foot of the figure, in as few rows as will fit. Gives their number."""
    widths = [lettering.width(label, 9.0) + 52 for label in axes.get_legend_handles_labels()[1]]
    if not widths:
        return 0
    room = 72 * _WIDTH - 5
    rows = 1 if sum(widths) <= room else math.ceil(len(widths) / (3 if sum(sorted(widths)[-3:]) <= room else 2))
    spacing: dict[str, Any] = {"borderaxespad": 0, "borderpad": 0, "labelspacing": 0.3, "handlelength": 3}
    axes.figure.legend(loc="lower center", ncols=math.ceil(len(widths) / rows), frameon=False, **spacing)
    return rows


def plot_svg(plot: Plot, index: Index) -> bytes:
    x_unit, y_unit = (unit(index.quantities[id].unit) for id in (plot.series[0].x, plot.series[0].y))

    def values(id: str, measure: Unit) -> Any:
        return np.atleast_1d(measure.from_si(value_of(index.quantities[id])))

    svg = io.BytesIO()
    alone = len(plot.series) == 1 and not plot.rules and not plot.bands
    with canvas(svg) as axes:
        dashes, markers = cycle(DASHES), cycle(_MARKERS)
        for series, colour in zip(plot.series, cycle(COLOURS)):
            x, y = np.broadcast_arrays(values(series.x, x_unit), values(series.y, y_unit))
            marked = series.points or x.size == 1
            look: dict[str, Any] = (
                {"linestyle": "none", "marker": next(markers), "markersize": 5}
                if marked
                else {"linestyle": next(dashes)}
            )
            axes.plot(x, y, color=colour, label=None if alone else literal(series.label), **look)
        for rule, dash in zip(plot.rules, cycle(_RULE_DASHES)):
            draw, measure = (axes.axvline, x_unit) if rule.vertical else (axes.axhline, y_unit)
            draw(values(rule.at, measure)[0], linestyle=dash, label=literal(rule.label), **RULE)
        for band in plot.bands:
            for number, ends in enumerate(zip(values(band.start, x_unit), values(band.end, x_unit), strict=True)):
                axes.axvspan(
                    *ends, color="#e2ece2", linewidth=0, zorder=0, label=None if number else literal(band.label)
                )
        axes.set(xlabel=axis_label(plot.x_label, x_unit), ylabel=axis_label(plot.y_label, y_unit))
        axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    return svg.getvalue()
