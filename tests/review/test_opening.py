import hashlib
import io

import pypdf
import pytest
from msgspec.structs import replace

from tests.signing.office import case, draft, signed, worked, written
from tubecalc.errors import Refusal
from tubecalc.record.storage import sealed
from tubecalc.review import opening, pdf_reader
from tubecalc.review.opening import open_package, package_from

GOOD = worked(case())
FILES = {"record.json": GOOD.record.to_json().encode(), **GOOD.files}


def holding(*attachments, password=None):
    """A blank PDF from another library, with these attached."""
    writer, stream = pypdf.PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    for name, data in attachments:
        writer.add_attachment(name, data)
    if password:
        writer.encrypt(password)
    writer.write(stream)
    return stream.getvalue()


def naming(name):
    """Attachments whose record names a file so."""
    file = replace(GOOD.record.files[0], name=name, sha256=hashlib.sha256(b"x").hexdigest())
    return ("record.json", sealed(replace(GOOD.record, files=(file,))).to_json().encode()), (name, b"x")


@pytest.mark.parametrize("report", [draft, signed, lambda: holding(*FILES.items())])
def test_a_report_gives_its_record_and_files(tmp_path, report):
    assert open_package(written(tmp_path / "any name", report())) == GOOD


def test_a_json_gives_its_record_alone():
    package = package_from("r.json", FILES["record.json"])
    assert (package.record, package.files) == (GOOD.record, {})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a tubecalc record"),
        (case().encode(), "not a tubecalc record"),
        (FILES["record.json"].replace(b"Joint", b"Other"), "does not match its digest"),
        (b"%PDF-1.7\n", "damaged"),
        (holding(), "no record.json attached"),
        (holding(*FILES.items(), password="x"), "encrypted"),
        (holding(("record.json", FILES["record.json"])), "case.toml, which is not attached"),
        (holding(*(FILES | {"case.toml": b"x"}).items()), "not the file that the record was made from"),
        (holding(*(FILES | {"record.json": FILES["record.json"].replace(b"Joint", b"Other")}).items()), "its digest"),
        (holding(*FILES.items(), ("more.txt", b"x")), "the record does not name it"),
        (holding(*FILES.items(), ("case.toml", b"x")), "two attachments are named"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_not_a_whole_package_is_refused_by_name(data, message):
    with pytest.raises(Refusal, match=f"^given.pdf: .*{message}"):
        package_from("given.pdf", data)


@pytest.mark.parametrize("name", ["/x", "C:x", "a\\b", "a/../../x", "./x", "a//b", "a/", "..", "../..", "a\nb", "a\0b"])
def test_a_name_that_no_case_gives_is_refused(name):
    with pytest.raises(Refusal, match="not a path from the case's folder"):
        package_from("given.pdf", holding(*naming(name)))


@pytest.mark.parametrize("name", ["figures/Ø 1.png", "../materials/steel.toml"])
def test_a_name_that_a_case_gives_is_kept(name):
    assert package_from("given.pdf", holding(*naming(name))).files == {name: b"x"}


def test_the_limits_hold(monkeypatch):
    report = draft()
    with monkeypatch.context() as patch:
        patch.setattr(opening, "MAX_ATTACHMENTS", 1)
        with pytest.raises(Refusal, match="more attachments than the limit of 1"):
            package_from("given.pdf", report)
    monkeypatch.setattr(pdf_reader, "MAX_UNPACKED_BYTES", len(FILES["record.json"]))
    with pytest.raises(Refusal, match="unpacks to more than the limit"):
        package_from("given.pdf", report)


def test_our_index_of_object_streams_reads_what_pyhanko_reads():
    ours, theirs = pdf_reader.Reader(draft()), pdf_reader.PdfFileReader(io.BytesIO(draft()))
    references = ours.xrefs.explicit_refs_in_revision(0)
    assert ours.xrefs.object_streams_used_in(0)
    assert [repr(ours.get_object(each)) for each in references] == [
        repr(theirs.get_object(each)) for each in references
    ]
