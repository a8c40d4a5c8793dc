"""A report's attachments as loose files, from which its case runs again."""

import posixpath
from pathlib import Path

from tubecalc.errors import Refusal
from tubecalc.files import read_bytes, write_all
from tubecalc.record.package import RECORD_NAME, Package
from tubecalc.review.opening import MAX_BYTES


def places(package: Package) -> dict[str, str]:
    """A path inside one folder for each file. A case that reaches up with ../ is put that many folders down."""
    parts = [name.split("/") for name in package.files]
    nest = "case"
    while any(nest in (part.casefold() for part in each) for each in parts if ".." in each):
        nest += "_"
    depth = max((each.count("..") for each in parts), default=0)
    return {name: posixpath.normpath(f"{nest}/" * depth + name) for name in package.files}


def extract(package: Package, folder: Path) -> list[Path]:
    """Write the case first, then its files and the record. A file that is there with other content is never replaced."""
    laid = places(package)
    files = sorted(package.record.files, key=lambda file: file.role != "case")
    contents = {folder / laid[file.name]: package.files[file.name] for file in files}
    if contents.setdefault(folder / RECORD_NAME, record := package.record.to_json().encode()) != record:
        raise Refusal(f"An attachment would take the place of {RECORD_NAME}.")
    for path, data in contents.items():
        try:
            is_inside, exists = path.resolve().is_relative_to(folder.resolve()), path.exists()
        except (OSError, RuntimeError) as error:
            raise Refusal(f"{path}: cannot be written: {getattr(error, 'strerror', error)}.") from error
        if not is_inside:
            raise Refusal(f"{path}: leads out of {folder}. Extract into an empty folder.")
        if exists and read_bytes(path, MAX_BYTES) != data:
            raise Refusal(f"{path}: exists, and differs from the attachment. Extract into an empty folder.")
    write_all(contents)
    return list(contents)
