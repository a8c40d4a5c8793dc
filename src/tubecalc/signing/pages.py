"""A report's pages against those that its record gives when it is rendered again."""

import difflib
import io
import logging
import re
from pathlib import Path
from typing import Any

import pypdf

from tubecalc.errors import shortened
from tubecalc.record.package import Package
from tubecalc.report.pdf import render_pdf
from tubecalc.signing.findings import Finding, listed

logging.getLogger("pypdf").addHandler(logging.NullHandler())

_TYPESETTERS = re.compile(r"(?<=weasyprint)[\d.]+|(?<=matplotlib)[\d.]+")
"""The last page names the versions that set it, which are not in the record."""


def page_findings(data: bytes, package: Package, templates: Path | None) -> list[Finding]:
    fresh = render_pdf(package, templates)
    if data == fresh:  # A prefix would not do: the update that holds a signature can also change a page.
        return [Finding("pages", "ok", "the record, rendered again, gives the same pages byte for byte")]
    expected = _texts(pypdf.PdfReader(io.BytesIO(fresh)))
    try:
        reader = pypdf.PdfReader(io.BytesIO(data))
        found = _texts(reader)
        differences = [f"page {number} has an annotation laid over it" for number in _annotated(reader)]
    except Exception as error:  # pypdf lets Python's own errors through from a damaged file.
        return [Finding("pages", "fail", f"the text of the pages cannot be read ({shortened(repr(error))})")]
    if len(found) != len(expected):
        differences.append(f"the PDF has {len(found)} pages, and its record gives {len(expected)}")
    for number, (ours, theirs) in enumerate(zip(found, expected, strict=False), 1):
        if _bare(ours) != _bare(theirs):
            differences.append(f"page {number} {_first_difference(ours.split(), theirs.split())}")
    if not differences:
        return [Finding("pages", "ok", "the record, rendered again, gives the same text on every page")]
    advice = "the pages differ from the record's: other templates, fonts or versions can also cause this"
    return listed("pages", "fail", [advice, *differences])


def _texts(reader: pypdf.PdfReader) -> list[str]:
    return [page.extract_text() for page in reader.pages]


def _bare(text: str) -> str:
    return _TYPESETTERS.sub("", "".join(text.split()))


def _annotated(reader: pypdf.PdfReader) -> list[int]:
    """The pages with anything but links and signature fields, which text extraction does not see."""

    def is_ours(annotation: Any) -> bool:
        return annotation.get("/FT") == "/Sig" or (annotation["/Subtype"] == "/Link" and "/AP" not in annotation)

    pages = enumerate(reader.pages, 1)
    return [number for number, page in pages if not all(is_ours(each.get_object()) for each in page.annotations or ())]


def _first_difference(ours: list[str], theirs: list[str]) -> str:
    _, start, end, their_start, their_end = next(
        change for change in difflib.SequenceMatcher(None, ours, theirs).get_opcodes() if change[0] != "equal"
    )
    spans = (ours[max(start - 2, 0) : end + 2], theirs[max(their_start - 2, 0) : their_end + 2])
    shown, due = (shortened(" ".join(words), 80) for words in spans)
    return f'has "{shown}" where the record gives "{due}"'
