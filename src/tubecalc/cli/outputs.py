"""The files that a package can be written as."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from tubecalc.errors import nearest
from tubecalc.files import safe_name, write_all

if TYPE_CHECKING:
    from tubecalc.record.package import Package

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


def write_outputs(
    package: "Package",
    formats: list[str],
    folder: Path,
    templates: Path | None,
    claim: Callable[[Path], None] | None = None,
) -> list[Path]:
    """Write all the formats, or none. `claim` may refuse a path."""
    head = package.record.calculation
    stem = f"{safe_name(head.number)}-rev{safe_name(head.revision)}"
    paths = {name: folder / f"{stem}.{name}" for name in formats}
    if claim:
        for path in paths.values():
            claim(path)
    write_all({path: rendered(package, name, templates) for name, path in paths.items()})
    return list(paths.values())
