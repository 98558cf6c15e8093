"""Chapter 3: the wait, the time in the system and the busy period. Their tails are in `waiting` and `busy`."""

import numpy as np

from .._checks import Array
from . import busy, waiting
from .duration import Duration


class Wait(Duration):
    """W, the time in the queue. It is exactly 0 with probability 1 − ρ."""

    symbol = "W"

    def _tail(self, t: Array) -> Array:
        return waiting.wait_tail(self._lam, self._lines, t)

    def _least(self) -> float:
        return 0.0

    def _early_tail(self, t: Array) -> Array:
        return np.full(t.shape, self._rho)

    def mean(self) -> float:
        """The Pollaczek–Khinchine formula, E[W] = λ E[S²] / (2 (1 − ρ))."""
        return self._lam * self._service.moment(2) / (2 * (1 - self._rho))

    def var(self) -> float:
        """Var(W) = E[W]² + λ E[S³] / (3 (1 − ρ))."""
        return self.mean() ** 2 + self._lam * self._service.moment(3) / (3 * (1 - self._rho))


class Response(Duration):
    """T = W + S. A customer's own service is independent of the wait that comes before it."""

    symbol = "T"

    def __init__(self, wait: Wait) -> None:
        super().__init__(wait._lam, wait._service, wait._lines)
        self._wait = wait

    def _tail(self, t: Array) -> Array:
        return waiting.response_tail(self._lam, self._lines, t)

    def _early_tail(self, t: Array) -> Array:
        return self._rho + (1 - self._rho) * self._service.sf(t)

    def mean(self) -> float:
        """E[T] = E[W] + E[S]."""
        return self._wait.mean() + self._service.mean()

    def var(self) -> float:
        """Var(T) = Var(W) + Var(S)."""
        return self._wait.var() + self._service.var()


class BusyPeriod(Duration):
    """B, one unbroken stretch of work."""

    symbol = "B"

    def _tail(self, t: Array) -> Array:
        return busy.busy_tail(self._lam, self._lines, t)

    def _early_tail(self, t: Array) -> Array:
        return np.asarray(self._service.sf(t))

    def mean(self) -> float:
        """E[B] = E[S] / (1 − ρ)."""
        return self._service.mean() / (1 - self._rho)

    def var(self) -> float:
        """Var(B) = (Var(S) + ρ E[S]²) / (1 − ρ)³."""
        return (self._service.var() + self._rho * self._service.mean() ** 2) / (1 - self._rho) ** 3
