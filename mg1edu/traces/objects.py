"""Timestamps and timedeltas of Python, NumPy and pandas, as seconds. pandas is never imported."""

import datetime as dt
from typing import Any

import numpy as np

from .._helpers.checks import Array

NUMBERS, TIMEDELTAS, TIMES_OF_DAY = "plain numbers", "timedeltas", "times of day"
TIMESTAMPS, ZONED = "timestamps without a time zone", "timestamps with a time zone"

_SECOND = np.timedelta64(1, "s")


def read_objects(name: str, values: Any) -> tuple[Array, str]:
    """The values and their kind. Timestamps are datetime64, and all else floats. What is missing is NaT or NaN."""
    if hasattr(values, "columns"):
        raise TypeError(
            f"{name} is a table, with the columns {list(values.columns)!r:.200}. Give its columns one by one, as in "
            'analyze(table["arrived"], start=table["started"], end=table["ended"])'
        )
    if isinstance(values, np.ma.MaskedArray) and values.ndim == 1:
        values = np.array([None if item is np.ma.masked else item for item in values], object)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise TypeError(f"{name} must be a list of numbers: {error}") from None
    if array.ndim != 1 or array.size == 0:
        raise ValueError(f"{name} must be a flat list of at least one number, got shape {array.shape}")
    if array.dtype.kind == "M":
        return array, TIMESTAMPS
    if array.dtype.kind == "m":
        return _seconds(name, array), TIMEDELTAS
    if array.dtype.kind in "biuf":
        return array.astype(float), NUMBERS

    pairs = [_one(name, value) for value in array.tolist()]
    kinds = sorted({kind for _, kind in pairs if kind}) or [NUMBERS]
    if len(kinds) > 1:
        raise TypeError(f"{name} mixes {' and '.join(kinds)}; give all in one form")
    return np.array([value for value, _ in pairs], "M8" if kinds[0] in (TIMESTAMPS, ZONED) else float), kinds[0]


def _one(name: str, value: Any) -> tuple[Any, str | None]:
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType" or value != value:
        return None, None
    if isinstance(value, dt.datetime):
        zoned = value.utcoffset() is not None
        value = value.astimezone(dt.UTC).replace(tzinfo=None) if zoned else value
        # NumPy would drop the nanoseconds of a pandas Timestamp.
        return getattr(value, "asm8", None) or np.datetime64(value), ZONED if zoned else TIMESTAMPS
    if isinstance(value, dt.date | np.datetime64):
        return np.datetime64(value), TIMESTAMPS
    if isinstance(value, dt.timedelta | np.timedelta64):
        return _seconds(name, np.array(np.timedelta64(getattr(value, "asm8", value)))), TIMEDELTAS
    if isinstance(value, dt.time):
        return 3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6, TIMES_OF_DAY
    try:
        return float(value), NUMBERS
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} must be a list of numbers, timestamps or timedeltas, but holds {value!r:.60}. Convert text with "
            "pandas.to_datetime or pandas.to_timedelta, or let analyze_file read the file"
        ) from None


def _seconds(name: str, lengths: Array) -> Array:
    if np.datetime_data(lengths.dtype)[0] in ("Y", "M", "generic"):
        raise TypeError(f"{name} is {lengths.dtype}, which has no fixed length; use a unit such as timedelta64[s]")
    return lengths / _SECOND


def since(moments: Array, first: Array) -> Array:
    """Seconds from the earliest of `first`. Subtracting before converting keeps the nanoseconds."""
    known = first[~np.isnat(first)]
    origin = known.min() if known.size else np.datetime64("NaT", "s")
    return (moments - (origin + 0 * _SECOND)) / _SECOND
