"""The book's fixed figures. Show one in a notebook by calling it: `plots.sawtooth()`."""

from collections.abc import Callable

from .batches import batches_and_guests, crowd_in_the_lobby, gather_then_serve, rare_long_repairs, wait_in_two_parts
from .busy_periods import busy_tail, clearing_a_backlog, customers_served, cycles, families
from .departure_points import (
    arrivals_per_service,
    buffer_tail,
    crossings,
    departure_gaps,
    departure_moments,
    two_recursions,
)
from .figure import Figure, figure
from .finite_room import buffer_loss, room_cycles, room_throughput, room_views, turned_away
from .next_door import error_of_borrowing, gaps_at_the_exit, lost_cars, root_of_the_gaps, still_parked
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
from .vacations import decomposition, setup_cycle, setup_sawtooth, slotted_link, vacation_sawtooth
from .waiting_time import erlangs_sum, geometric_sum, heavy_traffic, one_big_job, wait_has_an_atom
from .who_goes_next import blind_orders, price_of_variability, same_work, slowdown, two_priorities

__all__ = [
    "Figure",
    "anatomy_of_a_wait",
    "arrivals_per_service",
    "batches_and_guests",
    "blind_orders",
    "broken_arrivals_and_load",
    "broken_averages_and_services",
    "buffer_loss",
    "buffer_tail",
    "busy_tail",
    "catalogue",
    "clearing_a_backlog",
    "correlated_waits",
    "crossings",
    "crowd_in_the_lobby",
    "customers_served",
    "cycles",
    "decomposition",
    "departure_gaps",
    "departure_moments",
    "drift",
    "erlangs_sum",
    "error_of_borrowing",
    "families",
    "figure",
    "flows",
    "flows_in_z",
    "gaps_at_the_exit",
    "gather_then_serve",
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
    "lost_cars",
    "measured_waits",
    "memory",
    "memorylessness",
    "no_density",
    "number_at_the_car_wash",
    "one_big_job",
    "pasta_fails",
    "poisson_process",
    "price_of_variability",
    "rare_long_repairs",
    "residual_densities",
    "room_cycles",
    "room_throughput",
    "room_views",
    "root_of_the_gaps",
    "same_work",
    "sawtooth",
    "service_orders",
    "setup_cycle",
    "setup_sawtooth",
    "slotted_link",
    "slowdown",
    "still_parked",
    "training_in_two_steps",
    "turned_away",
    "two_priorities",
    "two_recordings",
    "two_recursions",
    "vacation_sawtooth",
    "wait_has_an_atom",
    "wait_in_two_parts",
    "warm_up",
]


def catalogue() -> list[Callable[..., Figure]]:
    """Every figure of the book."""
    return [globals()[name] for name in __all__ if name.islower() and name not in ("catalogue", "figure")]
