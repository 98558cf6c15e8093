"""What a run stores. `Run` works out everything else from it, and `caveats` judges it."""

import math
from dataclasses import dataclass

import numpy as np

from .._helpers.checks import Array
from ..laws import ServiceLaw
from ..theory import MG1


@dataclass(frozen=True, eq=False, kw_only=True)
class Record:
    """The customers' times, and how the run was made. `Run` describes the fields."""

    arrival: Array
    service: Array
    wait: Array
    priority: Array | None = None
    discipline: str = "fifo"
    queue: MG1 | None = None
    absence: ServiceLaw | None = None
    absences: float = 0
    interarrival: ServiceLaw | None = None
    batch_size: ServiceLaw | None = None
    servers: float = 1
    capacity: float = math.inf
    slack: float = 0.0

    def __len__(self) -> int:
        return self.arrival.size

    @property
    def admitted(self) -> Array:
        """For everyone who arrived, served or not, whether there was room.

        >>> import mg1edu as mg
        >>> run = mg.replay([0, 1, 5], [3, 3, 3], capacity=1)
        >>> run.admitted.tolist(), run.turned_away.tolist()
        ([True, False, True], [1.0])
        """
        return np.ones(len(self), bool)
