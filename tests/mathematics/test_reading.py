"""The reader understands what it accepts, and the pages are searched for everything that needs a check."""

import pytest
import sympy as sp

from .evaluate import Meaningless, evaluate
from .printed import Printed, printed_in
from .reader import Unreadable, call, read, term
from .registry import checks
from .verify import verify

a, b, n, x, z, rho, lam = sp.symbols("a b n x z rho lambda")


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"\frac12 a", a / 2),
        (r"a^12", 2 * a),
        (r"-a^2 + 12", 12 - a**2),
        (r"a - b - 1", a - b - 1),
        (r"\lambda(1 - z)", lam * (1 - z)),
        (r"K(1 - z)", call("K", 1 - z)),
        (r"K'\,(1 - z)", call("K'", z) * (1 - z)),
        (r"\rho(x) + \rho(1 - x)", call("rho", x) + rho * (1 - x)),
        (r"f_{n-1}'(x)", call("f_'", n - 1, x)),
        (r"E[S]^2 - E[S^2]", call("E", sp.Symbol("S")) ** 2 - call("E", sp.Symbol("S") ** 2)),
        (r"\int_0^a x\,dx + b", sp.Integral(x, (x, 0, a)) + b),
        (r"\sum_{n=1}^\infty a z^n + b", sp.Sum(a * z**n, (n, 1, sp.oo)) + b),
    ],
)
def test_a_term_is_read_as_it_is_typeset(tex, expected):
    assert term(tex) == expected


def test_dots_continue_the_pattern():
    assert evaluate(term(r"5 + a + a^2 + \cdots + a^n"), {"a": 2, "n": 4}) == 35


def test_every_link_and_line_is_a_claim():
    claims = read(r"\begin{aligned} a &= b \\ &= x \\ &+ 1, \\ z &\approx 2, \quad n \ge 1. \end{aligned}")
    assert [str(claim) for claim in claims] == ["a = b", "b = x + 1", "z ≈ 2"]
    assert [claim.condition for claim in claims] == [None, None, call(">=", n, 1)]


@pytest.mark.parametrize(
    "tex",
    [
        "",
        "a =",
        "a = (b",
        "a = b)",
        "a = b. c",
        "a/2b",
        "a^2^3",
        r"a \ne b",
        r"\sin x",
        r"a = b \text{ roughly}",
        r"\int_0^1 x",
        r"a + b + \cdots",
        r"S_1 + S_2 + \cdots + B_n",
        r"\frac{\partial F}{\partial z}",
        r"\frac{\partial 2}{\partial z}",
        r"a = \begin{cases} 1 & \text{otherwise.} \\ 2 & \text{if } b = 0. \end{cases}",
        r"\begin{aligned} a &= b \\ x &= z \end{aligned}",
        r"\begin{array}{c} a \end{array}",
    ],
)
def test_what_is_not_understood_is_refused(tex):
    with pytest.raises(Unreadable):
        read(tex)


@pytest.mark.parametrize("tex", ["b", "p_1", "E[a]"])
def test_a_name_without_a_meaning_is_refused(tex):
    with pytest.raises(Meaningless):
        evaluate(term(tex), {"a": 1, "p_": {0: 1}})


@pytest.mark.parametrize(
    "text",
    [
        "$$ a = b $$",
        "$$\na = b\n$$\n(late)",
        "```{math}\na = b\n```",
        "\\begin{align}\na = b\n\\end{align}",
        ":::{prf:theorem} Untitled\nAll is well.\n:::",
    ],
)
def test_a_display_or_theorem_without_a_label_is_found(text):
    assert [each.label for each in printed_in(f"Before.\n\n{text}\n\nAfter.")] == [""]


def test_a_theorem_holds_its_prose_and_its_equations():
    found = printed_in(":::{prf:theorem} Title\n:label: thm-new\nIf $a < 1$,\n\n$$ a = b. $$ (new)\n:::")
    assert found == [Printed("new", "", ("a = b.",)), Printed("thm-new", "", ("a < 1",), ("new",))]


def test_a_label_without_a_check_fails():
    with pytest.raises(AssertionError, match="has no check"):
        verify(Printed("new", "page", ("a = a",)))


def test_a_label_cannot_have_two_checks():
    with pytest.raises(ValueError, match="two checks"):
        checks("pk")(print)
