"""Chapter 9: a server that is not ready when a customer finds the system empty.

The mean wait splits into that of the ordinary queue and one extra term, which is all that differs.
"""

from ..laws import ServiceLaw


def vacation_delay(vacation: ServiceLaw) -> float:
    """E[V²] / (2 E[V]). The server takes one vacation after another, until it returns to find a customer."""
    return vacation.moment(2) / (2 * vacation.mean())


def setup_delay(lam: float, setup: ServiceLaw) -> float:
    """(2 E[U] + λ E[U²]) / (2 (1 + λ E[U])). An arrival at an empty system starts a set-up time U."""
    return (2 * setup.mean() + (lam * setup.moment(2) if lam else 0.0)) / (2 * (1 + lam * setup.mean()))
