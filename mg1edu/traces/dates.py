"""Columns of timestamps, as seconds. dateutil parses them, but is not left to guess date orders or time zones."""

import math
import re
import unicodedata
import zoneinfo
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo

import numpy as np
from dateutil import parser

from .._helpers.checks import Array
from ..errors import CourseError
from .cells import Column
from .hours import CLOCK, split_hours

Moment = datetime | None
ORDERS = ("dmy", "mdy", "ymd")
COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)([0-2]\d[0-5]\d[0-5]\d)(?:\.0)?")
"""A timestamp such as 20240131081500, which would pass for a number."""

_SHORT_DATE = re.compile(r"(?<![\d:./-])(\d\d?)[./-] ?(\d\d?)[./-] ?(\d{4}|\d\d(?!:))(?!\d)")
# Both are leap years, so that 29 February needs no year.
_DEFAULTS = datetime(2000, 1, 1), datetime(2004, 3, 2)
_MONTHS = (
    "januar janvier janv enero ene, februar fevrier fevr febrero, marz mrz mars marzo, avril avr abril abr, mai mayo, "
    "juni juin junio, juli juillet juil julio, aout agosto ago, septembre septiembre, oktober okt octobre octubre, "
    "novembre noviembre, dezember dez decembre diciembre dic"
)


class _Words(parser.parserinfo):
    """English, with the months of German, French and Spanish."""

    MONTHS = [(*en, *more.split()) for en, more in zip(parser.parserinfo.MONTHS, _MONTHS.split(","), strict=True)]  # noqa: RUF012
    JUMP = [*parser.parserinfo.JUMP, "de", "um", "uhr", "[", "]"]  # noqa: RUF012


_PARSER = parser.parser(_Words())


def read_dates(column: Column, order: str | None, pattern: str | None, zone: str | None) -> tuple[Array, list[str]]:
    """Seconds from the first timestamp's hour, NaN where a cell holds none; and notes on what was assumed."""
    home, notes, undated = _zone_named(zone), [], False
    if pattern:
        which, past = np.arange(len(column.cells)), np.zeros(len(column.cells))
        moments = [_with_pattern(str(cell).strip(), pattern) for cell in column.cells]
    else:
        hours, which, past = split_hours(column.cells)
        moments = [_iso(hour) for hour in hours]
        if None in moments:
            undated = _read_spellings(column, hours, which, moments, order, home)

    local = [i for i, moment in enumerate(moments) if moment and moment.tzinfo is None]
    if home:
        for i in local:
            moments[i] = _placed(moments[i], home)
    elif local:
        if any(moment and moment.tzinfo for moment in moments):
            cell = column.quote(int((which == local[0]).argmax()))
            raise CourseError(f"{cell} has no time zone, though other rows do; give --timezone")
        notes.append("The timestamps give no offset. If the clocks changed during the log, give --timezone.")
    origin = next(filter(None, moments), _DEFAULTS[0])
    seconds = np.array([(moment - origin).total_seconds() if moment else math.nan for moment in moments])[which] + past

    known = np.flatnonzero(~np.isnan(seconds))
    known = known[known < len(column.rows)]  # only the first column, if several were joined
    if undated and (back := np.diff(seconds[known]) < -3600).any():
        raise CourseError(
            f"{column.quote(known[back.argmax() + 1])} is over an hour before the row above and has no full date, so "
            "it may be a later day. Name the dates with --date-column, or read it as written with --date-format."
        )
    return seconds, notes


def _zone_named(name: str | None) -> tzinfo | None:
    try:
        return None if name is None else zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise CourseError(f"--timezone takes a name such as UTC or Europe/Berlin, got {name!r}") from None


def _placed(moment: Moment, home: tzinfo) -> Moment:
    """None for a time that the clocks skipped or showed twice."""
    if moment is None or home.utcoffset(moment) != home.utcoffset(moment.replace(fold=1)):
        return None
    return moment.replace(tzinfo=timezone(home.utcoffset(moment) or timedelta()))


def _iso(cell: str) -> Moment:
    found = COMPACT.fullmatch(cell)
    try:
        return datetime.fromisoformat(f"{found[1]}T{found[2]}" if found else cell)
    except ValueError:
        return None


def _with_pattern(cell: str, pattern: str) -> Moment:
    try:
        return datetime.strptime(cell, pattern)
    except (ValueError, re.error):
        return None


def _read_spellings(
    column: Column, hours: list[str], which: Array, moments: list[Moment], order: str | None, home: tzinfo | None
) -> bool:
    """Fill in the moments that are not ISO 8601, and say whether they lack a year or a date."""
    # Spreadsheets leave out a time of midnight. Other text with no clock is not worth a guess.
    unread = {
        i: text
        for i, text in enumerate(hours)
        if not moments[i] and (CLOCK.search(text) or _SHORT_DATE.fullmatch(text))
    }
    order = order or _only_order(column, unread, which)
    zones: set[str] = set()
    parsed = {i: _hour(text, order, zones) for i, text in unread.items()}
    if len(zones) > 1 and not home:
        raise CourseError(f"column {column.header!r} names the zones {', '.join(sorted(zones))}; give --timezone")
    # Rows can be compared only if they leave out the same parts of the date, so the odd ones count as unreadable.
    rows = np.bincount(which)
    omissions: Counter[tuple[bool, ...]] = Counter({(False,) * 3: rows[[bool(moment) for moment in moments]].sum()})
    for i, (start, omitted) in parsed.items():
        omissions[omitted] += rows[i] * bool(start)
    usual = omissions.most_common(1)[0][0]
    if any(usual):
        moments[:] = [None] * len(moments)
    for i, (start, omitted) in parsed.items():
        moments[i] = start if omitted == usual else None
    return any(usual)


def _hour(text: str, order: str, zones: set[str]) -> tuple[Moment, tuple[bool, ...]]:
    """The moment, and which of year, month and day it leaves out. Names of zones are added to `zones`."""

    def zone(name: str | None, offset: int | None) -> tzinfo | None:
        if offset is not None:
            return timezone(timedelta(seconds=offset)) if offset else UTC
        zones.update([name] if name else [])  # CST or IST could be several places
        return None

    text = re.sub(r"(?<=\d{4}):|(?<=\d)_", " ", text)  # as between the date and the time in a web server's log
    text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = re.sub(r"(\d+)年(\d+)月(\d+)日", r"\1-\2-\3", text)
    text = re.sub(r"(GMT|UTC)(?=[+-])| \(.*\)$", "", text)  # dateutil takes GMT+1 to be west of Greenwich
    if found := _SHORT_DATE.search(text):
        if not (day := _day(found.groups(), order)):
            return None, ()
        text = text.replace(found[0], day.isoformat())
    elif re.match(r"\s*\d\d?[./-]\d\d?\.?\s", text):  # 3/4 has no year by which to tell the order
        return None, ()
    with suppress(ValueError, OverflowError):
        one, other = (_PARSER.parse(text, default, tzinfos=zone) for default in _DEFAULTS)
        return one, (one.year != other.year, one.month != other.month, one.day != other.day)
    return None, ()


def _day(parts: Iterable[str], order: str) -> date | None:
    named = dict(zip(order, map(int, parts), strict=True))
    with suppress(ValueError):
        return date(named["y"] + (0 if named["y"] > 99 else 1900 if named["y"] > 68 else 2000), named["m"], named["d"])
    return None


def _only_order(column: Column, hours: dict[int, str], which: Array) -> str:
    """The order of day, month and year that fits the most dates. A tie is an error unless the gaps come out equal."""
    dates: dict[tuple[str, ...], int] = {}
    for i, text in hours.items():
        if found := _SHORT_DATE.search(text):
            dates.setdefault(found.groups(), i)
    days = {order: [day for parts in dates if (day := _day(parts, order))] for order in ORDERS}
    possible = [order for order in ORDERS if len(days[order]) == max(map(len, days.values()))]
    if len({tuple(day - days[order][0] for day in days[order]) for order in possible}) > 1:
        options = " or ".join(f"--date-order {order}" for order in possible)
        cell = column.quote(int((which == min(dates.values())).argmax()))
        raise CourseError(f"{cell} may have the day or the month first; give {options}")
    return possible[0]
