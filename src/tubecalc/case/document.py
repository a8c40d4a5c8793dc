"""A TOML file's content, and the line on which each of its keys stands."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

from tubecalc.case.encoding import decoded
from tubecalc.case.positions import TOKEN, Path, lines_of, tokens
from tubecalc.case.slips import parsed
from tubecalc.errors import Problem, Refusal

__all__ = ["Document", "Path", "folded", "matched", "read_document"]

MAX_NESTING = 16
MAX_VALUES = 200_000
MAX_TEXT = 50_000

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"), "")
_ODD_SPACES = _INVISIBLE | dict.fromkeys([0xA0, 0x202F, 0x3000, *range(0x2000, 0x200B)], " ")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


@lru_cache(maxsize=4096)
def folded(key: str) -> str:
    """A key without what people vary: capitals, and spaces or hyphens for underscores."""
    return re.sub(
        r"[\s\u2010-\u2013-]+", "_", unicodedata.normalize("NFKC", key).translate(_INVISIBLE).strip().casefold()
    )


def matched(name: str, names: Collection[str]) -> str:
    """The one of `names` that is meant, whatever the capitals; or `name`, if none is or several could be."""
    same = [name] if name in names else [each for each in names if folded(each) == folded(name)]
    return same[0] if len(same) == 1 else name


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    content: dict[str, Any]

    @cached_property
    def _lines(self) -> dict[Path, int]:
        lines = lines_of(self.text)
        return {_folded_path(path): line for path, line in lines.items()} | lines

    def line(self, path: Path) -> int:
        """The line of that key, or of the nearest table that holds it."""
        for end in range(len(path), 0, -1):
            if found := self._lines.get(path[:end]) or self._lines.get(_folded_path(path[:end])):
                return found
        return 0

    def problem(self, path: Path, message: str, analysis: str = "") -> Problem:
        return Problem(message, analysis=analysis, file=self.name, line=self.line(path))


def _folded_path(path: Path) -> Path:
    return tuple(folded(part) if isinstance(part, str) else part for part in path)


def read_document(name: str, data: bytes, problems: list[Problem]) -> Document:
    """Slips that can be read past are added to `problems`."""
    slips: list[Problem] = []
    try:
        text = decoded(data)
        if not text.isascii():
            text = TOKEN.sub(lambda token: token[0] if token[0][0] in "\"'" else token[0].translate(_ODD_SPACES), text)
        _require_modest(text)
        document = Document(name, *parsed(text, slips))
    except Refusal as refusal:
        raise refusal.at(file=name) from refusal
    problems += [replace(slip, file=name) for slip in slips]
    for path, message in _unfit(document.content, ()):
        raise Refusal(*problems, document.problem(path, message))
    return document


def _require_modest(text: str) -> None:
    """Before tomllib reads it: its time and memory grow with the square of a dotted key."""
    depth = dots = values = 0
    for token, line in tokens(text):
        depth = max(0, depth + (token in ("[", "{")) - (token in ("]", "}")))
        dots = 0 if token in "[]{}=,\n" else dots + (token.count(".") if token[0] not in "\"'" else 0)
        values += token in ("=", ",", "[")
        if max(depth, dots) > MAX_NESTING:
            raise Refusal(Problem(f"this is nested deeper than the limit of {MAX_NESTING}.", line=line))
        if values > MAX_VALUES:
            raise Refusal(Problem(f"the file has more than the limit of {MAX_VALUES} values.", line=line))


def _unfit(content: object, path: Path) -> Iterator[tuple[Path, str]]:
    if isinstance(content, dict | list):
        for key, value in content.items() if isinstance(content, dict) else enumerate(content):
            yield from _unfit(key, (*path, key))
            yield from _unfit(value, (*path, key))
    elif isinstance(content, int) and abs(content) > 1e300:
        yield path, "this number is too large to work with."
    elif isinstance(content, str) and len(content) > MAX_TEXT:
        yield path, f"this text is longer than the limit of {MAX_TEXT} characters."
    elif isinstance(content, str) and (control := _CONTROL.search(content)):
        yield (
            path,
            f"this text holds the control character U+{ord(control[0]):04X}, which cannot be printed. Remove it.",
        )
