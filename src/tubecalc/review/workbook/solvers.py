"""The solutions that a spreadsheet can work for itself: linear systems, and quadrature."""

from functools import reduce

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from tubecalc.formula.parse import parse
from tubecalc.formula.tree import Call, source, symbols
from tubecalc.record.entries import Solution
from tubecalc.record.index import value_of
from tubecalc.review.workbook.formulas import Term, Translator
from tubecalc.review.workbook.lists import FIRST


def live_answers(solution: Solution, translator: Translator) -> list[Term]:
    """A formula for each unknown; none, if the answer has to be taken from tubecalc."""
    if solution.solver == "linear system" and solution.loads:
        return _linear_system(solution, translator)
    if solution.solver == "quadrature" and solution.points:
        integral = parse(solution.equations[0], notation=True)
        assert isinstance(integral, Call)
        return [_quadrature(integral, solution.points, translator)]
    return []


def _linear_system(solution: Solution, translator: Translator) -> list[Term]:
    lists, size = translator.lists, len(solution.loads)
    cells = [
        [translator.term(parse(cell)) for cell in column]
        for column in (*zip(*solution.matrix, strict=True), solution.loads)
    ]
    headings = [*(f"× {each.symbol}" for each in solution.unknowns), "="]
    columns = [lists.add(heading, f"Equations of {translator.owner}", "SI", size) for heading in headings]
    for column, terms in zip(columns, cells, strict=True):
        lists.formulas(column, [each.text for each in terms], [each.value for each in terms], "working")
    corner = xl_rowcol_to_cell(FIRST + size - 1, columns[-2], row_abs=True, col_abs=True)
    matrix = lists.name_part(f"{lists.page.address(FIRST, columns[0])}:{corner}")
    loads = lists.name_part(lists.span(columns[-1], size))
    return [
        Term(value_of(unknown), f"INDEX(MMULT(MINVERSE({matrix}),{loads}),{row},1)")
        for row, unknown in enumerate(solution.unknowns, 1)
    ]


def _quadrature(integral: Call, points: int, translator: Translator) -> Term:
    """The Gauss rule that tubecalc used. Its points run down a column, or across where the answer is itself a list."""
    integrand, variable, *limits = integral.arguments
    nodes, weights = np.polynomial.legendre.leggauss(points)
    fractions, weights = (nodes + 1) / 2, weights / 2
    lower, upper = (translator.placed(translator.term(limit)) for limit in limits)
    width = translator.placed(translator.binary("-", upper, lower))

    def weighted(fraction: Term, weight: Term) -> Term:
        station = translator.binary("+", lower, translator.binary("*", width, fraction))
        translator.known[source(variable)] = translator.placed(station) if fraction.is_list else station
        return translator.binary("*", weight, translator.term(integrand))

    operands = [translator.known[name] for name in symbols(integrand) if name != source(variable)]
    if any(each.is_list for each in (width, *operands)):
        pairs = zip(fractions.tolist(), weights.tolist(), strict=True)
        parts = [weighted(Term(fraction, repr(fraction)), Term(weight, repr(weight))) for fraction, weight in pairs]
        total = reduce(lambda left, right: translator.binary("+", left, right), parts)
    else:
        columns = translator.given(fractions, "Gauss points"), translator.given(weights, "Gauss weights")
        total = translator.call("sum", weighted(*columns))
    return translator.binary("*", width, total)
