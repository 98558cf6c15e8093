"""The problems with a typed or chosen answer, and how each is marked. `assets/marking.js` does the same on a page."""

import math
import random
import string
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from ..answers import VOCABULARY, Expression, Reading, read_choice, read_formula, read_value, time_unit_in
from ..answers.plain_values import brief
from ..prose import num, to_inline_html
from .feedback import STOCK_ADVICE, UNIT_SLIPS, Feedback
from .function import Function, same_numbers
from .problem import Problem
from .proof import Proof

__all__ = ["NEAR", "Choice", "Formula", "Function", "Number", "Problem", "Proof", "brief", "same_numbers"]

NEAR = 0.04
FORMULA_TOLERANCE = 0.004  # room for a constant that was rounded to three figures


def _close(value: float, target: float, tolerance: float) -> bool:
    return value == target or (math.isfinite(target) and abs(value - target) <= tolerance * abs(target))


@dataclass(kw_only=True)
class Number(Problem):
    """A problem whose answer is a number. `mistakes` pairs the value that each known slip gives with advice on it."""

    answer: float
    unit: str = ""
    mistakes: Sequence[tuple[float, str]] = ()
    tolerance: float = 0.006  # three significant figures always pass; 0 asks for a whole number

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
        if not self.tolerance:  # a count, for which more digits are no help
            return STOCK_ADVICE["wrong" if reading.value.is_integer() else "whole"]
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
        if not self.tolerance:
            return "Give a whole number."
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
        if not isinstance(answer, str):
            return Feedback("malformed", remark=f"Answer with one letter, from A to {self.letters[-1]}.")
        chosen = read_choice(answer, self.options)
        remark = "" if answer == str(chosen) else f"Read as {chosen}."
        option = self.options[self.letters.index(chosen.letter)]
        if option == self.answer:
            return Feedback("right", remark=remark)
        return Feedback("wrong", dict(self.mistakes)[option], remark)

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
    time_unit: str = field(init=False)

    def __post_init__(self) -> None:
        self.time_unit = time_unit_in(self.statement)
        rng = np.random.default_rng(0)
        self.points = [{name: float(value) for name, value in self.point(rng).items()} for _ in range(6)]

    def read(self, text: str) -> Expression:
        return read_formula(text, list(self.points[0]), self.time_unit)

    def _read(self, text: str) -> tuple[Expression, list[float]]:
        expression = self.read(text)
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
        return f"Type a formula. You may use {names}, with `+ - * / ^`, brackets, `sqrt(…)` and `exp(…)`, or LaTeX."

    def for_page(self) -> dict[str, Any]:
        return super().for_page() | {
            "points": self.points,
            "timeUnit": self.time_unit,
            "answer": self._read(self.answer)[1],
            "tolerance": FORMULA_TOLERANCE,
            "mistakes": [[self._read(text)[1], to_inline_html(advice)] for text, advice in self.mistakes],
        }
