"""Turn one SciPy distribution into a ServiceLaw, or say why it cannot be one."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import scipy

from .._helpers import checks
from .base import ServiceLaw
from .continuous import Continuous, Histogram
from .discrete import Discrete

_MOST_ATOMS = 2**22


def from_scipy(service: Any) -> ServiceLaw:
    if isinstance(service, scipy.stats.rv_continuous | scipy.stats.rv_discrete):
        if service.numargs:
            raise TypeError(f"service needs its parameters: write stats.{service.name}({service.shapes})")
        service = service()
    if not (hasattr(service, "support") and hasattr(service, "cdf")):
        raise TypeError(
            "service must be a distribution, such as Exponential(mean=5), Deterministic(5), "
            f"Empirical(samples) or scipy.stats.gamma(2, scale=3); got {service!r:.60}"
        )
    if hasattr(service, "dist"):
        service = _with_plain_parameters(service)
    name = describe(service)
    low, high = service.support()
    if np.ndim(low) or np.ndim(high):
        raise ValueError(f"service must be one distribution, but {name} has an array of parameters")
    if math.isnan(low) or math.isnan(high):
        raise ValueError(f"service must have valid parameters, and SciPy rejects those of {name}")
    if low < 0:
        raise ValueError(f"a service time cannot be negative, but {name} takes values down to {low:g}")
    if _is_discrete(service):
        return _list_atoms(service, name)
    bins = getattr(getattr(service, "dist", None), "_hbins", None)
    law = Continuous(service, name) if bins is None else Histogram(service, name, bins.astype(float))
    if law.mean() == math.inf:
        raise ValueError(f"the mean service time must be finite, but {name} has an infinite mean (inf)")
    return law


def _with_plain_parameters(frozen: Any) -> Any:
    """SciPy cannot work with a Decimal or a Fraction, and would drop the unit of a timedelta."""
    given = [*frozen.args, *frozen.kwds.values()]
    for value in given:
        checks.require_plain(f"a parameter of stats.{frozen.dist.name}", value)
    if not any(isinstance(value, Decimal | Fraction) for value in given):
        return frozen
    return frozen.dist(*map(float, frozen.args), **{key: float(value) for key, value in frozen.kwds.items()})


def describe(service: Any) -> str:
    if not hasattr(service, "dist"):
        return str(service)
    family = "rv_histogram" if isinstance(service.dist, scipy.stats.rv_histogram) else service.dist.name
    arguments = [*map(str, service.args), *(f"{key}={value}" for key, value in service.kwds.items())]
    return f"{family}({', '.join(arguments)})"


def _is_discrete(service: Any) -> bool:
    # SciPy does not export the base class of its newer discrete variables.
    newer = any(cls.__name__ == "DiscreteDistribution" for cls in type(service).__mro__)
    return newer or isinstance(getattr(service, "dist", None), scipy.stats.rv_discrete)


def _list_atoms(service: Any, name: str) -> Discrete:
    low, high = service.support()
    listed: Any = getattr(service, "dist", None)
    if hasattr(listed, "xk"):
        return Discrete(listed.xk + (low - listed.xk.min()), listed.pk)
    count = 256
    while count <= _MOST_ATOMS:
        steps = np.arange(min(count, high - low + 1))
        # SciPy's pmf is 0 unless x − loc is exactly whole, which rounding can spoil. So `loc` is taken off first.
        probs = _unshifted(service).pmf(_unshifted(service).support()[0] + steps)
        if low + count > high or (probs[-1] < 1e-300 and probs.sum() > 0.5):
            return Discrete(low + steps, probs)
        # A law with very many values is cut short, but only if its tail falls too fast to affect any moment.
        if count >= 2**18 and probs.sum() > 0.5 and probs[-1] < min(1e-16 / count, 1e-8 * probs[count // 2]):
            kept = np.cumsum(probs[::-1])[::-1] > 1e-30
            return Discrete((low + steps)[kept], probs[kept])
        count *= 4
    raise ValueError(
        f"a discrete service law must end within {_MOST_ATOMS:,} values, and {name} does not "
        "(its mean may even be infinite); use a continuous law, such as Pareto"
    )


def _unshifted(service: Any) -> Any:
    if not hasattr(service, "dist"):
        return service
    shapes = {key: value for key, value in service.kwds.items() if key != "loc"}
    return service.dist(*service.args[: service.dist.numargs], **shapes)
