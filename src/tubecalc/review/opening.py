"""A package read back from a record's JSON, or from the attachments of a report. No signature is looked at."""

import hashlib
import posixpath
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tubecalc.errors import Refusal, shortened
from tubecalc.files import read_bytes
from tubecalc.record.package import RECORD_NAME, Package
from tubecalc.record.storage import from_json

if TYPE_CHECKING:
    from tubecalc.review.pdf_reader import Reader

MAX_BYTES = 250_000_000
MAX_ATTACHMENTS = 1000


def open_package(path: Path) -> Package:
    """A report gives its record and its files. A JSON gives its record, and no files."""
    return package_from(str(path), read_bytes(path, MAX_BYTES))


def package_from(name: str, data: bytes) -> Package:
    """As `open_package`, for a file already read. `name` is only for messages."""
    try:
        return _attached_package(data) if is_pdf(data) else Package(from_json(data))
    except Refusal as refusal:
        raise refusal.at(file=name) from refusal


def is_pdf(data: bytes) -> bool:
    return data.startswith(b"%PDF-")


def _attached_package(data: bytes) -> Package:
    from tubecalc.review.pdf_reader import reading_pdf

    with reading_pdf(data) as reader:
        files = _attachments(reader)
    if RECORD_NAME not in files:
        raise Refusal(f"the PDF has no {RECORD_NAME} attached. Use the report as tubecalc wrote it, not a print of it.")
    record = from_json(files.pop(RECORD_NAME))
    for file in record.files:
        if file.name not in files:
            raise Refusal(f"the record names {shortened(file.name)}, which is not attached.")
        if hashlib.sha256(files[file.name]).hexdigest() != file.sha256:
            raise Refusal(f"the attached {shortened(file.name)} is not the file that the record was made from.")
    if strays := sorted(files.keys() - {file.name for file in record.files}):
        raise Refusal(f"{shortened(strays[0])} is attached, and the record does not name it.")
    return Package(record, files)


def _attachments(reader: "Reader") -> dict[str, bytes]:
    specifications: dict[str, Any] = {}
    names = reader.root["/Names"] if "/Names" in reader.root else {}  # noqa: SIM401 (get does not follow references)
    waiting = [names["/EmbeddedFiles"]] if "/EmbeddedFiles" in names else []
    seen = 0
    while waiting:
        node = waiting.pop().get_object()
        kids, pairs = (list(node[key]) if key in node else [] for key in ("/Kids", "/Names"))
        seen += len(kids) + len(pairs) // 2
        if seen > MAX_ATTACHMENTS:
            raise Refusal(f"the PDF has more attachments than the limit of {MAX_ATTACHMENTS}.")
        waiting += kids
        for specification in (each.get_object() for each in pairs[1::2]):
            name = _plain_name(str(specification["/UF" if "/UF" in specification else "/F"]))
            if name in specifications:
                raise Refusal(f"two attachments are named {shortened(name)}.")
            specifications[name] = specification
    return {name: bytes(each["/EF"]["/F"].data) for name, each in specifications.items()}


def _plain_name(name: str) -> str:
    """A path as a case gives it. It may start with ../, for a folder allowed by --allow: never write to it as it is."""
    is_odd = re.search(r"^/|^[A-Za-z]:|[\\\x00-\x1f\x7f]", name) or posixpath.basename(name) in ("", ".", "..")
    if is_odd or name != posixpath.normpath(name) or len(name) > 1000:
        raise Refusal(f"an attachment is named {shortened(name)!r}, which is not a path from the case's folder.")
    return name
