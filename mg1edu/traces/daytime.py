"""Times of day with no date, in seconds: a clock that starts again at midnight, or at 1 o'clock."""

from collections.abc import Sequence

import numpy as np

from .._helpers.checks import Array

HOUR, DAY = 3600, 86400
_RUN = 5


def clock_period(columns: Sequence[Array]) -> float:
    """Half a day if these times could all be those of a 12-hour clock, and otherwise a day."""
    other = any(((times < HOUR) | (times >= 13 * HOUR)).any() for times in columns)
    return DAY if other else DAY / 2


def pass_the_hour(times: Array, period: float) -> Array:
    """Add a `period` wherever the clock wraps round, which shows as a step of nearly a period between two rows."""
    known = np.flatnonzero(~np.isnan(times))
    steps = np.diff(times[known])
    # A row may be a little out of order, just where the clock starts again.
    short = np.where(steps * _direction(times[known]) < 0, period / 6, period / 24)
    turns = np.where(np.abs(np.abs(steps) - period) <= short, -np.sign(steps), 0)
    # If no step goes backwards, the rows are in order, and a long step forward is only a long gap.
    if not ((steps < 0).any() and turns.any()):
        return times
    passed = times.copy()
    passed[known[1:]] += period * turns.cumsum()
    return passed


def turns_within_dates(times: Array, dial: Array, period: float) -> Array:
    """What to add to dated `times` if their clock wraps round within one date. All 0 unless adding it sorts them.

    `dial` has the same times without their dates.
    """
    known, added = np.flatnonzero(~np.isnan(times + dial)), np.zeros(times.size)
    midnights = (times - dial)[known]
    for day in np.split(known, np.flatnonzero(np.abs(np.diff(midnights)) > DAY / 2) + 1):
        added[day[1:]] = period * (np.diff(times[day]) <= period / 6 - period).cumsum()
    steps = np.diff((times + added)[known])
    in_order = steps.size and steps.min() > -HOUR and (np.diff(times[known]) < 0).mean() < 0.1
    return added if in_order else np.zeros(times.size)


def later_that_day(lead: Array, period: float) -> Array:
    """The time from one clock reading to a later one, when the clock may have started again in between."""
    return np.where(lead < -period / 2, lead + period, lead)


def far_steps_back(times: Array, period: float) -> Array:
    """The rows that may begin a new day: the clock goes back by over an hour, or goes back and stays back."""
    known = np.flatnonzero(~np.isnan(times))
    times = times[known] * _direction(times[known])
    steps = np.diff(times)
    far, back = steps < -min(HOUR, period / 4), np.flatnonzero(steps < 0)
    if back.size < 0.1 * steps.size:
        for i in back[(back >= _RUN - 1) & (back < times.size - _RUN)]:
            far[i] |= times[i + 1 : i + 1 + _RUN].max() < times[i + 1 - _RUN : i + 1].min()
    return known[1:][far]


def _direction(times: Array) -> int:
    """-1 for a log with the newest row first."""
    steps = np.diff(times)
    return -1 if np.count_nonzero(steps < 0) > 3 * np.count_nonzero(steps > 0) + 2 else 1


def on_several_days(times: Array, period: float) -> Array:
    """Begin a new day at each far step back."""
    days = np.zeros(times.size)
    days[far_steps_back(times, period)] = _direction(times[~np.isnan(times)])
    return times + DAY * days.cumsum()


def on_one_day(times: Array, period: float) -> Array:
    """For one day's rows, in any order. If a long gap splits them round midnight, the early times come last."""
    known = np.sort(times[~np.isnan(times)])
    gaps = np.diff(known)
    if not gaps.size or gaps.max() < max(period / 6, 3 * (known[0] + period - known[-1])):
        return times
    return np.where(times <= known[gaps.argmax()], times + period, times)


def turn_notes(added: Array, period: float) -> list[str]:
    """Say so if the clock was taken to start again."""
    if not np.nan_to_num(added).any():
        return []
    event = {HOUR: "pass from 59:59 to 0:00", DAY / 2: "be on a 12-hour clock that passes 1:00", DAY: "pass midnight"}
    return [f"The times are taken to {event[period]}."]
