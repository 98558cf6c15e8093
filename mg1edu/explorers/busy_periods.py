"""Chapter 6's explorer."""

from functools import cache
from typing import Any

import numpy as np

from ..laws import ServiceLaw
from ..palette import GREY, ORANGE
from ..prose import num
from ..simulation import Run, replay, simulate
from ..theory import MG1
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series

_RANKS = [30, 50, 60, 70, 80, 85, 90, 93, 95, 97]


def family_tree(service: Any = None) -> Explorer:
    """One busy period as a tree: a customer's children are those who arrive during their service."""

    @cache
    def periods(law: ServiceLaw, rho: float) -> list[Run]:
        """The busy periods at each rank of length, each moved to start at time 0."""
        run = simulate(MG1(rho / law.mean(), law), 20_000, rng=3)
        _, length, count = run.busy_periods()
        firsts = np.cumsum(count) - count
        chosen = np.argsort(length, kind="stable")[[length.size * rank // 100 for rank in _RANKS]]
        members = [slice(firsts[at], firsts[at] + count[at]) for at in chosen]
        return [replay(run.arrival[who] - run.arrival[who][0], run.service[who]) for who in members]

    def draw(law: ServiceLaw, rho: float, rank: int) -> Picture:
        run = periods(law, rho)[_RANKS.index(rank)]
        parent = run.start.searchsorted(run.arrival, "right") - 1
        generation = np.zeros(len(run))
        for child in range(1, len(run)):
            generation[child] = generation[parent[child]] + 1
        gap = np.full(len(run), np.nan)
        middle = run.start + run.service / 2
        links = [np.column_stack([axis[parent], axis, gap]).ravel() for axis in (middle, generation)]
        span = (0, max(run.departure[-1], 3 * law.mean()))
        t, n = run.number_path()
        tree = [
            Series("Arrived during", links[0], links[1], "line", GREY),
            Series("A customer's service", middle, generation, "points", ORANGE),
        ]
        return Picture(
            [
                Panel("Time (min)", "Generation", span, (max(generation.max(), 4) + 0.5, -0.5), tree, 180),
                Panel("Time (min)", "Customers", span, (0, max(n.max(), 4) + 0.5), [Series("N(t)", t, n, "area")], 100),
            ],
            {
                "Its length": f"{num(run.departure[-1], 3)} min",
                "Its customers": str(len(run)),
                "Mean length E[B]": f"{num(law.mean() / (1 - rho), 3)} min",
            },
        )

    return Explorer(
        "A busy period as a family tree",
        "Above, each customer of one busy period is joined to the customer during whose service they arrived. "
        "Below, the number present. Most trees have one or two members, and a few are huge.",
        [
            law_menu(service, "Exponential"),
            slider("Utilization ρ", [0.5, 0.6, 0.7, 0.8, 0.9], start=0.8),
            slider("Longer than (% of all)", _RANKS, start=90),
        ],
        draw,
        contrast={"Longer than (% of all)": 50},
    )
