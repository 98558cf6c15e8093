"""A CSV or .xlsx file that can be read, filled in, and written back in the form in which it came."""

import csv
import io
import re
import zipfile
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any

from ..errors import CourseError
from ..text import decode, points, spreadsheet_safe

LARGEST_TABLE = 20 * 2**20


class Table(ABC):
    """`rows` are trimmed text, all of one length, and numbered as in the file, from 0."""

    rows: list[list[str]]

    @abstractmethod
    def put(self, row: int, column: int, value: float | str) -> None: ...

    @abstractmethod
    def to_bytes(self) -> bytes: ...

    @abstractmethod
    def excerpt(self, rows: list[int], columns: list[int]) -> bytes:
        """A file of the same form with only these rows and columns, in this order."""

    def is_formula(self, row: int, column: int) -> bool:
        return False

    def _keep(self, rows: list[list[str]]) -> None:
        width = max(map(len, rows), default=0)
        self.rows = [
            [" ".join(cell.replace("\ufeff", "").split()) for cell in row] + [""] * (width - len(row)) for row in rows
        ]


class _Delimited(Table):
    def __init__(self, content: bytes, name: str) -> None:
        text, self._encoding, self._mark = decode(content)
        if "\0" in text:
            raise CourseError(f"{name} is not a CSV or .xlsx file; save it as one of those")
        self._ending = "\r\n" if "\r\n" in text else "\n"

        def split(delimiter: str) -> list[list[str]]:
            return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=False))

        def regularity(delimiter: str) -> tuple[int, int]:
            """How many rows have the usual number of cells, and that number. The true delimiter scores highest."""
            widths = [len(row) for row in split(delimiter) if len(row) > 1]
            usual = max(widths, key=widths.count, default=0) if len(widths) < 50 else widths[len(widths) // 2]
            return widths.count(usual), usual

        try:
            self._delimiter = max(",;\t|", key=regularity)
            self._cells = split(self._delimiter)
        except csv.Error as error:
            raise CourseError(f"{name} cannot be read as CSV: {error}") from None
        self._keep([[re.sub(r'^\s+"(.*)"\s*$|^="(.*)"$', r"\1\2", cell) for cell in row] for row in self._cells])
        self._decimal_comma = any(re.fullmatch(r"\d+,\d\d?", cell) for row in self.rows for cell in row)

    def put(self, row: int, column: int, value: float | str) -> None:
        if not isinstance(value, str):
            value = points(value).replace(".", "," if self._decimal_comma else ".")
        self._cells[row] += [""] * (column + 1 - len(self._cells[row]))
        self._cells[row][column] = value

    def excerpt(self, rows: list[int], columns: list[int]) -> bytes:
        return self._encode([[self._cells[r][c] if c < len(self._cells[r]) else "" for c in columns] for r in rows])

    def to_bytes(self) -> bytes:
        return self._encode(self._cells)

    def _encode(self, rows: list[list[str]]) -> bytes:
        text = io.StringIO(newline="")
        writer = csv.writer(text, delimiter=self._delimiter, lineterminator=self._ending)
        writer.writerows(
            [cell if re.fullmatch(r'="\w*"', cell) else spreadsheet_safe(cell) for cell in row] for row in rows
        )
        return self._mark + text.getvalue().encode(self._encoding, "surrogateescape")


class _Workbook(Table):
    def __init__(self, content: bytes, name: str) -> None:
        import openpyxl  # slow to import, and most rosters are CSV

        try:
            if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist()) > 5 * LARGEST_TABLE:
                raise ValueError("it unpacks to over 100 MB")
            self._book, values = (openpyxl.load_workbook(io.BytesIO(content), data_only=only) for only in (False, True))
        except Exception as error:  # openpyxl raises whatever its XML parser does
            raise CourseError(f"{name} cannot be read as .xlsx ({error}); save it as CSV") from None
        sheet = max(values.worksheets, key=lambda candidate: candidate.max_row)  # not a cover sheet
        self._sheet = self._book[sheet.title]
        self._keep([[_shown(cell) for cell in row] for row in sheet.iter_rows(min_row=1, min_col=1)])

    def put(self, row: int, column: int, value: float | str) -> None:
        self._sheet.cell(row + 1, column + 1, value if isinstance(value, str) else round(value, 2))

    def is_formula(self, row: int, column: int) -> bool:
        return self._sheet.cell(row + 1, column + 1).data_type == "f"

    def excerpt(self, rows: list[int], columns: list[int]) -> bytes:
        book = type(self._book)()
        for new_row, row in enumerate(rows, start=1):
            for new_column, column in enumerate(columns, start=1):
                old = self._sheet.cell(row + 1, column + 1)
                value = self.rows[row][column] if old.data_type == "f" else old.value
                new = book.active.cell(new_row, new_column, value)
                new.number_format = old.number_format
                if isinstance(value, str):
                    new.data_type = "s"  # text that starts with = stays text
        book.save(saved := io.BytesIO())
        return saved.getvalue()

    def to_bytes(self) -> bytes:
        self._book.save(saved := io.BytesIO())
        return saved.getvalue()


def _shown(cell: Any) -> str:
    """A cell as the spreadsheet shows it, leading zeros included."""
    if isinstance(cell.value, int | float) and cell.value == int(cell.value):
        return str(int(cell.value)).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 0)
    return "" if cell.value is None else str(cell.value)


def read_table(path: Path) -> Table:
    if not path.is_file():
        raise CourseError(f"{path} is not a file")
    if path.stat().st_size > LARGEST_TABLE:
        raise CourseError(f"{path} is over the limit of {LARGEST_TABLE // 2**20} MB for a table")
    content = path.read_bytes()
    return (_Workbook if content.startswith(b"PK\x03\x04") else _Delimited)(content, str(path))


def read_decimal(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d*)?|[.,]\d+", text) else None
