"""A log's figures and replayed waits, beside what M/G/1 predicts."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._helpers.checks import Array, positive
from ..simulation import replay
from .arrays import log_from_arrays
from .assumptions import FEWEST_ROWS, Check, check_assumptions, check_load, clock_tick
from .closed import in_words, is_open, open_rate, open_time
from .customers import Log, arrival_order
from .findings import Findings
from .report import report

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Analysis(Findings):
    """What `analyze` finds. Print it for the verdict in words. See Chapter 10, "Testing the assumptions".

    Times are in seconds if `time_unit` is "s". If it is None, the log names no unit, and times are as logged.

    - `rows` is the number of customers, `arrival_rate` is λ, `service_mean` is E[S] and `utilization` is ρ.
    - `service_scv` and `interarrival_scv` are the c² of the services and of the gaps.
    - `pk_mean_wait` and `kingman_mean_wait` are the two predictions. They are None for an overloaded log, or one
      with several servers. See Chapter 10, "Bursts, and Kingman's approximation".
    - `run` is the log replayed through one first-come server from time 0, and `replay_mean_wait` is its mean wait.
    - `measured_wait` has each customer's real wait, `measured_mean_wait` is their mean, and `servers` is how many
      servers the log shows. They are None unless the log tells when each service began. Scaling to a `utilization`
      also makes the measured waits None.
    - `checks` has a `Check` for each assumption, by name.
    - `doubts` are reasons to think that the columns were mistaken, and `notes` say how the log was read.
    - `open_time` has the arrival times with closed time taken out, or is None if there was none.

    >>> from mg1edu.traces import analyze
    >>> found = analyze([0, 4, 8], [2, 2, 2])
    >>> found.utilization, found.pk_mean_wait, found.replay_mean_wait
    (0.5, 1.0, 0.0)
    >>> found.verdict, found.fits, found.to_dict()["rows"]
    ('cannot tell', False, 3)
    """

    def plot(self) -> "Figure":
        """A Matplotlib figure of the rate, the gaps, the service times and the waits, beside what M/G/1 expects.

        >>> from mg1edu.traces import analyze
        >>> len(analyze([0, 1, 6], [2, 1, 3]).plot().axes)
        4
        """
        from .drawing import draw

        return draw(self)

    def __repr__(self) -> str:
        return report(self)


def analyze(
    arrival_times: Any = None,
    service_times: Any = None,
    *,
    utilization: float | None = None,
    start: Any = None,
    end: Any = None,
    response: Any = None,
    gaps: Any = None,
    closed: Any = None,
    as_given: bool = False,
) -> Analysis:
    """Test whether these customers could be those of an M/G/1 queue, and give the `Analysis`.

    Give `arrival_times`, or the `gaps` between them. Then give `service_times`; or the `start` and `end` of each
    service; or, for one first-come server, only the `end` or the `response` time. All are numbers in one unit, or
    all are timestamps and timedeltas of Python, NumPy or pandas, and then the results are in seconds.

    A gap longer than `closed` (a number in that unit, a timedelta, or text such as "2h") is left out as closed time.
    With `utilization`, `service_times` are sizes in any unit, and are scaled to give that load. If a column seems
    not to mean what you said, the result has `doubts` and the verdict "cannot tell". `as_given` turns that off.

    See Chapter 10, "Testing the assumptions".

    >>> from mg1edu.traces import analyze
    >>> found = analyze([0, 1, 6], start=[0, 3, 6], end=[2, 4, 9])
    >>> found.service_mean, round(found.measured_mean_wait, 2), found.servers
    (2.0, 0.67, 1)
    """
    given = {"arrival": arrival_times, "gaps": gaps, "service": service_times, "start": start, "end": end}
    columns = {role: values for role, values in (given | {"response": response}).items() if values is not None}
    log = log_from_arrays(columns, closed=closed, sizes=utilization is not None, as_given=as_given)
    return analyze_log(log, utilization=utilization)


def analyze_log(log: Log, *, utilization: float | None = None) -> Analysis:
    """The `Analysis` of a `log` that `read_log` gave. `utilization` is as for `analyze`.

    See Chapter 10, "Testing the assumptions".

    >>> import numpy as np
    >>> from mg1edu.traces import Log, analyze_log
    >>> log = Log(np.array([0.0, 4, 8]), np.array([1.0, 2, 3]), "s", notes=())
    >>> analyze_log(log, utilization=0.75).service_mean
    3.0
    """
    _require_a_queue(log.arrival, log.service)
    arrival, service, notes = log.arrival - log.arrival[0], log.service, list(log.notes)
    gaps = np.diff(arrival)
    counted, while_open = is_open(gaps, log.closed), open_time(arrival, log.closed)
    rate = gaps.size / float(arrival[-1]) if counted.all() else open_rate(gaps, counted)
    gap_scv, service_scv = _scv(gaps[counted]), _scv(service)
    if log.closed is not None:
        notes.append(
            f"{np.count_nonzero(~counted):,} of the gaps were longer than {in_words(log.closed, log.time_unit)}, and "
            "are left out of the rate and the tests as closed time. The replay lets the queue empty during them."
        )

    wait = log.wait
    if utilization is None:
        load = rate * float(service.mean())
        error = math.sqrt((1 + service_scv) / arrival.size)  # the load's standard error, if it is truly 1
    else:
        load, error, wait = positive("utilization", utilization), 0.0, None
        if not 1e-9 <= load <= 1e9:
            raise ValueError(f"utilization is the share of time that the server is busy, such as 0.7; got {load:g}")
        service = service / service.mean() * (load / rate)
        notes.append(f"Service times are taken as proportional to the sizes, and scaled to a utilization of {load:g}.")
    mean, servers = float(service.mean()), log.servers or 1

    checks = check_assumptions(while_open, service) | {"load": check_load(load, error, servers)}
    if log.server_check:
        checks["server"] = log.server_check
    if tick := clock_tick(while_open):
        ties = f"{np.count_nonzero(gaps == 0):,} of the rows share an arrival time with the row above"
        notes.append(f"{ties}. The tests spread them over one tick of the clock, {tick:.3g}; the replay does not.")
        if tick > mean and checks["poisson"].passed:
            doubt = "Tied arrivals may be batches or a coarse clock: it ticks more slowly than a mean service."
            checks["poisson"] = Check(None, f"{doubt} Log the arrival times with more digits.")

    run = replay(arrival, service)
    # Kingman's formula is this times the mean of the two SCVs; P-K is the case of Poisson arrivals.
    scale = load / (1 - load) * mean if load < 1 and servers == 1 else None
    return Analysis(
        rows=arrival.size,
        arrival_rate=rate,
        service_mean=mean,
        service_scv=service_scv,
        interarrival_scv=gap_scv,
        utilization=load,
        pk_mean_wait=None if scale is None else scale * (1 + service_scv) / 2,
        kingman_mean_wait=None if scale is None else scale * (gap_scv + service_scv) / 2,
        replay_mean_wait=float(run.wait.mean()),
        checks=checks,
        run=run,
        time_unit=log.time_unit,
        notes=tuple(notes),
        measured_mean_wait=None if wait is None else float(wait.mean()),
        servers=log.servers,
        doubts=log.doubts,
        measured_wait=wait,
        open_time=None if counted.all() else while_open,
    )


def in_arrival_order(arrival: Array, service: Array) -> tuple[Array, Array, list[str]]:
    """The rows sorted, with a note if that moved any. Tied rows keep their order."""
    order, notes = arrival_order(arrival)
    return arrival[order], service[order], notes


def _require_a_queue(arrival: Array, service: Array) -> None:
    if arrival.size < 2:
        raise ValueError(f"too few rows: a rate needs 2 arrivals and the tests need {FEWEST_ROWS}, but there is 1")
    if arrival.min() == arrival.max():
        raise ValueError("every arrival has the same time, so there is no arrival rate")
    if not service.any():
        raise ValueError("every service time is 0, so there is no queue; log them with more digits")
    # Within these bounds no sum, product or ratio below can overflow.
    for name, size in (("arrival", float(arrival.max()) - float(arrival.min())), ("service", service.max())):
        if not 1e-100 < size < 1e100:
            raise ValueError(f"the {name} times reach {size:.3g}; use a unit that keeps them within 1e-100 to 1e100")


def _scv(values: Array) -> float:
    return 0.0 if values.min() == values.max() else float((values / values.mean()).var())
