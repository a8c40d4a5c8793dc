"""The one place where a record reaches up to the report: a notebook asks the object itself how it is to be shown."""

from typing import Any


def latex_of(shown: Any) -> str:
    from tubecalc.report.latex import render_cell

    return render_cell(shown)
