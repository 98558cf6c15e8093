"""Chapter 8: mean times under each discipline, overall, by job size and by class."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._helpers import checks
from .._helpers.checks import Array
from ..laws import ServiceLaw
from ..theory import MG1
from ..theory.classes import as_classes, merge, shares
from .absence import setup_delay, vacation_delay
from .by_size import BySize
from .disciplines import BY_CLASS, absence, known_name, threshold


def mean_response(
    queue: MG1 | Sequence[MG1],
    discipline: str = "fifo",
    *,
    size: ArrayLike | None = None,
    vacation: Any = None,
    setup: Any = None,
    n_policy: int = 1,
) -> Any:
    """The mean time in the system, E[T], in the unit of the service time. See Chapter 8, "What no order can change".

    - `queue` is an MG1, or a list with an MG1 for each class, the most urgent first.
    - `discipline` is the order of service: one of `mg.scheduling.DISCIPLINES`.
    - `size` asks for E[T(x)], the mean for jobs whose service time is x. It may be an array.
    - `vacation` is the law of the time for which an idle server leaves, again and again until someone is waiting.
      See Chapter 9, "The decomposition".
    - `setup` is the law of the time that an idle server needs before serving. See Chapter 9, "Set-up times".
    - `n_policy` is the number of customers for whom an idle server waits. See Chapter 12, "Waiting for enough work".

    The last three need a discipline that never interrupts a service.

    >>> import mg1edu as mg
    >>> round(mg.scheduling.mean_response(mg.MG1(0.8, mg.Exponential(mean=1)), "srpt"), 3)
    2.353
    """
    discipline, classes = known_name(discipline), as_classes(queue)
    if discipline in BY_CLASS and size is None:
        share, responses = (
            shares(classes),
            class_responses(classes, discipline, vacation=vacation, setup=setup, n_policy=n_policy),
        )
        return float(share[share > 0] @ responses[share > 0])
    if discipline in BY_CLASS:
        raise ValueError(f"under {discipline!r} a job's class matters too: pass size= to class_responses")
    whole = merge(classes)
    return _ignoring_class(
        whole, whole.service, discipline, size, _residual(whole, discipline, vacation, setup, n_policy)
    )


def _ignoring_class(whole: MG1, own: ServiceLaw, discipline: str, size: ArrayLike | None, residual: float) -> Any:
    """E[T] of the jobs of a given size, or else of those whose sizes have the law `own`."""
    x = np.array(own.mean()) if size is None else _sizes(size)
    if discipline in ("fifo", "lifo", "random"):
        # An order that ignores size and never interrupts leaves the Pollaczek–Khinchine mean alone.
        return checks.unwrap(residual / (1 - whole.utilization) + x)
    if discipline in ("ps", "plifo"):
        return checks.unwrap(x / (1 - whole.utilization))
    by_size = BySize(whole.arrival_rate, whole.service, discipline, residual)
    return by_size.mean_response(own) if size is None else checks.unwrap(by_size.response(x))


def mean_wait(
    queue: MG1 | Sequence[MG1],
    discipline: str = "fifo",
    *,
    size: ArrayLike | None = None,
    vacation: Any = None,
    setup: Any = None,
    n_policy: int = 1,
) -> Any:
    """E[T] − E[S]: all the time by which others delay a job, before its service begins and after.

    `queue`, `discipline`, `size`, `vacation`, `setup` and `n_policy` are as for `mean_response`, and so is the unit.
    See Chapter 8, "What no order can change".

    >>> import mg1edu as mg
    >>> mg.scheduling.mean_wait(mg.MG1(0.5, mg.Exponential(mean=1)), vacation=mg.Deterministic(2))
    2.0
    """
    response = mean_response(queue, discipline, size=size, vacation=vacation, setup=setup, n_policy=n_policy)
    own = merge(as_classes(queue)).service.mean() if size is None else _sizes(size)
    return checks.unwrap(np.maximum(response - own, 0))


def class_responses(
    classes: MG1 | Sequence[MG1],
    discipline: str = "priority",
    *,
    size: ArrayLike | None = None,
    vacation: Any = None,
    setup: Any = None,
    n_policy: int = 1,
) -> Array:
    """An array of the mean time in the system of each class, E[T_k]. See Chapter 8, "Priorities".

    `classes` is a list with an MG1 for each, the most urgent first. `discipline`, `size`, `vacation`, `setup` and
    `n_policy` are as for `mean_response`, and so is the unit. With an array of sizes, each class gets a row.

    Under priority, with σ_k = ρ_1 + … + ρ_k, class k waits R_k / ((1 − σ_(k−1)) (1 − σ_k)). Without preemption R_k
    is all of E[R]. With it, R_k counts only classes 1 to k, and the service is stretched by 1 / (1 − σ_(k−1)).

    >>> import mg1edu as mg
    >>> classes = [mg.MG1(0.2, mg.Deterministic(1)), mg.MG1(0.3, mg.Deterministic(2))]
    >>> [mg.scheduling.class_responses(classes, order).round(3).tolist() for order in ("priority", "fifo")]
    [[1.875, 6.375], [4.5, 5.5]]
    """
    discipline, queues = known_name(discipline), as_classes(classes)
    whole = merge(queues)
    everyone = _residual(whole, discipline, vacation, setup, n_policy)
    if discipline not in BY_CLASS:
        return np.array([_ignoring_class(whole, each.service, discipline, size, everyone) for each in queues])
    responses, above, residual = [], 0.0, 0.0
    for each in queues:
        x = each.service.mean() if size is None else _sizes(size)
        residual += each.arrival_rate * each.service.moment(2) / 2 if each.arrival_rate else 0.0
        stretch = 1 / ((1 - above) * (1 - above - each.utilization))
        responses.append(everyone * stretch + x if discipline == "priority" else residual * stretch + x / (1 - above))
        above += each.utilization
    return np.array(responses)


def _residual(queue: MG1, discipline: str, vacation: Any, setup: Any, n_policy: int) -> float:
    """E[R] = λ E[S²] / 2, plus the delay from a vacation or set-up, weighted by the 1 − ρ of time not serving."""
    away, n = absence(discipline, vacation, setup), threshold(discipline, n_policy, vacation)
    residual = queue.utilization * queue.residual.mean() if queue.arrival_rate else 0.0
    delay = vacation_delay(away) if away and setup is None else setup_delay(queue.arrival_rate, away, n)
    return residual + (1 - queue.utilization) * delay


def _sizes(size: ArrayLike) -> Array:
    x = checks.points("size", size)
    if (bad := x[(x < 0) | np.isinf(x)]).size:
        raise ValueError(f"size must be finite and not negative, got {bad[0]}")
    return x
