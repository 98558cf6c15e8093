"""Queues that run in the browser, for a reader to watch and poke. Each works on a page, a slide and in JupyterLab.

>>> from mg1edu import drawn
>>> drawn.one_queue(load=0.9)
<Live queue: A queue in motion>
"""

from .calculator import your_queue
from .scene import Scene
from .scenes import (
    batches,
    finite_room,
    generations,
    moving_state,
    one_queue,
    race,
    sawtooth,
    scheduler,
    shared_line,
    sleeping_server,
    snapshots,
    tagged_customer,
    two_clerks,
)

__all__ = [
    "Scene",
    "batches",
    "finite_room",
    "generations",
    "moving_state",
    "one_queue",
    "race",
    "sawtooth",
    "scheduler",
    "shared_line",
    "sleeping_server",
    "snapshots",
    "tagged_customer",
    "two_clerks",
    "your_queue",
]
