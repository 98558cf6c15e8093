"""The sets of columns that describe a queue, and how to work out the other times from each set."""

import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from .._helpers.checks import Array

Times = dict[str, Array]
"""Columns by their role, row by row and in one unit. NaN stands for a missing value."""

MOMENTS = ("arrival", "start", "end")
DURATIONS = ("gaps", "service", "response")
KEYWORDS = {role: role for role in MOMENTS + DURATIONS} | {"arrival": "arrival_times", "service": "service_times"}
"""What `analyze` calls each role."""

_SERVING = ("service", "start end", "end", "response", "start service", "end service", "start response")
_SHAPES = [{coming, *serving.split()} for coming in ("arrival", "gaps") for serving in _SERVING]
_SHAPES += [{"end", "response"}, {"start", "end", "response"}]


@dataclass(frozen=True)
class Source:
    """Where the times came from, so that a message names command options for a file, and keywords for arrays."""

    options: bool = False
    names: dict[str, str] = field(default_factory=dict)
    rows: Sequence[int] = ()
    unit_told: bool = False
    """Whether an option gave the unit of the services."""

    def option(self, role: str) -> str:
        return f"--{role.replace('_', '-')}" if self.options else f"{KEYWORDS.get(role, role)}="

    def setting(self, option: str, value: str) -> str:
        if self.options:
            return f"{self.option(option)} {value}"
        return f'{option}="{value}"' if value[-1].isalpha() else f"{option}={value}"

    def column(self, role: str) -> str:
        return f"column {self.names[role]!r}" if self.options else KEYWORDS[role]

    def instead(self, **new_roles: str) -> str:
        """How to give the same columns in other roles."""
        new = (f"{self.option(new)} {typed(self.names[old]) if self.options else ''}" for old, new in new_roles.items())
        return f"give {' '.join(new).strip()} in place of {' and '.join(map(self.option, new_roles))}"

    def row(self, index: int) -> str:
        return f"row {self.rows[index]}" if self.options else f"index {index}"

    @property
    def or_as_given(self) -> str:
        return f"If not, add {'--as-given' if self.options else 'as_given=True'}."


def typed(word: str) -> str:
    """The word, quoted for a command line if need be. Double quotes are preferred, since every shell knows them."""
    if re.fullmatch(r"[\w./:+-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`!\\]', word) else f'"{word}"'


def is_shape(roles: Iterable[str]) -> bool:
    return set(roles) in _SHAPES


def shapes_in_words(source: Source) -> str:
    arrival, start, end, gaps, service, response = map(source.option, MOMENTS + DURATIONS)
    return (
        f"Give {arrival} or {gaps}, and with it one of: {service}; {start} and {end}; {end} alone; {response}. "
        f"For a log that is stamped as each customer leaves, give only {end} and {response}."
    )


def with_arrivals(times: Times) -> Times:
    """The same columns, and the arrival times if they were not among them."""
    if "arrival" in times:
        return times
    if "gaps" not in times:
        return times | {"arrival": times["end"] - times["response"]}
    gaps, origin = times["gaps"].copy(), 0.0
    if gaps.size > 1 and np.isnan(gaps[-1]) and not np.isnan(gaps[0]):  # each is the gap to the next customer
        gaps = np.roll(gaps, 1)
    if gaps.size and (np.isnan(gaps[0]) or gaps[0] == 0):  # nobody came before the first, who therefore did not wait
        gaps[0], origin = 0, np.nan_to_num(times["start"][0]) if "start" in times else 0.0
    return times | {"gaps": gaps, "arrival": origin + np.where(np.isfinite(gaps) & (gaps > 0), gaps, 0).cumsum()}


def start_and_end(times: Times) -> tuple[Array | None, Array | None]:
    """When each service began and ended. Either is None if the columns do not tell."""
    start, end = times.get("start"), times.get("end")
    if end is None and "response" in times:
        end = times["arrival"] + times["response"]
    if "service" in times:
        if start is not None:
            end = start + times["service"]
        elif end is not None:
            start = end - times["service"]
    return start, end


def unfinished(times: Times, blank: Array) -> Array:
    """The last arrivals, if their ends are `blank`: the log stopped before they left."""
    if blank.all() or not blank.any():
        return np.zeros(blank.size, bool)
    return blank & (times["arrival"] >= np.nan_to_num(times["arrival"][~blank], nan=-np.inf).max())


def impossible(times: Times) -> Iterator[tuple[str, Array, str]]:
    """Each way for a row's times to contradict each other: the role at fault, the rows, and what is wrong."""
    for role in DURATIONS:
        if role in times:
            yield role, times[role] < 0, "is a negative duration"
    start, end = start_and_end(times)
    if end is None:
        return
    allowed = slack(times)
    for role in ("start", "end"):
        if role in times:
            yield role, times[role] < times["arrival"] - allowed, "is before the arrival"
    if start is not None:
        yield "end" if "end" in times else "start", end < start - allowed, "makes the service end before it starts"
        if "start" not in times:
            yield "service", start < times["arrival"] - allowed, "is longer than the time from arrival to end"


def float_error(values: Array) -> float:
    """Times that differ by less than this may be equal, but for the rounding of floats."""
    return 16 * float(np.spacing(np.abs(values[np.isfinite(values)]).max(initial=0)))


def resolution(values: Array) -> float:
    """The step to which the values seem to be rounded, or 0 if they do not show it."""
    steps = np.diff(np.sort(values[np.isfinite(values)]))
    rises = steps[steps > float_error(values)]
    timetable = rises.size == steps.size and np.allclose(rises, rises[:1], rtol=1e-6, atol=0)
    return 0.0 if rises.size < 10 or timetable else float(rises.min())


def slack(times: Times) -> float:
    """How far rounding can put two moments out of order. A clock's tick counts only if durations are involved."""
    error = max(map(float_error, times.values()))
    if "service" not in times and "response" not in times:
        return error * (times["arrival"].size if "gaps" in times else 1)
    return error + max(map(resolution, times.values()))
