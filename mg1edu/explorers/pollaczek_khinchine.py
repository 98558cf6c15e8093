"""Chapter 3's explorers."""

from functools import cache
from typing import Any

import numpy as np

from ..laws import Deterministic, Exponential, Gamma, Moments, ServiceLaw, as_service_law
from ..palette import GREEN, GREY, ORANGE
from ..prose import num
from ..simulation import simulate
from ..theory import MG1
from .explorer import Explorer, menu, slider
from .picture import Panel, Picture, Series


def load_and_variability(service: Any = None) -> Explorer:
    """The mean wait against load, for a variability that the reader sets."""
    loads = 1 - np.geomspace(0.999, 0.01, 70)
    own = None if service is None else as_service_law(service)

    @cache
    def curve(law: ServiceLaw) -> list[float]:
        return [MG1(rho / law.mean(), law).wait.mean() for rho in loads]

    unit = own.mean() if own else 1.0
    guides = [
        Series("M/M/1 (c² = 1)", loads, curve(Exponential(mean=unit)), "dash", GREY),
        Series("M/D/1 (c² = 0)", loads, curve(Deterministic(unit)), "dot", GREEN),
    ]

    @cache
    def law_of(scv: float) -> ServiceLaw:
        return Gamma(mean=unit, scv=scv) if scv else Deterministic(unit)

    def draw(rho: float, choice: float | ServiceLaw) -> Picture:
        law = choice if isinstance(choice, ServiceLaw) else law_of(choice)
        queue = MG1(rho / unit, law)
        wait = queue.wait.mean()
        # A seed for each setting, or one unlucky sample would look like a bias at every load.
        seed = round(100 * rho) + 100 * round(4 * min(law.scv(), 99))
        measured = simulate(queue, 100_000, rng=seed).mean_wait(warn=False)
        series = [
            *guides,
            Series("Your c²", loads, curve(law)),
            Series("", [rho, rho, 0], [0, wait, wait], "dot"),
            Series("Simulation", [rho], [measured.value], "diamonds", ORANGE),
        ]
        return Picture(
            [Panel("Utilization ρ", "Mean wait E[W] (min)", (0, 1), (0, 25 * unit), series, height=260)],
            {
                "Load factor ρ/(1 − ρ)": num(rho / (1 - rho), 3),
                "Variability factor (1 + c²)/2": num((1 + law.scv()) / 2, 3),
                "Formula E[W]": f"{num(wait, 3)} min",
                "Simulated, 95%": f"{num(measured.low, 3)} to {num(measured.high, 3)}",
            },
        )

    label = "Variability c²"
    spreads = [0, 0.25, 0.5, 1, 1.5, 2, 3, 4]
    return Explorer(
        "What load and variability cost",
        "The mean wait against utilization. Every curve is flat at first and shoots up near a utilization "
        "of 1; more variable service scales the whole curve up.",
        [
            slider("Utilization ρ", np.arange(2, 19) / 20, start=0.8),
            menu(label, {"Your law": own, **{num(c): c for c in spreads}}, start="Your law")
            if own
            else slider(label, spreads, start=2),
        ],
        draw,
        contrast={} if own else {label: 0},
    )


def training(service: Any = None) -> Explorer:
    """Which changes of mean and spread leave customers better off? `service` is the law before training."""
    before = as_service_law(Exponential(mean=5) if service is None else service)
    if before.var() == np.inf:
        raise ValueError(f"the break-even curve needs a finite variance, and {before} has an infinite one")
    scale, rate = before.mean() / 5, 5 / 6 / before.mean()
    target = MG1(rate, before).number.mean()
    # Solving E[N] = ρ + (ρ² + λ²σ²) / (2 (1 − ρ)) = target for σ², at each mean.
    means = np.linspace(4.5, 5.9, 561) * scale
    rho = rate * means
    variance = (2 * (1 - rho) * (target - rho) - rho**2) / rate**2
    keep = variance >= 0
    keep[np.argmin(keep)] = True  # one point more, to bring the curve down to the axis
    sd = np.sqrt(np.maximum(variance[keep], 0))

    def draw(mean: float, spread: float) -> Picture:
        queue = MG1(rate, Moments(mean=mean, sd=spread))
        number = queue.number.mean()
        verdict = "No change" if np.isclose(number, target) else "Better" if number < target else "Worse"
        series = [
            Series("Better than before", means[keep], sd, "area", GREEN),
            Series("Break-even", means[keep], sd, "line", GREEN),
            Series("Before", [before.mean()], [before.std()], "rings", GREY, size=[15]),
            Series("After", [mean], [spread], "points", ORANGE, size=[11]),
        ]
        x_range, y_range = (
            (4.5 * scale, 5.9 * scale),
            (-0.2 * scale, max(8.4 * scale, 1.1 * before.std())),
        )
        return Picture(
            [
                Panel(
                    "Mean service time (min)",
                    "Standard deviation (min)",
                    x_range,
                    y_range,
                    series,
                    height=260,
                )
            ],
            {
                "Utilization ρ": num(queue.utilization, 3),
                f"E[N] (before: {num(target)})": num(number),
                f"E[T] (before: {num(target / rate)} min)": f"{num(queue.response.mean())} min",
                "Verdict": verdict,
            },
        )

    mean_steps = (np.arange(46, 59) / 10 * scale).tolist()
    spread_steps = (np.arange(0, 17) / 2 * scale).tolist()
    return Explorer(
        "Is the training worth it?",
        "The plane of mean service time against its standard deviation. A falling break-even curve passes "
        "through the untrained clerk; only points below it shorten the queue. It meets the axis a little "
        "to the right, and beyond that no standard deviation is small enough.",
        [
            slider("Mean after (min)", mean_steps, start=mean_steps[9]),
            slider("St. dev. after (min)", spread_steps, start=spread_steps[8]),
        ],
        draw,
        contrast={"St. dev. after (min)": spread_steps[0]},
    )
