"""Shorthand that many tests share."""

from pathlib import Path

from tubecalc.record.entries import Note
from tubecalc.units.unit import registry

ROOT = Path(__file__).parents[1]
CASES = sorted((ROOT / "cases").rglob("*.toml"))
CASES = [path for path in CASES if "[calculation]" in path.read_text(encoding="utf-8")]


def value(record, name, unit="dimensionless"):
    """A result in any unit that pint reads."""
    result = record.result(name)
    converted = registry().Quantity(result.value, result.unit).to(unit).magnitude
    return converted.tolist() if hasattr(converted, "tolist") else converted


def notes(record, level):
    """The text of every note of one level, joined."""
    entries = (entry for analysis in record.analyses for entry in analysis.entries)
    return "\n".join(entry.text for entry in entries if isinstance(entry, Note) and entry.level == level)


def checks(record):
    return {check.key: check for analysis in record.analyses for check in analysis.checks}
