"""A release: every variant of a homework, with its answers, as plain data.

Marking reads nothing else, so editing the questions or upgrading the package cannot change what is right.
"""

import hashlib
import json
import secrets
import string
import textwrap
from pathlib import Path

import numpy as np

from ..answers.plain_values import brief
from ..errors import CourseError
from ..questions import Choice, Formula, Function, Number
from .portable.paper import FORMAT, PUBLIC_FIELDS, Record, Release, id_key, is_usable_id, parts_of, points_of
from .tasks import Part, Task, load_homework

__all__ = ["FORMAT", "PUBLIC_FIELDS", "Record", "Release", "id_key", "is_usable_id", "parts_of", "points_of"]
__all__ += ["POOL", "draw_release", "load_release", "record_variant", "release_file"]

POOL = 40


def release_file(folder: Path) -> Path:
    return folder if folder.is_file() else folder / "release.json"


def load_release(folder: Path) -> Release:
    if not (file := release_file(folder)).is_file():
        raise CourseError(f"{folder} has no release.json; name the folder that `mg1edu release` wrote")
    return Release.from_json(file.read_bytes(), str(file))


def draw_release(course: Path, homework: str, *, seed: str | None = None) -> Release:
    """Draw and check the variants of each task. The seed is never stored, and the public `code` does not reveal it."""
    seed = seed or secrets.token_hex(16)
    title, tasks = load_homework(course, homework)
    questions = [{"id": task.id, "title": task.title, "variants": _pool(task, seed)} for task in tasks]
    code = hashlib.sha256(json.dumps([seed, questions]).encode()).hexdigest()[:12]
    return Release(homework, title, code, questions)


def _pool(task: Task, seed: str) -> list[Record]:
    found: dict[str, Record] = {}
    repeats = 0
    while len(found) < POOL and repeats < 15:
        variant = record_variant(task, f"{seed}/{len(found)}/{repeats}")
        # Different test inputs count as a different variant, so that copying a classmate's receipt does not help.
        asked = json.dumps([variant["introduction"], [(p["statement"], p.get("cases")) for p in variant["parts"]]])
        repeats = repeats + 1 if asked in found else 0
        found.setdefault(asked, variant)
    shapes = {json.dumps([[p["kind"], p["points"], p.get("starter")] for p in v["parts"]]) for v in found.values()}
    if len(shapes) > 1:
        raise CourseError(f"every variant of {task.id!r} must have the same parts, points and starter code")
    return list(found.values())


def record_variant(task: Task, seed: int | str) -> Record:
    drawn = task.variant(seed)
    parts = [
        {"id": f"{task.id}-{letter}" if len(drawn.parts) > 1 else task.id, "letter": letter, **_record_part(part)}
        for letter, part in zip(string.ascii_lowercase, drawn.parts, strict=False)
    ]
    # Through JSON, so that a release in memory is exactly a release on disk.
    variant = {"introduction": textwrap.dedent(drawn.introduction).strip(), "parts": parts}
    return json.loads(json.dumps(variant, default=lambda array: np.asarray(array, dtype=float).tolist()))


def _record_part(part: Part) -> Record:
    problem = part.problem
    record = {
        "kind": type(problem).__name__.lower(),
        "points": part.points,
        "statement": textwrap.dedent(problem.statement).strip(),
        "hints": problem.hints,
        "solution": problem.worked_solution().strip(),
    }
    if isinstance(problem, Function):
        if len(problem.cases) < 2:
            raise CourseError(f"{problem.answer.__name__} needs an example case and at least one hidden case")
        results = problem.results(problem.answer)
        return record | {
            "starter": problem.starter(),
            "source": problem.source(),
            "example": [problem.cases[0], problem.call_text(problem.cases[0]), brief(results[0])],
            "cases": problem.cases[1:],
            "answer": results[1:],
            "mistakes": [[problem.results(function)[1:], advice] for function, advice in problem.mistakes],
            "tolerance": problem.tolerance,
            "negligible": problem.negligible,
        }
    assert isinstance(problem, Number | Formula | Choice)
    record |= {"answer": problem.answer, "mistakes": problem.mistakes}
    if isinstance(problem, Number):
        return record | {"unit": problem.unit, "tolerance": problem.tolerance, "carried": part.carried}
    if isinstance(problem, Formula):
        return record | {"symbols": list(problem.points[0]), "at": problem.points}
    return record | {"options": problem.options}
