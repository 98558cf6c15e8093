"""Chapter 13's figures."""

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic, Exponential, Gamma, Hyperexponential, ServiceLaw
from ..palette import BLUE, GREY, LOOKS, ORANGE
from ..prose import num
from ..simulation import Estimate, simulate
from ..theory import GM1, MG1
from ..theory.erlang import erlang_b
from ..theory.servers import approximate_wait, approximation_error
from .figure import figure

DOCTOR = MG1(1 / 12.5, Exponential(mean=10))
BOOKED = GM1(Deterministic(12.5), service_rate=1 / 10)
CAR_PARK = MG1(6 / 60, Exponential(mean=40))


def _steady_and_erratic(mean: float) -> dict[str, ServiceLaw]:
    return {"Constant": Deterministic(mean), "Hyperexponential, $c^2 = 4$": Hyperexponential(mean=mean, scv=4)}


@figure(2.9)
def root_of_the_gaps(axes: Axes) -> str:
    """Three rising curves cross a diagonal once each, and meet it again at the top right corner. The curve for
    appointments crosses first, then that for Poisson arrivals, and then that for bursts."""
    z, mean, mu = np.linspace(0, 1, 41), BOOKED.interarrival.mean(), BOOKED.service_rate
    gaps = {"Appointments": Deterministic(mean), "Poisson": Exponential(mean=mean), "Bursts": Gamma(mean=mean, scv=4)}
    axes.plot([0, 1], [0, 1], color=GREY, linewidth=1)
    roots = []
    for (name, gap), (dash, colour) in zip(gaps.items(), LOOKS, strict=False):
        sigma = GM1(gap, mu).sigma
        axes.plot(z, gap.lst(mu - mu * z), dash, color=colour, label=name)
        axes.plot([sigma, sigma], [0, sigma], ":o", color=colour, linewidth=1, markevery=[1])
        roots.append(num(sigma, 3))
    axes.set(xlabel=r"Trial value of $\sigma$", ylabel=r"$\tilde G(\mu - \mu\sigma)$", xlim=(0, 1), ylim=(0.2, 1))
    return (
        rf"Three laws of gaps, all with $\rho = {num(BOOKED.utilization)}$. They cross the grey diagonal at "
        f"{', '.join(roots)} in turn. The bursts have gamma gaps with $c^2 = 4$."
    )


@figure(2.5)
def gaps_at_the_exit(axes: Axes) -> str:
    """The chance that a gap between departures exceeds a given time. For exponential services it is an exponential
    curve. For constant services it stays at 1 until the service time, and then drops to a low tail."""
    lam, rho, mean = DOCTOR.arrival_rate, DOCTOR.utilization, DOCTOR.service.mean()
    t, marks = np.sort([*np.linspace(0, 40, 81), mean - 1e-6]), np.arange(2, 40, 5)
    idle = Exponential(rate=lam)
    tails = {
        "Constant service": (Deterministic(mean), np.where(t < mean, 1, (1 - rho) * idle.sf(t - mean))),
        "Exponential service": (DOCTOR.service, idle.sf(t)),
    }
    for (name, (law, tail)), (dash, colour) in zip(tails.items(), LOOKS, strict=False):
        gaps = np.diff(simulate(MG1(lam, law), 100_000, rng=1).departure)
        axes.plot(t, tail, dash, color=colour, label=name)
        axes.plot(marks, (gaps[:, None] > marks).mean(axis=0), "o", color=colour, markersize=4)
    axes.set(xlabel="Time $t$ (min)", ylabel="$P(D > t)$", xlim=(0, 40), ylim=(0, 1.05))
    return (
        f"Walk-in patients leaving one doctor; the dots are simulated. If she always takes {num(mean)} minutes, a "
        rf"share $\rho = {num(rho)}$ of the gaps are exactly that long, and the rest include an idle period."
    )


@figure(2.5)
def still_parked(axes: Axes) -> str:
    """Each car is a dot, placed by how long ago it came and how long it stays. Those above a diagonal line are still
    parked: most of the recent arrivals, and few of the early ones."""
    past = 120
    age = np.array([114, 101, 96, 83, 71, 66, 52, 44, 35, 21, 15, 6])
    stay = np.array([31, 58, 12, 104, 25, 43, 19, 62, 22, 38, 7, 49])
    here = stay > age
    axes.fill_between([0, past], [0, past], past, color=BLUE, alpha=0.15, linewidth=0)
    axes.plot(age[here], stay[here], "o", color=BLUE, label="Still here")
    axes.plot(age[~here], stay[~here], "x", color=ORANGE, label="Gone")
    axes.set(xlabel="Came this long ago, $x$ (min)", ylabel="Length of stay (min)", xlim=(past, 0), ylim=(0, past))
    return (
        f"Two hours of cars, with the present moment at the right. The {here.sum()} in the shaded wedge have "
        "stays longer than the time since they came."
    )


@cache
def _simulated_losses(which: int, spaces: int) -> float:
    law = list(_steady_and_erratic(CAR_PARK.service.mean()).values())[which]
    run = simulate(MG1(CAR_PARK.arrival_rate, law), 25_000, servers=spaces, capacity=spaces, rng=spaces)
    return run.loss_probability(warn=False).value


@figure(2.5)
def lost_cars(axes: Axes) -> str:
    """The share of cars that are lost falls ever faster as spaces are added. Simulations with constant stays and
    with very variable stays both lie on the curve of Erlang's loss formula."""
    spaces, tried = np.arange(1, 12), (2, 4, 7, 10)
    axes.semilogy(spaces, erlang_b(servers=spaces, load=CAR_PARK.utilization), color=GREY, label="Erlang B")
    for which, (name, marker, colour) in enumerate(zip(_steady_and_erratic(1), "ox", (BLUE, ORANGE), strict=True)):
        shares = [_simulated_losses(which, m) for m in tried]
        axes.plot(tried, shares, marker, color=colour, markerfacecolor="none", markersize=8, label=name)
    axes.set(xlabel="Spaces $m$", ylabel="Share lost (log scale)", ylim=(1e-3, 1))
    axes.set_yticks([1e-3, 1e-2, 0.1, 1], ["0.1%", "1%", "10%", "100%"])
    axes.minorticks_off()
    return (
        f"The car park, with $r = {num(CAR_PARK.utilization)}$, simulated with two very different laws of the stay. "
        "They have the same mean, and that is all that the loss depends on."
    )


_SERVERS = 4


@cache
def _errors(which: int) -> tuple[dict[float, float], dict[float, tuple[float, Estimate]]]:
    """The exact error at many loads, and at a few the approximation with a simulated wait."""
    law = list(_steady_and_erratic(1).values())[which]
    exact = {rho: approximation_error(law.scv(), _SERVERS, rho) for rho in np.linspace(0.25, 0.95, 11).round(2)}
    simulated, rng = {}, np.random.default_rng(which)
    for rho in (0.4, 0.7):
        run = simulate(MG1(_SERVERS * rho, law), 200_000, servers=_SERVERS, rng=rng)
        simulated[rho] = approximate_wait(_SERVERS * rho, law, _SERVERS), run.mean_wait(warn=False)
    return exact, simulated


@figure(2.6)
def error_of_borrowing(axes: Axes) -> str:
    """The relative error of the approximation against the load. It is positive for erratic services and negative for
    constant ones, is tens of percent at low loads, and shrinks to zero as the load nears 1."""
    axes.axhline(0, color=GREY, linewidth=1)
    for which, (name, (dash, colour)) in enumerate(zip(_steady_and_erratic(1), LOOKS, strict=False)):
        exact, simulated = _errors(which)
        axes.plot(list(exact), 100 * np.array(list(exact.values())), dash, color=colour, label=name)
        for rho, (approximate, wait) in simulated.items():
            errors = 100 * (approximate / np.array([wait.low, wait.value, wait.high]) - 1)
            axes.plot([rho] * 3, errors, "-o", color=colour, linewidth=1, markersize=4, markevery=[1])
    axes.set(xlabel=r"Load on each server $\rho$", ylabel="Error in the mean wait (%)", xlim=(0.2, 1))
    return (
        f"The approximation with {_SERVERS} servers; above zero it is too high. The curves compare it with exact "
        "solutions, and the dots with simulations, whose bars are 95% intervals."
    )
