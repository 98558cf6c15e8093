"""What every kind of problem has: a statement, hints, a solution, and a way to mark an answer."""

import random
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..answers import UnreadableAnswer
from ..prose import to_html, to_inline_html
from .feedback import Feedback


@dataclass(kw_only=True)
class Problem(ABC):
    """A question with its numbers filled in. All text is Markdown with $mathematics$."""

    statement: str
    hints: Sequence[str]
    solution: str

    def check(self, answer: Any) -> Feedback:
        if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip()):
            return Feedback("unanswered")
        try:
            return self._mark(answer)
        except UnreadableAnswer as error:
            return Feedback("unanswered" if error.reason == "empty" else "malformed", remark=str(error))

    @abstractmethod
    def _mark(self, answer: Any) -> Feedback: ...

    def flaw(self) -> str | None:
        """Why these numbers would make an unfair question, if they would."""
        return None

    def shuffle(self, rng: random.Random) -> None:  # noqa: B027  # most kinds have nothing to shuffle
        """Hide whatever the author's order would give away."""

    def instructions(self) -> str:
        """One line on how to answer."""
        return ""

    def worked_solution(self) -> str:
        return textwrap.dedent(self.solution)

    def for_page(self) -> dict[str, Any]:
        """Everything that a static page needs to show and mark the problem."""
        return {
            "statement": to_html(self.statement),
            "instructions": to_inline_html(self.instructions()),
            "hints": [to_inline_html(hint) for hint in self.hints],
            "solution": to_html(self.worked_solution()),
        }
