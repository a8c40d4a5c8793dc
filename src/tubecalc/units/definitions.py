"""A pint registry of our units alone. Parsing all of pint's definitions would take a third of a short run."""

import re
from functools import cache
from importlib import resources
from typing import Any

from tubecalc.units.spellings import LABELS

_DEFINITION = re.compile(r"^[ \t]*([^\s#@\[][^=#\n]*=[^#\n]*)", re.MULTILINE)


@cache
def registry() -> Any:
    import pint

    files = resources.files(pint)
    text = "".join((files / name).read_text(encoding="utf-8") for name in ("constants_en.txt", "default_en.txt"))
    return pint.UnitRegistry(_behind(_DEFINITION.findall(text), list(LABELS)))


def _behind(lines: list[str], names: list[str]) -> list[str]:
    """The prefixes, and the lines on which these names rest. A line is `name = formula = alias = alias`."""
    prefixes = [line for line in lines if line.partition("=")[0].strip().endswith("-")]
    starts = ["", *(word.strip("- ") for line in prefixes for word in line.split("=") if word.strip().endswith("-"))]
    defining = {word.strip(): line for line in lines for word in (line.split("=")[0], *line.split("=")[2:])}
    kept: set[str] = set()
    while names:
        name = names.pop()
        stems = (name.removeprefix(start) for start in starts)
        line = next((defining[stem] for stem in stems if stem in defining), None)
        if line and line not in kept:
            kept.add(line)
            names += re.findall(r"(?<![\w\[])[^\W\d]\w*", re.sub(r"\w+:", "", line.split("=")[1]))
    return [line for line in lines if line in kept or line in prefixes]
