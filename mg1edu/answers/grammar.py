"""From tokens to a tree. Each method of the parser is one rule, from the loosest binding to the tightest."""

from typing import Any

from .vocabulary import VOCABULARY, UnreadableAnswer

Node = tuple[Any, ...]
"""(kind, *children). A number, a name and a function's name are strings."""

_END = "the end"
_SUMS = {"+": "add", "-": "subtract"}
_PRODUCTS = {"*": "multiply", "/": "divide"}


def parse(tokens: list[str]) -> Node:
    """A token is a numeral, a «name», a function's name, a round bracket or a sign."""
    parser = _Parser(tokens)
    tree = parser.sum()
    parser.expect(_END)
    return tree


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self._waiting = [_END, *reversed(tokens)]

    def _take(self, *signs: str) -> str:
        """The next token if it is one of these, and otherwise nothing."""
        return self._waiting.pop() if self._waiting[-1] in signs else ""

    def expect(self, sign: str) -> None:
        if not self._take(sign):
            raise UnreadableAnswer("syntax")

    def sum(self) -> Node:
        node = self._product()
        while sign := self._take(*_SUMS):
            node = (_SUMS[sign], node, self._product())
        return node

    def _product(self) -> Node:
        node = self._signed()
        while sign := self._take(*_PRODUCTS):
            node = (_PRODUCTS[sign], node, self._signed())
        return node

    def _signed(self) -> Node:
        if self._take("-"):
            return ("negate", self._signed())
        return self._signed() if self._take("+") else self._row()

    def _row(self) -> Node:
        """Factors side by side, as in 2λ(1 − ρ)."""
        node = self._power()
        while self._waiting[-1] not in (*_SUMS, *_PRODUCTS, ")", _END):
            node = ("beside", node, self._power())
        return node

    def _power(self) -> Node:
        base = self._atom()
        if self._take("!"):
            base = ("factorial", base)
        return ("raise_to", base, self._exponent()) if self._take("^") else base

    def _exponent(self) -> Node:
        return ("negate", self._exponent()) if self._take("-") else self._power()

    def _atom(self) -> Node:
        token = self._waiting[-1]
        if token[0] in "0123456789.":
            return ("number", self._take(token))
        if token[0] == "«":
            return ("name", self._take(token).strip("«»"))
        function = self._take(*VOCABULARY["functions"])
        self.expect("(")
        inner = self.sum()
        self.expect(")")
        return ("call", function, inner) if function else ("group", inner)
