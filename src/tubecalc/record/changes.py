"""What changed between two issues of a calculation. A revision's record holds this, and `diff --json` prints it."""

from tubecalc.record.analysis import Result
from tubecalc.record.base import Part


class Change(Part, frozen=True):
    analysis: str
    """Empty for a shared input, and for the front and back matter. `materials.NAME` for a material's table."""
    key: str
    load_case: str


class InputChange(Change, frozen=True):
    """Values are in the units of the later issue. None stands for what an issue does not have."""

    old: Result | str | None
    new: Result | str | None


class ResultChange(Change, frozen=True):
    old: Result | None
    new: Result | None
    because: tuple[str, ...]
    """The changed inputs and formulas that feed it."""


class Judgement(Part, frozen=True):
    demand: float
    limit: float
    unit: str
    utilisation: float | None
    margin: float | None
    passed: bool


class CheckChange(Change, frozen=True):
    description: str
    old: Judgement | None
    new: Judgement | None
    because: tuple[str, ...]

    @property
    def turns(self) -> bool:
        """Whether its verdict changes, or a failure comes or goes with it."""
        return (self.old is None or self.old.passed) != (self.new is None or self.new.passed)


class TextChange(Part, frozen=True):
    analysis: str
    key: str
    old: str
    new: str


class Changes(Part, frozen=True):
    revision: str
    digest: str
    verdict: str
    """These three are of the earlier issue."""
    checks: tuple[CheckChange, ...]
    """Changes of verdict first, then by falling utilisation."""
    inputs: tuple[InputChange, ...]
    formulas: tuple[TextChange, ...]
    methods: tuple[TextChange, ...]
    results: tuple[ResultChange, ...]
    text: tuple[TextChange, ...]
    restated: tuple[TextChange, ...]
    """What differs without being a change: a value typed in other units, the report's units, a library's version."""
    moved: dict[str, tuple[int, ...]]
    """By analysis, the places in its `entries` of those that are new or changed. The report bars them."""

    @property
    def is_empty(self) -> bool:
        return not (self.checks or self.inputs or self.formulas or self.methods or self.results or self.text)


def full_name(analysis: str, key: str, load_case: str = "") -> str:
    return ".".join(filter(None, (analysis, key))) + (f" ({load_case})" if load_case else "")
