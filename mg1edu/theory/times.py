"""The wait, the time in the system and the busy period, as distributions.

The formulas for the wait are in `pollaczek_khinchine`. The tails come from `numerics.wait_tails` and `busy`.
"""

from typing import Any

import numpy as np

from .._helpers import checks
from .._helpers.checks import Array
from ..laws.base import HIGHEST_MOMENT
from ..laws.sums import moment_of_sum
from . import busy, pollaczek_khinchine
from .numerics import wait_tails
from .numerics.duration import Duration


class Wait(Duration):
    """W, the time in the queue. It is exactly 0 with probability 1 − ρ.

    For its mean, see Chapter 3, "Closing the loop"; for its law, Chapter 7, "A geometric sum of residuals".

    >>> import mg1edu as mg
    >>> wait = mg.MG1(0.5, mg.Exponential(mean=1)).wait
    >>> wait.mean(), wait.var()
    (1.0, 3.0)
    """

    symbol = "W"

    def _tail(self, t: Array) -> Array:
        return wait_tails.wait_tail(self._lam, self._lines, t)

    def _least(self) -> float:
        return 0.0

    def _early_tail(self, t: Array) -> Array:
        return np.full(t.shape, self._rho)

    def _quantile_alone(self, level: Array) -> Any:
        return checks.unwrap(np.zeros(level.shape))

    def _lst(self, s: Array) -> Array:
        return pollaczek_khinchine.wait_transform(self._lam, self._service, s)

    def moment(self, order: int) -> float:
        """E[W^order], for a whole `order`. It is `inf` if E[S^(order+1)] is.

        Takács's recursion: E[W^n] = λ / (1 − ρ) × Σ C(n, j) E[S^(j+1)] / (j + 1) × E[W^(n−j)], over j from 1 to n.

        >>> import mg1edu as mg
        >>> mg.MG1(0.5, mg.Exponential(mean=1)).wait.moment(3)
        24.0
        """
        if checks.whole("order", order, least=0) >= HIGHEST_MOMENT:
            raise ValueError(f"order must be at most {HIGHEST_MOMENT - 1}, got {order}")
        return pollaczek_khinchine.wait_moment(self._lam, self._service, int(order))

    def mean(self) -> float:
        """The Pollaczek–Khinchine formula, E[W] = λ E[S²] / (2 (1 − ρ))."""
        return pollaczek_khinchine.mean_wait(self._lam, self._service)

    def var(self) -> float:
        """Var(W) = E[W]² + λ E[S³] / (3 (1 − ρ))."""
        return pollaczek_khinchine.wait_variance(self._lam, self._service)


class Response(Duration):
    """T = W + S, the time in the system. A customer's own service is independent of the wait before it.

    See Chapter 7, "From counts to times".

    >>> import mg1edu as mg
    >>> response = mg.MG1(0.5, mg.Exponential(mean=1)).response
    >>> response.mean(), response.var()
    (2.0, 4.0)
    """

    symbol = "T"

    def __init__(self, wait: Wait) -> None:
        super().__init__(wait._lam, wait._service, wait._lines)
        self._wait = wait

    def _tail(self, t: Array) -> Array:
        return wait_tails.response_tail(self._lam, self._lines, t)

    def _early_tail(self, t: Array) -> Array:
        return self._rho + (1 - self._rho) * self._service.sf(t)

    def _lst(self, s: Array) -> Array:
        return self._wait._lst(s) * self._service.lst(s)

    def moment(self, order: int) -> float:
        """E[T^order] = E[(W + S)^order], for a whole `order`. It is `inf` if that of the wait is.

        >>> import mg1edu as mg
        >>> mg.MG1(0.5, mg.Exponential(mean=1)).response.moment(3)
        48.0
        """
        return moment_of_sum(self._wait, self._service, checks.whole("order", order, least=0))

    def mean(self) -> float:
        """E[T] = E[W] + E[S]."""
        return self._wait.mean() + self._service.mean()

    def var(self) -> float:
        """Var(T) = Var(W) + Var(S)."""
        return self._wait.var() + self._service.var()


class BusyPeriod(Duration):
    """B, the length of one unbroken stretch of work. See Chapter 6, "The transform and the variance".

    >>> import mg1edu as mg
    >>> busy = mg.MG1(0.5, mg.Deterministic(1)).busy_period
    >>> busy.mean(), busy.var()
    (2.0, 4.0)
    """

    symbol = "B"

    def _tail(self, t: Array) -> Array:
        return busy.busy_tail(self._lam, self._lines, t)

    def _early_tail(self, t: Array) -> Array:
        return np.asarray(self._service.sf(t))

    def _lst(self, s: Array) -> Array:
        return busy.busy_lst(self._lam, self._service, s)

    def mean(self) -> float:
        """E[B] = E[S] / (1 − ρ)."""
        return self._service.mean() / (1 - self._rho)

    def var(self) -> float:
        """Var(B) = (Var(S) + ρ E[S]²) / (1 − ρ)³."""
        return (self._service.var() + self._rho * self._service.mean() ** 2) / (1 - self._rho) ** 3
