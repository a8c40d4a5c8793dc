"""The files that a package can be written as."""

import contextlib
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from tubecalc.errors import Refusal, nearest
from tubecalc.files import read_bytes, safe_name, write_all

if TYPE_CHECKING:
    from tubecalc.record.package import Package
    from tubecalc.record.record import Record

FORMATS = ("pdf", "json", "html", "xlsx", "tex")


def format_list(_context: click.Context, _parameter: click.Parameter, text: str) -> list[str]:
    formats = list(dict.fromkeys(part.strip().lower() for part in text.split(",")))
    for name in formats:
        if name not in FORMATS:
            raise click.BadParameter(f'there is no format "{name}". {nearest(name, FORMATS)}')
    return formats


def rendered(package: "Package", name: str, templates: Path | None) -> bytes:
    if name == "json":
        return package.record.to_json().encode()
    if name == "pdf":
        from tubecalc.report.pdf import render_pdf

        return render_pdf(package, templates)
    if name == "html":
        from tubecalc.report.review_page import render_html

        return render_html(package, templates).encode()
    if name == "xlsx":
        from tubecalc.review.workbook import render_workbook

        return render_workbook(package.record)
    from tubecalc.report.latex import render_tex

    return render_tex(package.record).encode()


def outputs_of(package: "Package", formats: list[str], folder: Path, templates: Path | None) -> dict[Path, bytes]:
    stem = file_stem(package.record)
    return {folder / f"{stem}.{name}": rendered(package, name, templates) for name in formats}


def file_stem(record: "Record") -> str:
    return f"{safe_name(record.calculation.number)}-rev{safe_name(record.calculation.revision)}"


def write_outputs(files: dict[Path, bytes]) -> None:
    """Write all the formats, or none."""
    write_all(files)
