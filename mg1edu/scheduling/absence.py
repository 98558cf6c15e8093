"""Chapters 9 and 12: a server that is not ready when a customer finds the system empty.

The mean wait is that of the ordinary queue plus one extra term. Each function here gives that term.
"""

import math

from ..laws import ServiceLaw


def vacation_delay(vacation: ServiceLaw) -> float:
    """E[V²] / (2 E[V]). The server takes one vacation after another, until it returns to find a customer."""
    return vacation.moment(2) / (2 * vacation.mean())


def setup_delay(lam: float, setup: ServiceLaw | None, n: int = 1) -> float:
    """(N (N − 1) / λ + 2 N E[U] + λ E[U²]) / (2 (N + λ E[U])). The Nth arrival at an idle server starts a set-up U.

    With N = 1 this is Chapter 9's set-up time, and with no U it is the N-policy's (N − 1) / 2λ.
    """
    mean, second = (setup.mean(), setup.moment(2)) if setup else (0.0, 0.0)
    if lam == 0:
        return mean if n == 1 else math.inf
    return (n * (n - 1) / lam + 2 * n * mean + lam * second) / (2 * (n + lam * mean))
