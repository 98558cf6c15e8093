"""Chapter 12's explorers."""

from functools import cache
from typing import Any

import numpy as np
import scipy

from ..laws import Deterministic, Discrete, ServiceLaw, as_service_law
from ..palette import BLUE, GREEN, GREY, ORANGE
from ..prose import num
from ..scheduling import mean_wait
from ..simulation import replay
from ..theory import MG1, BatchMG1
from .explorer import Explorer, menu, slider
from .picture import Panel, Picture, Series

_GUESTS, _SERVICES_SHOWN = 120, 60
_HOLDING = 3.0  # euros an hour, for each order present


def _sizes(kind: str, mean: int) -> ServiceLaw:
    if kind == "equal" or mean == 1:
        return Deterministic(mean)
    if kind == "geometric":
        return as_service_law(scipy.stats.geom(1 / mean))
    return Discrete([1, 5 * mean - 4], [0.8, 0.2])


def singly_or_in_batches(service: Any = None) -> Explorer:
    """The same customers at the same rate, arriving one by one and in batches."""
    law = as_service_law(Deterministic(2) if service is None else service)
    unit, loads, sizes = law.mean(), np.linspace(0, 0.9, 19), cache(_sizes)
    rng = np.random.default_rng(7)
    ticks, work, levels = np.cumsum(rng.exponential(size=_GUESTS)), law.rvs(_GUESTS, rng=rng), rng.random(_GUESTS)

    @cache
    def path(size: ServiceLaw, rho: float) -> tuple[Any, Any]:
        batch = np.repeat(np.arange(_GUESTS), size.ppf(levels).astype(int))[:_GUESTS]
        run = replay(ticks[batch] * size.mean() * unit / rho, work)
        times = np.unique(np.minimum(np.concatenate([[0], run.arrival, run.departure]), _SERVICES_SHOWN * unit))
        return np.repeat(times, 2)[1:], np.repeat(run.number_at(times), 2)[:-1]

    def wait(size: ServiceLaw, rho: float) -> float:
        return BatchMG1(rho / (unit * size.mean()), size, law).wait.mean()

    @cache
    def curve(size: ServiceLaw) -> list[float]:
        return [wait(size, rho) for rho in loads]

    def draw(mean: int, kind: str, rho: float) -> Picture:
        one, size = sizes("equal", 1), sizes(kind, mean)
        paths = [Series("In batches", *path(size, rho)), Series("Singly", *path(one, rho), "dash", GREY)]
        waits = [
            Series("", loads, curve(size)),
            Series("", loads, curve(one), "dash", GREY),
            Series("", [rho], [wait(size, rho)], "points", ORANGE, [12]),
        ]
        most = max(12, path(size, rho)[1].max() + 1)
        longest = max(10 * unit, 1.2 * np.nan_to_num(wait(size, rho), posinf=0))
        return Picture(
            [
                Panel("Time (min)", "Number present", (0, _SERVICES_SHOWN * unit), (0, most), paths, 170),
                Panel("Load ρ", "Mean wait (min)", (0, 0.9), (0, longest), waits, 170),
            ],
            {
                "Companions ahead": num(wait(size, 0) / unit, 3),
                "Wait, singly": f"{num(wait(one, rho), 3)} min",
                "Wait, in batches": f"{num(wait(size, rho), 3)} min",
            },
        )

    kinds = {"All the same": "equal", "Geometric": "geometric", "80% alone": "mixed"}
    return Explorer(
        "The same load, singly and in batches",
        "Above, the number present over time, which jumps higher when customers come in batches. Below, the mean "
        "wait against the load. The curve for batches lies above that for single arrivals, and does not start at zero.",
        [
            slider("Mean batch size", [1, 2, 3, 4], start=2),
            menu("Sizes are", kinds, start="All the same"),
            slider("Utilization ρ", [0.2, 0.4, 0.6, 0.8], start=0.6),
        ],
        draw,
        contrast={"Sizes are": "80% alone"},
    )


def when_to_start(service: Any = None) -> Explorer:
    """The cost of starts against that of waiting, as a server waits for more customers. Times are in hours."""
    law = as_service_law(Deterministic(0.2) if service is None else service)
    thresholds = np.arange(1, 13)

    def draw(m: int, start_cost: float, rho: float) -> Picture:
        queue = MG1(rho / law.mean(), law)
        starts = start_cost * queue.arrival_rate * (1 - rho) / thresholds
        holding = _HOLDING * (thresholds - 1) / 2
        total = starts + holding
        series = [
            Series("Total", thresholds, total, "line", BLUE),
            Series("Starts", thresholds, starts, "dash", GREY),
            Series("Extra waiting", thresholds, holding, "dot", GREEN),
            Series("Your choice", [m], [total[m - 1]], "points", ORANGE, [12]),
        ]
        top = max(40, 8 / law.mean())
        return Picture(
            [Panel("Threshold m", "Cost (€ an hour)", (0.5, 12.5), (0, top), series, 250, whole_numbers=True)],
            {
                "Your cost": f"€{total[m - 1]:.2f} an hour",
                "Cheapest shown": f"m = {thresholds[total.round(9).argmin()]}",
                "Mean wait": f"{num(60 * mean_wait(queue, n_policy=m), 3)} min",
            },
        )

    return Explorer(
        "When to start the press",
        "Hourly cost against the threshold. The cost of starts falls, that of waiting rises in a straight line, and "
        "their total has a wide, flat minimum.",
        [
            slider("Threshold m", thresholds, start=4),
            slider("Cost of a start (€)", [5, 10, 20, 40, 80], start=20),
            slider("Utilization ρ", [0.1, 0.3, 0.5, 0.6, 0.8], start=0.6),
        ],
        draw,
        contrast={"Cost of a start (€)": 80},
    )
