"""Downloads, rosters, identities, overrides and the files that are written."""

import csv
import io
import json
import os
import shutil
import sys

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from quick import sample
from support import ROOT, practice_release

from mg1edu.errors import CourseError
from mg1edu.files import write_whole
from mg1edu.grading import script, submissions
from mg1edu.grading.notebook import NotANotebook, read_notebook
from mg1edu.homework.notebooks import key_notebook
from mg1edu.homework.release import draw_release, load_release
from mg1edu.homework.sheet import unpack
from mg1edu.ipynb import notebook_text
from mg1edu.text import decode, file_stem

FORMATS = ROOT / "tests" / "formats"
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Homework 1 (8),Homework 10 (9)
,,,,,,Manual Posting,
    Points Possible,,,,,5,10,20
"Éxample, Zoë",11,00123,zoe,A,4,,
"Sample, Two",12,00456,two,A,3,,
"Sample, Three",13,00789,three,A,2,7,
"""


def summary(rows):
    return {name: (row["score"], row["status"]) for name, row in rows.items()}


def canvas_files(course):
    return {
        "examplezoe_11_900_hw1.ipynb": course.quick("00123"),
        "sampletwo_LATE_12_901_a_b.ipynb": course.quick("00456"),
    }


def test_canvas_the_gradebook_comes_back_with_only_the_new_marks(course):
    rows = summary(course.grade(canvas_files(course), CANVAS))
    assert rows == {"00123": ("16", "graded"), "00456": ("16", "graded"), "00789": ("", "missing")}
    assert course.text("gradebook.csv").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Homework 1 (8)",
        "    Points Possible,,,,,10",
        '"Éxample, Zoë",11,00123,zoe,A,8',
        '"Sample, Two",12,00456,two,A,8',
    ]
    assert "as late" in course.text("report.html")
    assert "scaled" in course.text("report.html")


def with_semicolons(text):
    csv.writer(out := io.StringIO(), delimiter=";").writerows(csv.reader(io.StringIO(text)))
    return out.getvalue()


@sample(4)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("Éxample, Zoë", "Пример, Ђ").encode("cp1251"),
        lambda text: with_semicolons(text).encode(),
        lambda text: ("sep=;\n" + with_semicolons(text)).encode(),
        lambda text: text.replace("\n", "\r\n\r\n,,,\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("Queueing, autumn term\n\n" + text).encode(),
        lambda text: text.replace(",00", ",").encode(),
        lambda text: text.replace("SIS User ID", " sis user id ").encode(),
    ],
)
def test_rosters_as_people_save_them(course, save):
    rows = summary(course.grade(canvas_files(course), save(CANVAS)))
    assert (rows["00123"], rows["00456"], len(rows)) == (("16", "graded"), ("16", "graded"), 3)
    before, after = decode(save(CANVAS)), decode((course.out / "gradebook.csv").read_bytes())
    assert after[1:] == before[1:]
    assert [line[-3:] for line in after[0].replace(";", ",").splitlines()] == ["(8)", ",10", "A,8", "A,8"]


def test_an_xlsx_roster_with_a_title_and_numeric_ids(course):
    book = openpyxl.Workbook()
    for row in (["Class list"], [], ["Matrikel", "Name"], [123, "Zoë"], [456.0, "Two"], [789, "Three"]):
        book.active.append(row)
    book.active["A6"].number_format = "00000"
    book.save(roster := course.folder / "list.xlsx")
    assert list(course.grade({"a.ipynb": course.quick("00123")}, roster)) == ["00123", "456", "00789"]
    filled = openpyxl.load_workbook(course.out / "gradebook.xlsx").active
    assert [cell.value for cell in filled["C"][2:]] == ["hw1", 16, None, None]


@sample(3)
@pytest.mark.parametrize(
    ("roster", "words"),
    [
        ("", "is empty"),
        ("Colour,Shape\nred,round\n", "--id-column"),
        ("id\n123\n00123\n", "rows 2 and 3"),
        ("00123\n00456\n", "needs a header"),
        ("id,hw1 draft,hw1 final\n123,,\n", "--grade-column"),
        (b"\xd0\xcf\x11\xe0\0\0old Excel", "not a CSV or .xlsx"),
        (b"PK\x03\x04 cut short", "cannot be read as .xlsx"),
    ],
)
def test_a_roster_that_cannot_be_used_says_why(course, roster, words):
    with pytest.raises(CourseError, match=words):
        course.grade({"a.ipynb": course.quick("00123")}, roster)
    assert not (course.out / "grades.csv").exists()


@sample(2)
@pytest.mark.parametrize("joint", ["_/", "/", "_"])
@pytest.mark.parametrize(
    ("header", "row", "filled"),
    [
        (
            "Identifier,Full name,Email address,Status,Grade,Maximum Grade",
            "Participant {},{},{}@example.org,,,100.00",
            ",80,",
        ),
        (
            "ID;Vollständiger Name;E-Mail-Adresse;Status;Bewertung;Bestwertung",
            "Teilnehmer/in{};{};{}@example.org;;;2,00",
            ";1,6;",
        ),
    ],
)
def test_moodle_in_two_languages(course, joint, header, row, filled):
    roster = "\n".join([header, row.format(71, "Zoë Éxample", "zoe"), row.format(72, "Two Sample", "two")])
    files = {f"Zoë Éxample_71_assignsubmission_file{joint}x_1_2_y.ipynb": course.quick("00123")}
    assert course.grade(files, roster)["00123"]["status"] == "graded"
    assert filled in course.text("gradebook.csv").splitlines()[1]
    assert "could not be checked" in course.text("report.html")


def test_blackboard(course):
    def name(user, day, rest):
        return f"Homework_1_{user}_attempt_2026-03-0{day}-10-00-00{rest}"

    files = {
        name("z_ex", 2, ".txt"): "receipt",
        name("z_ex", 1, "_hw1.ipynb"): course.notebook("z_ex", solved=False),
        name("z_ex", 2, "_hw1.ipynb"): course.quick("z_ex"),
        name("two", 1, ".txt"): "receipt",
        name("three", 1, "_x_1_2_.ipynb"): course.quick("003"),
    }
    roster = 'Last Name,Username,Student ID,"HW 1 [Total Pts: 40 Score] |99"\nA,z_ex,1,\nB,two,2,\nC,three,3,\n'
    rows = summary(course.grade(files, roster))
    assert rows == {"z_ex": ("16", "needs_review"), "2": ("", "needs_review"), "003": ("16", "graded")}
    assert course.text("gradebook.csv").splitlines()[1:] == ["C,three,3,32"]
    assert "receipt, but no file" in course.text("report.html")


def test_every_mishap_is_named_and_nobody_is_dropped(course):
    other = {name: draw_release(ROOT, name, seed="other") for name in ("hw1", "hw2")}
    mishaps = {
        "and may be mistyped": course.quick("s11"),
        "belongs to Number 9": course.quick("s9"),
        "no usable student ID": course.quick(""),
        "wrong homework: hw2, not hw1": notebook_text(key_notebook(other["hw2"], "s4")),
        "another release": notebook_text(key_notebook(other["hw1"], "s5")),
        "practice form": (ROOT / "exercises" / "hw1.ipynb").read_bytes(),
        "damaged notebook": course.quick("s7")[:900],
        "is not a notebook": b"%PDF-1.7 \xff\xfe",
    }
    files = {f"number_{100 + n}_1_hw.ipynb": content for n, content in enumerate(mishaps.values(), start=1)}
    files |= {"number_109_1_hw.ipynb": course.quick("s9"), "number_109_2_notes.pdf": "%PDF"}
    files |= {"stranger_555_1_hw.ipynb": course.quick("s55"), "loose.ipynb": "{}", "__MACOSX/._x": ""}
    roster = "Student,ID,SIS User ID\n" + "".join(f"Number {n},{100 + n},s{n}\n" for n in range(1, 10))
    rows = course.grade(files, roster)
    assert {name for name, row in rows.items() if row["status"] != "needs_review"} == {"s9"}
    assert set(rows) == {*(f"s{n}" for n in range(1, 10)), "555", "loose.ipynb"}
    for words in [*mishaps, "555 is not on the roster", "notes.pdf"]:
        assert words in course.text("report.html")
    assert course.text("gradebook.csv").count(",16") == 1
    assert "Number 9" not in course.text("feedback/s2.html")


def test_without_a_roster_borrowed_ids_still_show(course):
    files = {f"n_{user}_1_hw.ipynb": course.quick(typed) for user, typed in ((1, "1"), (2, "2"), (3, "2"))}
    assert [row["status"] for row in course.grade(files).values()] == ["graded", "graded", "needs_review"]
    files = {f"n_{user}_1_hw.ipynb": course.quick("s1") for user in (1, 2)}
    assert [row["status"] for row in course.grade(files).values()] == ["needs_review"] * 2
    assert (
        course.grade({"a.ipynb": course.quick("s1"), "b.ipynb": course.quick("S1")})["S1"]["status"] == "needs_review"
    )
    assert "2 submissions" in course.text("report.html")


def test_the_later_canvas_upload_counts(course):
    files = {"n_1_10_hw.ipynb": course.quick("1"), "n_1_9_hw-1.ipynb": course.notebook("1", solved=False)}
    assert summary(course.grade(files)) == {"1": ("16", "needs_review")}


def test_student_text_stays_text_and_paths_stay_inside(course):
    markup = "<script>alert(1)</script>"
    files = {
        "../../escaped.ipynb": course.notebook(function=False, overhead=f'hw.answer("overhead", 1 / int("{markup}"))'),
        "/abs/=cmd|' calc'!A1": "x",
        "<img src=x onerror=alert(1)>.ipynb": course.quick("../../up"),
    }
    rows = course.grade(files, "id,name\ns1,=2+2\n")
    assert "'=cmd|' calc'!A1" in rows
    assert "'=2+2" in course.text("gradebook.csv")
    pages = [path.read_text(encoding="utf-8") for path in course.out.rglob("*.html")]
    assert len(pages) == 4
    assert not [page for page in pages if "<script" in page or "<img" in page]
    assert markup in course.text("feedback/s1.html")
    assert not list(course.folder.parent.glob("escaped*"))


def test_size_limits_and_links(course, monkeypatch):
    rows = course.grade({"big.ipynb": " " * (21 * 2**20), "ok.ipynb": course.quick("s1")})
    assert summary(rows) == {"big.ipynb": ("", "needs_review"), "s1": ("16", "graded")}
    assert "the limit is 20 MB" in course.text("report.html")
    for limit, words in (("MOST_FILES", "limit of 1 files"), ("LARGEST_DOWNLOAD", "GB, and the limit")):
        with monkeypatch.context() as patch, pytest.raises(CourseError, match=words):
            patch.setattr(submissions, limit, 1)
            course.grade({"a": "aa", "b": "bb"})
    (folder := course.folder / "class").mkdir()
    (course.folder / "key.ipynb").write_text(course.quick("s1"), encoding="utf-8")
    (folder / "link.ipynb").symlink_to(course.folder / "key.ipynb")
    assert summary(course.grade(folder)) == {"link.ipynb": ("", "needs_review")}
    with pytest.raises(CourseError, match="not a zip"):
        course.grade(course.folder / "release.json")


def test_overrides_survive_a_regrade_and_bad_ones_are_refused(course):
    files = canvas_files(course)
    course.grade(files, CANVAS)
    path = course.out / "overrides.csv"
    start = path.read_text()
    path.write_text(mine := start + '123,long-delay,"2,5",Nearly <b>there</b>\n789,total,20,By hand\n999,total,1,\n')
    for _ in range(2):
        rows = summary(course.grade(files, CANVAS))
        assert (rows["00123"], rows["00789"]) == (("18.5", "graded"), ("20", "graded"))
    assert path.read_text() == mine
    assert "Nearly <b>there</b>" in course.text("feedback/00123.html")
    assert "no student 999" in course.text("report.html")
    for row, words in (
        ("123,overhead,3,", "from 0 to 2"),
        ("123,q9,1,", "must be one of"),
        ("123,total,x,", "got 'x'"),
    ):
        path.write_text(start + row)
        with pytest.raises(CourseError, match=f"row 3 .*{words}"):
            course.grade(files, CANVAS)
    (course.folder / "release.json").write_text(practice_release("hw2").to_json(), encoding="utf-8")
    with pytest.raises(CourseError, match="holds the marks for hw1"):
        course.grade(files)


def test_an_interrupted_run_resumes_and_leaves_no_gradebook(course, monkeypatch):
    collect, seen = script.collect_answers, []

    def interrupt_the_second(notebook, *rest):
        seen.append(notebook.student_id)
        if len(seen) == 2:
            raise KeyboardInterrupt
        return collect(notebook, *rest)

    monkeypatch.setattr(script, "collect_answers", interrupt_the_second)
    with pytest.raises(KeyboardInterrupt):
        course.grade(canvas_files(course), CANVAS, jobs=1)
    assert not list(course.out.glob("grade*"))
    assert course.grade(canvas_files(course), CANVAS, jobs=1)["00456"]["score"] == "16"
    assert seen == ["00123", "00456", "00456"]


def test_a_write_that_fails_leaves_the_old_file(tmp_path, monkeypatch):
    write_whole(path := tmp_path / "gradebook.csv", "old")
    monkeypatch.setattr(os, "replace", lambda *_: sys.exit())
    with pytest.raises(SystemExit):
        write_whole(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("gradebook.csv", "old")]


def test_format_1_grades_as_it_always_did(course):
    shutil.copy(FORMATS / "release-1.json", course.folder / "release.json")
    course.out.mkdir()
    shutil.copy(FORMATS / "overrides-1.csv", course.out / "overrides.csv")
    course.grade(FORMATS / "submission-1.ipynb")
    assert course.text("grades.csv") == (FORMATS / "grades-1.csv").read_text()
    opening = dict(read_notebook((FORMATS / "submission-1.ipynb").read_bytes()).sources)[3]
    assert unpack(opening.split('"""')[1]).paper("007") == load_release(course.folder).without_answers().paper("007")

    (course.folder / "release.json").write_text('{"format": 3}')
    with pytest.raises(CourseError, match="format 3"):
        load_release(course.folder)


def test_format_2_grades_as_it_always_did(course):
    shutil.copy(FORMATS / "release-2.json", course.folder / "release.json")
    for run in (False, True):
        course.grade(FORMATS / "submission-2.ipynb", run=run)
        assert course.text("grades.csv") == (FORMATS / "grades-2.csv").read_text()


@given(
    st.text()
    | st.lists(st.sampled_from(["hw.answer(", '"a"', ",", ")", "\n", " ", "%", "!", "def f():", "1", "'''"])).map(
        "".join
    )
)
def test_any_cell_is_split_without_an_error(source):
    notebook = read_notebook(json.dumps({"cells": [{"cell_type": "code", "source": source}]}).encode())
    assert all(statement.cell == 1 for statement in notebook.statements())


@given(st.binary(), st.text())
def test_any_bytes_are_refused_or_decoded_without_loss_and_any_id_is_a_file_name(content, student_id):
    text, encoding, mark = decode(content)
    assert mark + text.encode(encoding, "surrogateescape") == content
    with pytest.raises(NotANotebook):
        read_notebook(content)
    assert not set(file_stem(student_id)) & set("/\\:\0")


def test_dated_file_names_are_not_taken_for_canvas(course):
    files = {"ann/hw1_2026_12_18.ipynb": course.quick("s1"), "bo/hw1_2026_12_17.ipynb": course.quick("s2")}
    assert summary(course.grade(files)) == {"s1": ("16", "graded"), "s2": ("16", "graded")}


def test_a_column_of_notes_is_not_overwritten(course):
    course.grade({"a.ipynb": course.quick("s1")}, "Student ID,Note,Assignment 1\ns1,extra time,7\n")
    assert course.text("gradebook.csv").endswith("s1,extra time,7,16\n")


def test_doubts_about_which_notebook_or_whose(course):
    roster = "Student,ID,SIS User ID\nA,1,20481\nB,2,20482\n"
    for files, words in (
        ({"a_1_5_hw.ipynb": course.quick("20481"), "a_1_6_hw.ipynb": "{"}, "A later upload"),
        ({"Ann 20481.ipynb": course.quick("20482")}, "another student's ID"),
        ({"a.ipynb": course.notebook("1", function=False, after=['student_id = "20481"'])}, "Besides 20481"),
    ):
        assert "needs_review" in {row["status"] for row in course.grade(files, roster).values()}
        assert words in course.text("report.html")


def test_a_lone_blackboard_username_with_an_underscore_and_an_unsaved_notebook(course):
    files = {"HW_1_a_lee_attempt_2026-03-01-10-00-00_hw1.ipynb": course.notebook("a_lee", solved=False)}
    assert course.grade(files, "Username\nlee\na_lee\n")["a_lee"]["score"] == "0"
    assert "no answer at all" in course.text("report.html")
