"""Timestamps, timedeltas and missing values of Python, NumPy and pandas are read rightly, or refused with a hint."""

from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from sheets import Visit, clock

from mg1edu.traces import analyze, read_log

VISIT = Visit(opens=0)
# In Berlin the clocks go forward an hour into this log.
ORIGIN = datetime(2025, 3, 30)
MOMENTS = {
    "datetime": lambda s: [ORIGIN + timedelta(seconds=at) for at in s.tolist()],
    "zoned": lambda s: [at.replace(tzinfo=UTC).astimezone(ZoneInfo("Europe/Berlin")) for at in MOMENTS["datetime"](s)],
    "time": lambda s: [time.fromisoformat(clock(at + 23 * 3600)) for at in s],
    "datetime64[s]": lambda s: np.datetime64(ORIGIN, "s") + s,
    "datetime64[ns]": lambda s: np.datetime64(ORIGIN, "ns") + s * 10**9,
    "masked": lambda s: np.ma.array(MOMENTS["datetime64[ns]"](s), mask=False),
    "Series": lambda s: pd.Series(MOMENTS["datetime"](s), index=s[::-1]),
    "zoned Series": lambda s: pd.Series(MOMENTS["zoned"](s)),
    "Timestamps": lambda s: list(pd.DatetimeIndex(MOMENTS["datetime"](s))),
    "timedelta": lambda s: pd.to_timedelta(s, unit="s"),
}
LENGTHS = [
    lambda s: s * timedelta(seconds=1),
    lambda s: (1000 * s).astype("m8[ms]"),
    lambda s: pd.Series(pd.to_timedelta(s, unit="s")),
    lambda s: list(pd.to_timedelta(s, unit="s")),
    lambda s: [time.fromisoformat(clock(length)) for length in s],
]


@pytest.mark.parametrize("form", MOMENTS)
def test_moments_and_lengths_of_every_kind(form):
    arrival, start, end = map(MOMENTS[form], (VISIT.arrival, VISIT.start, VISIT.end))
    for found in (analyze(arrival, start=start, end=end), *(analyze(arrival, as_(VISIT.service)) for as_ in LENGTHS)):
        VISIT.assert_found(found.to_dict())
        assert found.time_unit == "s"


def test_nanoseconds_days_and_plain_numbers():
    stamps = pd.Series(pd.Timestamp("2025-03-04", tz="UTC") + pd.to_timedelta(VISIT.arrival, unit="ns"))
    VISIT.assert_found(analyze(stamps, list(pd.to_timedelta(VISIT.service, unit="ns"))).to_dict(), 1e9)
    days = np.datetime64("2025-01-01") + VISIT.arrival
    VISIT.assert_found(analyze(days.tolist(), VISIT.service.astype("m8[D]")).to_dict(), 1 / 86400)
    VISIT.assert_found(analyze(pd.array(VISIT.arrival), [Decimal(int(s)) for s in VISIT.service]).to_dict())
    VISIT.assert_found(analyze(VISIT.arrival.astype(str), VISIT.service).to_dict())


def test_a_diff_of_timestamps_as_gaps_and_sizes_beside_timestamps():
    stamps = MOMENTS["Series"](VISIT.arrival)
    VISIT.assert_found(analyze(gaps=stamps.diff(), service_times=LENGTHS[0](VISIT.service), closed="2h").to_dict())
    found = analyze(stamps, VISIT.service, utilization=0.5, closed=pd.Timedelta("2h"))
    assert (found.time_unit, found.arrival_rate) == ("s", pytest.approx(149 / np.ptp(VISIT.arrival)))


@pytest.mark.parametrize(
    "service",
    [
        np.ma.array([1, 999, 1], mask=[0, 1, 0]),
        pd.array([1, pd.NA, 1]),
        [1, pd.NA, 1],
        [1, None, 1],
        pd.to_timedelta([1, None, 1], unit="s"),
        [timedelta(1), pd.NaT, timedelta(1)],
        np.ma.array(np.array([1, 999, 1], "m8[s]"), mask=[0, 1, 0]),
    ],
)
def test_a_missing_value_is_named(service):
    with pytest.raises(ValueError, match=r"service_times\[1\].*masked or missing.*dropna"):
        analyze([0, 5, 9], service, utilization=0.5)


def test_a_missing_end_for_the_last_customer():
    arrival, end = MOMENTS["zoned Series"](VISIT.arrival), MOMENTS["zoned Series"](VISIT.end)
    end.iloc[-1] = pd.NaT
    assert analyze(arrival, end=end).service_mean == pytest.approx(VISIT.service[:-1].mean())


STAMPS, TABLE = MOMENTS["datetime64[s]"](np.array([0, 5])), pd.DataFrame({"at": [0, 5], "took": [1, 2]})


@pytest.mark.parametrize(
    ("call", "hint"),
    [
        (lambda: analyze(STAMPS, [1, 2]), "unit of the numbers is unknown.*to_timedelta"),
        (lambda: analyze([0, 5], STAMPS - STAMPS[0]), "unit of the numbers is unknown"),
        (lambda: analyze(STAMPS, STAMPS + 1), "holds timestamps; give end="),
        (lambda: analyze(STAMPS, end=MOMENTS["zoned"](np.array([1, 6]))), "not on one clock"),
        (lambda: analyze([ORIGIN, 5], [1, 2]), "mixes plain numbers and timestamps"),
        (lambda: analyze(["9:00", "9:05"], [1, 2]), "to_datetime"),
        (lambda: analyze(STAMPS, np.array([1, 2], "m8[M]")), "no fixed length"),
        (lambda: analyze(np.array([1j, 2]), [1, 2]), "list of numbers"),
        (lambda: analyze(TABLE), r"table, with the columns \['at', 'took'\]"),
        (lambda: read_log(TABLE, "at", "took"), "columns to analyze"),
        (lambda: analyze([0, 5], start=[0, 5]), "does not describe a queue.*start= and end="),
        (lambda: analyze([0, 5], start=[0, 4], end=[1, 6]), r"start\[1\] is 4.0, which is before the arrival"),
        (lambda: analyze([0, 5], [1, 2], closed="2h"), "plain number"),
        (lambda: analyze([time(15), time(9)], STAMPS - STAMPS[0]), "later day.*combine"),
    ],
)
def test_what_cannot_be_read_gets_a_hint(call, hint):
    with pytest.raises((TypeError, ValueError), match=hint):
        call()
