"""The tables of one analysis: inputs, results, lists and nomenclature."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup

from tubecalc.record.entries import Input, Option, Quantity, Step, Table
from tubecalc.record.index import Index, is_alias, source_text
from tubecalc.report import lettering
from tubecalc.report.anchors import Anchors
from tubecalc.report.maths.boxes import Box
from tubecalc.report.maths.expression import symbol
from tubecalc.report.maths.lines import WIDTH
from tubecalc.report.names import name_of, symbol_html, with_symbols
from tubecalc.units.formats import printed, quantity_text, with_label
from tubecalc.units.unit import unit

SYMBOL_SIZE = 9.0
LONG_LIST = 40
_SOURCE_EMS = 10.3
"""The Source column of the inputs, less a semicolon."""


@dataclass(frozen=True)
class Row:
    """One quantity, or one option."""

    anchor: str
    symbol: Box | None
    description: str
    value: str
    key: str = ""
    typed: str = ""
    source: Markup | str = ""
    place: str = ""
    """Where it is worked: "step 12"."""

    @property
    def is_long_list(self) -> bool:
        """Whether it needs a line of its own among the inputs."""
        return bool(self.symbol) and ", " in self.value and len(self.value + self.typed) > 70

    @property
    def term(self) -> str:
        """As the nomenclature gives it, where `value` is the unit."""
        place = self.place.replace(" ", "\N{NO-BREAK SPACE}")
        return f"{self.description} ({self.value}{'; ' * bool(self.value)}{place})"


@dataclass(frozen=True)
class Grid:
    title: str
    headings: list[Markup]
    rows: list[list[str]]
    governing: int | None = None
    """The position among `rows` of the one to stress."""
    stressed_as: str = "The governing row"

    @property
    def fitted(self) -> tuple[float, list[float]]:
        """The size of type, and each column's width in points, with which no number is broken."""
        columns = zip(*self.rows, strict=True)
        first, *others = (max(lettering.width(text, 1.08) for text in column) for column in columns)
        first = max(first, lettering.width(self.headings[0], 1.08))
        ems = [min(first, 12.0), *(min(max(each, 4.0), 9.0) for each in others)]
        room = WIDTH - 6 * len(ems)
        size = min(9.0, max(6.5, room / sum(ems)))
        spare = min(60.0, max(0.0, room - size * sum(ems)) / max(1, len(others)))
        scale = min(size, room / sum(ems))
        return round(size, 1), [round(scale * each + spare * bool(number), 1) for number, each in enumerate(ems)]


def value_text(quantity: Quantity, digits: int = 4) -> str:
    measure = unit(quantity.also_in or quantity.unit)
    if isinstance(quantity.si, float):
        meaning = quantity.words.get(f"{quantity.si:.0f}")
        return quantity_text(quantity.si, measure, digits) + (f" ({meaning})" if meaning else "")
    numbers = [str(printed(measure.from_si(each), digits)) for each in quantity.si]
    if len(numbers) > LONG_LIST:
        return with_label(f"{numbers[0]}, {numbers[1]}, … {numbers[-1]}", measure) + f" ({len(numbers)} rows)"
    return with_label(", ".join(numbers), measure) if numbers else "none"


def _symbol(quantity: Quantity) -> Box:
    return symbol(quantity.symbol, SYMBOL_SIZE, quantity.id)


def _place(index: Index, id: str) -> str:
    entry, number = index.entry(id), index.numbers.get(index.positions[id])
    return f"step {number}" if number else "input" if isinstance(entry, Input) or is_alias(entry) else "record"


def folded(key: str, ems: float) -> Markup:
    """A key on lines of this width, broken after its points and underscores. WeasyPrint would break it anywhere."""
    lines = [""]
    for piece in re.split("(?<=[._ ])", key):
        if lines[-1] and lettering.width(lines[-1] + piece, 1.0) > ems:
            lines.append("")
        lines[-1] += piece
    return Markup("<br>").join(lines)


def unbroken(text: str) -> str:
    """A quantity, or a list of them, in which no unit wraps away from its number."""
    members = (re.sub(r"(?<=[\d⁰¹²³⁴-⁹]) (?=\S+$)", "\N{NO-BREAK SPACE}", each) for each in text.split(", "))
    return ", ".join(members)


def _source(entry: Input | Option, anchors: Anchors) -> Markup:
    parts: list[str] = []
    if isinstance(entry, Input):
        for _, same in groupby(entry.links, lambda link: (link.analysis, link.result)):
            links = list(same)
            named = ", ".join(filter(None, (link.load_case for link in links)))
            name = folded(f"{links[0].analysis}.{links[0].result}", _SOURCE_EMS)
            name += named and f" ({named})"
            parts.append(Markup('<a href="#{}">{}</a>').format(anchors.of_link(links[0]), name))
    if cited := re.match(r"\[(.+?)\]", entry.source):
        target = anchors.of_reference(cited[1])
        parts.append(Markup('<a href="#{}">{}</a>').format(target, entry.source) if target else entry.source)
    elif entry.source:
        parts.append(unbroken(entry.source))
    if isinstance(entry, Option) and entry.key.endswith("_source") and entry.origin == "given":
        return Markup("; ").join(parts)  # It is itself a source.
    return Markup("; ").join(parts or [source_text(entry)])


def input_rows(index: Index, anchors: Anchors) -> list[Row]:
    rows = []
    for position, entry in enumerate(index.analysis.entries):
        anchor = anchors.of_entry(index, position)
        if isinstance(entry, Option):
            typed = "" if entry.origin == "default" else entry.value
            rows.append(Row(anchor, None, entry.description, entry.value, entry.key, typed, _source(entry, anchors)))
        elif isinstance(entry, Input) and index.is_printed(entry):
            given = entry.quantity
            read = value_text(given, 5) + (f" ({entry.remark})" if entry.remark else "")
            typed = (
                "" if entry.origin == "default" or not entry.typed.replace("(linked)", "").strip(", ") else entry.typed
            )
            key = "" if entry.key == given.symbol else entry.key
            rows.append(Row(anchor, _symbol(given), given.description, read, key, typed, _source(entry, anchors)))
        elif isinstance(entry, Step) and entry.default_for:
            given, alias = entry.quantity, is_alias(entry)
            source = Markup("Default: {}").format(symbol_html(entry.formula) if alias else _place(index, given.id))
            rows.append(
                Row(
                    anchor * alias,
                    _symbol(given),
                    given.description,
                    value_text(given, 5),
                    entry.default_for,
                    "",
                    source,
                )
            )
    return rows


def result_rows(index: Index) -> list[Row]:
    rows, keys = [], defaultdict(list)
    for key, ids in index.analysis.result_ids.items():
        keys[ids].append(key)
    for ids, (key, *other_keys) in keys.items():
        first, *others = (index.quantities[id] for id in ids)
        text = value_text(first)
        if others and isinstance(first.si, tuple) and isinstance(others[0].si, tuple):
            pairs = zip(first.si, others[0].si, strict=True)
            text = (
                "; ".join(" to ".join(quantity_text(end, unit(first.unit)) for end in pair) for pair in pairs) or "none"
            )
        description = first.description + "; and its end" * bool(others)
        named = ", ".join([key, *other_keys])
        rows.append(Row("", _symbol(first), description, text, named, place=_place(index, first.id)))
    return rows


def nomenclature(index: Index) -> list[Row]:
    """Each printed symbol that has a description, Latin before Greek."""
    rows: dict[tuple[str, str], Row] = {}
    for id, quantity in index.quantities.items():
        if index.is_printed(index.entry(id)) and quantity.description:
            label, place = unit(quantity.unit).label, _place(index, id)
            row = Row("", _symbol(quantity), quantity.description, label, quantity.symbol, place=place)
            rows.setdefault((str(name_of(quantity.symbol)), quantity.description), row)
    return [rows[key] for key in sorted(rows, key=lambda key: (key[0].casefold(), key[0]))]


def heading(quantity: Quantity) -> Markup:
    label = unit(quantity.unit).label
    name = symbol_html(quantity.symbol) + (f" ({label})" if label else "")
    return Markup("<small>{}</small>{}").format(with_symbols(quantity.description), name)


def cell(quantity: Quantity, si: float) -> str:
    return quantity.words.get(f"{si:.0f}") or str(printed(unit(quantity.unit).from_si(si)))


def list_grid(table: Table, index: Index) -> Grid:
    columns = [index.quantities[id] for id in table.columns]
    rows = [
        [
            f"{row}: {table.labels[row - 1]}" if table.labels else str(row),
            *(cell(each, each.si if isinstance(each.si, float) else each.si[row - 1]) for each in columns),
        ]
        for row in table.rows
    ]
    governing = table.rows.index(table.governing) if table.governing else None
    return Grid(table.title, [Markup("Row"), *map(heading, columns)], rows, governing)
