"""The last stage of a calculation's PDF. It needs little of tubecalc, so another process can be ready to do it."""

from dataclasses import dataclass
from typing import Any

from tubecalc.report.fields import add_signature_fields
from tubecalc.report.overlay import Overlay
from tubecalc.report.press import Attached, press


@dataclass(frozen=True)
class Draft:
    html: str
    assets: dict[str, tuple[str, bytes]]
    attached: list[Attached]
    overlay: Overlay


def bound(draft: Draft) -> bytes:
    def finish(document: Any, pdf: Any) -> None:
        draft.overlay.finish(pdf)
        add_signature_fields(document, pdf)

    return press(draft.html, draft.assets, draft.attached, draft.overlay.lay, finish)


def warm_up() -> None:
    """Load WeasyPrint, and much of what it loads on first use."""
    press("", {}, [])
