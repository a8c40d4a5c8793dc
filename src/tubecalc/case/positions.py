"""The line on which each key and list item of a TOML text stands, which tomllib does not keep."""

import re
from collections.abc import Iterator
from typing import TypeAlias

Path: TypeAlias = tuple[str | int, ...]
"""Where something is in a document: ("analysis", 0, "inputs", "tube_od")."""

TOKEN = re.compile(
    r'''"""(?:[^"\\]|\\.?|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]|\\[^\n]?)*+"?'''
    r"""|'''(?:[^']|'(?!''))*+(?:'{3,5})?|'[^'\n]*+'?"""
    r"""|#[^\n]*|[\[\]{}=,\n]|[^ \t\n\[\]{}=,#"']+""",
    re.DOTALL,
)
"""A string, a comment, a mark or a bare word. It takes any text, in linear time."""

FIRST_LINE = "\n"
"""As the last part of a path: the first line of the text of a string that has several."""


def tokens(text: str) -> Iterator[tuple[str, int]]:
    """Each token but comments, with its line."""
    line = 1
    for match in TOKEN.finditer(text):
        if match[0][0] != "#":
            yield match[0], line
        line += match[0].count("\n")


def lines_of(text: str) -> dict[Path, int]:
    """For text that tomllib accepts."""
    stream = tokens(text)
    lines: dict[Path, int] = {}
    counts: dict[Path, int] = {}

    def keys(token: str, end: str) -> list[str]:
        found: list[str] = []
        while token != end:
            found += [token[1:-1]] if token[0] in "\"'" else filter(None, token.split("."))
            token, _ = next(stream)
        return found

    def assignment(path: Path, token: str, line: int) -> None:
        for key in keys(token, "="):
            path += (key,)
            lines.setdefault(path, line)
        value(path, *next(stream))

    def value(path: Path, token: str, line: int) -> None:
        lines.setdefault(path, line)
        if token.startswith(('"""', "'''")):
            lines[(*path, FIRST_LINE)] = line + token.startswith("\n", 3)
        elif token in ("[", "{"):
            count, awaited = 0, True
            for inner, place in stream:
                if inner in ("]", "}"):
                    return
                if inner == ",":
                    count, awaited = count + 1, True
                elif awaited and inner != "\n":
                    awaited = False
                    if token == "[":
                        value((*path, count), inner, place)
                    else:
                        assignment(path, inner, place)

    def header(line: int) -> Path:
        token, _ = next(stream)
        is_list = token == "["
        names = keys(next(stream)[0] if is_list else token, "]")
        table: Path = ()
        for depth, key in enumerate(names, 1):
            table += (key,)
            lines.setdefault(table, line)
            if is_list and depth == len(names):
                counts[table] = counts.get(table, -1) + 1
            table += (counts[table],) if table in counts else ()
            lines.setdefault(table, line)
        return table

    table: Path = ()
    at_start = True
    for token, line in stream:
        if at_start and token == "[":
            table = header(line)
        elif at_start and token != "\n":
            assignment(table, token, line)
        at_start = token == "\n"
    return lines
