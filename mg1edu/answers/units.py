"""The unit at the end of an answer, and the unit of time in which a question is set."""

import re

from .vocabulary import VOCABULARY

SECONDS: dict[str, float] = VOCABULARY["seconds"]
WORD = "|".join(sorted(SECONDS, key=len, reverse=True))
_START = "(?<![A-Za-zμ])"
_POWER = r"(?: *\^ *(-?[0-9]|\{-?[0-9]\}|\(-?[0-9]\))| +(squared))?"
_UNIT = re.compile(rf"(/ *|{_START}per +|{_START}an? +|{_START})({WORD}){_POWER}\.?$", re.I | re.A)
_PERCENT = re.compile("(%|percent|per cent)$", re.I | re.A)
NOUN = re.compile(rf"{_START}({'|'.join(VOCABULARY['nouns'])})(\^2)?$", re.I | re.A)

# After a formula, "a" and "x" are symbols, not "a minute" or "times". So is a single letter with no space before it.
_NOUNS = "|".join(noun for noun in VOCABULARY["nouns"] if noun != "x")
_AFTER_FORMULA = re.compile(
    rf"(?: +(?:{_NOUNS}))?(?:(?: +/ *| +per +| +|(?:/ *|(?<=[0-9)}}]))(?=[a-z]{{2}}))({WORD}){_POWER})?$", re.I | re.A
)
_NAMED = re.compile(rf"(?:[0-9]|\bin|\bper|\ban|\bmany)[ \u00a0-]+({WORD})\b", re.A)


def split_unit(text: str) -> tuple[str, float, int | None]:
    """The text before the unit, the unit's size in seconds^power, and the power (None if there is no unit)."""
    if percent := _PERCENT.search(text):
        return text[: percent.start()], 0.01, 0
    if unit := _UNIT.search(text):
        power = (2 if unit[4] else int((unit[3] or "1").strip("{}()"))) * (-1 if unit[1] else 1)
        return text[: unit.start()], SECONDS[unit[2].lower()] ** power, power
    return text, 1.0, None


def split_formula(text: str) -> tuple[str, str]:
    """The text before a closing unit, such as "jobs per min", and the unit of time in that, if any."""
    unit = _AFTER_FORMULA.search(text)
    assert unit  # at worst it matches nothing, at the end
    return text[: unit.start()], (unit[1] or "").lower()


def time_unit_in(wording: str) -> str:
    """The last unit of time that a question's Markdown names, or "" if it names none.

    >>> time_unit_in("Service takes $m$ minutes. Find the second moment of $s$.")
    'minutes'
    """
    named = _NAMED.findall(re.sub(r"\$+[^$]*\$+", "0", " ".join(wording.split())))
    return named[-1] if named else ""
