"""Chapter 2's explorers."""

from functools import cache
from typing import Any

import numpy as np

from ..laws import ServiceLaw
from ..palette import GREY, ORANGE
from ..prose import num
from ..simulation import simulate
from ..theory import MG1
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series


def sawtooth(service: Any = None) -> Explorer:
    """The remaining service R(t), and its running average closing in on λE[S²]/2."""

    def draw(law: ServiceLaw, rho: float) -> Picture:
        unit = law.mean()
        queue = MG1(rho / unit, law)
        run = simulate(queue, 20_000, rng=24)  # a seed that puts a long job in view at every load
        t, r = run.residual_path()
        shown = slice(t.searchsorted(40 * unit) + 3)
        # Read at departures, when only whole triangles lie to the left.
        average = np.cumsum(run.service**2 / 2) / run.departure
        marks = np.unique(np.geomspace(1, len(run), 120).astype(int)) - 1
        theory = queue.arrival_rate * law.moment(2) / 2
        top = max(2.6 * unit, 1.2 * theory if np.isfinite(theory) else 0)
        level = Series("Formula: λE[S²]/2", [1, len(run)], [theory, theory], "dash", ORANGE)
        return Picture(
            [
                Panel(
                    "Time t (min)",
                    "R(t) (min)",
                    (0, 40 * unit),
                    (0, 7 * unit),
                    [Series("Remaining service R(t)", [0, *t[shown]], [0, *r[shown]], "area")],
                    height=140,
                ),
                Panel(
                    "Customers served so far",
                    "Average of R (min)",
                    (1, len(run)),
                    (0, top),
                    [Series("Average height so far", marks + 1, average[marks]), level],
                    height=170,
                    log_x=True,
                ),
            ],
            {
                "Second moment E[S²]": f"{num(law.moment(2), 3)} min²",
                "Formula λE[S²]/2": f"{num(theory, 3)} min",
                "Average of the whole run": f"{num(average[-1], 3)} min",
            },
        )

    return Explorer(
        "The sawtooth and its average",
        "Above, the remaining service over time: one triangle for each customer. Below, its running "
        "average, which wanders at first and then settles near the value of the formula.",
        [law_menu(service, "Constant"), slider("Utilization ρ", np.arange(1, 10) / 10, start=0.4)],
        draw,
        contrast={"Service time": "90% short, 10% long"},
    )


def observers(service: Any = None) -> Explorer:
    """Observers dropped at random on back-to-back services land mostly in the long ones."""

    @cache
    def time_line(law: ServiceLaw) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Service times, when each ends, and where the observers land."""
        rng = np.random.default_rng(8)
        sizes = law.rvs(20_000, rng=rng)
        ends = np.cumsum(sizes)
        return sizes, ends, rng.uniform(0, ends[-1], 10_000)

    def draw(law: ServiceLaw, count: int) -> Picture:
        unit = law.mean()
        sizes, ends, landings = time_line(law)
        landings = landings[:count]
        hit = ends.searchsorted(landings)
        centres = np.arange(0, 8.1, 0.5) * unit
        edges = np.append(centres - 0.25 * unit, np.inf)

        def shares(lengths: np.ndarray) -> np.ndarray:
            return 100 * np.histogram(lengths, edges)[0] / lengths.size

        top = 1.12 * max(shares(sizes).max(), shares(sizes[hit]).max())
        window = 30 * unit
        visible = ends[: ends.searchsorted(window) + 1]
        blocks = np.column_stack([visible - np.diff(visible, prepend=0), visible]).repeat(2, axis=1).ravel()
        heights = np.outer(sizes[: visible.size], [0, 1, 1, 0]).ravel()
        # The long line has too few observers in any one stretch, so the close-up gets its own.
        near = np.random.default_rng(1).uniform(0, window, int(count**0.5))
        return Picture(
            [
                Panel(
                    "Time (min): a small example",
                    "Length (min)",
                    (0, window),
                    (-0.8 * unit, 7 * unit),
                    [
                        Series("Services, back to back", blocks, heights, "area"),
                        Series("Observers", near, np.full(near.size, -0.4 * unit), "points", ORANGE, [5] * near.size),
                    ],
                    height=130,
                ),
                Panel(
                    "Length (min); last bar: all longer",
                    "Share (%)",
                    (-0.3 * unit, 8.4 * unit),
                    (-0.04 * top, top),
                    [
                        Series("Share of all services", centres, shares(sizes), "bars", GREY),
                        Series("Share of observers", centres, shares(sizes[hit]), "diamonds", ORANGE),
                    ],
                    height=170,
                ),
            ],
            {
                "Mean length seen": f"{num(sizes[hit].mean(), 3)} min",
                "Formula E[S²]/E[S]": f"{num(law.moment(2) / unit, 3)} min",
                "Mean time left": f"{num((ends[hit] - landings).mean(), 3)} min",
                "Formula E[S²]/(2E[S])": f"{num(law.moment(2) / (2 * unit), 3)} min",
            },
        )

    return Explorer(
        "Observers dropped on a time line",
        "Above, services laid end to end, each drawn as tall as it is long, with a marker for each observer "
        "who lands in one. Below, the lengths of all services beside the lengths that the observers meet, "
        "which are shifted towards long services.",
        [
            law_menu(service, "Constant"),
            slider("Observers", [10, 30, 100, 300, 1000, 3000, 10_000], start=1000),
        ],
        draw,
        contrast={"Service time": "Exponential"},
    )
