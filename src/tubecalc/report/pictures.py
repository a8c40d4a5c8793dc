"""The user's pictures, checked before they go into a report."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from PIL import Image, ImageFile, ImageOps

from tubecalc.errors import Refusal
from tubecalc.report.svg import plain_svg

MAX_PIXELS = 50_000_000


def checked(name: str, data: bytes) -> tuple[str, bytes]:
    """The media type, and the picture in a form that PDF/A takes."""
    try:
        return _raster(data) if data.startswith((b"\x89PNG", b"\xff\xd8")) else ("image/svg+xml", plain_svg(data))
    except Refusal as refusal:
        raise Refusal(f"{name} {refusal}") from refusal


@contextmanager
def _whole_only() -> Iterator[None]:
    """Importing WeasyPrint tells Pillow to take pictures that are cut short."""
    before, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        yield
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = before


def _raster(data: bytes) -> tuple[str, bytes]:
    try:
        with warnings.catch_warnings(), _whole_only():
            warnings.simplefilter("ignore")
            image: Image.Image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if image.width * image.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            image.load()
            kind = "PNG" if image.format == "PNG" else "JPEG"
            if image.mode.startswith("I"):  # Sixteen bits of grey.
                image = image.point(lambda grey: grey / 257).convert("L")
            elif image.mode == "CMYK" or image.format == "MPO":
                image = image.convert("RGB")
            elif not image.getexif():
                return Image.MIME[kind], data
            converted = io.BytesIO()
            ImageOps.exif_transpose(image).save(converted, kind, quality=95, icc_profile=None)
    except Image.DecompressionBombError as error:
        raise Refusal(f"has more than the limit of {MAX_PIXELS / 1e6:g} million pixels. Scale it down.") from error
    except Exception as error:  # Pillow lets through whatever its decoders raise.
        raise Refusal("is a damaged picture. Save it again.") from error
    return Image.MIME[kind], converted.getvalue()
