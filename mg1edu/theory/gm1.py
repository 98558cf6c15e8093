"""Chapter 13: any independent gaps between arrivals, and exponential services."""

from typing import Any

from .. import _checks as checks
from ..laws import as_service_law


class GM1:
    """Independent gaps with any law, and one server with exponential services."""

    def __init__(self, interarrival: Any, service_rate: float = 1) -> None:
        self.interarrival, self.service_rate = as_service_law(interarrival), checks.real("service_rate", service_rate)
