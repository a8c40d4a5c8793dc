"""Reading and writing files so that nothing is lost or left half-written."""

import os
import re
import secrets
import shutil
import unicodedata
from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from tubecalc.errors import Refusal

_WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def shipped(name: str) -> Path:
    """The `templates` or `cases` folder: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).parent
    installed = package / "_data" / name
    return installed if installed.is_dir() else package.parents[1] / name


def safe_name(text: str) -> str:
    """The user's text as one file name that every system accepts."""
    name = re.sub(r"[^\w.+-]+", "_", unicodedata.normalize("NFC", text)).strip(".-")
    name = name.encode()[:100].decode(errors="ignore") or "_"
    return f"_{name}" if _WINDOWS_DEVICES.match(name) else name


def read_bytes(path: Path, limit: int) -> bytes:
    """An ordinary file of at most `limit` bytes."""
    try:
        if not path.is_file():
            raise Refusal(f"{path}: {'this is not a file' if path.exists() else 'there is no such file'}.")
        with path.open("rb") as stream:
            data = stream.read(min(limit, path.stat().st_size) + 1)
    except (OSError, ValueError) as error:
        raise Refusal(f"{path}: cannot be read: {getattr(error, 'strerror', error)}.") from error
    if len(data) > limit:
        raise Refusal(f"{path}: is larger than the limit of {limit / 1e6:g} MB.")
    return data


def why_unwritable(path: Path, error: OSError) -> str:
    """The system's reason, unless a file stands where a folder is needed: for that it says only "File exists"."""
    in_the_way = next((each for each in path.parents if os.path.isfile(each)), None)  # noqa: PTH113 (never raises)
    return f"{in_the_way} is a file, not a folder" if in_the_way else str(error.strerror)


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place, and only then move them all in."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, data in contents.items():
            if path.is_dir():
                raise Refusal(f"{path}: cannot be written: a folder has that name.")
            path.parent.mkdir(parents=True, exist_ok=True)
            temporary = path.with_name(f".tubecalc-{secrets.token_hex(6)}.tmp")
            with temporary.open("xb") as stream:
                staged[path] = temporary
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
        with ExitStack() as undo:
            for number, (path, temporary) in enumerate(staged.items(), 1):
                if number < len(staged):
                    _replace_undoably(path, temporary, undo)
                else:
                    temporary.replace(path)
            undo.pop_all()
    except OSError as error:
        advice = "Close it if it is open, or choose" if os.path.exists(path) else "Choose"  # noqa: PTH110
        raise Refusal(f"{path}: cannot be written: {why_unwritable(path, error)}. {advice} another folder.") from error
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
            temporary.with_suffix(".old").unlink(missing_ok=True)


def _replace_undoably(path: Path, temporary: Path, undo: ExitStack) -> None:
    """A later file may yet fail to move in, as when Windows has it open in a viewer."""
    existed, old = path.exists(), temporary.with_suffix(".old")
    if existed:
        shutil.copy2(path, old)
    temporary.replace(path)
    undo.callback(partial(old.replace, path) if existed else path.unlink)
