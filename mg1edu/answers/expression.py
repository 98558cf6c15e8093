"""Arithmetic as people write it, with implied products, parsed into a tree."""

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from .grammar import COMMANDS, Node, parse
from .notation import UPRIGHT_LETTER
from .typeset import to_tex
from .units import SECONDS, split_formula
from .vocabulary import VOCABULARY, UnreadableAnswer, plain_signs, tidy

_NUMERAL = re.compile(r"([0-9.,]*[0-9]\.?)([eE][+-]?[0-9]+)?")
_SIGNS = {"add": " + ", "subtract": " − ", "multiply": "·", "beside": "·", "divide": "/", "raise_to": "^"}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log": math.log,
}


@dataclass(frozen=True)
class Expression:
    """A parsed formula. `str()` shows how it was read."""

    tree: Node

    def __str__(self) -> str:
        return _show(self.tree)

    def tex(self) -> str:
        """How it was read, for typesetting."""
        return to_tex(self.tree)

    def evaluate(self, values: Mapping[str, float] | None = None) -> float:
        try:
            return _evaluate(self.tree, {**VOCABULARY["constants"], **(values or {})})
        except (ArithmeticError, ValueError):
            raise UnreadableAnswer("no_value") from None


def read_formula(text: str, symbols: Sequence[str] = (), time_unit: str = "") -> Expression:
    """Parse `text`, which may use `symbols` under any of their spellings, such as rho for ρ.

    A unit after the formula is ignored, but a unit of time other than the question's `time_unit` is refused.

    >>> print(read_formula(r"$\\frac{m}{1 - \\rho}$ min.", ["m", "ρ"], "minutes"))
    (m/(1 − ρ))
    """
    tidied = tidy(text)
    formula, unit = split_formula(tidied)
    if unit in symbols and re.search(UPRIGHT_LETTER, plain_signs(text)):
        shown = read_arithmetic(formula, symbols)
        raise UnreadableAnswer("two_readings", f"({shown})·{unit}", shown)
    try:
        return read_arithmetic(text, symbols)
    except UnreadableAnswer as error:
        is_own_unit = SECONDS.get(unit) == SECONDS.get(time_unit)
        # A lone letter is more likely a wrong symbol than a unit that the question never names.
        if error.reason != "unknown" or formula == tidied or (len(unit) == 1 and not is_own_unit):
            raise
    expression = read_arithmetic(formula, symbols)
    if unit and time_unit and not is_own_unit:
        raise UnreadableAnswer("other_unit", unit, time_unit)
    return expression


def read_arithmetic(text: str, symbols: Sequence[str] = ()) -> Expression:
    """Parse a formula that has no unit."""
    tree = parse(_tokenize(tidy(text), symbols))
    if _is_mixed_number(tree) and float(tree[2][1][1]) < float(tree[2][2][1]):
        tree = ("add", tree[1], tree[2])
    _require_one_reading(tree)
    return Expression(tree)


def _is_mixed_number(node: Node) -> bool:
    """Whether a whole number stands beside a fraction of whole numbers."""
    match node:
        case ("beside", ("number", whole), ("fraction", ("number", top), ("number", bottom))):
            return (whole + top + bottom).isdigit()
    return False


@lru_cache(maxsize=256)
def _known_words(symbols: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each spelling that may be typed, with its token. The longest come first, so that exp is not read as e."""
    words = {name: name for name in [*VOCABULARY["functions"], *COMMANDS]}
    for name in [*VOCABULARY["constants"], *symbols]:
        for spelling in [name, *VOCABULARY["spellings"].get(name, [])]:
            words[tidy(spelling)] = f"«{name}»"
    return sorted(words.items(), key=lambda pair: len(pair[0]), reverse=True)


def _tokenize(text: str, symbols: Sequence[str]) -> list[str]:
    words = _known_words(tuple(symbols))
    tokens: list[str] = []
    at = depth = word_start = 0
    while at < len(text):
        if not (text[at].isalpha() and text[at - 1 : at].isalpha()):
            word_start = at
        if numeral := _NUMERAL.match(text, at):
            tokens.append(_plain_numeral(numeral[1]) + (numeral[2] or "").lower())
            at = numeral.end()
        elif found := next((pair for pair in words if text.startswith(pair[0], at)), None):
            spelling, token = found
            tokens.append(token)
            at += len(spelling)
        elif text[at] in "+-*/^!()[]{} ":
            tokens.append("(" if text[at] in "([{" else ")" if text[at] in ")]}" else text[at])
            depth += (tokens[-1] == "(") - (tokens[-1] == ")")
            if depth > VOCABULARY["limits"]["depth"]:
                raise UnreadableAnswer("too_deep", VOCABULARY["limits"]["depth"])
            if depth < 0:
                raise UnreadableAnswer("brackets")
            at += 1
        else:
            letters = re.compile(r"\\?[A-Za-z]*").match(text, at)
            assert letters
            unknown = text[word_start : max(letters.end(), at + 1)]
            raise UnreadableAnswer("unknown", unknown, _allowed(symbols))
    if depth:
        raise UnreadableAnswer("brackets")
    return [token for token in tokens if token != " "]


def _allowed(symbols: Sequence[str]) -> str:
    return ", ".join([*symbols, "numbers", "+ - * / ^", "sqrt", "exp"]) + " and ln"


def _plain_numeral(digits: str) -> str:
    """Settle what the commas and points in a numeral mean."""
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise UnreadableAnswer("two_readings", digits.replace(",", ""), digits.replace(",", "."))
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise UnreadableAnswer("digits", digits)


def _require_one_reading(node: Node) -> None:
    """Refuse a/bc and e^-ab, which printed mathematics uses in both senses."""
    kind, *children = node
    for child in children:
        if not isinstance(child, str):
            _require_one_reading(child)
    if _is_mixed_number(node):
        whole, fraction = map(_show, children)
        raise UnreadableAnswer("two_readings", f"({whole} + {fraction})", f"{whole}·{fraction}")
    if kind == "divide":
        below = children[1]
        while below[0] == "negate":
            below = below[1]
        if below[0] == "beside":
            top, (first, rest) = _show(children[0]), _split_row(children[1])
            raise UnreadableAnswer("two_readings", f"{top}/({first}·{rest})", f"({top}/{first})·{rest}")
    if kind == "beside":
        before = children[0][2] if children[0][0] == "beside" else children[0]
        leading = children[1]
        while leading[0] in ("raise_to", "factorial"):
            leading = leading[1]
        if leading[0] == "number":
            raise UnreadableAnswer("number_beside", leading[1])
        if before[0] == "raise_to" and before[2][0] != "group" and _is_open_exponent(before):
            base, exponent, rest = _show(before[1]), _show(before[2]), _show(children[1])
            raise UnreadableAnswer("two_readings", f"{base}^({exponent}·{rest})", f"{base}^({exponent})·{rest}")


def _is_open_exponent(power: Node) -> bool:
    return power[2][0] == "negate" or power[1] == ("name", "e")


def _split_row(row: Node) -> tuple[str, str]:
    """The first factor of an implied product, and the rest."""
    whole = _show(row)
    first, signs = row, ""
    while first[0] in ("negate", "beside"):
        signs += "−" if first[0] == "negate" else ""
        first = first[1]
    head = signs + _show(first)
    return head, whole[len(head) + 1 :]


def _show(node: Node) -> str:
    match node:
        case ("number" | "name", text):
            return text
        case ("group", inner):
            return f"({_show(inner)})"
        case ("call", function, inner):
            return f"{function}({_show(inner)})"
        case ("fraction", top, bottom):
            return f"({_show(top)}/{_show(bottom)})"
        case ("negate", inner):
            return f"−{_show(inner)}"
        case ("factorial", inner):
            return f"{_show(inner)}!"
    return _show(node[1]) + _SIGNS[node[0]] + _show(node[2])


def _power(base: float, exponent: float) -> float:
    if abs(exponent) > VOCABULARY["limits"]["exponent"]:
        raise OverflowError
    return math.pow(base, exponent)


def _factorial(count: float) -> float:
    if not (count.is_integer() and 0 <= count <= VOCABULARY["limits"]["factorial"]):
        raise ValueError
    return float(math.factorial(int(count)))


_OPERATIONS: dict[str, Callable[..., float]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "beside": operator.mul,
    "divide": operator.truediv,
    "fraction": operator.truediv,
    "raise_to": _power,
    "negate": operator.neg,
    "group": operator.pos,
    "factorial": _factorial,
}


def _evaluate(node: Node, values: Mapping[str, float]) -> float:
    match node:
        case ("number", digits):
            value = float(digits)
        case ("name", name):
            value = float(values[name])
        case ("call", function, inner):
            value = _FUNCTIONS[function](_evaluate(inner, values))
        case _:
            value = _OPERATIONS[node[0]](*(_evaluate(child, values) for child in node[1:]))
    if not math.isfinite(value):
        raise OverflowError
    return value
