"""Chapter 11's explorers."""

from functools import cache
from typing import Any

import numpy as np

from .._helpers.checks import Array
from ..laws import Deterministic, ServiceLaw
from ..palette import GREY, ORANGE
from ..prose import num, percent
from ..theory.finite import time_pmfs
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series


def loss_and_room(service: Any = None) -> Explorer:
    """The loss against the size of the room, beside that of constant service."""
    sizes, constant = np.arange(1, 61), Deterministic(1)

    @cache
    def losses(law: ServiceLaw, rho: float) -> Array:
        return np.array([p[-1] for p in time_pmfs(rho / law.mean(), law, sizes.tolist())])

    def draw(law: ServiceLaw, rho: float) -> Picture:
        loss = losses(law, rho)

        def room_for(target: float) -> str:
            if loss[-1] <= target:
                return str(sizes[loss <= target][0])
            return "none is enough" if 1 - 1 / rho >= target else f"over {sizes[-1]}"

        series = [
            Series("This law", sizes, loss),
            Series("Constant service", sizes, losses(constant, rho), "dash", GREY),
            Series("A loss of 1%", [0, sizes[-1]], [0.01, 0.01], "dot", ORANGE),
        ]
        return Picture(
            [Panel("Room K (customers)", "Share lost", (0, sizes[-1]), (1e-5, 1), series, 250, log_y=True)],
            {
                "Loss with K = 1": percent(loss[0]),
                "Loss with K = 10": percent(loss[9]),
                "Room for a loss of 1%": room_for(0.01),
                "Room for 0.1%": room_for(0.001),
            },
        )

    return Explorer(
        "Loss against room and variability",
        "The share of customers lost, on a logarithmic scale, against the size of the room. Below full load it falls "
        "along a line, which is less steep for more variable service. In overload it levels off.",
        [
            law_menu(service, "Exponential"),
            slider("Offered load ρ", [0.5, 0.7, 0.8, 0.9, 1, 1.2, 1.5], start=0.8),
        ],
        draw,
        contrast={"Service time": "Hyperexponential"},
    )


def loss_and_delay(service: Any = None) -> Explorer:
    """How full a room is, and what each size of room costs in loss and in delay."""
    sizes = [1, 2, 3, 5, 7, 10, 15, 20, 30, 40]

    @cache
    def rooms(law: ServiceLaw, rho: float) -> tuple[list[Array], list[float], list[float]]:
        lam = rho / law.mean()
        pmfs = time_pmfs(lam, law, sizes)
        waits = [p[1:] @ np.arange(p.size - 1) / (lam * p[:-1].sum()) for p in pmfs]
        return pmfs, waits, [100 * p[-1] for p in pmfs]

    def draw(law: ServiceLaw, rho: float, capacity: int) -> Picture:
        (pmfs, waits, losses), at = rooms(law, rho), sizes.index(capacity)
        p = pmfs[at]
        shares = [Series("", np.arange(capacity + 1), p, "bars")]
        trade = [
            Series("Rooms for 1 to 40", waits, losses, "line", GREY),
            Series("This room", [waits[at]], [losses[at]], "points", ORANGE, size=[12]),
        ]
        longest, tallest = sizes[-1] * law.mean(), max(0.3, 1.06 * p.max())
        return Picture(
            [
                Panel("Number present n (customers)", "Share of time", (-1, 41), (0, tallest), shares, 130),
                Panel("Mean wait of the admitted (min)", "Lost (%)", (-longest / 40, longest), (-4, 65), trade, 180),
            ],
            {
                "Lost": percent(p[-1]),
                "Mean wait": f"{num(waits[at], 3)} min",
                "Server busy": percent(p[1:].sum()),
            },
        )

    return Explorer(
        "Loss against delay",
        "Above, the share of time with each number present. Below, the loss against the mean wait, as the room grows. "
        "In overload the room stays nearly full, and the wait grows while the loss levels off.",
        [
            law_menu(service, "Exponential"),
            slider("Offered load ρ", [0.6, 0.8, 1, 1.2, 1.5], start=1.2),
            slider("Room K", sizes, start=10),
        ],
        draw,
        contrast={"Room K": 40},
    )
