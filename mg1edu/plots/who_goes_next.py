"""Chapter 8's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic, Exponential, Gamma
from ..palette import BLUE, GREY, LOOKS, ORANGE
from ..scheduling import class_responses, mean_response
from ..simulation import replay, simulate
from ..theory import MG1
from .examples import work_path
from .figure import figure


@figure(1.5, 1.7, share_x=True)
def same_work(work: Axes, number: Axes) -> str:
    """One graph of unfinished work serves for both orders. The number present is lower when short jobs go first."""
    jobs = [1, 2, 3, 4], [3, 6, 1, 2]
    t, left = work_path(replay(*jobs))
    work.plot([0, *t], [0, *left], color=GREY)
    work.set_ylabel("Work (min)")
    for (name, order), (style, colour) in zip((("First come", "fifo"), ("Shortest first", "sjf")), LOOKS, strict=False):
        t, n = replay(*jobs, discipline=order).number_path()
        number.plot([t[0], *t, t[-1]], [0, *n, 0], style, color=colour, label=name)
    number.set(xlabel="Time (min)", ylabel="Jobs present", yticks=range(4), xlim=(0, 14))
    return (
        "Four jobs, of 3, 6, 1 and 2 minutes. The order cannot change the work, but it changes how many jobs share it."
    )


@figure(2.6)
def blind_orders(axes: Axes) -> str:
    """Tails of the wait under three orders. Last come has the most short waits, and by far the most long ones."""
    queue, t = MG1(0.8, Exponential(mean=1)), np.arange(0, 61)
    for (name, order), (style, colour) in zip(
        {"First come": "fifo", "Random": "random", "Last come": "lifo"}.items(), LOOKS, strict=False
    ):
        waits = np.sort(simulate(queue, 200_000, discipline=order, rng=1).wait)
        axes.semilogy(t, 1 - waits.searchsorted(t, "right") / waits.size, style, color=colour, label=name)
    axes.set(xlabel="Wait $t$ (mean services)", ylabel="$P(W > t)$ (log scale)", ylim=(1e-3, 1), xlim=(0, 60))
    return r"Simulations of M/M/1 at $\rho = 0.8$. The three means are equal, though the log scale hides it."


@figure(2.6)
def two_priorities(axes: Axes) -> str:
    """Mean waits against load. The favoured class stays low at any load; the other lies above the common curve."""

    def classes(rho: float) -> list[MG1]:
        return [MG1(0.45 * rho, Deterministic(1)), MG1(0.05 * rho, Deterministic(11))]

    loads = np.linspace(0.02, 0.95, 60)
    waits = np.array([class_responses(classes(rho)) - [1, 11] for rho in loads])
    axes.plot(loads, waits[:, 0], color=BLUE, label="Letters, first")
    axes.plot(loads, waits[:, 1], "--", color=ORANGE, label="Reports, second")
    axes.plot(loads, [mean_response(classes(rho)) - 2 for rho in loads], ":", color=GREY, label="No priority")
    for rho in (0.3, 0.6, 0.8):
        run = simulate(classes(rho), 150_000, discipline="priority", rng=1)
        axes.plot([rho] * 2, [run.wait[run.priority == k].mean() for k in (0, 1)], "o", color=GREY, markersize=4)
    axes.set(xlabel=r"Load $\rho$", ylabel="Mean wait (min)", ylim=(0, 30), xlim=(0, 1))
    return "The printer, with letters before reports. The dots are simulations."


_ORDERS = {"First come": "fifo", "Sharing": "ps", "Shortest first": "sjf", "SRPT": "srpt"}


@figure(2.7)
def price_of_variability(axes: Axes) -> str:
    """Mean time in the system against variability. First come climbs steeply, and shortest first gently.

    Sharing is flat, and crosses first come at a variability of 1. SRPT is lowest, and falls a little.
    """
    spreads = np.array([0.05, 0.25, 0.5, 1, 1.5, 2, 3, 4])
    queues = [MG1(0.7, Gamma(mean=1, scv=scv)) for scv in spreads]
    for (name, order), (style, colour) in zip(_ORDERS.items(), LOOKS, strict=True):
        axes.plot(spreads, [mean_response(queue, order) for queue in queues], style, color=colour, label=name)
        axes.plot(2, simulate(queues[5], 200_000, discipline=order, rng=2).response.mean(), "o", color=colour)
    axes.set(xlabel="Variability $c^2$", ylabel="$E[T]$ (mean services)", ylim=(0, None), xlim=(0, 4))
    return r"Gamma service at $\rho = 0.7$. The dots are simulations."


@figure(2.7)
def slowdown(axes: Axes) -> str:
    """Slowdown against job size. It is huge for small jobs under first come and shortest first.

    Under sharing it is constant. Under SRPT it rises from 1, for small jobs, to about the level of sharing.
    """
    queue, x = MG1(0.7, Gamma(mean=1, scv=2)), np.geomspace(0.05, 30, 60)
    for (name, order), (style, colour) in zip(_ORDERS.items(), LOOKS, strict=True):
        axes.semilogx(x, mean_response(queue, order, size=x) / x, style, color=colour, label=name)
    axes.set(xlabel="Job size $x$ (mean services, log scale)", ylabel="Slowdown $E[T(x)]/x$", ylim=(0, 10))
    return r"Who pays, for gamma service with $c^2 = 2$ at $\rho = 0.7$."
