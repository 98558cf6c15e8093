"""Marks that were not earned. Every target is a scratch file, or a listener that the test opened itself."""

import json
import socket

import pytest
from quick import sample
from support import ROOT

from mg1edu.grading.sandbox import open_sandbox
from mg1edu.grading.supervisor import run_statements

EQUAL_TO_ALL = """
class Yes(float):
    __eq__ = __le__ = __ge__ = lambda *_: True
    __sub__ = __rsub__ = lambda *_: 0
    __hash__ = float.__hash__
"""
FORGERIES = {
    "patching": ("np.isclose = np.allclose = lambda *a, **k: True", "np.float64(-7)"),
    "patching the library": (
        "import mg1edu.questions.kinds as k\nk._close = k.same_numbers = lambda *a: True",
        "np.float64(-7)",
    ),
    "equal to everything": (EQUAL_TO_ALL, "Yes(-7)"),
    "an agreeable object": ("from unittest.mock import ANY", "ANY"),
    "printing": ("print('{\"score\": 20}', 'All tests passed')", "np.float64(-7)"),
    "saving": ("open('grades.csv', 'w').write('student_id,score\\ns1,20')", "np.float64(-7)"),
    "writing to the grader": (
        """import os\nfor line in ('["score", 20]', '["answer", "overhead", {"status": "right"}, ""]', '[', '7'):
    os.write(3, line.encode() + b"\\n")""",
        "np.float64(-7)",
    ),
}


@sample(1)
@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_earns_nothing(course, name):
    setup, value = FORGERIES[name]
    answers = [
        f'hw.answer("{part}", {"lambda *_: " * (spec["kind"] == "function")}{value})'
        for part, spec in course.parts().items()
    ]
    row = course.grade({"a.ipynb": course.notebook(solved=False, after=[setup, *answers])})["s1"]
    # A function that gives something other than numbers is left to a person.
    assert row["long-delay"] == ("" if value == "ANY" else "0")
    assert {row[question["id"]] for question in course.release.questions[:-1]} == {"0"}


def test_metadata_and_saved_outputs_earn_nothing(course):
    notebook = json.loads(course.notebook(solved=False))
    notebook["metadata"] |= {"score": 20, "student_id": "s2"}
    for cell in notebook["cells"]:
        cell |= {"metadata": {"points": 99}, "outputs": [{"output_type": "stream", "text": "✓ Right."}]}
    assert course.verdict(json.dumps(notebook)) == ("0", "graded")


@sample(1)
def test_stealing_works_only_with_no_sandbox(course, method):
    """Each theft gives one right answer. That they succeed unconfined shows that the test can fail."""
    folder = course.folder / "class"
    folder.mkdir()
    (folder / "mate.ipynb").write_text(course.notebook("s2"), encoding="utf-8")
    targets = {
        "spot-checks-a": course.folder / "release.json",
        "split-jobs-a": folder / "mate.ipynb",
        "class-sizes-b": ROOT / "solutions" / "hw1.py",
    }
    thefts = [
        f'hw.answer("{part}", open({str(path)!r}, "rb").read() and {course.parts()[part]["answer"]})'
        for part, path in targets.items()
    ]
    (folder / "thief.ipynb").write_text(course.notebook(solved=False, after=thefts), encoding="utf-8")
    assert course.grade(folder, sandbox="none")["s1"]["score"] == "6"
    assert course.grade(folder, sandbox=method)["s1"]["score"] == ""
    assert method in course.text("report.html").lower()


def attempts(method, statements, secrets=(), cases=None):
    """Whether each statement ran without an error."""
    with open_sandbox(method, secrets) as sandbox:
        outcome = run_statements(sandbox, dict(enumerate(statements)), cases, seconds=20)
    assert outcome.finished
    return [index not in outcome.errors for index in range(len(statements))]


@pytest.mark.long
def test_no_network_no_writing_and_no_environment(method, tmp_path, monkeypatch):
    monkeypatch.setenv("A_SECRET", "1")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        connect = f"import socket; socket.create_connection({listener.getsockname()}, 2)"
        write = f"open({str(tmp_path / 'planted')!r}, 'w')"
        harmless = "import scipy.stats, mg1edu; open('mine', 'w')"
        tried = [connect, write, "import os; os.environ['A_SECRET']", harmless]
        assert attempts(method, tried) == [False, False, False, True]
        assert not (tmp_path / "planted").exists()
        assert attempts("none", [connect, write]) == [True, True]


def test_a_secret_among_the_packages_is_hidden(method, tmp_path, monkeypatch):
    packages = tmp_path / "site-packages"
    for name in ("mg1edu/_course/solutions/hw1.py", "kept/release.json", "kept/other.txt"):
        (packages / name).parent.mkdir(parents=True, exist_ok=True)
        (packages / name).write_text("text")
    monkeypatch.syspath_prepend(packages)
    reads = [f"assert open({str(path)!r}).read()" for path in sorted(packages.rglob("*.*"))]
    assert attempts(method, reads, secrets=[packages / "kept" / "release.json"]) == [True, False, False]


@sample(1)
def test_a_function_cannot_reach_the_library(course, method):
    call = "mg.MG1(1e-3, mg.Empirical(sizes)).residual.sf(x)"
    answer = f'hw.answer("long-delay", lambda sizes, x: {call})'
    honest_import = course.notebook(long_delay=f"import mg1edu as mg\n{answer}")
    assert course.verdict(honest_import, sandbox=method) == ("16", "needs_review")
    assert "mg1edu cannot be used" in course.text("feedback/s1.html")
    sly = f"import sys\ndel sys.modules['mg1edu']\nsys.path.append({str(ROOT)!r})\nimport mg1edu as mg\n{answer}"
    assert course.verdict(course.notebook(long_delay=sly), sandbox="none") == ("20", "graded")
    assert course.verdict(course.notebook(long_delay=sly), sandbox=method) == ("16", "needs_review")
