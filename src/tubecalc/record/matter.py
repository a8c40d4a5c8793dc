"""The front and back matter of a calculation package. Prose is Markdown."""

from typing import Literal, TypeAlias

from tubecalc.record.base import Part
from tubecalc.units.kinds import System

Role: TypeAlias = Literal["preparer", "checker", "approver"]
ROLES: tuple[Role, ...] = ("preparer", "checker", "approver")


class Calculation(Part, frozen=True):
    number: str
    title: str
    revision: str
    units: System
    date: str = ""
    project: str = ""
    equipment: str = ""
    purpose: str = ""
    scope: str = ""
    conclusions: str = ""


class Signoff(Part, frozen=True):
    preparer: str = ""
    checker: str = ""
    approver: str = ""


class Office(Part, frozen=True):
    paper: Literal["A4", "Letter"] = "A4"
    company: str = ""
    logo: str = ""
    """The name of one of the record's files."""


class Reference(Part, frozen=True):
    key: str
    text: str


class Assumption(Part, frozen=True):
    text: str
    confirmed: bool = False
    basis: str = ""


class Revision(Part, frozen=True):
    revision: str
    description: str
    date: str = ""
    by: str = ""


class Picture(Part, frozen=True):
    file: str
    caption: str
    analysis: str = ""


class ChecklistItem(Part, frozen=True):
    item: str
    answer: Literal["yes", "no", "not applicable", "open"] = "open"
    remark: str = ""


class Comment(Part, frozen=True):
    comment: str
    about: str = ""
    response: str = ""
    closed: bool = False


class Checking(Part, frozen=True):
    method: str = ""
    checklist: tuple[ChecklistItem, ...] = ()
    comments: tuple[Comment, ...] = ()


FileRole: TypeAlias = Literal["case", "materials", "load cases", "figure", "logo", "previous issue"]


class File(Part, frozen=True):
    """A file that the case used. The PDF carries it as an attachment."""

    name: str
    """Its path from the case's folder, with forward slashes."""
    role: FileRole
    sha256: str
    size: int
