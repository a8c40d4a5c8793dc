"""pyHanko's strict reader, with our limits, and quick on a long report."""

import contextlib
import io
import logging
from collections.abc import Iterator
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.decode_limits import DecodeLimits, DecodePurpose, DocumentDecodeBudget
from pyhanko.pdf_utils.misc import PdfDecodeLimitError, PdfStrictReadError
from pyhanko.pdf_utils.reader import PdfFileReader

from tubecalc.errors import Refusal, shortened

MAX_UNPACKED_BYTES = 250_000_000

# pyHanko logs, with a traceback, each fault that it also raises or returns. With no handler that would reach stderr.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


class Reader(PdfFileReader):
    def __init__(self, data: bytes) -> None:
        self._object_streams: dict[int, tuple[io.BytesIO, dict[int, tuple[int, int]]]] = {}
        budget = DocumentDecodeBudget(base_allowance=MAX_UNPACKED_BYTES, max_ratio=0)
        super().__init__(io.BytesIO(data), strict=True, decode_limits=DecodeLimits(document_budget=budget))

    def _get_object_from_stream(self, idnum: int, stmnum: int, idx: int) -> Any:
        """pyHanko reads the stream's index afresh for each object, which takes minutes for a report's links."""
        if stmnum not in self._object_streams:
            self._object_streams[stmnum] = self._indexed(stmnum)
        content, places = self._object_streams[stmnum]
        if idnum not in places or places[idnum][0] != idx:
            raise PdfStrictReadError(f"object {idnum} is not in its place")
        content.seek(places[idnum][1])
        found = generic.read_object(content, generic.Reference(idnum, 0, self))
        if isinstance(found, generic.StreamObject | generic.IndirectObject):
            raise PdfStrictReadError(f"object {idnum} may not be in an object stream")
        return found

    def _indexed(self, number: int) -> tuple[io.BytesIO, dict[int, tuple[int, int]]]:
        """The stream's content, and the position and offset of each object in it."""
        stream: Any = generic.Reference(number, 0, self).get_object()
        data, first = stream.read_data(DecodePurpose.OBJECT_STREAM), int(stream["/First"])
        header = [int(word) for word in data[:first].split()]
        pairs = zip(header[::2], header[1::2], strict=True)
        places = {idnum: (position, first + offset) for position, (idnum, offset) in enumerate(pairs)}
        if stream["/Type"] != "/ObjStm" or not len(places) == len(header) // 2 == stream["/N"]:
            raise PdfStrictReadError(f"the index of object stream {number} is wrong")
        return io.BytesIO(data), places


@contextlib.contextmanager
def reading_pdf(data: bytes) -> Iterator[Reader]:
    """The reader parses late, so any error inside the block is laid to the file."""
    try:
        reader = Reader(data)
        if reader.encrypted:
            raise Refusal("the PDF is encrypted, which a tubecalc report never is.")
        yield reader
    except Refusal:
        raise
    except PdfDecodeLimitError as error:
        raise Refusal(f"the PDF unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.") from error
    except Exception as error:  # A damaged file raises zlib's, asn1crypto's and Python's own errors as well.
        raise Refusal(f"the PDF is damaged and cannot be read ({shortened(str(error) or repr(error))}).") from error
