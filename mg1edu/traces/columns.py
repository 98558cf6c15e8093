"""Find the header, and collect the named columns below it. Every row is kept or accounted for."""

import re
from array import array
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter
from pathlib import Path

from ..errors import CourseError
from ..text import letters
from .cells import BROKEN, Cell, Column, Rows
from .outline import HEADER_WITHIN, is_rule, outlines, top_rows
from .rows import readings
from .units import split_header, unit_or_layout

MOST_ROWS = 3_000_000
THOUSANDS = "a comma between thousands needs quotation marks"

_THOUSANDS = re.compile(r"(^|,)[1-9]\d{0,2},\d{3}(\.\d+)?(,|$)")
_DATE = re.compile(r"\d{1,4}([./-])\w{1,3}\1\d{1,4}( 00:00:00)?")
_STRAY_QUOTE = "has a stray quotation mark, or a cell that is too long"
_EMPTY, _REPEATED, _SHORT = "were empty, and were skipped", "repeated the header, and were skipped", "were short"
_STEP = "were steps within a Slurm job, such as 100.batch, and were skipped"


@dataclass
class LogTable:
    """`faults` gives, by row number, what is wrong with each row that is not in the columns."""

    source: str
    columns: list[Column] = field(default_factory=list)
    last_row: Sequence[Cell] = ()
    faults: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    header: Sequence[str] = ()

    def column_of_dates(self) -> str | None:
        """The header of a column that seems to hold a date and nothing else."""
        cells = zip(self.header, self.last_row, strict=False)
        return next((name for name, cell in cells if name and _DATE.fullmatch(str(cell).strip())), None)


def read_columns(path: Path, names: Sequence[str], encoding: str | None, sheet: str | None) -> LogTable:
    """`names` are headers, or numbers that count from 1."""
    if any(map(_is_number, names)) and (numbered := _read_by_number(path, names, encoding, sheet)):
        return numbered
    found, likeliest = None, [""]
    troubles: list[CourseError] = []
    for source, rows in readings(path, encoding, sheet):
        with closing(rows):
            for number, header in top_rows(rows, troubles):
                if source == " " and any(mark in cell for cell in header for mark in ",;\t|"):
                    continue
                if all(places := [_places(header, name) for name in names]):
                    if found:
                        raise CourseError(f"{found.source} and {source} both have those columns; choose with --sheet")
                    found = _collect(LogTable(source), rows, number, header, _one_each(places, names, header))
                    break
                if source != " ":
                    likeliest = max(likeliest, header, key=lambda cells: _likeness(cells, names))
        if found and len(source) == 1:
            break
    if found:
        return found
    if troubles and not any(_places(likeliest, name) for name in names):
        raise troubles[0]
    if not any(likeliest):
        raise CourseError(f"{path} is empty")
    missing = " or ".join(repr(name) for name in names if not _places(likeliest, name))
    raise CourseError(
        f"{path} has no column {missing} in a header within its first {HEADER_WITHIN} rows. "
        f"The likeliest header is {likeliest!r:.400}. Columns can also go by number, counting from 1; "
        "name none, to have them listed."
        + " If those letters look wrong, give --encoding."
        * (not "".join(likeliest).isascii())
    )


def _is_number(name: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d{0,3}", name.strip()))


def _read_by_number(path: Path, names: Sequence[str], encoding: str | None, sheet: str | None) -> LogTable | None:
    """None unless every name matches a column. A name such as "2" matches a header of "2" before the second column."""
    fitting = []
    for table in outlines(path, encoding, sheet):
        numbers = {str(place + 1): [place] for place in range(len(table.names))}
        if all(places := [_places(table.names, name) or numbers.get(name.strip(), []) for name in names]):
            fitting.append((table, _one_each(places, names, table.names)))
    if len(fitting) > 1:
        sheets = " and ".join(table.source for table, _ in fitting[:2])
        raise CourseError(f"{sheets} both have those columns; choose with --sheet")
    for table, chosen in fitting:
        for source, rows in readings(path, encoding, sheet):
            with closing(rows):
                if source == table.source:
                    below = (row for row in rows if row[0] > table.header_row)
                    return _collect(LogTable(source), below, table.header_row, table.names, chosen, bool(table.header))
    return None


def _places(header: list[str], name: str) -> list[int]:
    """The best matches. Try the name as typed; then ignoring case, spaces and punctuation; then ignoring a unit."""
    return (
        [i for i, cell in enumerate(header) if cell == name.strip() != ""]
        or [i for i, cell in enumerate(header) if letters(cell) == letters(name) != ""]
        or [i for i, cell in enumerate(header) if letters(split_header(cell)[0]) == letters(name) != ""]
    )


def _likeness(cells: list[str], names: Sequence[str]) -> tuple[int, int, bool]:
    words = sum(cell[:1].isalpha() for cell in cells)
    return sum(bool(_places(cells, name)) for name in names), words, any(cells)


def _one_each(places: list[list[int]], names: Sequence[str], header: list[str]) -> list[int]:
    for name, matches in zip(names, places, strict=True):
        if len(matches) > 1:
            twins = " and ".join(f"column {i + 1}, {header[i]!r}," for i in matches)
            raise CourseError(f"{twins} match {name!r}; type the header exactly, or rename one")
    chosen = [matches[0] for matches in places]
    if len(set(chosen)) < len(chosen):
        raise CourseError(f"two options name the same column, {header[max(chosen, key=chosen.count)]!r}")
    return chosen


def _collect(
    sheet: LogTable, rows: Rows, header_row: int, header: list[str], places: list[int], headed: bool = True
) -> LogTable:
    width, pick, is_text = len(header), itemgetter(*places), len(sheet.source) == 1
    first, first_name = places[0], header[places[0]]
    cells: list[Cell] = []
    numbers, jobs = array("l"), set[str]()
    counted = dict.fromkeys((_EMPTY, _REPEATED, _STEP, _SHORT), 0)
    job = next((i for i, name in enumerate(header) if name in ("JobID", "JobIDRaw")), None)
    number, sheet.header = header_row, header
    for number, row in islice(rows, MOST_ROWS):
        # Ordinary rows skip this block.
        if len(row) != width or not row[first] or row[first] == first_name or len(numbers) < 2:
            texts = [str(cell).strip().lstrip("\ufeff") for cell in row]
            if row is BROKEN:
                sheet.faults[number] = _STRAY_QUOTE if is_text else f"is not a line of {sheet.source}"
                continue
            if (again := headed and texts == header) or not any(texts) or is_rule(texts):
                counted[_REPEATED if again else _EMPTY] += 1
                continue
            if is_text and any(texts[width:]):
                cause = "a separator inside a cell, such as a decimal comma, needs quotation marks"
                cause = THOUSANDS if sheet.source == "," and _THOUSANDS.search(",".join(texts)) else cause
                sheet.faults[number] = f"has {len(row)} cells where the header has {width}: {cause}"
                continue
            counted[_SHORT] += is_text and any(header[len(row) :])
            row = [*row, *[""] * (width - len(row))]
        if job is not None and is_text:
            whole_job, point, step = str(row[job]).partition(".")
            if step in ("batch", "extern") or (point and whole_job in jobs):
                counted[_STEP] += 1
                continue
            jobs.add(str(row[job]))
        cells += pick(row)
        numbers.append(number)
        sheet.last_row = row
    if next(rows, None):
        raise CourseError(f"the log has more than the limit of {MOST_ROWS:,} rows; keep a shorter period")

    if not headed:
        sheet.notes.append(f"The log has no header, and starts at row {header_row + 1}.")
    elif header_row > 1:
        sheet.notes.append(f"The header is row {header_row}; what is above it was skipped.")
    if not is_text:
        sheet.notes.append(f"The log is {sheet.source}.")
    sheet.notes += [f"{count:,} of the rows {what}." for what, count in counted.items() if count]
    skipped = sum(counted.values()) - counted[_SHORT]
    if inside := number - header_row - len(numbers) - len(sheet.faults) - skipped:
        sheet.notes.append(f"{inside:,} of the lines are inside quotation marks, so are not rows of their own.")
    units = [unit_or_layout(str(cell)) for cell in cells[: len(places)]]
    if any(units) and not any(letter.isdigit() for cell in cells[: len(places)] for letter in str(cell)):
        sheet.notes.append(f"Row {numbers.pop(0)} was read as units.")
        del cells[: len(places)]
    else:
        units = [None] * len(places)
    for i, place in enumerate(places):
        sheet.columns.append(Column(header[place], cells[i :: len(places)], numbers, None))
        sheet.columns[-1].take(units[i] or split_header(header[place])[1])
    return sheet


Sheet = LogTable  # its name in the first release
