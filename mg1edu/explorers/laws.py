"""The menu of service laws that the explorers share."""

from collections.abc import Mapping
from typing import Any

from ..laws import (
    Deterministic,
    Discrete,
    Erlang,
    Exponential,
    Hyperexponential,
    ServiceLaw,
    Uniform,
    as_service_law,
)
from .definition import Control
from .explorer import menu


def stock_laws() -> dict[str, ServiceLaw]:
    """All have a mean of one minute, so that only their shape differs. In order of variability."""
    return {
        "Constant": Deterministic(1),
        "Uniform, 0 to 2 min": Uniform(low=0, high=2),
        "Erlang, 2 stages": Erlang(mean=1, k=2),
        "Exponential": Exponential(mean=1),
        "90% short, 10% long": Discrete([0.5, 5.5], [0.9, 0.1]),
        "Hyperexponential": Hyperexponential(mean=1, scv=4),
    }


def law_menu(service: Any, start: str, laws: Mapping[str, ServiceLaw] | None = None) -> Control:
    """If the reader gives a `service` of their own, it joins the menu and is chosen first."""
    options = dict(laws or stock_laws())
    if service is not None:
        start, options = "Your law", {"Your law": as_service_law(service), **options}
    return menu("Service time", options, start=start)
