"""Chapter 5's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic, Exponential, Hyperexponential
from ..palette import BLUE, GREEN, GREY, ORANGE
from ..prose import num
from ..simulation import Run, replay, simulate
from ..theory import MG1
from ..theory.departure import arrivals_pmf
from .examples import LINK
from .figure import figure


def _packets(axes: Axes) -> Run:
    """Draw N(t) for a few packets that each take 1 ms."""
    run = replay([0.5, 0.8, 1.2, 2.8, 3.1, 3.3, 7.4, 8.0], np.ones(8))
    t, n = run.number_path()
    axes.plot([0, t[0], *t, t[-1], 10], [0, 0, *n, 0, 0], label="$N(t)$")
    axes.set(xlabel="Time $t$ (ms)", ylabel="Packets", xlim=(0, 10), yticks=range(5))
    return run


@figure(2.4)
def departure_moments(axes: Axes) -> str:
    """The staircase of the number in the system, with a dot after each departure and a level line from each dot."""
    run = _packets(axes)
    left = run.left_by_departures()
    axes.plot(run.departure, left, "o", color=ORANGE, label="$Y_m$: left behind")
    axes.hlines(left, run.departure, [*run.departure[1:], 10], color=ORANGE, alpha=0.35, linewidth=6, label="$Y(t)$")
    return (
        f"Eight packets. The dots read {', '.join(map(str, left))}: from one to the next they may jump up, "
        "but they never fall by more than one."
    )


@figure(1.6)
def departure_gaps(axes: Axes) -> str:
    """Two bars. A gap between departures is about six times as likely to be long after a long gap as after a short."""
    gaps = np.diff(simulate(LINK, 400_000, rng=1).departure)
    long = gaps > LINK.service.mean() * (1 + 1e-6)
    shares = {
        "1 ms": long[1:][~long[:-1]].mean(),
        "Over 1 ms": long[1:][long[:-1]].mean(),
    }
    bars = axes.barh(list(shares), [100 * s for s in shares.values()], alpha=0.5, height=0.6)
    axes.bar_label(bars, fmt="%.1f%%", padding=3)
    axes.set(xlabel="Next gap is over 1 ms (%)", ylabel="This gap", xlim=(0, 50))
    return "Gaps between departures from the link, in a simulation. If they were independent, the bars would be equal."


@figure(2.5)
def arrivals_per_service(axes: Axes) -> str:
    """The law of the number of arrivals in one service. Variable service gives more zeros and more large counts."""
    i = np.arange(9)
    laws = {
        "Constant": (Deterministic(1), "o-"),
        "Exponential": (Exponential(mean=1), "s--"),
        "Hyperexponential": (Hyperexponential(mean=1, scv=4), "^:"),
    }
    none = []
    for name, (law, style) in laws.items():
        k = arrivals_pmf(LINK.arrival_rate, law, i.size)
        axes.semilogy(i, k, style, label=name, linewidth=1)
        none.append(num(k[0], 2))
    axes.set(xlabel="Arrivals during one service $i$", ylabel="Probability $k_i$ (log scale)", ylim=(1e-5, 1))
    return (
        f"Three service laws, each with {num(LINK.utilization)} arrivals a service on average. Variable "
        f"service makes a flood of arrivals more likely, and also none at all: $k_0$ is {', '.join(none)} in turn."
    )


@figure(2.4)
def crossings(axes: Axes) -> str:
    """The staircase with a line between levels 1 and 2. Upward and downward crossings of the line take turns."""
    run = _packets(axes)
    axes.axhline(1.5, color=GREY, linestyle=":", linewidth=1.2)
    for times, marker, colour, label in (
        (run.arrival[run.seen_by_arrivals() == 1], "^", GREEN, "An arrival finds 1"),
        (run.departure[run.left_by_departures() == 1], "v", ORANGE, "A departure leaves 1"),
    ):
        axes.plot(times, np.full(times.size, 1.5), marker, color=colour, markersize=9, label=label)
    return "The path cannot cross the dotted line upwards twice without crossing it downwards in between."


@figure(2.6)
def two_recursions(axes: Axes) -> str:
    """Two computations of the same probabilities. They agree for about thirty terms. Then the one that subtracts
    stalls at the size of its rounding errors, while the other keeps falling."""
    queue, terms = MG1(0.5, Deterministic(1)), 60
    k = arrivals_pmf(queue.arrival_rate, queue.service, terms)
    naive = [1 - queue.utilization]
    for j in range(terms - 1):
        naive.append((naive[j] - naive[0] * k[j] - sum(naive[i] * k[j - i + 1] for i in range(1, j + 1))) / k[0])
    axes.semilogy(queue.number.pmf(np.arange(terms)), color=BLUE, label="By crossings")
    axes.semilogy(np.abs(naive), "x", color=ORANGE, markersize=4, label="By subtracting (absolute value)")
    axes.set(xlabel="Number left behind $n$ (packets)", ylabel=r"$\pi_n$ (log scale)", xlim=(0, terms))
    return r"M/D/1 at $\rho = 0.5$, in ordinary floating point. In exact arithmetic the two would coincide."


@figure(2.6)
def buffer_tail(axes: Axes) -> str:
    """Tail probabilities on a log scale are straight lines. M/D/1 reaches one in a million at about half the
    number that M/M/1 needs. Three simulations follow the M/D/1 line at first, and then stray to either side."""
    n = np.arange(141)
    axes.semilogy(n, LINK.number.sf(n), color=BLUE, label="The link, M/D/1")
    axes.semilogy(n, MG1(LINK.arrival_rate, Exponential(mean=1)).number.sf(n), "--", color=GREY, label="M/M/1")
    for seed, label in ((1, "Three simulations"), (2, None), (3, None)):
        found = simulate(LINK, 10**6, rng=seed).seen_by_arrivals()
        tail = 1 - np.cumsum(np.bincount(found))[:-1] / found.size
        axes.plot(tail, ":", color=ORANGE, linewidth=1.5, label=label)
    axes.axhline(1e-6, color=GREY, linestyle=":", linewidth=1)
    axes.text(2, 1.4e-6, "one in a million", fontsize=9)
    axes.set(xlabel="Number found $n$ (packets)", ylabel="$P(N > n)$ (log scale)", ylim=(1e-8, 1), xlim=(0, 140))
    return (
        "Each simulation has a million packets, and still they disagree in the tail: it is made of just a few "
        "long spells of congestion. The recursion has no such trouble."
    )
