"""A choice, given by its letter, by its words, or by both."""

import re
import string
from collections.abc import Sequence
from dataclasses import dataclass

from .vocabulary import VOCABULARY, UnreadableAnswer, plain_notation, read_letter

_LABELLED = re.compile(r" *(?:(?:option|answer|choice)[ :]*)?[(\[{]?([a-z])(?:[)\]}.:]+ *| +- +| *$)(.*)", re.I | re.S)
_LETTER_NAMED = {names[0]: sign for sign, names in VOCABULARY["spellings"].items() if len(sign) == 1}


@dataclass(frozen=True)
class Chosen:
    """`rival` is the letter of another option, if that option's whole text is the letter that was typed."""

    letter: str
    rival: str = ""

    def __str__(self) -> str:
        return f"the letter {self.letter}, not as the words of option {self.rival}" if self.rival else self.letter


def read_choice(text: str, options: Sequence[str]) -> Chosen:
    """Which of `options`, lettered from A, `text` names. A bare letter is always taken for a letter.

    >>> [str(read_choice(text, ["It doubles.", "$1/2$"])) for text in ("(b)", "it doubles", "B. 1/2")]
    ['B', 'A', 'B']
    """
    lettered = dict(zip(string.ascii_uppercase, options, strict=False))
    if len(text) > VOCABULARY["limits"]["length"] + max(map(len, options)):
        raise UnreadableAnswer("choose", max(lettered))
    found = _worded(text, lettered)
    if (letter := read_letter(text)) in lettered:
        return Chosen(letter, next((other for other in found if other != letter), ""))
    if not found and (labelled := _LABELLED.fullmatch(_plain(text))) and (letter := labelled[1].upper()) in lettered:
        worded = _worded(labelled[2], lettered) if labelled[2].strip() else [letter]
        found = [letter] if letter in worded else worded and [letter, *worded]
    if len(found) > 1:
        raise UnreadableAnswer("two_readings", found[0], found[1])
    if not found:
        raise UnreadableAnswer("choose", max(lettered))
    return Chosen(found[0])


def _worded(text: str, lettered: dict[str, str]) -> list[str]:
    """The options with these words. Capitals count only where they tell two options apart."""
    typed, words = _gist(text), {letter: _gist(option) for letter, option in lettered.items()}
    alike = [letter for letter in words if typed and words[letter].casefold() == typed.casefold()]
    return [letter for letter in alike if words[letter] == typed] or alike


def _plain(text: str) -> str:
    # `plain_notation` turns ≥ into = in a bound. Keep the direction, which may be all that tells two options apart.
    text = re.sub(r"\\leq?(?![a-z])|<=|≤", "⩽", re.sub(r"\\geq?(?![a-z])|>=|≥", "⩾", text))
    without_emphasis = re.sub(r"(?<![\w)*])(\*\*?)(\w[^*]*)\1(?![\w(])", r"\2", text)
    return plain_notation(without_emphasis.replace("’", "'").strip(' "“”'))


def _gist(text: str) -> str:
    text = re.sub("[a-z]+", lambda word: _LETTER_NAMED.get(word[0], word[0]), _plain(text))
    text = re.sub(r"\\frac *\{(\w+)\} *\{(\w+)\}", r"\1/\2", text)
    return re.sub(r"(?<![0-9]) +| +(?![ 0-9])", "", re.sub(r"\{(\w)\}", r"\1", text))  # 1 1/2 is not 11/2
