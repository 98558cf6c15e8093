"""Chapter 13's explorers."""

from functools import cache
from typing import Any

import numpy as np

from .._helpers.checks import Array
from ..laws import Deterministic, Exponential, Hyperexponential, ServiceLaw
from ..palette import BLUE, GREY, ORANGE
from ..prose import num
from ..simulation import replay
from ..theory import MG1
from ..theory.servers import approximate_wait, exact_wait
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series

_LAWS: dict[str, ServiceLaw] = {
    "Constant": Deterministic(1),
    "Exponential": Exponential(mean=1),
    "Variable, c² = 4": Hyperexponential(mean=1, scv=4),
}
_MORE_LAWS = {**_LAWS, "Very variable, c² = 16": Hyperexponential(mean=1, scv=16)}
_DOCTOR = MG1(1 / 12.5, Exponential(mean=10))
_CUSTOMERS = 200_000
_DESK_LOADS = (0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95)
_SERVERS = (1, 2, 3, 4, 6, 8)


def _customers(law: ServiceLaw) -> tuple[Array, Array]:
    """Poisson arrivals at rate 1 and sizes with mean 1. Every setting reuses them, so that only the setting differs."""
    rng = np.random.default_rng(1)
    return np.cumsum(rng.exponential(size=_CUSTOMERS)), law.rvs(_CUSTOMERS, rng=rng) / law.mean()


@cache
def _waits_for_the_doctor(law: ServiceLaw) -> list[float]:
    arrival, sizes = (times / _DOCTOR.arrival_rate for times in _customers(law))
    visits = _DOCTOR.service.rvs(_CUSTOMERS, rng=2)
    # With no desk the exact wait is known. Its ratio to these patients' wait is the sampling error to divide out.
    luck = replay(arrival, visits).wait.mean() / _DOCTOR.wait.mean()
    return [replay(replay(arrival, rho * sizes).departure, visits).wait.mean() / luck for rho in _DESK_LOADS]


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
    """The mean time in the system, in mean services of the fast server. A reader's own law has to be simulated."""
    if law in _MORE_LAWS.values():
        return [m * (1 + exact_wait(round(law.scv()), m, rho)) for m in _SERVERS]
    arrival, sizes = _customers(law)
    return [m + replay(arrival / rho, m * sizes, servers=m).wait.mean() for m in _SERVERS]


def fast_or_slow(service: Any = None) -> Explorer:
    """The mean time in the system when the same total speed is split among more and more servers."""
    servers = np.array(_SERVERS)

    def draw(law: ServiceLaw, rho: float) -> Picture:
        # Slowing the servers m times is the same as speeding the arrivals m times, and stretching the clock.
        approximate = np.array([m * (approximate_wait(m * rho / law.mean(), law, m) + law.mean()) for m in servers])
        approximate[np.isinf(approximate)] = np.nan
        stays = law.mean() * np.array(_stays(law, rho))
        series = [
            Series("In service", servers, servers * law.mean(), "dot", GREY),
            Series("Approximation", servers, approximate, "dash", ORANGE),
            Series("Exact" if service is None else "Exact; simulated for your law", servers, stays, "points", BLUE),
        ]
        top = 1.1 * np.nanmax([10 * law.mean(), *stays, *approximate])
        return Picture(
            [Panel("Servers m, each m times as slow", "Time in system (min)", (0.5, 8.5), (0, top), series, 240, True)],
            {
                "One fast server": f"{num(stays[0], 3)} min",
                "Four slow servers": f"{num(stays[_SERVERS.index(4)], 3)} min",
                "Best number shown": str(_SERVERS[stays.argmin()]),
            },
        )

    return Explorer(
        "One fast server against several",
        "The mean time in the system against the number of servers that share a fixed total speed. For steady jobs "
        "it rises with the number of servers. For very variable jobs at a high load it falls at first.",
        [
            law_menu(service, "Exponential", _MORE_LAWS),
            slider("Utilization ρ", [0.1, 0.3, 0.5, 0.7, 0.8], start=0.7),
        ],
        draw,
        contrast={"Service time": "Very variable, c² = 16"},
    )
