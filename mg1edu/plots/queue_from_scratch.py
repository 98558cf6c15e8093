"""Chapter 1's figures."""

import numpy as np
from matplotlib.axes import Axes
from scipy import stats

from ..palette import BLUE, GREY, ORANGE
from ..prose import num, percent
from ..simulation import replay
from .examples import six_customers, work_path
from .figure import figure


@figure(1.8, 1.5, share_x=True)
def littles_law(top: Axes, bottom: Axes) -> str:
    """Six horizontal bars, one for each customer's stay. Below them, the staircase that counts the bars."""
    run = six_customers()
    customers = range(1, len(run) + 1)
    top.barh(customers, run.wait, left=run.arrival, color=GREY, alpha=0.45, label="Waiting")
    top.barh(customers, run.service, left=run.start, color=BLUE, label="In service")
    top.set(ylabel="Customer", yticks=customers)
    t, n = run.number_path()
    bottom.fill_between(t, n, alpha=0.25, linewidth=0)
    bottom.plot([0, t[0], *t, t[-1], 20], [0, 0, *n, 0, 0])
    bottom.set(
        xlabel="Time $t$ (min)",
        ylabel="$N(t)$\n(customers)",
        xlim=(0, 20),
        xticks=range(0, 21, 4),
        yticks=range(4),
    )
    return (
        f"Six customers. Their bars add up to {num(run.response.sum())} minutes. Stack the bars, and you get "
        "the staircase $N(t)$, so its area is the same number."
    )


@figure(0.9, 2.0)
def poisson_process(line: Axes, counts: Axes) -> str:
    """Above, arrival times on a line, in clumps and gaps. Below, counts per window match the Poisson law."""
    times = np.cumsum(np.random.default_rng(3).exponential(5, 100_000))
    line.eventplot(times[times < 180], linewidths=1.2)
    line.set(xlabel="Time (min)", xlim=(0, 180), yticks=[])
    line.spines["left"].set_visible(False)
    i, in_window = np.arange(10), np.bincount((times // 15).astype(int))
    counts.bar(i, [np.mean(in_window == count) for count in i], alpha=0.4, label="Simulation")
    counts.plot(i, stats.poisson(3).pmf(i), "o", color=ORANGE, label="Poisson law, mean 3")
    counts.set(xlabel="Arrivals in a quarter of an hour", ylabel="Share of windows", xticks=i)
    return "Twelve arrivals an hour, at random. Random does not mean evenly spread: the clumps are what make a queue."


@figure(2.3)
def memorylessness(axes: Axes) -> str:
    """The tail of a gap, and the tail of what is left of a gap after ten minutes. They are the same curve."""
    gaps, x = np.random.default_rng(1).exponential(5, 200_000), np.arange(0, 21)
    axes.plot(x, [np.mean(gaps > t) for t in x], label="From the last arrival")
    axes.plot(x, [np.mean(gaps[gaps > 10] - 10 > t) for t in x], "o", color=ORANGE, label="After 10 quiet minutes")
    axes.set(xlabel="Further time $x$ (min)", ylabel="Chance that nobody comes", xticks=range(0, 21, 5))
    return "Simulated gaps with a mean of 5 minutes. Having waited brings the next arrival no closer."


@figure(2.3)
def lindley_steps(axes: Axes) -> str:
    """Unfinished work jumps up at each arrival and drains steadily. Its height before each jump is the wait."""
    run = six_customers()
    t, work = work_path(run)
    axes.plot([0, *t, 20], [0, *work, 0], label="Unfinished work")
    axes.plot(run.arrival, run.wait, "o", color=ORANGE, label="Waits $W_i$")
    axes.set(xlabel="Time (min)", ylabel="Work (min)", xlim=(0, 20), xticks=range(0, 21, 4))
    came, needs, waits = (", ".join(map(num, times)) for times in (run.arrival, run.service, run.wait))
    return (
        f"Six customers come at minutes {came}, and need {needs} minutes. "
        f"Each waits for the work that they find: {waits} minutes."
    )


@figure(1.4, 1.4, share_x=True)
def pasta_fails(even: Axes, poisson: Axes) -> str:
    """Two busy-or-idle strips with arrival marks. Evenly spaced arrivals all land in idle time; random ones do not."""
    shares = []
    for axes, gaps in ((even, np.full(500_000, 10.0)), (poisson, np.random.default_rng(5).exponential(10, 500_000))):
        run = replay(np.cumsum(gaps), np.full(gaps.size, 6.0))
        shown = run.arrival < 150
        axes.barh(0, 6, left=run.start[shown], alpha=0.35, label="Busy" if axes is even else None)
        for waits, marker, colour, label in ((False, "o", GREY, "Finds it idle"), (True, "v", ORANGE, "Finds it busy")):
            times = run.arrival[shown & ((run.wait > 0) == waits)]
            axes.plot(times, np.full(times.size, 0.6), marker, color=colour, label=label if axes is even else None)
        axes.set(yticks=[], ylabel="Timetable" if axes is even else "Poisson", xlim=(0, 150), ylim=(-0.5, 0.9))
        shares.append(percent(float(np.mean(run.wait > 0)), 2))
    poisson.set_xlabel("Time (min)")
    return (
        f"Both servers are busy 60% of the time. In a long run, {shares[0]} of the customers on the timetable "
        f"found theirs busy, and {shares[1]} of the Poisson customers did."
    )
