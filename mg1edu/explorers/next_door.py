"""Chapter 13's explorers."""

from functools import cache
from typing import Any

import numpy as np

from .._checks import Array
from ..laws import Deterministic, Exponential, Hyperexponential, ServiceLaw
from ..palette import BLUE, GREY, ORANGE
from ..prose import num
from ..simulation import replay
from ..theory import MG1
from ..theory.servers import approximate_wait
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series

__all__ = ["fast_or_slow", "two_in_a_row"]

_LAWS: dict[str, ServiceLaw] = {
    "Constant": Deterministic(1),
    "Exponential": Exponential(mean=1),
    "Variable, c² = 4": Hyperexponential(mean=1, scv=4),
}
_WILD = Hyperexponential(mean=1, scv=16)
_DOCTOR = MG1(1 / 12.5, Exponential(mean=10))
_DESK_LOADS = (0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95)
_SERVERS = (1, 2, 4, 8)


def _customers(law: ServiceLaw, count: int, seed: int) -> tuple[Array, Array]:
    """Poisson arrivals at rate 1 and sizes with mean 1. Every setting reuses them, so that luck is the same for all."""
    rng = np.random.default_rng(seed)
    return np.cumsum(rng.exponential(size=count)), law.rvs(count, rng=rng) / law.mean()


@cache
def _waits_for_the_doctor(law: ServiceLaw) -> list[float]:
    arrival, sizes = _customers(law, 400_000, seed=1)
    visits, gap = _DOCTOR.service.rvs(arrival.size, rng=2), 1 / _DOCTOR.arrival_rate
    return [replay(replay(gap * arrival, gap * rho * sizes).departure, visits).wait.mean() for rho in _DESK_LOADS]


def two_in_a_row(service: Any = None) -> Explorer:
    """The wait for an exponential doctor, whose patients come from a desk with any law of service."""
    loads, alone = np.array(_DESK_LOADS), _DOCTOR.wait.mean()

    def draw(law: ServiceLaw, rho: float) -> Picture:
        simulated, at = _waits_for_the_doctor(law), _DESK_LOADS.index(rho)
        leaving = 1 - loads**2 + loads**2 * law.scv()
        approximate = alone * (leaving + 1) / 2
        series = [
            Series("With no desk", [0, 1], [alone, alone], "dot", GREY),
            Series("Approximation", loads, np.where(np.isfinite(approximate), approximate, np.nan), "dash", ORANGE),
            Series("Simulated", loads, simulated, "points", BLUE),
            Series("", [rho], [simulated[at]], "rings", BLUE, size=[16]),
        ]
        return Picture(
            [Panel("Load on the desk ρ₁", "Wait for the doctor (min)", (0, 1), (0, max(105, *simulated)), series, 240)],
            {
                "c² leaving the desk": num(leaving[at], 3),
                "Simulated wait": f"{num(simulated[at], 2)} min",
                "Approximation": f"{num(approximate[at], 2)} min",
            },
        )

    return Explorer(
        "A desk in front of the doctor",
        "The mean wait for the doctor, against the load on the desk before her. As that load rises, a steady desk "
        "lowers her patients' wait, an exponential desk leaves it alone, and a variable desk raises it.",
        [law_menu(service, "Exponential", _LAWS), slider("Load on the desk ρ₁", loads, start=0.5)],
        draw,
        contrast={"Service time": "Constant"},
    )


@cache
def _stays(law: ServiceLaw, rho: float) -> list[float]:
    """The mean time in the system, in mean services of the fast server: by P-K for that one, and else simulated."""
    arrival, sizes = _customers(law, 80_000, seed=1)
    slow = [m + replay(arrival / rho, m * sizes, servers=m).wait.mean() for m in _SERVERS[1:]]
    return [MG1(rho / law.mean(), law).response.mean() / law.mean(), *slow]


def fast_or_slow(service: Any = None) -> Explorer:
    """The mean time in the system when the same total speed is split among more and more servers."""
    servers = np.arange(1, _SERVERS[-1] + 1)

    def draw(law: ServiceLaw, rho: float) -> Picture:
        # Slowing the servers m times is the same as speeding the arrivals m times, and stretching the clock.
        approximate = np.array([m * (approximate_wait(m * rho / law.mean(), law, m) + law.mean()) for m in servers])
        stays = law.mean() * np.array(_stays(law, rho))
        shown, curve = (np.where(np.isfinite(times), times, np.nan) for times in (stays, approximate))
        series = [
            Series("In service", servers, servers * law.mean(), "dot", GREY),
            Series("Approximation", servers, curve, "dash", ORANGE),
            Series("Exact for 1, else simulated", _SERVERS, shown, "points", BLUE),
        ]
        top = 1.1 * max(10 * law.mean(), np.nanmax([*shown, *curve]))
        return Picture(
            [Panel("Servers m, each m times as slow", "Time in system (min)", (0.5, 8.5), (0, top), series, 240, True)],
            {
                "One fast server": f"{num(stays[0], 3)} min",
                "Four slow servers": f"{num(stays[_SERVERS.index(4)], 2)} min",
                "Best of 1, 2, 4 and 8": str(_SERVERS[stays.argmin()]),
            },
        )

    return Explorer(
        "One fast server against several",
        "The mean time in the system against the number of servers that share a fixed total speed. For steady jobs "
        "it rises with the number of servers. For very variable jobs at a high load it falls at first.",
        [
            law_menu(service, "Exponential", {**_LAWS, "Very variable, c² = 16": _WILD}),
            slider("Utilization ρ", [0.1, 0.3, 0.5, 0.7], start=0.7),
        ],
        draw,
        contrast={"Service time": "Very variable, c² = 16"},
    )
