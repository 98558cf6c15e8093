"""Whether a large finite room is fast enough to sit behind a slider. Each is timed on a new law and a new room."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import mg1edu as mg

from .report import Row
from .timing import best_times


def _solve(family: Any, load: float) -> object:
    room = mg.MG1K(load, family(mean=1, scv=2), capacity=1000)
    return room.loss_probability, room.wait.mean()


def measure() -> Iterator[Row]:
    for family in (mg.Gamma, mg.LogNormal):
        for load in (0.9, 1.5):
            (taken,) = best_times(partial(_solve, family, load), rounds=5)
            yield Row(f"{family.__name__}, a room for 1,000 at load {load}", 1000 * taken, "ms", at_most=100)
