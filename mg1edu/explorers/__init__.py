"""Pictures that move. Each is defined once, and works both in JupyterLab and on a static page.

Every explorer takes `service=`, any law with times in the unit of its axes, to try in place of the book's.
"""

from collections.abc import Callable

from .batches import singly_or_in_batches, when_to_start
from .busy_periods import family_tree, which_root
from .departure_points import embedded_chain, three_views
from .explorer import Explorer, menu, player, slider
from .finite_room import loss_and_delay, loss_and_room
from .next_door import fast_or_slow, two_in_a_row
from .picture import Panel, Picture, Series
from .pollaczek_khinchine import load_and_variability, training
from .queue_from_scratch import animated_queue, one_area
from .real_server import coverage, replayed_log
from .residual_time import observers, sawtooth
from .supplementary_variables import joint_density, markov_state
from .vacations import sleep_or_serve
from .waiting_time import capacity, same_two_moments
from .who_goes_next import same_jobs, who_pays

__all__ = [
    "Explorer",
    "Panel",
    "Picture",
    "Series",
    "animated_queue",
    "capacity",
    "catalogue",
    "coverage",
    "embedded_chain",
    "family_tree",
    "fast_or_slow",
    "joint_density",
    "load_and_variability",
    "loss_and_delay",
    "loss_and_room",
    "markov_state",
    "menu",
    "observers",
    "one_area",
    "player",
    "replayed_log",
    "same_jobs",
    "same_two_moments",
    "sawtooth",
    "singly_or_in_batches",
    "sleep_or_serve",
    "slider",
    "three_views",
    "training",
    "two_in_a_row",
    "when_to_start",
    "which_root",
    "who_pays",
]


def catalogue() -> list[Callable[..., Explorer]]:
    """Every explorer of the book."""
    return [
        globals()[name] for name in __all__ if name.islower() and name not in ("catalogue", "menu", "player", "slider")
    ]
