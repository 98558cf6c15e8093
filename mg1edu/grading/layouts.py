"""What each platform's exported gradebook says of its columns, and which of them its importer needs."""

import re
import unicodedata
from dataclasses import dataclass, field, replace

from ..text import letters
from .table import read_decimal

MAXIMUM_LABELS = ("pointspossible", "maximum", "maxpoints", "maximumpoints", "maxscore", "maximumgrade", "outof")

_CANVAS = re.compile(r"(?P<title>.*?) ?\(\d+\)")
_CANVAS_PERSON = ("student", "lastname", "firstname", "id", "sisuserid", "sisloginid")
_CANVAS_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")
_BLACKBOARD = re.compile(r"(?P<title>.*?) ?\[[^\[\]:]+: *[^\d\]]*(?P<maximum>[\d.,]+) *(?P<kind>[^\]]*)\](?: *\|\d+)?")
_BRIGHTSPACE = re.compile(
    r"(?P<title>.*?) (?P<kind>Points Grade|Weighted Grade|Scheme Symbol|Grade Symbol|Text Grade)(?: <.*>)?",
    re.I,
)
_MOODLE = re.compile(
    r"(?:(?:Assignment|Aufgabe|Devoir|Tarea|Tarefa|Compito|Opdracht) ?: ?)?(?P<title>.*?) "
    r"\((?P<kind>Real|Reale|Punkte|Brut|Percentage|Letter|Feedback)\)"
)
_PLAIN = re.compile(
    r"(?P<title>.*?) *[(\[]? *(?:(?:/|out of|max(?:imum)?\.?:?) *(?P<after>[\d.,]+)(?: *(?:points|pts|marks))?"
    r"|(?<=[ (\[])(?P<before>[\d.,]+) *(?:points|pts|marks)\.?) *[)\]]?",
    re.I,
)


@dataclass(frozen=True)
class Export:
    """A table's header, in row `top`; its students' rows; and its other rows, by number."""

    top: int
    header: list[str]
    students: list[list[str]]
    others: dict[int, list[str]]
    is_worksheet: bool = False

    def constant(self, column: int) -> str:
        """What this column holds, if it is the same wherever it is not empty."""
        values = {row[column] for row in self.students} - {""} if column < len(self.header) else set()
        return values.pop() if len(values) == 1 else ""


@dataclass(frozen=True)
class Column:
    """`title` is the header without the platform's additions. `refusal` is why the column can take no points."""

    title: str
    maximum: float | None = None
    refusal: str = ""
    is_computed: bool = False


@dataclass(frozen=True)
class Layout:
    """An upload holds the columns `before`, the marks, and the columns `after`. A plain list has no `platform`."""

    platform: str
    columns: list[Column]
    before: list[int] = field(default_factory=list)
    after: list[int] = field(default_factory=list)
    maximum_row: int | None = None


def read_layout(export: Export) -> Layout:
    export = replace(export, header=[unicodedata.normalize("NFKC", cell) for cell in export.header])
    if export.is_worksheet:
        return _worksheet(export)
    return _brightspace(export) or _blackboard(export) or _canvas(export) or _moodle(export) or _plain(export)


def read_points(text: str) -> float | None:
    """A number as a gradebook writes it. None for "1,000", which means 1 in some languages and 1000 in others."""
    if re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+|\d{1,3}(\.\d{3})+,\d+", text):
        return float(re.sub(r"\D", "", text[: (point := max(map(text.rfind, ".,")))]) + "." + text[point + 1 :])
    return None if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text) else read_decimal(text)


def _maximum_row(export: Export) -> int | None:
    return next((n for n, row in export.others.items() if set(map(letters, row)) & set(MAXIMUM_LABELS)), None)


def _canvas(export: Export) -> Layout | None:
    header, named = export.header, list(map(letters, export.header))
    has_accounts = any(name.startswith("sis") for name in named)
    has_points = any("pointspossible" in map(letters, row) for row in export.others.values())
    signs = [has_accounts, has_points, "section" in named, any(map(_CANVAS.fullmatch, header))]
    if "id" not in named or sum(signs) < 2 or not any(signs[:2]):  # a plain class list may show the last two signs
        return None
    last = named.index("id")
    while last + 1 < len(named) and re.search("sis|integration|root", named[last + 1]):
        if _CANVAS.fullmatch(header[last + 1]):
            break
        last += 1
    if "section" in named:
        section = [named.index("section")]
    else:  # in other languages, the section is the column after the IDs
        section = [c for c in range(len(named))[last + 1 : last + 2] if not _CANVAS.fullmatch(header[c])]
    maximum_row = _maximum_row(export)
    if maximum_row is None:
        maximum_row = next((n for n, row in export.others.items() if n <= export.top + 2 and row[0]), None)
    columns = []
    for c, cell in enumerate(header):
        stated, found = export.others[maximum_row][c] if maximum_row else "", _CANVAS.fullmatch(cell)
        if stated.startswith("(") or (_CANVAS_TOTAL.search(cell) and not found):  # "(read only)"
            columns.append(Column(cell, refusal="Canvas computes it", is_computed=True))
        else:
            columns.append(Column(found["title"] if found else cell, read_points(stated)))
    leading = range(last + 1) if named.index("id") in (1, 2) else []  # unless the columns were moved
    kept = {*leading, *section, *(c for c, name in enumerate(named) if name in _CANVAS_PERSON)}
    return Layout("Canvas", columns, sorted(c for c in kept if not _CANVAS.fullmatch(header[c])), [], maximum_row)


def _blackboard(export: Export) -> Layout | None:
    matches = [_BLACKBOARD.fullmatch(cell) for cell in export.header]
    if not any(found and re.search(r"Total Pts|\|\d+$", found[0]) for found in matches):
        return None
    columns = []
    for cell, found in zip(export.header, matches, strict=True):
        maximum, kind = (read_points(found["maximum"]), found["kind"]) if found else (None, "")
        is_words = kind in ("Letter", "Text", "Complete/Incomplete") or (kind == "Percentage" and maximum != 100)
        refusal = f"it is shown as {kind}; in Blackboard, show it as Score and export again" if is_words else ""
        columns.append(Column(found["title"] if found else cell, maximum, refusal))
    first = next(c for c, found in enumerate(matches) if found)
    return Layout("Blackboard", columns, [c for c, cell in enumerate(export.header) if c < first or _is_login(cell)])


def _brightspace(export: Export) -> Layout | None:
    header = export.header
    ends = [c for c, cell in enumerate(header) if letters(cell) == "endoflineindicator"]
    if all(row[0].startswith("#") and row[-1] == "#" for row in export.students):  # in any language
        ends = [len(header) - 1]
    if not ends and not any("MaxPoints:" in cell for cell in header):
        return None
    columns = []
    for cell in header:
        found, stated = _BRIGHTSPACE.fullmatch(cell), re.search(r"Max ?Points: *([\d.,]+)", cell, re.I)
        is_points = not found or re.match(r"points grade( <numeric|$)", cell[found.start("kind") :], re.I)
        refusal = "" if is_points else "it is not a numeric item's Points Grade; export one from Brightspace"
        columns.append(Column(found["title"] if found else cell, read_points(stated[1]) if stated else None, refusal))
    # Brightspace's manual says to leave out names and addresses. The keys are the columns whose cells start with #.
    keys = [
        c
        for c, cell in enumerate(header)
        if _is_login(cell) or (c not in ends and all(row[c].startswith("#") for row in export.students))
    ]
    return Layout("Brightspace", columns, keys or [0], ends[-1:])


def _is_login(header: str) -> bool:
    return letters(header) in ("orgdefinedid", "username")


def _moodle(export: Export) -> Layout | None:
    """The gradebook's ordinary export. It states no maximum, and ends with the time at which it was made."""
    header, last = export.header, len(export.header) - 1
    matches = [_MOODLE.fullmatch(cell) for cell in header]
    bracketed = [c for c, cell in enumerate(header) if cell.endswith(")")]
    stamps = [row[last] for row in export.students if re.fullmatch(r"[12]\d{9}", row[last])]
    is_stamped = 1 < len(stamps) == len(export.students) and len(set(stamps)) == 1
    is_stamped |= letters(header[last]).startswith("lastdownloaded")
    if not any(found and found["kind"] == "Real" for found in matches) and not (is_stamped and bracketed):
        return None
    columns = []
    for cell, found in zip(header, matches, strict=True):
        is_points = not found or found["kind"] not in ("Percentage", "Letter", "Feedback")
        refusal = "" if is_points else "it does not hold points; export from Moodle with the display type Real"
        columns.append(Column(found["title"] if found else cell, None, refusal))
    return Layout("Moodle", columns, list(range(bracketed[0])), [last] if is_stamped else [])


def _worksheet(export: Export) -> Layout:
    """Moodle's grading worksheet: "Grade" is followed by "Maximum Grade", or by "Scale" and its words."""
    columns = []
    for c, cell in enumerate(export.header):
        following = export.constant(c + 1)
        is_scale = letters("".join(export.header[c + 1 : c + 2])) == "scale" or (
            " " in following and read_points(following) is None
        )
        refusal = "the assignment is graded on a scale; in Moodle set its grade type to Point, or leave out --roster"
        columns.append(Column(cell, read_points(following), refusal if is_scale else ""))
    # The importer needs "Last modified (grade)". Drop the feedback comments after it, or they overwrite newer ones.
    end = max((c for c, cell in enumerate(export.header) if cell.endswith(")")), default=len(columns))
    kept = [c for c, cell in enumerate(export.header) if c <= end and letters(cell) != "feedbackcomments"]
    return Layout("Moodle", columns, kept)


def _plain(export: Export) -> Layout:
    """An instructor's own list may state a maximum in the header, in a row, or in the next column."""
    maximum_row, columns = _maximum_row(export), []
    for c, cell in enumerate(export.header):
        found, following = _PLAIN.fullmatch(cell), letters("".join(export.header[c + 1 : c + 2]))
        stated = (found["after"] or found["before"]) if found else ""
        if maximum_row:
            stated = stated or export.others[maximum_row][c]
        if following.removeprefix(letters(cell)) in (*MAXIMUM_LABELS, "max"):
            stated = stated or export.constant(c + 1)
        if letters(cell) == "grade" and "maximumgrade" in (named := list(map(letters, export.header))):
            stated = stated or export.constant(named.index("maximumgrade"))
        titled = found or _CANVAS.fullmatch(cell)
        columns.append(Column(titled["title"] if titled else cell, read_points(stated)))
    return Layout("", columns, maximum_row=maximum_row)
