"""Notebooks without receipts, as all of format 1 are. What fails only in the grader is marked or reviewed."""

import json
import shutil

import pytest
from quick import sample
from students import cell_with
from support import ROOT

CASES = ROOT / "tests" / "cases" / "homework"
FULL, REVIEW = ("20", "graded"), ("16", "needs_review")


@pytest.mark.long
@pytest.mark.parametrize("run", [True, False])
def test_right_answers_from_students_own_computers(course, run):
    shutil.copy(CASES / "hw1" / "release.json", course.folder)
    rows = course.grade(CASES / "submissions", run=run)
    assert len(rows) == 12
    assert {row["score"] for row in rows.values() if row["status"] != "needs_review"} == ({"20"} if run else set())
    reviewed = {name for name, row in rows.items() if row["status"] == "needs_review"}
    assert not run or reviewed == {"T104", "T105", "T106", "T108", "T109"}  # _, %pylab, %run, a file, input()


@sample(1)
@pytest.mark.parametrize(
    "cell",
    [
        'hw.answer("spot-checks-c", from_a_deleted_cell)',
        'hw.answer("spot-checks-c", np.dropped_long_ago(1))',
        'hw.answer("spot-checks-c", f"{{"a": 1}["a"] ?? 2} min")',
        'value = 0\nvalue = float(open("mine.txt").read())\nhw.answer("spot-checks-c", value)',
        'value = 0\n%store -r value\nhw.answer("spot-checks-c", value)',
        'values = [0]\nvalues.append(float(input()))\nhw.answer("spot-checks-c", values[-1])',
        'value = 0\nvalue = newer ?? syntax\nhw.answer("spot-checks-c", value)',
        'hw.answer("spot-checks-c", 0)\nhw.answer("spot-checks-c", __)',
        'def give(name):\n    hw.answer(name, float(input()))\ngive("spot-checks-c")',
        'hw.answer("spot-checks-c", "٣٫٥")',
    ],
)
def test_a_number_that_fails_only_here(course, cell):
    assert course.verdict(course.notebook(spot_checks_c=cell)) == REVIEW


@sample(1)
@pytest.mark.parametrize(
    "code",
    [
        "def chance_over(sizes, x):\n    return np.dropped_long_ago(sizes)",
        "def chance_over(sizes, x):\n    return 0 if len(sizes) < 10 else np.dropped_long_ago(sizes)",
        "def chance_over(sizes, x):\n    ...\ndef chance_over(sizes, x):\n    return newer ?? syntax",
        "def chance_over(sizes, x):\n    ...\n%run mine.py",
        "def chance_over(sizes, x):\n    return '0.5'",
    ],
)
def test_a_function_that_fails_only_here(course, code):
    assert course.verdict(course.notebook(long_delay=f'{code}\nhw.answer("long-delay", chance_over)')) == REVIEW


def with_output(notebook, words, output):
    cell_with(content := json.loads(notebook), words)["outputs"] = [output]
    return json.dumps(content)


def test_an_error_that_the_student_saw_too_is_their_own(course):
    notebook = course.notebook(overhead='hw.answer("overhead", mistyped)')
    assert course.verdict(with_output(notebook, "mistyped", {"ename": "NameError"})) == ("18", "graded")
    assert course.verdict(with_output(notebook, "mistyped", {"ename": "KeyError"})) == ("18", "needs_review")


def test_a_wrong_answer_is_not_excused_by_an_error_that_has_nothing_to_do_with_it(course):
    before = [
        "%matplotlib inline\n%pip install seaborn\n%load_ext autoreload",
        "name = input()",
        "import not_installed",
    ]
    notebook = course.notebook(before=before, overhead='mine = "m"\nhw.answer("overhead", mine)')
    assert course.verdict(notebook) == ("18", "graded")


@pytest.mark.long
def test_a_run_that_differs_from_what_the_student_was_shown(course):
    notebook = course.notebook(spot_checks_c='hw.answer("spot-checks-c", -np.random.random())')
    reply = {"data": {"text/plain": f"Read as {course.parts()['spot-checks-c']['answer']:.6g} min."}}
    assert course.verdict(notebook) == ("19", "graded")
    assert course.verdict(with_output(notebook, "np.random", reply)) == REVIEW
