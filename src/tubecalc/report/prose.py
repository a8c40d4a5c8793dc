"""The user's prose: Markdown, with no raw HTML, no images and no live links."""

import re
import textwrap
from functools import cache
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from tubecalc.report.names import IN_BACKTICKS, name_of, symbol_html

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_DEEPEST = 20
"""markdown-it drops what is nested deeper."""
_PRODUCT = re.compile(r"(?<=[^\W_]|[)\]])\*{1,2}(?=-?[^\W_]|[(\[]|\.\d)")


def _product(state: Any, silent: bool) -> bool:
    """In 2*a*b and d**2 + e**2 the stars are arithmetic, and Markdown would take them away as emphasis."""
    stars = _PRODUCT.match(state.src, state.pos)
    if stars:
        state.pending += "" if silent else stars[0]
        state.pos = stars.end()
    return bool(stars)


def _code(renderer: Any, tokens: Any, place: int, options: Any, environment: Any) -> str:
    """A symbol in backticks is set as one, as it is in a description. A key, such as `tube_od`, is not a symbol."""
    name = tokens[place].content
    if IN_BACKTICKS.fullmatch(f"`{name}`") and len(name_of(name).base) < 3:
        return str(symbol_html(name))
    return str(renderer.code_inline(tokens, place, options, environment))


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False, "maxNesting": _DEEPEST}).enable("table")
    parser.inline.ruler.before("emphasis", "product", _product)
    parser.add_render_rule("code_inline", _code)
    return parser.disable(["image", "link", "autolink", "reference", "code"])


def markdown(text: str) -> Markup:
    """The user's headings rank below the report's own."""
    parser = _parser()
    tokens = parser.parse(textwrap.dedent(text))
    if any(token.level >= _DEEPEST - 1 for token in tokens) or len(tokens) > 4 * len(text) + 20:
        return Markup("<p>{}</p>").format(text)
    for token in tokens:
        token.tag = "h5" if token.type.startswith("heading_") else token.tag
    return Markup(parser.renderer.render(tokens, parser.options, {}))
