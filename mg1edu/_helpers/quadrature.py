"""Numerical integration of many functions at once, each to its own relative accuracy.

The range is cut into intervals, called panels. On each, the integral is a weighted sum of values at points
called nodes.

SciPy's vector integrators refine where the absolute error is largest, so they neglect a
component of size 1e-78 beside one of size 1. The tail of a queue-length law needs both.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.polynomial import legendre

from ..errors import AccuracyError
from .checks import Array

Integrand = Callable[[Array], Array]
"""Maps a column of m points, shape (m, 1), to the values of c functions, shape (m, c)."""

Weigh = Callable[[Array, Array], Array]
"""Turns the weights for ∫ g dx into those for ∫ g dμ. It takes the nodes and the weights, with a row for each panel."""

_TOLERANCE = 3e-13
_MAX_NEW_PANELS = 200_000
_ORDER = 16

# Gauss–Lobatto nodes include the panel's ends, so a kink next to an end cannot hide.
_polynomial = legendre.Legendre.basis(_ORDER - 1)
_nodes = np.concatenate([[-1.0], _polynomial.deriv().roots().real, [1.0]])
_NODES = (_nodes + 1) / 2
_WEIGHTS = 1 / (_ORDER * (_ORDER - 1) * _polynomial(_nodes) ** 2)


def batches(count: int, size: int = 128) -> Iterator[slice]:
    """Slices that cover range(count), to keep intermediate arrays small."""
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def integrate(g: Integrand, weigh: Weigh, edges: Array, *, noise: float = 1e-300) -> Array:
    """∫ g dμ from edges[0] to edges[-1]. A panel is halved until the change is relatively tiny, or below `noise`."""
    return _refine(g, weigh, edges, noise)[0]


def rule(g: Integrand, weigh: Weigh, edges: Array) -> tuple[Array, Array]:
    """Nodes and weights that give ∫ g dμ accurately, to be used again for functions as smooth as g."""
    settled = _refine(g, weigh, edges, 1e-300)[1]
    nodes, weights = _panel_rules(weigh, settled[:-1, None], settled[1:, None])
    return nodes.ravel(), weights.ravel()


def _refine(g: Integrand, weigh: Weigh, edges: Array, noise: float) -> tuple[Array, Array]:
    left, right, cuts = edges[:-1], edges[1:], [edges]
    middle = (left + right) / 2
    # Most of the cost of a call to SciPy is overhead, so the panels and their halves are done in one call.
    coarse, first, second = _sums_of_each(g, weigh, (left, right), (left, middle), (middle, right))
    total, magnitude = np.zeros_like(coarse[0]), np.zeros(coarse.shape[1])
    while True:
        cuts.append(middle)
        fine = first + second
        allowed = _TOLERANCE * (magnitude + np.abs(fine).sum(axis=0)) + noise
        split = (np.abs(fine - coarse) > allowed).any(axis=1) & (right - left > 1e-15 * right)
        total += fine[~split].sum(axis=0)
        magnitude += np.abs(fine[~split]).sum(axis=0)
        if not split.any():
            return total, np.unique(np.concatenate(cuts))
        if split.sum() > _MAX_NEW_PANELS:
            raise AccuracyError(
                f"an integral over the service law does not settle between {left[split].min():.6g} "
                f"and {right[split].max():.6g}: the law is too rough there"
            )
        left, right = np.append(left[split], middle[split]), np.append(middle[split], right[split])
        coarse, middle = np.concatenate([first[split], second[split]]), (left + right) / 2
        first, second = _sums_of_each(g, weigh, (left, middle), (middle, right))


def _sums_of_each(g: Integrand, weigh: Weigh, *panels: tuple[Array, Array]) -> Array:
    """The sums over several sets of equally many panels, each given by its left and right ends."""
    left, right = np.concatenate(panels, axis=1)
    sums = _panel_sums(g, weigh, left, right)
    return sums.reshape(len(panels), len(sums) // len(panels), sums.shape[1])


def _panel_rules(weigh: Weigh, a: Array, b: Array) -> tuple[Array, Array]:
    # The end nodes are moved just inside, so that a jump on an edge is seen from the panel's own side.
    nodes = np.clip(a + (b - a) * _NODES, np.nextafter(a, b), np.nextafter(b, a))
    return nodes, weigh(nodes, (b - a) * _WEIGHTS)


def _panel_sums(g: Integrand, weigh: Weigh, left: Array, right: Array) -> Array:
    sums = []
    for rows in batches(left.size, 512):
        nodes, weights = _panel_rules(weigh, left[rows, None], right[rows, None])
        matters = weights.any(axis=1)
        values = g(nodes[matters].reshape(-1, 1))
        block = np.zeros((len(nodes), values.shape[1]), dtype=np.result_type(values, float))
        block[matters] = np.einsum("pn,pnc->pc", weights[matters], values.reshape(-1, _ORDER, values.shape[1]))
        sums.append(block)
    return np.concatenate(sums)


def panel_edges(low: float, high: float, *inner: Array) -> Array:
    """Sorted edges from low to high, through every given point that lies between them."""
    candidates = np.concatenate([[low, high], *inner])
    return np.unique(candidates[(candidates >= low) & (candidates <= high)])
