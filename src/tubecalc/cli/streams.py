"""Standard output and error, made safe for pipes and files."""

import errno
import io
import sys
from typing import Any, TextIO

from tubecalc.errors import Refusal

_NO_READER = (errno.EPIPE, errno.EINVAL)  # The second is Windows's.


class _Outlet(io.FileIO):
    """When the reader has gone, as `head` does, the work goes on and its exit status stays its own."""

    is_lost = False

    def write(self, data: Any) -> int:
        if not self.is_lost:
            try:
                return super().write(data)
            except OSError as error:
                self.is_lost = True
                if error.errno not in _NO_READER and self.fileno() == 1:
                    raise Refusal(f"Standard output cannot be written: {error.strerror}.") from error
        return len(data)


def prepare() -> None:
    sys.stdout, sys.stderr = _prepared(sys.stdout, sys.__stdout__), _prepared(sys.stderr, sys.__stderr__)


def _prepared(stream: TextIO, original: TextIO | None) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    if stream is not original or stream.isatty():
        return stream
    outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(outlet, "utf-8", "replace", line_buffering=True)
