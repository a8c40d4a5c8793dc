"""Cases with a line changed, worked without touching the disk."""

import re

from tests.support import ROOT, package
from tubecalc.api import rerun

NUMBER = re.compile(r'(?m)(?<=")-?\d+\.?\d*(?=(e-?\d+)? ?[A-Za-z°/%][^",]{0,12}")|(?<== )\d+\.?\d*(?= *(,|}|#|$))')
"""A number that a case gives as an input."""


def case(name):
    return ROOT / "cases" / f"{name}.toml"


def text_of(path):
    return path.read_text(encoding="utf-8")


def worked(text, beside=None, **files):
    """The package of this text. `beside` is a case whose other files it uses."""
    others = dict(package(beside).files) if beside else {}
    return rerun("case.toml", others | files | {"case.toml": text.encode()})


def replaced(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def edited(name, *pairs):
    """The record of one of our cases, with each old text replaced by the new one after it."""
    return worked(replaced(text_of(case(name)), *pairs), case(name)).record


def scaled(text, match, factor):
    return f"{text[: match.start()]}{float(match[0]) * factor:.6f}{text[match.end() :]}"
