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
    from concurrent.futures import Executor

    from tubecalc.record.package import Package
    from tubecalc.record.record import Record

FORMATS = ("pdf", "json", "html", "xlsx", "tex")


def format_list(_context: click.Context, _parameter: click.Parameter, text: str) -> list[str]:
    formats = list(dict.fromkeys(part.strip().lower() for part in text.split(",")))
    for name in formats:
        if name not in FORMATS:
            raise click.BadParameter(f'there is no format "{name}". {nearest(name, FORMATS)}')
    return formats


def rendered(package: "Package", name: str, templates: Path | None, binder: "Executor | None" = None) -> bytes:
    if name == "json":
        return package.record.to_json().encode()
    if name == "pdf":
        from tubecalc.report.binding import bound
        from tubecalc.report.pdf import render_pdf

        return render_pdf(package, templates, (lambda draft: binder.submit(bound, draft).result()) if binder else bound)
    if name == "html":
        from tubecalc.report.review_page import render_html

        return render_html(package, templates).encode()
    if name == "xlsx":
        from tubecalc.review.workbook import render_workbook

        return render_workbook(package.record)
    from tubecalc.report.latex import render_tex

    return render_tex(package.record).encode()


def outputs_of(
    package: "Package", formats: list[str], folder: Path, templates: Path | None, binder: "Executor | None" = None
) -> dict[Path, bytes]:
    """`binder` is another process that is ready to lay out the pages of the PDF."""
    stem = file_stem(package.record)
    return {folder / f"{stem}.{name}": rendered(package, name, templates, binder) for name in formats}


def file_stem(record: "Record") -> str:
    return f"{safe_name(record.calculation.number)}-rev{safe_name(record.calculation.revision)}"


def write_outputs(record: "Record", files: dict[Path, bytes]) -> None:
    """Write all the formats, or none."""
    for report in dict.fromkeys(path.with_suffix(".pdf") for path in files):
        _keep_signed(report, record, is_replaced=report in files)
    write_all(files)


def _keep_signed(report: Path, record: "Record", is_replaced: bool) -> None:
    """Refuse to replace a signed PDF, or to put beside it, under its name, anything made from another record."""
    if not os.path.isfile(report):  # noqa: PTH113 (never raises)
        return
    from tubecalc.review.opening import MAX_BYTES, package_from

    data = read_bytes(report, MAX_BYTES)
    # A signature is never compressed, so this finds it even in a file too damaged to parse.
    if not re.search(rb"/ByteRange\s*\[\s*\d", data):
        return
    advice = "Give the case a new revision, write to another folder, or move the signed PDF away."
    if is_replaced:
        raise Refusal(f"{report}: is signed, and a signed report is never overwritten. {advice}")
    with contextlib.suppress(Refusal):
        if package_from(str(report), data).record.digest == record.digest:
            return
    raise Refusal(f"{report}: is signed, and files of the same name must be of the record that it holds. {advice}")
