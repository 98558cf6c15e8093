"""Decide whose each file is. The sender that the platform names counts for more than the ID typed in the notebook."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import PurePosixPath

from ..homework.release import Release, id_key, is_usable_id, parts_of
from .filenames import Sender
from .notebook import NotANotebook, read_notebook
from .roster import Roster
from .student import Student
from .submissions import File

_UNCHECKED = (
    "The IDs typed in the notebooks could not be checked, for want of a roster that has them. Export a gradebook "
    "with those IDs, or have students type one that it has, such as their email address."
)
_ANONYMOUS = (
    "The download is anonymous, so only the typed IDs say whose each file is. Canvas imports no marks for an "
    "anonymous assignment until its grades have been posted."
)
_GROUPS = "This is a group assignment. Each member has the mark of the group's notebook, on the typed ID's numbers."
_UNKNOWN_GROUPS = (
    "This seems to be a Moodle group assignment, whose file names hold a group's number and no student's. To give "
    "every member the mark, use the grading worksheet, with its Group column, as --roster."
)


@dataclass(frozen=True)
class Glance:
    """What a file says of itself. `fault` is why it cannot be marked."""

    file: File
    typed_id: str = ""
    fault: str = ""
    other_ids: tuple[str, ...] = ()


@dataclass
class Person:
    """One row of the grades. `flags` are reasons for the instructor to look."""

    id: str
    name: str = ""
    student: Student | None = None
    files: list[Glance] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    team: list[Student] = field(default_factory=list)
    """In a group assignment, all who share the upload."""
    sent_by_group: bool = False

    @property
    def notebooks(self) -> list[Glance]:
        """The files that can be marked, oldest first."""
        return sorted((glance for glance in self.files if not glance.fault), key=lambda glance: glance.file.order)


def glance_at(file: File, release: Release) -> Glance:
    try:
        notebook = read_notebook(file.read())
    except NotANotebook as error:
        return Glance(file, fault=str(error))
    typed = notebook.student_id if is_usable_id(notebook.student_id) else ""
    if notebook.homework not in ("", release.homework):
        return Glance(file, typed, f"is the wrong homework: {notebook.homework}, not {release.homework}")
    if notebook.release == "practice":
        return Glance(file, "" if typed == "practice" else typed, "is the practice form, which has other numbers")
    if notebook.release not in ("", release.code):
        return Glance(file, typed, f"is from another release of {release.homework}, which has other numbers")
    ids = [part["id"] for part in parts_of(release.paper(""))]
    if not notebook.release and not any(name in source for name in ids for _, source in notebook.sources):
        return Glance(file, typed, f"is the wrong homework: it answers no question of {release.homework}")
    return Glance(file, typed, other_ids=notebook.other_ids)


def without_false_senders(glances: list[Glance]) -> list[Glance]:
    """Drop the sender if every named file seems to come from one account, though the typed IDs differ.

    That happens when names such as hw1_2026_12_18.ipynb are mistaken for Canvas's.
    """
    keys = {glance.file.sender.key for glance in glances if glance.file.sender}
    if len(keys) == 1 and len({id_key(glance.typed_id) for glance in glances if glance.file.sender} - {""}) > 1:
        return [replace(glance, file=replace(glance.file, sender=None)) for glance in glances]
    return glances


def identify(glances: list[Glance], roster: Roster | None) -> tuple[list[Person], list[str]]:
    """Everyone who is on the roster or sent a file, and notices about the class as a whole."""
    people = _gather(glances, roster)

    def official_ids(person: Person) -> frozenset[str]:
        if person.student:
            return person.student.aliases.union(*(member.aliases for member in person.team))
        sender = person.files[0].file.sender
        return frozenset([id_key(sender.key)] if sender and not sender.has_private_key else [])

    # Typed IDs can be checked only if they are of the same kind as the roster's or the platform's.
    typed_ids = [(person, person.notebooks[-1].typed_id) for person in people if person.notebooks]
    agreeing = sum(id_key(typed) in official_ids(person) for person, typed in typed_ids)
    could_be_chance = roster is not None and not roster.is_worksheet and (agreeing > 0 or len(typed_ids) < 3)
    comparable = could_be_chance or 2 * agreeing >= len(typed_ids)
    notices = [] if comparable else [_UNCHECKED]
    users: dict[str, list[Person]] = {}
    for person, typed in typed_ids:
        users.setdefault(id_key(typed), []).append(person)
    for person, typed in typed_ids:
        official = official_ids(person)
        sharing = (other for other in users[id_key(typed)] if other is not person and other.student not in person.team)
        others = [other.name or other.files[0].file.name for other in islice(sharing, 5)]
        if not typed:
            person.flags.append("The notebook has no usable student ID, so its numbers may not be those marked.")
        elif id_key(typed) in official:
            person.id = person.id if person.team else typed
        elif official and (comparable or (roster and roster.with_id(typed))):
            person.flags.append(_mismatch(person, typed, roster))
        elif others:
            person.flags.append(f"The ID typed, {typed}, was also typed by {', '.join(others)}.")
        elif not person.team:
            person.id = typed
    for person in people:
        _account_for_files(person, roster)
    _make_ids_unique(people)
    if any(glance.file.sender and glance.file.sender.is_anonymous for glance in glances):
        notices.append(_ANONYMOUS)
    if any(person.team or person.sent_by_group for person in people):
        notices.append(_GROUPS if any(person.team for person in people) else _UNKNOWN_GROUPS)
    return sorted(people, key=_natural_order), notices


def _gather(glances: list[Glance], roster: Roster | None) -> list[Person]:
    """One account's files stay together, and two accounts' are never merged."""
    people: dict[Student | Sender | str, Person] = {s: _person(s, []) for s in roster.students} if roster else {}
    uploads: dict[Sender, list[Glance]] = {}
    for glance in glances:
        if glance.file.sender:
            uploads.setdefault(glance.file.sender, []).append(glance)
    claims = _claims(uploads, roster) if roster else {}
    for sender, files in uploads.items():
        students, doubt = claims.get(sender, ([], ""))
        owners: list[Student | Sender] = [*students] or [sender]
        for owner in owners:
            person = people.setdefault(owner, _person(owner, []))
            person.files += files
            person.flags += [doubt] if doubt else []
            person.team = roster.team_of(sender) if roster else []
            person.sent_by_group = roster.may_be_group(sender) if roster else sender.is_named_as_group
            if person.team:
                person.notes.append(f"This is the upload of the group, “{sender.name}”.")
    for glance in glances:
        if not glance.file.sender:
            student = roster.with_id(glance.typed_id) if roster else None
            typed_by = student or id_key(glance.typed_id) or f"file {glance.file.name}"
            people.setdefault(typed_by, _person(typed_by, [glance])).files.append(glance)
    return list(people.values())


def _claims(uploads: dict[Sender, list[Glance]], roster: Roster) -> dict[Sender, tuple[list[Student], str]]:
    """For each account, the students whose work it sent, and any reason for doubt."""
    claims: dict[Sender, tuple[list[Student], str]] = {}
    for sender, files in uploads.items():
        if known := [student] if (student := roster.sent_by(sender)) else roster.team_of(sender):
            claims[sender] = known, ""
            continue
        latest = max(files, key=lambda glance: (not glance.fault, bool(glance.typed_id), glance.file.order))
        student, is_trusted = roster.claimed_by(sender, latest.typed_id)
        cause = "seems to be a group" if roster.may_be_group(sender) else "is not one student's name in the roster"
        doubt = f"The sender, “{sender.name}”, {cause}, so the ID typed was followed."
        claims[sender] = [student] if student else [], "" if is_trusted or not student else doubt
    rivals: dict[Student, list[Sender]] = {}
    for sender, (students, _) in claims.items():
        for student in students:
            rivals.setdefault(student, []).append(sender)
    for student, senders in rivals.items():
        if len({sender.key for sender in senders}) > 1:
            named = [sender for sender in senders if roster.sent_by(sender) or roster.team_of(sender)]
            doubt = f"{len(senders)} accounts sent work as {student.id}. Give its real author a total in overrides.csv."
            claims |= {sender: ([], doubt) for sender in senders if named != [sender]}
    return claims


def _person(owner: Student | Sender | str, files: list[Glance]) -> Person:
    """A Person with no files yet. `files` only supplies an ID when the owner is neither a Student nor a Sender."""
    if isinstance(owner, Student):
        return Person(owner.id, owner.name, owner)
    if isinstance(owner, Sender):
        return Person(owner.key, owner.name)
    return Person(files[0].typed_id or PurePosixPath(files[0].file.name).name)


def _mismatch(person: Person, typed: str, roster: Roster | None) -> str:
    owner = roster.with_id(typed) if roster else None
    whose = f"belongs to {owner.name or owner.id}" if owner else "is not theirs, and may be mistyped"
    mismatch = f"The platform says this is {person.id}, but the ID typed, {typed}, {whose}."
    return f"{mismatch} It was marked on that ID's numbers."


def _account_for_files(person: Person, roster: Roster | None) -> None:
    if roster and not person.student:
        person.flags.append(f"{person.id} is not on the roster; the ID may be mistyped.")
    faults = [
        f"{glance.file.name} {glance.fault}." for glance in person.files if glance.fault and not glance.file.is_receipt
    ]
    if person.files and not person.notebooks:
        person.flags += faults or ["The platform has a receipt, but no file."]
    else:
        person.notes += [f"Not marked: {fault}" for fault in faults]
    if person.notebooks:
        person.flags += _doubts(person, person.notebooks[-1], roster)
    if any(glance.file.late for glance in person.notebooks[-1:]):
        person.notes.append("The platform marks this as late. No penalty was applied.")


def _doubts(person: Person, marked: Glance, roster: Roster | None) -> list[str]:
    """Signs that the notebook marked is not the one meant, or not this person's."""
    doubts = [
        f"A later upload, {glance.file.name}, {glance.fault}; an earlier one was marked."
        for glance in person.files
        if glance.fault and _is_later_work(glance.file, marked.file)
    ]
    others = {*marked.other_ids, *(glance.typed_id for glance in person.notebooks)}
    if others := {other for other in others if other and id_key(other) != id_key(marked.typed_id)}:
        doubts.append(f"Besides {marked.typed_id}, whose numbers were marked, {', '.join(sorted(others))} was typed.")
    if roster and person.student and not marked.file.sender:
        named = {roster.with_id(word) for word in re.findall(r"[^\W_]{4,}", marked.file.name)} - {None}
        if named and person.student not in named:
            doubts.append(f"The file's name, {marked.file.name}, has another student's ID in it.")
    return doubts


def _is_later_work(file: File, marked: File) -> bool:
    return file.name.lower().endswith((".ipynb", ".zip")) and file.order > marked.order


def _make_ids_unique(people: list[Person]) -> None:
    """Add +2, +3, … to repeated IDs, so that no row or feedback page replaces another.

    The person whose identity is most certain keeps the plain ID.
    """
    taken: set[str] = set()
    for person in sorted(people, key=lambda person: (not person.student, bool(person.flags))):
        plain, copy = person.id, 1
        while id_key(person.id) in taken:
            person.id = f"{plain}+{(copy := copy + 1)}"
        taken.add(id_key(person.id))


def _natural_order(person: Person) -> list[tuple[int, str]]:
    return [(len(piece) if piece.isdecimal() else 0, piece) for piece in re.split(r"(\d+)", id_key(person.id))]
