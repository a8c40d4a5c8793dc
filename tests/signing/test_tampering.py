"""Each way of altering a signed report, or of signing it wrongly, and the finding that names it."""

import io
import random

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.signers import PdfTimeStamper

from tests.signing import office
from tests.signing.office import NAMES, STAFF, by_another_tool, case, draft, found, signed, trusting, updating
from tubecalc.errors import Refusal
from tubecalc.record.matter import ROLES
from tubecalc.review.pdf_reader import Reader
from tubecalc.signing.signatures import MAX_UPDATES, examine
from tubecalc.signing.verify import verify


def with_page_changed(data):
    with updating(data) as (writer, output):
        writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"0 0 500 500 re f")))
    return output.getvalue()


def with_attachment_swapped(data):
    with updating(data) as (writer, output):
        files = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1].get_object()["/EF"]
        files["/F"] = writer.add_object(generic.StreamObject(stream_data=case(load="1 lbf").encode()))
        writer.update_container(files)
    return output.getvalue()


def with_title_changed(data):
    with updating(data) as (writer, output):
        writer.document_meta.title = "CALC-2"
        writer.update_root()
    return output.getvalue()


def flipped(data, place):
    return data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]


def test_the_untouched_report_has_no_fault():
    assert found(signed()) == {}


def test_a_flipped_byte_is_found_wherever_a_signature_covers_it():
    data = signed()
    _, start, end, _ = Reader(data).embedded_signatures[-1].byte_range
    covered = [*range(start), *range(end, len(data))]
    for place in (*random.Random(6).sample(covered, 20), end - 10):  # The last is in the room after the signature.
        assert "unaltered" in found(flipped(data, place)), place


@pytest.mark.parametrize("change", [with_page_changed, with_attachment_swapped])
def test_an_update_after_the_last_signature_is_found(change):
    assert "a later update changes" in found(change(signed()))["unaltered"]


@pytest.mark.parametrize(
    ("change", "finding"),
    [(with_page_changed, "a later update"), (with_attachment_swapped, "a later update"), (with_title_changed, "title")],
)
def test_later_signatures_do_not_cover_up_an_update(change, finding):
    faults = found(by_another_tool(change(signed(count=1)), "checker", "approver"))
    assert faults.keys() == {"unaltered"}
    assert finding in faults["unaltered"]


def test_the_attachments_are_those_that_the_preparer_signed():
    package = verify(with_attachment_swapped(signed()), trusting()).package
    assert package.files == {"case.toml": case().encode()}


def test_a_changed_title_is_found():
    assert found(with_title_changed(signed())).keys() == {"unaltered"}


@pytest.mark.parametrize("junk", [b"junk", b"\n", b"junk\n" * 1000, None])
def test_junk_at_the_end_is_found(junk):
    data = signed()
    junk = junk or b"junk\n" + data[data.rindex(b"startxref") :]  # Even when it ends as a PDF should.
    assert "unaltered" in found(data + junk)


def test_a_report_cut_back_to_two_signatures_is_incomplete():
    two = signed(count=2)
    assert signed().startswith(two)
    assert found(two) == {"complete": "not yet signed by the approver\n"}


def test_a_report_cut_short_fails():
    assert "damaged" in found(signed()[:-3000])["unaltered"]


def test_the_wrong_order_is_found():
    faults = found(by_another_tool(draft(), "checker", "preparer", "approver"))
    assert faults.keys() == {"complete"}
    assert "in the order checker, preparer, approver" in faults["complete"]


def test_one_person_thrice_is_found():
    faults = found(by_another_tool(draft(), *((role, STAFF["preparer"]) for role in ROLES)))
    assert faults["complete"].count("the preparer may have no other role") == 2


def test_one_person_thrice_is_found_when_the_cover_agrees_and_the_keys_differ():
    name = NAMES["preparer"]
    turns = ((role, office.person(name, office.AUTHORITY)) for role in ROLES)
    faults = found(by_another_tool(draft(case(names=dict.fromkeys(ROLES, name))), *turns))
    assert faults["complete"].count("the preparer may have no other role") == 2


def test_a_signer_who_is_not_on_the_cover_is_found():
    stranger = office.person("Example Stranger", office.AUTHORITY)
    faults = found(by_another_tool(signed(count=2), ("approver", stranger)))
    assert faults == {
        "complete": 'the cover names "Example Approver" as approver, and the key is that of "Example Stranger"\n'
    }


def test_a_fourth_signature_is_found():
    assert "complete" in found(by_another_tool(draft(), "preparer", ("extra", STAFF["checker"]), "checker", "approver"))


def test_approval_over_an_open_comment_is_found():
    text = case(more='[[checking.comments]]\ncomment = "Which drawing?"')
    assert "Which drawing?" in found(by_another_tool(draft(text), *ROLES))["complete"]


def test_open_items_that_no_signature_accepts_are_a_warning():
    data = by_another_tool(draft(case(load="2000 lbf")), *ROLES)
    assert found(data, status="warning")["complete"].count("does not record acceptance of 1 failed check") == 3


def test_a_document_timestamp_may_follow_if_its_server_is_trusted():
    writer = IncrementalPdfFileWriter(io.BytesIO(signed()))
    data = PdfTimeStamper(office.stamper()).timestamp_pdf(writer, "sha256").getvalue()
    assert found(data, trusting(office.AUTHORITY, office.time_server())) == {}
    assert "document timestamp" in found(data)["trusted"]


def test_endless_updates_are_refused():
    data = signed(count=1)
    for _ in range(MAX_UPDATES):
        with updating(data) as (writer, output):
            writer.update_root()
        data = output.getvalue()
    with pytest.raises(Refusal, match=f"limit of {MAX_UPDATES}"):
        examine(data)
