"""A homework's three notebooks: the one that is posted, the one for practice, and a student's key."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..errors import CourseError
from ..files import write_whole
from ..ipynb import assemble, notebook_text, preview_output
from ..prose import num
from .marking import model_answer
from .opening import opening_cell
from .portable.wording import wording
from .release import Record, Release, draw_release, is_usable_id, points_of
from .sheet import PRACTICE_SEED

KEY_PREFACE = "This is the key, with worked solutions."
_HOW_TO_ANSWER = """\
Replace each `...` with your answer, and run the cell.

- A **number** may be plain (`4.25`), computed by your own code, or in quotes with a unit (`"1 h 30 min"`). \
Three significant figures are enough, but keep more in your working.
- A **formula** goes in quotes: `"rho/(2(1 - rho))"`.
- A **function** must work without the `mg1edu` library. Plain Python is enough, and NumPy is allowed. \
Do not round or simulate: its results must be right to 0.1%.
"""
_POSTED = """\
Type your student ID in the cell above, and choose **Run All**. The ID picks your numbers. \
There is nothing to install.

{how}
Each answer cell tells you how it was read, but not whether it is right. A slip in one part costs you only \
once, if the later parts follow from it. Add any cells you like.

**To hand in,** restart and run all cells, check that the last one says *Ready*, and save. \
**Do not clear the outputs:** they record your answers."""
_PRACTICE = """\
This is the practice form: every answer is marked at once. Choose **Run ▸ Run All Cells** to begin. For \
other numbers, change the text in the cell above and run all the cells again.

{how}
If you are stuck, run `hw.hint("{first}")` or `hw.solution("{first}")`, with the name of the part."""

_PRACTICE_OPENING = """\
# @title Run this cell as it is.
import numpy as np

from mg1edu.homework import practice

hw = practice({homework}, student_id)"""


def quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def answer_code(part: Record, *, solved: bool = False) -> str:
    if part["kind"] == "function":
        name = part["starter"].removeprefix("def ").partition("(")[0]
        return f"{part['source' if solved else 'starter']}\n\n\nhw.answer({quoted(part['id'])}, {name})"
    return f"hw.answer({quoted(part['id'])}, {quoted(model_answer(part)) if solved else '...'})"


def _notebook(
    release: Release, student_id: str, preface: str, opening: str, body: Callable[[Record], Iterator[NotebookNode]]
) -> NotebookNode:
    total = num(sum(release.max_scores().values()))
    cells = [
        new_code_cell(f"student_id = {quoted(student_id)}"),
        new_markdown_cell(f"# {release.title}\n\n*{total} points.* {preface}"),
        new_code_cell(opening, metadata={"jupyter": {"source_hidden": True}, "cellView": "form"}),  # folded
    ]
    for number, question in enumerate(release.paper(student_id), start=1):
        points = points_of(question)
        cells.append(new_markdown_cell(f"## {number}. {question['title']} ({num(points)} point{'s' * (points != 1)})"))
        cells += body(question)
    return assemble([*cells, new_markdown_cell("## Before you finish"), new_code_cell("hw.summary()")])


def _blank(question: Record) -> Iterator[NotebookNode]:
    yield new_code_cell(f"hw.show({quoted(question['id'])})")
    yield from (new_code_cell(answer_code(part)) for part in question["parts"])


def _previewed(question: Record) -> Iterator[NotebookNode]:
    """Blank cells, with the question's wording stored as output.

    Not for the posted notebook, whose numbers depend on an ID that the student has yet to type.
    """
    showing, *answering = _blank(question)
    showing.outputs = [preview_output(wording(question))]
    yield from (showing, *answering)


def _solved(question: Record) -> Iterator[NotebookNode]:
    yield new_markdown_cell(wording(question))
    for part in question["parts"]:
        label = f"Solution to ({part['letter']})" if len(question["parts"]) > 1 else "Solution"
        explanation = part["solution"].partition("```python")[0].strip()
        yield new_markdown_cell(f"### {label}\n\n{explanation}")
        yield new_code_cell(answer_code(part, solved=True))


def posted_notebook(release: Release) -> NotebookNode:
    return _notebook(release.without_answers(), "", _POSTED.format(how=_HOW_TO_ANSWER), opening_cell(release), _blank)


def key_notebook(release: Release, student_id: str) -> NotebookNode:
    if not is_usable_id(student_id):
        raise CourseError(f"a student ID starts with a letter or digit and has no odd signs; got {student_id!r}")
    return _notebook(release, student_id, KEY_PREFACE, opening_cell(release), _solved)


def practice_notebook(course: Path, homework: str) -> NotebookNode:
    release = draw_release(course, homework, seed=PRACTICE_SEED)
    preface = _PRACTICE.format(how=_HOW_TO_ANSWER, first=release.paper("")[0]["parts"][0]["id"])
    return _notebook(release, "practice", preface, _PRACTICE_OPENING.format(homework=quoted(homework)), _previewed)


def write_release(course: Path, homework: str, folder: Path) -> Release:
    if (folder / "release.json").exists():
        raise CourseError(
            f"{folder} already holds a release. Without it, work on that release cannot be marked, so it is "
            "never replaced; name another folder."
        )
    release = draw_release(course, homework)
    write_whole(folder / "student" / f"{homework}.ipynb", notebook_text(posted_notebook(release)))
    write_whole(folder / "release.json", release.to_json())
    return release


def write_exercises(course: Path, names: list[str]) -> None:
    for name in names:
        write_whole(course / "exercises" / f"{name}.ipynb", notebook_text(practice_notebook(course, name)))
