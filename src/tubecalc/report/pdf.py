"""The calculation as a PDF/A-3u, with its case and record attached and its signature fields empty."""

from collections.abc import Callable
from importlib import metadata
from pathlib import Path

from tubecalc.record.package import RECORD_NAME, Package
from tubecalc.report.binding import Draft, bound
from tubecalc.report.content import content_of
from tubecalc.report.ink import Ink
from tubecalc.report.press import Attached
from tubecalc.report.templating import render


def render_pdf(package: Package, templates: Path | None = None, bind: Callable[[Draft], bytes] = bound) -> bytes:
    record = package.record
    content = content_of(package)
    ink = Ink(content.anchors, record.office.paper, lettered=templates is None)
    typesetters = {name: metadata.version(name) for name in ("weasyprint", "matplotlib")}
    html = render("report.html", templates, record=record, content=content, ink=ink, typesetters=typesetters)
    attached = [
        Attached(RECORD_NAME, record.to_json().encode(), "The record of the calculation", "Data"),
        *(Attached(file.name, package.files[file.name], file.role.capitalize(), "Source") for file in record.files),
    ]
    return bind(Draft(html, content.assets, attached, ink.overlay))
