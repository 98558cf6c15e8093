"""From a file to a `Log`: the options, and the steps in their order."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import CourseError
from .analysis import Analysis, analyze_log
from .bad_rows import sound_rows
from .cells import Column
from .closed import doubt_about_restarts, end_to_end
from .columns import read_columns
from .customers import Log, make_log
from .dates import ORDERS
from .doubts import ABSURD_LOAD, mistaken_role, rough_load
from .durations import closed_length
from .moments import DAYS, Calendar
from .reading import Reading, read_times, unit_option
from .records import WEB_LOG
from .shapes import Source, Times, is_shape, with_arrivals
from .suggest import advice, names_sizes
from .units import LAYOUTS, SECONDS, unit_or_layout

_MARKS = {"point": ".", "comma": ","}
_WEB_NOTE = (
    "Apache stamps a request as it arrives, but nginx as it ends, and the request's time includes any wait inside "
    "the server. For nginx, give --end time_local --response request_time."
)

Name = str | int | None
"""A column's header, or its number, counting from 1."""


def analyze_file(
    path: str | os.PathLike[str],
    arrival: Name = None,
    service: Name = None,
    *,
    utilization: float | None = None,
    **options: Any,
) -> Analysis:
    """Read the file at `path` and give its `Analysis`. See Chapter 10, "Time a queue yourself".

    `arrival`, `service` and the other `options` go to `read_log`, and `utilization` is as for `analyze`.

    >>> import pathlib, tempfile
    >>> from mg1edu.traces import analyze_file
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     sheet = pathlib.Path(folder, "sheet.csv")
    ...     _ = sheet.write_text('''came,served,left
    ... 9:00,9:00,9:02
    ... 9:01,9:02,9:03''')
    ...     analyze_file(sheet, "came", start="served", end="left").measured_mean_wait
    30.0
    """
    log = read_log(path, arrival, service, **{"sizes": utilization is not None, **options})
    return analyze_log(log, utilization=utilization)


def read_log(
    path: str | os.PathLike[str],
    arrival: Name = None,
    service: Name = None,
    *,
    start: Name = None,
    end: Name = None,
    response: Name = None,
    gaps: Name = None,
    closed: Any = None,
    as_given: bool = False,
    sizes: bool = False,
    arrival_unit: str | None = None,
    service_unit: str | None = None,
    decimal: str | None = None,
    date_column: Name = None,
    date_order: str | None = None,
    date_format: str | None = None,
    days: str | None = None,
    timezone: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip_bad_rows: bool = False,
) -> Log:
    """Read a `Log` from the file at `path`: CSV, TSV, .xlsx, JSON Lines, or a web server's access log.

    `arrival`, `gaps`, `service`, `start`, `end` and `response` name columns, by header or by number (from 1).
    They have the roles that they have in `analyze`, and so do `closed` and `as_given`. With `sizes`, the service
    column needs no unit, since it is going to be scaled to a utilization. See Chapter 10, "Time a queue yourself".

    What is ambiguous or bad raises `CourseError`, which names the option of `mg1edu analyze` that settles it. Each
    option is a keyword here:

    - `arrival_unit` and `service_unit`: "ns", "us", "ms", "s", "min", "h" or "d", or a layout such as "mm:ss". With
      units, the times come out in seconds.
    - `decimal`: "point" or "comma".
    - `date_column`: the column of dates, if the arrivals are only times of day.
    - `date_order`: "dmy", "mdy" or "ymd". `date_format`: a pattern, as for `strptime`.
    - `days`: "one" or "several", if times with no dates go backwards.
    - `timezone`: that of timestamps which give no offset, such as "Europe/Berlin".
    - `encoding`: that of a text file, such as "cp1251". `sheet`: the name of a workbook's sheet.
    - `skip_bad_rows`: leave out the rows that cannot be used, and count them in the log's notes.

    >>> import pathlib, tempfile
    >>> from mg1edu.traces import read_log
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     sheet = pathlib.Path(folder, "sheet.csv")
    ...     _ = sheet.write_text('''came,took
    ... 9:00,2
    ... 9:05,3''')
    ...     log = read_log(sheet, "came", "took", service_unit="min")
    >>> log.arrival.tolist(), log.service.tolist(), log.time_unit
    ([0.0, 300.0], [120.0, 180.0], 's')
    """
    if hasattr(path, "columns"):
        raise TypeError('this takes the name of a file; give a table\'s columns to analyze(table["a"], table["b"])')
    _require_choice("--decimal", decimal, tuple(_MARKS))
    _require_choice("--date-order", date_order, ORDERS)
    _require_choice("--days", days, DAYS)
    units = {"--arrival-unit": arrival_unit, "--service-unit": service_unit}
    units = {option: _unit(option, name) for option, name in units.items()}
    given = {"arrival": arrival, "gaps": gaps, "start": start, "end": end, "service": service, "response": response}
    names = {role: str(name) for role, name in given.items() if name is not None}
    if not is_shape(names):
        raise CourseError(advice(Path(path), names, encoding, sheet))

    table = read_columns(Path(path), [*names.values(), *[str(date_column)] * bool(date_column)], encoding, sheet)
    columns = dict(zip(names, table.columns, strict=False))
    source = Source(options=True, names=names, rows=table.columns[0].rows, unit_told=bool(service_unit))
    if not source.rows:
        faults = (f"row {row} {fault}. No row can be read." for row, fault in table.faults.items())
        raise CourseError(next(faults, "the log has a header but no rows"))
    _set_units(columns, units)
    sizes = sizes and not names.keys() & {"start", "end", "response"}
    dates = table.columns[-1] if date_column else None
    calendar = Calendar(dates, date_order, date_format, timezone, days, table.column_of_dates())
    mark, semicolons = _MARKS.get(decimal or ""), table.source == ";"
    reading = read_times(columns, source, calendar, mark=mark, semicolons=semicolons, sizes=sizes, as_given=as_given)
    if not as_given and (mistake := mistaken_role(reading.times, source, sizes=sizes)):
        raise CourseError(mistake)

    times, between_spells = _with_arrivals(reading), None
    stopwatch = "arrival" in names and not reading.stamped
    if stopwatch and days == "several":
        times, between_spells = end_to_end(times)
    kept, left_out = sound_rows(table, columns, source, times, reading.unreadable, skip_bad_rows)
    notes = [*table.notes, *left_out, *reading.notes, *[_WEB_NOTE] * (table.source == WEB_LOG and "arrival" in names)]
    try:
        length, unit = closed_length(closed, reading.time_unit, source) or between_spells, reading.time_unit
        log = make_log(times, kept, source, time_unit=unit, notes=notes, closed=length, sizes=sizes, as_given=as_given)
    except ValueError as error:
        raise CourseError(str(error)) from None
    if stopwatch and not (days or as_given):
        log = replace(log, doubts=doubt_about_restarts(times["arrival"], source) or log.doubts)
    if not (sizes or as_given) and _holds_sizes(columns.get("service"), log):
        doubt = "seems to hold sizes, and not times. If so, choose a load for them with --utilization 0.7, say."
        log = replace(log, doubts=(f"The {source.column('service')} {doubt} {source.or_as_given}",))
    return replace(log, arrival=log.arrival - log.arrival[0]) if reading.stamped else log


def _require_choice(option: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise CourseError(f"{option} must be one of {', '.join(choices)}; got {value!r}")


def _unit(option: str, name: str | None) -> str | None:
    unit = None if name is None else unit_or_layout(name) or name
    _require_choice(option, unit, (*SECONDS, *LAYOUTS))
    return unit


def _set_units(columns: dict[str, Column], units: dict[str, str | None]) -> None:
    """Give each column the unit from its option.

    Starts and ends are clock times, so they take --arrival-unit. But if there is no column of durations,
    --service-unit can only be meant for them, and they take that.
    """
    spare = None if columns.keys() & {"service", "response"} else units["--service-unit"]
    for role, column in columns.items():
        unit = spare if role in ("start", "end") and spare in SECONDS else units[unit_option(role)]
        if unit:
            column.take(unit)
            column.told = True


def _with_arrivals(reading: Reading) -> Times:
    """The times, with arrivals added if the log has none of its own.

    Adding up gaps gives arrivals that begin at 0, while the starts may be on a clock that begins anywhere. The two
    are lined up by taking the first customer to have been served on arrival.
    """
    times = reading.times
    if "gaps" not in times or not (reading.stamped or "start" in times):
        return with_arrivals(times)
    if "start" not in times:
        raise CourseError("gaps do not say when the first customer came on the clock of --end; give --start too")
    times = with_arrivals(times)
    if reading.stamped or times["gaps"][0] == 0:
        reading.notes.append("The first customer is taken to have been served at once.")
        return times | {"arrival": times["arrival"] + np.nan_to_num(times["start"][0] - times["arrival"][0])}
    return times


def _holds_sizes(column: Column | None, log: Log) -> bool:
    if not column or log.time_unit or not names_sizes(column.header):
        return False
    load = rough_load(log.arrival, log.service)
    return load < 0.01 or load > ABSURD_LOAD
