"""The kinds of problem, and how each marks an answer. `assets/marking.js` does the same on a page."""

import copy
import inspect
import math
import random
import string
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from ..answers import VOCABULARY, Expression, Reading, UnreadableAnswer, read_formula, read_letter, read_value
from ..answers.plain_values import brief, plain
from ..prose import num, to_html, to_inline_html
from .feedback import STOCK_ADVICE, UNIT_SLIPS, Feedback

NEAR = 0.04
FORMULA_TOLERANCE = 0.004  # room for a constant that was rounded to three figures


def _close(value: float, target: float, tolerance: float) -> bool:
    return value == target or (math.isfinite(target) and abs(value - target) <= tolerance * abs(target))


def same_numbers(result: Any, expected: Any, tolerance: float, negligible: float) -> bool:
    """Whether `result` is real numbers, of the right shape and values. Its own `==` is never asked.

    A list of one counts as its item, and a column as a row.
    """
    try:
        got, wanted = np.squeeze(plain(result)), np.squeeze(np.asarray(expected, dtype=float))
    except ValueError:
        return False
    is_numeric = got.dtype.kind in "iuf" and got.shape == wanted.shape
    return is_numeric and np.allclose(got, wanted, rtol=tolerance, atol=negligible)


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


@dataclass(kw_only=True)
class Number(Problem):
    """`mistakes` pairs the value that each known slip leads to with what to say about it."""

    answer: float
    unit: str = ""
    mistakes: Sequence[tuple[float, str]] = ()
    tolerance: float = 0.006  # three significant figures always pass

    def read(self, answer: Any) -> Reading:
        return read_value(answer, self.unit)

    def _mark(self, answer: Any) -> Feedback:
        reading = self.read(answer)
        remark = f"Read as {reading}."
        if _close(reading.value, self.answer, self.tolerance):
            return Feedback("right", remark=remark)
        return Feedback("wrong", self._diagnose(reading), remark)

    def _diagnose(self, reading: Reading) -> str:
        for value, advice in self.mistakes:
            if _close(reading.value, value, self.tolerance):
                return advice
        for slip, factor in UNIT_SLIPS.items():
            if self.unit and any(_close(reading.value, self.answer * f, self.tolerance) for f in (factor, 1 / factor)):
                return STOCK_ADVICE[slip]
        is_share = not self.unit and not reading.had_unit and self.answer <= 1
        if is_share and _close(reading.value, 100 * self.answer, self.tolerance):
            return STOCK_ADVICE["percent"]
        return STOCK_ADVICE["near" if _close(reading.value, self.answer, NEAR) else "wrong"]

    def flaw(self) -> str | None:
        values = [self.answer, *(value for value, _ in self.mistakes)]
        if any(math.isnan(value) for value in values):
            return "the answer or a mistake is NaN"
        for first, second in combinations(values, 2):
            if _close(first, second, 3 * self.tolerance):
                return f"{first:.6g} and {second:.6g} are too close to tell apart"
        return None

    def instructions(self) -> str:
        unit = " Another unit is fine if you name it." if self.unit else ""
        return f"Three significant figures are enough; arithmetic such as `11/12` works too.{unit}"

    def worked_solution(self) -> str:
        return f"**Answer: {f'{num(self.answer)} {self.unit}'.strip()}.**\n\n{super().worked_solution()}"

    def for_page(self) -> dict[str, Any]:
        def portable(value: float) -> float | str:  # JSON has no infinity
            return value if math.isfinite(value) else "Infinity"

        return super().for_page() | {
            "answer": portable(self.answer),
            "unit": self.unit,
            "tolerance": self.tolerance,
            "mistakes": [[portable(value), to_inline_html(advice)] for value, advice in self.mistakes],
        }


@dataclass(kw_only=True)
class Choice(Problem):
    """`mistakes` pairs each wrong option with what to say about it."""

    answer: str
    mistakes: Sequence[tuple[str, str]]
    options: list[str] = field(init=False)

    def __post_init__(self) -> None:
        self.options = [self.answer, *(option for option, _ in self.mistakes)]

    def shuffle(self, rng: random.Random) -> None:
        self.options.sort(key=lambda _: rng.random())

    @property
    def letters(self) -> list[str]:
        return list(string.ascii_uppercase[: len(self.options)])

    @property
    def right_letter(self) -> str:
        return self.letters[self.options.index(self.answer)]

    def _mark(self, answer: Any) -> Feedback:
        letter = read_letter(answer) if isinstance(answer, str) else None
        if letter not in self.letters:
            return Feedback("malformed", remark=f"Answer with one letter, from A to {self.letters[-1]}.")
        option = self.options[self.letters.index(letter)]
        return Feedback("right") if option == self.answer else Feedback("wrong", dict(self.mistakes)[option])

    def flaw(self) -> str | None:
        return "two options are the same" if len(set(self.options)) < len(self.options) else None

    def worked_solution(self) -> str:
        return f"**Answer: {self.right_letter}.**\n\n{super().worked_solution()}"

    def for_page(self) -> dict[str, Any]:
        options = [
            [letter, to_inline_html(option), to_inline_html(self.check(letter).advice)]
            for letter, option in zip(self.letters, self.options, strict=True)
        ]
        return super().for_page() | {"answer": self.right_letter, "options": options}


@dataclass(kw_only=True)
class Formula(Problem):
    """Formulas are compared at random points, each of which `point` draws as {symbol: value}.

    A point must be consistent (ρ = λ E[S] if it has all three), so that every right form passes.
    """

    answer: str
    point: Callable[[np.random.Generator], Mapping[str, float]]
    mistakes: Sequence[tuple[str, str]] = ()
    points: list[dict[str, float]] = field(init=False)

    def __post_init__(self) -> None:
        rng = np.random.default_rng(0)
        self.points = [{name: float(value) for name, value in self.point(rng).items()} for _ in range(6)]

    def _read(self, text: str) -> tuple[Expression, list[float]]:
        expression = read_formula(text, list(self.points[0]))
        return expression, [expression.evaluate(point) for point in self.points]

    def _equals(self, values: list[float], text: str) -> bool:
        targets = self._read(text)[1]
        return all(_close(a, b, FORMULA_TOLERANCE) for a, b in zip(values, targets, strict=True))

    def _mark(self, answer: Any) -> Feedback:
        if not isinstance(answer, str):
            return Feedback("malformed", remark='Give the formula as text in quotes, such as "rho/(1-rho)".')
        expression, values = self._read(answer)
        remark = f"Read as {expression}."
        if self._equals(values, self.answer):
            return Feedback("right", remark=remark)
        known = (advice for text, advice in self.mistakes if self._equals(values, text))
        return Feedback("wrong", next(known, STOCK_ADVICE["wrong"]), remark)

    def flaw(self) -> str | None:
        for first, second in combinations([self.answer, *(text for text, _ in self.mistakes)], 2):
            if self._equals(self._read(first)[1], second):
                return f"{first} and {second} are the same formula"
        return None

    def instructions(self) -> str:
        typed = [VOCABULARY["spellings"].get(name, [name])[0] for name in self.points[0]]
        typed = [name if name.isascii() else spelt for name, spelt in zip(self.points[0], typed, strict=True)]
        names = ", ".join(f"`{name}`" for name in typed)
        return f"Type a formula. You may use {names}, with `+ - * / ^`, brackets, `sqrt(…)` and `exp(…)`."

    def for_page(self) -> dict[str, Any]:
        return super().for_page() | {
            "points": self.points,
            "answer": self._read(self.answer)[1],
            "tolerance": FORMULA_TOLERANCE,
            "mistakes": [[self._read(text)[1], to_inline_html(advice)] for text, advice in self.mistakes],
        }


@dataclass(kw_only=True)
class Function(Problem):
    """The student's function must return what `answer` does for each tuple of arguments in `cases`."""

    answer: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    mistakes: Sequence[tuple[Callable[..., Any], str]] = ()
    tolerance: float = 1e-3
    negligible: float = 1e-6
    otherwise: str = "Work this case by hand, and compare."

    def _same(self, result: Any, expected: Any) -> bool:
        return same_numbers(result, expected, self.tolerance, self.negligible)

    def results(self, function: Callable[..., Any]) -> list[Any]:
        return [function(*copy.deepcopy(case)) for case in self.cases]

    def _matches(self, results: list[Any], function: Callable[..., Any]) -> bool:
        return all(map(self._same, results, self.results(function)))

    def call_text(self, case: tuple[Any, ...]) -> str:
        return f"{self.answer.__name__}({', '.join(map(brief, case))})"

    def _mark(self, answer: Any) -> Feedback:
        if not callable(answer):
            return Feedback("malformed", remark="Pass the function itself, without calling it.")
        results = []
        for case in self.cases:
            try:
                results.append(answer(*copy.deepcopy(case)))
            except (Exception, SystemExit) as error:
                remark = f"{self.call_text(case)} raised {type(error).__name__}: {error!s:.200}"
                return Feedback("malformed", "Your function stopped with an error.", remark)
        if all(result is None or result is ... for result in results):
            return Feedback("unanswered", "Your function does not return anything yet.")
        for case, result, expected in zip(self.cases, results, self.results(self.answer), strict=True):
            if not self._same(result, expected):
                known = (advice for function, advice in self.mistakes if self._matches(results, function))
                remark = f"{self.call_text(case)} gave {brief(result)}; it should give {brief(expected)}."
                return Feedback("wrong", next(known, self.otherwise), remark)
        return Feedback("right", f"All {len(self.cases)} test cases pass.")

    def flaw(self) -> str | None:
        for first, second in combinations([self.answer, *(function for function, _ in self.mistakes)], 2):
            if self._matches(self.results(first), second):
                return f"no case tells {first.__name__} from {second.__name__}"
        return None

    def _signature(self) -> str:
        return f"def {self.answer.__name__}({', '.join(inspect.signature(self.answer).parameters)}):"

    def starter(self) -> str:
        """The function's first line and docstring, for the student to complete."""
        return f'{self._signature()}\n    """{inspect.getdoc(self.answer)}"""\n    ...'

    def source(self) -> str:
        """The model answer, without type annotations."""
        body = textwrap.dedent(inspect.getsource(self.answer)).split('"""', 2)[2]
        return self.starter().removesuffix("\n    ...") + body.rstrip()

    def worked_solution(self) -> str:
        return f"{super().worked_solution()}\n\n```python\n{self.source()}\n```"

    def for_page(self) -> dict[str, Any]:
        case = self.cases[0]
        example = f"# {self.call_text(case)} should give {brief(self.results(self.answer)[0])}"
        return super().for_page() | {"starter": to_html(f"```python\n{self.starter()}\n\n{example}\n```")}


@dataclass(kw_only=True)
class Proof(Problem):
    """For practice only: the student compares their argument with the solution."""

    def _mark(self, answer: Any) -> Feedback:
        return Feedback("malformed", "A proof cannot be marked here. Compare yours with the solution.")

    def instructions(self) -> str:
        return "Write your argument on paper, then compare it with the solution."
