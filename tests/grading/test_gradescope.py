"""The autograder, on Gradescope's folder layout."""

import json
import os
import sys
import zipfile

import pytest
from support import command

from mg1edu.files import write_whole
from mg1edu.grading import gradescope
from mg1edu.grading.gradescope import write_autograder

VISIBILITIES = ("hidden", "after_due_date", "after_published", "visible")


def hand_in(root, notebook, **user):
    write_whole(root / "submission" / "hw1.ipynb", notebook)
    users = [{"email": "one@example.org", "id": 5, "name": "Synthetic One", **user}]
    write_whole(root / "submission_metadata.json", json.dumps({"users": users}))


def results_in(root):
    """results.json, held to the rules of Gradescope's autograder specification."""
    results = json.loads((root / "results" / "results.json").read_text())
    assert set(results) <= {
        "score",
        "output",
        "output_format",
        "visibility",
        "stdout_visibility",
        "extra_data",
        "tests",
    }
    for scored in [results] if "score" in results else results["tests"] or [{}]:
        assert type(scored["score"]) in (int, float)
    for each in [results, *results.get("tests", [])]:
        assert each["visibility"] in VISIBILITIES
        assert each.get("status", "passed") in ("passed", "failed")
        assert isinstance(each["output"], str)
    return results


def seen_by_the_student(results):
    return [
        results.get("score"),
        results["output"],
        [t for t in results.get("tests", []) if t["visibility"] == "visible"],
    ]


@pytest.fixture
def submit(course):
    def results_for(notebook, sandbox=None, **user):
        write_whole(course.folder / "source" / "release.json", course.release.to_json())
        write_whole(course.folder / "source" / "settings.json", json.dumps({"sandbox": sandbox, "seconds": 1.5}))
        hand_in(course.folder, notebook, **user)
        gradescope.main(course.folder)
        return results_in(course.folder)

    return results_for


@pytest.mark.parametrize("sandbox", [pytest.param(None, marks=pytest.mark.long), "no-run"])
def test_what_a_student_sees_does_not_depend_on_being_right(course, submit, sandbox):
    def with_a_slow_cell(factor):
        cell = f'hw.answer("spot-checks-c", float({factor * course.parts()["spot-checks-c"]["answer"]}))'
        typed = f'hw.answer("class-sizes-a", {factor * course.parts()["class-sizes-a"]["answer"]})'
        notebook = course.notebook(before=["while True: pass"], function=False, spot_checks_c=cell, class_sizes_a=typed)
        return submit(notebook, sandbox)

    right, wrong = with_a_slow_cell(1), with_a_slow_cell(7)
    assert right["tests"] != wrong["tests"]
    assert seen_by_the_student(right) == seen_by_the_student(wrong)
    assert "no answer to long-delay" in right["output"]
    assert "no saved output" in right["output"]


def test_work_that_is_not_marked_says_so(course, submit):
    for refused in (submit(course.notebook("s2"), sid="s1"), submit("%PDF")):
        assert refused["output"].startswith("NEEDS REVIEW: not marked")
        assert refused["extra_data"]["status"] == "needs_review"


@pytest.mark.long
@pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")
def test_gradescopes_scripts_on_its_folder_layout(course):
    """The packages come from this environment, so that setup.sh needs no network."""
    root = course.folder / "autograder"
    write_autograder(course.release, course.folder / "autograder.zip", sandbox=None, seconds=30)
    with zipfile.ZipFile(course.folder / "autograder.zip") as archive:
        archive.extractall(root / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
    packages = os.pathsep.join(path for path in sys.path if path.endswith("-packages"))
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    environment = os.environ | {"AUTOGRADER_ROOT": str(root), "PYTHONPATH": packages, "PIP_NO_INDEX": "1", "PATH": path}

    def run(name):
        result = command(root / "source" / name, program=["bash"], env=environment, cwd=root)
        assert result.returncode == 0, result.stderr

    run("setup.sh")
    theft = f'hw.answer("overhead", open({str(root / "source" / "release.json")!r}).read() and "m")'
    hand_in(root, course.notebook(overhead=theft))
    run("run_autograder")
    tests = results_in(root)["tests"]
    assert [test["score"] for test in tests] == [4, 4, 4, 0, 2, 4]
    assert [test["name"].startswith("NEEDS REVIEW") for test in tests] == [False] * 3 + [True] + [False] * 2
    assert "raised" in tests[3]["output"]
