"""How often the 95% interval holds the true mean wait, and whether the caveats fall where it does not."""

from collections.abc import Iterator
from itertools import product

import numpy as np

import mg1edu as mg

from .report import Row

_RUNS, _CUSTOMERS = 500, 200_000
_ORDINARY = (mg.Exponential(mean=1), mg.Deterministic(1), mg.LogNormal(mean=1, scv=2))
_HARD_RUNS, _HARD_LENGTHS = 200, (20_000, 100_000, 500_000)
_HARD = {
    "1000 once in 10⁵": mg.Discrete([1, 1000], [1 - 1e-5, 1e-5]),
    "100 once in 10⁴": mg.Discrete([1, 100], [1 - 1e-4, 1e-4]),
    "30 once in 10⁵": mg.Discrete([1, 30], [1 - 1e-5, 1e-5]),
    "a rare slow kind": mg.Hyperexponential(probs=[1 - 2e-4, 2e-4], means=[1, 50]),
    "lognormal, c² = 10": mg.LogNormal(mean=1, scv=10),
    "lognormal, c² = 4": mg.LogNormal(mean=1, scv=4),
    "Weibull, c² = 10": mg.Weibull(mean=1, scv=10),
}


def measure() -> Iterator[Row]:
    yield from _ordinary_laws()
    yield from _hard_laws()
    yield from _rooms()


def _estimates(queue: mg.MG1, customers: int, runs: int) -> list[mg.Estimate]:
    return [mg.simulate(queue, customers, rng=seed).mean_wait(warn=False) for seed in range(runs)]


def _ordinary_laws() -> Iterator[Row]:
    for law in _ORDINARY:
        for rho in (0.5, 0.9):
            queue = mg.MG1(rho, law)
            estimates = _estimates(queue, _CUSTOMERS, _RUNS)
            covered = 100 * sum(queue.wait.mean() in estimate for estimate in estimates) / _RUNS
            doubted = 100 * sum(estimate.caveat is not None for estimate in estimates) / _RUNS
            yield Row(f"coverage, {type(law).__name__}, ρ = {rho}", covered, "%", 98, 92)
            yield Row(f"caveats, {type(law).__name__}, ρ = {rho}", doubted, "%", at_most=5)


def _hard_laws() -> Iterator[Row]:
    """Laws whose mean wait rests on jobs that a run may never see. Only intervals with no caveat are counted."""
    for name, law in _HARD.items():
        queue = mg.MG1(0.5 / law.mean(), law)
        held = [
            [queue.wait.mean() in each for each in _estimates(queue, customers, _HARD_RUNS) if each.caveat is None]
            for customers in _HARD_LENGTHS
        ]
        trusted = sum(map(len, held))
        covered = 100 * sum(map(sum, held)) / trusted if trusted else 100
        detail = ", ".join(f"{sum(runs)} of {len(runs)} at {n:,}" for runs, n in zip(held, _HARD_LENGTHS, strict=True))
        yield Row(f"coverage with no caveat, {name}", covered, "%", at_least=90, detail=detail)


def _rooms() -> Iterator[Row]:
    """Finite rooms at loads from 0.5 to 2, with ordinary and hard laws. Only intervals with no caveat are counted."""
    generator = np.random.default_rng(1)
    for law in (*_ORDINARY, _HARD["100 once in 10⁴"], _HARD["lognormal, c² = 10"]):
        held: dict[str, list[bool]] = {"loss": [], "wait": []}
        for load, capacity in product((0.5, 0.9, 1, 2), (2, 8, 30)):
            room = mg.MG1K(load / law.mean(), law, capacity=capacity)
            for customers in (3_000, 20_000, 100_000) * 10:
                run = mg.simulate(room, customers, rng=generator)
                for name, estimate, exact in (
                    ("loss", run.loss_probability(warn=False), room.loss_probability),
                    ("wait", run.mean_wait(warn=False), room.wait.mean()),
                ):
                    if estimate.caveat is None:
                        held[name].append(exact in estimate)
        for name, runs in held.items():
            covered, detail = 100 * sum(runs) / len(runs), f"{sum(runs)} of {len(runs)}, in 360 runs"
            yield Row(f"a room's {name}, no caveat, {law}", covered, "%", at_least=90, detail=detail)
