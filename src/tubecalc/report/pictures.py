"""The user's pictures, checked before they go into a report."""

import io
import warnings
from xml.etree import ElementTree

from PIL import Image

from tubecalc.errors import Refusal

MAX_PIXELS = 50_000_000
MAX_SVG_BYTES = 5_000_000


def checked(name: str, data: bytes) -> tuple[str, bytes]:
    """The media type, and the picture in a form that PDF/A takes."""
    if not data.startswith((b"\x89PNG", b"\xff\xd8")):
        return "image/svg+xml", _svg(name, data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
        if image.width * image.height > MAX_PIXELS:
            raise Image.DecompressionBombError
        image.load()
    except Image.DecompressionBombError as error:
        raise Refusal(
            f"{name}: has more than the limit of {MAX_PIXELS / 1e6:g} million pixels. Scale it down."
        ) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise Refusal(f"{name}: is a damaged picture. Save it again.") from error
    if image.mode != "CMYK":
        return Image.MIME[image.format or "PNG"], data
    converted = io.BytesIO()
    image.convert("RGB").save(converted, "JPEG", quality=95, exif=image.getexif())
    return "image/jpeg", converted.getvalue()


def _svg(name: str, data: bytes) -> bytes:
    if len(data) > MAX_SVG_BYTES:
        raise Refusal(f"{name}: is not a PNG or JPEG, and an SVG may be at most {MAX_SVG_BYTES / 1e6:g} MB.")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise Refusal(f"{name}: is not a PNG, JPEG or SVG picture.") from error
    if root.tag.rpartition("}")[2] != "svg":
        raise Refusal(f"{name}: is not a PNG, JPEG or SVG picture.")
    for element in root.iter():
        for key, target in element.attrib.items():
            if key.endswith("href") and not target.startswith("#") and not element.tag.endswith("}a"):
                raise Refusal(
                    f"{name}: draws on another file or an embedded picture. Save it as a PNG, or as plain shapes."
                )
    return data
