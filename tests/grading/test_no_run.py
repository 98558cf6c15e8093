"""`--no-run` on the command line."""

import json
import sys
import zipfile

import pytest
from support import command

from mg1edu.cli import main
from mg1edu.grading import sandbox


def test_no_run_marks_typed_answers_and_opens_no_sandbox(course, monkeypatch):
    monkeypatch.setattr(sandbox, "works", lambda method: pytest.fail(f"{method} was tried"))
    download = course.download({"a.ipynb": course.quick("s1")})
    main(["grade", str(course.folder), str(download), "--out", str(course.out), "--no-run"])
    assert "s1,16,20,graded" in course.text("grades.csv")


def test_gradescope_is_told_not_to_run(tmp_path):
    main(["release", "hw1", "--out", str(tmp_path), "--gradescope", "--no-run"])
    with zipfile.ZipFile(tmp_path / "autograder.zip") as archive:
        assert json.loads(archive.read("settings.json"))["sandbox"] == "no-run"


def test_no_run_takes_no_sandbox(capsys):
    with pytest.raises(SystemExit):
        main(["grade", "a", "b", "--out", "c", "--no-run", "--no-sandbox"])
    assert "not allowed with" in capsys.readouterr().err


def test_marking_does_not_wait_for_the_library_to_load(course):
    words = ["grade", course.folder, course.download({"a.ipynb": course.quick("s1")}), "--out", course.out, "--no-run"]
    code = "import sys, mg1edu.cli; mg1edu.cli.main(); print(*sys.modules)"
    said = command(*words, program=[sys.executable, "-c", code]).stdout
    assert "1 graded" in said
    assert not {"scipy", "IPython", "openpyxl"} & set(said.split())
