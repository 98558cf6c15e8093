"""Chapter 13: Erlang's formulas for several servers."""

import sys
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from ..errors import UnstableQueueError
from .numerics.poisson import require_reachable
from .queue import _ROUNDING

MOST_SERVERS = 1_000_000


def erlang_b(*, servers: ArrayLike, load: ArrayLike) -> Any:
    """Erlang's loss formula: the share of Poisson arrivals who find every server busy, and leave.

    `servers` is a whole number up to 1,000,000. `load` is the offered load λ E[S] on all of them together: it has
    no unit, and may exceed `servers`. Either may be an array. The result holds for every law of service.
    See Chapter 13, "Erlang's loss formula".

    >>> import mg1edu as mg
    >>> mg.erlang_b(servers=[1, 2, 3], load=2).round(4).tolist()
    [0.6667, 0.4, 0.2105]
    """
    return checks.unwrap(_loss(*_checked(servers, load, least=0)))


def erlang_c(*, servers: ArrayLike, load: ArrayLike) -> Any:
    """Erlang's delay formula: the share of Poisson arrivals who have to wait, in one shared line.

    `servers` is a whole number up to 1,000,000. `load` is the offered load λ E[S] on all of them together, and must
    be less than `servers`. Either may be an array. The result is exact for exponential services, and the mean wait
    is then this share times E[S] / (servers − load). See Chapter 13, "Erlang's delay formula".

    >>> import mg1edu as mg
    >>> round(mg.erlang_c(servers=3, load=2), 4)
    0.4444
    """
    m, a = _checked(servers, load, least=1)
    if (over := a / m >= 1 - _ROUNDING).any():
        raise UnstableQueueError(
            f"a steady state needs ρ < 1, but ρ = {(a / m)[over][0]:.6g} (a load of {a[over][0]:.6g} on "
            f"{m[over][0]} servers). The load is λ E[S], with both in the same unit of time."
        )
    loss = _loss(m, a)
    return checks.unwrap(m * loss / (m - a + a * loss))


def _loss(servers: Array, load: Array) -> Array:
    """Add one server at a time. Every term is a probability, so nothing overflows and nothing cancels."""
    loss = np.empty(load.shape)
    for a in np.unique(load).tolist():
        wanted, losses = servers[load == a], [1.0]
        for m in range(1, wanted.max() + 1):
            overflow = a * losses[-1]
            losses.append(overflow / (m + overflow))
        loss[load == a] = np.array(losses)[wanted]
    return np.where(loss < sys.float_info.min, 0.0, loss)  # a smaller float has too few digits to trust


def _checked(servers: ArrayLike, load: ArrayLike, least: int) -> tuple[Array, Array]:
    m, a = checks.points("servers", servers), checks.points("load", load)
    if (bad := m[(m < least) | (m != np.floor(m))]).size:
        raise ValueError(f"servers must be a whole number, at least {least}, got {bad[0]:g}")
    require_reachable("servers", m.max(initial=0), MOST_SERVERS)
    if (bad := a[(a < 0) | np.isinf(a)]).size:
        raise ValueError(f"load must be finite and not negative, got {bad[0]:g}")
    try:
        m, a = np.broadcast_arrays(m.astype(int), a)
    except ValueError:
        raise ValueError(f"servers and load must pair up, but have the shapes {m.shape} and {a.shape}") from None
    return m, a
