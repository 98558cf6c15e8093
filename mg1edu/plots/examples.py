"""The running examples that the figures draw."""

import numpy as np

from .._helpers.checks import Array
from ..course import current_course
from ..laws import Deterministic, Discrete, Erlang, Exponential
from ..simulation import Run, replay
from ..theory import MG1

PRINTER = MG1(18 / 60, Discrete([1, 11], [0.9, 0.1]))
CAR_WASH = MG1(5 / 60, Erlang(mean=8, k=2))
CLERK = MG1(10 / 60, Exponential(mean=5))
LINK = MG1(0.9, Deterministic(1))


def six_customers() -> Run:
    """A run short enough to follow by eye."""
    return replay([1, 2.5, 4, 10.5, 11.5, 13], [4, 1.5, 2, 2, 4, 1.5])


def snapshots(run: Run, count: int = 200_000) -> Array:
    """Moments picked at random, without regard to the queue."""
    return np.sort(np.random.default_rng(0).uniform(0, run.departure[-1], count))


def recording(pattern: str) -> tuple[Array, Array, Array]:
    """Chapter 10's "poisson" or "bursty" log: when each request arrived, started and finished, in ms."""
    table = np.loadtxt(current_course() / "book" / "data" / f"{pattern}.csv", delimiter=",", skiprows=1)
    arrival, start, finish = 1000 * table[:, :3].T
    return arrival, start, finish


def work_path(run: Run) -> tuple[Array, Array]:
    """The corners of V(t), the work in the system, which no order of service can change."""
    fifo = replay(run.arrival, run.service)
    leaves = np.minimum(fifo.departure, np.append(fifo.arrival[1:], np.inf))
    times = np.column_stack([fifo.arrival, fifo.arrival, leaves])
    return times.ravel(), np.column_stack([fifo.wait, fifo.response, fifo.departure - leaves]).ravel()
