"""Each platform's file names, zipped notebooks, and feedback.zip."""

import io
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from platforms import canvas, canvas_files, returned, statuses, upload, zipped

from mg1edu.grading.filenames import read_names

BRIGHTSPACE = """OrgDefinedId,Username,Last Name,First Name,Homework 1 Points Grade <Numeric MaxPoints:100>,End-of-Line Indicator
#001,#zoe,Éxample,Zoë-Ann,,#
#002,#sam1,Sample,Sam,,#
#003,#sam2,Sample,Sam,,#
#004,#rob,Sample,Robert,,#
"""  # noqa: E501
TEAMS = """Identifier,Full name,Email address,Status,Group,Grade,Maximum Grade
Participant 1,Ann One,s1@example.org,,Red_owls,,20
Participant 2,Bo Two,s2@example.org,,Red_owls,,20
Participant 3,Cy Three,s3@example.org,,Blue,,20
"""


def canvas_would_give_it_to(name):
    """The user or anonymous code, and the attachment, as Canvas's re-upload finds them."""
    words = [word for word in name.split("_") if word != "LATE"]
    return tuple(words[1:3] if words[0] == "anon" else [word for word in words if word.isdecimal()][:2])


def test_canvas_names_with_underscores_and_their_feedback(course):
    files = {
        "de_la_cruzana_LATE_11_901_hw_1_2_.ipynb": course.quick("s1"),
        "de_la_cruzana_LATE_11_950_notes.pdf": "%PDF",
        "anon_12_902_link.ipynb": course.quick("s2"),
        "copier_13_903_hw1.ipynb": course.quick("s1"),
        "typist_14_text.html": "<p>My answers</p>",
    }
    found = statuses(course, files, canvas(*[""] * 5))
    assert list(found.values()) == ["graded", "graded", "needs_review", "needs_review", "missing"]
    assert {canvas_would_give_it_to(name): page for name, page in returned(course).items()} == {
        ("11", "901"): "s1",
        ("12", "902"): "s2",
    }
    assert all(name.endswith("_feedback-hw1.html") for name in returned(course))
    assert "not final: s3, s4" in course.text("report.html")
    (course.out / "overrides.csv").write_text("student_id,question,score\ns3,accept,\ns4,total,5\ns5,total,5\n")
    statuses(course, files, canvas(*[""] * 5))
    assert returned(course)["copier_13_903_feedback-hw1.html"] == "s3"
    assert "to attach it to: s4, s5" in course.text("report.html")


def test_a_canvas_name_that_ends_in_a_number(course):
    files = {"lab_2_11_901_hw1.ipynb": course.quick("s1"), "b_12_902_11_901_hw1.ipynb": course.quick("s2")}
    assert statuses(course, files, canvas("", "")) == {"s1": "graded", "s2": "graded"}


@pytest.mark.parametrize("roster", [None, canvas("", "")])
def test_canvas_anonymous(course, roster):
    files = {"LATE_anon_12345_901_hw1.ipynb": course.quick("s1"), "LATE_anon_12345_905_a.pdf": "%PDF"}
    files |= {"anon_aB3xZ_902_hw1.ipynb": course.quick("s2"), "anon_Qq7Rt_903_hw1.ipynb": course.quick("s2")}
    found = statuses(course, files, roster)
    assert (found["s1"], found["aB3xZ"], found["Qq7Rt"]) == ("graded", "needs_review", "needs_review")
    assert {canvas_would_give_it_to(name): page for name, page in returned(course).items()} == {("12345", "901"): "s1"}
    assert "is anonymous" in course.text("report.html")
    assert "as late" in course.text("report.html")


@pytest.mark.parametrize("joint", ["/", " - "])
def test_brightspace(course, joint):
    files = {
        "index.html": "<html>",
        f"2-77 - Zoë-Ann Éxample - Sep 24, 2026 926 PM{joint}a - b.ipynb": course.quick("zoe"),
        f"2-77 - Zoë-Ann Éxample - Sep 24, 2026 1026 AM{joint}z.ipynb": "{",
        f"502-77 - Sam Sample - 24 September 2026 310 PM{joint}hw1.ipynb": course.quick("003"),
        f"503-77 - Bob Sample - 24 sept. 2026 15 h 10{joint}hw1.ipynb": course.quick("004"),
    }
    assert statuses(course, files, BRIGHTSPACE) == {
        "002": "missing",
        "003": "graded",
        "004": "needs_review",
        "zoe": "graded",
    }
    assert course.text("gradebook.csv").splitlines()[1:] == ["#001,#zoe,80,#", "#003,#sam2,80,#"]
    assert returned(course)[f"2-77 - Zoë-Ann Éxample - Sep 24, 2026 926 PM{joint}feedback-hw1.html"] == "zoe"
    without_names = "OrgDefinedId,Username,End-of-Line Indicator\n#001,#zoe,#\n#003,#sam2,#\n#004,#rob,#\n"
    assert set(statuses(course, files, without_names).values()) == {"graded"}


def test_a_moodle_groups_number_is_not_a_participants(course):
    files = {"Red owls_3_assignsubmission_file/hw1.ipynb": course.quick("s2")}
    assert [(row[0], row[5]) for row in upload(course, files, TEAMS)[1:]] == [
        ("Participant 1", "16"),
        ("Participant 2", "16"),
    ]
    assert returned(course) == {}
    assert "a group's number" in course.text("report.html")
    without_groups = TEAMS.replace(",Group,", ",Marker,")
    assert sorted(statuses(course, files, without_groups).values()) == ["missing", "missing", "needs_review"]
    assert "seems to be a group" in course.text("report.html")
    outsider = {"Red owls_3_assignsubmission_file/hw1.ipynb": course.quick("s3")}
    assert sorted(statuses(course, outsider, TEAMS).values()) == ["missing", "needs_review", "needs_review"]
    assert statuses(course, {"Group 2_3_assignsubmission_file/hw1.ipynb": course.quick("s2")}) == {"s2": "graded"}
    assert returned(course) == {}


def test_moodle_older_groups_hidden_names_and_feedback(course):
    files = {
        f"Red owls-{name}_assignsubmission_file_/hw1.ipynb": course.quick("s2") for name in ("Ann One_1", "Bo Two_2")
    }
    files["Participant_3_assignsubmission_file/hw1.ipynb"] = course.quick("s3")
    assert len(upload(course, files, TEAMS)) == 4
    assert {tuple(name.split("_", 4)[1:]): page[:2] for name, page in returned(course).items()} == {
        (str(n), "assignsubmission", "file", "feedback-hw1.html"): f"s{n}" for n in (1, 2, 3)
    }


def test_another_assignments_worksheet_is_noticed(course):
    statuses(course, {"Ann One_91_assignsubmission_file/hw1.ipynb": course.quick("s1")}, TEAMS)
    assert "may be another assignment's" in course.text("report.html")


def test_blackboard_usernames_that_start_alike(course):
    files = {f"HW_1_s_{n}_attempt_2026-03-01-10-00-00_hw1.ipynb": course.quick(f"s_{n}") for n in (1, 2)}
    assert statuses(course, files, "Username\ns_1\ns_2\n2\n") == {"2": "missing", "s_1": "graded", "s_2": "graded"}
    assert returned(course) == {"s_1.html": "s_1", "s_2.html": "s_2"}


def test_zipped_notebooks(course):
    def work(n):
        return {"hw/x_12_5_hw1.ipynb": course.quick(f"s{n}")}

    clutter = {"__MACOSX/hw/._a.ipynb": "x", "hw/.ipynb_checkpoints/a.ipynb": "{", "hw/data.csv": "1"}
    zips = {
        "": zipped(work(1) | clutter | {"data.zip": zipped({"a.csv": "1"})}),
        "inner.zip": zipped({"inner.zip": zipped(work(2))}),
        "too deep": zipped({"a.zip": zipped({"b.zip": zipped(work(3))})}),
        "no notebook in it": zipped({"a.pdf": "%PDF"}),
        "damaged zip": zipped(work(5))[:300],
        "limit of 10": zipped({f"{n}.zip": zipped({f"{m}.ipynb": "{}" for m in range(4)}) for n in range(4)}),
        "the limit is 20 MB": zipped({"big.ipynb": " " * (21 * 2**20)}),
    }
    files = {f"samplen{n}_{10 + n}_{900 + n}_hw1.ZIP": content for n, content in enumerate(zips.values(), start=1)}
    assert list(statuses(course, files, canvas(*[""] * 7)).values()) == ["graded"] * 2 + ["needs_review"] * 5
    assert [words for words in zips if words not in course.text("report.html")] == []
    assert returned(course) == {"samplen1_11_901_feedback-hw1.html": "s1", "samplen2_12_902_feedback-hw1.html": "s2"}


def test_a_zip_remade_on_macos(course):
    """Its names are UTF-8, with the accent apart, and are not marked as such."""
    content = zipped({"hw/ZoeXX_71_assignsubmission_file/a.ipynb": course.quick("zoe"), "hw/._a.ipynb": "x"})
    (download := course.folder / "mac.zip").write_bytes(content.replace(b"ZoeXX", "Zoe\u0308".encode()))
    assert statuses(course, download, "id,name\nzoe,Zoë\nbo,Bo\n") == {"bo": "missing", "zoe": "graded"}
    assert list(returned(course)) == ["Zoe\u0308_71_assignsubmission_file_feedback-hw1.html"]


def test_a_terminal_without_the_names_letters(course, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(shown := io.BytesIO(), "cp1252", write_through=True))
    upload(course, canvas_files(course, 1), canvas("3").replace("N1", "Ђ\x1b[2J"))
    assert b"s1 (Sample, ? [2J) keeps 3" in shown.getvalue()


@given(
    st.lists(st.sampled_from([*"_-/ a1", "12_", "anon_", "LATE_", " - ", "2026", "9-7 - A - ", "text.html"])).map(
        "".join
    )
)
def test_a_student_cannot_redirect_feedback_by_naming_a_file(ending):
    for prefix, owner in (("lee_11_901_", ("11", "901")), ("anon_aB3xZ_901_", ("aB3xZ", "901"))):
        origin, *_ = read_names([f"{prefix}{ending.replace('/', '')}.ipynb", f"{prefix}a.pdf"])
        assert canvas_would_give_it_to(f"{origin.reply}feedback-hw1.html") == owner
    read_names([ending])
