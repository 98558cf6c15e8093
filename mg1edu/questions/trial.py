"""Mark a function against recorded results. A notebook and the page's own Python both run this file.

So it uses only the standard library and `plain_values`.
"""

import copy
import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ..answers.plain_values import brief, plain

STOPPED = "Your function stopped with an error."
_NAMES_IN_DATA = {"inf": math.inf, "nan": math.nan, "range": range, "Decimal": Decimal, "Fraction": Fraction}


def same_numbers(result: Any, expected: Any, tolerance: float, negligible: float) -> bool:
    """Whether `result` is real numbers, of the right shape and values. Its own `==` is never called.

    A list of one counts as its item, and a column as a row.
    """
    (shape, got), (wanted_shape, wanted) = _flattened(plain(result)), _flattened(plain(expected))
    if not all(isinstance(item, float | bool) for item in got + wanted) or {type(item) for item in got} == {bool}:
        return False
    return [n for n in shape if n != 1] == [n for n in wanted_shape if n != 1] and all(
        a == b or (math.isfinite(b) and abs(a - b) <= negligible + tolerance * abs(b))
        for a, b in zip(got, wanted, strict=True)
    )


def _flattened(value: Any) -> tuple[tuple[int, ...], list[Any]]:
    """The shape of nested lists, and their items. Rows of unequal shapes give one item, None."""
    if not isinstance(value, list):
        return (), [value]
    rows = [_flattened(row) for row in value]
    shapes = {shape for shape, _ in rows} or {()}
    if len(shapes) > 1:
        return (), [None]
    return (len(rows), *shapes.pop()), [item for _, items in rows for item in items]


def run_cases(function: Callable[..., Any], cases: Sequence[Sequence[Any]]) -> tuple[list[Any], BaseException | None]:
    """The function's results, up to the first case on which it raises, and that error."""
    results = []
    for case in cases:
        try:
            results.append(function(*copy.deepcopy(case)))
        except (Exception, SystemExit) as error:
            return results, error
    return results, None


def call_text(name: str, case: Sequence[Any]) -> str:
    return f"{name}({', '.join(map(brief, case))})"


def result_text(result: Any) -> str:
    try:
        return brief(result)
    except Exception:  # a list that holds itself, say, or an integer too long to print
        return brief({"object": type(result).__name__})


class Verdict(NamedTuple):
    status: Literal["unanswered", "malformed", "wrong", "right"]
    advice: str = ""
    remark: str = ""


class Trial(NamedTuple):
    """All that marking needs, as data: the cases, the right results, and each known mistake's results and advice."""

    name: str
    cases: list[tuple[Any, ...]]
    expected: list[Any]
    expected_texts: list[str]
    mistakes: list[tuple[list[Any], str]]
    tolerance: float
    negligible: float
    otherwise: str

    @classmethod
    def read(cls, text: str) -> "Trial":
        """The trial whose `repr` is `text`. JSON would lose tuples, fractions and infinity."""
        return eval(text, {"__builtins__": {}, "Trial": cls, **_NAMES_IN_DATA})

    def _same(self, result: Any, expected: Any) -> bool:
        return same_numbers(result, expected, self.tolerance, self.negligible)

    def judge(self, results: list[Any], error: BaseException | None) -> Verdict:
        """The verdict on what `run_cases` gave."""
        if error is not None:
            call = call_text(self.name, self.cases[len(results)])
            return Verdict("malformed", STOPPED, f"{call} raised {type(error).__name__}: {error!s:.200}")
        if all(result is None or result is ... for result in results):
            return Verdict("unanswered", "Your function does not return anything yet.")
        for case, result, expected, text in zip(self.cases, results, self.expected, self.expected_texts, strict=True):
            if not self._same(result, expected):
                known = (advice for theirs, advice in self.mistakes if all(map(self._same, results, theirs)))
                remark = f"{call_text(self.name, case)} gave {result_text(result)}; it should give {text}."
                return Verdict("wrong", next(known, self.otherwise), remark)
        return Verdict("right", f"All {len(self.cases)} test cases pass.")
