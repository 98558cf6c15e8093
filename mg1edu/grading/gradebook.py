"""Put the marks in the instructor's export, so that uploading it changes those marks and nothing else."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from ..errors import CourseError
from ..homework.release import id_key
from ..text import letters, points
from .layouts import Column, Export, read_layout, read_points
from .student import Student
from .table import Table

_MOODLE_GRADE = ("grade", "bewertung", "note", "calificacion", "valutazione", "cijfer", "nota", "ocena", "betyg")
_NO_MARK = re.compile(r"[-–—]?|Needs (Grading|Marking)|In Progress", re.I)
_EXCUSED = ("ex", "excused", "exempt", "exempted")


class Gradebook:
    """Call `choose_column`, then `choose_scale`, then `filled_in`. Each adds to `notices`."""

    def __init__(self, path: Path, table: Table, export: Export, students: list[Student], notices: list[str]) -> None:
        self._path, self._table, self._export, self._students, self._notices = path, table, export, students, notices
        self._layout = read_layout(export)

    def choose_column(self, homework: str, title: str, named: str | None) -> None:
        """Find the column whose whole title names the homework, or add one. `named` (--grade-column) comes first."""
        header, columns = self._export.header, self._layout.columns
        number = re.fullmatch(r"hw(\d+)", homework)
        titles = {_words(homework), _words(title), _words(f"homework {number[1]}" if number else "")} - {""}
        if named:
            found = [c for c, cell in enumerate(header) if cell == named.strip()]
            found = found or [c for c, cell in enumerate(header) if _words(cell) == _words(named)]
            found = found or [c for c, column in enumerate(columns) if _words(column.title) == _words(named)]
            if not found and named != homework:
                raise CourseError(
                    f"--grade-column must name one column of {self._path}, which has {header}; got {named!r}"
                )
        else:
            found = [c for c, column in enumerate(columns) if _words(column.title) in titles and not column.is_computed]
            found = found or self._unnamed_column(homework, titles)
        found = [c for c in found if not columns[c].refusal] or found[:1]
        if len(found) > 1:
            raise self._which(found, "")
        if found and columns[found[0]].refusal:
            raise CourseError(f"“{header[found[0]]}” in {self._path} takes no marks: {columns[found[0]].refusal}")
        self._is_new, self._index = not found, found[0] if found else len(header)
        self._column = columns[self._index] if found else Column(homework)

    def _unnamed_column(self, homework: str, titles: set[str]) -> list[int]:
        """For when no column is named for the homework: a "Grade" column, or else none. A near match is an error."""
        header, columns = self._export.header, self._layout.columns
        if self._export.is_worksheet:
            if not (found := [c for c, cell in enumerate(header) if letters(cell) in _MOODLE_GRADE]):
                raise self._which(range(len(header)), "")
            return found
        near = [c for c, column in enumerate(columns) if any(f" {t} " in f" {_words(column.title)} " for t in titles)]
        if near := [c for c in near if not columns[c].is_computed]:
            raise self._which(near, f". None is named just for {homework}; --grade-column {homework} adds one")
        is_plain = not self._layout.platform
        return [c for c, column in enumerate(columns) if is_plain and letters(column.title) == "grade"]

    def _which(self, columns: Collection[int], remark: str) -> CourseError:
        headers = [self._export.header[c] for c in columns]
        return CourseError(f"say with --grade-column which column of {self._path} takes the marks: {headers}{remark}")

    def choose_scale(self, out_of: float, maximum: float | None) -> None:
        """`out_of` is the homework's points. `maximum`, from the instructor, outranks what the file states."""
        stated, raw = self._column.maximum, points(out_of)
        self._maximum = maximum or stated or out_of
        self.scale = self._maximum / out_of
        if self._is_new:
            added = f"The gradebook had no column for {self._column.title}, so one was added"
            self._notices.append(f"{added}, out of {points(self._maximum)}.")
        elif not (maximum or stated):
            cause = "The gradebook does not state" if stated is None else "The gradebook gives 0 as"
            self._notices.append(
                f"{cause} the column's maximum, so the right scale is unknown and the marks there are out of {raw}. "
                "If it has another, give it with --out-of before you upload."
            )
        elif maximum and stated and maximum != stated:
            self._notices.append(
                f"The gradebook says that the column is out of {points(stated)}; --out-of was followed."
            )
        if self.scale != 1:
            most = points(self._maximum)
            self._notices.append(f"The gradebook's column is out of {most}, so marks there are scaled from {raw}.")

    def filled_in(
        self, scores: Mapping[Student, float], earlier: Mapping[str, list[float]], *, replace: bool = False
    ) -> tuple[bytes, dict[str, float]]:
        """The file to upload, and the marks written in it. These and `earlier` (past runs' marks) go by `id_key`."""
        marks: dict[Student, float] = {}
        lists: dict[str, list[str]] = {name: [] for name in _LISTS}
        for student in self._students:
            cell = self._cell(student)
            is_own = any(is_same_mark(cell, mark) for mark in earlier.get(id_key(student.id), []))
            who = f"{student.id} ({student.name})" if student.name else student.id
            if student not in scores:
                lists["outdated"] += [f"{who} has {cell}"] * is_own
                continue
            mark = round(scores[student] * self.scale, 2)
            if _NO_MARK.fullmatch(cell):
                marks[student] = mark
            elif letters(cell) in _EXCUSED:
                lists["excused"].append(f"{who} keeps {cell}, not {points(mark)}")
            elif is_same_mark(cell, mark):
                continue
            elif is_own or replace:
                marks[student] = mark
                lists["revised" if is_own else "replaced"].append(f"{who} from {cell} to {points(mark)}")
            else:
                lists["kept"].append(f"{who} keeps {cell}, not {points(mark)}")
        self._notices.append(self._summary(len(marks)))
        self._notices += [f"{_LISTS[name]}: {'; '.join(items)}." for name, items in lists.items() if items]
        if self._layout.platform and any(id_key(s.id) in earlier and _NO_MARK.fullmatch(self._cell(s)) for s in marks):
            self._notices.append(_OLD_EXPORT)
        return self._written(marks), {id_key(student.id): mark for student, mark in marks.items()}

    def _cell(self, student: Student) -> str:
        if self._is_new:
            return ""
        shown = self._table.rows[student.row][self._index]
        return shown or "a formula" * self._table.is_formula(student.row, self._index)

    def _summary(self, count: int) -> str:
        name = self._column.title if self._is_new else self._export.header[self._index]
        where = f"The gradebook has {count} new mark{'s' * (count != 1)}, in the column “{name}”."
        if self._layout.platform:
            return (
                f"{where} Other assignments and other students are left out, so {self._layout.platform} keeps theirs."
            )
        return f"{where} It is no platform's export that the grader knows, so every other cell is as you gave it."

    def _written(self, marks: Mapping[Student, float]) -> bytes:
        table, layout, top = self._table, self._layout, self._export.top
        if self._is_new:
            for row in (*self._export.others, *(student.row for student in self._students)):
                table.put(row, self._index, "")
            kind = f" Points Grade <Numeric MaxPoints:{points(self._maximum)}>" * (layout.platform == "Brightspace")
            table.put(top, self._index, self._column.title + kind)
            if layout.maximum_row:
                table.put(layout.maximum_row, self._index, self._maximum)
        for student, mark in marks.items():
            table.put(student.row, self._index, mark)
        if layout.platform:
            # An importer applies every cell that it is given, and to Canvas an empty one means "no mark".
            shown = [s for s in self._students if s in marks or letters(self._cell(s)) in _EXCUSED]
            rows = [top, *filter(None, [layout.maximum_row]), *(student.row for student in shown)]
            return table.excerpt(rows, [*sorted({*layout.before, self._index}), *layout.after])
        return table.to_bytes()


_LISTS = {
    "kept": "These marks in the gradebook differ from the grader's, and it did not write them, so they were kept "
    "(--replace-marks replaces them; the feedback pages show the grader's)",
    "replaced": "These marks, which the grader did not write, were replaced",
    "excused": "These students are excused",
    "revised": "These marks of an earlier run were changed",
    "outdated": "These students have no final mark now, but the gradebook holds one from an earlier run",
}
_OLD_EXPORT = (
    "This export lacks marks that an earlier run wrote. If you uploaded those and have changed any by hand since, "
    "export the gradebook again and use that, or this upload will undo the changes."
)


def is_same_mark(cell: str, mark: float) -> bool:
    """Whether the cell holds this mark, to the two decimals with which marks are written."""
    return (value := read_points(cell)) is not None and abs(value - mark) < 0.0051


def _words(title: str) -> str:
    """A title in a form for comparing, in which "HW #01" matches "hw1", but "hw1 (0)" does not match "hw10"."""
    pieces = re.findall(r"\d+|[^\W\d_]+", title)
    return " ".join(id_key(piece) if piece.isdecimal() else letters(piece) for piece in pieces)
