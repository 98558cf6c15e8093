"""Chapter 10's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Empirical, Exponential
from ..palette import BLUE, GREEN, GREY, LOOKS, ORANGE
from ..prose import num
from ..simulation import replay, simulate
from ..theory import MG1
from .examples import recording
from .figure import figure


@figure(2.4)
def warm_up(axes: Axes) -> str:
    """The mean wait of the first, second, third customer and so on. It climbs to its limit slowly at high load."""
    rng = np.random.default_rng(1)
    for rho, (style, colour) in zip((0.9, 0.7), LOOKS, strict=False):
        queue = MG1(rho, Exponential(mean=1))
        waits = np.mean([simulate(queue, 800, rng=rng).wait for _ in range(2500)], axis=0)
        axes.plot(np.arange(1, 801, 4), waits[::4], style, color=colour, label=rf"$\rho$ = {rho}")
        axes.axhline(queue.wait.mean(), color=GREY, linestyle=":", linewidth=1)
    axes.set(xlabel="Customer (in order of arrival)", ylabel="Mean wait (mean services)", xlim=(0, 800), ylim=(0, None))
    return "M/M/1 from an empty start, averaged over 2,500 runs. The dotted lines are the steady-state means."


@figure(2.4)
def correlated_waits(axes: Axes) -> str:
    """The correlation between two customers' waits, against how far apart they are. At high load it lasts hundreds."""
    lags = np.arange(0, 501, 10)
    for rho, (style, colour) in zip((0.9, 0.7, 0.5), LOOKS, strict=False):
        waits = simulate(MG1(rho, Exponential(mean=1)), 10**6, rng=2).wait
        centred = (waits - waits.mean()) / waits.std()
        correlation = [np.mean(centred[lag:] * centred[: centred.size - lag]) for lag in lags]
        axes.plot(lags, correlation, style, color=colour, label=rf"$\rho$ = {rho}")
    axes.set(xlabel="Customers apart", ylabel="Correlation of waits", xlim=(0, 500))
    return "M/M/1, from a million customers at each load."


@figure(1.5, 1.5, share_x=True)
def two_recordings(*rows: Axes) -> str:
    """Measured waits over four seconds. Both logs have spikes, and with bursts they are about twice as tall."""
    logs = {pattern: recording(pattern) for pattern in ("poisson", "bursty")}
    top = max((start - arrival)[arrival < 4000].max() for arrival, start, _ in logs.values())
    for axes, (pattern, (arrival, start, _)), colour in zip(rows, logs.items(), (BLUE, ORANGE), strict=True):
        shown = arrival < 4000
        times = np.repeat(arrival[shown] / 1000, 3)
        heights = np.outer((start - arrival)[shown], [0, 1, np.nan]).ravel()
        axes.plot(times, heights, color=colour, linewidth=0.7, label=pattern.capitalize())
        axes.set(ylabel="Wait (ms)", ylim=(0, 1.05 * top), xlim=(0, 4))
    rows[-1].set_xlabel("Time of arrival (s)")
    return "The first four seconds of each recording: one line for each request. The two have about the same load."


@figure(2.7)
def measured_waits(axes: Axes) -> str:
    """Tails of the wait in the Poisson recording. The measured and replayed tails almost coincide.

    M/G/1 theory matches them for short waits, and lies a little below them for long ones.
    """
    arrival, start, finish = recording("poisson")
    queue = MG1(1 / np.diff(arrival).mean(), Empirical(finish - start))
    t = np.linspace(0, np.quantile(start - arrival, 0.999), 80)
    for name, waits, style, colour in (
        ("Measured", start - arrival, "-", ORANGE),
        ("Replayed", replay(arrival, finish - start).wait, "--", BLUE),
    ):
        axes.semilogy(t, [np.mean(waits > x) for x in t], style, color=colour, label=name)
    axes.semilogy(t, queue.wait.sf(t), ":", color=GREEN, label="M/G/1 theory")
    axes.set(xlabel="Wait $t$ (ms)", ylabel="$P(W > t)$ (log scale)", ylim=(5e-4, 1.3))
    return (
        "The Poisson recording. The theory uses only its arrival rate and its list of service times. The measured "
        "tail starts at 1, because no real wait is exactly zero."
    )


@figure(1.3, 1.8, share_x=True)
def drift(load: Axes, waits: Axes) -> str:
    """A load that swings slowly about its mean. Waits follow the formula hour by hour, not that for the mean."""
    rng, law, windows = np.random.default_rng(4), Exponential(mean=1), 24
    rho = 0.7 - 0.2 * np.cos(2 * np.pi * (np.arange(windows) + 0.5) / windows)
    counts = rng.poisson(36_000 * rho)  # each service takes a tenth of a second
    hour = np.repeat(np.arange(windows), counts)
    run = replay(36_000 * np.sort(hour + rng.random(hour.size)), law.rvs(hour.size, rng=rng))
    load.stairs(rho, baseline=None, color=GREY)
    load.set(ylabel=r"Load $\rho$", ylim=(0.4, 1))
    middle = np.arange(windows) + 0.5
    waits.bar(middle, np.bincount(hour, run.wait) / counts, alpha=0.4, label="Simulation")
    waits.plot(middle, [MG1(r, law).wait.mean() for r in rho], "o", color=ORANGE, markersize=4, label="P-K, hourly")
    whole = MG1(rho.mean(), law).wait.mean()
    waits.axhline(whole, color=GREY, linestyle="--", label="P-K, whole day")
    waits.set(xlabel="Time of day (hours)", ylabel="Mean wait\n(mean services)", xticks=range(0, 25, 6))
    seen = num(run.wait.mean(), 2)
    return f"A simulated day. Its mean wait is {seen} services, and P-K at the mean load says {num(whole, 2)}."
