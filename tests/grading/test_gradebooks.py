"""The file to upload: the right column, the right scale, and no harm to anything else."""

import json
import os
import shutil

import openpyxl
import pytest
from platforms import CANVAS_HEAD, canvas, canvas_files, upload
from quick import sample
from support import ROOT

from mg1edu.cli import main
from mg1edu.errors import CourseError

FORMATS = ROOT / "tests" / "formats"
WORKSHEET = "Identifier,Full name,Email address,Status,Grade,{},Last modified (grade),Feedback comments\n"
BRIGHTSPACE = "OrgDefinedId,Username,Last Name,First Name,{},End-of-Line Indicator\n#s1,#n1,Sample,N1,{},#\n"
MOODLE = "First name,Last name,ID number,{},Last downloaded from this course\nN1,Sample,s1,{},1797700000\n"


def one(course):
    return {"a.ipynb": course.quick("s1")}


def marks(rows):
    return {row[2]: row[-1] for row in rows[2:]}


@sample(5)
@pytest.mark.parametrize(
    ("roster", "expected"),
    [
        (
            canvas("", maximum="100.00"),
            f'{CANVAS_HEAD},Homework 1 (8)\n    Points Possible,,,,,100.00\n"Sample, N1",11,s1,n1,A,80',
        ),
        (
            "LastName,FirstName,ID,SIS User ID,SIS Login ID,Integration ID,Section,Quiz (7),HW #01 (8)\n"
            'Points Possible,,,,,,,5,"1,000.00"\nSample,N1,11,s1,n1,i,A,4,',
            "LastName,FirstName,ID,SIS User ID,SIS Login ID,Integration ID,Section,HW #01 (8)\n"
            'Points Possible,,,,,,,"1,000.00"\nSample,N1,11,s1,n1,i,A,800',
        ),
        (
            "Teilnehmer;ID;SIS-Nutzer-ID;Abschnitt;Quiz (7);hw1 (8);Summe\nMögliche Punkte;;;;5;2,00;(nur lesen)\n"
            "N1;11;s1;A;4;;4",
            "Teilnehmer;ID;SIS-Nutzer-ID;Abschnitt;hw1 (8)\nMögliche Punkte;;;;2,00\nN1;11;s1;A;1,6",
        ),
        (
            canvas("", column="Homework 10 (9)"),
            f'{CANVAS_HEAD},hw1\n    Points Possible,,,,,20\n"Sample, N1",11,s1,n1,A,16',
        ),
        (
            BRIGHTSPACE.format("Quiz Points Grade,Homework 1 Points Grade <Numeric MaxPoints:50 Weight:5>", "4,"),
            "OrgDefinedId,Username,Homework 1 Points Grade <Numeric MaxPoints:50 Weight:5>,End-of-Line Indicator\n"
            "#s1,#n1,40,#",
        ),
        (
            BRIGHTSPACE.format("Quiz Points Grade <Numeric MaxPoints:5>", "4"),
            "OrgDefinedId,Username,hw1 Points Grade <Numeric MaxPoints:20>,End-of-Line Indicator\n#s1,#n1,16,#",
        ),
        (
            "Username,Quiz [Total Pts: 5 Score] |7,HW 1 [Total Pts: 40 Score] |8,Feedback to Learner\n"
            "s1,4,Needs Grading,x",
            "Username,HW 1 [Total Pts: 40 Score] |8\ns1,32",
        ),
        (
            WORKSHEET.format("Maximum Grade") + "Participant 71,N1 Sample,s1@example.org,,,10.00,-,Well done",
            "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade)\n"
            "Participant 71,N1 Sample,s1@example.org,,8,10.00,-",
        ),
        (
            MOODLE.format("Quiz: Q (Real),Assignment: hw1 (Real),Assignment: hw1 (Percentage)", "4,-,-"),
            MOODLE.format("Assignment: hw1 (Real)", "16").strip(),
        ),
        ("id,Quiz,hw1 (out of 10)\ns1,4,\ns2,3,7", "id,Quiz,hw1 (out of 10)\ns1,4,8\ns2,3,7"),
        (
            "Identifier,Full name,ID number,Grade,Maximum Grade\n"
            "Participant 1,A,s1,,10\nParticipant 2,B,s2,,10\nSum,,,,20",
            "Identifier,Full name,ID number,Grade,Maximum Grade\nParticipant 1,A,s1,8,10",
        ),
        (
            "hw1 (8),Quiz (7),Section,SIS User ID,ID,Student\n10,5,,,,Points Possible\n,4,A,s1,11,N1",
            "hw1 (8),Section,SIS User ID,ID,Student\n10,,,,Points Possible\n8,A,s1,11,N1",
        ),
        ("id,hw1 \uff08out of 10\uff09\ns1,", "id,hw1 \uff08out of 10\uff09\ns1,8"),
        ("id,HW1 /5\ns1,", "id,HW1 /5\ns1,4"),
        ("id,Homework 1 [50 pts]\ns1,", "id,Homework 1 [50 pts]\ns1,40"),
        ("id,hw1\nOut of,10\ns1,", "id,hw1\nOut of,10\ns1,8"),
        ("id,hw1,hw1 - Max Points\ns1,,10", "id,hw1,hw1 - Max Points\ns1,8,10"),
        ("id,Name,hw1\n,No ID yet,5\ns1,A,", "id,Name,hw1\n,No ID yet,5\ns1,A,16"),
        ("Student,ID,Section,Notes\nA,s1,2,x", "Student,ID,Section,Notes,hw1\nA,s1,2,x,16"),
        ("Student,ID,Section,Quiz (10),hw1\nA,s1,2,7,", "Student,ID,Section,Quiz (10),hw1\nA,s1,2,7,16"),
        ("id,hw1,Quiz (a),Phone\ns1,,#,2025550100\ns2,,,", "id,hw1,Quiz (a),Phone\ns1,16,#,2025550100\ns2,,,"),
        ("id,hw10,Homework 1: Residual time\ns1,,", "id,hw10,Homework 1: Residual time\ns1,,16"),
        ("id,HW1 corrections,hw1,Homework 1 (late)\ns1,,,", "id,HW1 corrections,hw1,Homework 1 (late)\ns1,,16,"),
    ],
)
def test_each_export_comes_back_as_its_importer_takes_it(course, roster, expected):
    upload(course, one(course), roster)
    assert course.text("gradebook.csv") == expected + "\n"


@sample(3)
@pytest.mark.parametrize(
    ("roster", "words"),
    [
        (canvas("", column="HW1 corrections (8)"), "HW1 corrections.*None is named just for hw1"),
        (canvas("", column="Homework 1 (late) (8)"), "--grade-column"),
        ("id,Homework 1.5,Grade\ns1,,", "--grade-column"),
        ("id,hw1,Homework 1\ns1,,", "--grade-column"),
        (WORKSHEET.format("Scale") + 'Participant 71,N1,s1@example.org,,,"1\n2\n3",-,', "graded on a scale"),
        (WORKSHEET.format("Skala") + 'Participant 71,N1,s1@example.org,,,"gut\nsehr gut",-,', "graded on a scale"),
        (MOODLE.format("Assignment: hw1 (Letter)", "-"), "display type Real"),
        (BRIGHTSPACE.format("hw1 Points Grade <PassFail MaxPoints:1>", ""), "numeric item"),
        (BRIGHTSPACE.format("hw1 Grade Symbol", ""), "numeric item"),
        ("Username,hw1 [Total Pts: 20 Letter] |8\ns1,", "shown as Letter"),
    ],
)
def test_a_column_in_doubt_stops_the_run(course, roster, words):
    with pytest.raises(CourseError, match=words):
        upload(course, one(course), roster)
    assert not list(course.out.glob("grade*"))


def test_the_instructor_settles_the_column(course):
    roster = canvas("", column="HW1 corrections (8)")
    assert upload(course, one(course), roster, grade_column="hw1 corrections")[0][-1] == "HW1 corrections (8)"
    assert upload(course, one(course), roster, grade_column="hw1")[0][-1] == "hw1"
    for name, words in (("Homework 1 Current Score", "Canvas computes it"), ("Quiz 70", "must name one column")):
        with pytest.raises(CourseError, match=words):
            upload(course, one(course), roster, grade_column=name)


@pytest.mark.parametrize(
    "roster", [MOODLE.format("Assignment: hw1 (Real)", "-"), canvas("", maximum="0"), canvas("", maximum='"1,000"')]
)
def test_an_unknown_maximum_is_said_and_can_be_given(course, roster, capsys):
    assert "16" in upload(course, one(course), roster)[-1]
    assert "scale is unknown" in capsys.readouterr().out
    inputs = [course.folder, course.folder / "download.zip", "--roster", course.folder / "roster.csv"]
    main(["grade", *map(str, inputs), "--out", str(course.out), "--no-run", "--out-of", "30"])
    assert ",24" in course.text("gradebook.csv")
    assert "scale is unknown" not in capsys.readouterr().out


def test_marks_that_are_there_already(course):
    files, roster = canvas_files(course, 5), canvas("", "ex", "9.50", "8.00", "complete", "3", "")
    assert marks(upload(course, files, roster)) == {"s1": "8", "s2": "ex"}
    for words in ("s2 (Sample, N2) keeps ex", "s3 (Sample, N3) keeps 9.50, not 8", "s5 (Sample, N5) keeps complete"):
        assert words in course.text("report.html")
    assert marks(upload(course, files, roster, replace_marks=True)) == {"s1": "8", "s2": "ex", "s3": "8", "s5": "8"}
    assert "replaced: s3 (Sample, N3) from 9.50 to 8; s5" in course.text("report.html")
    assert upload(course, one(course), "id,hw1\ns1,EX\n", replace_marks=True)[1] == ["s1", "EX"]


def test_regrades_change_only_the_graders_own_marks(course):
    files = canvas_files(course, 4)
    upload(course, files, canvas("", "", "", ""))
    assert "lacks marks" not in course.text("report.html")
    for total in (18, 19):  # the second run's file is never uploaded
        (course.out / "overrides.csv").write_text(f"student_id,question,score\ns1,total,{total}\ns2,total,{total}\n")
        assert len(marks(upload(course, files, canvas("", "", "", "")))) == 4
        assert "export the gradebook again" in course.text("report.html")
    files["samplen4_14_999_hw1.ipynb"] = "{"
    assert marks(upload(course, files, canvas("8.00", "7.00", "8.00", "8.00"))) == {"s1": "9.5"}
    for words in ("s1 (Sample, N1) from 8.00 to 9.5", "s2 (Sample, N2) keeps 7.00", "s4 (Sample, N4) has 8.00"):
        assert words in course.text("report.html")
    course.grade(files, run=False)
    assert "gradebook.csv was not written by this run" in course.text("report.html")


@pytest.mark.parametrize("stored", ["marks-1", "written-1.json"])
def test_stored_marks_are_known_as_the_graders(course, stored):
    """marks-1 is an --out folder with no ledger. Its run gave 007 a 5, and found s2 with a 3."""
    shutil.copy(FORMATS / "release-1.json", course.folder / "release.json")
    if stored == "marks-1":
        shutil.copytree(FORMATS / stored, course.out)
    else:
        (course.out / ".work").mkdir(parents=True)
        shutil.copy(FORMATS / stored, course.out / ".work" / "written.json")
    (course.out / "overrides.csv").write_text("student_id,question,score\n007,total,0\ns2,total,0\n")
    roster = canvas("5.00", "3.00", column="Homework 2 (8)", maximum="5").replace("s1", "007")
    assert marks(upload(course, FORMATS / "submission-1.ipynb", roster)) == {"007": "0"}
    ledger = course.out / ".work" / "written.json"
    assert json.loads(ledger.read_text()) == {"format": 1, "marks": {"7": [0, 5]}}
    for text, words in (('{"format": 2}', "format 2"), ("[", "is damaged")):
        ledger.write_text(text)
        with pytest.raises(CourseError, match=words):
            upload(course, FORMATS / "submission-1.ipynb", roster)


def test_workbooks(course):
    def filled(*rows):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(roster := course.folder / "list.xlsx")
        course.grade(one(course), roster, run=False)
        return list(openpyxl.load_workbook(course.out / "gradebook.xlsx").active.values)

    assert filled(("id", "Quiz", "hw1"), ("s1", 4, "=B2*2"))[1] == ("s1", 4, "=B2*2")
    assert "keeps a formula" in course.text("report.html")
    export = [("ID number", "Quiz: Q (Real)", "Assignment: hw1 (Real)"), ("s1", 4, "-"), ("s2", 3, "-")]
    assert filled(*export) == [("ID number", "Assignment: hw1 (Real)"), ("s1", 16)]


def test_a_gradebook_that_a_spreadsheet_has_locked(course, monkeypatch):
    replace = os.replace

    def as_on_windows(draft, path):
        if path.name == "gradebook.csv":
            raise PermissionError(13, "Access is denied", str(draft), 5, str(path))
        replace(draft, path)

    monkeypatch.setattr(os, "replace", as_on_windows)
    with pytest.raises(CourseError, match=r"gradebook\.csv .* close it"):
        upload(course, one(course), canvas(""))
