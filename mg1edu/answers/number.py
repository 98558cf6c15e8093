"""A number with an optional unit: 51,75 min, 1 h 30 min, 11/12, 91.7%, 10 per hour, ∞."""

import math
import re
from dataclasses import dataclass
from typing import Any

from .expression import read_formula
from .plain_values import brief, plain
from .vocabulary import VOCABULARY, UnreadableAnswer, tidy

_SECONDS: dict[str, float] = VOCABULARY["seconds"]
_WORD = "|".join(sorted(_SECONDS, key=len, reverse=True))
_START = "(?<![A-Za-zμ])"
_UNIT = re.compile(
    rf"(/ *|{_START}per +|{_START}an? +|{_START})({_WORD})(?: *\^ *(-?[0-9])| +(squared))?\.?$", re.I | re.A
)
_NOUN = re.compile(rf"{_START}({'|'.join(VOCABULARY['nouns'])})(\^2)?$", re.I | re.A)
_PERCENT = re.compile("(%|percent|per cent)$", re.I | re.A)
_PART = re.compile(rf"([0-9.,]+) *({_WORD})(?![A-Za-z]) *(?:and +|, +|\+ *)?", re.I | re.A)


@dataclass(frozen=True)
class Reading:
    """A value in the question's unit. `had_unit` says whether the student named a unit."""

    value: float
    unit: str
    had_unit: bool

    def __str__(self) -> str:
        number = f"{self.value:.6g}".replace("inf", "∞")
        return f"{number} {self.unit}".strip()


def read_number(text: str, unit: str = "") -> Reading:
    """Read `text` as a quantity in `unit`, such as "min", "min²", "per hour", or "" for none.

    A bare number is taken to be in that unit already.
    """
    _, wanted_scale, wanted_power = _split_unit(tidy(f"1 {unit}"))
    text = tidy(text)
    value, scale, power = _read_parts(text) or _read_single(text)
    if power is None:
        return Reading(value, unit, had_unit=False)
    if power != (wanted_power or 0):
        raise UnreadableAnswer("dimension", _dimension(power), _dimension(wanted_power or 0))
    return Reading(value * (scale / wanted_scale), unit, had_unit=True)


def read_value(answer: Any, unit: str = "") -> Reading:
    """Read `answer`, which is text, a number of any type, or an array that holds one, as a quantity in `unit`.

    >>> read_value([[1.5]], "min").value, read_value("90 s", "min").value
    (1.5, 1.5)
    """
    value = plain(answer)
    while isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, str):
        return read_number(value, unit)
    if not isinstance(value, float) or math.isnan(value):
        raise UnreadableAnswer("not_a_number", brief(value))
    return Reading(value, unit, had_unit=False)


def _dimension(power: int) -> str:
    return VOCABULARY["dimensions"].get(str(power), VOCABULARY["dimensions"]["other"])


def _split_unit(text: str) -> tuple[str, float, int | None]:
    """The text before the unit, the unit's size in seconds^power, and the power."""
    if percent := _PERCENT.search(text):
        return text[: percent.start()], 0.01, 0
    if unit := _UNIT.search(text):
        power = (2 if unit[4] else int(unit[3] or 1)) * (-1 if unit[1] else 1)
        return text[: unit.start()], _SECONDS[unit[2].lower()] ** power, power
    return text, 1.0, None


def _read_single(text: str) -> tuple[float, float, int | None]:
    amount, scale, power = _split_unit(text)
    amount = amount.strip(" ")
    if noun := _NOUN.search(amount):
        amount, power = amount[: noun.start()].strip(" "), power or 0
    if not amount:
        raise UnreadableAnswer("digits", text)
    if amount.lower().removeprefix("+") in VOCABULARY["infinity"]:
        return math.inf, scale, power
    return read_formula(amount).evaluate(), scale, power


def _read_parts(text: str) -> tuple[float, float, int] | None:
    """A time given in several units, in seconds; None if the text does not start like one."""
    parts: list[tuple[str, float]] = []
    at = 0
    while part := _PART.match(text, at):
        parts.append((part[1], _SECONDS[part[2].lower()]))
        at = part.end()
    if not parts or (len(parts) == 1 and not re.match("[0-9]", text[at:])):
        return None
    sizes = [size for _, size in parts]
    if at < len(text) or sizes != sorted(set(sizes), reverse=True):
        raise UnreadableAnswer("parts")
    return sum(read_formula(digits).evaluate() * size for digits, size in parts), 1.0, 1
