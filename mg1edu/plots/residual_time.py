"""Chapter 2's figures."""

import numpy as np
from matplotlib.axes import Axes

from .._helpers.checks import Array
from ..laws import Deterministic, Exponential, Gamma
from ..palette import BLUE, GREY, ORANGE
from ..prose import num, percent
from ..simulation import replay, simulate
from ..theory import MG1
from .examples import PRINTER, six_customers, snapshots
from .figure import INK, figure


@figure(1.0, 1.0)
def jobs_and_minutes(by_job: Axes, by_time: Axes) -> str:
    """Ten jobs, drawn twice. Counted as jobs, the long one is a tenth; drawn to scale, it is over half."""
    sizes = np.array([1, 1, 1, 1, 11, 1, 1, 1, 1, 1])
    for axes, widths, label in (
        (by_job, np.ones(10), "Jobs (count)"),
        (by_time, sizes, "Printing time (min)"),
    ):
        for left, width, size in zip(np.cumsum(widths) - widths, widths, sizes, strict=True):
            axes.barh(0, width - widths.sum() / 150, left=left, color=ORANGE if size > 1 else BLUE, alpha=0.5)
            if size > 1:
                axes.text(left + 0.47 * width, 0, "long", ha="center", va="center")
        axes.set(xlabel=label, xlim=(0, widths.sum()), xticks=np.linspace(0, widths.sum(), 6), yticks=[])
        axes.spines["left"].set_visible(False)
    return (
        f"The same ten jobs, counted two ways. The long one is {percent(1 / sizes.size)} of the jobs, but "
        f"{percent(sizes.max() / sizes.sum())} of the printing time."
    )


def _teeth(axes: Axes, t: Array, r: Array) -> None:
    axes.fill_between(t, r, alpha=0.22, linewidth=0)
    axes.plot([0, *t], [0, *r])
    axes.set(xlim=(0, 20), xticks=range(0, 21, 4), ylim=(0, 4.6), ylabel="$R(t)$ (min)")


@figure(2.5)
def sawtooth(axes: Axes) -> str:
    """Remaining service against time: six right triangles, each as tall as it is wide, with one idle gap."""
    run = six_customers()
    _teeth(axes, *run.residual_path())
    axes.plot(run.arrival, np.full(len(run), -0.3), "^", color=ORANGE, label="Arrivals")
    for i, (start, size) in enumerate(zip(run.start, run.service, strict=True), start=1):
        axes.text(start, size + 0.12, f"$S_{i}$", ha="center", va="bottom")
    axes.text(run.start[4] + 1.35, 0.6, "area\n$S_5^2/2$", ha="center", fontsize=9)
    axes.text((run.departure[2] + run.start[3]) / 2, 0.2, "idle", ha="center", fontsize=9)
    axes.set(xlabel="Time $t$ (min)", ylim=(-0.6, 4.8))
    return (
        "The remaining service for six customers. It jumps when a service starts, and falls with slope −1. "
        "Customers 2, 3, 5 and 6 arrive while the server is busy, and the graph takes no notice until their turn."
    )


@figure(2.6)
def length_bias(axes: Axes) -> str:
    """The density of service times, and to its right the flatter density of the services that observers meet."""
    law = Gamma(mean=2, scv=0.5)
    run = simulate(MG1(0.3, law), 100_000, rng=1)
    times = snapshots(run)
    met = run.elapsed_at(times) + run.residual_at(times)
    met = met[met > 0]
    x = np.linspace(0, 9, 200)
    axes.plot(x, law.pdf(x), "--", color=GREY, label="All services: $f(x)$")
    axes.plot(x, x * law.pdf(x) / law.mean(), color=ORANGE, label=r"Met: $x\,f(x)/E[S]$")
    _histogram(axes, met, 9, "Met, in a simulation")
    axes.set(xlabel="Length of service $x$ (min)", ylabel="Density (per min)", xlim=(0, 9))
    return (
        f"Services with a mean of {num(law.mean())} min. Those met at random moments of a simulation averaged "
        f"{num(met.mean(), 3)} min. The mean of $f^*$ is $E[S^2]/E[S]$, which is {num(law.moment(2) / law.mean())} min."
    )


def _histogram(axes: Axes, samples: Array, right: float, label: str | None) -> None:
    counts, edges = np.histogram(samples, bins=36, range=(0, right))
    axes.stairs(counts / samples.size / np.diff(edges), edges, fill=True, color=BLUE, alpha=0.3, label=label)


@figure(1.5, 1.5)
def idle_time_removed(whole: Axes, squeezed: Axes) -> str:
    """Triangles with gaps between them, then the same triangles pushed together, with a higher average."""
    run = replay([1, 7, 13, 14], [4, 2, 1, 3])
    area, busy = (run.service**2 / 2).sum(), run.service.sum()
    _teeth(whole, *run.residual_path())
    _teeth(squeezed, *replay(np.zeros(len(run)), run.service).residual_path())
    for axes, length, name in (
        (whole, 20, "Average over all time"),
        (squeezed, busy, "Average over busy time"),
    ):
        axes.plot([0, length], [area / length] * 2, "--", color=ORANGE, label=f"{name}: {num(area / length)} min")
    whole.set_xlabel("Time (min)")
    squeezed.set_xlabel("Busy time (min)")
    return (
        f"Cutting out the idle time keeps the area at {num(area)} min² and shrinks the base from 20 min to "
        f"{num(busy)}. So the average height rises: it is divided by $\\rho = {num(busy / 20)}$."
    )


@figure(1.35, 1.35, 1.6, share_x=True)
def residual_densities(*rows: Axes) -> str:
    """Three densities of remaining service, each matching a histogram: flat, exponential, and a long low shelf."""
    laws = {
        "Always 2 min": Deterministic(2),
        "Exponential, mean 2 min": Exponential(mean=2),
        "The printer: 1 min or 11 min": PRINTER.service,
    }
    x = np.linspace(0, 12, 1201)
    for axes, (name, law) in zip(rows, laws.items(), strict=True):
        queue = MG1(0.3, law)
        run = simulate(queue, 100_000, rng=2)
        left = run.residual_at(snapshots(run))
        first = axes is rows[0]
        axes.plot(x, queue.residual.pdf(x), color=ORANGE, label=r"$\bar F(x)/E[S]$" if first else None)
        _histogram(axes, left[left > 0], 12, "Simulation" if first else None)
        note = f"{name}\n$E[S_e]$ = {num(queue.residual.mean())} min"
        axes.text(0.99, 0.9, note, transform=axes.transAxes, ha="right", va="top", color=INK)
        axes.set(ylabel="Density\n(per min)", ylim=(0, 0.56), xlim=(0, 12))
    rows[-1].set_xlabel("Remaining service $x$ (min)")
    return (
        "The remaining service for three laws with the same mean. Each density starts at the same height, "
        "$1/E[S]$, and never rises."
    )
