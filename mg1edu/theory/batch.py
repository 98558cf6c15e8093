"""Chapter 12: customers who arrive in batches."""

from typing import Any

from .. import _checks as checks
from ..laws import as_service_law


class BatchMG1:
    """Batches arrive as a Poisson stream, and their members are served one by one."""

    def __init__(self, batch_rate: float, batch_size: Any, service: Any) -> None:
        self.batch_rate = checks.real("batch_rate", batch_rate)
        self.batch_size, self.service = as_service_law(batch_size), as_service_law(service)
