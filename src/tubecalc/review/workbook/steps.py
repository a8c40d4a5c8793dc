"""The sheet of one analysis under one load case: a row for each entry, in the record's order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from xlsxwriter.utility import xl_rowcol_to_cell

from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Call, Compare, source
from tubecalc.record.analysis import AnyEntry
from tubecalc.record.entries import Check, Choice, Confirmation, Heading, Input, Note, Option, Quantity, Solution, Step
from tubecalc.record.figures import Plot, Sketch
from tubecalc.record.index import source_text, value_of
from tubecalc.record.sheet import sides
from tubecalc.review.graph import Graph, Place, Run, rows_of
from tubecalc.review.sizes import Sizes
from tubecalc.review.workbook.book import AGREEMENT, BROKEN, HOLDS, NO_VALUE, Book
from tubecalc.review.workbook.conversion import from_si, is_si, literal, measure_of, shown, to_si
from tubecalc.review.workbook.formulas import Term, Translator
from tubecalc.review.workbook.inputs import InputSheet, plain
from tubecalc.review.workbook.lists import FIRST, ListSheet
from tubecalc.review.workbook.solvers import live_answers
from tubecalc.units.unit import Unit, unit

NUMBER, SYMBOL, DESCRIPTION, FORMULA, SI, VALUE, UNIT, RECORDED, DIFFERENCE, SOURCE = range(10)
_HEADINGS = (
    "Step",
    "Symbol",
    "Description",
    "Formula",
    "In SI units",
    "Value",
    "Unit",
    "tubecalc",
    "Difference",
    "Source",
)
_WIDTHS = (5, 15, 40, 42, 13, 13, 12, 13, 11, 26)
_FIRST = 3


@dataclass(frozen=True)
class CheckCells:
    """The addresses of a check's live values."""

    check: Check
    verdict: str
    demand: str
    limit: str
    utilisation: str
    margin: str


def verdict_of(check: Check) -> str:
    return "Pass" if check.passed else "FAIL"


class StepSheet:
    def __init__(
        self, book: Book, graph: Graph, run: Run, label: str, inputs: InputSheet, cells: dict[Place, list[str]]
    ) -> None:
        """`cells` holds the address of each row of each result, in SI units. This sheet adds its own."""
        self.run, self.index = run, graph.runs[run]
        self.page = book.page(f"{label} {run.analysis[: 16 if run.load_case else None]} {run.load_case}")
        self.checks: list[CheckCells] = []
        self._graph, self._inputs, self._cells = graph, inputs, cells
        self._lists = ListSheet(book, label, str(run))
        self._sizes = Sizes(self.index)
        self._row = _FIRST - 1
        self._terms: dict[str, Term] = {}
        self._rows: dict[str, int] = {}
        self._guards: dict[str, list[int]] = {}
        """By the id of a solver's answer or a chosen formula, the rows of the conditions on which it rests."""
        self._keys: dict[str, list[str]] = {}
        for key, ids in self.index.analysis.result_ids.items():
            self._keys.setdefault(ids[0], []).append(key)

    @property
    def differences(self) -> str:
        """The cells that each hold a relative difference, or say whether a condition holds."""
        return self.page.span(_FIRST, max(self._row, _FIRST), DIFFERENCE)

    def write(self) -> None:
        page, analysis = self.page, self.index.analysis
        page.columns(_WIDTHS)
        page.line(0, f"{self.run}: {analysis.title}", "title")
        page.line(
            1, f"Method {analysis.method}, version {analysis.method_version}. {plain(analysis.summary)}", "remark"
        )
        page.headings(2, _HEADINGS, (SI, VALUE, RECORDED, DIFFERENCE), repeat=True)
        branch = ""
        for position, entry in enumerate(analysis.entries):
            if entry.branch != branch and not isinstance(entry, Plot | Sketch):
                branch = entry.branch
                title = self.index.branch_title(entry) or "The main line, continued"
                self._line(title + ("" if self.index.is_printed(entry) else " (not printed in the report)"), "section")
            self._entry(entry, self.index.numbers.get(position, 0))
        page.alert(_FIRST, max(self._row, _FIRST), DIFFERENCE, f'IFERROR({{}}="{BROKEN}",TRUE)')
        page.alert(_FIRST, max(self._row, _FIRST), DIFFERENCE, f"IF(ISNUMBER({{}}),{{}}>{AGREEMENT},FALSE)", "amber")
        for id, rows in self._guards.items():
            if id in self._rows:
                broken = "+".join(f'(${_cell(row, DIFFERENCE)}="{BROKEN}")' for row in rows)
                page.alert(self._rows[id], self._rows[id], VALUE, f"{broken}>0")
        self._lists.close(page)

    def _entry(self, entry: AnyEntry, number: int) -> None:
        match entry:
            case Heading():
                self._line(plain(entry.text), "section")
            case Option():
                description = f"{plain(entry.description)}\nOption {entry.key}: it cannot be changed here"
                self._start(0, description, entry.value, source_text(entry))
            case Input():
                self._input(entry)
            case Step():
                term = self._translator(entry.uses, entry.quantity.id).term(parse(entry.formula))
                role = f"Default of {entry.default_for}" if entry.default_for else ""
                self._start(
                    number, self._described(entry.quantity, role, entry.row), entry.formula, entry.citation.text
                )
                self._quantity(entry.quantity, term, entry.row)
                self._within_table(entry)
            case Choice():
                self._start(
                    number, f"{plain(entry.description)}\n{plain(entry.outcome)}", entry.condition, entry.citation.text
                )
                self._condition(entry.condition, entry.uses, entry.holds, [entry.decides] if entry.decides else [])
            case Solution():
                self._solution(entry, number)
            case Confirmation():
                self._confirmation(entry, number)
            case Check():
                self._check(entry)
            case Note(level="warning" | "notice" | "assumption" | "note" | "prose"):
                lead = {"warning": "Warning: ", "notice": "Warning: ", "assumption": "Open assumption: "}
                self._line(lead.get(entry.level, "") + plain(entry.text), "remark", SYMBOL)

    # Rows

    def _line(self, text: str, style: str, first: int = 0) -> None:
        self._row += 1
        self.page.line(self._row, text, style, first)

    def _start(self, number: int, description: str, formula: str, citation: str, style: str = "text") -> None:
        self._row += 1
        texts = {DESCRIPTION: description.strip(), FORMULA: formula, SOURCE: citation}
        for column in range(len(_HEADINGS)):
            self.page.text(self._row, column, texts.get(column, ""), "small" if column == SOURCE else style)
        if number:
            self.page.text(self._row, NUMBER, f"{number}.")

    def _here(self, column: int) -> str:
        return _cell(self._row, column)

    def _translator(self, uses: Mapping[str, str], owner: str) -> Translator:
        return Translator(self._lists, {name: self._terms[id] for name, id in uses.items()}, owner)

    def _described(self, quantity: Quantity, role: str = "", row: int = 0) -> str:
        keys = [f"Result {key}" for key in self._keys.get(quantity.id, ()) if key != quantity.symbol]
        if isinstance(quantity.si, tuple) and quantity.si:
            keys.append(f"A list: this is row {row or 1} of {len(quantity.si)}")
        words = "; ".join(f"{number}: {word}" for number, word in quantity.words.items())
        return "\n".join(filter(None, (plain(quantity.description), words, role, *keys)))

    def _compared(self, si: float, measure: Unit, size: float) -> None:
        """The unit, tubecalc's value and the difference, beside a value."""
        self.page.text(self._row, UNIT, measure.label, "unit")
        self.page.number(self._row, RECORDED, shown(si, measure))
        own = size == abs(si) and not measure.zero
        scale = f"ABS({self._here(RECORDED)})" if own else literal(float(f"{size / measure.size:.3g}"))
        difference = f"ABS({self._here(VALUE)}-{self._here(RECORDED)})/{scale}"
        self.page.formula(self._row, DIFFERENCE, difference, NO_VALUE, "difference")

    def _worked(self, formula: str, si: float, measure: Unit, size: float, style: str = "number") -> None:
        self.page.formula(self._row, SI, formula, si, "working")
        self.page.formula(self._row, VALUE, from_si(self._here(SI), measure), shown(si, measure), style)
        self._compared(si, measure, size)

    # Quantities

    def _quantity(self, quantity: Quantity, term: Term | None, row: int = 0, typed_style: str = "fixed") -> None:
        """Fill in the present row. With no `term`, tubecalc's value is typed in."""
        self._rows[quantity.id] = self._row
        self.page.text(self._row, SYMBOL, quantity.id)
        measure, size = measure_of(quantity), self._sizes.of(rows_of(quantity), quantity.unit)
        if isinstance(quantity.si, tuple):
            self._list(quantity, term, row or 1, size, typed_style)
            return
        if term:
            self._worked(term.text, quantity.si, measure, size, "fixed" if quantity.id in self._guards else "number")
        else:
            self.page.formula(self._row, SI, to_si(self._here(VALUE), measure), quantity.si, "working")
            self.page.number(self._row, VALUE, shown(quantity.si, measure), typed_style)
            self._compared(quantity.si, measure, size)
        address = self.page.address(self._row, SI)
        name = self._lists.name(quantity.id, address)
        self._terms[quantity.id] = Term(quantity.si, name, whole=name)
        self._cells[Place(self.run, quantity.id)] = [address]

    def _list(self, quantity: Quantity, term: Term | None, row: int, size: float, typed_style: str) -> None:
        """The list goes on the sheet of lists. Here stand the row that the report works, and the difference of all."""
        lists, values, measure = self._lists, rows_of(quantity), measure_of(quantity)
        if not values:
            self.page.text(self._row, VALUE, "none", "number")
            self._terms[quantity.id] = Term(value_of(quantity), "")
            return
        count, recorded = len(values), [shown(si, measure) for si in values]
        working = live = lists.add(
            quantity.id, plain(quantity.description), measure.label if is_si(measure) else "SI", count
        )
        if not is_si(measure):
            live = lists.add(quantity.id, "", measure.label, count)
        beside = lists.add("tubecalc", "", measure.label, count)
        if term:
            lists.formulas(working, term.rows or term.text, values, "number" if live == working else "working")
            if live != working:
                lists.formulas(live, from_si(lists.each(working), measure), recorded, "number")
        else:
            lists.numbers(live, recorded, typed_style)
            if live != working:
                lists.formulas(working, to_si(lists.each(live), measure), values, "working")
        lists.numbers(beside, recorded)
        name = lists.name(quantity.id, lists.span(working, count))
        self._terms[quantity.id] = Term(value_of(quantity), lists.each(working), whole=name)
        if quantity.id in self._keys:
            self._cells[Place(self.run, quantity.id)] = [lists.page.address(FIRST + i, working) for i in range(count)]
        marked = quantity.id in self._guards or (not term and typed_style == "fixed")
        self._worked(f"INDEX({name},{row})", values[row - 1], measure, size, "fixed" if marked else "number")
        self.page.link(self._row, SYMBOL, quantity.id, lists.page.address(FIRST, working))
        # The root of the sum of squares is at least the greatest difference, and needs no array formula.
        difference = f"SQRT(SUMXMY2({lists.span(live, count)},{lists.span(beside, count)}))"
        scale = literal(float(f"{size / measure.size:.3g}"))
        self.page.formula(self._row, DIFFERENCE, f"{difference}/{scale}", NO_VALUE, "difference")

    def _input(self, entry: Input) -> None:
        quantity = entry.quantity
        if entry.origin == "constant":
            self._start(0, self._described(quantity), "Constant", entry.source)
            self._quantity(quantity, None, typed_style="number")
            return
        pieces = self._graph.pieces[Place(self.run, quantity.id)]
        rows: list[str] = []
        for piece in pieces:
            rows += self._cells[piece.source] if isinstance(piece.source, Place) else self._inputs.cells(piece)
        origin = ", ".join(map(str, entry.links))
        self._start(
            0, self._described(quantity), "", "; ".join(filter(None, (origin, entry.source))) or source_text(entry)
        )
        first = pieces[0]
        target = rows[0] if isinstance(first.source, Place) else self._inputs.address(first)
        self.page.link(self._row, FORMULA, f"Input {entry.key}", target)
        self._quantity(quantity, Term(value_of(quantity), rows[0], rows=tuple(rows)))

    # What tubecalc settled, and whether it still holds

    def _holds(self, condition: str, guards: Sequence[str]) -> None:
        formula = f'IF(IFERROR({condition},FALSE),"{HOLDS}","{BROKEN}")'
        self.page.formula(self._row, DIFFERENCE, formula, NO_VALUE, "verdict")
        for id in guards:
            self._guards.setdefault(id, []).append(self._row)

    def _condition(self, text: str, uses: Mapping[str, str], holds: bool, guards: Sequence[str]) -> None:
        truth = self._translator(uses, f"row {self._row + 1}").truth(parse(text), every_row=True)
        word = "true" if holds else "false"
        self.page.formula(self._row, VALUE, f'IF({truth.text},"true","false")', word)
        self.page.text(self._row, RECORDED, word, "number")
        self._holds(f"{self._here(VALUE)}={self._here(RECORDED)}", guards)

    def _within_table(self, step: Step) -> None:
        """tubecalc refuses to extrapolate a material's table, where the formula alone would."""
        tree = parse(step.formula)
        if self.index.analysis.method == "material" and isinstance(tree, Call) and tree.function == "locate":
            table, value = map(source, tree.arguments)
            condition = f"min({table}) <= {value} <= max({table})"
            self._start(0, "The temperature is within the table", condition, "")
            self._condition(condition, step.uses, True, [step.quantity.id])

    def _solution(self, solution: Solution, number: int) -> None:
        ids = [each.id for each in solution.unknowns]
        answers = live_answers(solution, self._translator(solution.uses, ", ".join(ids)))
        how = "worked here" if answers else f"taken from tubecalc, which used {solution.routine}"
        description = f"{plain(solution.description)}\n{solution.solver.capitalize()}, {how}"
        self._start(number, description, "\n".join(solution.equations), solution.citation.text)
        for position, unknown in enumerate(solution.unknowns):
            self._start(0, self._described(unknown), "", "")
            self._quantity(unknown, answers[position] if answers else None)
        confirmed = any(isinstance(each, Confirmation) and each.confirms in ids for each in self.index.analysis.entries)
        if not answers and solution.uses and (solution.evidence or not confirmed):
            # No equation on this sheet proves the whole answer, so it stands only for what it was found from.
            self._start(0, "That answer stands while these are unchanged", ", ".join(solution.uses), "")
            moved = "+".join(_cell(self._rows[id], DIFFERENCE) for id in solution.uses.values() if self._terms[id].size)
            self._holds(f"{moved or 0}<={AGREEMENT}", ids)

    def _confirmation(self, entry: Confirmation, number: int) -> None:
        solution, tree = self.index.entry(entry.confirms), parse(entry.relation)
        guards = [each.id for each in solution.unknowns] if isinstance(solution, Solution) else []
        if not (isinstance(tree, Compare) and tree.operator == "=="):
            self._start(number, plain(entry.description), entry.relation, "")
            self._condition(entry.relation, entry.uses, True, guards)
            return
        self._start(
            number, f"{plain(entry.description)}\nRelative residual; allowed {entry.tolerance:g}", entry.relation, ""
        )
        translator = self._translator(entry.uses, f"row {self._row + 1}")
        residual = translator.residual(tree, [parse(entry.scale)] if entry.scale else [])
        self.page.formula(self._row, VALUE, residual.text, entry.residual, "difference")
        self.page.number(self._row, RECORDED, entry.residual, "difference")
        self._holds(f"{self._here(VALUE)}<={literal(entry.tolerance)}", guards)

    # Checks

    def _check(self, check: Check) -> None:
        page, tree, measure = self.page, parse(check.condition), unit(check.unit)
        translator = self._translator(check.uses, f"the check {check.key}")
        self._start(0, plain(check.description), check.condition, check.citation.text, "strong")
        top = self._row
        page.text(top, SYMBOL, check.key, "strong")
        amounts = []
        for name, side, si in zip(("Demand", "Limit"), sides(tree), (check.demand, check.limit), strict=True):
            self._start(0, name, source(side), "")
            self._worked(translator.term(side).text, si, measure, self._sizes.of((si,), check.unit))
            amounts.append(Term(si, self._here(SI)))
        assert isinstance(tree, Compare)
        passes = translator.applied(replace(tree, operator="<" if tree.operator in ("<", ">") else "<="), amounts)
        page.formula(top, VALUE, f'IF({passes.text},"Pass","FAIL")', verdict_of(check), "verdict")
        page.text(top, RECORDED, verdict_of(check), "number")
        page.formula(top, DIFFERENCE, f"IF({_cell(top, VALUE)}={_cell(top, RECORDED)},0,1)", NO_VALUE, "difference")
        page.alert(top, top, VALUE, '{}="FAIL"')
        demand, limit = (each.text for each in amounts)
        ratios = (
            ("utilisation", "demand / limit", f"{demand}>=0", f"{demand}/{limit}", check.utilisation),
            ("margin", "limit / demand - 1", f"{demand}>0", f"{limit}/{demand}-1", check.margin),
        )
        for name, wording, has_meaning, ratio, recorded in ratios:
            self._start(0, name.capitalize(), wording, "")
            formula = f'IF(AND({limit}>0,{has_meaning}),{ratio},"{NO_VALUE}")'
            self._ratio(name, f'"{NO_VALUE}"' if measure.is_temperature else formula, recorded)
        self.checks.append(CheckCells(check, *(page.address(row, VALUE) for row in range(top, top + 5))))

    def _ratio(self, style: str, formula: str, recorded: float | None) -> None:
        page, row, live, beside = self.page, self._row, self._here(VALUE), self._here(RECORDED)
        page.formula(row, VALUE, formula, NO_VALUE if recorded is None else recorded, style)
        if recorded is None:
            page.text(row, RECORDED, NO_VALUE, style)
            difference = f"IF(ISNUMBER({live}),1,0)"
        else:
            page.number(row, RECORDED, recorded, style)
            difference = f"IF(ISNUMBER({live}),ABS({live}-{beside})/MAX(1,ABS({beside})),1)"
        page.formula(row, DIFFERENCE, difference, NO_VALUE, "difference")
        for column in (VALUE, RECORDED):
            page.alert_near_limit(row, row, column, style)


def _cell(row: int, column: int) -> str:
    return str(xl_rowcol_to_cell(row, column))
