"""The planner's question: how much traffic can one server take, and still meet a target?"""

from typing import Any

import scipy

from .._helpers import checks
from ..errors import AccuracyError
from ..laws import ServiceLaw, as_service_law
from .numerics.duration import require_resolvable
from .numerics.inversion import Lines
from .times import Response, Wait


def max_arrival_rate(
    service: Any, *, wait: float | None = None, response: float | None = None, q: float | None = None
) -> float:
    """The highest arrival rate at which one server, first come first served, meets a target.

    `service` is the law of the service time. The target is one of `wait=` and `response=`, in the same
    unit of time. It is an upper limit on the mean, or with `q=0.99` on the 99th percentile. The rate is per unit
    of time. It is 0 if any traffic at all would miss the target. If even a customer who never waits would miss it,
    the function raises ValueError.
    See Chapter 7, "How much load can you promise?".

    >>> import mg1edu as mg
    >>> round(mg.max_arrival_rate(mg.Exponential(mean=1), response=5), 6)
    0.8
    >>> round(mg.max_arrival_rate(mg.Exponential(mean=1), response=10, q=0.99), 4)
    0.5395
    """
    law = as_service_law(service)
    name = checks.exactly_one("max_arrival_rate", wait=wait, response=response)
    target = checks.non_negative(name, response if wait is None else wait)
    if q is not None and not 0 < (q := checks.real("q", q)) < 1:
        raise ValueError(f"q must lie strictly between 0 and 1, as 0.99 does for the 99th percentile; got {q}")
    own = 0.0 if name == "wait" else law.mean() if q is None else law.ppf(q)
    if target < own * (1 - 1e-12):
        measure = "mean" if q is None else f"{q:g} quantile"
        raise ValueError(f"no arrival rate meets response={target:g}: the {measure} of the service alone is {own:.6g}")
    if q is not None:
        return _load_for_tail(law, name, target, q) / law.mean()
    # Pollaczek–Khinchine, E[W] = λ E[S²] / (2 (1 − λ E[S])), solved for λ.
    allowed = max(target - own, 0.0)
    return 2 * allowed / (law.moment(2) + 2 * allowed * law.mean())


def _load_for_tail(law: ServiceLaw, name: str, target: float, q: float) -> float:
    """The ρ at which P(X > target) = 1 − q. The tail rises with the load, so there is only one."""
    require_resolvable(checks.levels([q]))
    lines = Lines(law)  # the costly part, and the same at every load

    def overshoot(rho: float) -> float:
        wait = Wait(rho / law.mean(), law, lines)
        return (wait if name == "wait" else Response(wait)).sf(target) - (1 - q)

    if overshoot(0.0) >= -1e-15:
        return 0.0
    for spare in (1e-1, 1e-3, 1e-6, 1e-9):
        if overshoot(1 - spare) > 0:
            return scipy.optimize.brentq(overshoot, 0.0, 1 - spare, xtol=1e-15, rtol=1e-12)
    raise AccuracyError(f"{name}={target:g} is met even at ρ = 1 − 1e-9, so the only limit is ρ < 1")
