"""Chapter 3's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Exponential, Gamma, Moments, Pareto
from ..palette import BLUE, GREEN, GREY, ORANGE
from ..prose import num
from ..simulation import Run, replay, simulate
from ..theory import MG1
from .figure import figure

_CUSTOMERS = 200_000
_BASE = MG1(0.7, Gamma(mean=1, scv=0.5))


@figure(2.3)
def anatomy_of_a_wait(axes: Axes) -> str:
    """Four customers' bars. The last one's wait is the end of one service, followed by two whole services."""
    run = replay([0, 1, 2, 3], [6, 3, 4, 3])
    you, rows = run.arrival[-1], range(4)
    axes.barh(rows, run.wait, left=run.arrival, height=0.12, color=GREY)
    axes.barh(0, you, color=GREY, alpha=0.25)
    starts = np.maximum(run.start, you)
    for row, name, colour in zip(rows, ["$R$", "$S_1$", "$S_2$", "your $S$"], [ORANGE, BLUE, BLUE, GREEN], strict=True):
        axes.barh(row, run.departure[row] - starts[row], left=starts[row], color=colour, alpha=0.45)
        axes.text((starts[row] + run.departure[row]) / 2, row, name, ha="center", va="center", fontsize=9)
    axes.text(you + run.wait[-1] / 2, 2.85, "your wait $W$", ha="center", va="bottom")
    axes.axvline(you, color=GREY, linestyle="--", linewidth=1)
    axes.text(you, -0.55, "you arrive", ha="center", va="bottom")
    axes.set_yticks(rows, ["In service", "Waiting", "Waiting", "You"])
    axes.set(xlabel="Time (min)", ylim=(3.6, -0.5), xlim=(0, 16.2), xticks=range(0, 17, 4))
    return "You wait for the rest of the service in progress, and then for one whole service for each person in line."


def _running_mean(axes: Axes, run: Run, style: str, colour: str, label: str | None) -> None:
    marks = np.unique(np.geomspace(100, len(run), 150).astype(int))
    axes.semilogx(marks, np.cumsum(run.wait)[marks - 1] / marks, style, color=colour, label=label, linewidth=1.5)
    axes.set(xlabel="Customers so far", ylabel="Average wait (min)", xlim=(100, len(run)))


def _formula(axes: Axes, queue: MG1 = _BASE, label: str = "The formula") -> None:
    axes.axhline(queue.wait.mean(), color=GREY, linestyle=":", label=label)
    axes.set_ylim(bottom=0)


@figure(2.6)
def heavy_tail(axes: Axes) -> str:
    """Running averages of the wait. With exponential service it is flat; with Pareto service it jumps ever higher."""
    for seed, label in ((1, "Pareto service, three runs"), (2, None), (3, None)):
        _running_mean(axes, simulate(MG1(0.5, Pareto(mean=1, shape=1.5)), 10**6, rng=seed), "-", ORANGE, label)
    _running_mean(axes, simulate(MG1(0.5, Exponential(mean=1)), 10**6, rng=1), "--", BLUE, "Exponential service")
    axes.set_yscale("log")
    return (
        r"Both queues have $\rho = 0.5$ and $E[S] = 1$ min. Where $E[S^2]$ is infinite, each record-breaking "
        "job lifts the average wait, and a longer run only gives more records. Both axes are logarithmic."
    )


@figure(2.0, 2.0)
def broken_arrivals_and_load(arrivals: Axes, load: Axes) -> str:
    """Above: bursty arrivals wait longer than the formula says, and even ones less. Below: in overload, waits climb."""
    rng = np.random.default_rng(1)
    service = _BASE.service.rvs(_CUSTOMERS, rng=rng)
    for name, gaps, style, colour in (
        ("Bursty arrivals", rng.gamma(1 / 3, 3, _CUSTOMERS), "-", ORANGE),
        ("Poisson arrivals", rng.exponential(1, _CUSTOMERS), "--", BLUE),
        ("Evenly spaced", np.ones(_CUSTOMERS), "-.", GREEN),
    ):
        _running_mean(arrivals, replay(np.cumsum(gaps) / _BASE.arrival_rate, service), style, colour, name)
    _formula(arrivals)
    for rho, style, colour in ((1.1, "-", ORANGE), (0.9, "--", BLUE)):
        waits = simulate(MG1(rho, _BASE.service), 6000, rng=2).wait
        label = rf"$\rho$ = {rho}"
        load.plot(np.arange(waits.size)[::20], waits[::20], style, color=colour, linewidth=1.2, label=label)
    load.set(xlabel="Customer (in order of arrival)", ylabel="Wait (min)", xlim=(0, 6000), ylim=(0, None))
    return (
        r"Above, assumption 1: three arrival patterns with the same rate and the same services, at "
        rf"$\rho = {_BASE.utilization:g}$. "
        "Below, assumption 2: individual waits on either side of full load."
    )


@figure(2.0, 2.0)
def broken_averages_and_services(averages: Axes, services: Axes) -> str:
    """Above: two kinds of run settle on either side of the formula. Below: clumped services wait far longer."""
    for rate, style, colour in ((0.9, "-", ORANGE), (0.5, "--", BLUE)):
        run = simulate(MG1(rate, _BASE.service), _CUSTOMERS, rng=3)
        _running_mean(averages, run, style, colour, rf"$\lambda$ = {rate} per min")
    _formula(averages, label=rf"Formula, $\lambda$ = {_BASE.arrival_rate:g}")
    run = simulate(_BASE, _CUSTOMERS, rng=4)
    clumped = np.sort(run.service.reshape(-1, 100), axis=1).ravel()
    _running_mean(services, replay(run.arrival, clumped), "-", ORANGE, "Long jobs together")
    _running_mean(services, run, "--", BLUE, "Independent")
    _formula(services)
    return (
        "Above, assumption 3: a coin toss fixes the arrival rate for good, and neither outcome settles on "
        "the formula for the average rate. Below, assumption 4: the very same service times, first independent "
        "and then sorted within each hundred."
    )


@figure(2.9)
def service_orders(axes: Axes) -> str:
    """Bars for five orders of service. The three that ignore job size have the formula's mean wait, with a spread
    that is least for first come and greatest for last come. Shortest first lowers the mean; longest first raises it."""
    run = simulate(_BASE, _CUSTOMERS, rng=6)
    orders = {"First come": "fifo", "Random": "random", "Last come": "lifo", "Shortest": "sjf", "Longest": "priority"}
    waits = np.array(
        [replay(run.arrival, run.service, discipline=d, priority=-run.service, rng=6).wait for d in orders.values()]
    )
    axes.barh(list(orders), waits.mean(axis=1), alpha=0.5, height=0.6, label="Mean")
    axes.plot(waits.std(axis=1), list(orders), "D", color=ORANGE, label="Standard deviation")
    axes.axvline(_BASE.wait.mean(), color=GREY, linestyle=":", label="The formula")
    axes.set(xlabel="Wait (min)", ylabel="Who is served next")
    axes.invert_yaxis()
    return f"The same {len(run):,} customers, served in five different orders and never interrupted."


@figure(2.2)
def training_in_two_steps(axes: Axes) -> str:
    """Four bars of mean time in the system. Steadier service saves a little; slower service costs much more."""
    cases = {"Before": (5, 5), "Steadier only": (5, 4), "Slower only": (5.5, 5), "Both": (5.5, 4)}
    times = [MG1(1 / 6, Moments(mean=mean, sd=sd)).response.mean() for mean, sd in cases.values()]
    bars = axes.barh(list(cases), times, color=[GREY, BLUE, BLUE, ORANGE], alpha=0.6, height=0.65)
    axes.bar_label(bars, [num(time) for time in times], padding=3)
    axes.set(xlabel="Mean time in the system (min)", xlim=(0, 75))
    axes.invert_yaxis()
    return "The two effects of the training, taken one at a time."
