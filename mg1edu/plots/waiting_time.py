"""Chapter 7's figures."""

import math

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic, Gamma, Pareto
from ..palette import BLUE, GREY, LOOKS, ORANGE
from ..prose import num
from ..simulation import simulate
from ..theory import MG1
from .figure import figure

_DATABASE = MG1(0.08, Gamma(mean=10, scv=2))


@figure(2.5)
def wait_has_an_atom(axes: Axes) -> str:
    """The cdf of the wait starts with a jump at zero, and rises slowly. The 99th percentile is far past the mean."""
    t, wait = np.linspace(0, 400, 201), _DATABASE.wait
    axes.plot([0, *t], [0, *wait.cdf(t)], label="Exact")
    waits = simulate(_DATABASE, 400_000, rng=1).wait
    axes.plot(t[::15], [np.mean(waits <= x) for x in t[::15]], "o", color=ORANGE, markersize=4, label="Simulation")
    for name, x in (("mean", wait.mean()), ("99%", wait.ppf(0.99))):
        axes.plot([x, x], [0, wait.cdf(x)], ":", color=GREY)
        axes.text(x + 5, 0.05, name)
    axes.set(xlabel="Wait $t$ (ms)", ylabel=r"$P(W \leq t)$", xlim=(-5, 400), ylim=(0, 1.03))
    return rf"The database at $\rho = {num(_DATABASE.utilization)}$. The jump at 0 is the queries that do not wait."


@figure(2.5)
def geometric_sum(axes: Axes) -> str:
    """The density of the M/D/1 wait as stacked layers: a flat block, a triangle, and ever smoother, lower humps."""
    rho, step = 0.7, 0.005
    t = np.arange(0, 5, step)
    one = (t < 1).astype(float)
    layer, floor = one, np.zeros(t.size)
    for n in range(1, 30):
        top = floor + (1 - rho) * rho**n * layer
        if n <= 3:
            axes.fill_between(t, floor, top, color=LOOKS[n - 1][1], alpha=0.35, linewidth=0)
            axes.text(*[(0.5, 0.1), (0.72, 0.245), (1.45, 0.115)][n - 1], str(n), ha="center")
        floor, layer = top, np.convolve(layer, one)[: t.size] * step
    waits = simulate(MG1(rho, Deterministic(1)), 400_000, rng=1).wait
    counts, edges = np.histogram(waits[waits > 0], 25, (0, 5))
    axes.plot(t, floor, color=GREY, label="All the layers")
    axes.plot(edges[1:] - 0.1, counts / waits.size / 0.2, "o", color=ORANGE, markersize=4, label="Simulation")
    axes.set(xlabel="Wait $t$ (service times)", ylabel="Density (per service time)", xlim=(0, 5), ylim=(0, None))
    return (
        r"M/D/1 at $\rho = 0.7$. The numbered layers are sums of 1, 2 and 3 uniform residuals; the rest are left blank."
    )


@figure(2.6)
def erlangs_sum(axes: Axes) -> str:
    """The true tail falls along a straight line. Erlang's sum follows it at first, then explodes past one."""
    rho, t = 0.9, np.arange(0, 36, 0.5)

    def erlang(x: float) -> float:
        terms = ((rho * (k - x)) ** k / math.factorial(k) * math.exp(rho * (x - k)) for k in range(int(x) + 1))
        return 1 - (1 - rho) * sum(terms)

    axes.semilogy(t, MG1(rho, Deterministic(1)).wait.sf(t), color=BLUE, label="True tail")
    axes.semilogy(
        t, [abs(erlang(x)) for x in t], "x", color=ORANGE, markersize=4, label="Erlang's sum (absolute value)"
    )
    axes.set(xlabel="Wait $t$ (service times)", ylabel="$P(W > t)$ (log scale)")
    return r"M/D/1 at $\rho = 0.9$. The formula is exact, and a computer that keeps 16 digits still cannot use it."


@figure(2.6)
def heavy_traffic(axes: Axes) -> str:
    """Tails of the wait, measured in its own mean, at three loads. They close in on one straight line."""
    x = np.linspace(0, 6, 121)
    for rho, (style, colour) in zip((0.3, 0.7, 0.95), LOOKS[1:], strict=True):
        wait = MG1(rho, Deterministic(1)).wait
        axes.semilogy(x, wait.sf(x * wait.mean()), style, color=colour, label=rf"$\rho$ = {rho}")
    axes.semilogy(x, np.exp(-x), color=BLUE, linewidth=1, label="$e^{-x}$")
    axes.set(xlabel="Wait $x$ (multiples of its mean)", ylabel="Tail (log scale)", xlim=(0, 6))
    return "M/D/1 at three loads. Near full load, nothing is left of the service law but the mean wait."


@figure(2.6)
def one_big_job(axes: Axes) -> str:
    """On log-log axes the true tail joins the line of one big job, but only far out. Heavy traffic's plunges."""
    queue, t = MG1(0.7, Pareto(mean=1, shape=2.5)), np.geomspace(1, 1000, 60)
    exact, rule = queue.wait.sf(t), 0.7 / 0.3 * queue.residual.sf(t)
    axes.loglog(t, exact, color=BLUE, label="Exact")
    axes.loglog(t, rule, "--", color=ORANGE, label="One big job")
    near = t[t < 100]
    axes.loglog(near, 0.7 * np.exp(-0.7 * near / queue.wait.mean()), ":", color=GREY, label="Heavy traffic")
    axes.set(xlabel="Wait $t$ (mean services)", ylabel="$P(W > t)$", ylim=(1e-6, 1.5))
    return (
        r"Pareto service, with a tail like $x^{-2.5}$, at $\rho = 0.7$. Both axes are logarithmic. The rule stays "
        f"within 10% only beyond about {num(t[np.abs(rule / exact - 1) > 0.1].max(), 1)} mean services."
    )
