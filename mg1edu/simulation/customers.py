"""Draw a model's customers: when they come, and what they need."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._helpers.checks import Array
from ..laws import Exponential, ServiceLaw
from ..scheduling.disciplines import as_time_law
from ..theory import GM1, MG1, MG1K, BatchMG1
from ..theory.classes import as_classes, shares

Model = MG1 | Sequence[MG1] | MG1K | BatchMG1 | GM1


class Source(NamedTuple):
    """Any model in one form: an M/G/1 queue for each class, and any gap law, batch size or capacity."""

    classes: list[MG1]
    interarrival: ServiceLaw | None = None
    batch_size: ServiceLaw | None = None
    capacity: Any = None


def source_of(model: Model, interarrival: Any, capacity: Any) -> Source:
    """`interarrival` and `capacity` are the caller's options, which must not contradict the model."""
    if interarrival is not None and isinstance(model, GM1 | BatchMG1):
        raise ValueError(f"a {type(model).__name__} has its own arrivals, so leave out interarrival=")
    gaps = None if interarrival is None else as_time_law("interarrival", interarrival)
    if isinstance(model, MG1K):
        if capacity is not None and capacity != model.capacity:
            raise ValueError(f"capacity={capacity} contradicts the model's {model.capacity}; leave it out")
        return Source([MG1(model.arrival_rate, model.service)], gaps, capacity=model.capacity)
    if isinstance(model, BatchMG1):
        queue = MG1(model.batch_rate * model.batch_size.mean(), model.service)
        return Source([queue], batch_size=model.batch_size, capacity=capacity)
    if isinstance(model, GM1):
        queue = MG1(1 / model.interarrival.mean(), Exponential(rate=model.service_rate))
        return Source([queue], model.interarrival, capacity=capacity)
    return Source(as_classes(model), gaps, capacity=capacity)


def draw_batch_gaps(rate: float, batch_size: ServiceLaw, customers: int, rng: np.random.Generator) -> Array:
    """The gap before each customer, which is 0 for all but the first of a batch. The last batch may be cut short."""
    ends = np.cumsum(np.rint(batch_size.rvs(customers, rng=rng)))
    firsts = np.append(0, ends[ends < customers]).astype(int)
    gaps = np.zeros(customers)
    gaps[firsts] = rng.exponential(batch_size.mean() / rate, firsts.size)
    return gaps


def draw_gaps(rate: float, law: ServiceLaw | None, customers: int, rng: np.random.Generator) -> Array:
    if law is None:
        return rng.exponential(1 / rate, customers)
    if abs(law.mean() * rate - 1) > 1e-6:
        raise ValueError(
            f"interarrival must have the mean 1/arrival_rate = {1 / rate:.9g}, but {law} has {law.mean():.9g}"
        )
    return law.rvs(customers, rng=rng)


def draw_services(classes: list[MG1], customers: int, rng: np.random.Generator) -> tuple[Array, Array | None]:
    if len(classes) == 1:
        return classes[0].service.rvs(customers, rng=rng), None
    priority, service = rng.choice(len(classes), size=customers, p=shares(classes)), np.empty(customers)
    for k, each in enumerate(classes):
        members = np.flatnonzero(priority == k)
        service[members] = each.service.rvs(members.size, rng=rng)
    return service, priority
