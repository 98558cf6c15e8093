"""The `hw` of a student's notebook: it shows their questions, and says how each answer reads."""

import base64
import copy
import difflib
import html
import string
import zlib
from dataclasses import dataclass
from typing import Any

from ..answers import VOCABULARY, UnreadableAnswer, read_formula
from ..course import current_course
from ..errors import CourseError
from ..prose import notebook_style, num
from ..questions import Feedback, Number
from ..questions.kinds import brief
from .marking import Answer, mark_question
from .release import Record, Release, draw_release, is_usable_id, parts_of

PRACTICE_SEED = "practice"


@dataclass(frozen=True)
class Text:
    markdown: str

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return self.markdown


@dataclass(frozen=True)
class Receipt:
    """Whether an answer is present and readable. It says nothing about whether it is right."""

    readable: bool
    message: str

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        box = f'<code class="mg-remark">{html.escape(self.message)}</code>'
        status = "noted" if self.readable else "wrong"
        return f'{notebook_style()}<div class="mg-feedback" data-status="{status}">{box}</div>'


def pack(release: Release) -> str:
    """The questions without their answers, compact enough for one cell."""
    return base64.encodebytes(zlib.compress(release.without_answers().to_json().encode(), 9)).decode()


def unpack(packed: str) -> Release:
    try:
        return Release.from_json(zlib.decompress(base64.b64decode(packed)), "this homework")
    except (ValueError, zlib.error):
        raise CourseError("this cell has been changed; copy it again from the notebook that was posted") from None


def wording(question: Record) -> str:
    """A question as Markdown."""
    paragraphs = [question["introduction"]]
    for part in question["parts"]:
        label = f"**({part['letter']})** " if len(question["parts"]) > 1 else ""
        points = f"{num(part['points'])} point{'s' * (part['points'] != 1)}"
        paragraphs.append(f"{label}{part['statement']} *({points}{_how_to_answer(part)})*")
        options = zip(string.ascii_uppercase, part.get("options", []), strict=False)
        paragraphs += [f"> **{letter}.** {option}" for letter, option in options]
        if "example" in part:
            paragraphs.append("For example, `{1}` gives `{2}`.".format(*part["example"]))
    return "\n\n".join(filter(None, paragraphs))


def _how_to_answer(part: Record) -> str:
    if part["kind"] == "formula":
        typed = (name if name.isascii() else VOCABULARY["spellings"].get(name, [name])[0] for name in part["symbols"])
        return f"; a formula in quotes, which may use {', '.join(f'`{name}`' for name in typed)}"
    if part["kind"] == "number":
        return f"; in {part['unit']}".replace("in per", "per") if part["unit"] else ""
    return "; a letter in quotes" if part["kind"] == "choice" else "; without using `mg1edu`"


class Sheet:
    def __init__(self, release: Release, student_id: Any) -> None:
        if not isinstance(student_id, str | int) or not is_usable_id(str(student_id)):
            raise CourseError(
                f"type your student ID between the quotes in the first cell, and run it again; got {student_id!r}"
            )
        self._paper = release.paper(str(student_id))
        self._title = f"{release.title}, with the numbers for {student_id}"
        self._receipts: dict[str, Receipt] = {}

    def __repr__(self) -> str:
        return self._title

    def show(self, question_id: str) -> Text:
        """A question, with your own numbers."""
        return Text(wording(_find(question_id, self._paper)))

    def answer(self, part_id: str, value: Any = ..., *extra: Any) -> Any:
        """Give your answer to one part. If you answer twice, the one lower in the notebook counts."""
        part = _find(part_id, list(parts_of(self._paper)))
        try:
            if extra:
                receipt = Receipt(False, 'Give one value. Put a number with a comma in quotes, as in "2,5".')
            elif value is ... or value is None or (isinstance(value, str) and not value.strip()):
                receipt = Receipt(False, "No answer yet.")
            else:
                receipt = _read(part, value)
        except UnreadableAnswer as error:
            receipt = Receipt(False, str(error))
        self._receipts[part_id] = receipt
        return receipt

    def summary(self) -> Text:
        """Which answers are still missing or unreadable."""
        ids = [part["id"] for part in parts_of(self._paper)]
        open_ids = [f"`{name}`" for name in ids if name not in self._receipts or not self._receipts[name].readable]
        if open_ids:
            return Text(f"**{len(open_ids)} of {len(ids)} answers are missing or unreadable:** {', '.join(open_ids)}.")
        return Text(f"**All {len(ids)} answers are present and readable.** Save the notebook, and hand it in.")


def _find(name: str, candidates: list[Record]) -> Record:
    by_id = {candidate["id"]: candidate for candidate in candidates}
    if name not in by_id:
        nearest = difflib.get_close_matches(str(name), by_id, n=1, cutoff=0)[0]
        raise CourseError(f"this homework has no {name!r}; did you mean {nearest!r}?")
    return by_id[name]


def _read(part: Record, value: Any) -> Receipt:
    if part["kind"] == "number":
        shell = Number(statement="", hints=(), solution="", answer=0, unit=part["unit"])
        return Receipt(True, f"Read as {shell.read(value)}.")
    if part["kind"] == "function":
        return _try_example(part, value)
    if not isinstance(value, str):
        return Receipt(False, "Put this answer in quotes.")
    if part["kind"] == "formula":
        return Receipt(True, f"Read as {read_formula(value, part['symbols'])}.")
    letters, letter = list(string.ascii_uppercase[: len(part["options"])]), value.strip(" ().").upper()
    return Receipt(letter in letters, f"Read as {letter}." if letter in letters else f"Choose from A to {letters[-1]}.")


def _try_example(part: Record, function: Any) -> Receipt:
    if not callable(function):
        return Receipt(False, "Give the function itself: no quotes, and no brackets.")
    arguments, call, expected = part["example"]
    try:
        result = function(*copy.deepcopy(arguments))
    except Exception as error:
        return Receipt(False, f"{call} raised {type(error).__name__}: {error}")
    if result is None or result is ...:
        return Receipt(False, "Your function does not return anything yet.")
    return Receipt(True, f"{call} gives {brief(result)}; the example says {expected}. It is marked on other cases.")


class PracticeSheet(Sheet):
    """The same sheet, but every answer is marked at once, and hints and solutions are at hand."""

    def __init__(self, release: Release, student_id: Any) -> None:
        super().__init__(release, student_id)
        self._answers: dict[str, Answer] = {}
        self._hints_seen: dict[str, int] = {}

    def answer(self, part_id: str, value: Any = ..., *extra: Any) -> Feedback:
        receipt, part = super().answer(part_id, value, *extra), _find(part_id, list(parts_of(self._paper)))
        self._answers[part_id] = Answer()
        if not receipt.readable:
            blank = receipt.message.endswith(" yet.")
            return Feedback("unanswered") if blank else Feedback("malformed", remark=receipt.message)
        if part["kind"] == "function":
            function, value = value, []
            for case in part["cases"]:
                try:
                    value.append(function(*copy.deepcopy(case)))
                except Exception as error:
                    remark = f"Given {', '.join(map(brief, case))}, it raised {type(error).__name__}: {error!s:.200}"
                    return Feedback("malformed", "Your function stopped with an error.", remark)
        self._answers[part_id] = Answer(value)
        question = next(question for question in self._paper if part in question["parts"])
        return mark_question(question, self._answers)[question["parts"].index(part)].feedback

    def hint(self, part_id: str) -> Text:
        """One more hint each time."""
        hints = _find(part_id, list(parts_of(self._paper)))["hints"]
        seen = self._hints_seen[part_id] = self._hints_seen.get(part_id, 0) + 1
        return Text("\n\n".join(f"**Hint {n} of {len(hints)}.** {hint}" for n, hint in enumerate(hints[:seen], 1)))

    def solution(self, part_id: str) -> Text:
        return Text(_find(part_id, list(parts_of(self._paper)))["solution"])

    def summary(self) -> Text:
        score = sum(mark.score or 0 for question in self._paper for mark in mark_question(question, self._answers))
        return Text(f"**You have {num(score)} of {num(sum(p['points'] for p in parts_of(self._paper)))} points.**")


def open_homework(homework: str, release: str, student_id: Any, questions: str) -> Sheet:
    """The second cell of a posted notebook. The grader reads `homework` and `release` from its source."""
    opened = unpack(questions)
    if (opened.homework, opened.code) != (homework, release):
        raise CourseError("this cell has been changed; copy it again from the notebook that was posted")
    return Sheet(opened, student_id)


def practice(homework: str, student_id: Any = "practice") -> PracticeSheet:
    """The second cell of a notebook in `exercises/`."""
    return PracticeSheet(draw_release(current_course(), homework, seed=PRACTICE_SEED), student_id)
