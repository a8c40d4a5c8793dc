"""The user's SVG pictures: plain shapes and text, which load nothing, run nothing and take a bounded time to draw."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from tubecalc.errors import Refusal

MAX_BYTES = 5_000_000
MAX_DEPTH = 50
MAX_SHAPES = 50_000
"""With every copy that is drawn. A long path or text counts as several."""
MAX_RULES = 1000

_MAX_SEARCHES = 2_000_000
"""WeasyPrint goes through all the elements for each style rule, and for each part that is copied."""

_SVG = "http://www.w3.org/2000/svg"
_REFERENCE = re.compile(r"""url\s*\(\s*["']?\s*(#?)([^"')\s]*)""", re.IGNORECASE)
_ONE_NAME = re.compile(r"[.#]?[\w-]+")
_TWO_PARTS = re.compile(r"[\w.#:*-]++(?:[\s>]++[\w.#:*-]++)?")
_ACTIVE = {"script", "iframe", "embed", "object", "animate", "set", "animateMotion", "animateTransform"}
_PLAIN = "Save it as a PNG, or as plain SVG."
_OUTSIDE = f"draws on another file or an embedded picture. {_PLAIN}"
_INTRICATE = f"would draw more than the limit of {MAX_SHAPES} shapes. Save it as a PNG."
_TOO_DEEP = f"is nested deeper than the limit of {MAX_DEPTH}, or draws on itself. {_PLAIN}"


def plain_svg(data: bytes) -> bytes:
    """Written afresh, without links. Each refusal is the end of a sentence that begins with the file's name."""
    if len(data) > MAX_BYTES:
        raise Refusal(f"is not a PNG or JPEG, and an SVG may be at most {MAX_BYTES / 1e6:g} MB.")
    root = _parsed(data)
    for element in root.iter():
        _clean(element)
    _Tally(root).of(root, 0)
    root.set("xmlns", _SVG)
    written: bytes = ElementTree.tostring(root, encoding="utf-8")
    return written


def _parsed(data: bytes) -> Element:
    """SVG's own elements lose their namespace, and others keep theirs."""
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate(namespace_separator="}")
    depth = count = 0

    def name(text: str) -> str:
        text = text.removeprefix(_SVG + "}")
        return "{" + text if "}" in text else text

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        if depth > MAX_DEPTH or count > MAX_SHAPES:
            raise Refusal(_TOO_DEEP if depth > MAX_DEPTH else _INTRICATE)
        builder.start(name(tag), {name(key): value for key, value in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name(tag))

    def declared(*_: object) -> None:
        raise Refusal(f"declares XML entities or attributes of its own. {_PLAIN}")

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = declared
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise Refusal("is not a PNG, JPEG or SVG picture.") from error
    root = builder.close()
    if root.tag != "svg":
        raise Refusal("is not a PNG, JPEG or SVG picture.")
    return root


def _clean(element: Element) -> None:
    tag = element.tag.rpartition("}")[2]
    if tag == "switch":  # Diagram editors put HTML first, and the same words after it as SVG.
        element[:] = [child for child in element if child.tag != "foreignObject"]
    if tag in _ACTIVE or any(key.lower().startswith("on") and key.isalpha() for key in element.attrib):
        raise Refusal(f"holds a script or an animation. {_PLAIN}")
    if tag in ("foreignObject", "flowRoot"):
        raise Refusal(f"holds HTML or flowed text, which would not be printed. {_PLAIN}")
    for key, target in list(element.attrib.items()):
        if key.endswith("href") and tag == "a":
            del element.attrib[key]
        elif key.endswith("href") and not target.startswith("#"):
            raise Refusal(_OUTSIDE)
    for text in _styling(element):
        if re.search(r"@import|@font-face|\\", text, re.IGNORECASE) or not all(
            found[1] for found in _REFERENCE.finditer(text)
        ):
            raise Refusal(_OUTSIDE)


def _styling(element: Element) -> Iterator[str]:
    """The texts that can refer to something. An editor's own attributes, which have a namespace, are never read."""
    yield from (
        value for key, value in element.attrib.items() if "}" not in key and not key.startswith(("aria", "data"))
    )
    if element.tag.endswith("style"):
        yield "".join(element.itertext())


def _weight(element: Element) -> float:
    """Text may be set letter by letter, and the time to read a path grows with the square of its length."""
    data = sum(map(len, element.attrib.values()))
    letters = 0 if element.tag == "style" else len((element.text or "").strip())
    return 1 + data / 200 + (data / 2000) ** 2 + (letters + len((element.tail or "").strip())) / 4


def _corners(element: Element) -> float:
    return 2 + len(element.get("d", "") + element.get("points", "")) / 2


class _Tally:
    """An upper bound on the shapes that are drawn, for a small file can make copies of copies."""

    def __init__(self, root: Element) -> None:
        self.by_id: dict[str, list[Element]] = {}
        self.by_selector: dict[str, list[str]] = {}
        self.known: dict[Element, float] = {}
        sheet = ""
        for element in root.iter():
            self.by_id.setdefault(element.get("id", ""), []).append(element)
            sheet += "".join(element.itertext()) if element.tag.endswith("style") else ""
        rules = re.sub(r"/\*.*?(\*/|$)", "", sheet, flags=re.DOTALL).split("}")
        count = sheet.count("{") + sheet.count(",")
        if count > MAX_RULES:
            raise Refusal(f"has more than the limit of {MAX_RULES} style rules. {_PLAIN}")
        copied = {value for each in root.iter("use") for key, value in each.attrib.items() if key.endswith("href")}
        if (count + len(copied) / 4) * sum(map(len, self.by_id.values())) > _MAX_SEARCHES:
            raise Refusal(_INTRICATE)
        for rule in rules:
            selectors, _, body = rule.partition("{")
            ids = [found[2] for found in _REFERENCE.finditer(body)]
            for selector in selectors.split(",") if body else ():
                if "{" in body or not (_ONE_NAME if ids else _TWO_PARTS).fullmatch(selector.strip()):
                    raise Refusal(f"has a style sheet that is too intricate. {_PLAIN}")
                self.by_selector.setdefault(selector.strip(), []).extend(ids)

    def of(self, element: Element, depth: int) -> float:
        if depth > MAX_DEPTH:
            raise Refusal(_TOO_DEEP)
        if element not in self.known:
            shapes = own = _weight(element)
            for child in element:
                shapes += self.of(child, depth + 1)
                if shapes > MAX_SHAPES:
                    raise Refusal(_INTRICATE)
            repeats = 1.0
            for target in self._targets(element):
                # A marker can be drawn at each corner, and a pattern for each shape, of all that is inside.
                corners = 50 if len(element) or element.tag == "use" else _corners(element) / own
                times = {"marker": corners, "pattern": 1}.get(target.tag, 0)
                repeats += times * self.of(target, depth + 1)
                shapes += 0 if times else self.of(target, depth + 1)
                if shapes * repeats > MAX_SHAPES:
                    break
            if shapes * repeats > MAX_SHAPES:
                raise Refusal(_INTRICATE)
            self.known[element] = shapes * repeats
        return self.known[element]

    def _targets(self, element: Element) -> Iterator[Element]:
        ids = [found[2] for text in element.attrib.values() for found in _REFERENCE.finditer(text)]
        ids += [target[1:] for key, target in element.attrib.items() if key.endswith("href")]
        if any(not re.fullmatch(r"[\w.:-]+", id) for id in ids):
            raise Refusal(f"refers to a part of itself by a name that cannot be followed. {_PLAIN}")
        selectors = [element.tag, f"#{element.get('id')}", *(f".{each}" for each in element.get("class", "").split())]
        ids += [id for selector in dict.fromkeys(selectors) for id in self.by_selector.get(selector, ())]
        return (target for id in ids for target in self.by_id.get(id, ()))
