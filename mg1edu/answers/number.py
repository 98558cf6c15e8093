"""A number with an optional unit: 51,75 min, 1 h 30 min, 6:30, 11/12, 91.7%, 10 per hour, ∞."""

import math
import re
from dataclasses import dataclass
from typing import Any

from .expression import read_arithmetic
from .plain_values import brief, plain
from .units import NOUN, SECONDS, WORD, split_unit
from .vocabulary import VOCABULARY, UnreadableAnswer, tidy

_PART = re.compile(rf"([0-9.,]+) *({WORD})(?![A-Za-z]) *(?:and +|, +|\+ *)?", re.I | re.A)
_COLONS = re.compile(rf"([0-9]+(?: *: *[0-9]+)+(?:[.,][0-9]+)?) *({WORD})?", re.I | re.A)
_CLOCK = re.compile(r"[0-9]+(:[0-5][0-9]){1,2}(\.[0-9]+)?")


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
    _, wanted_scale, wanted_power = split_unit(tidy(f"1 {unit}"))
    text = re.sub(r"(?<=[0-9]) *[xX] *(?=10\^)", "*", tidy(text))
    value, scale, power = _read_clock(text, wanted_scale, wanted_power) or _read_parts(text) or _read_single(text)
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


def _read_clock(text: str, wanted_scale: float, wanted_power: int | None) -> tuple[float, float, int] | None:
    """A time with colons, in seconds; None if the text is not of that shape."""
    if not (clock := _COLONS.fullmatch(text)):
        return None
    digits, named = clock[1].replace(" ", "").replace(",", "."), SECONDS.get((clock[2] or "").lower())
    fields = digits.split(":")
    first, second = fields[:2]
    if not wanted_power and not named and len(fields) == 2:  # a ratio, or odds
        raise UnreadableAnswer("two_readings", f"{first}/{second}", f"{first}/({first} + {second})")
    if not _CLOCK.fullmatch(digits) or (len(fields) == 3 and named not in (None, 3600)):
        raise UnreadableAnswer("clock")
    # Seconds in the first field's unit. If the question is in seconds, 6:30 means 6 min 30 s.
    size = 3600 if len(fields) == 3 else named or (60 if wanted_scale == 1 else wanted_scale)
    if size not in (60, 3600) and wanted_power == 1:
        raise UnreadableAnswer("two_readings", f"{first} h {second} min", f"{first} min {second} s")
    return sum(float(field) * size / 60**place for place, field in enumerate(fields)), 1.0, 1


def _read_single(text: str) -> tuple[float, float, int | None]:
    amount, scale, power = split_unit(text)
    amount = amount.strip(" ")
    if noun := NOUN.search(amount):
        amount, power = amount[: noun.start()].strip(" "), power or 0
    if not amount:
        raise UnreadableAnswer("digits", text)
    if amount.lower().removeprefix("+") in VOCABULARY["infinity"]:
        return math.inf, scale, power
    return read_arithmetic(amount).evaluate(), scale, power


def _read_parts(text: str) -> tuple[float, float, int] | None:
    """A time given in several units, in seconds; None if the text does not start like one."""
    parts: list[tuple[str, float]] = []
    at = 0
    while part := _PART.match(text, at):
        parts.append((part[1], SECONDS[part[2].lower()]))
        at = part.end()
    if not parts or (len(parts) == 1 and not re.match("[0-9]", text[at:])):
        return None
    sizes = [size for _, size in parts]
    if at < len(text) or sizes != sorted(set(sizes), reverse=True):
        raise UnreadableAnswer("parts")
    return sum(read_arithmetic(digits).evaluate() * size for digits, size in parts), 1.0, 1
