import csv
import io
import shutil

import pytest

from tests.archive.issues import failed, rev_a, rev_b
from tests.support import ROOT, command, package
from tubecalc.archive.contents import facts_of
from tubecalc.archive.register import Query


@pytest.fixture
def archive(add, root):
    for report in (failed, rev_a, rev_b):
        add(report())
    return root


def rows(*arguments):
    status, output, error = command("archive", *arguments, "--csv")
    assert (status, error) == (0, "")
    return list(csv.DictReader(io.StringIO(output)))


def test_the_register_lists_each_revision_with_its_standing(archive):
    status, output, _ = command("archive", "list", archive)
    assert status == 0
    assert [" ".join(line.split()).partition(" %")[0] for line in output.splitlines()[1:]] == [
        "CALC-1 A superseded by B PASS +20.0",
        "CALC-1 B current PASS +9.1",
        "CALC-2 A current FAIL −40.0",
    ]


def test_the_csv_keeps_text_as_text_and_margins_as_numbers(archive):
    first, _, last = rows("list", archive)
    assert (first["superseded_by"], first["checker"], first["least_margin_percent"]) == ("B", "Example Checker", "20")
    assert (archive / first["path"]).read_bytes() == rev_a()
    assert (last["title"], last["least_margin_percent"]) == ("'=1+1", "-40")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--margin-under", "10 %"], ["CALC-1 B", "CALC-2 A"]),
        (["--margin-under", "0"], ["CALC-2 A"]),
        (["--margin-under", "-50"], []),
        (["--method", "Custom", "--margin-under", "9"], ["CALC-2 A"]),
        (["--method", "custom", "--method-version", "no such"], []),
        (["--method", "cust"], []),
        (["--source", "d 101"], ["CALC-1 A", "CALC-1 B", "CALC-2 A"]),
        (["--source", "Office standard 12", "--margin-under", "0"], ["CALC-2 A"]),
        (["--material", "304"], []),
    ],
)
def test_a_search_gives_those_that_meet_every_condition(archive, options, expected):
    assert [f"{row['number']} {row['revision']}" for row in rows("search", archive, *options)] == expected


def test_a_misspelt_method_is_not_taken_for_one_never_used(archive):
    assert "The methods in this archive are: custom" in command("archive", "search", archive, "--method", "custon")[2]


def test_a_package_is_found_by_its_methods_materials_and_documents():
    record = package(ROOT / "cases" / "utube-package.toml").record
    facts = facts_of(b"", record, ())
    version = next(each.method_version for each in record.analyses if each.method == "ubend-expansion")
    assert Query("ubend-expansion", version, material="304", source="drawing D-101").matches(facts)
    assert all(Query(source=text).matches(facts) for text in ("Singh", "UG-27", "example-304.toml"))
    assert not any(
        query.matches(facts) for query in (Query("fin-bending"), Query(material="316"), Query(source="Platus"))
    )


@pytest.mark.parametrize(
    "options", [[], ["--method-version", "1"], ["--margin-under", "nan"], ["--margin-under", "ten"]]
)
def test_a_search_that_asks_nothing_clear_is_refused(tmp_path, options):
    assert command("archive", "search", tmp_path, *options)[0] == 2


@pytest.mark.parametrize("verb", ["list", "verify"])
def test_a_missing_archive_is_refused_and_an_empty_one_is_not(tmp_path, verb):
    assert (command("archive", verb, tmp_path / "absent")[0], command("archive", verb, tmp_path)[0]) == (2, 0)


def test_a_search_of_the_wrong_folder_is_not_answered_with_none(tmp_path):
    (tmp_path / "letter.txt").touch()
    status, _, error = command("archive", "search", tmp_path, "--margin-under", "10")
    assert (status, "no archive" in error) == (2, True)


@pytest.mark.parametrize("lost", ["CALC-2/A/data", "CALC-2"])
def test_an_answer_that_may_be_incomplete_says_so(archive, lost):
    shutil.move(archive / lost, archive.parent / "elsewhere")
    status, output, error = command("archive", "search", archive, "--margin-under", "10")
    assert (status, "CALC-1" in output, "CALC-2" in error and "left out" in error) == (1, True, True)
