"""A sheet shows a student's questions, and says how each answer reads, but never whether it is right."""

import difflib
import html
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ...answers import UnreadableAnswer, read_choice, read_formula, read_value
from ...answers.plain_values import brief, is_numbers, try_cases
from ...errors import CourseError
from .paper import Record, Release, is_usable_id, parts_of
from .wording import Text, wording

_BOX = "border-left: 4px solid {}; padding: 0.4em 0.8em; background: #8882"


@dataclass(frozen=True)
class Reply:
    """Whether an answer is present and readable, and a sentence that says so."""

    readable: bool
    message: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        # MathJax skips <code>, so a dollar sign that the student typed stays a dollar sign.
        text = f'<code style="background: none; white-space: pre-wrap">{html.escape(self.message)}</code>'
        return f'<div style="{_BOX.format("#1783c4" if self.readable else "#d55e00")}">{text}</div>'


class AnswerSheet:
    """The `hw` of a notebook: `hw.show(question)`, `hw.answer(part, value)` and `hw.summary()`."""

    def __init__(self, release: Release, student_id: Any) -> None:
        if not isinstance(student_id, str | int) or not is_usable_id(str(student_id)):
            typed = f"; {brief(student_id)} is not an ID" if student_id else ""
            raise CourseError(f"type your student ID between the quotes in the first cell, and run all cells{typed}")
        self.paper = release.paper(str(student_id))
        self._title = f"{release.title}, with the numbers for {student_id}"
        self._replies: dict[str, Reply] = {}

    def __repr__(self) -> str:
        return self._title

    def show(self, question_id: str) -> Text:
        """A question, with your own numbers."""
        return Text(wording(_find(question_id, self.paper)))

    def answer(self, part_id: str, value: Any = ..., *extra: Any) -> Any:
        """Give your answer to one part. If you answer twice, the one lower in the notebook counts."""
        self._replies[part_id] = reply = reply_to(self.part(part_id), value, *extra)
        return reply

    def summary(self) -> Text:
        """Which answers are still missing or unreadable."""
        return Text(readiness(self.paper, self._replies))

    def part(self, part_id: str) -> Record:
        return _find(part_id, parts_of(self.paper))


def _find(name: str, candidates: Iterable[Record]) -> Record:
    by_id = {candidate["id"]: candidate for candidate in candidates}
    if not isinstance(name, str) or name not in by_id:
        nearest = difflib.get_close_matches(str(name)[:80], by_id, n=1, cutoff=0)[0]
        raise CourseError(f"this homework has no {brief(name)}; did you mean {nearest!r}?")
    return by_id[name]


def readiness(paper: list[Record], replies: Mapping[str, Reply]) -> str:
    ids = [part["id"] for part in parts_of(paper)]
    if open_ids := [f"`{name}`" for name in ids if name not in replies or not replies[name].readable]:
        count = f"{len(open_ids)} of {len(ids)} answers are missing or unreadable"
        return f"**Not ready to hand in.** {count}: {', '.join(open_ids)}."
    return (
        f"**Ready to hand in.** All {len(ids)} answers are present and readable. "
        "Save the notebook with its outputs, and hand in the `.ipynb` file."
    )


def reply_to(part: Record, value: Any, *extra: Any) -> Reply:
    if extra:
        return Reply(False, 'Give one value. Put a number with a comma in quotes, as in "2,5".')
    if value is ... or value is None or (isinstance(value, str) and not value.strip()):
        return Reply(False, "No answer yet.")
    try:
        return _read(part, value)
    except UnreadableAnswer as error:
        return Reply(False, str(error))


def _read(part: Record, value: Any) -> Reply:
    if part["kind"] == "number":
        return Reply(True, f"Read as {read_value(value, part['unit'])}.")
    if part["kind"] == "function":
        return _try_example(part, value)
    if not isinstance(value, str):
        return Reply(False, "Put this answer in quotes.")
    if part["kind"] == "formula":
        return Reply(True, f"Read as {read_formula(value, part['symbols'], part.get('time_unit', ''))}.")
    return Reply(True, f"Read as {read_choice(value, part['options'])}.")


def _try_example(part: Record, function: Any) -> Reply:
    if not callable(function):
        return Reply(False, "Give the function itself: no quotes, and no brackets.")
    arguments, call, expected = part["example"]
    (result,), error = try_cases(function, [arguments])
    if error is not None:
        return Reply(False, f"{call} raised {describe(error)}.")
    if result is None:
        return Reply(False, "Your function does not return anything yet.")
    if not is_numbers(result):
        return Reply(False, f"{call} gives {brief(result)}, but it must give a number or a list, such as {expected}.")
    return Reply(True, f"{call} gives {brief(result)}; the example says {expected}. It is marked on other cases.")


def describe(error: BaseException) -> str:
    """An error's kind and message, on one line."""
    return f"{type(error).__name__}: {' '.join(str(error).split())[:200]}".rstrip(":. ")
