"""The units, symbols and messages that Python's reader shares with the page's."""

import json
import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import Any

VOCABULARY: dict[str, Any] = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))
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


@lru_cache(maxsize=512)  # every reading tidies the same units and spellings
def tidy(text: str) -> str:
    """Replace typographic characters by their plain twins, and apply the cap on length."""
    if len(text) > VOCABULARY["limits"]["length"]:
        raise UnreadableAnswer("too_long", VOCABULARY["limits"]["length"])
    text = ordinary_letters(text)
    for fancy, plain in VOCABULARY["characters"].items():
        text = text.replace(fancy, plain)
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    text = re.sub("√ *([0-9.]+)", r"sqrt(\1)", text).replace("√", "sqrt")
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
