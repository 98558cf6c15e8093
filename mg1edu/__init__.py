"""The M/G/1 queue: service laws, exact results and simulation, in the book's notation.

>>> import mg1edu as mg
>>> queue = mg.MG1(arrival_rate=1 / 6, service=mg.Gamma(mean=5.5, sd=4))
>>> round(queue.response.mean(), 2)
51.75
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import scheduling
    from .errors import AccuracyError, EstimateWarning, UnstableQueueError
    from .laws import (
        Deterministic,
        Discrete,
        Empirical,
        Erlang,
        Exponential,
        Gamma,
        Hyperexponential,
        LogNormal,
        Mixture,
        Moments,
        Pareto,
        ServiceLaw,
        Uniform,
        Weibull,
        with_breakdowns,
        with_rework,
    )
    from .simulation import Estimate, Run, replay, simulate
    from .theory import GM1, MG1, MG1K, BatchMG1, erlang_b, erlang_c, max_arrival_rate

# Written out, since a copy that is not installed has no metadata. A test checks it against pyproject.toml.
__version__ = "0.1.0"

__all__ = [
    "GM1",
    "MG1",
    "MG1K",
    "AccuracyError",
    "BatchMG1",
    "Deterministic",
    "Discrete",
    "Empirical",
    "Erlang",
    "Estimate",
    "EstimateWarning",
    "Exponential",
    "Gamma",
    "Hyperexponential",
    "LogNormal",
    "Mixture",
    "Moments",
    "Pareto",
    "Run",
    "ServiceLaw",
    "Uniform",
    "UnstableQueueError",
    "Weibull",
    "erlang_b",
    "erlang_c",
    "max_arrival_rate",
    "replay",
    "scheduling",
    "simulate",
    "with_breakdowns",
    "with_rework",
]

_MODULES = ("errors", "laws", "theory", "scheduling", "simulation")


def __getattr__(name: str) -> Any:
    """Load each name at its first use. SciPy takes a second to import, and marking homework needs none of it."""
    if name in _MODULES:
        return import_module(f".{name}", __name__)
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = next(module for module in map(__getattr__, _MODULES) if hasattr(module, name))
    return globals().setdefault(name, getattr(home, name))


def __dir__() -> list[str]:
    return sorted([*__all__, "__version__"])
