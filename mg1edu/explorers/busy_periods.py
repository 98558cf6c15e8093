"""Chapter 6's explorers."""

from functools import cache
from typing import Any

import numpy as np

from .._helpers.checks import Array
from ..laws import ServiceLaw
from ..palette import GREY, ORANGE
from ..prose import num
from ..simulation import Run, replay, simulate
from ..theory import MG1
from .explorer import Explorer, slider
from .laws import law_menu, stock_laws
from .picture import Panel, Picture, Series

_RANKS = [30, 50, 60, 70, 80, 85, 90, 93, 95, 97]
_LOADS, _RATES = [0.5, 0.8, 1, 1.25, 1.5, 2, 3], [0, 0.05, 0.1, 0.2, 0.5]
_ROUNDS = 10


def family_tree(service: Any = None) -> Explorer:
    """One busy period as a tree: a customer's children are those who arrive during their service."""

    @cache
    def periods(law: ServiceLaw, rho: float) -> list[Run]:
        """Busy periods from short to long, each moved to start at time 0."""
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


def which_root(service: Any = None) -> Explorer:
    """The two sides of the busy-period equation, and the steps that climb from 0 to its least root."""
    b = np.linspace(0, 1, 401)

    @cache
    def transform(law: ServiceLaw) -> tuple[Array, Array]:
        """One table serves every setting, since each call of a law's transform is an integration."""
        u = np.append(0, np.geomspace(1e-4 / law.mean(), max(_RATES) + max(_LOADS) / law.mean(), 500))
        return u, law.one_minus_lst(u)

    def draw(law: ServiceLaw, rho: float, s: float) -> Picture:
        right = 1 - np.interp(s + rho / law.mean() * (1 - b), *transform(law))
        above = right - b
        met = int(np.argmax(above <= 0))  # b = 1 is always a root, so there is one
        around = [met, max(met - 1, 0)]
        root = float(np.interp(0, above[around], b[around]))
        rounds = [0.0]
        for _ in range(_ROUNDS):
            rounds.append(float(np.interp(rounds[-1], b, right)))
        corners = np.repeat(rounds, 2)
        series = [
            Series("Right side", b[::8], right[::8]),
            Series("Left side, b", [0, 1], [0, 1], "dash", GREY),
            Series("Rounds from 0", corners[:-1], corners[1:], "dot", ORANGE),
            Series("Least root", [root], [root], "points", ORANGE, [11]),
        ]
        return Picture(
            [Panel("Trial value b", "Side of the equation", (0, 1.03), (0, 1.03), series, 290)],
            {
                "After 1 round": num(rounds[1], 3),
                f"After {_ROUNDS} rounds": num(rounds[-1], 3),
                "Least root": num(root, 3),
            },
        )

    laws = {name: stock_laws()[name] for name in ("Constant", "Exponential", "Hyperexponential")}
    return Explorer(
        "Climbing to the least root",
        "A rising curve meets a diagonal. A staircase starts at zero, and climbs between the two to the first place "
        "where they meet. When s is 0, that place is at 1 for loads up to 1, and below 1 for higher loads.",
        [
            law_menu(service, "Exponential", laws),
            slider("Load ρ", _LOADS, start=0.8),
            slider("s (per min)", _RATES, start=0.1),
        ],
        draw,
        contrast={"Load ρ": 2, "s (per min)": 0},
    )
