"""From the cells of the named columns to times in one unit."""

import re
from dataclasses import dataclass

import numpy as np

from ..errors import CourseError
from .cells import Column
from .daytime import DAY, HOUR
from .doubts import ABSURD_LOAD, follows, gaps_as_moments, moments_as_durations, rough_load, surely_gaps
from .layouts import (
    add_colons,
    are_spreadsheet_days,
    ask_about_digits,
    ask_about_stopwatch,
    likely_unit,
    settle_pairs,
    undo_spreadsheet,
    undot,
)
from .moments import Calendar, holds_moments, holds_times_of_day, read_moments, times_of_day
from .numerals import decimal_marks, read_numbers
from .shapes import DURATIONS, MOMENTS, Source, Times, with_arrivals
from .units import SECONDS


@dataclass(frozen=True)
class Reading:
    times: Times
    time_unit: str | None
    stamped: bool
    """Whether the moments were dates or times of day. If so, only their differences matter."""
    unreadable: dict[str, str]
    """For each role, what to say of a cell that could not be read."""
    notes: list[str]


def unit_option(role: str) -> str:
    return "--service-unit" if role in ("service", "response") else "--arrival-unit"


def read_times(
    columns: dict[str, Column],
    source: Source,
    calendar: Calendar,
    *,
    mark: str | None,
    semicolons: bool,
    sizes: bool,
    as_given: bool,
) -> Reading:
    """`columns` are by role. `mark` is the decimal mark, if it was given."""
    for column in columns.values():
        add_colons(column)
        if not calendar.pattern:
            undot(column)
    moments = {role: columns[role] for role in MOMENTS if role in columns}
    stamped = _are_stamped(moments, calendar, source)
    numeric = {role: column for role, column in columns.items() if not (stamped and role in moments)}
    if not as_given:
        _require_durations(columns, source)
    times, in_seconds, unreadable, notes = _read_numeric(numeric, mark, semicolons)
    if sizes:
        del in_seconds["service"]
    if not as_given:
        _ask_about_numbers(numeric, times, in_seconds)
    if stamped := stamped or bool(moments and calendar.dates):
        careful = not (calendar.pattern or calendar.dates or as_given)
        times, notes = _read_stamped(moments, times, source, calendar, careful)
        in_seconds |= dict.fromkeys(moments, True)
        hint = "is not a timestamp that can be read; for another spelling, give --date-format, such as %H.%M.%S"
        hint += ". Or the clocks changed at that time, and it needs an offset" * bool(calendar.zone)
        unreadable |= dict.fromkeys(moments, hint)

    for role in (role for role in DURATIONS if role in columns and _has_clocks(columns[role])):
        load = 0 if role == "service" and sizes else _load(times)
        notes += settle_pairs(columns[role], unit_option(role), np.inf if role == "gaps" else load)
        times[role], more = undo_spreadsheet(columns[role], times[role], unit_option(role), load, as_given)
        notes += more
    time_unit = _common_unit(columns, times, in_seconds)
    if not (time_unit or sizes):
        notes.append(_same_unit_note(len(columns), _load(times)))
    notes += [
        f"Column {column.header!r} is read in {column.unit}, and converted to seconds."
        for column in numeric.values()
        if column.unit not in (None, "s") and not column.layout
    ]
    return Reading({role: times[role] for role in columns}, time_unit, stamped, unreadable, notes)


def _read_numeric(
    numeric: dict[str, Column], mark: str | None, semicolons: bool
) -> tuple[Times, dict[str, bool], dict[str, str], list[str]]:
    """By role: the values, whether they are in seconds, and the message for an unreadable cell. Then the notes."""
    marks = [mark] * len(numeric) if mark else decimal_marks(list(numeric.values()), semicolons=semicolons)
    times, in_seconds, unreadable = {}, {}, {}
    for (role, column), mark in zip(numeric.items(), marks, strict=True):
        times[role], in_seconds[role] = read_numbers(column, mark)
        unreadable[role] = (
            f"is not a finite number with {mark!r} as its decimal mark (--decimal), "
            f"or its unit is not clear from the column ({unit_option(role)})"
        )
    plain_moments = "end" in numeric and numeric.keys() <= set(MOMENTS) and not any(in_seconds.values())
    if plain_moments and are_spreadsheet_days(np.concatenate(list(times.values()))):
        note = "The numbers are taken to be a spreadsheet's dates or times, in days. If not, give --arrival-unit."
        return {role: days * DAY for role, days in times.items()}, dict.fromkeys(times, True), unreadable, [note]
    return times, in_seconds, unreadable, []


def _read_stamped(
    moments: dict[str, Column], durations: Times, source: Source, calendar: Calendar, careful: bool
) -> tuple[Times, list[str]]:
    """Add the moments to `durations`. If `careful`, stop when times of day look like gaps or a stopwatch's."""
    first = next(iter(moments.values()))
    careful = careful and holds_times_of_day(first)
    if careful:
        if "arrival" in moments and surely_gaps(times_of_day(first), source):
            raise CourseError(gaps_as_moments(source))
        ask_about_stopwatch(first, 1)  # first, since a value such as 25:10 would fail as a time of day
    clock, notes = read_moments(moments, calendar)
    times = durations | clock
    if careful:
        ask_about_stopwatch(first, _load(times) if times.keys() & {"service", "response"} else None)
    return times, notes


def _has_clocks(column: Column) -> bool:
    """Whether any cell is written like 1:30. A workbook's duration cells count too: they come as text like "90 s"."""
    try:
        text = "".join(column.cells)  # type: ignore[arg-type]
    except TypeError:  # numbers among the cells, which is rare and three times as slow
        text = "".join(map(str, column.cells))
    return ":" in text or " s" in text


def _load(times: Times) -> float:
    lengths = times.get("service", times.get("response"))
    return np.nan if lengths is None else rough_load(with_arrivals(times)["arrival"], lengths)


def _are_stamped(moments: dict[str, Column], calendar: Calendar, source: Source) -> bool:
    stamped = {role: holds_moments(column) for role, column in moments.items() if column.sample()}
    if not calendar.pattern and len(set(stamped.values())) > 1:
        plain, clock = (next(role for role in stamped if stamped[role] is kind) for kind in (False, True))
        message = f"{source.column(clock)} holds times on the clock, but {source.column(plain)} holds plain numbers."
        if plain == "end":
            message += f" If they are durations, {source.instead(end='service')}, or --response with the wait in them."
        elif plain == "arrival":
            message += f" If they are the times between arrivals, {source.instead(arrival='gaps')}."
        raise CourseError(message)
    return bool(calendar.pattern and moments) or any(stamped.values())


def _require_durations(columns: dict[str, Column], source: Source) -> None:
    """Stop if a column of durations holds dates, or times of day that keep just ahead of the arrivals."""
    for role in (role for role in DURATIONS if role in columns and holds_moments(columns[role])):
        column, arrivals = columns[role], columns.get("arrival")
        if not holds_times_of_day(column):
            mistaken = all(re.search(r"\d{4}.*:\d\d|\d/\d.*:\d\d|\d{14}", cell) for cell in column.sample())
        elif arrivals:
            dial, values = times_of_day(arrivals, dated=True), times_of_day(column)
            lead = (values - dial + HOUR) % (DAY / 2) - HOUR
            close = (lead < 3 * HOUR).mean() > 0.75
            mistaken = close and follows(lead, dial, values)
        else:
            mistaken = False
        if mistaken and role == "gaps":
            raise CourseError(f"{source.column(role)} holds timestamps; {source.instead(gaps='arrival')}")
        if mistaken:
            message = moments_as_durations(role, source, f", such as {column.cells[0]!r:.40} in {source.row(0)}")
            raise CourseError(message + f" {source.or_as_given}" * holds_times_of_day(column))


def _ask_about_numbers(numeric: dict[str, Column], times: Times, in_seconds: dict[str, bool]) -> None:
    bare = next((times[role] for role in ("service", "response") if not in_seconds.get(role, True)), None)
    for role in (role for role in numeric if role in in_seconds):
        if not in_seconds[role] or numeric[role].unit:
            others = bare if role in MOMENTS else None
            ask_about_digits(numeric[role], times[role], unit_option(role), role in MOMENTS, bare_durations=others)


def _common_unit(columns: dict[str, Column], times: Times, in_seconds: dict[str, bool]) -> str | None:
    known = {role: has_unit for role, has_unit in in_seconds.items() if np.isfinite(times[role]).any()}
    if len(set(known.values())) < 2:
        return "s" if any(known.values()) else None
    role = next(role for role in known if not known[role])
    raise CourseError(
        f"{columns[role].quote(int(np.isfinite(times[role]).argmax()))} has no unit, though another column does. "
        f"Give {unit_option(role)} ({', '.join(SECONDS)})"
        + ", or --utilization RHO to take the service column as sizes" * ("service" in columns and len(columns) == 2)
        + f".{_likeliest(role, times)}"
    )


def _likeliest(role: str, times: Times) -> str:
    if role not in ("service", "response") or "arrival" not in times:
        return ""
    return f" The most ordinary load would come from --service-unit {likely_unit(times['arrival'], times[role])}."


def _same_unit_note(columns: int, load: float) -> str:
    note = f"{'Neither' if columns == 2 else 'No'} column names a unit, so {'both' if columns == 2 else 'all'} are "
    odd = " The load is so far from 1 that they may well not be." * (load > ABSURD_LOAD or load < 0.03)
    return f"{note}taken to be in the same one.{odd} If they are not, give --arrival-unit and --service-unit."
