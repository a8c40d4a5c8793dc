import io
import os
import re
import subprocess
import sys

import pypdf
import pytest
from fontTools.ttLib import TTFont

from tests.support import ROOT, custom, needs, package, pdf_text, pdfa_faults
from tubecalc.errors import Defect, Refusal
from tubecalc.report.pdf import render_pdf

EXAMPLE = ROOT / "cases" / "ubend-expansion.toml"
pytestmark = needs("pdftotext")


@pytest.fixture(scope="module")
def example():
    return render_pdf(package(EXAMPLE))


def test_the_report_has_its_parts_in_order_and_bookmarked(example):
    marks = [
        each.title.split("\u2002")[-1]
        for each in pypdf.PdfReader(io.BytesIO(example)).outline
        if isinstance(each, dict)
    ]
    parts = ["Contents", "Summary of margins", "Departures from the sources", "Nomenclature", "Software and files"]
    assert [each for each in marks if each in parts] == parts
    cover = pdf_text(example).partition("\f")[0]
    assert all(text in cover for text in ("CALC-0001", "PASS", "Example Preparer", "Signature and date", "Open items"))


def test_a_search_finds_symbols_numbers_and_citations(example):
    text = pdf_text(example)
    assert all(each in text for each in ("σ", "Singh eq. (6a, 6b)", "16 BWG", "0.065 in"))


def test_each_symbol_links_to_its_step():
    pdf = pypdf.PdfReader(io.BytesIO(render_pdf(custom({"a": "2 mm"}, "b = 3 * a", "c = b**2"))))
    links = [each.get_object() for page in pdf.pages for each in page.get("/Annots", [])]
    drawn = [each for each in links if each["/Subtype"] == "/Link" and abs(each["/Rect"][2] - each["/Rect"][0]) < 40]
    targets = [each["/Dest"] for each in drawn if each["/Dest"].startswith("a1-e")]
    # The symbol and its number in the next step, and each of the three in the nomenclature.
    assert sorted(targets.count(each) for each in set(targets))[-2] >= 3
    assert set(targets) <= set(pdf.named_destinations)


def test_it_carries_its_case_and_record(example):
    attached = pypdf.PdfReader(io.BytesIO(example), strict=True).attachments
    assert dict(attached) == {
        "record.json": [package(EXAMPLE).record.to_json().encode()],
        EXAMPLE.name: [EXAMPLE.read_bytes()],
    }


def test_another_process_in_another_place_gives_the_same_bytes(example, tmp_path):
    (tmp_path / EXAMPLE.name).write_bytes(EXAMPLE.read_bytes())
    elsewhere = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo"}
    subprocess.run([sys.executable, "-m", "tubecalc", "run", EXAMPLE.name], cwd=tmp_path, env=elsewhere, check=True)
    assert (tmp_path / "output" / "CALC-0001-revA.pdf").read_bytes() == example


def test_it_is_pdfa_and_the_validator_can_tell(example, tmp_path):
    spoilt = pypdf.PdfWriter(clone_from=io.BytesIO(example))
    del spoilt.root_object["/Metadata"]
    spoilt.write(tmp_path / "spoilt.pdf")
    (tmp_path / "sound.pdf").write_bytes(example)
    assert pdfa_faults(tmp_path / "sound.pdf") == []
    assert pdfa_faults(tmp_path / "spoilt.pdf")


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_paper_sizes(paper, size):
    pages = pypdf.PdfReader(io.BytesIO(render_pdf(custom({"a": 2}, "b = 3 * a", paper=paper)))).pages
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in pages} == {size}


def test_nothing_is_lost_or_repeated_at_a_page_break():
    inputs = {f"x_{number}": {"value": 1, "source": f"Row{number:03}"} for number in range(150)}
    lines = [f"Line{number:03} of a note that runs on for longer than one page does." for number in range(130)]
    pages = pdf_text(render_pdf(custom(inputs, "y = 2 * x_1", purpose=" ".join(lines)))).split("\f")
    for word, count in (("Row", 150), ("Line", 130)):
        assert re.findall(rf"{word}(\d\d\d)", " ".join(pages)) == [f"{number:03}" for number in range(count)]
        assert sum(f"{word}0" in page or f"{word}1" in page for page in pages) > 1
    assert all("As typed" in page for page in pages if re.search(r"Row\d", page))


@pytest.fixture(scope="module")
def many_analyses():
    """Each is longer than the last, so that pages end at all sorts of places. One key is too long for its columns."""
    key = "peak_pressure_differential_of_the_wall"
    more = [
        f'[[analysis]]\nname = "part_{number}"\ntitle = "Heading"\nmethod = "custom"\n'
        f'steps = [{{ heading = "Heading" }}, {{ formula = "y = 2 * x_0", description = "A step" }}]\n'
        f'[analysis.inputs]\nx_0 = {{ from = "own.{key}" }}\n' + "".join(f"x_{row} = 1\n" for row in range(1, number))
        for number in range(2, 14)
    ]
    return pdf_text(render_pdf(custom({"a": 2}, f"{key} = 3 * a", more="".join(more))), "-layout")


def test_no_page_ends_in_a_heading_or_its_first_sentence(many_analyses):
    pages = [page.partition("Record SHA-256")[0].strip() for page in many_analyses.split("\f")[2:-1]]
    ends = [page.splitlines()[-1].strip() for page in pages]
    stranded = r"Heading$|^(Inputs|Steps|part_\d+)$|^Symbol|checker to judge|where it is defined|own\.|the_wall"
    assert len(ends) > 5
    assert [each for each in ends if re.search(stranded, each)] == []


def test_a_long_key_wraps_only_between_its_words(many_analyses):
    sources = "".join(re.findall(r"own\.peak.*?wall", many_analyses, re.DOTALL))
    assert [sources.count(word) for word in ("peak", "pressure", "differential")] == [12] * 3


def test_analyses_with_the_same_symbols_share_a_nomenclature():
    steps = 'steps = [{ formula = "%s = 3 * a", description = "A step" }]'
    more = "".join(
        f'[[analysis]]\nname = "{name}"\nmethod = "custom"\ninputs = {{ a = 5 }}\n{steps % symbol}\n'
        for name, symbol in (("other", "c"), ("twin", "b"))
    )
    listed = pdf_text(render_pdf(custom({"a": 2}, "b = 3 * a", more=more))).rpartition("Nomenclature")[2]
    assert ("own, and the same for twin\n" in listed, "other\n" in listed, listed.count("A step")) == (True, True, 2)


@pytest.mark.parametrize(("paper", "count"), [("A4", 2), ("Letter", 2), ("A4", 30)])
def test_the_contents_start_on_page_2_under_any_open_items_that_run_on(paper, count):
    more = "".join(f'[[assumption]]\ntext = "Item {number}."\n' for number in range(count))
    cover, second, *_ = pdf_text(render_pdf(custom({"a": 2}, "b = 3 * a", more=more, paper=paper))).split("\f")
    assert all(each in cover for each in ("Approver", "Open assumption: Item 0."))
    assert ("Contents" in cover, "Contents" in second, "Open assumption:" in second) == (False, True, count > 2)


def test_units_survive_copying_and_markup_stays_text():
    hostile = '<b>{{ 1 + 1 }}</b> & "x" <img src="file:///x">'
    inputs = {"T": "315 °C", "alpha": {"value": "14.1 µm/m/K", "source": hostile}, "T_0": "20 °C"}
    text = " ".join(pdf_text(render_pdf(custom(inputs, "e = alpha * (T - T_0)", title=hostile))).split())
    assert all(each in text for each in ("315 °C", "14.1 µm/m/K", "1.41×10⁻⁵ K⁻¹", hostile))


@needs("fc-list")
def test_other_scripts_print_and_a_character_with_no_font_is_named():
    more = '[[analysis.steps]]\nformula = "c = 2 * a"\ndescription = "Толщина 管壁厚度"\nreference = "ГОСТ 标准"'
    text = pdf_text(render_pdf(custom({"a": 2}, more=more, title="Расчёт трубы 换热器")))
    assert all(each in text for each in ("Расчёт трубы", "换热器", "Толщина", "管壁厚度", "ГОСТ"))
    with pytest.raises(Refusal, match=r"U\+10FFF0"):
        render_pdf(custom({"a": 2}, "b = 3 * a", title="Unknown \U0010fff0"))


def test_bold_and_italic_text_that_borrows_a_glyph_prints_the_right_one():
    purpose = "**4.995×10⁻⁴ in⁴** and *x′ ≤ 10⁻⁹* and ***σ₂***"
    pdf = pypdf.PdfReader(io.BytesIO(render_pdf(custom({"a": 2}, "b = 3 * a", purpose=purpose))))
    found = set()
    for name, font in pdf.pages[0]["/Resources"]["/Font"].items():
        embedded = TTFont(io.BytesIO(font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"].get_data()))
        for glyph, code in re.findall(r"<(\w{4})> <(\w{4})>\n(?!endcodespace)", font["/ToUnicode"].get_data().decode()):
            if name != "/Maths" and chr(int(code, 16)) in purpose:
                assert embedded.getBestCmap().get(int(code, 16)) == embedded.getGlyphName(int(glyph, 16))
                found.add(chr(int(code, 16)))
    assert found >= set("⁻⁴⁹′≤₂")


def test_a_formula_with_no_place_on_a_page_stops_the_report(tmp_path):
    (tmp_path / "report.css").write_text('{% include "tubecalc/report.css" %} .step { display: none }')
    with pytest.raises((Defect, Refusal), match="would be left blank"):
        render_pdf(custom({"a": 2}, "b = 3 * a"), tmp_path)
