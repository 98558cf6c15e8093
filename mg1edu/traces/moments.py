"""The columns of arrivals, starts and ends, when they hold dates or times of day, as seconds on one clock."""

import math
import re
from dataclasses import dataclass, field, replace

import numpy as np

from .._helpers.checks import Array
from ..errors import CourseError
from . import daytime
from .cells import Column
from .dates import COMPACT, read_dates
from .daytime import DAY, HOUR
from .durations import PAIR, seconds_in
from .hours import CLOCK, split_hours
from .numerals import is_number
from .shapes import Times, typed

DAYS = ("one", "several")

_HALF = r"\s*(?:([ap])\.? ?(?:m\.?)?(?![a-z]))?"
_TIME_OF_DAY = re.compile(rf"(\d{{1,6}})(?:[:h]|\.(?=\d\d\s*[ap]))([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?{_HALF}", re.I)


@dataclass(frozen=True)
class Calendar:
    """The options about dates."""

    dates: Column | None
    order: str | None
    pattern: str | None
    zone: str | None
    days: str | None
    unnamed_dates: str | None
    """The header of a column that could have been given as `dates`."""


def holds_moments(column: Column) -> bool:
    """Whether the column holds timestamps. Most cells must agree, so that one bad cell does not decide.

    Time since a start, such as 1-02:03:04, counts as a number.
    """
    sample = column.sample()
    others = sum(is_number(cell) and not COMPACT.fullmatch(cell) for cell in sample)
    if any(map(_is_elapsed, sample)):
        others += sum(not is_number(cell) and seconds_in(cell, 1) >= 0 for cell in sample)
    return 2 * others < len(sample)


def _is_elapsed(cell: str) -> bool:
    return not _TIME_OF_DAY.fullmatch(cell) and seconds_in(cell, math.nan) >= 0 and not is_number(cell)


def holds_times_of_day(column: Column) -> bool:
    sample = column.sample()
    return 2 * sum(bool(_TIME_OF_DAY.fullmatch(cell)) for cell in sample) > len(sample)


def times_of_day(column: Column, *, dated: bool = False) -> Array:
    """Seconds since midnight, or since a stopwatch was started. With `dated`, any date in a cell is ignored."""
    if column.layout == "mm:ss":
        return np.array([seconds_in(str(cell).strip(), 1) for cell in column.cells])
    hours, which, past = split_hours(column.cells)
    if dated:
        found = (_TIME_OF_DAY.match(text, clock.start()) if (clock := CLOCK.search(text)) else None for text in hours)
    else:
        found = (_TIME_OF_DAY.fullmatch(text) for text in hours)
    return np.array([_seconds(match) if match else math.nan for match in found])[which] + past


def _seconds(time: re.Match[str]) -> float:
    hour = float(time[1])
    if time[4] and hour <= 12:
        hour = hour % 12 + 12 * (time[4].lower() == "p")
    return HOUR * hour + 60 * int(time[2]) + float((time[3] or "0").replace(",", "."))


def read_moments(columns: dict[str, Column], calendar: Calendar) -> tuple[Times, list[str]]:
    """The times, NaN where a cell holds none; and notes. `columns` must be in the order arrival, start, end."""
    (role, first), notes = next(iter(columns.items())), list[str]()
    undated = {role: column for role, column in columns.items() if holds_times_of_day(column) or not column.sample()}
    if calendar.pattern and role in undated:
        undated = {}
    dials = {role: times_of_day(column) for role, column in undated.items()}
    if role in undated and not calendar.dates:
        if len(undated) < len(columns):
            raise CourseError(f"{first.quote(0)} has no date, though other columns do; name it with --date-column")
        return _without_dates(first, dials, calendar)

    dated = {other: column for other, column in columns.items() if other == role or other not in undated}
    if calendar.dates:
        days, notes = _filled_down(calendar.dates)
        dated = {other: _on_days(column, days) for other, column in dated.items()}
    seconds, more = read_dates(_Joined.of(list(dated.values())), calendar.order, calendar.pattern, calendar.zone)
    times = dict(zip(dated, np.split(seconds, len(dated)), strict=True))
    if not dials and not (np.diff(times[role]) < -10 * HOUR).any():
        return times, notes + more

    dials[role] = times_of_day(dated[role], dated=True)
    period = daytime.clock_period(list(dials.values()))
    added = daytime.turns_within_dates(times[role], dials[role], period)
    for other in columns.keys() - {role}:
        lead = times[other] - times[role] if other in dated else dials[other] - dials[role]
        times[other] = times[role] + added + daytime.later_that_day(lead, period)
    times[role] = times[role] + added
    return times, notes + more + daytime.turn_notes(added, period)


def _without_dates(first: Column, dials: Times, calendar: Calendar) -> tuple[Times, list[str]]:
    dial, days, notes = next(iter(dials.values())), calendar.days, []
    period = daytime.clock_period(list(dials.values()))
    if first.layout == "mm:ss":  # a stopwatch, which may or may not show the hours
        period = HOUR if not any((each >= HOUR).any() for each in dials.values()) else DAY
    times = daytime.pass_the_hour(dial, period)
    back = daytime.far_steps_back(times, period)
    midnights = np.flatnonzero(np.abs(times - dial) >= DAY)
    if calendar.unnamed_dates and not days and (later := [*back[:1], *midnights[:1]]):
        raise CourseError(
            f"{first.quote(min(later))} may be on another day than the row above. Name the dates, with "
            f"--date-column {typed(calendar.unnamed_dates)} if that column holds them; or give --days several."
        )
    if back.size and not days:
        raise CourseError(
            f"{first.quote(back[0])} is out of order with the rows above and has no date. If it is a slip, mend it. If "
            "it begins another day, name the dates with --date-column, or give --days several. If all the rows are of "
            "one day, in whatever order, give --days one."
        )
    if back.size and days == "one":
        times = daytime.on_one_day(dial, period)
    notes += daytime.turn_notes(times - dial, period)
    if back.size and days == "several":
        times = daytime.on_several_days(times, period)
        notes.append(f"The log is taken to cover {back.size + 1:,} days: a new one begins where the clock goes back.")
    if not first.layout and all(map(PAIR.fullmatch, first.sample())):
        notes.append("Times such as 9:35 are read as hours and minutes. For a stopwatch, give --arrival-unit mm:ss.")
    return {role: times + daytime.later_that_day(each - dial, period) for role, each in dials.items()}, notes


def _filled_down(dates: Column) -> tuple[list[str], list[str]]:
    """People write a date once, above that day's rows. A spreadsheet's date cell carries a time of midnight."""
    days, blanks = [""], 0
    for cell in dates.cells:
        day = str(cell).strip().removesuffix(" 00:00:00")
        blanks += not day
        days.append(day or days[-1])
    return days[1:], [f"{blanks:,} of the rows have no date, and take that of the row above."] * bool(blanks)


def _on_days(column: Column, days: list[str]) -> Column:
    return replace(
        column, cells=[f"{day} {at}" if at != "" else "" for day, at in zip(days, column.cells, strict=True)]
    )


@dataclass
class _Joined(Column):
    """Several columns end to end, so that their dates are read in one way and from one origin."""

    parts: list[Column] = field(default_factory=list)

    @staticmethod
    def of(parts: list[Column]) -> Column:
        cells = [cell for part in parts for cell in part.cells]
        return _Joined(parts[0].header, cells, parts[0].rows, None, parts=parts) if parts[1:] else parts[0]

    def quote(self, index: int) -> str:
        part, index = divmod(index, len(self.rows))
        return self.parts[part].quote(index)
