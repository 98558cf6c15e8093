"""“Predict, then try”: questions that a reader answers before a picture is uncovered. See docs/writing.md."""

from . import batches, finite_room, next_door
from .batches import *  # noqa: F403
from .chapters import (
    affordable_spread,
    age_in_a_crowd,
    area_by_order,
    best_order,
    crowd_at_high_load,
    hazard_after_arrival,
    intervals_that_hold,
    load_for_a_promise,
    load_or_variability,
    longer_nap,
    losers_under_srpt,
    sawtooth_height,
    service_met,
    step_down,
    tails_apart,
    typical_busy_period,
    views_that_agree,
    where_pk_fails,
)
from .finite_room import *  # noqa: F403
from .next_door import *  # noqa: F403
from .prediction import Prediction, choose, guess
from .scenes import (
    area_of_reports,
    great_grandchildren,
    naps_at_high_load,
    next_snapshot,
    printer_under_srpt,
    share_of_the_residual,
    time_on_the_road,
)

__all__ = [
    "Prediction",
    "affordable_spread",
    "age_in_a_crowd",
    "area_by_order",
    "area_of_reports",
    "best_order",
    "choose",
    "crowd_at_high_load",
    "great_grandchildren",
    "guess",
    "hazard_after_arrival",
    "intervals_that_hold",
    "load_for_a_promise",
    "load_or_variability",
    "longer_nap",
    "losers_under_srpt",
    "naps_at_high_load",
    "next_snapshot",
    "printer_under_srpt",
    "sawtooth_height",
    "service_met",
    "share_of_the_residual",
    "step_down",
    "tails_apart",
    "time_on_the_road",
    "typical_busy_period",
    "views_that_agree",
    "where_pk_fails",
]
__all__ += finite_room.__all__
__all__ += batches.__all__
__all__ += next_door.__all__
