"""Chapter 6's figures."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from scipy import stats

from ..laws import Deterministic, Hyperexponential
from ..palette import BLUE, GREEN, GREY, LOOKS, ORANGE
from ..prose import num, percent
from ..simulation import replay, simulate
from ..theory import MG1
from .examples import CLERK, work_path
from .figure import figure


@figure(2.3)
def cycles(axes: Axes) -> str:
    """The number present over a working day, with busy periods shaded. Most are short, and one lasts for hours."""
    run = simulate(CLERK, 200, rng=11)
    t, n = run.number_path()
    periods = run.busy_periods()
    spans = list(zip(periods.start / 60, periods.length / 60, strict=True))
    top = n[t < 480].max() + 1
    axes.broken_barh(spans, (0, top), color=ORANGE, alpha=0.18, label="Busy periods")
    axes.plot(t / 60, n, color=BLUE, linewidth=1, label="$N(t)$")
    axes.set(xlabel="Time (hours)", ylabel="Customers", xlim=(0, 8), ylim=(0, top))
    axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    lengths = periods.length[periods.start < 480]
    return (
        f"One simulated day. Its busy periods last from {num(lengths.min(), 1)} to {num(lengths.max(), 2)} minutes, "
        "and the last runs on past the edge."
    )


@figure(2.3)
def families(axes: Axes) -> str:
    """The number present in one busy period, cut into four parts. The ancestor's service leaves three children. Each
    later part is one child's family, and ends when the number present first falls below where that part began."""
    # Last come, first served finishes one family before it starts the next.
    run = replay([0, 1, 2.5, 4, 6, 7.2, 15], [5, 3.5, 2, 3, 1.5, 2, 3], discipline="lifo")
    t, n = run.number_path()
    edges = [*run.start[[0, 3, 2, 1]], run.departure.max()]
    for part, (start, end) in enumerate(pairwise(edges)):
        floor, colour = (3 - part, ORANGE) if part else (0, GREY)
        inside = (start <= t) & (t <= end)
        axes.fill_between(t[inside], floor, np.maximum(n[inside], floor), color=colour, alpha=0.25, linewidth=0)
        axes.text((start + end) / 2, 5.4, f"$B_{part}$" if part else "$S$", ha="center")
        axes.axvline(end, color=GREY, linestyle=":", linewidth=1)
    axes.plot(t, n, color=BLUE)
    axes.set(xlabel="Time (min)", ylabel="Customers", xlim=(0, 21), ylim=(0, 6.2), xticks=range(0, 21, 5))
    axes.set_yticks(range(6))
    return (
        "An ancestor with three children, served one family at a time. Each orange shape starts with one customer "
        "and ends with none: it is a busy period in its own right."
    )


@figure(2.5)
def clearing_a_backlog(axes: Axes) -> str:
    """Three jagged paths of the unfinished work start at one hour, and wander about a straight line that falls to zero
    at six hours. Two reach zero well before the line does, and one after it."""
    backlog, ends = 60, []
    for seed, colour in (1, BLUE), (2, ORANGE), (3, GREEN):
        later = simulate(CLERK, 300, rng=seed)
        run = replay(np.append(0, later.arrival), np.append(backlog, later.service))
        ends.append(run.busy_periods().length[0] / 60)
        t, work = work_path(run)
        shown = slice(1, np.flatnonzero(work[1:] == 0)[0] + 2)
        axes.plot(t[shown] / 60, work[shown], color=colour, linewidth=1)
    mean = backlog / (1 - CLERK.utilization) / 60
    axes.plot([0, mean], [backlog, 0], "--", color=GREY, label=r"Falling at the speed $1 - \rho$")
    axes.set(xlabel="Time (hours)", ylabel="Work left (min)", xlim=(0, None), ylim=(0, None))
    first, second, third = (num(end, 2) for end in sorted(ends))
    return (
        f"The clerk starts an hour behind. On average she needs {num(mean)} hours to catch up. On these three days "
        f"she needs {first}, {second} and {third}."
    )


@figure(2.6)
def busy_tail(axes: Axes) -> str:
    """The chance that a busy period outlasts a given time. It drops fast, then very slowly, for all three laws."""
    t = np.linspace(0.01, 240, 241)
    laws = {
        "Exponential": CLERK.service,
        "Constant": Deterministic(5),
        "Erratic, $c^2 = 4$": Hyperexponential(mean=5, scv=4),
    }
    for (name, law), (style, colour) in zip(laws.items(), LOOKS, strict=False):
        axes.semilogy(t, MG1(CLERK.arrival_rate, law).busy_period.sf(t), style, color=colour, label=name)
    lengths = simulate(CLERK, 400_000, rng=1).busy_periods().length
    axes.plot(t[::20], [np.mean(lengths > x) for x in t[::20]], "o", color=GREY, markersize=4, label="Simulation")
    axes.set(xlabel="Length $t$ (min)", ylabel="$P(B > t)$ (log scale)", xlim=(0, 240), xticks=range(0, 241, 60))
    axes.set_ylim(0.01, 1.2)
    return f"Three clerks whose spells average {num(CLERK.busy_period.mean())} min. Dots simulate the solid line."


@figure(2.3)
def customers_served(axes: Axes) -> str:
    """The number served in a busy period of M/D/1. One is likeliest, and the probabilities fall ever more slowly."""
    rho, n = CLERK.utilization, np.arange(1, 16)
    served = simulate(MG1(rho, Deterministic(1)), 400_000, rng=1).busy_periods().customers
    axes.bar(n, [np.mean(served == count) for count in n], alpha=0.4, label="Simulation")
    axes.plot(n, stats.poisson.pmf(n - 1, n * rho) / n, "o", color=ORANGE, label="Borel's law")
    axes.set(xlabel="Customers served $n$", ylabel="Share of busy periods", xticks=n[::2])
    large = served > n[-1]
    return (
        f"Constant service at the clerk's load. Only {percent(large.mean(), 2)} of busy periods are too long to "
        f"show, but they hold {percent(served[large].sum() / served.sum(), 2)} of all customers."
    )
