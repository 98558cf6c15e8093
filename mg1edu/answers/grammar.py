"""From tokens to a tree. Each method of the parser is one rule, from the loosest binding to the tightest."""

from typing import Any

from .vocabulary import VOCABULARY, UnreadableAnswer

Node = tuple[Any, ...]
"""(kind, *children). A number, a name and a function's name are strings."""

COMMANDS = (r"\frac", r"\root", r"\over")
_END = "the end"
_SUMS = {"+": "add", "-": "subtract"}
_PRODUCTS = {"*": "multiply", "/": "divide"}


def parse(tokens: list[str]) -> Node:
    """A token is a numeral, a «name», a function's name, a command, a round bracket or a sign."""
    parser = _Parser(tokens)
    tree = parser.whole()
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

    def whole(self) -> Node:
        node = self._sum()
        return _fraction(node, self._sum()) if self._take(r"\over") else node

    def _sum(self) -> Node:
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
        while self._waiting[-1] not in (*_SUMS, *_PRODUCTS, ")", r"\over", _END):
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
        if self._take(r"\frac"):
            return _fraction(self._argument(), self._argument())
        if self._take(r"\root"):
            degree = _fraction(("number", "1"), self._argument())
            return ("group", ("raise_to", _enclosed(self._argument()), degree))
        function = self._take(*VOCABULARY["functions"])
        if function == "sqrt" and self._waiting[-1] == r"\frac":
            return ("call", function, self._atom())
        self.expect("(")
        inner = self.whole()
        self.expect(")")
        return ("call", function, inner) if function else ("group", inner)

    def _argument(self) -> Node:
        """What a command applies to. Without braces that is one digit, so that \\frac12 is a half."""
        token = self._waiting[-1]
        if token[0] in "0123456789." and len(token) > 1:
            if not token.isdigit():
                raise UnreadableAnswer("syntax")
            self._waiting[-1:] = [token[1:], token[0]]
        node = self._atom()
        return node[1] if node[0] == "group" else node


def _enclosed(node: Node) -> Node:
    return node if node[0] in ("number", "name", "call", "group", "fraction") else ("group", node)


def _fraction(top: Node, bottom: Node) -> Node:
    return ("fraction", _enclosed(top), _enclosed(bottom))
