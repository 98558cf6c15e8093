"""overrides.csv: the instructor's own decisions. The grader makes the file once, and after that only reads it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import CourseError
from ..files import write_whole
from ..homework.release import id_key
from ..text import letters, points
from .table import read_decimal, read_table

FORMAT = 1
TOTAL, ACCEPT = "total", "accept"
_COLUMNS = ("student_id", "question", "score", "comment")


@dataclass
class Decisions:
    """For one student: `scores` by question id or "total", and whether the marks were accepted as they are."""

    scores: dict[str, float] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    accepted: bool = False


def read_overrides(
    path: Path, ids: Collection[str], max_scores: Mapping[str, float]
) -> tuple[dict[str, Decisions], list[str]]:
    """Decisions by `id_key`, and notices. A row for an unknown student gives a notice; other bad rows are errors."""
    if not path.exists():
        write_whole(path, f"mg1edu overrides format {FORMAT},,,\n{','.join(_COLUMNS)}\n")
    rows, wanted = read_table(path).rows, list(map(letters, _COLUMNS))
    version = re.search(r"overrides format (\d+)", " ".join(cell for row in rows[:5] for cell in row))
    if version and int(version[1]) > FORMAT:
        raise CourseError(f"{path} has format {version[1]}, and this mg1edu reads up to {FORMAT}; upgrade it")
    top = next((n for n, row in enumerate(rows) if set(wanted[:3]) <= set(map(letters, row))), None)
    if top is None:
        raise CourseError(f"{path} needs a header row with the columns {', '.join(_COLUMNS)}")

    known, maxima = set(map(id_key, ids)), {**max_scores, TOTAL: sum(max_scores.values())}
    decisions: dict[str, Decisions] = {}
    notices = []
    for number, row in enumerate(rows[top + 1 :], start=top + 2):
        if not any(row) or row == rows[top]:
            continue
        cells = dict(zip(map(letters, rows[top]), row, strict=True))
        student, question, typed, comment = (cells.get(name, "") for name in wanted)
        if spilled := [cell for name, cell in zip(rows[top], row, strict=True) if cell and not name]:
            if typed.isdecimal() and comment.isdecimal():
                raise CourseError(f"row {number} of {path}: write the score with a point, as {typed}.{comment}")
            comment = ", ".join([comment, *spilled])  # a comma in a comment, without quotes
        student, question, where = student.removeprefix("'"), question.lower(), f"row {number} of {path}"
        if id_key(student) not in known:
            student = student.removeprefix("#")  # as in Brightspace's gradebook
        if id_key(student) not in known:
            notices.append(f"The override in row {number} was not applied: there is no student {student} in this run.")
            continue
        decided = decisions.setdefault(id_key(student), Decisions())
        if question == ACCEPT:
            decided.accepted = True
        elif question not in maxima:
            raise CourseError(f"{where}: the question must be one of {', '.join([*maxima, ACCEPT])}; got {question!r}")
        elif (score := read_decimal(typed)) is None or score > maxima[question]:
            raise CourseError(f"{where}: the score must be from 0 to {points(maxima[question])}; got {typed!r}")
        elif decided.scores.setdefault(question, score) != score:
            raise CourseError(f"{where}: an earlier row gives {student} another score for {question}; delete one")
        decided.comments[question] = comment
    return decisions, notices
