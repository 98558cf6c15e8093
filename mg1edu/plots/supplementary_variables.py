"""Chapter 4's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic, Erlang, Exponential, Hyperexponential, Uniform
from ..palette import BLUE, GREEN, GREY, LOOKS, ORANGE
from ..prose import num
from ..simulation import simulate
from ..theory import MG1
from .examples import CAR_WASH, snapshots
from .figure import figure


@figure(2.5)
def memory(axes: Axes) -> str:
    """The chance of a departure soon, by elapsed service. Flat for exponential service; rising for the car wash."""
    edges = np.arange(0, 17, 2)
    laws = {
        "The car wash": CAR_WASH.service,
        "Exponential service": Exponential(mean=CAR_WASH.service.mean()),
    }
    for (name, law), style in zip(laws.items(), ("o-", "s--"), strict=True):
        run = simulate(MG1(CAR_WASH.arrival_rate, law), 400_000, rng=1)
        times = snapshots(run, 2_000_000)
        times = times[run.number_at(times) == 2]
        age, ends_soon = run.elapsed_at(times), run.residual_at(times) < 1
        share = np.histogram(age[ends_soon], edges)[0] / np.histogram(age, edges)[0]
        axes.plot(edges[:-1] + 1, 100 * share, style, label=name)
    axes.set(
        xlabel="Time since this wash began (min)",
        ylabel="Ends within a minute (%)",
        ylim=(0, 22),
        xlim=(0, 16),
    )
    return (
        "Snapshots of a simulation, keeping only those with $N(t) = 2$. If $N(t)$ were the whole story, "
        "the car wash's line would be flat, as the exponential's is."
    )


@figure(2.5)
def hazards(axes: Axes) -> str:
    """Four hazard rates: flat for the exponential, rising for Erlang, exploding for uniform, falling for a mixture."""
    laws = {
        "The car wash": CAR_WASH.service,
        "Exponential": Exponential(mean=8),
        "Uniform, 0 to 16 min": Uniform(low=0, high=16),
        "Hyperexponential": Hyperexponential(mean=8, scv=4),
    }
    for (name, law), (style, colour) in zip(laws.items(), LOOKS, strict=True):
        x = np.linspace(0, min(30, law.ppf(1) - 0.1), 200)
        axes.plot(x, law.hazard(x), style, color=colour, label=name)
    axes.set(xlabel="Elapsed service $x$ (min)", ylabel="Hazard $h(x)$ (per min)", ylim=(0, 0.4), xlim=(0, 30))
    return "Four laws with a mean of 8 minutes. The area under each curve is infinite, so none is a density."


def _draw_moves(axes: Axes, levels: list[str], arrival: str, departure: str) -> None:
    """The flow diagram, low enough to stay on the screen above the algebra."""

    def arrow(start: tuple[float, float], end: tuple[float, float], colour: str) -> None:
        look = {"arrowstyle": "-|>", "color": colour, "linewidth": 2.2, "shrinkA": 3, "shrinkB": 3}
        axes.annotate("", end, start, arrowprops=look)

    axes.hlines([1, 2, 3], 0, 10, color=GREY, linewidth=0.8)
    axes.plot([0, 4, 4], [0, 1, 2], "o", color=GREY)
    arrow((4, 2), (6, 2), BLUE)
    axes.text(6.1, 2.05, "time passes", va="bottom")
    arrow((4, 2), (4, 3), GREEN)
    axes.text(3.8, 2.5, arrival, va="center", ha="right")
    arrow((4, 2), (0, 1), ORANGE)
    axes.text(3.2, 1.42, departure, va="center")
    arrow((4, 1), (0, 0), ORANGE)
    axes.text(3.2, 0.42, "the last one leaves", va="center")
    arrow((0, 0), (0, 1), GREEN)
    axes.set_xticks([0, 4], ["0", ""])
    axes.set_xlabel("elapsed service $x$")
    axes.xaxis.set_label_coords(0.42, -0.06)  # in the row of the ticks, to save height
    axes.set_yticks(range(4), levels)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.set(xlim=(-0.3, 10), ylim=(-0.3, 3.15), ylabel="present")


@figure(1.55)
def flows(axes: Axes) -> str:
    """The states as horizontal lines, one for each number present. Time moves the state right, an arrival moves it
    straight up, and a departure sends it to the left end of the line below."""
    _draw_moves(axes, ["empty", "$k = 1$", "$k = 2$", "$k = 3$"], r"arrival: $\lambda$", "departure: $h(x)$")
    return "Every move of the state $(N, X)$, with its rate."


@figure(1.55)
def flows_in_z(axes: Axes) -> str:
    """The same lines, labelled with powers of z. An arrival moves the state up, which multiplies its label by z.
    A departure moves it down and to the left end, which divides its label by z."""
    _draw_moves(axes, ["empty", "$z$", "$z^2$", "$z^3$"], r"arrival: $\times z$", r"departure: $\div z$")
    return "The same moves, as the generating function sees them."


@figure(2.6)
def joint_densities(axes: Axes) -> str:
    """The joint densities for one to four cars. Each starts lower than the last, and leans more to long times."""
    x = np.linspace(0, 30, 151)
    for k, (style, colour) in enumerate(LOOKS, start=1):
        area = num(CAR_WASH.number.pmf(k, method="supplementary"), 3)
        axes.plot(x, CAR_WASH.joint_density(k, x), style, color=colour, label=f"$f_{k}(x)$, area {area}")
    axes.set(xlabel="Elapsed service $x$ (min)", ylabel="Density (per min)", xlim=(0, 30), ylim=(0, None))
    return "The car wash's joint densities. The area under $f_k$ is $p_k$, the share of time with $k$ cars present."


@figure(2.5)
def number_at_the_car_wash(axes: Axes) -> str:
    """The probability of each number of cars. Formula and simulation agree; the M/M/1 law has a heavier tail."""
    n, rho = np.arange(11), CAR_WASH.utilization
    axes.bar(n, simulate(CAR_WASH, 200_000, rng=1).time_fractions()[n], alpha=0.35, label="Simulation")
    axes.plot(n, CAR_WASH.number.pmf(n, method="supplementary"), "o", color=ORANGE, label="From $P(z)$")
    axes.plot(n, (1 - rho) * rho**n, "x", color=GREY, label="M/M/1")
    axes.axvline(4.5, color=GREY, linestyle=":", linewidth=1)
    axes.text(4.7, 0.3, "on the road →")
    axes.set(xlabel="Number present $k$ (cars)", ylabel="Share of time $p_k$", xticks=n)
    return "The number of cars at the car wash, beside an M/M/1 queue with the same load."


@figure(2.5)
def no_density(axes: Axes) -> str:
    """The density for two cars, as service grows more regular. In the limit it drops to zero at 8 minutes."""
    x = np.linspace(0, 16, 641)
    laws = {
        "Always 8 min": Deterministic(8),
        **{f"Erlang, {k} stages": Erlang(mean=8, k=k) for k in (200, 20, 2)},
    }
    for (name, law), (style, colour) in zip(laws.items(), LOOKS, strict=True):
        axes.plot(x, MG1(CAR_WASH.arrival_rate, law).joint_density(2, x), style, color=colour, label=name)
    axes.set(xlabel="Elapsed service $x$ (min)", ylabel="$f_2(x)$ (per min)", xlim=(0, 16), ylim=(0, None))
    return "As the service time closes in on a constant, its density and hazard blow up, but $f_2(x)$ settles down."
