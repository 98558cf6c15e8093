"""Chapter 9's explorer."""

from functools import cache
from typing import Any

import numpy as np

from ..laws import Deterministic, Exponential, ServiceLaw, as_service_law
from ..palette import GREY, ORANGE
from ..prose import num, percent
from ..scheduling import mean_wait
from ..theory import MG1
from .explorer import Explorer, menu, slider
from .picture import Panel, Picture, Series

_LISTENING = 1.0  # ms at full power, in every nap


def sleep_or_serve(service: Any = None) -> Explorer:
    """The mean wait against the power saved, as a radio's naps grow longer."""
    law = as_service_law(Deterministic(2) if service is None else service)
    naps = np.geomspace(_LISTENING, 60, 50)

    @cache
    def vacation(nap: float, is_random: bool) -> ServiceLaw:
        return Exponential(mean=nap) if is_random else Deterministic(nap)

    @cache
    def outcome(nap: float, rho: float, is_random: bool) -> tuple[float, float]:
        wait = mean_wait(MG1(rho / law.mean(), law), vacation=vacation(nap, is_random))
        return 100 * (1 - rho) * (1 - _LISTENING / nap), wait

    def draw(nap: float, rho: float, is_random: bool) -> Picture:
        saved, wait = outcome(nap, rho, is_random)
        awake = MG1(rho / law.mean(), law).wait.mean()
        series = [
            Series("Any nap", *np.transpose([outcome(mean, rho, is_random) for mean in naps])),
            Series("Never asleep", [0, 100], [awake] * 2, "dash", GREY),
            Series("Your nap", [saved], [wait], "points", ORANGE, [12]),
        ]
        top = 45 + (awake if np.isfinite(awake) else 0)
        return Picture(
            [Panel("Power saved (%)", "Mean wait (ms)", (0, 100), (0, top), series, 250)],
            {
                "Power saved": percent(saved / 100),
                "Most that can be": percent(1 - rho),
                "Mean wait": f"{num(wait, 3)} ms",
            },
        )

    return Explorer(
        "Delay against power saved",
        "The mean wait against the power saved, as naps get longer. The curve is almost flat at first, and then "
        "turns sharply upwards as the saving nears the idle share of time.",
        [
            slider("Mean nap (ms)", [1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40], start=10),
            slider("Utilization ρ", [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8], start=0.2),
            menu("Naps are", {"All the same": False, "Exponential": True}, start="All the same"),
        ],
        draw,
        contrast={"Mean nap (ms)": 20},
    )
