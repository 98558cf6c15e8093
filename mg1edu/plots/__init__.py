"""The book's fixed figures. Show one in a notebook by calling it: `plots.sawtooth()`."""

from collections.abc import Callable

from . import batches, finite_room, next_door
from .batches import *  # noqa: F403
from .busy_periods import busy_tail, customers_served, cycles
from .departure_points import (
    arrivals_per_service,
    buffer_tail,
    crossings,
    departure_gaps,
    departure_moments,
    two_recursions,
)
from .figure import Figure, figure
from .finite_room import *  # noqa: F403
from .next_door import *  # noqa: F403
from .pollaczek_khinchine import (
    anatomy_of_a_wait,
    broken_arrivals_and_load,
    broken_averages_and_services,
    heavy_tail,
    service_orders,
    training_in_two_steps,
)
from .queue_from_scratch import lindley_steps, littles_law, memorylessness, pasta_fails, poisson_process
from .real_server import correlated_waits, drift, measured_waits, two_recordings, warm_up
from .residual_time import idle_time_removed, jobs_and_minutes, length_bias, residual_densities, sawtooth
from .supplementary_variables import (
    flows,
    flows_in_z,
    hazards,
    joint_densities,
    memory,
    no_density,
    number_at_the_car_wash,
)
from .vacations import decomposition, setup_cycle, vacation_sawtooth
from .waiting_time import erlangs_sum, geometric_sum, heavy_traffic, one_big_job, wait_has_an_atom
from .who_goes_next import blind_orders, price_of_variability, same_work, slowdown, two_priorities

__all__ = [
    "Figure",
    "anatomy_of_a_wait",
    "arrivals_per_service",
    "blind_orders",
    "broken_arrivals_and_load",
    "broken_averages_and_services",
    "buffer_tail",
    "busy_tail",
    "catalogue",
    "correlated_waits",
    "crossings",
    "customers_served",
    "cycles",
    "decomposition",
    "departure_gaps",
    "departure_moments",
    "drift",
    "erlangs_sum",
    "figure",
    "flows",
    "flows_in_z",
    "geometric_sum",
    "hazards",
    "heavy_tail",
    "heavy_traffic",
    "idle_time_removed",
    "jobs_and_minutes",
    "joint_densities",
    "length_bias",
    "lindley_steps",
    "littles_law",
    "measured_waits",
    "memory",
    "memorylessness",
    "no_density",
    "number_at_the_car_wash",
    "one_big_job",
    "pasta_fails",
    "poisson_process",
    "price_of_variability",
    "residual_densities",
    "same_work",
    "sawtooth",
    "service_orders",
    "setup_cycle",
    "slowdown",
    "training_in_two_steps",
    "two_priorities",
    "two_recordings",
    "two_recursions",
    "vacation_sawtooth",
    "wait_has_an_atom",
    "warm_up",
]
__all__ += finite_room.__all__
__all__ += batches.__all__
__all__ += next_door.__all__


def catalogue() -> list[Callable[..., Figure]]:
    """Every figure of the book."""
    return [globals()[name] for name in __all__ if name.islower() and name not in ("catalogue", "figure")]
