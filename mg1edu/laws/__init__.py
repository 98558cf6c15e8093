"""The laws, or probability distributions, of a service time: the G in M/G/1."""

from .base import ServiceLaw
from .convert import as_service_law
from .discrete import Deterministic, Discrete, Empirical
from .mixture import Hyperexponential, Mixture
from .moments import Moments
from .named import Erlang, Exponential, Gamma, LogNormal, Pareto, Uniform, Weibull
from .stretched import with_breakdowns, with_rework

__all__ = [
    "Deterministic",
    "Discrete",
    "Empirical",
    "Erlang",
    "Exponential",
    "Gamma",
    "Hyperexponential",
    "LogNormal",
    "Mixture",
    "Moments",
    "Pareto",
    "ServiceLaw",
    "Uniform",
    "Weibull",
    "as_service_law",
    "with_breakdowns",
    "with_rework",
]
