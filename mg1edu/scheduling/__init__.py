"""Chapters 8 and 9: the mean time in the system under each order of service.

| Module        | Holds                                                     |
|---------------|-----------------------------------------------------------|
| `means`       | Public functions; orders that ignore size; priorities     |
| `by_size`     | Shortest job first, with and without preemption, and SRPT |
| `absence`     | Vacations and set-up times                                |
| `disciplines` | The names and options, which simulation shares            |
"""

from .disciplines import DISCIPLINES
from .means import class_responses, mean_response, mean_wait

__all__ = ["DISCIPLINES", "class_responses", "mean_response", "mean_wait"]
