"""Nights and other breaks, in which nobody could arrive."""

import math

import numpy as np

from .._helpers.checks import Array
from .shapes import MOMENTS, Source, Times

_SHORTEST_BREAK = 1800
_ROUND_LENGTHS = {f"{hours}h": 3600 * hours for hours in (2, 1, 3, 4, 6, 8, 12, 24)} | {"30min": 1800, "15min": 900}


def is_open(gaps: Array, closed: float | None) -> Array:
    """Which gaps are open time. A gap equal to `closed` counts, even if rounding has made it a little longer."""
    counted = gaps <= (math.inf if closed is None else closed * (1 + 1e-9))
    if not gaps[counted].any():
        raise ValueError("every gap between arrivals would be closed time; give a longer one, such as 2h")
    return counted


def open_rate(gaps: Array, counted: Array) -> float:
    """Arrivals per unit of open time.

    An open spell also has idle time before its first arrival and after its last, which the log does not show. So the
    span of its n arrivals averages n − 2 mean gaps, not n − 1. Counting n − 1 would overstate the rate.
    """
    spells = np.count_nonzero(counted & np.append(True, ~counted[:-1]))
    return float((counted.sum() - (spells - 1)) / gaps[counted].sum())


def open_time(arrival: Array, closed: float | None) -> Array:
    """The sorted arrivals on a clock that stops while closed. Each break shrinks to one ordinary gap."""
    gaps = np.diff(arrival)
    counted = is_open(gaps, closed)
    if counted.all():
        return arrival
    # Take the real gap nearest to the mean. The mean itself could fall between the ticks of a coarse clock.
    ordinary = gaps[counted][np.abs(gaps[counted] - gaps[counted].mean()).argmin()]
    return np.append(0, np.where(counted, gaps, ordinary).cumsum())


def doubt_about_breaks(arrival: Array, closed: float | None, time_unit: str | None, source: Source) -> str | None:
    """Notice breaks that were not left out, or a `closed` so short that it takes ordinary gaps for breaks."""
    gaps = np.diff(arrival)
    if not gaps.any():
        return None
    kept = np.sort(gaps[is_open(gaps, closed)])
    if kept.size < gaps.size and gaps.size * math.exp(-kept[-1] / kept.mean()) > 1:
        shortest = gaps[gaps > kept[-1]].min()
        if shortest <= 2 * kept[-1]:
            return (
                f"{source.option('closed')} leaves out gaps as short as {in_words(shortest, time_unit)}, which chance "
                "alone would give. That overstates the rate: give a longer time, just short of the shortest break."
            )
    count = _ordinary_gaps(kept, time_unit)
    if count is None:
        return None
    longest, shortest = kept[count - 1 : count + 1]
    return (
        f"The queue seems to have been closed at times: {kept.size - count:,} of the gaps between arrivals lasted "
        f"{in_words(shortest, time_unit)} or more, and no other more than {in_words(longest, time_unit)}. If so, leave "
        f"that time out with {source.setting('closed', _between(longest, shortest, time_unit))}. {source.or_as_given}"
    )


def _ordinary_gaps(gaps: Array, time_unit: str | None) -> int | None:
    """How many of the sorted gaps come before a jump in length too big for chance or bursts. None if no jump is."""
    # With no unit by which to tell a night from a lull, the jump must be larger.
    shortest_break, jump = (_SHORTEST_BREAK, 2) if time_unit else (0, 5)
    for count in np.flatnonzero((gaps[1:] > jump * gaps[:-1]) & (gaps[:-1] > 0)) + 1:
        if count >= max(10, 0.8 * gaps.size) and gaps[count] >= shortest_break:
            shares = gaps[:count] / gaps[:count].mean()
            spread = max(float(shares.var()), 1)
            # The longest of n exponential gaps is about log n times their mean.
            beyond_chance = gaps[count] / gaps[:count].mean() > spread**2 * (math.log(gaps.size) + 9)
            if beyond_chance and gaps[count] > jump * spread * gaps[count - 1]:
                return int(count)
    return None


def _between(low: float, high: float, time_unit: str | None) -> str:
    middle = f"{float(f'{math.sqrt(low) * math.sqrt(high):.2g}'):.12g}"
    if not time_unit:
        return middle
    return next((name for name, length in _ROUND_LENGTHS.items() if 1.2 * low < length < high / 1.2), f"{middle}s")


def restarts(arrival: Array) -> Array:
    """The rows at which a stopwatch seems to have been started again: each spell climbs from near 0."""
    known = np.flatnonzero(~np.isnan(arrival))
    times = arrival[known]
    firsts = np.flatnonzero(times[1:] < times[:-1] / 2) + 1
    if not 0 < firsts.size <= times.size / 10 or times.min() < 0 or (np.diff(times) < 0).mean() > 0.15:
        return firsts[:0]
    spells = np.split(times, firsts)
    # After a mere slip in one row, the times carry on from where they were.
    climbing = all(spell.size >= 5 and spell[:2].max() < spell[-1] / 2 for spell in spells)
    return known[firsts] if climbing else firsts[:0]


def doubt_about_restarts(arrival: Array, source: Source) -> tuple[str, ...]:
    """Notice a restarted stopwatch, whose spells would be mixed up by sorting. `arrival` is in the log's own order."""
    if not (firsts := restarts(arrival)).size:
        return ()
    remedy = "give --days several. If they share one clock, give --days one"
    if not source.options:
        remedy = "analyze each alone. If they share one clock, add as_given=True"
    return (
        f"The times in {source.column('arrival')} start again from near 0, first at {source.row(firsts[0])}. If these "
        f"are {firsts.size + 1:,} spells of watching, each with its own stopwatch, {remedy}.",
    )


def end_to_end(times: Times) -> tuple[Times, float | None]:
    """Put spells that each had a stopwatch on one clock, far apart. Also give a `closed` that only breaks exceed."""
    if not (firsts := restarts(times["arrival"])).size:
        return times, None
    longest = float(np.nanmax(times["arrival"]))
    shift = 100 * longest * firsts.searchsorted(np.arange(times["arrival"].size), "right")
    return {role: values + shift if role in MOMENTS else values for role, values in times.items()}, longest


def in_words(length: float, time_unit: str | None) -> str:
    if not time_unit:
        return f"{length:.4g}"
    name, seconds = ("h", 3600) if length >= 3600 else ("min", 60) if length >= 60 else ("s", 1)
    return f"{length / seconds:.3g} {name}"
