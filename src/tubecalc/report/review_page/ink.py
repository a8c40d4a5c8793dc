"""Boxes drawn as SVG inside the elements that the templates mark for them."""

import re

from markupsafe import Markup

from tubecalc.record.index import Index
from tubecalc.report.maths.boxes import Box
from tubecalc.report.maths.svg import Drawings
from tubecalc.report.review_page.tracing import Tracing

# In a template's output every < and > belongs to a tag: those in text and attributes are escaped.
_TAG = re.compile(
    r'<(?P<end>/?)(?P<name>\w+)(?:[^>]*?(?P<mark> data-(?P<place>under|beside)="(?P<number>\d+)"))?[^>]*>'
)


class SvgInk:
    """What the templates know as `ink`: see report/ink.py."""

    lettered = False
    """Text is left to the browser."""

    def __init__(self, tracing: Tracing) -> None:
        self.drawings = Drawings()
        self._tracing = tracing
        self._svgs: list[str] = []

    def under(self, box: Box, index: Index, id: str) -> Markup:
        return self._marked("under", box, index, id)

    def beside(self, box: Box, index: Index, id: str = "") -> Markup:
        return self._marked("beside", box, index, id)

    def _marked(self, place: str, box: Box, index: Index, id: str) -> Markup:
        self._svgs.append(self.drawings.svg(box, lambda quantity: self._tracing.link(index, quantity)))
        return (Markup('id="{}"').format(id) if id else Markup()) + Markup(f' data-{place}="{len(self._svgs) - 1}"')

    def drawn(self, html: str) -> str:
        """With each drawing at the start or the end of its element."""
        waiting: dict[str, list[str]] = {}  # for each open element, by name: what goes before its end

        def fill(tag: re.Match[str]) -> str:
            stack = waiting.setdefault(tag["name"], [])
            if tag["end"]:
                return (stack.pop() if stack else "") + tag[0]
            svg = self._svgs[int(tag["number"])] if tag["mark"] else ""
            stack.append(f'<div class="drawing">{svg}</div>' if tag["place"] == "under" else "")
            return tag[0].replace(tag["mark"] or "", "") + (svg if tag["place"] == "beside" else "")

        return self.drawings.definitions() + _TAG.sub(fill, html)
