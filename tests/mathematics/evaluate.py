"""Turn a printed expression into a number, given a *meaning*: a dict from each name to what it stands for.

That is a number, a function, a dict by index, a `Law`, or for E[W]_FIFO the further meaning "FIFO".
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np
import sympy as sp
from scipy import special
from sympy.core.function import AppliedUndef

HORIZON = 64
"""Where an integral to infinity stops. The services that are integrated almost never outlast it."""

COMPARISONS = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FUNCTIONS = {
    **COMPARISONS,
    "and": lambda *parts: reduce(operator.and_, parts),
    "max": np.maximum,
    "min": np.minimum,
    "exp": np.exp,
    "log": np.log,
    "Abs": np.abs,
    "floor": math.floor,
    "factorial": lambda n: special.gamma(n + 1),
    "Add": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "Pow": np.float_power,
}
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(20)
_STENCIL, _STEP = np.arange(-4, 5), 0.004
_DIFFERENCES = np.linalg.inv(np.vander(_STENCIL, increasing=True))


class Meaningless(LookupError):
    """The formula uses a name, or an index, that stands for nothing."""


@dataclass(frozen=True, eq=False)
class Law:
    """A random variable. Without weights it is a sample, and may be used jointly with other samples."""

    values: np.ndarray
    weights: np.ndarray | None = None
    cdf: Callable | None = None

    def mean(self, of):
        return np.mean(of) if self.weights is None else np.sum(self.weights * of)

    def transform(self, s):
        return self.mean(np.exp(-s * self.values))

    def pgf(self, z):
        return self.mean(np.float_power(z, self.values))


def quadrature(low, high, kinks=()):
    """Gauss–Legendre nodes and weights, on panels that double in width and break at the kinks."""
    inner = [edge for edge in (*2.0 ** np.arange(-1, 14), *kinks) if min(low, high) < edge < max(low, high)]
    edges = np.array(sorted({low, high, *inner}, reverse=bool(high < low)))
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def evaluate(expression, meaning):
    # A wrong formula may overflow. It should then fail as a wrong number, and not as a warning.
    with np.errstate(all="ignore"):
        return _value(expression, meaning)


def _value(node, meaning):
    if node.is_Integer:
        return int(node)
    if node.is_Number or node.is_NumberSymbol:
        return float(node)
    if node is sp.zoo:
        return math.nan
    if node.is_Symbol:
        return _drawn(_look_up(node.name, meaning), meaning)
    name = type(node).__name__
    if name in _FORMS:
        return _FORMS[name](meaning, *node.args)
    arguments = [_value(argument, meaning) for argument in node.args]
    if name in _FUNCTIONS:
        return _FUNCTIONS[name](*arguments)
    if not isinstance(node, AppliedUndef):
        raise Meaningless(f"cannot evaluate {node}")
    function = _look_up(name.rstrip("'"), meaning)
    if isinstance(function, dict):
        return _drawn(_look_up(*arguments, function), meaning)
    if order := name.count("'"):
        *fixed, at = arguments
        heights = [function(*fixed, at + _STEP * offset) for offset in _STENCIL]
        return _DIFFERENCES[order] @ heights * math.factorial(order) / _STEP**order
    return _drawn(function(*arguments), meaning)


def _look_up(name, meaning):
    if name not in meaning:
        raise Meaningless(f"{name} has no meaning here")
    return meaning[name]


def _drawn(value, meaning):
    return _look_up("inside a mean", meaning)(value) if isinstance(value, Law) else value


def _mean(meaning, body, case=None):
    laws = []

    def draw(law):
        laws.append(law)
        return law.values

    values = _value(body, {**meaning, **(_look_up(case.name, meaning) if case else {}), "inside a mean": draw})
    if not laws or (len(set(laws)) > 1 and any(law.weights is not None for law in laws)):
        raise Meaningless(f"{body} must hold one random variable, or joint samples")
    return laws[0].mean(values)


def _probability(meaning, event):
    """A law with a cdf is first cut into cells, at the numbers with which the event compares it."""
    for symbol in event.free_symbols:
        law = meaning.get(symbol.name)
        if isinstance(law, Law) and law.cdf:
            sides = [side for part in event.atoms(AppliedUndef) if part.name in COMPARISONS for side in part.args]
            cuts = np.unique([_value(side, meaning) for side in sides if side != symbol])
            middles = np.convolve([cuts[0] - 1, *cuts, cuts[-1] + 1], [0.5, 0.5], "valid")
            meaning = {**meaning, symbol.name: Law(middles, np.diff([0, *map(law.cdf, cuts), 1]))}
    return _mean(meaning, event)


def _integral(meaning, body, *ranges):
    if len(ranges) > 1:
        raise Meaningless("cannot evaluate a double integral")
    ((variable, low, high),) = ranges
    high = HORIZON if high is sp.oo else _value(high, meaning)
    nodes, weights = quadrature(_value(low, meaning), high, meaning.get("kinks", ()))
    return np.sum(weights * _value(body, {**meaning, variable.name: nodes}))


def _series(meaning, body, *ranges):
    *inner, (index, first, last) = ranges

    def term(i):
        here = {**meaning, index.name: i}
        return _series(here, body, *inner) if inner else _value(body, here)

    first = _value(first, meaning)
    if last is not sp.oo:
        return sum(map(term, range(first, _value(last, meaning) + 1)))
    total, negligible = 0, 0
    for i in range(first, first + 150):
        total += (latest := term(i))
        negligible = negligible + 1 if np.all(np.abs(latest) <= 1e-13 * np.abs(total)) else 0
        if negligible == 5:
            return total
    return math.nan


def _limit(meaning, body, variable, target):
    below, above = (_value(body, {**meaning, variable.name: _value(target, meaning) + h}) for h in (-1e-5, 1e-5))
    return (below + above) / 2 if math.isclose(below, above, rel_tol=1e-3) else math.nan


def _cases(meaning, *parts):
    """Not a number unless exactly one case applies, so that a gap or an overlap is noticed."""
    rows = list(zip(parts[::2], parts[1::2], strict=True))
    chosen = [value for value, condition in rows if not condition.is_Symbol and _value(condition, meaning)]
    chosen = chosen or [value for value, condition in rows if condition.is_Symbol]
    return _value(chosen[0], meaning) if len(chosen) == 1 else math.nan


_FORMS = {
    "E": _mean,
    "Var": lambda meaning, body: _mean(meaning, body**2) - _mean(meaning, body) ** 2,
    "Pr": _probability,
    "Integral": _integral,
    "Sum": _series,
    "lim": _limit,
    "cases": _cases,
}
