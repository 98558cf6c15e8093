"""From arrays, lists or pandas columns to a `Log`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .._helpers.checks import Array
from .closed import doubt_about_restarts
from .customers import Log, make_log
from .daytime import clock_period, far_steps_back, later_that_day, pass_the_hour, turn_notes
from .doubts import clock_digits, mistaken_role
from .durations import closed_length
from .objects import NUMBERS, TIMEDELTAS, TIMES_OF_DAY, TIMESTAMPS, ZONED, read_objects, since
from .shapes import (
    KEYWORDS,
    MOMENTS,
    Source,
    Times,
    impossible,
    is_shape,
    shapes_in_words,
    unfinished,
    with_arrivals,
)

_SOURCE = Source()


def log_from_arrays(columns: dict[str, Any], *, closed: Any, sizes: bool, as_given: bool) -> Log:
    """`columns` are by role. The other arguments are those of `analyze`."""
    read = {role: read_objects(KEYWORDS[role], values) for role, values in columns.items()}
    if not is_shape(columns):
        given = " and ".join(map(_SOURCE.option, columns)) or "nothing"
        raise TypeError(f"{given} does not describe a queue. {shapes_in_words(_SOURCE)}")
    if "gaps" in read and read["gaps"][0].size + 1 == max(values.size for values, _ in read.values()):
        read["gaps"] = np.append(np.nan, read["gaps"][0]), read["gaps"][1]  # as np.diff gives them
    if len({values.size for values, _ in read.values()}) > 1:
        counts = " and ".join(f"{values.size} {KEYWORDS[role]}" for role, (values, _) in read.items())
        raise ValueError(f"each customer needs one of each, got {counts}")
    sizes = sizes and not columns.keys() & {"start", "end", "response"}
    kinds = {role: kind for role, (_, kind) in read.items()}
    time_unit = _common_unit(kinds, sizes)
    given_times, notes = _on_one_clock({role: values for role, (values, _) in read.items()}, kinds)

    times = with_arrivals(given_times)
    kept = ~unfinished(times, np.isnan(times["end"]) if "end" in times else np.zeros(times["arrival"].size, bool))
    if not kept.all():
        notes.append(f"The last {np.count_nonzero(~kept):,} to arrive had not left when the log ends, so are left out.")
    _require_sound(times, list(columns), kept)
    length = closed_length(closed, time_unit, _SOURCE)
    log = make_log(
        times, kept, _SOURCE, time_unit=time_unit, notes=notes, closed=length, sizes=sizes, as_given=as_given
    )
    mistakes = () if as_given else tuple(_mistakes(given_times, time_unit, sizes))
    if kinds.get("arrival") in (NUMBERS, TIMEDELTAS) and not as_given:
        mistakes = mistakes or doubt_about_restarts(times["arrival"], _SOURCE)
    return replace(log, doubts=mistakes or log.doubts)


def _common_unit(kinds: dict[str, str], sizes: bool) -> str | None:
    for role, kind in kinds.items():
        if role not in MOMENTS and kind in (TIMESTAMPS, ZONED):
            remedy = _SOURCE.instead(**{role: "arrival" if role == "gaps" else "end"})
            raise TypeError(f"{KEYWORDS[role]} must be durations, but holds timestamps; {remedy}")
    described = ", ".join(f"{KEYWORDS[role]} holds {kind}" for role, kind in kinds.items())
    clocks = {kind for role, kind in kinds.items() if role in MOMENTS}
    if len(clocks) > 1 or (clocks - {NUMBERS, TIMEDELTAS} and "gaps" in kinds):
        raise TypeError(f"the times are not on one clock: {described}. Give arrivals, starts and ends in one form")
    plain = {kind == NUMBERS for role, kind in kinds.items() if not (sizes and role == "service")}
    if len(plain) > 1:
        raise TypeError(
            f"{described}, so the unit of the numbers is unknown. Make timedeltas of them, as in "
            'pandas.to_timedelta(numbers, unit="min") or numbers * datetime.timedelta(minutes=1)'
        )
    return None if plain.pop() else "s"


def _on_one_clock(times: Times, kinds: dict[str, str]) -> tuple[Times, list[str]]:
    moments = [role for role in MOMENTS if role in times]
    if not moments or kinds[moments[0]] in (NUMBERS, TIMEDELTAS):
        return times, []
    first = times[moments[0]]
    if kinds[moments[0]] != TIMES_OF_DAY:
        return times | {role: since(times[role], first) for role in moments}, []
    period = clock_period([times[role] for role in moments])
    passed = pass_the_hour(first, period)
    if (back := far_steps_back(passed, period)).size:
        raise ValueError(
            f"{KEYWORDS[moments[0]]}[{back[0]}] is long before the time above it, so it may be on a later day. "
            "Give timestamps with dates, as from datetime.combine(day, time)"
        )
    later = {role: passed + later_that_day(times[role] - first, period) for role in moments}
    return times | later, turn_notes(passed - first, period)


def _require_sound(times: Times, roles: list[str], kept: Array) -> None:
    for role in roles:
        if (bad := kept & ~np.isfinite(times[role])).any():
            name, i = KEYWORDS[role], int(bad.argmax())
            raise ValueError(
                f"{name} must be finite, but {name}[{i}] is {times[role][i]}, masked or missing. Fill it in, or take "
                "that customer out of every column, as with table.dropna() or column[~mask]; that lowers the rate"
            )
    for role, rows, fault in impossible(times):
        if (bad := kept & rows).any():
            raise ValueError(f"{KEYWORDS[role]}[{bad.argmax()}] is {times[role][bad.argmax()]}, which {fault}")


def _mistakes(times: Times, time_unit: str | None, sizes: bool) -> Iterator[str]:
    if mistake := mistaken_role(times, _SOURCE, sizes=sizes):
        yield mistake
    elif not time_unit and "arrival" in times and (layout := clock_digits(times["arrival"], moments=True)):
        minutes = {"hhmm": "t // 100 * 60 + t % 100", "hhmmss": "t // 10000 * 60 + t // 100 % 100 + t % 100 / 60"}
        minutes |= {"h.mm": "t // 1 * 60 + t % 1 * 100", "m.ss": "t // 1 + t % 1 * 100 / 60"}
        yield (
            f"arrival_times never end in 60 to 99, so they seem to be clock times written as {layout}. If so, "
            f"{minutes[layout]} turns an array t of them into minutes. {_SOURCE.or_as_given}"
        )
