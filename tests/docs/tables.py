"""Fills the manual's tables from the methods' declarations: `python -m tests.docs.tables [METHOD...]`."""

import re
import sys

from tests.support import ROOT
from tubecalc.methods.describe import describe
from tubecalc.methods.registry import BUILT_IN, find_method


def page(name):
    return ROOT / "docs" / "methods" / f"{name}.md"


def _table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(
        "| " + " | ".join(cell.replace("|", r"\|").replace("*", r"\*") for cell in line) + " |\n" for line in lines
    )


def filled(name):
    method = find_method(name)
    rows = [describe(method, declared) for declared in method.inputs]
    inputs = _table(
        ["Key", "Symbol", "What it is", "Kind", "Default", "Range"],
        [[f"`{r.key}`", r.symbol and f"`{r.symbol}`", r.description, r.kind, r.default, r.range] for r in rows],
    )
    rules = "".join(f"- {rule.text}\n" for rule in method.rules)
    departures = _table(
        ["Where", "In the source", "Used here", "Evidence"],
        [[each.where, each.printed, each.used, each.evidence] for each in method.departures],
    )
    text = page(name).read_text(encoding="utf-8")
    for marker, body in (("inputs", inputs + (rules and "\n" + rules)), ("departures", departures)):
        block = f"<!-- {marker} -->\n{body}<!-- end -->"
        text = re.sub(rf"<!-- {marker} -->.*?<!-- end -->", lambda _, block=block: block, text, flags=re.DOTALL)
    return text


if __name__ == "__main__":
    for name in sys.argv[1:] or BUILT_IN:
        page(name).write_text(filled(name), encoding="utf-8")
