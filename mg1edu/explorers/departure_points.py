"""Chapter 5's explorers."""

from typing import Any

import numpy as np

from ..laws import ServiceLaw
from ..palette import GREEN, GREY, ORANGE
from ..prose import num
from ..simulation import replay
from ..theory import MG1
from ..theory.departure import transition_matrix
from .explorer import Explorer, menu, slider
from .laws import law_menu
from .picture import Panel, Picture, Series

_STATES = 13
_STATE_RANGE = (-0.6, _STATES - 0.4)


def embedded_chain(service: Any = None) -> Explorer:
    """The transition matrix of the departure chain, and its stationary law."""
    states, rows = np.arange(_STATES), 7
    j, i = np.meshgrid(states, states[:rows])

    def draw(law: ServiceLaw, rho: float) -> Picture:
        queue = MG1(rho / law.mean(), law)
        matrix = transition_matrix(queue.arrival_rate, law, _STATES)[:rows]
        pi = queue.number.pmf(states)
        side = 24 * matrix**0.5
        seen = side > 0.8  # pixels
        squares = Series("Area of a square = probability", j[seen], i[seen], "squares", size=side[seen])
        return Picture(
            [
                Panel(
                    "To state j (customers)",
                    "From state i",
                    _STATE_RANGE,
                    (rows - 0.4, -0.6),
                    [squares],
                    175,
                    True,
                ),
                Panel(
                    "Number left behind n (customers)",
                    "Probability πₙ",
                    _STATE_RANGE,
                    (0, max(0.42, 1.06 * pi.max())),
                    [
                        Series("Stationary law", states, pi, "bars"),
                        Series("M/M/1 at the same load", states, (1 - rho) * rho**states, "rings", ORANGE),
                    ],
                    height=160,
                    whole_numbers=True,
                ),
            ],
            {
                "Step down: k₀": num(matrix[0, 0], 3),
                "Stay level: k₁": num(matrix[0, 1], 3),
                "Left empty: π₀": num(pi[0], 3),
                "More than 12 left": num(queue.number.sf(12), 2),
            },
        )

    return Explorer(
        "The matrix and its stationary law",
        "Above, the transition matrix as squares: a band that starts one step left of the diagonal and fades "
        "to the right. Below, the stationary probabilities beside those of M/M/1; they agree at zero.",
        [law_menu(service, "Exponential"), slider("Utilization ρ", np.arange(2, 20) / 20, start=0.7)],
        draw,
    )


def three_views(service: Any = None) -> Explorer:
    """What arrivals find, what departures leave, and what the clock sees, for three arrival patterns."""
    customers, states = 30_000, np.arange(_STATES)
    shapes = {"Poisson": 1.0, "Evenly spaced": np.inf, "Bursty": 0.25}  # of a gamma law for the gaps

    def draw(shape: float, law: ServiceLaw, rho: float) -> Picture:
        rng = np.random.default_rng(4)
        gaps = rng.gamma(shape, 1 / shape, customers) if np.isfinite(shape) else np.ones(customers)
        run = replay(np.cumsum(gaps) * law.mean() / rho, law.rvs(customers, rng=rng))
        found, left = (
            np.bincount(counts, minlength=_STATES)[:_STATES] / customers
            for counts in (run.seen_by_arrivals(), run.left_by_departures())
        )
        clock = np.append(run.time_fractions(), np.zeros(_STATES))[:_STATES]
        series = [
            Series("The clock sees", states, clock, "bars", GREY),
            Series("Arrivals find", states, found, "rings", ORANGE, size=[14] * _STATES),
            Series("Departures leave", states, left, "points", GREEN, size=[6] * _STATES),
        ]
        y_range = (-0.015, max(0.5, 1.08 * max(found.max(), clock.max())))
        return Picture(
            [Panel("Number in the system n (customers)", "Share", _STATE_RANGE, y_range, series, 240, True)],
            {
                "1 − ρ": num(1 - rho),
                "Empty, by the clock": num(clock[0], 3),
                "Empty, for arrivals": num(found[0], 3),
                "Empty, for departures": num(left[0], 3),
            },
        )

    return Explorer(
        f"Three views of {customers:,} simulated customers",
        "For each number in the system: the share of time, the share of arrivals that find it, and the share "
        "of departures that leave it. The last two always coincide; the first joins them for Poisson arrivals.",
        [
            menu("Arrivals", shapes, start="Poisson"),
            law_menu(service, "Erlang, 2 stages"),
            slider("Utilization ρ", [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], start=0.7),
        ],
        draw,
        contrast={"Arrivals": "Evenly spaced"},
    )
