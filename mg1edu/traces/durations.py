"""One duration in several parts, such as 1:30:00, 1-11:36:42 or 2 min 5 s, as seconds."""

import math
import re
from typing import Any

from .._helpers import checks
from .objects import NUMBERS, TIMEDELTAS, read_objects
from .shapes import Source
from .units import SECONDS, unit_named

PAIR = re.compile(r"\s*(\d+):[0-5]\d\s*")
"""12:30 alone may be hours and minutes, or minutes and seconds."""

# Days as Slurm, .NET, Python and pandas write them.
_CLOCK = re.compile(
    r"(?:(?P<days>\d{1,4})(?:-|[.:](?=\d+:\d\d:\d\d)| ?d(?:ays?)?,? *))?(?:(\d+):)?(\d+):([0-5]\d)([.,]\d+)?", re.I
)
_PART = re.compile(r"(\d+(?:[.,]\d+)?) ?([^\W\d]+|''|′′|['\"′″’”])[ ,]*")
_MARKS = dict.fromkeys(("m", "'", "′", "’"), "min") | dict.fromkeys(('"', "''", "′′", "″", "”"), "s")


def seconds_in(text: str, pair: float) -> float:
    """NaN if the text is no such duration. `pair` is 1 if 12:30 means mm:ss, 60 if h:mm, and NaN if unknown."""
    if found := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds, fraction = (float((part or "0").replace(",", ".")) for part in found.groups())
        last = 1 if found[2] or found[5] else 60 if found["days"] else pair
        return 86400 * days + last * (3600 * hours + 60 * minutes + seconds + fraction)
    iso = re.fullmatch(r"P(\d+D)?(?:T(.+))?", text)
    text = "".join(filter(None, iso.groups())) if iso else text
    parts = _PART.findall(text)
    # Only among other parts is "m" sure to mean minutes.
    if not parts or _PART.sub("", text) or (len(parts) == 1 and parts[0][1] in "mM" and not iso):
        return math.nan
    units = (SECONDS.get(_MARKS.get(word.lower()) or unit_named(word) or "", math.nan) for _, word in parts)
    return sum(float(number.replace(",", ".")) * unit for (number, _), unit in zip(parts, units, strict=True))


def closed_length(closed: Any, time_unit: str | None, source: Source) -> float | None:
    """The argument `closed`, in the log's unit."""
    if closed is None:
        return None
    option = source.option("closed")
    if isinstance(closed, str) and not re.fullmatch(r"[\d.e+-]+", closed):
        length, kind = seconds_in(closed.strip(), math.nan), TIMEDELTAS
    else:
        (length,), kind = read_objects(option, [closed])
    if (
        kind not in (NUMBERS, TIMEDELTAS)
        or closed is True
        or not length > 0
        or (time_unit and isinstance(closed, str) and kind == NUMBERS)
    ):
        raise ValueError(f"{option} takes a positive time with its unit, such as 2h or 45min; got {closed!r}")
    if kind == TIMEDELTAS and not time_unit:
        other = ", or name that unit with --arrival-unit and --service-unit" * source.options
        raise ValueError(f"the log names no unit of time, so give {option} as a plain number in the log's unit{other}")
    return checks.positive(option, length)
