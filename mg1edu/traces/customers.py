"""From columns of any shape to customers in order of arrival, each with a service time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._helpers.checks import Array
from .assumptions import Check
from .closed import doubt_about_breaks, in_words
from .doubts import idle_server, impossible_load, starts_as_arrivals, two_clocks, waits_in_services
from .servers import check_first_come, count_servers, overtakers, recover_services
from .shapes import Source, Times, float_error, resolution, slack, start_and_end


@dataclass(frozen=True, eq=False)
class Log:
    """Customers in order of arrival, as `read_log` gives them. See Chapter 10, "Time a queue yourself".

    - `arrival` and `service` are arrays of times in the `time_unit`: "s", or None if the log names no unit.
    - `wait` has the measured waits, and `servers` is how many servers the log shows. They are None unless the log
      tells when each service began.
    - `server_check` tests for one server. It is None unless the log tells when services began or ended.
    - `closed` is the gap between arrivals beyond which the place counts as closed, or None.
    - `doubts` are reasons to think that the columns were mistaken, and `notes` say how the log was read.

    >>> import mg1edu as mg
    >>> import numpy as np
    >>> from mg1edu.traces import Log
    >>> log = Log(np.array([0.0, 1]), np.array([3.0, 2]), "s", notes=())
    >>> mg.replay(log.arrival, log.service).wait.tolist()
    [0.0, 2.0]
    """

    arrival: Array
    service: Array
    time_unit: str | None
    notes: tuple[str, ...]
    wait: Array | None = None
    servers: int | None = None
    server_check: Check | None = None
    closed: float | None = None
    doubts: tuple[str, ...] = ()


@np.errstate(over="ignore")  # times that large are refused later
def make_log(
    times: Times,
    kept: Array,
    source: Source,
    *,
    time_unit: str | None,
    notes: Sequence[str],
    closed: float | None,
    sizes: bool,
    as_given: bool,
) -> Log:
    """A `Log` of the `kept` rows. `times` must include arrivals. With `as_given`, the roles are not doubted."""
    times = {role: values[kept] for role, values in times.items()}
    start, end = start_and_end(times)
    order, sorting = arrival_order(times["arrival"])
    if end is not None:  # those who share an arrival time are taken to have come in the order they were served
        order = np.lexsort((end, end if start is None else start, times["arrival"]))
    times = {role: values[order] for role, values in times.items()}
    arrival, indices = times["arrival"], np.flatnonzero(kept)[order]
    if end is None:
        log = Log(arrival, times["service"], time_unit, ())
        if not (sizes or as_given) and arrival.size > 1:
            found = (
                *waits_in_services(arrival, log.service, source, "gaps" not in times),
                *impossible_load(arrival, log.service, time_unit, source),
                *idle_server(arrival, log.service, time_unit, "service", source),
            )
            log = replace(log, doubts=found[:1])
    elif start is None:
        log = _recovered(times, end[order], indices, source, time_unit)
        if not (log.doubts or as_given) and arrival.size > 1:
            if "response" in times:
                found = tuple(idle_server(arrival, log.service, time_unit, "response", source))
            else:
                found = tuple(two_clocks(arrival, end[order], log.service, "gaps" in times, source))
            log = replace(log, doubts=found)
    else:
        log = _measured(times, start[order], end[order], indices, source, time_unit)
    if start is None and not (log.doubts or sizes or as_given) and "gaps" not in times:
        log = replace(log, doubts=tuple(starts_as_arrivals(arrival, log.service, source)))
    breaks = None if as_given else doubt_about_breaks(arrival, closed, time_unit, source)
    doubts = (*log.doubts, *filter(None, [breaks]))
    return replace(log, notes=(*notes, *sorting, *log.notes), closed=closed, doubts=doubts)


def arrival_order(arrival: Array) -> tuple[Array, list[str]]:
    """The order that sorts the rows, with a note if that moves any. Tied rows keep their order."""
    order, steps_back = np.arange(arrival.size), arrival[1:] < arrival[:-1]
    if not steps_back.any():
        return order, []
    if (arrival[1:] <= arrival[:-1]).all():  # newest first, so tied rows are in reverse as well
        order = order[::-1]
    note = f"The rows were sorted by arrival time; {steps_back.sum():,} came earlier than the row above."
    return order[arrival[order].argsort(kind="stable")], [note]


def _measured(times: Times, start: Array, end: Array, indices: Array, source: Source, time_unit: str | None) -> Log:
    arrival, allowed, notes = times["arrival"], slack(times), []
    service = times["service"] if "service" in times else _equal_but_for_floats(np.maximum(end - start, 0), end)
    servers, check = count_servers(start, end, allowed, lambda i: source.row(indices[i]))
    if servers == 1 and (early := overtakers(arrival, start, allowed)).size:
        notes.append(
            f"{early.size:,} of the customers were served before someone who came earlier. That moves the mean wait "
            "only if the order depends on the service times."
        )
    notes += _coarse_clock(np.append(start, end), service, time_unit)
    return Log(arrival, service, time_unit, tuple(notes), np.maximum(start - arrival, 0), servers, check)


def _recovered(times: Times, end: Array, indices: Array, source: Source, time_unit: str | None) -> Log:
    arrival, allowed, doubts = _equal_but_for_floats(times["arrival"], end), slack(times), []
    service = _equal_but_for_floats(recover_services(arrival, end), end)
    check = check_first_come(arrival, end, allowed, lambda i: source.row(indices[i]))
    if not check.passed:
        remedy = f"Name the times at which service began with {source.option('start')}"
        if "end" not in times:
            remedy += f"; or, if these durations hold no waiting, {source.instead(response='service')}"
        doubts.append(
            f"{check.message} There may be several servers, or another order of service, so the service times "
            f"cannot be recovered. {remedy}."
        )
    elif "response" in times and _tick(times) > service.mean() and (end[:-1] > arrival[1:]).sum() > 0.05 * end.size:
        doubts.append(
            f"The clock ticks every {in_words(_tick(times), time_unit)}, more slowly than a mean service, so "
            "the log cannot show who waited for whom. Log the times with more digits, as nginx's $msec does."
        )
    note = "Each service is taken to begin when the customer arrives or the one before leaves, whichever is later."
    notes = note, *_coarse_clock(np.append(arrival, end), service, time_unit)
    return Log(arrival, service, time_unit, notes, server_check=check, doubts=tuple(doubts))


def _tick(times: Times) -> float:
    """The coarsest column's clock tick. Columns with no ties are ignored: their smallest step may be many ticks."""
    return max((resolution(values) for values in times.values() if np.unique(values).size < values.size), default=0.0)


def _coarse_clock(moments: Array, service: Array, time_unit: str | None) -> list[str]:
    if (tick := resolution(moments)) <= service.mean() / 2:
        return []
    return [
        f"The clock ticks every {in_words(tick, time_unit)}, which is coarse for these services: "
        f"{np.count_nonzero(service == 0):,} seem to take no time. Their mean is still fair, but their SCV, and so "
        "P-K, is too high."
    ]


def _equal_but_for_floats(values: Array, clock: Array) -> Array:
    """Make values equal if they differ only by the rounding error of subtracting times as large as `clock`.

    That error changes as the clock grows, so the tests would otherwise find a pattern in identical services.
    """
    order = values.argsort(kind="stable")
    firsts = np.append(True, np.diff(values[order]) > float_error(clock) / 4)
    tied = np.empty(values.size)
    tied[order] = values[order][firsts][firsts.cumsum() - 1]
    return tied
