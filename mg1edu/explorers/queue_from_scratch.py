"""Chapter 1's explorers."""

from functools import cache
from typing import Any

import numpy as np

from ..laws import Exponential, as_service_law
from ..palette import GREY, ORANGE
from ..prose import num
from ..simulation import Run, simulate
from ..theory import MG1
from .explorer import Explorer, menu, player, slider
from .picture import Panel, Picture, Series


def _path_until(run: Run, now: float) -> tuple[list[float], list[float]]:
    t, n = run.number_path()
    t, n = np.append([0, t[0]], t), np.append([0, 0], n)
    return [*t[t <= now], now], [*n[t <= now], run.number_at(now)]


def animated_queue(service: Any = None) -> Explorer:
    """Customers come, wait and go, while N(t) is drawn."""
    law = as_service_law(Exponential(mean=1) if service is None else service)
    unit = law.mean()

    @cache
    def run_at(rho: float) -> Run:
        return simulate(MG1(rho / unit, law), 80, rng=279)

    def draw(now: float, rho: float) -> Picture:
        run = run_at(rho)
        present = np.flatnonzero((run.arrival <= now) & (now < run.departure))
        left = np.minimum(run.service[present], run.departure[present] - now)
        line = [
            Series("In service", [0], left[:1], "bars", ORANGE),
            Series("Waiting", range(1, left.size), left[1:], "bars"),
        ]
        most = max(run.number_at(run.arrival[run.arrival < 24 * unit]).max(initial=0), 6) + 0.5
        return Picture(
            [
                Panel("Place in line (0 is the server)", "Needs (min)", (-0.6, most), (0, 4 * unit), line, 120, True),
                Panel(
                    "Time t (min)",
                    "Customers",
                    (0, 24 * unit),
                    (0, most),
                    [Series("N(t)", *_path_until(run, now), "area")],
                    150,
                ),
            ],
            {
                "Arrived": str(np.sum(run.arrival <= now)),
                "Departed": str(np.sum(run.departure <= now)),
                "Present: N(t)": str(present.size),
            },
        )

    return Explorer(
        "A queue in motion",
        "Above, one bar for each customer present, as tall as the service that they still need; the first shrinks "
        "as it is served. Below, the number present is traced out over time.",
        [
            player("Time (min)", np.arange(2, 97) / 4 * unit, start=5 * unit),
            menu("Utilization ρ", {"0.5": 0.5, "0.9": 0.9, "1.3": 1.3}, start="0.9"),
        ],
        draw,
    )


def one_area(service: Any = None) -> Explorer:
    """Little's law: the customers' stays, and the area under N(t), are one quantity."""
    law = as_service_law(Exponential(mean=1) if service is None else service)
    unit = law.mean()
    orders = {"First come": "fifo", "Last come": "lifo", "Shortest first": "sjf"}

    @cache
    def run_in(order: str) -> Run:
        return simulate(MG1(0.8 / unit, law), 60, discipline=order, rng=279)

    def draw(order: str, now: float) -> Picture:
        run = run_in(order)
        came = np.flatnonzero(run.arrival <= now)
        ends = np.minimum(run.departure[came], now)
        bars = np.column_stack([run.arrival[came], ends, np.full(came.size, np.nan)]).ravel()
        t, n = _path_until(run, now)
        stays, area = (ends - run.arrival[came]).sum(), np.trapezoid(n, t)
        rows = int(np.sum(run.arrival <= 24 * unit)) + 1
        cursor = Series("", [now, now], [0, 99], "dot", GREY)
        # One scale for every order, so that a smaller area looks smaller.
        most = max(run_in(each).number_at(run.arrival[:rows]).max() for each in orders.values()) + 0.5
        return Picture(
            [
                Panel(
                    "Time t (min)",
                    "Customer",
                    (0, 24 * unit),
                    (0, rows),
                    [Series("Stays", bars, np.repeat(came + 1, 3), "line", ORANGE), cursor],
                    170,
                ),
                Panel(
                    "Time t (min)",
                    "Customers",
                    (0, 24 * unit),
                    (0, most),
                    [Series("Area under N(t)", t, n, "area")],
                    120,
                ),
            ],
            {
                "Total of the stays": f"{num(stays)} min",
                "Area under N(t)": f"{num(area)} min",
                "Arrival rate × mean stay": f"{num(came.size / now, 3)} × {num(stays / max(came.size, 1), 3)}",
                "Mean number present": num(area / now, 3),
            },
        )

    times = np.arange(2, 25) * unit
    return Explorer(
        "One area, counted two ways",
        "Above, a line for each customer's stay, up to a chosen time. Below, the area under the number present. "
        "The total length of the lines always equals the area.",
        [menu("Who goes next", orders, start="First come"), slider("Stop the clock at (min)", times, start=times[14])],
        draw,
    )
