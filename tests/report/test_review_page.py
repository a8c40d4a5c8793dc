"""The review page, in Chromium. Every test also requires that the page asked for nothing and raised no error."""

import json
import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

import tubecalc
from tests.support import ROOT, command, needs, package
from tubecalc.api import package_of
from tubecalc.record.index import Index
from tubecalc.report.content import content_of
from tubecalc.report.maths.boxes import Run, marks
from tubecalc.report.review_page import render_html

pytestmark = needs("chromium")

CASE = """
[calculation]
number = "R-1"
title = "A joint"

[[analysis]]
name = "load"
method = "custom"
[analysis.inputs]
d = { value = "3/4 in", reference = "D", source = "sheet 2", description = "Diameter" }
w = { value = "3 mm", description = "Unused width" }
[[analysis.steps]]
formula = "A = pi * d**2 / 4"
description = "Area"
reference = "Handbook 3"
[[analysis.steps]]
formula = "P = p * A"
description = "End load"
[[analysis.steps]]
formula = "u = 2 * w"
description = "Unused sum"

[[analysis]]
name = "joint"
method = "custom"
[analysis.inputs]
F = { from = "load.P" }
F_a = "5 kN"
L = "40 mm"
L_min = "30 mm"
[[analysis.steps]]
symbol = "phi_e"
cases = [{ when = "L < L_min", formula = "0.5" }, { formula = "1" }]
description = "Efficiency"
[[analysis.checks]]
formula = "F <= phi_e * F_a"
description = "Pull-out"
[[analysis.checks]]
formula = "L >= L_min"
description = "Length"

[inputs]
p = "10 MPa"

[[reference]]
key = "D"
text = "Drawing 7"
"""
STUDY = """
[[sweep]]
vary = [{ input = "joint.F_a", from = "4 kN", to = "6 kN", points = 3 }]
"""
SCRIPT = '</script></style></title></textarea>"><script>document.title = 1</script><img src="asset:x" data-under="0">'


def written(folder, text):
    (folder / "case.toml").write_text(text, encoding="utf-8")
    return page_of(package_of(folder / "case.toml", []), folder)


def page_of(worked, folder):
    path = folder / "page.html"
    path.write_text(render_html(worked), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser):
    context, faults = browser.new_context(viewport={"width": 1300, "height": 800}, offline=True), []

    def opened(path, before=""):
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("request", lambda each: each.url.startswith((path.as_uri(), "data:")) or faults.append(each.url))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.add_init_script(before)
        page.goto(path.as_uri())
        return page

    yield opened
    context.close()
    assert faults == []


@pytest.fixture(scope="module")
def joint(tmp_path_factory):
    return written(tmp_path_factory.mktemp("joint"), CASE)


@pytest.fixture(scope="module")
def ubend(tmp_path_factory):
    return page_of(package(ROOT / "cases" / "ubend-expansion.toml"), tmp_path_factory.mktemp("ubend"))


def tick(page, about):
    return page.get_by_label(f"Tick {about}", exact=True)


def entry(page, about):
    return page.locator(".entry", has=tick(page, about))


def shown(page):
    labels = page.locator(".entry:visible input").evaluate_all("boxes => boxes.map(box => box.ariaLabel)")
    return {label.removeprefix("Tick ") for label in labels}


def focused(page):
    return page.evaluate("document.activeElement.closest('.entry')?.querySelector('input').ariaLabel.slice(5)")


def pick(page, text):
    page.select_option("#margin", page.locator("#margin option", has_text=text).get_attribute("value"))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_symbol_shows_its_value_and_source_and_leads_to_its_step(visit, joint):
    page = visit(joint)
    entry(page, "load, step 2").locator("[data-q]").nth(1).click()
    assert page.inner_text("#card-value") == "A = 285.023 mm²"  # π 19.05² / 4
    assert page.inner_text("#card-source") == "Handbook 3"
    assert page.inner_text("#card-uses") == "Used in step 2"
    page.get_by_text("Go to step 1").click()
    assert focused(page) == "load, step 1"
    entry(page, "load, step 1").locator("[data-q]").first.click()
    assert page.inner_text("#card-source") == "[D] sheet 2. Typed as 3/4 in\nDrawing 7"


def test_a_link_crosses_analyses_and_a_jump_lifts_the_filter_that_hides_its_target(visit, joint):
    page = visit(joint)
    page.fill("#search", "load.P")
    entry(page, "joint, input F").locator("[data-q]").click()
    page.locator("#card").get_by_text("From load.P").click()
    assert focused(page) == "load, step 2"
    assert page.input_value("#search") == ""


def test_a_margin_leaves_only_what_leads_to_it(visit, joint):
    page = visit(joint)
    everything = shown(page)
    checks = {
        each.description: f"joint, check {each.key}"
        for each in tubecalc.run(joint.parent / "case.toml").analysis("joint").checks
    }
    pick(page, "Pull-out")
    assert everything - shown(page) == {"load, input w", "load, step 3", checks["Length"]}
    pick(page, "Length")
    assert shown(page) == {"joint, input L", "joint, input L_min", checks["Length"]}
    assert [each.split()[1] for each in page.locator("main h2:visible").all_inner_texts()] == ["joint:"]
    assert page.locator("main p:visible").all_inner_texts() == ["Pass. Utilisation 0.750, margin +33.3 %."]
    page.click("#clear")
    assert shown(page) == everything
    assert page.locator(".out").count() == 0


def test_a_margin_under_a_load_case_that_is_not_printed_says_so(visit, tmp_path):
    cases = "".join(
        f'[[load_case]]\nname = "{name}"\ninputs = {{ p = "{p} MPa", L = "{length} mm" }}\n'
        for name, p, length in (("test", 17, 60), ("worn", 2, 35))
    )
    page = visit(written(tmp_path, CASE.replace('L = "40 mm"\n', "").replace('[inputs]\np = "10 MPa"\n', cases)))
    pick(page, "Pull-out")
    assert "load case" not in page.inner_text("#status")
    pick(page, "Length")
    assert "under the load case worn" in page.inner_text("#status")
    assert "joint (test)" in page.inner_text("#status")
    assert page.locator("caption:visible", has_text="Utilisation by load case").count() == 1


@pytest.mark.parametrize(
    ("words", "found"),
    [("unused", {"load, input w", "load, step 3"}), ("END  Load", {"load, step 2", "joint, input F"}), ("zzz", set())],
)
def test_search_finds_words(visit, joint, words, found):
    page = visit(joint)
    page.fill("#search", words)
    assert shown(page) == found
    assert ("No matches" in page.inner_text("#status")) == (not found)


def test_search_finds_a_symbol_by_name_or_letter_and_a_number(visit, joint):
    page = visit(joint)
    for words in ("phi_e", "φe"):
        page.fill("#search", words)
        assert len(shown(page)) == 2  # its step, and the check that uses it
    page.fill("#search", "285.0")
    assert shown(page) == {"load, step 1", "load, step 2"}


def test_a_whole_review_needs_only_the_keyboard(visit, joint):
    page = visit(joint)
    press(page, "/")
    page.keyboard.type("end load")
    press(page, "Enter")
    assert focused(page) == "load, step 2"
    press(page, "x", "c")
    page.keyboard.type("Is p gauge? (j, x)")
    press(page, "Escape", "ArrowRight", "ArrowRight", "Enter")
    assert page.inner_text("#card-description") == "Area"
    press(page, "Enter")
    assert focused(page) == "load, step 1"
    press(page, "b")
    page.wait_for_function("() => document.activeElement.dataset.q")
    assert focused(page) == "load, step 2"
    press(page, "j", "x", "k", "k")
    assert focused(page) == "load, step 1"
    press(page, "m", "ArrowDown", "Enter")
    assert "lead to this margin" in page.inner_text("#status")
    press(page, "Escape", "e")
    assert page.locator(".out").count() == 0
    assert 'about = "load, step 2"\ncomment = "Is p gauge? (j, x)"' in page.input_value("#toml")
    assert ": steps 2 to 3." in page.input_value("#toml")


def test_ticks_and_comments_are_kept_against_the_digest(visit, joint, tmp_path):
    page, beside = visit(joint), visit(joint)
    tick(page, "load, step 1").check()
    page.get_by_label("Write about load, input d").click()
    page.keyboard.type("Which revision?")
    beside.wait_for_function("() => document.querySelector('.commented')")
    tick(beside, "load, step 2").check()
    page.wait_for_function("() => document.querySelectorAll('.ticked').length == 2")
    page.reload()
    assert page.get_by_label("Comment on load, input d").input_value() == "Which revision?"
    assert page.inner_text("#progress").startswith("2/")
    revised = visit(written(tmp_path, CASE.replace("10 MPa", "11 MPa")))
    assert revised.locator(".ticked, .commented").count() == 0
    assert len(revised.evaluate("Object.keys(localStorage)")) == 1  # The other record's marks are within its reach.


def test_the_manuals_example_of_an_export_loads_in_a_case(tmp_path):
    (example,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "review-page.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "case.toml").write_text(CASE + example, encoding="utf-8")
    assert [each.closed for each in tubecalc.run(tmp_path / "case.toml").checking.comments] == [False, True]


def test_the_export_loads_in_the_case(visit, joint, tmp_path):
    page, text = visit(joint), 'A "quoted" \\ word,\n[[analysis]]\n\'\'\' """ σ 😀 =1+1 ' + SCRIPT
    for about in ("load, input d", "load, step 1", "load, step 3", "joint, step 1", "joint, step 2"):
        tick(page, about).check()
    page.get_by_label("Write about load, step 2").click()
    page.get_by_label("Comment on load, step 2").fill(text + "\x7f!")
    page.click("#review")
    page.fill("#general", "Add a sketch.")
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename == "R-1-revA-comments.toml"
    revised = visit(written(tmp_path, CASE + download.value.path().read_text(encoding="utf-8")))

    ticked = f"Ticked in record {tubecalc.run(joint.parent / 'case.toml').digest[:12]}: "
    assert [
        (each.about, each.comment, each.closed) for each in tubecalc.run(tmp_path / "case.toml").checking.comments
    ] == [
        ("", "Add a sketch.", False),
        ("load, step 2", text + " !", False),
        ("load", ticked + "input d; steps 1, 3.", True),
        ("joint", ticked + "every step.", True),
    ]
    assert SCRIPT in revised.inner_text("main")


@pytest.mark.parametrize("broken", ["getItem", "setItem"])
def test_a_browser_that_stores_nothing_is_owned_and_the_export_still_works(visit, joint, broken):
    page = visit(joint, f"Storage.prototype.{broken} = () => {{ throw new DOMException('no') }}")
    tick(page, "load, step 1").check()
    tick(page, "load, step 2").check()
    assert page.is_visible("#unsaved")
    page.click("#review")
    assert "steps 1 to 2" in page.input_value("#toml")


def test_a_script_in_any_field_stays_text(visit, tmp_path):
    text = json.dumps(SCRIPT)
    fields = "".join(
        f"{key} = {text}\n" for key in ("title", "project", "equipment", "company", "purpose", "conclusions")
    )
    case = re.sub(r'(source|description|reference) = "(?!Pull|D")[^"]*"', lambda found: f"{found[1]} = {text}", CASE)
    case = case.replace('title = "A joint"\n', fields).replace("R-1", "<script>")
    case += f"[signoff]\nchecker = {text}\n[[assumption]]\ntext = {text}\nbasis = {text}\n"
    case += f"[[reference]]\nkey = 'K'\ntext = {text}\n[[figure]]\nfile = 'a.svg'\ncaption = {text}\n"
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"></svg>'
    (tmp_path / "a.svg").write_text(drawing)
    page = visit(written(tmp_path, case))
    entry(page, "load, step 1").locator("[data-q]").first.click()
    assert page.title() == f"<script> rev A: {SCRIPT}"
    assert page.inner_text("#card-description") == SCRIPT
    assert page.inner_text("h1") == SCRIPT
    assert SCRIPT in page.text_content("#margin")
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 1)


def test_the_page_has_every_step_glyph_and_picture_of_the_report(visit, ubend):
    page, worked = visit(ubend), package(ROOT / "cases" / "ubend-expansion.toml")
    (section,) = content_of(worked).sections
    assert len([each for each in shown(page) if ", step " in each]) == len(Index(worked.record.analysis()).numbers)
    drawn = page.evaluate(
        "() => Object.fromEntries([...document.querySelectorAll('.drawing')].map(drawing => [drawing.parentElement.id,"
        " [...drawing.querySelectorAll('text, use')].map(run => run.getComputedTextLength?.()"
        " ?? -run.getBBox().height * run.transform.baseVal[0].matrix.d)]))"
    )
    for block in (block for block in (*section.sketches, *section.steps, *section.checks) if block.maths):
        runs = [mark for _, _, mark in marks(block.maths) if isinstance(mark, Run)]
        for run, measured in zip(runs, drawn[block.anchor], strict=True):
            width = sum(glyph.advance for glyph in run.glyphs) * run.size
            height = (run.glyphs[0].top - run.glyphs[0].bottom) * run.size * run.stretch
            assert measured in (pytest.approx(width, abs=0.1), pytest.approx(height, abs=0.1))
    assert page.evaluate("[...document.images].map(each => each.naturalWidth > 0)") == [True] * len(section.plots)
    targets = "[...document.querySelectorAll('a[href^=\"#\"]')].map(link => link.getAttribute('href').slice(1))"
    assert page.evaluate(f"{targets}.filter(id => !document.getElementById(id))") == []


def test_studies_and_the_changes_since_the_last_issue_are_on_the_page(visit, joint, tmp_path):
    (tmp_path / "old.json").write_text(tubecalc.run(joint.parent / "case.toml").to_json(), encoding="utf-8")
    case = CASE.replace('"A joint"', '"A joint"\nrevision = "B"\nprevious = "old.json"').replace("10 MPa", "11 MPa")
    page = visit(written(tmp_path, case + STUDY))
    assert {"Changes since revision A", "Design studies"} <= {
        each.split(maxsplit=1)[-1] for each in page.locator("main h2").all_inner_texts()
    }
    assert page.locator(".step.changed", has=tick(page, "load, step 2")).count() == 1
    assert page.locator(".step.changed", has=tick(page, "load, step 1")).count() == 0
    assert page.evaluate("[...document.images].map(each => each.naturalWidth > 0)") == [True]
    page.set_viewport_size({"width": 340, "height": 640})
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    pick(page, "Length")
    assert page.locator("main h2:visible").count() == 1
    assert page.locator("img:visible").count() == 0


def test_a_narrow_screen_never_scrolls_sideways(visit, ubend):
    page = visit(ubend)
    page.set_viewport_size({"width": 340, "height": 640})
    entry(page, "inner_row, step 20").locator("[data-q]").first.click()
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    for part in ("#card", "#search", "#margin", "#review"):
        box = page.locator(part).bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 340
        assert 0 <= box["y"] < box["y"] + box["height"] <= 640


def test_the_command_writes_the_same_page_each_time_with_an_offices_templates(joint, tmp_path):
    case = joint.parent / "case.toml"
    assert command("run", case, "--format", "html", "-o", tmp_path)[0] == 0
    assert (tmp_path / "R-1-revA.html").read_text(encoding="utf-8") == joint.read_text(encoding="utf-8")
    (tmp_path / "software.html").write_text("<p>Our own words</p>")
    assert command("run", case, "--format", "html", "-o", tmp_path, "--templates", tmp_path)[0] == 0
    assert "Our own words" in (tmp_path / "R-1-revA.html").read_text(encoding="utf-8")
    (tmp_path / "software.html").write_text('<img src="logo.png">')
    status, _, complaint = command("run", case, "--format", "html", "-o", tmp_path, "--templates", tmp_path)
    assert status == 2
    assert "logo.png" in complaint
