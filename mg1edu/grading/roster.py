"""The instructor's own class list or gradebook: who is in it, and which of them sent each file.

Headers vary by platform and by language, so a column is also recognized by what it holds.
"""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from ..errors import CourseError
from ..homework.release import id_key
from ..text import letters
from .filenames import GROUP_WORD, Sender
from .gradebook import Gradebook
from .layouts import MAXIMUM_LABELS, Export
from .student import Student
from .table import read_table

_ID_HEADERS = (  # the likeliest to be what students type come first
    *("studentid", "sisuserid", "orgdefinedid", "idnumber", "studentnumber", "matrikelnummer", "sid", "id", "userid"),
    *("sisloginid", "username", "login", "emailaddress", "email", "identifier"),
)
_NAME_HEADERS = ("student", "name", "fullname", "studentname", "firstname", "lastname", "surname")
_CANVAS_ROWS = {"pointspossible", "manualposting", "muted"}


class Roster:
    def __init__(
        self, path: Path, typed_ids: Collection[str], senders: Collection[Sender], id_column: str | None = None
    ) -> None:
        self.path, self._table = path, read_table(path)
        self.notices: list[str] = []
        rows, typed = self._table.rows, set(map(id_key, typed_ids))
        self._top = self._find_header(typed, id_column)
        self._header = rows[self._top]
        self._body = {n: row for n, row in enumerate(rows) if n > self._top and any(row) and row != self._header}
        named = [letters(cell) for cell in self._header]

        id_columns = [named.index(name) for name in _ID_HEADERS if name in named]
        id_columns += [c for c in range(len(named)) if any("@" in row[c] for row in self._body.values())]
        participants = _numbered_alike(self._body)
        self.is_worksheet = 2 * len(participants) > len(self._body)
        self.is_worksheet &= named[0] == "identifier" or any(sender.platform == "Moodle" for sender in senders)
        self.is_worksheet &= not typed & {id_key(row[0]) for row in self._body.values()}
        if self.is_worksheet:
            id_columns.append(0)
            if added := sorted(n + 1 for n in self._body.keys() - participants.keys()):
                self.notices.append(f"These rows of the worksheet name no participant, and were skipped: {added}.")
            self._body = participants
        if id_column:
            main = self._column(id_column, "--id-column")
        elif (found := self._fullest(typed, [*id_columns, *range(len(named))])) is not None or id_columns:
            main = id_columns[0] if found is None else found
        else:
            raise CourseError(f"{path} has no column of student IDs among {self._header}; name it with --id-column")
        id_columns = list(dict.fromkeys([main, *id_columns]))

        name_columns = [c for c, name in enumerate(named) if name in _NAME_HEADERS and c != main]
        self.students = self._list_students(id_columns, name_columns or [1] * (self.is_worksheet and len(named) > 1))
        self._by_alias = {alias: s for s in self.students for alias in s.aliases}
        self._by_alias |= {id_key(s.id): s for s in self.students}
        self._by_name = self._index_names()
        self._teams = self._match_teams(senders)
        self._misnamed: set[Sender] = set()
        self._by_sender = self._match_keys(senders, id_columns, named)
        self._has_keys = bool(self._by_sender)
        if not self._has_keys:
            matches = {s: self._by_name.get(letters(s.name), set()) for s in senders if s not in self._teams}
            self._by_sender = {sender: next(iter(found)) for sender, found in matches.items() if len(found) == 1}
            if self.is_worksheet and any(sender.platform == "Moodle" for sender in self._by_sender):
                self.notices.append(
                    "The worksheet's participant numbers are not the download's, so it may be another assignment's. "
                    "Check that before you upload it."
                )

    def _find_header(self, typed: set[str], id_column: str | None) -> int:
        """The first row that names an ID column; failing that, the first that is as full as any."""
        rows, wanted = self._table.rows[:30], {letters(id_column)} if id_column else set(_ID_HEADERS)
        filled = [sum(map(bool, row)) for row in rows]
        if not any(filled):
            raise CourseError(f"{self.path} is empty")
        top = next((n for n, row in enumerate(rows) if wanted & set(map(letters, row))), filled.index(max(filled)))
        if typed & set(map(id_key, filter(None, rows[top]))):
            raise CourseError(f"{self.path} needs a header above its first student, such as student_id")
        return top

    def _column(self, name: str, option: str) -> int:
        found = [c for c, cell in enumerate(self._header) if letters(cell) == letters(name)]
        if len(found) != 1:
            raise CourseError(f"{option} must name one column of {self.path}, which has {self._header}; got {name!r}")
        return found[0]

    def _fullest(self, wanted: set[str], columns: list[int]) -> int | None:
        """The first of these columns that holds the most of the wanted IDs, if any holds one."""
        hits = {c: len(wanted & {key for row in self._body.values() for key in _keys(row[c])}) for c in columns}
        return max(hits, key=hits.__getitem__) if any(hits.values()) else None

    def _list_students(self, id_columns: list[int], name_columns: list[int]) -> list[Student]:
        students: dict[str, Student] = {}
        for n, row in self._body.items():
            ids = [text for c in id_columns if (text := row[c].removeprefix("#"))]  # as Brightspace writes them
            name = " ".join(row[c] for c in name_columns).strip()
            if _is_about_columns(row):
                continue
            if not ids and not students and any(cell.startswith("(") for cell in row):
                continue  # Canvas's "Points Possible" in another language, with its "(read only)"
            if not ids:
                self.notices.append(
                    f"Row {n + 1} of the roster (“{' '.join(row).strip()[:60]}”) has no ID, and was skipped."
                )
                continue
            student = Student(n, ids[0], name, frozenset(key for text in ids for key in _keys(text)))
            if (twin := students.setdefault(id_key(ids[0]), student)) is not student:
                raise CourseError(f"rows {twin.row + 1} and {n + 1} of {self.path} have the same ID, {ids[0]}")
        if not students:
            raise CourseError(f"{self.path} lists no students under its header, {self._header}")
        return list(students.values())

    def _index_names(self) -> dict[str, set[Student]]:
        """Platforms differ on whether the family name comes first."""
        by_name: dict[str, set[Student]] = {}
        for student in self.students:
            words = student.name.replace(",", " ").split()
            for turn in range(len(words)):
                by_name.setdefault(letters("".join(words[turn:] + words[:turn])), set()).add(student)
        by_name.pop("", None)
        return by_name

    def _match_teams(self, senders: Collection[Sender]) -> dict[Sender, list[Student]]:
        """Moodle names a group's upload for the group, or in older versions for the group and each member."""
        column = next((c for c, cell in enumerate(self._header) if GROUP_WORD.search(cell)), None)
        if column is None:
            return {}
        groups: dict[str, list[Student]] = {}
        for student in self.students:
            groups.setdefault(self._body[student.row][column], []).append(student)
        labels: dict[str, set[str]] = {}
        for group, members in groups.items():
            for label in (group, *(group + member.name for member in members)) if letters(group) else ():
                labels.setdefault(letters(label), set()).add(group)
        matches = {s: labels.get(letters(s.name), set()) for s in senders if s.platform == "Moodle"}
        return {sender: groups[next(iter(found))] for sender, found in matches.items() if len(found) == 1}

    def _match_keys(
        self, senders: Collection[Sender], id_columns: list[int], named: list[str]
    ) -> dict[Sender, Student]:
        """By the platform's own key, if the roster has it."""
        senders = [sender for sender in senders if not sender.has_private_key]
        platform = next((sender.platform for sender in senders), "")
        if platform == "Moodle":
            return self._match_participants(senders) if self.is_worksheet else {}
        guesses = _usernames(senders, self._by_alias) if platform == "Blackboard" else _user_ids(senders)
        own = "username" if platform == "Blackboard" else "id"
        candidates = [named.index(own)] + id_columns if own in named else id_columns  # noqa: RUF005
        if (column := self._fullest({key for keys in guesses.values() for key in keys}, candidates)) is None:
            return {}
        known = {key: s for s in self.students for key in _keys(self._body[s.row][column])}
        return {sender: known[key] for sender, keys in guesses.items() for key in reversed(keys) if key in known}

    def _match_participants(self, senders: Collection[Sender]) -> dict[Sender, Student]:
        """Match Moodle's senders by number. The name must agree too, since a group may have a participant's number."""
        numbered = {id_key(re.sub(r"\D", "", self._body[s.row][0])): s for s in self.students}
        matched = {}
        for sender in senders:
            if student := numbered.get(id_key(sender.key)):
                blind = letters(re.sub(r"\d", "", self._body[student.row][0]))  # "Participant", when names are hidden
                is_theirs = letters(sender.name) == blind or _share_a_word(sender.name, student.name)
                if sender in self._teams:
                    if student in self._teams[sender] and letters(sender.name).endswith(letters(student.name) or "?"):
                        matched[sender] = student
                elif is_theirs:
                    matched[sender] = student
                else:
                    self._misnamed.add(sender)
        return matched

    def with_id(self, typed: str) -> Student | None:
        return self._by_alias.get(id_key(typed.removeprefix("#")))

    def sent_by(self, sender: Sender | None) -> Student | None:
        return self._by_sender.get(sender) if sender else None

    @property
    def knows_senders(self) -> bool:
        return bool(self._by_sender)

    def team_of(self, sender: Sender) -> list[Student]:
        return self._teams.get(sender, [])

    def may_be_group(self, sender: Sender) -> bool:
        """Whether the sender may be a group, in which case the number in the file's name is no student's."""
        doubted = sender in self._teams or sender in self._misnamed or sender.is_named_as_group
        return doubted and sender not in self._by_sender

    def claimed_by(self, sender: Sender, typed: str) -> tuple[Student | None, bool]:
        """For a sender whom the roster does not know: whose ID they typed, and whether that can be taken on trust."""
        student = self.with_id(typed) if typed else None
        if self.may_be_group(sender):
            return student, False
        if self._has_keys:  # then the sender is not in the class, whatever they typed
            return None, False
        namesakes = self._by_name.get(letters(sender.name), set())
        return student, student in namesakes or not (namesakes or self.knows_senders)

    def choose_grade_column(
        self, homework: str, out_of: float, named: str | None, *, title: str = "", maximum: float | None = None
    ) -> None:
        """Settle where the marks will go and on what scale, before any time is spent on marking."""
        rows = {student.row for student in self.students}
        others = {n: row for n, row in self._body.items() if n not in rows}
        export = Export(self._top, self._header, [self._body[n] for n in sorted(rows)], others, self.is_worksheet)
        self.gradebook = Gradebook(self.path, self._table, export, self.students, self.notices)
        self.gradebook.choose_column(homework, title, named)
        self.gradebook.choose_scale(out_of, maximum)

    def filled_in(self, scores: Mapping[Student, float]) -> bytes:
        """The file to upload, with these students' marks in it. No mark that is there already is replaced."""
        return self.gradebook.filled_in(scores, earlier={})[0]


def _numbered_alike(body: dict[int, list[str]]) -> dict[int, list[str]]:
    """The largest set of rows whose first cells are the same word and a number, as in "Participant 71"."""
    by_word: dict[str, dict[int, list[str]]] = {}
    for n, row in body.items():
        if found := re.fullmatch(r"(\D{3,})\d+", row[0]):
            by_word.setdefault(letters(found[1]), {})[n] = row
    return max(by_word.values(), key=len, default={})


def _is_about_columns(row: list[str]) -> bool:
    """Whether a row describes the columns, as "Points Possible" does, and not a student.

    A word such as "Maximum" may also be a note on a student, so it counts only in the row's first filled cell.
    """
    return letters(next(filter(None, row))) in MAXIMUM_LABELS or bool(_CANVAS_ROWS & set(map(letters, row)))


def _share_a_word(one: str, other: str) -> bool:
    """Whether two names have a word in common. True also if either is empty."""
    words = [{letters(word) for word in re.split(r"[\s,-]+", name)} - {""} for name in (one, other)]
    return not all(words) or bool(words[0] & words[1]) or letters(one) == letters(other)


def _user_ids(senders: Collection[Sender]) -> dict[Sender, list[str]]:
    return {sender: [id_key(number) for number in (sender.whole or sender.key).split("_")] for sender in senders}


def _usernames(senders: Collection[Sender], known: Collection[str]) -> dict[Sender, list[str]]:
    """Each Blackboard sender's username, from a file name that starts with assignment_username.

    Both may contain underscores. So drop the same number of words from every name: the number that leaves the most
    `known` usernames, and the smallest if there is a tie.
    """
    words = {sender: sender.whole.split("_") for sender in senders}
    starts = range(1, max([2, *map(len, words.values())]))
    readings = [{sender: id_key("_".join(parts[start:])) for sender, parts in words.items()} for start in starts]
    best = max(readings, key=lambda reading: sum(name in known for name in reading.values()))
    return {sender: [name or id_key(sender.key)] for sender, name in best.items()}


def _keys(cell: str) -> set[str]:
    """The IDs that a cell stands for. An email address also gives the name before its @.

    A ".0" that a spreadsheet added to a number is dropped.
    """
    cell = re.sub(r"^'?#|^'|(?<=\d)[.,]0+$", "", cell)
    return {id_key(cell), id_key(cell.partition("@")[0])} if cell else set()
