"""The marker that a notebook and the page share, and fetching the page's Python. No test here uses the network."""

import hashlib
import json
import math
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from quick import few
from support import ROOT

from benchmarks.programs import programs
from mg1edu.answers.plain_values import plain
from mg1edu.cli import main
from mg1edu.publishing import build, runtime
from mg1edu.publishing.fingerprint import book_fingerprint
from mg1edu.questions import Function
from mg1edu.questions.trial import Trial, run_cases, same_numbers

NUMBERS = st.sampled_from([0, 1, 1.0005, 1.002, 1e-7, -1, math.inf, math.nan])
TABLES = st.lists(NUMBERS, max_size=2) | st.lists(st.lists(NUMBERS, min_size=2, max_size=2), max_size=2)
ANYTHING = st.recursive(NUMBERS | st.sampled_from([None, True, "1", {1}]), lambda inner: st.lists(inner, max_size=2))


@settings(max_examples=300)
@given(ANYTHING | TABLES, NUMBERS | TABLES)
@example([[0], [1.0005]], [0, 1])
@example([[0, 1], [1]], [0, 1, 1])
@example([[0, 1], [1, 0]], [0, 1, 1, 0])
@example([math.inf], math.inf)
@example(True, 1)
@example([True, 0], [1, 0])
def test_numbers_are_compared_as_numpy_would(result, expected):
    try:
        got, wanted = np.squeeze(plain(result)), np.squeeze(expected)
        same = got.dtype.kind == "f" and got.shape == wanted.shape and np.allclose(got, wanted, 1e-3, 1e-6)
    except ValueError:
        same = False
    assert same_numbers(result, expected, 1e-3, 1e-6) == same


def test_every_printed_solution_is_right_with_the_standard_library_alone(tmp_path):
    for name in runtime.MARKER_FILES:
        (tmp_path / "mg1edu" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "mg1edu" / name).write_bytes((ROOT / "mg1edu" / name).read_bytes())
    problems = [problem for question in programs().values() for problem in few(question.pool(), 1)]
    script = (
        "import json, sys; sys.path.append('.'); from mg1edu.questions.trial_on_page import attempt\n"
        "for code, trial in json.load(sys.stdin): print(attempt(code, trial, True, len))"
    )
    jobs = json.dumps([(problem.source(), problem.for_page()["trial"]) for problem in problems])
    said = subprocess.check_output([sys.executable, "-I", "-S", "-c", script], input=jobs, text=True, cwd=tmp_path)
    assert [json.loads(line)["status"] for line in said.splitlines()] == ["right"] * len(problems)


def doubling(*cases):
    def twice(x):
        """Twice x."""
        return 2 * x

    return Function(statement="Double it.", hints=[], solution="So.", answer=twice, cases=cases)


def test_the_page_gets_the_cases_as_they_are():
    problem = doubling((math.inf,), (Fraction(1, 3),), ((1, 2),), (np.float64(0.1) + 0.2,), (10**20,))
    trial = Trial.read(problem.for_page()["trial"])
    assert trial.cases == list(problem.cases)
    assert trial.judge(*run_cases(problem.answer, trial.cases)).status == "right"


def test_cases_that_need_numpy_are_left_to_the_notebook():
    problem = doubling((np.array([1.0, 2.0]),))
    assert problem.for_page()["trial"] is None
    assert problem.check(lambda x: x + x)


def test_a_result_that_cannot_be_printed_is_only_wrong():
    assert "gave an object of type int" in doubling((1,)).check(lambda x: 10**5000).remark


@pytest.fixture
def npm(tmp_path, monkeypatch):
    """An npm that packs whatever is in the file that this gives, and fails if there is none."""
    if os.name == "nt":
        pytest.skip("the stand-in for npm is a shell script")
    monkeypatch.setenv(runtime.FOLDER_VARIABLE, str(tmp_path / "kept"))
    monkeypatch.setattr(runtime, "SHA256", hashlib.sha256(b"the package").hexdigest())
    (tmp_path / "npm").write_text(f'#!/bin/sh\ncp "{tmp_path}/offered" {runtime.archive_path().name}\n')
    (tmp_path / "npm").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    return tmp_path / "offered"


def test_the_runtime_is_fetched_once_and_again_if_it_is_damaged(npm):
    npm.write_bytes(b"the package")
    assert main(["runtime"]) == 0
    runtime.archive_path().write_bytes(b"the pack")
    assert not runtime.is_fetched()
    assert main(["runtime"]) == 0
    npm.unlink()
    assert main(["runtime"]) == 0
    assert runtime.is_fetched()


def test_a_failed_fetch_and_a_wrong_package_are_named_and_nothing_is_kept(npm, capsys):
    assert main(["runtime"]) == 1
    assert "npm failed:\n\ncp: " in capsys.readouterr().err
    npm.write_bytes(b"something else")
    assert main(["runtime"]) == 1
    assert "is not the package" in capsys.readouterr().err
    assert not runtime.archive_path().exists()


def test_the_runtime_can_come_from_a_file_and_a_wrong_file_spoils_nothing(npm, tmp_path):
    for content, status in ((b"the package", 0), (b"something else", 1)):
        (tmp_path / "copy.tgz").write_bytes(content)
        assert main(["runtime", "--file", str(tmp_path / "copy.tgz")]) == status
        assert runtime.is_fetched()


def test_a_build_without_the_runtime_says_how_to_get_it_and_is_stale_once_it_comes(npm, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(build, "_build_if_stale", lambda *_: None)
    build.build(tmp_path)
    assert "mg1edu runtime" in capsys.readouterr().out
    before = book_fingerprint(tmp_path)
    npm.write_bytes(b"the package")
    main(["runtime"])
    assert book_fingerprint(tmp_path) != before
    build.build(tmp_path)
    assert "mg1edu runtime" not in capsys.readouterr().out
