"""Figures as data. A plot refers to recorded quantities by symbol; a sketch is a list of shapes."""

from typing import Literal, TypeAlias

from tubecalc.record.base import Part
from tubecalc.record.entries import Entry

Point: TypeAlias = tuple[float, float]


class Series(Part, frozen=True):
    """A curve through two lists; or, from two single values, a marked point."""

    x: str
    y: str
    label: str
    points: bool = False
    """Marks at the points, with no line."""


class Rule(Part, frozen=True):
    """A line across the plot at one value."""

    at: str
    label: str
    vertical: bool = False


class Band(Part, frozen=True):
    """Shaded ranges of x, between single values or between two lists."""

    start: str
    end: str
    label: str


class Plot(Entry, frozen=True):
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    rules: tuple[Rule, ...] = ()
    bands: tuple[Band, ...] = ()
    log_x: bool = False
    log_y: bool = False


Stroke: TypeAlias = Literal["heavy", "outline", "thin", "dashed", "centre", "none"]
Fill: TypeAlias = Literal["none", "white", "light", "dark", "black"]
Side: TypeAlias = Literal["above", "below", "left", "right", "centre"]


class Shape(Part, frozen=True):
    points: tuple[Point, ...]
    stroke: Stroke = "outline"
    fill: Fill = "none"
    closed: bool = False
    arrows: Literal["none", "end", "both"] = "none"


class Label(Part, frozen=True):
    at: Point
    text: str = ""
    quantity: str = ""
    """An id, printed after the text as symbol = value."""
    side: Side = "centre"


class Sketch(Entry, frozen=True):
    title: str
    shapes: tuple[Shape, ...]
    labels: tuple[Label, ...]
