"""The `hw` object of notebooks that need mg1edu installed: the practice form, and posted notebooks of format 1."""

from typing import Any

from ..answers.plain_values import brief
from ..course import current_course
from ..prose import num
from ..questions import Feedback
from ..questions.trial import STOPPED, run_cases
from .marking import Answer, mark_question
from .portable.paper import Release, pack, parts_of, unpack, unpack_as
from .portable.replies import AnswerSheet, Reply
from .portable.wording import Text, wording
from .release import draw_release

__all__ = [
    "AnswerSheet",
    "PracticeSheet",
    "Receipt",
    "Sheet",
    "Text",
    "open_homework",
    "pack",
    "practice",
    "unpack",
    "wording",
]

PRACTICE_SEED = "practice"
Receipt, Sheet = Reply, AnswerSheet  # their names in format 1


class PracticeSheet(AnswerSheet):
    """An answer sheet that marks every answer at once, and offers hints and solutions."""

    def __init__(self, release: Release, student_id: Any) -> None:
        super().__init__(release, student_id)
        self._answers: dict[str, Answer] = {}
        self._hints_seen: dict[str, int] = {}

    def answer(self, part_id: str, value: Any = ..., *extra: Any) -> Feedback:
        reply, part = super().answer(part_id, value, *extra), self.part(part_id)
        self._answers[part_id] = Answer()
        if not reply.readable:
            blank = reply.message.endswith(" yet.")
            return Feedback("unanswered") if blank else Feedback("malformed", remark=reply.message)
        if part["kind"] == "function":
            value, error = run_cases(value, part["cases"])
            if error is not None:
                given = ", ".join(map(brief, part["cases"][len(value)]))
                return Feedback(
                    "malformed", STOPPED, f"Given {given}, it raised {type(error).__name__}: {error!s:.200}"
                )
        self._answers[part_id] = Answer(value)
        question = next(question for question in self.paper if part in question["parts"])
        return mark_question(question, self._answers)[question["parts"].index(part)].feedback

    def hint(self, part_id: str) -> Text:
        """One more hint each time."""
        hints = self.part(part_id)["hints"]
        seen = self._hints_seen[part_id] = self._hints_seen.get(part_id, 0) + 1
        return Text("\n\n".join(f"**Hint {n} of {len(hints)}.** {hint}" for n, hint in enumerate(hints[:seen], 1)))

    def solution(self, part_id: str) -> Text:
        return Text(self.part(part_id)["solution"])

    def summary(self) -> Text:
        score = sum(mark.score or 0 for question in self.paper for mark in mark_question(question, self._answers))
        return Text(f"**You have {num(score)} of {num(sum(p['points'] for p in parts_of(self.paper)))} points.**")


def open_homework(homework: str, release: str, student_id: Any, questions: str) -> AnswerSheet:
    """Make `hw` for a posted notebook of format 1, whose second code cell calls this."""
    return AnswerSheet(unpack_as(homework, release, questions), student_id)


def practice(homework: str, student_id: Any = "practice") -> PracticeSheet:
    """Make `hw` for a notebook in `exercises/`, whose second code cell calls this."""
    return PracticeSheet(draw_release(current_course(), homework, seed=PRACTICE_SEED), student_id)
