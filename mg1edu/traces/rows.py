"""A file's rows, one at a time, so that columns which are not wanted take no memory."""

import codecs
import csv
import datetime
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..errors import CourseError
from ..text import decode
from .cells import BROKEN, Cell, Rows
from .records import records

LARGEST_FILE = 250 * 2**20
"""In bytes; for a workbook, once unpacked."""


def readings(path: Path, encoding: str | None, sheet: str | None) -> Iterator[tuple[str, Rows]]:
    """Each way to read the file: a separator, a format or a sheet's name, and the rows that it gives."""
    if not path.is_file():
        raise CourseError(f"{path} is not a file")
    _require_small(path, path.stat().st_size)
    with path.open("rb") as file:
        head = file.read(2**16)
    if head.startswith(b"PK\x03\x04"):
        yield from _sheets(path, sheet)
        return
    if sheet is not None:
        raise CourseError(f"{path} is not an .xlsx file, so it has no sheets; leave out --sheet")
    encoding = encoding or ("utf-32" if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)) else None)
    encoding = encoding or decode(head)[1]
    try:
        start = head.decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise CourseError(f"--encoding takes a name such as utf-8, cp1251 or shift_jis, got {encoding!r}") from None
    if "\0\0" in start[:1000] or head.startswith(b"\x1f\x8b"):
        raise CourseError(f"{path} is not a CSV, TSV or .xlsx file; unpack it, or save it as one of those")
    if found := records(path, encoding, start):
        yield found
        return
    for separator in ",;\t| ":
        yield separator, _lines(path, encoding, separator)


def _require_small(path: Path, size: int, when: str = "") -> None:
    if size > LARGEST_FILE:
        raise CourseError(
            f"{path} is {-(-size // 2**20):,} MB{when}, over the limit of {LARGEST_FILE // 2**20} MB for a log. "
            "Keep only the two columns, or a shorter period."
        )


def _lines(path: Path, encoding: str, separator: str) -> Rows:
    with path.open(encoding=encoding, errors="replace", newline="") as file:
        if file.read(1) != "\ufeff":
            file.seek(0)
        # Unless it is strict, the reader lets a stray quotation mark swallow the rows below it.
        reader = csv.reader(file, delimiter=separator, skipinitialspace=True, strict=True)
        line = 1
        while True:
            try:
                for row in reader:
                    yield line, row
                    line = reader.line_num + 1
                return
            except csv.Error as error:
                if reader.line_num > line:
                    raise CourseError(
                        f"row {line} opens a quotation mark that it does not close ({error}); remove or close it"
                    ) from None
                yield line, BROKEN
                line += 1


def _sheets(path: Path, wanted: str | None) -> Iterator[tuple[str, Rows]]:
    import openpyxl

    # Pass an open file: given a path, openpyxl would judge the format by the extension.
    with path.open("rb") as file:
        try:
            _require_small(path, sum(entry.file_size for entry in zipfile.ZipFile(file).infolist()), " unpacked")
            with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
                book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        except CourseError:
            raise
        except Exception as error:  # openpyxl raises whatever its XML parser does
            raise CourseError(f"{path} cannot be read as .xlsx ({error}); save it as CSV") from None
        sheets = [sheet for sheet in book.worksheets if wanted is None or sheet.title.casefold() == wanted.casefold()]
        if not sheets:
            raise CourseError(f"--sheet must be one of {book.sheetnames}, got {wanted!r}")
        for sheet in sheets:
            yield f"sheet {sheet.title!r}", _cells(sheet)


def _cells(sheet: Any) -> Rows:
    sheet.reset_dimensions()  # some programs record too small a size, which would hide rows
    try:
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            yield number, [_plain(value) for value in row]
    except Exception as error:
        raise CourseError(f"sheet {sheet.title!r} cannot be read ({error}); save it as CSV") from None


def _plain(value: Any) -> Cell:
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, datetime.datetime) and (value.year, value.month) == (1900, 1):
        return f"{24 * value.day + value.hour}:{value.time().isoformat()[3:]}"  # a time cell that has passed 24:00
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)
