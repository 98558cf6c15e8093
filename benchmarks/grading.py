"""The grader beside nbgrader, on the same answers to hw1; and how it scales. Linux only."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat
from jupyter_client import AsyncKernelManager
from nbclient import NotebookClient

from mg1edu.files import write_whole
from mg1edu.grading.sample import fill_in, write_sample
from mg1edu.homework.notebooks import posted_notebook, write_release
from mg1edu.homework.release import Record, Release, parts_of
from mg1edu.ipynb import assemble, notebook_text

from .driving import MG1EDU, ROOT
from .report import Row

NBGRADER = "nbgrader==0.9.6"
STUDENTS = 100

# bubblewrap's children are orphaned as it exits. Adopting them is what gets their CPU time counted.
METER = """
import ctypes, json, os, subprocess, sys, time
ctypes.CDLL(None).prctl(36, 1)  # PR_SET_CHILD_SUBREAPER
start, cpu = time.perf_counter(), 0
main = subprocess.Popen(sys.argv[1:], stdout=sys.stderr)
try:
    while True:
        pid, status, usage = os.wait4(-1, 0)
        cpu += usage.ru_utime + usage.ru_stime
        if pid == main.pid:
            failed, wall, memory = status, time.perf_counter() - start, usage.ru_maxrss / 1024
except ChildProcessError:
    print(json.dumps([cpu, wall, memory]))
    sys.exit(bool(failed))
"""


def metered(*command: object, cwd: Path) -> list[float]:
    """CPU seconds of the command and all its descendants, wall seconds, and peak MB."""
    result = subprocess.run([sys.executable, "-c", METER, *map(str, command)], cwd=cwd, capture_output=True, text=True)
    if result.returncode:
        raise SystemExit(result.stderr[-2000:])
    return json.loads(result.stdout)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        release = write_release(ROOT, "hw1", folder / "hw1")
        _hand_in(release, folder / "plain")
        theirs = _nbgrader(release, folder / "nbgrader") / STUDENTS
        for mode, flags, most in (("--no-run", ["--no-run"], 1 / 25), ("audited", [], 0.35)):
            cpu = metered(*MG1EDU, "grade", "hw1", "plain", "--out", f"marks{mode}", *flags, cwd=folder)[0] / STUDENTS
            assert (folder / f"marks{mode}" / "grades.csv").read_text().count(",20,20,graded") == STUDENTS
            detail = f"{cpu:.3f} s against {theirs:.2f} s"
            yield Row(f"{mode}: CPU a submission, beside nbgrader", cpu / theirs, "×", at_most=most, detail=detail)
            yield from _scaling(release, folder, mode, flags)


def _scaling(release: Release, folder: Path, mode: str, flags: list[str]) -> Iterator[Row]:
    """The small class is marked before and after the large one, since a shared machine's speed drifts."""
    runs = []
    for turn, students in enumerate((100, 1000, 100)):
        if not (sample := folder / f"class{students}").exists():
            write_sample(release, sample, students)
        inputs = [sample / "submissions.zip", "--roster", sample / "gradebook.csv"]
        runs.append(metered(*MG1EDU, "grade", "hw1", *inputs, "--out", sample / f"{turn}{mode}", *flags, cwd=folder))
    for at, (what, unit, most) in enumerate([("CPU time", "s", 11), ("wall time", "s", 11), ("memory", "MB", 1.25)]):
        small, large = (runs[0][at] + runs[2][at]) / 2, runs[1][at]
        detail = f"{small:.0f} {unit} and {large:.0f} {unit}"
        yield Row(f"{mode}: {what}, 1,000 over 100", large / small, "×", at_most=most, detail=detail)


def _code(part: Record) -> str:
    """Defines `answer`. It is never a literal, so that every mark of ours rests on a receipt."""
    if part["kind"] == "function":
        return f"{part['source']}\nanswer = {part['starter'][4:].partition('(')[0]}"
    return f"answer = np.float64({part['answer']})" if part["kind"] == "number" else f"answer = {part['answer']!r}"


def _hand_in(release: Release, folder: Path) -> None:
    """Perfect notebooks, each really run, so that they carry all the output that a student's would."""
    blank = notebook_text(posted_notebook(release))
    manager = AsyncKernelManager()
    for n in range(STUDENTS):
        code = {p["id"]: f'{_code(p)}\nhw.answer("{p["id"]}", answer)' for p in parts_of(release.paper(f"s{n}"))}
        notebook = nbformat.reads(fill_in(release, f"s{n}", code, blank=blank), 4)
        NotebookClient(notebook, manager).execute(cleanup_kc=n == STUDENTS - 1)
        write_whole(folder / f"{n}.ipynb", notebook_text(notebook))


def _test(part: Record) -> str:
    if part["kind"] == "function":
        return f"assert np.allclose([answer(*case) for case in {part['cases']}], {part['answer']})"
    if part["kind"] == "number":
        return f"assert np.isclose(answer, {part['answer']}, rtol=0.006)"
    return f"assert answer == {part['answer']!r}"  # less work than ours, which parses the formula


def _nbgrader(release: Release, course: Path) -> float:
    """One batched `autograde`, with no feedback pages. It gets an environment of its own, to spare our pins."""
    python = ROOT / "_build" / "nbgrader" / "bin" / "python"
    if not python.with_name("nbgrader").exists():
        subprocess.run([sys.executable, "-m", "venv", python.parents[1]], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", NBGRADER, "numpy"], check=True)
    cells = [nbformat.v4.new_code_cell("import numpy as np")]
    for part in parts_of(release.paper("s0")):
        for source, is_test in ((_code(part), False), (_test(part), True)):
            role: Record = {
                "grade": is_test,
                "solution": not is_test,
                "locked": is_test,
                "task": False,
                "schema_version": 3,
            }
            role |= {"grade_id": f"{part['id']}-{is_test}", **({"points": part["points"]} if is_test else {})}
            cells.append(nbformat.v4.new_code_cell(source, metadata={"nbgrader": role}))
    write_whole(course / "source" / "hw1" / "hw1.ipynb", notebook_text(assemble(cells)))
    nbgrader = ["env", f"PATH={python.parent}{os.pathsep}{os.environ['PATH']}", "nbgrader"]
    metered(*nbgrader, "generate_assignment", "hw1", cwd=course)
    submission = nbformat.read(course / "release" / "hw1" / "hw1.ipynb", 4)
    for theirs, solved in zip(submission.cells, cells, strict=True):
        theirs.source = solved.source
    for n in range(STUDENTS):
        write_whole(course / "submitted" / f"s{n}" / "hw1" / "hw1.ipynb", notebook_text(submission))
    cpu = metered(*nbgrader, "autograde", "hw1", cwd=course)[0]
    metered(*nbgrader, "export", cwd=course)
    assert (course / "grades.csv").read_text().count(",20.0,20.0") == STUDENTS
    return cpu
