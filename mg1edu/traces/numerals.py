"""Columns of numbers, with either decimal mark, with or without a unit in each cell."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from .._helpers.checks import Array
from ..errors import CourseError
from .cells import Cell, Column
from .durations import PAIR, seconds_in
from .units import SECONDS, unit_named

_ENOUGH_EVIDENCE = 200
_LAST_OF_PAIR = {"s": 1, "mm:ss": 1, "min": 60, "h": 60, "h:mm": 60}
_NUMBER = {
    mark: re.compile(
        rf"([+-]?(?:(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?)"
        r" ?([^\W\d]*)"
    )
    for mark, other in (".,", ",.")
}


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_marks_that_fit(cell))


def decimal_marks(columns: Sequence[Column], *, semicolons: bool) -> list[str]:
    """Each column's decimal mark. If a column's own cells do not show it, another column's is used."""
    evidence = [_evidence(column) for column in columns]
    shown = [mark for mark, _ in evidence if mark]
    for column, (_, doubtful) in zip(columns, evidence, strict=True):
        # 1,234 is always ambiguous. 1.234 is only if semicolons separate the cells, since those suggest decimal commas.
        if not shown and doubtful is not None and (semicolons or "," in str(column.cells[doubtful])):
            raise CourseError(
                f"{column.quote(doubtful)} may have a decimal mark or a thousands mark; "
                "say which with --decimal point or --decimal comma"
            )
    borrowed = shown[0] if shown else "."
    return [
        mark or ("." if not semicolons and at is not None and "." in str(column.cells[at]) else borrowed)
        for column, (mark, at) in zip(columns, evidence, strict=True)
    ]


def _evidence(column: Column) -> tuple[str | None, int | None]:
    """The mark that most cells call for, and the first cell which, like 1,234, fits both."""
    votes: list[str] = []
    doubtful = None
    for index, cell in enumerate(column.cells):
        if isinstance(cell, str) and ("." in cell or "," in cell):
            marks = _marks_that_fit(cell)
            if len(marks) == 1:
                votes += marks
                if len(votes) == _ENOUGH_EVIDENCE:
                    break
            elif marks and doubtful is None:
                doubtful = index
    return max(".,", key=votes.count) if votes else None, doubtful


def _marks_that_fit(cell: str) -> list[str]:
    text = _tidy(cell)
    return [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]


def _tidy(cell: str) -> str:
    return (cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")).strip()


def read_numbers(column: Column, mark: str) -> tuple[Array, bool]:
    """The values, NaN where a cell holds none; and whether they are in seconds, or in no known unit."""
    try:
        plain = column.cells
        if mark == ",":  # `float` must not take a point for the decimal mark
            plain = [c.replace(".", "?").replace(",", ".") if isinstance(c, str) else c for c in plain]
        values, scales = np.fromiter(map(float, plain), float, len(plain)), np.zeros(len(plain))
    except ValueError:
        pair = _last_of_pair(column)
        quantities = (_quantity(cell, mark, pair) for cell in column.cells)
        values, scales = np.fromiter(quantities, (float, 2), len(column.cells)).T
    bare = (scales == 0) & np.isfinite(values)
    if column.unit:
        scales[bare] = SECONDS[column.unit]
    elif not (column.layout or scales.any()):
        return values, False
    scales[values == 0] = 1  # 0 is the same in every unit, so it needs none
    with np.errstate(over="ignore", invalid="ignore"):
        return np.where(scales > 0, values * scales, np.nan), True


def _last_of_pair(column: Column) -> float:
    """1 if this column's 12:30 means mm:ss, 60 if h:mm, and NaN if unknown.

    Slurm and stopwatches write 12:30 below an hour and 1:12:30 above, so any cell with two colons suggests mm:ss.
    """
    if column.layout in _LAST_OF_PAIR:
        return _LAST_OF_PAIR[column.layout]
    if column.unit != "h" and any(str(cell).count(":") > 1 for cell in column.cells):
        return 1
    return _LAST_OF_PAIR.get(column.unit or "", math.nan)


def has_pairs(column: Column) -> bool:
    return any(PAIR.fullmatch(cell) for cell in column.cells if isinstance(cell, str) and ":" in cell)


def _quantity(cell: Cell, mark: str, pair: float) -> tuple[float, float]:
    """A number, and the seconds in the cell's own unit, or 0 if it has none."""
    if isinstance(cell, float):
        return cell, 0
    text = _tidy(cell)
    if found := _NUMBER[mark].fullmatch(text):
        own = unit_named(found[2]) if found[2] else None
        if own or not found[2]:
            digits = re.sub(r"[, '’]" if mark == "." else r"[. '’]", "", found[1])
            return float(digits.replace(",", ".")), SECONDS[own] if own else 0
    seconds = seconds_in(text, pair)
    return seconds, not math.isnan(seconds)
