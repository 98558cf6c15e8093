"""Collect a notebook's answers as plain values, running as little of it as possible.

Each answer comes from the first of these that gives it: a literal typed in the cell, a current receipt (see `claims`),
or a run in the sandbox. If none does, the instructor must review it.
"""

from dataclasses import dataclass, field, replace

from ..answers.plain_values import has_value, is_numbers
from ..homework.marking import Answer
from ..homework.release import Record, parts_of
from ..questions.kinds import same_numbers
from .claims import Claim, Claims
from .notebook import Notebook
from .rerun import Rerun
from .sandbox import Sandbox
from .statements import Statement, drawn_on

NO_SANDBOX = "The grader did not run the notebook."
USES_LIBRARY = "This function seems to use mg1edu, which a function that is marked may not."


@dataclass
class Attempt:
    answers: dict[str, Answer] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def collect_answers(notebook: Notebook, paper: list[Record], sandbox: Sandbox | None, seconds: float) -> Attempt:
    """With no sandbox, nothing is run.

    With one, the notebook is run to get any answer that the saved file does not settle, and to check that each function
    gives what its receipt says.
    """
    statements, parts = notebook.statements(), list(parts_of(paper))
    saved = Claims(notebook, statements)
    rerun = Rerun(notebook, statements, parts, sandbox, seconds) if sandbox else None
    attempt = Attempt()
    for part in parts:
        claim = saved.about(part)
        answer = claim.answer
        if claim.gap:
            found = rerun.answer(part) if rerun else Answer(doubt=f"{claim.gap} {NO_SANDBOX}")
            # If the grader's run is in doubt, keep the answer that the notebook has on record.
            standing = answer if found.doubt and has_value(answer.value) else found
            answer = replace(standing, doubt=answer.doubt or found.doubt, rivals=answer.rivals)
        if claim.receipt and part["kind"] == "function" and isinstance(claim.receipt.value, list):
            is_suspect = _names_library(part["id"], claim, statements)
            objection = _audit(part, claim.receipt.value, rerun.answer(part)) if rerun else ""
            if objection or (is_suspect and not rerun):
                answer = Answer(doubt=f"{USES_LIBRARY * is_suspect} {objection}".strip())
        attempt.answers[part["id"]] = answer

    attempt.notes += rerun.notes() if rerun else []
    strays = {name for statement in statements for name in statement.parts if name and name not in attempt.answers}
    attempt.notes += [
        f"There is an answer to “{name[:40]}”, which is not in this homework." for name in sorted(strays)[:5]
    ]
    return attempt


def _audit(part: Record, claimed: list[object], found: Answer) -> str:
    """Why the grader's run of a function disagrees with its receipt, or "" if they agree."""

    def agree(first: object, second: object) -> bool:
        if is_numbers(first) and is_numbers(second):
            return repr(first) == repr(second) or same_numbers(first, second, part["tolerance"], part["negligible"])
        return not is_numbers(first) and not is_numbers(second)

    if isinstance(found.value, list) and len(found.value) == len(claimed) and all(map(agree, claimed, found.value)):
        return ""
    return f"Run by the grader, the function does not give what its receipt says. {found.doubt or found.error}".strip()


def _names_library(part_id: str, claim: Claim, statements: list[Statement]) -> bool:
    """Whether the library is imported by the function, or by anything that it draws on."""
    in_cell = [index for index, statement in enumerate(statements) if statement.cell == claim.cell]
    starts = [index for index in in_cell if statements[index].may_answer(part_id)] or in_cell
    needed = (statements[index] for start in starts for index in drawn_on(statements, start))
    return any("mg1edu" in each.imports or "'mg1edu" in each.source for each in needed)
