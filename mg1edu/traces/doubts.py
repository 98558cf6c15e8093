"""Signs that a column was given in the wrong role or unit. Each message names the likely one, and the option to use."""

import math
import re
from collections.abc import Iterator

import numpy as np
import scipy

from .._helpers.checks import Array
from .shapes import Source, Times, float_error, resolution

ABSURD_LOAD = 3
"""Above this, a misread column is likelier than a server that is so far behind."""

GAPS_HEADER = r"inter.?arr|\bgaps?\b|between|\biat\b|headway"

_IMPOSSIBLE_LOAD = 10
_IDLE_LOAD = 0.9 / 60  # a busy server, with arrivals in seconds and services in minutes
_SAMPLE = 50_000


def rough_load(arrival: Array, service: Array) -> float:
    """The utilization of rows that may be unsorted, or have missing values or closed nights. NaN if there is none."""
    gaps, service = np.diff(np.sort(arrival[np.isfinite(arrival)])), service[np.isfinite(service)]
    if not (gaps.any() and service.size):
        return math.nan
    # The shortest 95% of exponential gaps have 0.84 of the mean.
    usual = gaps[gaps <= np.quantile(gaps, 0.95, method="higher")].mean() / 0.84
    with np.errstate(over="ignore"):
        return float(service.mean() / (usual or gaps.mean()))


@np.errstate(over="ignore", invalid="ignore")
def mistaken_role(times: Times, source: Source, *, sizes: bool) -> str | None:
    """Notice gaps given as times, times as gaps, or moments as durations. `times` are in the log's own order."""
    times = {role: values[:_SAMPLE] for role, values in times.items()}
    if "gaps" in times:
        gaps = times["gaps"][np.isfinite(times["gaps"])]
        if np.unique(gaps).size >= 8 and (np.diff(gaps) >= 0).mean() > 0.95 > (np.diff(gaps) == 0).mean():
            found = f"{source.column('gaps')} keeps rising, so it seems to hold arrival times and not gaps"
            return f"{found}. If so, {source.instead(gaps='arrival')}. {source.or_as_given}"
    elif "arrival" in times:
        lengths = None if sizes else times.get("service", times.get("response"))
        if _are_gaps(times["arrival"], lengths, times.get("end"), source):
            return gaps_as_moments(source)
        if lengths is not None and follows(lengths - times["arrival"], times["arrival"], lengths):
            role = "service" if "service" in times else "response"
            return f"{moments_as_durations(role, source)} {source.or_as_given}"
    return None


def gaps_as_moments(source: Source) -> str:
    found = f"{source.column('arrival')} goes up and down, so it seems to hold the gaps between arrivals"
    return f"{found}. If so, {source.instead(arrival='gaps')}. {source.or_as_given}"


def moments_as_durations(role: str, source: Source, example: str = "") -> str:
    return (
        f"{source.column(role)} seems to hold times on the clock{example}, and not durations. If they are when each "
        f"service ended, {source.instead(**{role: 'end'})}, and name the starts with {source.option('start')} if you "
        "have them."
    )


def follows(lead: Array, arrival: Array, values: Array) -> bool:
    """Whether `values` move with the arrivals, ahead of them by `lead`, and would overload a server as durations."""
    known = np.isfinite(lead)
    if known.sum() < 4 or (lead[known] >= 0).mean() < 0.9:
        return False
    return bool(rough_load(arrival, values) > 1.5 and _spread(lead[known]) < 0.7 * _spread(values[known]))


def _spread(values: Array) -> float:
    return float(np.ptp(np.percentile(values, [25, 75])))


def surely_gaps(values: Array, source: Source) -> bool:
    """Whether these go up and down, and either are called gaps or look exponential."""
    known = values[np.isfinite(values)]
    if not _up_and_down(known):
        return False
    named = re.search(GAPS_HEADER, source.names.get("arrival", "").replace("_", " "), re.I)
    return bool(named or (_uneven(known) and scipy.stats.kstest(known / known.mean(), "expon").pvalue > 0.01))


def _are_gaps(values: Array, lengths: Array | None, end: Array | None, source: Source) -> bool:
    """Arrival times in shuffled rows go up and down too, but they are spread evenly, and give a sane load."""
    known = values[np.isfinite(values)]
    if not _up_and_down(known):
        return False
    if surely_gaps(known, source):
        return True
    if end is not None:
        return bool(np.median(np.nan_to_num(end)) > 3 * known.max() and lengths is None)
    if lengths is None:
        return bool(_uneven(known) and np.median(known) < known.max() / 4)
    as_gaps = float(np.nan_to_num(lengths).mean() / known.mean())
    as_times = as_gaps * (known.size - 1) * float(known.mean() / np.ptp(known))
    # These are the loads if the values are gaps, and if they are times. Prefer the one nearer by ratio to a typical
    # load of 0.7. That is as_gaps when their product is over 0.7², or about 0.5.
    return as_times > 1.5 and as_gaps * as_times > 0.5


def _up_and_down(values: Array) -> bool:
    steps = np.diff(values)
    if values.size < 5 or not 0 <= values.min() <= 2 * np.ptp(values):
        return False
    return bool(min((steps < 0).mean(), (steps > 0).mean()) >= 0.15)


def _uneven(values: Array) -> bool:
    return bool(scipy.stats.kstest(values / values.max(), "uniform").pvalue < 1e-4)


def impossible_load(arrival: Array, service: Array, time_unit: str | None, source: Source) -> Iterator[str]:
    """Notice a load so high that no single server could have given the log."""
    load = (arrival.size - 1) * float(service.mean()) / (float(np.ptp(arrival)) or math.inf)
    if load <= _IMPOSSIBLE_LOAD or source.unit_told:
        return
    if not source.options:
        remedy = "Check that both are in one unit"
    elif time_unit:
        remedy = "If their unit is wrong, give --service-unit"
    else:
        units = "--arrival-unit s --service-unit ms" if load > 150 else "--arrival-unit min --service-unit s"
        remedy = f"If the two columns are in different units, name them, as in {units}"
    yield (
        f"The times in {source.column('service')} add up to {load:,.0f} times the length of the log. {remedy}. If "
        f"several servers shared the work, {source.option('start')} will count them. {source.or_as_given}"
    )


def idle_server(arrival: Array, service: Array, time_unit: str | None, role: str, source: Source) -> Iterator[str]:
    """Notice a server that is almost never busy. Nobody studies such a queue, so the units probably differ."""
    load = (arrival.size - 1) * float(service.mean()) / (float(np.ptp(arrival)) or math.inf)
    if time_unit or arrival.size < 10 or not 0 < load < _IDLE_LOAD or rough_load(arrival, service) >= _IDLE_LOAD:
        return
    units = "--arrival-unit ms --service-unit s" if load < 1e-3 else "--arrival-unit s --service-unit min"
    remedy = f"name them, as in {units}" if source.options else "convert one"
    yield (
        f"The times in {source.column(role)} would keep the server busy for only {load:.2g} of the time. If they are "
        f"in another unit than the arrivals, {remedy}. {source.or_as_given}"
    )


def two_clocks(arrival: Array, end: Array, service: Array, from_gaps: bool, source: Source) -> Iterator[str]:
    """Notice ends on a clock that is ahead of the arrivals'. That inflates each service that had no wait."""
    shortest_stay, no_wait = float((end - arrival).min()), 1 + np.count_nonzero(arrival[1:] >= end[:-1])
    by_chance = (service >= shortest_stay - float_error(end) * end.size).mean() ** no_wait
    never_idle = no_wait == 1 and end.size >= 10 and shortest_stay > 5 * service[1:].max()
    if not (never_idle or (from_gaps and by_chance < 0.01)):
        return
    remedy = "make the first gap the time of the first arrival on that clock" if from_gaps else "put both on one clock"
    yield (
        f"Even the shortest stay is longer than {np.mean(service < shortest_stay):.0%} of the services, so "
        f"{source.column('end')} seems to be on a clock that started earlier than that of the arrivals. If so, "
        f"{remedy}. {source.or_as_given}"
    )


def clock_digits(values: Array, *, moments: bool) -> str | None:
    """The layout of numbers that are really clock readings, such as 935 or 9.35: they never end in 60 to 99."""
    values = values[:_SAMPLE]
    values = values[np.isfinite(values)]
    if not values.size or values.min() < 0 or values.max() > 240_000:
        return None
    whole = bool(np.abs(values - values.round()).max() < 1e-8)
    digits = values if whole else values * 100
    if np.abs(digits - digits.round()).max() > 1e-6:
        return None
    hours, minutes = np.divmod(np.unique(digits.round()), 100)
    # A clock jumps from 959 to 1000. The more values lie just before and after such jumps, the surer the sign.
    before = np.count_nonzero((minutes >= 30) & (minutes < 60) & (hours < hours[-1]))
    after = np.count_nonzero((minutes < 30) & (hours > hours[0]))
    evidence, slips = min(before + after, 4 * min(before, after)), np.count_nonzero(minutes >= 60)
    # Plain times mostly start near 0, so less evidence will do for those that start in the daytime.
    level = 0.05 if moments and 5 <= hours[0] <= hours[-1] < 24 else 1e-4
    if np.unique(minutes).size < 4 or slips > 0.03 * minutes.size:
        return None
    within_an_hour = moments and not whole and 5 <= hours[0] == hours[-1] < 24 and minutes.size >= 10
    if scipy.special.bdtr(slips, evidence + slips, 0.4) > level and not within_an_hour:
        return None
    if not moments:
        return "mmss" if whole else "m.ss"
    return ("hhmm" if hours[-1] <= 24 else "hhmmss") if whole else ("h.mm" if hours[-1] <= 24 else "m.ss")


def waits_in_services(arrival: Array, service: Array, source: Source, stamped: bool) -> Iterator[str]:
    """Notice response times given as services, in sorted rows. If `stamped`, the arrivals may be departures."""
    arrival, service = arrival[:_SAMPLE], service[:_SAMPLE]
    gaps, column = np.diff(arrival), source.column("service")
    error = float_error(arrival) + float_error(service)
    slacks = error, error + max(resolution(arrival), resolution(service))
    if any(_nobody_overtakes(gaps, service, slack) for slack in slacks):
        yield (
            f"The times in {column} seem to include the wait: added to the arrivals, they have the customers leave in "
            f"the order they came. If so, {source.instead(service='response')}. {source.or_as_given}"
        )
    elif stamped and any(_stamped_on_leaving(gaps, service, slack) for slack in slacks):
        yield (
            f"The times in {source.column('arrival')} seem to be when each customer left, as nginx logs them, and "
            f"those in {column} the whole stay: counting back gives arrivals in the same order. If so, "
            f"{source.instead(arrival='end', service='response')}. {source.or_as_given}"
        )


def starts_as_arrivals(arrival: Array, service: Array, source: Source) -> Iterator[str]:
    """Notice sorted rows that were stamped as each service began: many follow at once, yet nobody ever waits."""
    gaps, service = np.diff(arrival[:_SAMPLE]), service[:_SAMPLE][:-1]
    slack = float_error(arrival[:_SAMPLE]) + max(resolution(gaps), resolution(service))
    waited, at_once = np.count_nonzero(gaps < service - slack), np.count_nonzero(np.abs(gaps - service) <= slack)
    by_chance = np.sort(gaps).searchsorted(service - slack).sum() / max(gaps.size, 1)
    if by_chance >= 10 and waited <= 0.02 * by_chance and at_once >= by_chance / 2:
        yield (
            f"The times in {source.column('arrival')} seem to be when each service began: {at_once:,} come just as the "
            f"service before ends, and hardly any sooner. Then they hide the waits, so give them as "
            f"{source.option('start')}, beside the real arrivals. {source.or_as_given}"
        )


def _stamped_on_leaving(gaps: Array, lengths: Array, slack: float) -> bool:
    """Whether nobody overtakes when the log is read backwards, so that its departures act as arrivals.

    Departures are at least a service apart. If services vary little, neighbouring stays then never differ by more
    than a gap, even by chance, so chance is judged from stays that are ten rows apart.
    """
    spaced = gaps.min() + slack >= lengths.min() > 2 * slack
    return _nobody_overtakes(gaps[::-1], lengths[::-1], slack, apart=10 if spaced else 1)


def _nobody_overtakes(gaps: Array, lengths: Array, slack: float, apart: int = 1) -> bool:
    """Whether customers who stay for these `lengths` overtake each other far less often than chance would give.

    With the response times of one first-come server, nobody overtakes. The number to expect by chance comes from
    pairing every gap with every two lengths that are `apart` rows apart.
    """
    if (lengths[:-1] > gaps + slack).mean() < 0.03:  # stays that do not overlap have no waits in them
        return False
    expected = np.sort(gaps).searchsorted(lengths[:-apart] - lengths[apart:] - slack).sum() / gaps.size
    seen = np.count_nonzero(gaps < lengths[:-1] - lengths[1:] - slack)
    return bool(seen <= 0.1 * expected and scipy.special.pdtr(seen, expected) < 2e-3)
