"""The review page: the PDF's own templates and content in one HTML file, with the checker's tools around them."""

import base64
import hashlib
from importlib import metadata
from pathlib import Path

from markupsafe import Markup

from tubecalc.files import safe_name
from tubecalc.record.package import Package
from tubecalc.report.content import content_of
from tubecalc.report.review_page.embedding import split, with_fonts, with_pictures
from tubecalc.report.review_page.ink import SvgInk
from tubecalc.report.review_page.tracing import Tracing
from tubecalc.report.templating import render


def render_html(package: Package, templates: Path | None = None) -> str:
    record = package.record
    content = content_of(package)
    tracing = Tracing(content)
    ink = SvgInk(tracing)
    typesetters = {"matplotlib": metadata.version("matplotlib")}
    styles, body = split(
        render("report.html", templates, record=record, content=content, ink=ink, typesetters=typesetters)
    )
    script = render("review.js", templates)
    return render(
        "review.html",
        templates,
        record=record,
        stem=safe_name(f"{record.calculation.number}-rev{record.calculation.revision}"),
        margins=content.margins,
        styles=Markup(with_fonts(styles, body, ink.drawings.glyphs)),
        body=Markup(ink.drawn(with_pictures(body, content.assets))),
        data=tracing.data(),
        script=Markup(script),
        script_sha256=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
