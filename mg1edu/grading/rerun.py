"""Get answers by running a notebook in the sandbox.

The grader's Python is never quite the student's, so a failure here goes to review. It costs marks only if the student
saw it too, or if a function works on some inputs and raises one of `OWN_FAULTS` on others.
"""

import builtins
import sys
from dataclasses import replace
from importlib.util import find_spec

from ..answers.plain_values import has_value, is_numbers
from ..homework.marking import Answer
from ..homework.release import Record
from .claims import OWN_FAULTS
from .notebook import Notebook
from .outputs import Output
from .sandbox import Sandbox
from .statements import Statement, drawn_on
from .supervisor import Outcome, run_statements


class Rerun:
    """Runs the notebook up to twice, each when first needed: for functions, without mg1edu; and for other answers."""

    def __init__(
        self, notebook: Notebook, statements: list[Statement], parts: list[Record], sandbox: Sandbox, seconds: float
    ) -> None:
        self._notebook, self._statements, self._sandbox, self._seconds = notebook, statements, sandbox, seconds
        self._cases = {part["id"]: part["cases"] for part in parts if part["kind"] == "function"}
        self._outcomes: dict[bool, Outcome] = {}
        self._timed_out: set[int] = set()
        self._fatal: set[int] = set()

    def _outcome(self, of_functions: bool) -> Outcome:
        if of_functions not in self._outcomes:
            left_out = self._timed_out | self._fatal
            code = {i: s.source for i, s in enumerate(self._statements) if s.source and not s.is_literal}
            code = {index: source for index, source in code.items() if index not in left_out}
            outcome = run_statements(self._sandbox, code, self._cases if of_functions else None, self._seconds)
            self._timed_out |= outcome.timed_out
            self._fatal |= outcome.fatal
            self._outcomes[of_functions] = outcome
        return self._outcomes[of_functions]

    def answer(self, part: Record) -> Answer:
        """The last answer in the notebook that has a value."""
        name, is_function = part["id"], part["kind"] == "function"
        outcome, statements = self._outcome(is_function), self._statements
        given = {i: (s.literal, "") for i, s in enumerate(statements) if s.is_literal and s.parts == [name]}
        given |= {index: (value, failure) for index, value, failure in outcome.answers.get(name, []) if index >= 0}
        last = max((index for index in given if has_value(given[index][0]) or given[index][1]), default=-1)
        value, failure = given.get(last, (None, ""))
        answer = Answer(value, f"Your function raised {_builtin_error(failure)}." if failure else "")

        # A statement further down that failed may have held the real answer.
        later = [i for i, s in enumerate(statements) if i > last and not s.is_literal and s.may_answer(name)]
        concerned = [last] * (last >= 0) + later
        if not has_value(value) and not failure:
            answer = Answer(error=next(filter(None, (self._failure(i, is_function) for i in reversed(later))), ""))
        if concerned and (not outcome.finished or any(slow <= concerned[-1] for slow in self._timed_out)):
            return replace(answer, doubt="The notebook ran out of time before it had worked out this answer.")
        doubts = [self._doubt_about_function(last, value, failure)] if is_function and last >= 0 else []
        needed = sorted({index for start in concerned for index in drawn_on(statements, start)})
        doubts = [self._failure_here_only(index, is_function) for index in needed] + doubts
        return replace(answer, doubt=next(filter(None, doubts), ""))

    def _failure(self, index: int, is_function: bool) -> str:
        statement, errors = self._statements[index], self._outcomes[is_function].errors
        if statement.syntax_error:
            return f"Cell {statement.cell} has a syntax error: {statement.syntax_error}."
        if index in self._fatal:
            return f"Cell {statement.cell} crashed Python, or used too much memory."
        if index in errors:
            kind, detail = errors[index]
            return f"Cell {statement.cell} raised {_builtin_error(kind) if is_function else f'{kind}: {detail}'}."
        return ""

    def _failure_here_only(self, index: int, is_function: bool) -> str:
        """What went wrong with a statement, unless the saved output shows that it did so for the student too."""
        statement = self._statements[index]
        if statement.is_magic:
            return f"Cell {statement.cell} uses a magic command, which the grader does not run."
        kind = "SyntaxError" if statement.syntax_error else self._outcomes[is_function].errors.get(index, ("",))[0]
        if not (failure := self._failure(index, is_function)) or self._student_saw(kind, index):
            return ""
        if absent := sorted(name for name in statement.imports - set(sys.modules) if not find_spec(name)):
            return f"The notebook imports {', '.join(absent[:5])}, which the grader lacks."
        return f"{failure} That may have happened only in the grader."

    def _doubt_about_function(self, index: int, results: object, failure: str) -> str:
        if failure and not self._student_saw(failure, index) and not (has_value(results) and failure in OWN_FAULTS):
            return f"The function raised {_builtin_error(failure)}. That may have happened only in the grader."
        if isinstance(results, list) and not all(result is None or is_numbers(result) for result in results):
            return "The function gives something other than numbers, which a person may be able to read."
        return ""

    def _student_saw(self, kind: str, index: int) -> bool:
        return kind in self._notebook.outputs.get(self._statements[index].cell, Output()).errors

    def notes(self) -> list[str]:
        notes = []
        for indices, what in ((self._timed_out, f"ran for over {self._seconds:g} s"), (self._fatal, "crashed Python")):
            cells = sorted({self._statements[index].cell for index in indices if index >= 0})
            notes += [f"A statement in cell {cell} {what}, and was left out." for cell in cells]
        return notes


def _builtin_error(name: str) -> str:
    """The error's name, only if it is built in. Student code could use a name of its own to leak the test inputs.

    Those inputs are secret in a release of format 1.
    """
    if name in ("NameError", "ImportError", "ModuleNotFoundError"):
        return f"{name} (check its names and imports; mg1edu cannot be used inside a function that is marked)"
    return name if name.endswith("Error") and hasattr(builtins, name) else "an error"
