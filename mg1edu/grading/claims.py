"""What a saved notebook says each answer is: a typed literal, or else a current receipt. Nothing runs here.

A receipt is a line that `hw.answer` saves in a cell's output, to record the value that it was given. It is current if
its student ID and release are the notebook's, and its cell has not been edited since.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from ..answers import UnreadableAnswer, read_formula
from ..answers.plain_values import has_value
from ..homework.marking import Answer
from ..homework.portable.paper import Record, id_key
from ..homework.portable.receipts import QUESTION_SHOWN, Receipt, digest
from ..homework.portable.replies import reply_to
from .notebook import Notebook
from .outputs import Output
from .statements import Statement

OWN_FAULTS = (
    *("ZeroDivisionError", "IndexError", "KeyError", "ValueError", "OverflowError", "UnboundLocalError"),
    *("TypeError", "NotImplementedError"),
)
"""Errors that come from the code itself, and seldom from what is installed or from the order of the cells."""

_MOST_RIVALS = 20
_CHANGED_BEHIND = "A cell that this answer draws on was changed or deleted after the answer was given."


@dataclass(frozen=True)
class Claim:
    """`gap` says why the saved notebook does not settle the answer, so that it must be run or reviewed.

    `receipt` is the one that the answer was taken from, if any. `cell` is the number of the cell that answers.
    """

    answer: Answer = Answer()  # noqa: RUF009  # it is frozen
    gap: str = ""
    receipt: Receipt | None = None
    cell: int = 0


class Claims:
    def __init__(self, notebook: Notebook, statements: list[Statement]) -> None:
        self._notebook = notebook
        self._statements = {cell: list(found) for cell, found in groupby(statements, lambda each: each.cell)}
        self._digests = {cell: digest(source) for cell, source in notebook.sources}
        saved = [receipt for output in notebook.outputs.values() for receipt in output.receipts]
        self._receipts = list(filter(self._is_own, saved))
        self._by_digest: dict[str, list[Receipt]] = {}
        for receipt in self._receipts:
            self._by_digest.setdefault(receipt.cell, []).append(receipt)
        self._current = {cell: self._still_valid(cell) for cell in self._digests}
        self._foreign = {receipt.part: receipt for receipt in saved if not self._is_own(receipt)}

    def _is_own(self, receipt: Receipt) -> bool:
        notebook = self._notebook
        return id_key(receipt.student) == id_key(notebook.student_id) and receipt.release == notebook.release

    def about(self, part: Record) -> Claim:
        """Of the cells that answer this part, the last counts. A blank copy further down does not undo it."""
        claim = Claim()
        for cell in self._digests:
            if found := self._in_cell(cell, part):
                claim = found
            elif gap := self._unrecorded(cell, part["id"]):
                claim = replace(claim, gap=gap)  # this cell may give no answer, so keep the earlier one
        answer = replace(claim.answer, rivals=list(self._rivals(part, claim))[-_MOST_RIVALS:])
        if foreign := self._foreign.get(QUESTION_SHOWN) or (not claim.receipt and self._foreign.get(part["id"])):
            whose = f"the ID {foreign.student[:80]}" if foreign.release == self._notebook.release else "another release"
            answer = replace(answer, doubt=f"The saved outputs are for {whose}, which has other numbers.")
        return replace(claim, answer=answer)

    def _in_cell(self, cell: int, part: Record) -> Claim | None:
        own = [each for each in self._statements.get(cell, []) if part["id"] in each.parts]
        last = next((each for each in reversed(own) if not each.is_literal or each.literal is not None), None)
        if last and last.is_literal and not last.syntax_error:
            return Claim(Answer(last.literal, doubt=_doubt_about_signs(last.literal)), cell=cell)
        if receipts := [receipt for receipt in self._current[cell] if receipt.part == part["id"]]:
            return self._from_receipts(cell, part, receipts)
        if last and last.is_literal and part["kind"] != "function" and reply_to(part, last.literal).readable:
            return Claim(Answer(last.literal), cell=cell)  # only its quotes were forgotten
        return Claim(gap=self._why_no_receipt(cell), cell=cell) if last else None

    def _still_valid(self, cell: int) -> list[Receipt]:
        """The receipts that match this cell's present code: those in its output, or else copies in another cell's.

        The last cell, `hw.summary()`, repeats every answer's receipt in case an output is lost.
        """
        output, now = self._notebook.outputs.get(cell, Output()), self._digests[cell]
        under = [receipt for receipt in output.receipts if receipt.cell == now and self._is_own(receipt)]
        return [] if output.refusal else under or self._by_digest.get(now, [])

    def _from_receipts(self, cell: int, part: Record, receipts: list[Receipt]) -> Claim | None:
        receipt = next((each for each in reversed(receipts) if has_value(each.value)), receipts[-1])
        kind = receipt.error.partition(":")[0]
        if not set(receipt.behind) <= set(self._digests.values()):
            if part["kind"] == "function" or not has_value(receipt.value):
                return Claim(gap=_CHANGED_BEHIND, cell=cell)
            return Claim(Answer(receipt.value, doubt=_CHANGED_BEHIND), receipt=receipt, cell=cell)
        if has_value(receipt.value):
            return Claim(Answer(receipt.value, kind and f"Your function raised {kind}."), receipt=receipt, cell=cell)
        if kind in OWN_FAULTS:
            return Claim(Answer(error=f"Cell {cell} raised {receipt.error}."), cell=cell)
        # Perhaps the cells were only run out of order.
        return Claim(gap=f"Cell {cell} raised {receipt.error}.", cell=cell) if kind else None

    def _unrecorded(self, cell: int, part_id: str) -> str:
        """The reason for a gap, if this cell may answer the part through a helper or a loop but has no receipt."""
        indirect = (each for each in self._statements.get(cell, []) if part_id not in each.parts)
        if not any(each.may_answer(part_id) for each in indirect) or self._current[cell]:
            return ""
        is_on_record = any(each.part == part_id and each.cell in self._digests.values() for each in self._receipts)
        names_it = any(part_id in each.mentions for each in self._statements[cell])
        return "" if is_on_record and not names_it else self._why_no_receipt(cell)

    def _why_no_receipt(self, cell: int) -> str:
        output = self._notebook.outputs.get(cell, Output())
        if output.refusal:
            return f"A receipt in cell {cell} was refused: {output.refusal}."
        if any(map(self._is_own, output.receipts)):
            return f"Cell {cell} was edited after it was run."
        if output.errors:
            return f"Cell {cell} stopped with {min(output.errors)[:40]} before it gave its answer."
        return "The answer is worked out by code, and the notebook was saved without a receipt for it."

    def _rivals(self, part: Record, claim: Claim) -> Iterator[object]:
        """Other answers to this part in the saved outputs. An answer that was typed over in its own cell is not one."""
        if has_value(claim.answer.value) and not claim.gap:
            others = [each for cell, receipts in self._current.items() if cell != claim.cell for each in receipts]
        else:
            others = self._receipts
        yield from (each.value for each in others if each.part == part["id"] and has_value(each.value))
        if claim.gap and part["kind"] != "function":
            yield from self._notebook.outputs.get(claim.cell, Output()).readings


def _doubt_about_signs(text: str) -> str:
    """A reason for review if the text has a character that the parser does not know, since it may still be right."""
    for sign in sorted({sign for sign in text if not (sign.isascii() or "Α" <= sign <= "ω")}):
        try:
            read_formula(f"1{sign}")
        except UnreadableAnswer as error:
            if error.reason == "unknown":
                return f"The answer, {text[:200]}, has a sign that the grader cannot read: {sign}."
    return ""
