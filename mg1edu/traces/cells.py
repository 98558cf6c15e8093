"""What a file is read into: rows of cells, and then columns."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass

from .units import LAYOUTS

Cell = str | float
Rows = Generator[tuple[int, Sequence[Cell]], None, None]
"""Each row with its number: in a text file, the line on which it starts."""

BROKEN: Sequence[Cell] = ()
"""Stands for one line that is not in the file's format, such as a title with quotation marks in a CSV file."""


@dataclass
class Column:
    header: str
    cells: list[Cell]
    rows: Sequence[int]
    unit: str | None
    """The unit of a cell that holds only a number."""
    layout: str | None = None
    """How a reading of a clock is written, such as "mm:ss"."""
    told: bool = False
    """Whether the unit or the layout came from an option, and not from the file."""

    def take(self, unit: str | None) -> None:
        """Set the column's unit or its layout. Setting a layout does not change the unit."""
        self.unit, self.layout = (self.unit, unit) if unit in LAYOUTS else (unit, None)

    def quote(self, index: int) -> str:
        return f"row {self.rows[index]}, column {self.header!r}: {self.cells[index]!r:.60}"

    def sample(self) -> list[str]:
        """Up to 100 of the cells that have digits, from all over the column."""
        filled = (str(cell).strip() for cell in self.cells[:: len(self.cells) // 100 + 1])
        return [cell for cell in filled if any(map(str.isdigit, cell))]
