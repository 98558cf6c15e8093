"""Which rows to keep. A bad row stops the reading; with --skip-bad-rows it is left out and counted in a note."""

import math
import re

import numpy as np

from .._helpers.checks import Array
from ..errors import CourseError
from ..text import letters
from .cells import Column
from .columns import THOUSANDS, LogTable
from .shapes import DURATIONS, Source, Times, impossible, unfinished

_NO_VALUE = ("", "unknown", "none", "null", "na", "nan", "nat")
_LONG = re.compile(r"\d.*(:|\+$)|^[>≥]|\d ?(d|h|w|y|mo)[a-z]*\b", re.I)
_MOST_NAMED = 10


def sound_rows(
    table: LogTable, columns: dict[str, Column], source: Source, times: Times, unreadable: dict[str, str], skip: bool
) -> tuple[Array, list[str]]:
    """A mask of the rows to keep, and notes on the rest. `unreadable` has each role's message for a bad cell."""
    rows, notes = next(iter(columns.values())).rows, []
    faults = [(role, ~np.isfinite(times[role]), unreadable[role]) for role in columns]
    faults += [fault for fault in impossible(times) if fault[0] in columns]
    still_there = unfinished(times, _blank(columns.get("end"), times))
    if still_there.any():
        notes.append(f"The last {still_there.sum():,} to arrive had not left when the log ends, so are left out.")
    totals = np.arange(len(rows)) >= _first_summary(table, times)
    bad = (np.any([mask for _, mask, _ in faults], axis=0) | totals) & ~still_there
    good = ~bad & ~still_there

    def cause(i: int) -> str:
        if totals[i]:
            return f"row {rows[i]} looks like a row of totals"
        role, _, fault = next(fault for fault in faults if fault[1][i])
        if not str(columns[role].cells[i]).strip():
            return f"row {rows[i]}, column {columns[role].header!r}: the value is missing"
        return f"{columns[role].quote(i)} {fault}"

    if count := int(bad.sum()) + len(table.faults):
        causes = {rows[i]: cause(i) for i in np.flatnonzero(bad)[:_MOST_NAMED]}
        causes |= {row: f"row {row} {table.faults[row]}" for row in list(table.faults)[:_MOST_NAMED]}
        first, *others = sorted(causes)[:_MOST_NAMED]
        rest = f" Also bad: row {', '.join(map(str, others))}{' and more' * (count > _MOST_NAMED)}." * bool(others)
        tally = f"{count:,} of the {good.size + len(table.faults):,} rows"
        other_remedy = _long_rows(table, columns, times) or _wrong_columns(faults[len(columns) :], source)
        if not other_remedy and good.any() and count > max(_MOST_NAMED, 0.2 * good.size):
            other_remedy = f"That is {tally}, too many to leave out without distorting the figures."
            if "start" in columns and 2 * np.isnan(times["start"]).sum() > count:
                other_remedy += " If a blank start means no wait, leave out --start, and the starts will be worked out."
        if not good.any():
            raise CourseError(f"{causes[first]}. No row can be read. {other_remedy}".strip())
        if not skip:
            remedy = other_remedy or f"Mend the file, or leave out {tally} with --skip-bad-rows."
            raise CourseError(f"{causes[first]}.{rest} {remedy}")
        notes.append(f"Left out {tally} as bad: {causes[first]}.{rest} {other_remedy}".strip())
    return good, notes


def _blank(ends: Column | None, times: Times) -> Array:
    blank = np.zeros(times["arrival"].size, bool)
    if ends:
        for i in np.flatnonzero(np.isnan(times["end"])):
            blank[i] = letters(str(ends.cells[i])) in _NO_VALUE
    return blank


def _long_rows(table: LogTable, columns: dict[str, Column], times: Times) -> str:
    """Advice, if the unreadable cells look like long durations. They cause most of the waiting, so must be kept."""
    harm = "since leaving out the longest would understate the load and the waits"
    if any(THOUSANDS in fault for fault in table.faults.values()):
        return f"Take out those marks, {harm}."
    for role in (role for role in DURATIONS if role in columns):
        for i in np.flatnonzero(np.isnan(times[role]))[:1000]:
            if _LONG.search(str(columns[role].cells[i]).strip()):
                return (
                    f"Row {columns[role].rows[i]} looks like a long duration. Write such cells as 36:00:00, "
                    f"1-12:00:00 or 1.5 d, {harm}."
                )
    return ""


def _wrong_columns(contradictions: list[tuple[str, Array, str]], source: Source) -> str:
    if not any(2 * mask.sum() > mask.size for _, mask, _ in contradictions):
        return ""
    if source.names.keys() == {"arrival", "end"}:
        return (
            f"If that column holds durations, {source.instead(end='service')}, or --response if they include the wait."
        )
    return "Most rows are like that, so check that each option names the right column, and that all are on one clock."


def _first_summary(table: LogTable, times: Times) -> int:
    """The index of the first row of totals or means, or else the row count. A total would pass for one long job."""
    count = times["arrival"].size
    lengths = times.get("service", times.get("response", np.zeros(count)))
    labels = {letters(str(cell)) for cell in table.last_row}
    with np.errstate(over="ignore", invalid="ignore"):
        for i in range(max(count - 3, 20), count):
            if lengths[i] > 0 and math.isclose(lengths[i], np.nansum(lengths[:i]), rel_tol=1e-6):
                return i
        if count > 2 and labels & {"average", "mean"}:
            return count - math.isclose(lengths[-1], np.nansum(lengths[:-1]) / (count - 1), rel_tol=0.02)
    return count - (count > 2 and bool(labels & {"total", "totals", "grandtotal"}))
