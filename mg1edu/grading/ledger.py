"""The marks that the grader has put in a gradebook, so that a later run can tell them from an instructor's."""

import json
from collections.abc import Mapping
from pathlib import Path

from ..errors import CourseError
from ..files import write_whole
from ..homework.release import id_key
from .gradebook import is_same_mark
from .roster import Roster
from .table import read_decimal, read_table

FORMAT = 1


def _path(out: Path) -> Path:
    return out / ".work" / "written.json"


def read_ledger(out: Path, roster: Roster) -> dict[str, list[float]]:
    """Every mark that any run wrote, by `id_key`. All are kept, as the instructor may have uploaded any run's."""
    if not (path := _path(out)).exists():
        return _from_the_last_run(out, roster)
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise CourseError(f"{path} has format {stored['format']}, and this mg1edu reads up to {FORMAT}; upgrade it")
        return {student: [float(mark) for mark in marks] for student, marks in stored["marks"].items()}
    except (json.JSONDecodeError, UnicodeError, KeyError, TypeError, AttributeError):
        raise CourseError(f"{path} is damaged; delete it, and check the marks that the next run lists") from None


def write_ledger(out: Path, earlier: Mapping[str, list[float]], written: Mapping[str, float]) -> None:
    marks = dict(earlier) | {student: sorted({*earlier.get(student, []), mark}) for student, mark in written.items()}
    write_whole(_path(out), json.dumps({"format": FORMAT, "marks": marks}))


def _from_the_last_run(out: Path, roster: Roster) -> dict[str, list[float]]:
    """For a folder with no ledger: a mark is the grader's if both grades.csv and the gradebook there have it."""
    try:
        grades = read_table(out / "grades.csv").rows
        rows = [row for path in out.glob("gradebook.*") if path != roster.path for row in read_table(path).rows]
    except CourseError:
        return {}
    cells: dict[str, list[str]] = {}
    for row in rows:
        for student in filter(None, map(roster.with_id, row)):
            cells.setdefault(student.id, []).extend(row)
    earlier = {}
    for name, typed, _, status in (row[:4] for row in grades if len(row) >= 4):
        owner, score = roster.with_id(name.removeprefix("'")), read_decimal(typed)
        if owner and score is not None and status == "graded":
            marks, beside = {round(score * roster.gradebook.scale, 2), score}, cells.get(owner.id, [])
            earlier[id_key(owner.id)] = [mark for mark in marks if any(is_same_mark(cell, mark) for cell in beside)]
    return {student: marks for student, marks in earlier.items() if marks}
