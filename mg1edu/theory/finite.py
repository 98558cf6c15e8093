"""Chapter 11: a queue with room for only so many."""

from typing import Any

from .. import _checks as checks
from ..laws import as_service_law


class MG1K:
    """An M/G/1 queue that turns away whoever finds `capacity` present, the one in service included."""

    def __init__(self, arrival_rate: float, service: Any, *, capacity: int) -> None:
        self.arrival_rate, self.service = checks.real("arrival_rate", arrival_rate), as_service_law(service)
        self.capacity = checks.whole("capacity", capacity, least=1)
