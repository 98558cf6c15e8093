"""Turn whatever was passed as `service` into a ServiceLaw, or say why it cannot be one."""

from typing import Any

from .base import ServiceLaw
from .mixture import as_law


def as_service_law(service: Any) -> ServiceLaw:
    """Accept one of our laws, a frozen `scipy.stats` distribution, or a SciPy random variable.

    >>> from scipy import stats
    >>> from mg1edu.laws import as_service_law
    >>> as_service_law(stats.uniform(2, 4)).ppf(0.25)
    3.0
    """
    law = as_law(service)
    if law.mean() == 0:
        raise ValueError(f"the mean service time must be positive, but every value of {law} is 0")
    return law
