"""HTML to PDF/A-3u through WeasyPrint: with our fonts and assets alone, no network, and the same bytes each time."""

import contextlib
import datetime
import io
import logging
import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from tubecalc.errors import Refusal
from tubecalc.report import fonts

_NO_PANGO = (
    "Making a PDF needs the Pango library, which is not installed. Install it, and run this again:\n"
    "  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "  macOS:           brew install pango\n"
    "  Windows:         in MSYS2, pacman -S mingw-w64-x86_64-pango; then set WEASYPRINT_DLL_DIRECTORIES to its bin folder\n"
    "Every other format works without it, as with: tubecalc run CASE --format json,html"
)


@dataclass(frozen=True)
class Attached:
    name: str
    data: bytes
    description: str
    relationship: str


def _weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()), _complaints():
            import weasyprint
    except OSError as error:
        raise Refusal(_NO_PANGO) from error
    return weasyprint


@contextlib.contextmanager
def _complaints() -> Iterator[list[logging.LogRecord]]:
    """What WeasyPrint logs. It carries on past a missing picture or glyph, and we must not."""
    records: list[logging.LogRecord] = []
    logger = logging.getLogger("weasyprint")

    def keep(record: logging.LogRecord) -> bool:
        records.append(record)
        return False

    logger.addFilter(keep)
    try:
        yield records
    finally:
        logger.removeFilter(keep)


@contextlib.contextmanager
def _fixed_clock() -> Iterator[None]:
    """Without HarfBuzz's subsetter WeasyPrint uses fontTools', which stamps the time into each font."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before


@contextlib.contextmanager
def _fonts_told_apart() -> Iterator[None]:
    """WeasyPrint knows a font by its description. A regular face that lends bold text a glyph is described as bold,
    so that glyph's number would be looked up in the bold file, and 10⁻⁴ would print as other signs.
    """
    from weasyprint.pdf import stream
    from weasyprint.text.ffi import ffi, harfbuzz, pango

    described = stream.get_pango_font_key
    faces: dict[int, list[Any]] = {}

    def key_of(font: Any) -> tuple[int, Any, float]:
        key, description, size = described(font)
        face, alike = harfbuzz.hb_font_get_face(pango.pango_font_get_hb_font(font)), faces.setdefault(key, [])
        if face not in alike:
            alike.append(face)
        if number := alike.index(face):
            family = ffi.string(pango.pango_font_description_get_family(description))
            pango.pango_font_description_set_family(description, b"%s%d" % (family, number))
        return pango.pango_font_description_hash(description), description, size

    stream.get_pango_font_key = key_of
    try:
        yield
    finally:
        stream.get_pango_font_key = described


def _fetcher(weasyprint: Any, assets: Mapping[str, tuple[str, bytes]]) -> Any:
    urls = weasyprint.urls

    def fetch(url: str, headers: Any = None) -> Any:
        name = url.removeprefix("asset:")
        if url.startswith("asset:font-") and name[5:] in fonts.NAMES:
            return urls.URLFetcherResponse(url, fonts.font_path(name[5:]).read_bytes())
        if url.startswith("asset:") and name in assets:
            return urls.URLFetcherResponse(url, assets[name][1], {"Content-Type": assets[name][0]})
        raise urls.FatalURLFetchingError(url)

    fetcher = urls.URLFetcher()
    fetcher.fetch = fetch
    return fetcher


def press(
    html: str,
    assets: Mapping[str, tuple[str, bytes]],
    attached: Sequence[Attached],
    lay: Callable[[Any], None] | None = None,
    finish: Callable[[Any, Any], None] | None = None,
) -> bytes:
    """`lay` is given the laid-out document, and `finish` that and the PDF's objects."""
    weasyprint = _weasyprint()
    from weasyprint.text.fonts import FontConfiguration

    never = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
    attachments = [
        weasyprint.Attachment(
            string=each.data,
            name=each.name,
            description=each.description,
            relationship=each.relationship,
            created=never,
            modified=never,
        )
        for each in sorted(attached, key=lambda each: each.name.encode())
    ]
    options = {"pdf_variant": "pdf/a-3u", "attachments": attachments}

    def finisher(document: Any, pdf: Any) -> None:
        if attached:
            pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])  # WeasyPrint lists each twice.
        for each in pdf.objects:
            if "Interpolate" in getattr(each, "extra", ()):
                each.extra["Interpolate"] = "false"  # PDF/A allows no smoothing of pictures.
        if finish:
            finish(document, pdf)

    font_config = FontConfiguration()
    try:
        with _complaints() as complaints, _fixed_clock(), _fonts_told_apart():
            source = weasyprint.HTML(string=html, url_fetcher=_fetcher(weasyprint, assets))
            document = source.render(font_config=font_config, **options)
            if lay:
                lay(document)
            data: bytes = document.write_pdf(finisher=finisher, **options)
    except weasyprint.urls.FatalURLFetchingError as error:
        raise Refusal(
            f"A picture or template asks for {str(error)[:80]}. A report loads nothing from outside."
        ) from error
    finally:
        font_config.__del__()  # Removes its copies of the fonts now, and not only if it is ever collected.
    _refuse_if_incomplete(complaints)
    return data


def _refuse_if_incomplete(complaints: list[logging.LogRecord]) -> None:
    for complaint in complaints:
        text = complaint.getMessage()
        if missing := re.search(r"\.notdef glyph.*U\+([0-9A-F]+)", text, re.DOTALL):
            name = unicodedata.name(chr(int(missing[1], 16)), "a control character")
            raise Refusal(
                f"No font here has the character U+{missing[1]} ({name}). Install one that has, or leave it out."
            )
        if complaint.levelno >= logging.ERROR:
            raise Refusal(f"The report would be incomplete: {text}")
