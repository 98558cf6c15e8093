"""The sums that a worked solution or a hint prints, worked out again."""

import math
import re
from functools import cache
from itertools import pairwise

from mg1edu.answers import read_number

FIGURES = 4
"""The solutions round to this many figures or more, and drop the zeros at the end."""

_CODE = re.compile(r"```.*?```|`[^`\n]+`", re.S)
_MATHEMATICS = re.compile(r"\$\$?([^$]+)\$\$?")
_IN_WORDS = re.compile(r"[\d(][\d.()%×/+−² ]*(?:[=≈][\d.()%×/+−² ]*[\d)%²])+")
_NEXT_STATEMENT = re.compile(r",\s*(?:\\q?quad|\\\\)|(?:[<>]|\\[lg]e(?![a-z]))(?![^()]*\))")
_EQUALS = re.compile(r"(?:=|≈|\\approx)(?![^()]*\))")
_LAYOUT = re.compile(r"\\(?:begin|end)\{\w+\}|\\\\|&|\{\}|\\text\{[^{}]*\}(?:\^\d)?[ .,]*$")
_OPERATIONS = re.compile(r"\\(?:[dt]?frac|times|cdot|sqrt|ln|left|right|[bB]ig|q?quad)(?![a-z])|e\^")
NUMBER = re.compile(r"\d+(?:\.\d+)?")


def is_arithmetic(side):
    return bool(NUMBER.search(side)) and not re.search(r"[A-Za-z]", _OPERATIONS.sub("", side))


def chains_in(text):
    """Each chain of equals signs, as the list of its sides."""
    text = _CODE.sub("", text)
    for formula in (*_MATHEMATICS.findall(text), *_IN_WORDS.findall(_MATHEMATICS.sub("$", text))):
        for chain in _NEXT_STATEMENT.split(formula):
            yield [" ".join(_LAYOUT.sub("", side).split()).strip(" .,") for side in _EQUALS.split(chain)]


def sums_in(text):
    """Each pair of sides of one chain that hold only numbers."""
    return [pair for sides in chains_in(text) for pair in pairwise(filter(is_arithmetic, sides))]


@cache
def _value(side):
    """As the marker reads an answer. What it cannot read is an error, and is not passed over."""
    side = re.sub(r"\\ln ?([\d.]+|\\frac\{[^{}]*\}\{[^{}]*\})", r"\\ln(\1)", side)
    return read_number(side).value


def _figures(number):
    return len(number.replace(".", "").lstrip("0"))


def _rounding(number):
    """Half a unit of the last figure."""
    if not float(number):
        return 0
    return 10 ** (math.floor(math.log10(float(number))) + 1 - max(_figures(number), FIGURES)) / 2


def _doubt(side):
    """How far the rounding of its numbers can move a side. In a sum, whole numbers and short decimals are exact."""
    doubt = 0
    for found in NUMBER.finditer(side):
        if found[0] == side.strip("-−%") or ("." in found[0] and _figures(found[0]) >= FIGURES - 1):
            moved = f"{side[: found.start()]}{float(found[0]) + _rounding(found[0]):.15f}{side[found.end() :]}"
            doubt += abs(_value(moved) - _value(side))
    return doubt


def agree(left, right):
    gap = abs(_value(left) - _value(right)) - 1e-12 * abs(_value(right))
    return gap <= 0 or gap <= _doubt(right) or gap < 0.999 * (_doubt(left) + _doubt(right))


def wrong_sums(text):
    return [f"{left} = {right}, but is {_value(left):.6g}" for left, right in sums_in(text) if not agree(left, right)]
