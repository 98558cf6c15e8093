"""Chapter 7's explorers."""

from functools import cache
from typing import Any

import numpy as np

from ..laws import Deterministic, Discrete, Exponential, Gamma, LogNormal, ServiceLaw, as_service_law
from ..palette import BLUE, GREEN, GREY, ORANGE
from ..prose import num
from ..theory import MG1
from .explorer import Explorer, slider
from .laws import law_menu
from .picture import Panel, Picture, Series, Style


def same_two_moments(service: Any = None) -> Explorer:
    """Three laws with one mean and one variance have one mean wait, and different tails."""
    own = None if service is None else as_service_law(service)
    unit = own.mean() if own else 10.0
    looks: list[tuple[Style, str]] = [("dot", GREEN), ("line", BLUE), ("dash", ORANGE), ("line", GREY)]

    @cache
    def draw(rho: float, scv: float) -> Picture:
        laws = {
            "Nothing or a fixed time": Discrete([0, unit * (1 + scv)], [scv / (1 + scv), 1 / (1 + scv)]),
            "Gamma": Gamma(mean=unit, scv=scv),
            "Lognormal": LogNormal(mean=unit, scv=scv),
            **({"Your law": own} if own else {}),
        }
        waits = {name: MG1(rho / unit, law).wait for name, law in laws.items()}
        mean = waits["Gamma"].mean()
        percentiles = {name: wait.ppf(0.999) for name, wait in waits.items()}
        t = np.linspace(0, 1.2 * max(percentiles.values()), 31)
        series = [Series(name, t, wait.sf(t), *look) for (name, wait), look in zip(waits.items(), looks, strict=False)]
        return Picture(
            [Panel("Wait t (ms)", "P(W > t)", (0, t[-1]), (1e-4, 1), series, 260, log_y=True)],
            {
                "Mean wait of all three": f"{num(mean, 3)} ms",
                **{f"99.9%: {name.lower()}": f"{num(wait, 3)} ms" for name, wait in percentiles.items()},
            },
        )

    return Explorer(
        "Same mean, same variance",
        "Tails of the wait, on a logarithmic scale, for three service laws with the same first two moments. They "
        "agree for short waits and fan out for long ones, with the lognormal highest.",
        [
            slider("Utilization ρ", [0.3, 0.5, 0.7, 0.85, 0.95], start=0.5),
            slider("Variability c²", [0.5, 1, 2, 3], start=2),
        ],
        draw,
        contrast={"Utilization ρ": 0.95},
    )


def capacity(service: Any = None) -> Explorer:
    """The highest load at which 99% of waits meet a target."""
    laws: dict[str, ServiceLaw] = {
        "Constant": Deterministic(10),
        "Exponential": Exponential(mean=10),
        "Gamma, c² = 2": Gamma(mean=10, scv=2),
        "Lognormal, c² = 2": LogNormal(mean=10, scv=2),
    }
    loads = np.array([0.01, 0.02, 0.04, 0.07, *np.arange(2, 18) / 20, 0.875, 0.9, 0.92, 0.94, 0.96])

    @cache
    def curves(law: ServiceLaw) -> tuple[list[float], list[float]]:
        waits = [MG1(rho / law.mean(), law).wait for rho in loads]
        return [wait.ppf(0.99) for wait in waits], [wait.mean() for wait in waits]

    def draw(law: ServiceLaw, multiple: float) -> Picture:
        target, (percentile, mean) = multiple * law.mean() / 10, curves(law)
        best, by_mean = (float(np.interp(target, np.minimum(curve, 1e300), loads)) for curve in (percentile, mean))
        series = [
            Series("99th percentile", loads, percentile),
            Series("Mean", loads, mean, "dash", GREY),
            Series("Target", [0, best, best], [target, target, 0], "dot", ORANGE),
        ]

        def shown(rho: float) -> str:
            return f"over {loads[-1]}" if rho == loads[-1] else f"about {rho:.2f}"

        return Picture(
            [Panel("Utilization ρ", "Wait (ms)", (0, 1), (0, 32 * law.mean()), series, 250)],
            {"Highest load, for 99%": shown(best), "Highest load, for the mean": shown(by_mean)},
        )

    return Explorer(
        "How much load can you promise?",
        "The 99th percentile of the wait and its mean, against load. A target cuts the percentile's curve at a much "
        "lower load than the mean's.",
        [
            law_menu(service, "Gamma, c² = 2", laws),
            slider("Target (ms, for E[S] = 10 ms)", np.arange(25, 301, 25), start=100),
        ],
        draw,
        contrast={"Service time": "Constant"},
    )
