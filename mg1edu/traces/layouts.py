"""Times that can be read in two ways: 0935, 8.42, 0:21. If the file does not show which, stop and ask for an option."""

import math
import re

import numpy as np

from .._helpers.checks import Array
from ..errors import CourseError
from .cells import Cell, Column
from .doubts import ABSURD_LOAD, clock_digits, rough_load
from .durations import PAIR
from .numerals import has_pairs
from .units import SECONDS

# Each layout without colons, and the same with them.
_WITH_COLONS = {"hhmm": "h:mm", "hhmmss": "h:mm:ss", "h.mm": "h:mm", "mmss": "mm:ss", "m.ss": "mm:ss"}
_DOTTED = re.compile(r"[0-2]?\d\.([0-5]\d)\.[0-5]\d")
_IN_WORDS = {"h:mm": "hours and minutes", "mm:ss": "minutes and seconds", "h:mm:ss": "hours, minutes and seconds"}


def add_colons(column: Column) -> None:
    """If the column's layout has no colons, rewrite 0935 or 9.35 as 9:35."""
    if column.layout in _WITH_COLONS:
        column.cells = [_with_colons(cell, column.layout) for cell in column.cells]
        column.layout = _WITH_COLONS[column.layout]


def undot(column: Column) -> None:
    """Rewrite 11.42.05 as 11:42:05, if a middle number that is no day or month shows that these are not dates."""
    found = [_DOTTED.fullmatch(cell) for cell in column.sample()]
    if all(found) and any(time and not 1 <= int(time[1]) <= 31 for time in found):
        column.cells = [str(cell).replace(".", ":") for cell in column.cells]


def _with_colons(cell: Cell, layout: str) -> Cell:
    text = f"{cell:.10g}" if isinstance(cell, float) else cell.strip()
    if "." in layout:  # a spreadsheet shortens 8.40 to 8.4
        found = re.fullmatch(r"(\d+)(?:[.,]([0-5]\d?)0*)?", text)
        return f"{found[1]}:{found[2] or '':0<2}" if found else cell
    pattern = r"(\d\d)([0-5]\d)([0-5]\d)" if layout == "hhmmss" else r"(\d\d?)([0-5]\d)"
    digits = text.removesuffix(".0").zfill(len(layout)) if text else ""
    return ":".join(found.groups()) if (found := re.fullmatch(pattern, digits)) else cell


def ask_about_digits(column: Column, values: Array, option: str, moments: bool, bare_durations: Array | None) -> None:
    """Stop if plain numbers look like clock readings. The message also suggests a unit for any `bare_durations`."""
    if column.layout or column.unit not in (None, "min", "h"):
        return
    values = values / SECONDS[column.unit or "s"]
    layout = clock_digits(values, moments=moments)
    sample = column.sample()
    if (
        moments
        and all(re.fullmatch(r"[0-2]\d[0-5]\d", cell) for cell in sample)
        and "05" < min(sample, default="") < "1"
    ):
        layout = "hhmm"  # a leading 0, as in 0935, marks a time of day
    if not layout:
        return
    remedy = f"{option} {layout}"
    if bare_durations is not None:
        high, low = np.divmod(values * (100 if "." in layout else 1), 100)
        seconds = {"hhmmss": high // 100 * 3600 + high % 100 * 60 + low}.get(layout, high * 60 + low)
        unit = likely_unit(seconds * (60 if _WITH_COLONS[layout] == "h:mm" else 1), bare_durations)
        remedy += f" --service-unit {unit} (or whichever unit the durations are in)"
    raise CourseError(
        f"{column.quote(int(np.isfinite(values).argmax()))} seems to be {_IN_WORDS[_WITH_COLONS[layout]]}, since the "
        f"column hardly ever ends in 60 to 99. If so, give {remedy}. If they are plain numbers, add --as-given."
    )


def likely_unit(arrival: Array, durations: Array) -> str:
    """The unit of the durations that gives the most ordinary load, when the arrival times are in seconds."""
    load = rough_load(arrival, durations)
    return min(SECONDS, key=lambda unit: abs(math.log(2 * load * SECONDS[unit]))) if 1e-99 < load < 1e99 else "min"


def ask_about_stopwatch(column: Column, load: float | None) -> None:
    """Stop if arrival times such as 0:14 may be a stopwatch's. `load` is what hours and minutes would give."""
    firsts = [int(found[1]) for cell in column.sample() if (found := PAIR.fullmatch(cell))]
    if column.layout or not firsts:
        return
    from_zero = firsts[0] == 0 and (load is None or load < 1 / 40)
    if from_zero or np.mean(np.array(firsts) > 24) > 0.1:
        raise _minutes_or_hours(column, "--arrival-unit")


def settle_pairs(column: Column, option: str, load: float) -> list[str]:
    """Stop if durations such as 0:21 may not mean what they were read as, which gave this `load`."""
    if column.layout in ("h:mm", "mm:ss") or column.unit in ("s", "h") or not has_pairs(column):
        return []
    texts = [str(cell).strip() for cell in column.cells]
    if any(text.count(":") > 1 for text in texts):
        return [f"In column {column.header!r}, a time with one colon is read as minutes and seconds."]
    if column.unit == "min" and load < 1.2 and all(":" in text for text in texts if text):
        return [f"Column {column.header!r} is read as hours and minutes. If it is not, give {option} mm:ss."]
    raise _minutes_or_hours(column, option)


def _minutes_or_hours(column: Column, option: str) -> CourseError:
    first = next(i for i, cell in enumerate(column.cells) if PAIR.fullmatch(str(cell)))
    return CourseError(
        f"{column.quote(first)} may be minutes and seconds, or hours and minutes; give {option} mm:ss or {option} h:mm"
    )


def undo_spreadsheet(
    column: Column, values: Array, option: str, load: float, as_given: bool
) -> tuple[Array, list[str]]:
    """Undo a spreadsheet's reading of mm:ss as hours and minutes.

    It may save a typed 1:30 as 1:30:00. Even if it leaves 1:30 alone, it saves 25:10 as 25:10:00.
    """
    if column.layout == "h:mm":
        return values, []
    pairs = np.array([bool(PAIR.fullmatch(str(cell))) for cell in column.cells])
    long = ~pairs & (values > 0)
    if not long.any() or (values[long] % 60).any() or (pairs.any() and values[long].min() < SECONDS["d"]):
        return values, []
    if column.told and column.layout == "mm:ss":
        note = f"In column {column.header!r}, a spreadsheet's 1:30:00 is read as the 1:30 that was typed."
        return np.where(long, values / 60, values), [note]
    if not as_given and load > ABSURD_LOAD:
        raise CourseError(
            f"{column.quote(int(long.argmax()))} is whole minutes, like all its kind, and the server would be far "
            f"behind. A spreadsheet takes a typed 1:30 for an hour and a half. If minutes and seconds were meant, give "
            f"{option} mm:ss. If not, add --as-given."
        )
    return values, []


def are_spreadsheet_days(values: Array) -> bool:
    """A spreadsheet keeps a date or a time as a number of days, so each is a whole number of 86,400ths."""
    seconds = np.unique(values[np.abs(values) < 1e5]) * SECONDS["d"]
    if seconds.size < 5 or np.abs(seconds - seconds.round()).max() > 0.005:
        return False
    return np.gcd.reduce(seconds.round().astype(int)) in (1, 5, 10, 15, 30, 60)
