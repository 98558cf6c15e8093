"""Chapter 12's figures, and the hotel desk that they show. Its times are in minutes."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic, Discrete
from ..laws.stretched import with_breakdowns
from ..palette import BLUE, GREEN, GREY, ORANGE
from ..simulation import simulate
from ..theory import MG1, BatchMG1
from .figure import INK, figure

HOTEL = BatchMG1(9 / 60, Discrete([1, 6], [0.8, 0.2]), Deterministic(2))
SINGLY = MG1(HOTEL.arrival_rate, HOTEL.service)


def with_repairs_of(minutes: float) -> MG1:
    """The desk with single guests, and a machine that loses a minute to repairs for every ten that it works."""
    job = with_breakdowns(SINGLY.service, failure_rate=0.1 / minutes, repair=Deterministic(minutes))
    return MG1(SINGLY.arrival_rate, job)


@figure(1.7)
def wait_in_two_parts(axes: Axes) -> str:
    """A time line of services. First come those of earlier batches, then three of your own batch, and then yours."""
    rows = [
        ("Earlier batches", GREY, [(0, 1), (1, 2), (3, 2)]),
        ("Your batch", BLUE, [(5, 2), (7, 2), (9, 2), (13, 2), (15, 2)]),
        ("You", GREEN, [(11, 2)]),
    ]
    for name, colour, services in rows:
        axes.broken_barh(services, (0, 1), facecolor=(colour, 0.25), edgecolor=colour, label=name)
    axes.text(12, 0.5, "You", ha="center", va="center")
    for start, end, name in (0, 5, "$W_b$"), (5, 11, "$J$ services"):
        axes.annotate("", (start, 1.25), (end, 1.25), arrowprops={"arrowstyle": "<->", "color": INK})
        axes.text((start + end) / 2, 1.45, name, ha="center")
    axes.set(xlabel="Time since you arrived (min)", xlim=(0, 17.2), ylim=(0, 2), yticks=[], xticks=range(0, 17, 4))
    axes.spines["left"].set_visible(False)
    return "You are fourth in a batch of six. You wait until the desk turns to your batch, and then for three more."


@figure(2.3)
def batches_and_guests(axes: Axes) -> str:
    """Five batches as columns of dots: four of one guest, and one of six. Six of the ten dots are in the tall one."""
    axes.plot([1, 2, 4, 5], [0] * 4, "o", markersize=13, color=BLUE)
    axes.plot([3] * 6, range(6), "s", markersize=12, color=ORANGE)
    axes.text(3.25, 4, "A minibus", va="center")
    axes.text(1.5, 0.8, "Single guests", ha="center")
    axes.set(xlabel="Batch", ylabel="Companions ahead, $J$", xlim=(0.5, 5.5), ylim=(-0.6, 5.6))
    axes.set(xticks=range(1, 6), yticks=range(6))
    return "Five typical batches. Pick a column, and it is probably short. Pick a guest, and theirs is probably tall."


@figure(2.5)
def crowd_in_the_lobby(axes: Axes) -> str:
    """The law of the number present. With batches it is lower at one, peaks again at six, and has a long tail."""
    n = np.arange(21)
    axes.bar(n, HOTEL.number.pmf(n), color=(BLUE, 0.45), label="In batches")
    axes.plot(n, SINGLY.number.pmf(n), "--", color=GREY, marker=".", label="Singly")
    run = simulate(HOTEL, 100_000, rng=1)
    present = run.number_at(np.linspace(0, run.arrival[-1], 100_000))
    axes.plot(n, [np.mean(present == k) for k in n], "o", markersize=4, color=ORANGE, label="Simulation")
    axes.set(xlabel="Guests present, $n$", ylabel="Share of time, $p_n$", xticks=n[::2])
    return "The lobby is empty just as often either way. The bump at six is a minibus that found it empty."


@figure(2.5)
def rare_long_repairs(axes: Axes) -> str:
    """At a fixed availability, the mean wait rises in a straight line with the length of a repair."""
    lengths, marks = np.linspace(0.01, 105, 20), [10, 30, 60, 100]
    axes.plot(lengths, [with_repairs_of(each).wait.mean() for each in lengths], label="With breakdowns")
    slower = MG1(SINGLY.arrival_rate, Deterministic(with_repairs_of(1).service.mean()))
    axes.axhline(slower.wait.mean(), linestyle="--", color=GREY, label="Slower, but never fails")
    measured = [simulate(with_repairs_of(each), 500_000, rng=1).wait.mean() for each in marks]
    axes.plot(marks, measured, "o", color=ORANGE, label="Simulation")
    axes.set(xlabel="Length of a repair (min)", ylabel="Mean wait (min)", xlim=(0, 105), ylim=(0, None))
    return "Every machine here has the same availability and the same load. Longer repairs are rarer in proportion."


@figure(2.2)
def gather_then_serve(axes: Axes) -> str:
    """The number present climbs to four while the server is off, and is then worked down to zero, twice."""
    run = simulate(MG1(3, Deterministic(0.2)), 40, n_policy=4, rng=36)
    emptied = run.departure[:-1][run.arrival[1:] > run.departure[:-1]][:2]
    times = np.sort(np.concatenate([[0], run.arrival, run.departure]))
    axes.step(times, run.number_at(times), where="post", label="Orders present")
    for off, name in (0, "Press off"), (emptied[0], None), (emptied[1], None):
        axes.axvspan(off, run.start[run.start > off][0], color=GREY, alpha=0.2, linewidth=0, label=name)
    axes.axhline(4, linestyle=":", color=ORANGE, label="Threshold $m$")
    axes.set(xlabel="Time (hours)", ylabel="Number present", xlim=(0, emptied[1] + 0.3), ylim=(0, 6.5))
    return "Two cycles with $m = 4$. While the press is off, the count spends one gap at each of 0, 1, 2 and 3."
