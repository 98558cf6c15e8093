"""One method for every other equation in a sentence: give its symbols their values in the chapter's models."""

import re
from functools import cache

from sympy.core.function import AppliedUndef

from .compare import close
from .evaluate import Meaningless, evaluate
from .inline import claims_in
from .meanings import POINTS, models_of
from .reader import Unreadable, call, term

TRUE, FALSE = "true", "false"
SETTING, SPECIAL = "a condition, or one example's numbers", "a listed special case"
UNREAD, NO_VALUE = "not read", "a symbol with no value"

_RELATION = re.compile(r"(=|<|>|\\approx|\\[lg]e(?![a-z]))(?![^()]*\))")
_VARIABLE_LEFT_OUT = {"bar F": "x", "f": "x", "h": "x", "tilde S": "s", "tilde T": "s", "tilde W": "s"}

SPECIAL_CASES = {
    "04": [r"\tilde S(s) = e^{-8s}"],
    "06": [r"z = \tilde B(s)", r"\;\tilde S' = -E[S]", r"\;\tilde S'' = E[S^2]"],
    "13": [r"s = \mu - \mu\sigma", r"\tilde G(s) = \lambda/(\lambda + s)"],
    "mm1-speed": [r"\mu = \lambda + 1/t"],
    "residual-tail": [r"\bar F(x) = 1"],
    "erlang-residual": ["c^2 = 1/k", r"E[S_e] = \frac{m}{2}\left(1 + \frac1k\right)"],
    "break-even-variance": [
        r"5 = \rho + (\rho^2 + \lambda^2\sigma^2)/(2(1-\rho))",
        r"\lambda^2\sigma^2 = 2(1-\rho)(5-\rho) - \rho^2",
    ],
    "empty-reading-room": ["p_0 = e^{-r}"],
    "pareto-wait": ["P(S_e > t) = (1 + t/4)^{-2}"],
    "two-readings-c": [r"m = \frac{1}{\mu(1 - \rho)}"],
    "md1-load": [r"P(W \le t) = (1 - \rho)\,e^{\lambda t}"],
    "sjf-uniform": [r"E[R] = \rho/3", r"\lambda = 2\rho", r"\lambda x^2/2 = \rho x^2"],
    "fast-lane-c": [r"E[W_2] = \frac{E[R]}{(1 - \rho_1)(1 - \rho)}"],
    "just-one-root": [r"g(0) = E[e^{-\mu G}]"],
    "smallest-room": [r"P(N \ge K) = \rho^K"],
    "completion-spread": ["E[Z^2] = E[Z]^2"],
    "packets-of-a-message": ["E[J] = E[H] - 1"],
}
"""By chapter or question: what is said of a queue, or at a point, that is not among the models. It goes unchecked."""


def is_a_relation(tex):
    return bool(_RELATION.search(tex))


def _is_one_quantity(side):
    """Such as ρ, c², E[S²], k₀ or the size of a room."""
    if side == term("K"):
        return True
    if side.is_Pow:
        return side.base.is_Symbol and side.exp == 2
    return side.is_Symbol or type(side).__name__ == "E" or (type(side).__name__.endswith("_") and len(side.args) == 1)


def _has_names(side):
    return bool(side.free_symbols or side.atoms(AppliedUndef))


def _written_out(side):
    """With the variable that F̄′ = −f leaves out."""
    variables = {symbol: _VARIABLE_LEFT_OUT.get(symbol.name.rstrip("'")) for symbol in side.free_symbols}
    return side.xreplace({symbol: call(symbol.name, term(name)) for symbol, name in variables.items() if name})


def _sets_a_value(claim):
    """ρ = 0.8 and n = m choose a case, and claim nothing of every queue."""
    if claim.relation != "=" or not (_has_names(claim.left) or _has_names(claim.right)):
        return True
    if claim.left.is_Symbol and claim.left.name in POINTS[0] and claim.right.is_Symbol:
        return True
    return _is_one_quantity(claim.left) and not _has_names(claim.right) and bool(claim.right.is_finite)


def _is_true(claim, model):
    """None if the model lacks a symbol, or has it as something else."""
    left, right = _written_out(claim.left), _written_out(claim.right)
    try:
        return all(close(evaluate(left, meaning), evaluate(right, meaning)) for meaning in model())
    except (Meaningless, TypeError, IndexError, ValueError):
        return None


def _judge_link(claim, models):
    if _sets_a_value(claim):
        return SETTING
    verdict = NO_VALUE
    for model in models:
        if true := _is_true(claim, model):
            return TRUE
        verdict = verdict if true is None else FALSE
    return verdict


@cache
def _judge(tex, models):
    try:
        verdicts = {_judge_link(claim, models) for claim in claims_in(tex)}
    except Unreadable:
        return UNREAD
    return next(verdict for verdict in (FALSE, TRUE, NO_VALUE, SETTING) if verdict in verdicts)


def judge(tex, page, question=None):
    """A link of a chain is true if it is true of one model, and false if it has values but is true of none."""
    if re.search(r"\d\.\d", tex):
        return SETTING
    if tex in SPECIAL_CASES.get(question or page[:2], ()):
        return SPECIAL
    return _judge(tex, models_of(page, question))


def false_among(relations, page, question=None):
    return [tex for tex in relations if judge(tex, page, question) == FALSE]
