"""The units, symbols and messages that Python's reader shares with the page's."""

import json
import re
import unicodedata
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from .notation import AMBIGUOUS, GREEK, REWRITES, UPRIGHT_LETTER

VOCABULARY: dict[str, Any] = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))
VOCABULARY["spellings"] |= {letter: [name] for letter, name in GREEK.items()}
VOCABULARY |= {"rewrites": REWRITES, "ambiguous": AMBIGUOUS, "uprightLetter": UPRIGHT_LETTER}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_STYLED = re.compile("[\u3000\uff01-\uff5e\U0001d400-\U0001d7ff]")


class UnreadableAnswer(ValueError):
    """The text is not an answer yet. `reason` is a key of the vocabulary's messages."""

    def __init__(self, reason: str, *details: object) -> None:
        super().__init__(VOCABULARY["messages"][reason].format(*details))
        self.reason, self.details = reason, details


def ordinary_letters(text: str) -> str:
    """Without the full-width forms of East Asian keyboards, or the italics of equation editors."""
    # Normalizing everything would also turn x² into x2.
    return _STYLED.sub(lambda styled: unicodedata.normalize("NFKC", styled[0]), text)


def _fill(template: str, found: re.Match[str]) -> str:
    return re.sub(r"\$([0-9])", lambda group: found[int(group[1])] or "", template)


def plain_signs(text: str) -> str:
    """Replace typographic characters with plain ones.

    This also mends LaTeX typed in a string that is not raw, where the \\r of \\rho has become a control character.
    """
    text = ordinary_letters(text)
    for fancy, plain in VOCABULARY["characters"].items():
        text = text.replace(fancy, plain)
    return text


def plain_notation(text: str) -> str:
    """The same mathematics, in the signs that the grammar knows."""
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), plain_signs(text))
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, partial(_fill, replacement), text, flags=re.S)
    return re.sub("√ *([0-9.]+)", r"sqrt(\1)", text).replace("√", "sqrt")


@lru_cache(maxsize=512)  # every reading tidies the same units and spellings
def tidy(text: str) -> str:
    """The answer in plain notation, without any lead-in such as "E[W] =". Text over the length limit is refused."""
    if len(text) > VOCABULARY["limits"]["length"]:
        raise UnreadableAnswer("too_long", VOCABULARY["limits"]["length"])
    for pattern, *readings in AMBIGUOUS:
        if found := re.search(pattern, plain_signs(text).rpartition("=")[2]):
            raise UnreadableAnswer("two_readings", *(_fill(reading, found) for reading in readings))
    text = plain_notation(text)
    text = re.sub("^.*[=≈~≤]", "", text, flags=re.S).strip(" ")  # "E[W] = 5" answers 5
    text = re.sub("^([0-9]+) +([0-9]+/[0-9]+)(?= |$)", r"(\1+\2)", text)  # "6 1/4"
    if not text:
        raise UnreadableAnswer("empty")
    return text


def read_letter(text: str) -> str:
    """The letter of a choice, without what people put around it.

    >>> read_letter(" (b). ")
    'B'
    """
    return ordinary_letters(text).strip().strip(" ().").upper()
