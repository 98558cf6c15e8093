"""Several classes of customer at one server."""

from collections.abc import Sequence

import numpy as np

from .._helpers.checks import Array
from ..laws import Mixture
from .queue import MG1


def as_classes(queue: MG1 | Sequence[MG1]) -> list[MG1]:
    """One queue for each class, the most urgent first."""
    classes = list(queue) if isinstance(queue, list | tuple) else [queue]
    if not classes or not all(isinstance(each, MG1) for each in classes):
        raise TypeError(f"queue must be an MG1, or a list with an MG1 for each class; got {queue!r:.60}")
    return classes  # type: ignore[return-value]


def shares(classes: list[MG1]) -> Array:
    """Each class's share of the arrivals."""
    rates = np.array([each.arrival_rate for each in classes])
    # With no arrivals at all, the classes count alike.
    return rates / rates.sum() if rates.any() else np.full(rates.size, 1 / rates.size)


def merge(classes: list[MG1]) -> MG1:
    """The queue that the server sees: Poisson streams add, and their service laws mix."""
    if len(classes) == 1:
        return classes[0]
    return MG1(sum(each.arrival_rate for each in classes), Mixture([each.service for each in classes], shares(classes)))
