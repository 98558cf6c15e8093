"""A parsed formula as TeX. It is built from the tree, so nothing that was typed reaches it as a command."""

import re

from .grammar import Node

_SIGNS = {"add": " + ", "subtract": " - ", "multiply": r" \cdot ", "beside": r"\,"}
_DIGITS = str.maketrans("²³₀₁₂₃₄₅₆₇₈₉", "230123456789")


def to_tex(node: Node) -> str:
    match node:
        case ("number", digits):
            return rf"\text{{{digits}}}" if "e" in digits else digits
        case ("name", name):
            return "{" + re.sub("[₀-₉]+", r"_{\g<0>}", re.sub("[²³]", r"^\g<0>", name)).translate(_DIGITS) + "}"
        case ("group", inner):
            return _bracketed(inner)
        case ("call", "sqrt", inner):
            return rf"\sqrt{{{to_tex(inner)}}}"
        case ("call", function, inner):
            return rf"\{function}{_bracketed(inner)}"
        case ("negate", inner):
            return f"-{to_tex(inner)}"
        case ("factorial", inner):
            return f"{_base(inner)}!"
        case ("divide" | "fraction", top, bottom):
            return rf"\frac{{{_bare(top)}}}{{{_bare(bottom)}}}"
        case ("raise_to", base, exponent):
            return f"{{{_base(base)}}}^{{{_bare(exponent)}}}"
    return to_tex(node[1]) + _SIGNS[node[0]] + to_tex(node[2])


def _bracketed(node: Node) -> str:
    return rf"\left({to_tex(node)}\right)"


def _base(node: Node) -> str:
    return _bracketed(node) if node[0] == "fraction" else to_tex(node)


def _bare(node: Node) -> str:
    """Without the brackets that a fraction's bar, or a raised position, makes needless."""
    return to_tex(node[1] if node[0] == "group" else node)
