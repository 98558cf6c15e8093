"""run.py's decisions. Installing is replaced by a record of the commands, so no network is needed."""

import ast
import importlib.util
import os
import re
import shutil
import sys
import tomllib
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from support import ROOT


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name in ("run.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    script.steps, script.interrupt = [], False

    def call(words, **_):
        if "venv" in words:
            script.PYTHON.parent.mkdir(parents=True)
            script.PYTHON.touch()
        if "install" in words and script.interrupt:
            raise KeyboardInterrupt
        script.steps += [word for word in words if word in ("venv", "-r", "-e")]
        return 0

    monkeypatch.setattr(script.subprocess, "call", call)
    script.really_hand_over = script.hand_over
    monkeypatch.setattr(script, "hand_over", lambda _: script.steps.append("ran"))
    return script


def test_it_sets_up_once_and_again_when_the_pins_change(run):
    run.main()
    run.main()
    assert run.steps == ["venv", "-r", "-e", "ran", "ran"]
    (run.ROOT / "requirements.txt").write_text("numpy==9")
    run.main()
    assert run.steps[5:] == ["-r", "-e", "ran"]


def test_a_failed_fetch_of_the_pages_python_stops_nothing_and_is_not_repeated(run, monkeypatch, capsys):
    usual, fetches = run.subprocess.call, []

    def call(words, **options):
        if words[-1] != "runtime":
            return usual(words, **options)
        fetches.append(words)
        return 1

    monkeypatch.setattr(run.subprocess, "call", call)
    run.main()
    run.main()
    assert (len(fetches), run.steps.count("ran")) == (1, 2)
    assert "python3 run.py runtime" in capsys.readouterr().err


def test_the_project_is_put_back_if_the_students_package_replaced_it(run):
    run.main()
    (run.VENV / "lib/python3.11/site-packages/mg1edu-0.1.0+student.h0.dist-info").mkdir(parents=True)
    run.main()
    assert run.steps[4:] == ["-r", "-e", "ran"]


def test_the_tests_run_on_every_core_unless_the_caller_says_otherwise(run, monkeypatch):
    started = []
    monkeypatch.chdir(run.ROOT)
    monkeypatch.setattr(run, "os", SimpleNamespace(name="posix", environ={}, chdir=os.chdir))
    run.os.execv = lambda _, words: started.append(" ".join(words))
    run.really_hand_over(["test", "--quick", "-n", "0"])
    assert re.search(r"-m pytest -n logical .* --quick -n 0$", started[0])
    assert run.os.environ["OPENBLAS_NUM_THREADS"] == "1"


def test_an_interrupted_set_up_starts_afresh(run, capsys):
    run.interrupt = True
    with pytest.raises(SystemExit, match="interrupted"):
        run.main()
    (run.VENV / "half-installed").touch()
    run.interrupt = False
    run.main()
    assert run.steps == ["venv", "venv", "-r", "-e", "ran"]
    assert not (run.VENV / "half-installed").exists()
    assert "did not finish" in capsys.readouterr().err


def test_somebody_elses_folder_is_not_deleted(run):
    run.VENV.mkdir()
    (run.VENV / "mine").touch()
    with pytest.raises(SystemExit, match="Move or delete it"):
        run.main()
    assert (run.VENV / "mine").exists()


def test_an_old_python_is_told_so(run, monkeypatch):
    ast.parse((ROOT / "run.py").read_text(encoding="utf-8"), feature_version=(3, 5))
    monkeypatch.setattr(sys, "version_info", (3, 9, 1))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or newer, and this is Python 3\.9"):
        run.main()
    assert not run.VENV.exists()


def test_the_pins_leave_out_a_checker_that_slows_every_program():
    """If it is installed, importing nbformat compiles its grammars, for seconds. Nothing here asks it for a check."""
    assert not re.search(r"^rfc3987-syntax==", (ROOT / "requirements.txt").read_text(), re.M)


def test_the_pins_satisfy_the_project():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = dict(re.findall(r"^([\w.-]+)==(\S+)", (ROOT / "requirements.txt").read_text(), re.M))
    for wanted in map(Requirement, project["dependencies"] + project["optional-dependencies"]["dev"]):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier
