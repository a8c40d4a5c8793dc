"""A file's bytes as text, however an editor or a spreadsheet saved it."""

import codecs
import re
import unicodedata

from tubecalc.errors import Problem, Refusal, shortened

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# In Windows-1252, another code page shows as a run of accented letters, or as a sign in the middle of a word.
_FOREIGN = re.compile("[À-ÿ]{4}|(?<![A-Za-z])[À-ÿ]{3}(?![A-Za-z])|[^\x00-\x7f\xa0]{5}|[a-z][¡£¥¹³¿‚ƒ„†‡ˆ‰‹›ŽŸ]+[a-z]")
_UTF_8 = re.compile(rb"[\xc2-\xc5\xce-\xd1][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")


def decoded(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32; failing those, Windows-1252. Line ends and accents are given one form."""
    if data.startswith(b"%PDF-"):
        raise Refusal("this is a PDF, not text. To get a report's case out of it, use `tubecalc verify --extract`.")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "")
    if not encoding and b"\0" in data[:200]:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise Refusal("this is not text, or it is cut short. Save it as UTF-8.") from error
        text = _western(data, error.start)
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise Refusal("this is not text. Save it as UTF-8.")
    return unicodedata.normalize("NFC", text)


def _western(data: bytes, first_odd_byte: int) -> str:
    text = data.decode("cp1252", errors="replace")
    odd = re.search("\ufffd", text) or _FOREIGN.search(text)
    if not odd and not _UTF_8.search(data):
        return text
    place = odd.start() if odd else first_odd_byte
    shown = shortened(text[text.rfind("\n", 0, place) + 1 :].partition("\n")[0].strip(), 60)
    message = f"the file is not all in UTF-8, nor in Windows-1252: this line reads as {shown}. Save it as UTF-8."
    raise Refusal(Problem(message, line=text.count("\n", 0, place) + 1))
