"""Chapter 4's explorers."""

from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from ..laws import Erlang, Exponential, Hyperexponential, ServiceLaw
from ..palette import GREEN, GREY, ORANGE
from ..prose import num
from ..simulation import Run, simulate
from ..theory import MG1
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series


def markov_state(service: Any = None) -> Explorer:
    """The path of (N, X), with the hazard rate at the present elapsed time."""
    laws: dict[str, ServiceLaw] = {
        "Erlang, 4 stages": Erlang(mean=1, k=4),
        "Exponential": Exponential(mean=1),
        "Hyperexponential": Hyperexponential(mean=1, scv=4),
    }

    @cache
    def path(law: ServiceLaw) -> tuple[Run, float]:
        """A run, and a time just before one of its busy periods begins."""
        run = simulate(MG1(0.8 / law.mean(), law), 400, rng=3)
        firsts = run.arrival[run.wait == 0]
        # Among the starts of busy periods, show one with several services and a modest queue.
        probes = firsts[:, None] + np.linspace(0, 9.5, 40) * law.mean()
        number, elapsed = run.number_at(probes), run.elapsed_at(probes) / law.mean()
        score = (number > 0).mean(1) - (number.max(1) > 5) - np.abs(elapsed.max(1) - 2.5) / 4
        return run, firsts[score.argmax()] - 0.35 * law.mean()

    def hazard(law: ServiceLaw, ages: np.ndarray) -> np.ndarray:
        rates = np.full(ages.shape, np.nan)
        possible = law.sf(ages) > 0
        with suppress(ValueError):  # no density: the path still makes sense, so only the curve is left out
            rates[possible] = law.hazard(ages[possible])
        return rates

    def draw(law: ServiceLaw, step: float) -> Picture:
        unit = law.mean()
        run, origin = path(law)
        now = origin + step * unit
        number, age = run.number_at(now), run.elapsed_at(now)
        rate = hazard(law, np.array([age]))[0] if number else np.nan
        ages = np.linspace(0, 4 * unit, 81)

        def window(t: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            shown = slice(max(t.searchsorted(origin) - 1, 0), t.searchsorted(origin + 10 * unit) + 1)
            return t[shown] - origin, y[shown]

        t, x = window(*run.elapsed_path())
        return Picture(
            [
                Panel(
                    "Time t (min)",
                    "N, and X / E[S]" if service is not None else "N, and X (min)",
                    (0, 10 * unit),
                    (0, 5.4),
                    [
                        Series("Elapsed service X(t)", t, x / unit, "area", GREEN),
                        Series("Number in system N(t)", *window(*run.number_path())),
                        Series("Now", [step * unit] * 2, [0, 6], "dash", ORANGE),
                    ],
                    height=170,
                ),
                Panel(
                    "Elapsed service x (min)",
                    "Hazard h(x) (per min)",
                    (0, 4 * unit),
                    (0, 3.6 / unit),
                    [
                        Series("Hazard rate", ages, hazard(law, ages), "line", GREY),
                        Series("The service in progress", [age], [rate], "points", ORANGE, size=[12]),
                    ],
                    height=150,
                ),
            ],
            {
                "State (N, X)": f"({number}, {num(age, 2)} min)" if number else "empty",
                "Rate of arrivals λ": f"{num(0.8 / unit, 3)} per min",
                "Rate of departure h(X)": "none" if np.isnan(rate) else f"{num(rate, 3)} per min",
            },
        )

    return Explorer(
        "The state (N, X) and the chance of a departure",
        "Above, the number in the system and the elapsed service over ten minutes, with a cursor. Below, the "
        "hazard rate, with a dot at the elapsed service under the cursor.",
        [law_menu(service, "Erlang, 4 stages", laws), slider("Now (min)", np.arange(0, 50) / 5, start=2)],
        draw,
        contrast={"Service time": "Exponential"},
    )


def joint_density(service: Any = None) -> Explorer:
    """f_k(x) from the flow equations, against snapshots of a simulation."""
    looks, levels = 400_000, range(1, 6)

    @cache
    def study(law: ServiceLaw, rho: float) -> tuple[MG1, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        queue = MG1(rho / law.mean(), law)
        run = simulate(queue, 200_000, rng=2)
        times = np.sort(np.random.default_rng(2).uniform(0, run.departure[-1], looks))
        reach = next((n for n in (2, 4, 8) if queue.residual.sf(n * law.mean()) < 0.02), 16)
        grid = np.linspace(0, reach, 65) * law.mean()
        ages = np.sort(np.append(grid, grid[1:] * (1 - 1e-9)))  # both sides of a jump
        curves = queue.joint_density(np.array(levels)[:, None], ages)
        return queue, run.number_at(times), run.elapsed_at(times), ages, curves

    def draw(law: ServiceLaw, rho: float, k: int) -> Picture:
        queue, number, elapsed, ages, curves = study(law, rho)
        seen = elapsed[number == k]
        counts, edges = np.histogram(seen, np.linspace(0, ages[-1], 17))
        bars = counts / looks / np.diff(edges)
        series = [
            Series("Simulation", (edges[1:] + edges[:-1]) / 2, bars, "bars"),
            Series("Formula", ages, curves[k - 1], "line", ORANGE),
        ]
        y_range = (0, 1.1 * max(curves[k - 1].max(), bars.max()))
        return Picture(
            [Panel("Elapsed service x (min)", "Joint density (per min)", (0, ages[-1]), y_range, series, 240)],
            {
                "Whole area: P(N = k)": num(queue.number.pmf(k, method="supplementary"), 3),
                f"Share of {looks:,} snapshots": num(seen.size / looks, 3),
                "Their mean elapsed time": f"{num(seen.mean(), 3)} min" if seen.size else "none",
            },
        )

    return Explorer(
        "The joint density against a simulation",
        "The density of elapsed service when k customers are present, as a curve from the formula and as a "
        "histogram from a simulation. They agree, and both shift to longer elapsed times as k grows.",
        [
            law_menu(service, "Erlang, 2 stages"),
            slider("Utilization ρ", [0.5, 0.6, 0.7, 0.8, 0.9], start=0.5),
            slider("Number present k", levels, start=1),
        ],
        draw,
        contrast={"Number present k": 4},
    )
