"""A slide says little of what its formulas mean, so each is tied to the chapter that the lecture follows."""

import re
from functools import cache

import sympy as sp

from .inline import LINES, SLIDE, claims_in, is_a_symbol
from .printed import IN_CHAPTERS
from .reader import Unreadable
from .relations import TRUE, is_a_relation, judge

ONLY_ON_A_SLIDE = {
    "01": [r"\rho \ge 1"],
    "02": ["S > x"],
    "04": ["f_0 = 0", "p_2"],
    "05": [r"\pi_1", r"\pi_2", "i = 1"],
    "06": [
        "B_1",
        r"\;\tilde S' = -E[S]",
        r"\;\tilde S'' = E[S^2]",
        "E[B]^2",
        r"\rho = 5/6",
        r"u = s + \lambda - \lambda\tilde B(s)",
        r"\;u' = 1/(1-\rho)",
    ],
    "07": [r"P(\text{heads}) = \rho"],
    "08": ["c^2 = 1"],
    "10": ["x^2/v"],
    "11": [r"q_K = P(N \ge K)", "c^2 = 4"],
    "12": [
        "(S_1 + S_2 + S_3)^2",
        r"0 + 1 + \cdots + (n-1)",
        r"\bar F(x)/E[S]",
        r"\alpha E[Z^2]",
        r"0, \ldots, m-1",
    ],
    "13": [r"1, \rho, \rho^2, \ldots"],
}
"""By chapter: what it does not print, and no model confirms. It goes unchecked."""


def _statements(tex):
    """Its links, or the expression that it is. What cannot be read is compared as text."""
    try:
        return {(claim.left, claim.relation, claim.right) if claim.relation else claim.left for claim in claims_in(tex)}
    except Unreadable:
        return {re.sub(r"\\[,;]|\s", "", tex)}


@cache
def _printed_in(page):
    """The chapter's links, and every part of their sides."""
    inline = (line for line in LINES if line.place != SLIDE)
    formulas = {tex for each in (*inline, *IN_CHAPTERS) if each.page == page for tex in each.formulas}
    statements = set().union(*map(_statements, formulas))
    sides = (side for each in statements for side in (each if isinstance(each, tuple) else (each,)))
    return statements.union(*(sp.preorder_traversal(side) for side in sides if isinstance(side, sp.Basic)))


def is_tied(tex, page):
    """It is a bare symbol, or is printed in the chapter, or is true of one of the chapter's models."""
    if is_a_symbol(tex) or _statements(tex) <= _printed_in(page):
        return True
    return is_a_relation(tex) and judge(tex, page) == TRUE
