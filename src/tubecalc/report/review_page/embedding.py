"""The report's styles, fonts and pictures, brought inside the one file."""

import base64
import html
import re
from collections.abc import Mapping

import uharfbuzz

from tubecalc.errors import Refusal, shortened
from tubecalc.report import fonts
from tubecalc.report.maths import font

_STYLE = re.compile(r"<style[^>]*>(.*?)</style>", re.DOTALL | re.IGNORECASE)
_BODY = re.compile(r"<body[^>]*>(.*)</body>", re.DOTALL | re.IGNORECASE)


def split(page: str) -> tuple[str, str]:
    """The styles and the body of a page."""
    rest = _STYLE.sub("", page)
    body = _BODY.search(rest)
    return "\n".join(_STYLE.findall(page)), body[1] if body else rest


def _address(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _outside(address: str) -> Refusal:
    return Refusal(f"A template asks for {shortened(address, 80)}. A report loads nothing from outside.")


def with_pictures(body: str, assets: Mapping[str, tuple[str, bytes]]) -> str:
    def embedded(found: re.Match[str]) -> str:
        if (name := found[2].removeprefix("asset:")) not in assets:
            raise _outside(found[2])
        return f'{found[1]}"{_address(*assets[name])}"'

    return re.sub(r'(<\w[^>]*?\ssrc=)"([^"]*)"', embedded, body)


def with_fonts(styles: str, body: str, maths_glyphs: set[int]) -> str:
    """Each font is cut down to the characters that the page has."""
    characters = {*map(ord, html.unescape(body) + styles), *range(32, 127)}

    def embedded(found: re.Match[str]) -> str:
        if (name := found[1].removeprefix("asset:font-")) not in fonts.NAMES:
            raise _outside(found[1])
        wanted = uharfbuzz.SubsetInput()
        wanted.unicode_set.update(characters)
        wanted.flags = uharfbuzz.SubsetFlags.NO_HINTING
        wanted.drop_table_tag_set.update({int.from_bytes(tag, "big") for tag in (b"MATH", b"GSUB")})
        face = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(fonts.font_path(name))))
        return f"url({_address('font/ttf', wanted.subset(face).blob.data)})"

    maths = f"@font-face {{ font-family: Maths; src: url({_address('font/ttf', font.subset(maths_glyphs))}) }}\n"
    return maths + re.sub(r"""url\(\s*["']?([^"')]*)["']?\s*\)""", embedded, styles)
