"""The `hw` of a posted notebook. Each answer leaves a receipt, and each slip gets a sentence, not a traceback."""

import contextlib
import io
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...answers.plain_values import has_value, is_numbers, plain, try_cases
from ...errors import CourseError
from .kernel import show_at_once, watch
from .paper import Record, Release, id_key, unpack_as
from .receipts import LONGEST, QUESTION_SHOWN, Receipt
from .replies import AnswerSheet, Reply, describe, readiness, reply_to
from .wording import Text

_OTHER_NUMBERS = "**Not ready to hand in.** The questions above have another ID's numbers. Run all cells to get yours."


@dataclass(frozen=True)
class ReplyWithReceipt(Reply):
    """The student sees the reply. The receipt is in its plain form, which every editor saves."""

    receipt: Receipt

    def __repr__(self) -> str:
        return f"{self.message}\n{self.receipt.line()}"


class PostedSheet:
    """It looks up `student_id` in `variables` at every use, so an ID that is typed late takes effect."""

    def __init__(self, release: Release, variables: Mapping[str, Any]) -> None:
        self._release, self._variables = release, variables
        self._given: dict[str, dict[str, ReplyWithReceipt]] = {}  # by student ID, and then by part
        self._shown_for: dict[str, str] = {}  # the ID for which each question was last shown
        self._watcher = watch()
        self._watcher.on_slip = self._slip

    def __repr__(self) -> str:
        try:
            return repr(self._sheet())
        except CourseError as error:
            return _sentence(error)

    def show(self, question_id: str = "") -> Text | Reply:
        """A question, with your own numbers."""
        try:
            question = self._sheet().show(question_id)
        except CourseError as error:
            return Reply(False, _sentence(error))
        self._shown_for[question_id] = self._student()
        return replace(question, unseen=Receipt(self._release.code, self._student(), QUESTION_SHOWN, None).line())

    def hint(self, *_: Any) -> Reply:
        return Reply(False, "Hints and solutions are only in the practice form of this homework.")

    solution = hint

    def answer(self, part_id: str, value: Any = ..., *extra: Any) -> None:
        """Give your answer to one part. If you answer twice, the one lower in the notebook counts."""
        try:
            part = self._sheet().part(part_id)
        except CourseError as error:
            return show_at_once(Reply(False, _sentence(error)))
        if part["kind"] == "function" and callable(value) and not extra:
            self._record(part, *_try_function(part, value))
        else:
            # Otherwise a list, given in place of a function, would be taken for that function's results.
            value = "not a function" if part["kind"] == "function" and has_value(plain(value)) else plain(value)
            self._record(part, reply_to(part, value, *extra), plain([value, *extra]) if extra else value)

    def summary(self) -> Text | Reply:
        """Whether the notebook is ready to hand in. It repeats the receipts, in case a cell's output is lost."""
        try:
            sheet = self._sheet()
        except CourseError as error:
            return Reply(False, f"Not ready to hand in. {_sentence(error)}")
        given = self._given.get(self._student(), {})
        is_current = all(id_key(student) == id_key(self._student()) for student in self._shown_for.values())
        verdict = readiness(sheet.paper, given) if is_current else _OTHER_NUMBERS
        return Text(verdict, "\n".join(reply.receipt.line() for reply in given.values()))

    def _student(self) -> str:
        return str(self._variables.get("student_id", "")).strip()

    def _sheet(self) -> AnswerSheet:
        return AnswerSheet(self._release, self._variables.get("student_id", ""))

    def _slip(self, part_id: str | None, error: Exception) -> None:
        message = f"Working out this answer raised {describe(error)}."
        try:
            part = self._sheet().part(part_id or "")
        except CourseError as fault:
            return show_at_once(Reply(False, _sentence(fault) if part_id else message))
        if part["kind"] in ("formula", "choice"):
            message = f"{message[:-1]}; put the answer in quotes."
        elif isinstance(error, NameError):
            message = f"{message[:-1]}; check the spelling, or run the cell that sets it."
        self._record(part, Reply(False, message), None, describe(error))

    def _record(self, part: Record, reply: Reply, value: Any, error: str = "") -> None:
        cell, behind = self._watcher.cell, self._watcher.behind
        receipt = Receipt(self._release.code, self._student(), part["id"], value, error, cell, behind)
        if len(receipt.line()) > LONGEST:
            reply = Reply(False, "This answer is far too long to record; check what you are giving.")
            receipt = replace(receipt, value=None, error="an answer too long to record")
        shown = ReplyWithReceipt(reply.readable, reply.message, receipt)
        given = self._given.setdefault(self._student(), {})
        if has_value(value) or error or part["id"] not in given:  # a blank copy of a cell undoes nothing
            given[part["id"]] = shown
        show_at_once(shown)


def _try_function(part: Record, function: Any) -> tuple[Reply, list[Any], str]:
    """The reply, what the function gives for each test input, and its last error."""
    reply = reply_to(part, function)
    with contextlib.redirect_stdout(io.StringIO()):  # what it prints was seen once, for the example
        results, error = try_cases(function, part["cases"])
    if reply.readable and (failed := sum(not is_numbers(result) for result in results)):
        what = "gave no number" if error is None else f"raised {describe(error)}"
        reply = Reply(
            False, f"The example runs, but on {failed} of the {len(results)} test inputs your function {what}."
        )
    return reply, results, "" if error is None else describe(error)


def _sentence(error: CourseError) -> str:
    text = str(error)
    return text[0].upper() + text[1:] + "." * (not text.endswith("?"))


def open_sheet(homework: str, release: str, variables: Mapping[str, Any], questions: str) -> PostedSheet:
    sheet = PostedSheet(unpack_as(homework, release, questions), variables)
    print(sheet)
    return sheet
