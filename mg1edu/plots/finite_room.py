"""Chapter 11's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..palette import BLUE, GREEN, GREY, LOOKS, ORANGE
from ..prose import num, percent
from ..simulation import replay, simulate
from ..theory import MG1K
from ..theory.finite import time_pmfs
from .examples import LINK
from .figure import INK, figure


@figure(2.4)
def turned_away(axes: Axes) -> str:
    """Two staircases of the number present, for the same arrivals. One stops at three, where two packets are lost.
    The other climbs to five, and stays above the first long after the losses."""
    arrivals, capacity = np.array([0.5, 0.65, 0.8, 1.0, 1.35, 2.8, 3.8, 6.1, 9.2]), 3
    room, unlimited = (replay(arrivals, np.ones(arrivals.size), capacity=size) for size in (capacity, arrivals.size))
    for run, look, colour, label in ((unlimited, "--", GREY, "Unlimited room"), (room, "-", BLUE, "Room for 3")):
        t, n = run.number_path()
        axes.plot([0, t[0], *t, t[-1], 11], [0, 0, *n, 0, 0], look, color=colour, label=label)
    lost = room.turned_away
    axes.plot(lost, np.full(lost.size, capacity), "x", color=ORANGE, markersize=7, markeredgewidth=2, label="Lost")
    axes.set(xlabel="Time $t$ (ms)", ylabel="Packets present", xlim=(0, 11), yticks=range(6))
    return (
        f"The same {arrivals.size} packets, with and without a limit. In the unlimited queue, "
        f"{(unlimited.seen_by_arrivals() >= capacity).sum()} of them find {capacity} or more present. The finite room "
        f"loses only {lost.size}, because those losses make space for the later ones."
    )


@figure(1.7)
def room_cycles(axes: Axes) -> str:
    """A time line cut into three cycles, each an idle gap and then a bar for one service. The arrival that starts a
    bar is admitted, and those that come during a bar are lost."""
    arrivals = np.array([1.5, 2.4, 3.8, 6.8, 9.4, 10.3, 11.9, 12.6])
    run = replay(arrivals, [3, 1, 1, 1.4, 4, 1, 1, 1], capacity=1)
    axes.broken_barh(list(zip(run.arrival, run.service, strict=True)), (0, 1), color=BLUE, alpha=0.4, label="Service")
    axes.plot(run.arrival, np.full(len(run), 1.3), "v", color=GREEN, markersize=8, label="Admitted")
    axes.plot(run.turned_away, np.full(run.turned_away.size, 1.3), "x", color=ORANGE, markeredgewidth=2, label="Lost")
    starts = np.append(0, run.departure[:-1])
    axes.vlines(run.departure, 0, 2.3, color=GREY, linestyle=":", linewidth=1.2)
    for number, middle in enumerate((starts + run.departure) / 2, 1):
        axes.text(middle, 1.85, f"cycle {number}", ha="center")
    axes.set(xlabel="Time (min)", xlim=(0, 14), ylim=(0, 2.3), yticks=[])
    axes.spines["left"].set_visible(False)
    return "A room for one. Each cycle serves exactly one caller, and loses all who come during that service."


@figure(2.5)
def room_views(axes: Axes) -> str:
    """For zero to three present, bars for the share of time and for the share of departures. The departures' bars
    are taller up to two, and missing at three. Simulated values sit on top of every bar."""
    room = MG1K(LINK.arrival_rate, LINK.service, capacity=3)
    n = np.arange(room.capacity + 1)
    p, run = room.number.pmf(n), simulate(room, 100_000, rng=1)
    axes.bar(n - 0.2, p, 0.38, color=BLUE, alpha=0.5, label="The clock sees, $p_n$")
    pi = p[:-1] / p[:-1].sum()
    axes.bar(n[:-1] + 0.2, pi, 0.38, fill=False, edgecolor=ORANGE, hatch="//", label=r"Departures leave, $\pi_n$")
    left = np.bincount(run.left_by_departures(), minlength=n.size) / len(run)
    axes.plot([*n - 0.2, *n + 0.2], [*run.time_fractions(), *left], "o", color=INK, markersize=4, label="Simulated")
    axes.set(xlabel="Number in the system $n$ (packets)", ylabel="Share", xticks=n, ylim=(-0.015, None))
    return (
        f"The link with room for {room.capacity}. It is full for {percent(room.loss_probability)} of the time, and "
        "no departure sees that. Below the top, the two laws have the same shape: each striped bar is "
        f"{num(pi[0] / p[0], 3)} times its neighbour."
    )


@figure(2.6)
def room_throughput(axes: Axes) -> str:
    """Throughput against the arrival rate, for three sizes of room. Each curve rises and flattens below the link's
    top speed. The larger the room, the nearer it keeps to a line that rises straight to that speed and stays there."""
    rates, tried, sizes = np.linspace(0, 2.5, 51), [0.5, 1, 1.5, 2], (10, 3, 1)
    losses = np.array([[p[-1] for p in time_pmfs(rate, LINK.service, sizes)] for rate in rates])
    for size, loss, (look, colour) in zip(sizes, losses.T, LOOKS, strict=False):
        axes.plot(1000 * rates, 1000 * rates * (1 - loss), look, color=colour, label=f"Room for {size}")
        runs = (simulate(MG1K(rate, LINK.service, capacity=size), 20_000, rng=1) for rate in tried)
        served = [1000 * len(run) / run.departure[-1] for run in runs]
        label = "Simulated" if size == sizes[-1] else None
        axes.plot(1000 * np.array(tried), served, "o", color=INK, markersize=4, label=label)
    axes.plot([0, 1000, 2500], [0, 1000, 1000], ":", color=GREY, linewidth=1.2, zorder=1)
    axes.set(xlabel="Packets offered per second", ylabel="Packets sent per second", xlim=(0, 2500), ylim=(0, 1100))
    return (
        "The link's throughput. The dotted line is the best possible: send all that comes, up to 1,000 a second. "
        "Room matters most near that corner, where the link is sometimes swamped and sometimes starved."
    )


@figure(2.7)
def buffer_loss(axes: Axes) -> str:
    """On a log scale, the loss and the unlimited queue's tail fall along parallel lines as the room grows. The loss is
    ten times lower, so it reaches one in a million eleven places sooner. Simulations of small rooms lie on it."""
    sizes, tried = np.arange(1, 76), [2, 8, 14, 20]
    loss = np.array([p[-1] for p in time_pmfs(LINK.arrival_rate, LINK.service, sizes.tolist())])
    tail = LINK.number.sf(sizes - 1)
    axes.semilogy(sizes, tail, "--", color=GREY, label="Unlimited tail, $q_K$")
    axes.semilogy(sizes, loss, color=BLUE, label="Loss, $p_K$")
    runs = (simulate(MG1K(LINK.arrival_rate, LINK.service, capacity=size), 200_000, rng=1) for size in tried)
    axes.plot(tried, [1 - run.admitted.mean() for run in runs], "o", color=INK, markersize=4, label="Simulated loss")
    axes.axhline(1e-6, color=GREY, linestyle=":", linewidth=1)
    axes.text(2, 1.5e-6, "one in a million", fontsize=9)
    enough = [sizes[curve <= 1e-6][0] for curve in (loss, tail)]
    axes.vlines(enough, 1e-8, 1e-6, color=GREY, linestyle=":", linewidth=1)
    axes.set(xlabel="Room $K$ (packets)", ylabel="Probability (log scale)", xlim=(0, 75), ylim=(1e-8, 1))
    axes.set_xticks([0, 20, 40, *enough])
    return (
        "The link, at 900 packets a second. A simulation can confirm the loss in a small room. In a large one it "
        "would need billions of packets, where the formula needs a few dozen terms."
    )
