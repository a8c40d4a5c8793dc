"""The checker's workbook: every step of a record as a live spreadsheet formula, beside tubecalc's value."""

from tubecalc.errors import Refusal
from tubecalc.record.record import Record
from tubecalc.review.graph import Graph, Place, rows_of
from tubecalc.review.workbook.book import Book
from tubecalc.review.workbook.inputs import InputSheet
from tubecalc.review.workbook.steps import StepSheet
from tubecalc.review.workbook.summary import write_summary

__all__ = ["render_workbook"]

MAX_RUNS = 1000
MAX_VALUES = 1_000_000


def render_workbook(record: Record) -> bytes:
    """An xlsx file. The same record gives the same bytes."""
    graph = Graph(record)
    values = sum(len(rows_of(graph.quantity(place))) for place in graph.places())
    if len(graph.runs) > MAX_RUNS or values > MAX_VALUES:
        raise Refusal(
            f"the workbook would hold {len(graph.runs)} sheets of steps and {values} values, and its limits are "
            f"{MAX_RUNS} and {MAX_VALUES}. Make it from a case with fewer load cases or shorter lists."
        )
    book = Book(record)
    summary = book.page("Summary")
    inputs = InputSheet(book, graph)
    sheets: list[StepSheet] = []
    cells: dict[Place, list[str]] = {}
    for number, analysis in enumerate(record.analyses, 1):
        for order, run in enumerate((run for run in graph.runs if run.analysis == analysis.name), 1):
            label = f"{number}.{order}" if analysis.other_load_cases else str(number)
            sheets.append(StepSheet(book, graph, run, label, inputs, cells))
            sheets[-1].write()
    write_summary(summary, record, inputs, sheets)
    return book.close()
