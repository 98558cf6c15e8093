"""Find the table in a file without the names of its columns: where the data begin, and what is above them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..errors import CourseError
from .cells import Rows
from .rows import readings
from .units import unit_or_layout

HEADER_WITHIN = 100

_Numbered = tuple[int, list[str]]


@dataclass(frozen=True)
class Outline:
    """`header_row` is the header's row number. With no header, it is that of the row above the first data."""

    source: str
    header_row: int
    header: list[str] | None
    sample: list[list[str]]

    @property
    def names(self) -> list[str]:
        return self.header or [str(place + 1) for place in range(len(self.sample[0]))]


def outlines(path: Path, encoding: str | None, sheet: str | None) -> list[Outline]:
    """An outline for each sheet that holds a table. A text file gets one, from the first separator that works."""
    found: list[Outline] = []
    for source, rows in readings(path, encoding, sheet):
        with closing(rows):
            found += filter(None, [_outline(source, list(top_rows(rows, [], 2 * HEADER_WITHIN)))])
    if found and len(found[0].source) == 1:
        most = max(len(each.sample) for each in found)
        return [next(each for each in found if 2 * len(each.sample) > most)]
    return found


def top_rows(rows: Rows, troubles: list[CourseError], count: int = HEADER_WITHIN) -> Iterator[_Numbered]:
    """The first rows, as text. An error goes into `troubles`, since it may only mean a wrong separator."""
    try:
        for number, row in islice(rows, count):
            yield number, [str(cell).strip() for cell in row]
    except CourseError as error:
        troubles.append(error)


def is_data(cell: str) -> bool:
    """Whether it could be a number, a time or a date."""
    return bool(re.match(r"[\[+.,-]?\d|P(\d+D)?T\d|.*\d:\d\d", cell))


def is_rule(row: Sequence[str]) -> bool:
    """A line of dashes, as under the header of a printed table."""
    return any("--" in cell for cell in row) and not "".join(row).strip("-+: ")


def _outline(source: str, rows: list[_Numbered]) -> Outline | None:
    sample = [row for _, row in rows if sum(map(is_data, row)) > 1 and not any(map(_is_several_cells, row))]
    if not sample:
        return None
    width = Counter(map(len, sample)).most_common(1)[0][0]
    sample = [row for row in sample if len(row) == width]
    if rows[0][0] == 0:  # the format supplies the header
        return Outline(source, 0, rows[0][1], sample)
    places = [i for i in range(width) if 2 * sum(is_data(row[i]) for row in sample) > len(sample)]
    above: _Numbered | None = None
    for number, row in rows:
        if len(row) == width and any(is_data(row[i]) for i in places) and not _is_pandas_header(number, row):
            return Outline(source, above[0], above[1], sample) if above else Outline(source, number - 1, None, sample)
        filled = list(filter(None, row))
        if len(filled) > 1 and not is_rule(row) and not (above and all(map(unit_or_layout, filled))):
            above = (number, row) if len(row) >= width or len(source) > 1 else None
            above = None if source == " " and (len(row) > width or row[0] == "#") else above
    return None


def _is_several_cells(cell: str) -> bool:
    return is_data(cell) and bool(re.search(r"[;\t|]|^\d+ +\d+$", cell))


def _is_pandas_header(number: int, row: list[str]) -> bool:
    """pandas numbers the columns of a table that has no names."""
    names = row[not row[0] :]
    return number == 1 and len(row) > 2 and names == [str(place) for place in range(len(names))]
