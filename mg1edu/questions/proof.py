"""A proof, checked by putting its steps in order among wrong ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .feedback import Feedback
from .problem import Problem


@dataclass(kw_only=True)
class Proof(Problem):
    """For practice only: the student compares their argument with the solution."""

    steps: Sequence[str | tuple[str, ...]] = ()
    """The proof's steps, in order. Those in one tuple may come in any order among themselves."""
    mistakes: Sequence[tuple[str, str]] = ()
    """Each wrong step, with what to say about it."""

    def _mark(self, answer: Any) -> Feedback:
        return Feedback("malformed", "A proof cannot be marked here. Compare yours with the solution.")

    def instructions(self) -> str:
        return "Write your argument on paper, then compare it with the solution."
