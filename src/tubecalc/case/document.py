"""A TOML file's content, and the line on which each of its keys stands."""

import codecs
import re
import tomllib
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from tubecalc.errors import Problem, Refusal

Path: TypeAlias = tuple[str | int, ...]
"""Where something is in a document: ("analysis", 0, "inputs", "tube_od")."""

_KEY = r"""(?:"[^"\n]*"|'[^'\n]*'|[\w-]+)"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def decoded(data: bytes) -> str:
    """Text as editors save it: UTF-8 or UTF-16, with or without a mark; failing those, Windows-1252."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-le" if data[0] else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            continue
    raise Refusal("this is not text in a known encoding. Save it as UTF-8.")


def folded(key: str) -> str:
    """A key without what people vary: capitals, and spaces or hyphens for underscores."""
    return re.sub(r"[\s-]+", "_", key.strip().casefold())


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    content: dict[str, Any]

    @cached_property
    def _lines(self) -> dict[Path, int]:
        """tomllib keeps no positions, so the lines are found by a scan of headers and keys."""
        lines: dict[Path, int] = {}
        counts: dict[Path, int] = {}
        table: Path = ()
        in_text = ""
        for number, line in enumerate(self.text.split("\n"), 1):
            if in_text:
                in_text = "" if line.count(in_text) % 2 else in_text
            elif header := _HEADER.match(line):
                table = ()
                keys = _keys(header[2])
                for depth, key in enumerate(keys, 1):
                    table += (key,)
                    if header[1] == "[[" and depth == len(keys):
                        counts[table] = counts.get(table, -1) + 1
                    table += (counts[table],) if table in counts else ()
                    lines.setdefault(table, number)
            elif assignment := _ASSIGNMENT.match(line):
                keys = _keys(assignment[1])
                for depth in range(1, len(keys) + 1):
                    lines.setdefault(table + keys[:depth], number)
                in_text = next((quotes for quotes in ('"""', "'''") if line.count(quotes) % 2), "")
        return lines | {_folded_path(path): line for path, line in lines.items() if _folded_path(path) not in lines}

    def line(self, path: Path) -> int:
        """The line of that key, or of the nearest table that holds it."""
        for end in range(len(path), 0, -1):
            if found := self._lines.get(path[:end]) or self._lines.get(_folded_path(path[:end])):
                return found
        return 0

    def problem(self, path: Path, message: str, analysis: str = "") -> Problem:
        return Problem(message, analysis=analysis, file=self.name, line=self.line(path))


def _keys(dotted: str) -> tuple[str, ...]:
    return tuple(key.strip("\"'") for key in re.findall(_KEY, dotted))


def _folded_path(path: Path) -> Path:
    return tuple(folded(part) if isinstance(part, str) else part for part in path)


def read_document(name: str, data: bytes) -> Document:
    try:
        text = decoded(data)
        return Document(name, text, tomllib.loads(text))
    except Refusal as refusal:
        raise refusal.at(file=name) from refusal
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        cause = str(error)[: place.start()] if place else str(error)
        message = f"this is not TOML: {cause}. Text and quantities go in straight double quotes."
        raise Refusal(Problem(message, file=name, line=int(place[1]) if place else 0)) from error
    except (RecursionError, ValueError) as error:
        raise Refusal(Problem("this is nested too deeply, or holds too long a number.", file=name)) from error
