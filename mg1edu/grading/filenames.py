"""Who each file in a download is from, according to the name that the platform gave it."""

import re
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePosixPath

GROUP_WORD = re.compile(r"\b(groupe?s?|grupp?[aeo]?[ns]?|groep|team|équipe|equipo)(?![a-z])", re.I)

_MOODLE = re.compile(r"(?:^|/)(?P<name>[^/]+?)_(?P<key>\d+)_assignsubmission_[a-z]+")
_BLACKBOARD = re.compile(r"^(?P<whole>.+?)_attempt_(?P<when>\d{4}(?:-\d\d){5})(?P<rest>.*)$", re.S)
_BRIGHTSPACE = re.compile(
    r"(?:^|/)(?P<prefix>(?P<key>\d+)-\d+ ?- ?(?P<name>[^/]{1,200}?) ?- "
    r"(?P<when>(?:(?! - )[^/]){0,30}?\d{4}(?:(?! - )[^/]){3,30})(?:/| - ))"
)
_CANVAS = re.compile(r"(?P<name>.*?)(?P<late>_(?:LATE|late))?_(?P<key>\d+)_(?:(?P<when>(?:\d+_)+).|(text|link)\.html$)")
_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<key>[A-Za-z0-9]+)_(?:(?P<when>\d+_).|(text|link)\.html$)")


@dataclass(frozen=True)
class Sender:
    """`key` is Canvas's or Brightspace's user id, Moodle's participant or group number, or Blackboard's username."""

    platform: str
    key: str
    name: str = ""
    whole: str = field(default="", compare=False)
    """The words among which the key lies, where underscores leave that in doubt."""
    is_anonymous: bool = False

    @property
    def has_private_key(self) -> bool:
        """No gradebook shows this key, and no student knows it."""
        return self.is_anonymous or self.platform == "Brightspace"

    @property
    def is_named_as_group(self) -> bool:
        return self.platform == "Moodle" and bool(GROUP_WORD.search(self.name))


@dataclass(frozen=True)
class Origin:
    """What a name says. A file whose name starts with `reply` goes back to the sender when it is uploaded."""

    sender: Sender
    order: tuple[float, ...] = ()
    late: bool = False
    is_receipt: bool = False
    reply: str = ""


def read_names(names: list[str]) -> list[Origin | None]:
    """The student chooses the end of a name, so the whole download is read as one platform's: that which fits most."""
    assignment = _blackboard_assignment(names)
    readers = (_moodle, partial(_blackboard, assignment=assignment), _brightspace, _anonymous, _canvas)
    readings = [[read(name) for name in names] for read in readers]
    # A name that a student made up can look like Canvas's, but it takes a download for most to do so.
    if 2 * sum(map(bool, readings[-1])) <= len(names):
        readings[-1] = [each if each and each.order and "_" not in each.sender.name else None for each in readings[-1]]
    return max(readings, key=lambda origins: sum(map(bool, origins)))


def _moodle(name: str) -> Origin | None:
    if not (found := _MOODLE.search(name)):
        return None
    # Moodle takes what follows the first underscore for the number, and skips hidden files.
    plain = re.sub(r'[_<>:"|?*\x00-\x1f]', " ", found["name"]).lstrip(".~ ")
    return Origin(Sender("Moodle", found["key"], found["name"]), reply=f"{plain}_{found['key']}_assignsubmission_file_")


def _blackboard_assignment(names: list[str]) -> str:
    """Both the assignment and a username may hold underscores, but the assignment is what all files share."""
    heads = [found["whole"].split("_")[:-1] for name in names if (found := _BLACKBOARD.match(PurePosixPath(name).name))]
    shared = [words[0] if len(set(words)) == 1 else None for words in zip(*heads, strict=False)] + [None]
    return "".join(f"{word}_" for word in shared[: shared.index(None)])


def _blackboard(name: str, assignment: str) -> Origin | None:
    if not (found := _BLACKBOARD.match(PurePosixPath(name).name)):
        return None
    sender = Sender("Blackboard", found["whole"].removeprefix(assignment), whole=found["whole"])
    return Origin(sender, tuple(map(int, found["when"].split("-"))), is_receipt=found["rest"] == ".txt")


def _brightspace(name: str) -> Origin | None:
    if not (found := _BRIGHTSPACE.search(name)):
        return None
    return Origin(Sender("Brightspace", found["key"], found["name"]), _moment(found["when"]), reply=found["prefix"])


def _moment(text: str) -> tuple[float, ...]:
    """Brightspace drops the colon, as in "Sep 24, 2026 926 PM". Empty if the language is not English."""
    from dateutil.parser import parse

    with_colon = re.sub(r"\s(\d\d?)[:_.]?(\d\d)\s*(?=[AP]\.?M\.?$|$)", r" \1:\2 ", text, flags=re.I)
    try:
        return parse(with_colon, ignoretz=True).timetuple()[:6]
    except (ValueError, OverflowError):
        return ()


def _anonymous(name: str) -> Origin | None:
    if not (found := _ANONYMOUS.match(PurePosixPath(name).name)):
        return None
    return _from_canvas(found, Sender("Canvas", found["key"], is_anonymous=True))


def _canvas(name: str) -> Origin | None:
    if not (found := _CANVAS.match(PurePosixPath(name).name)):
        return None
    # In team_1_123_456_hw.ipynb the user may be 1 or 123. A roster can tell.
    numbers = [found["key"], *re.findall(r"\d+", found["when"] or "")[:-1]]
    return _from_canvas(found, Sender("Canvas", found["key"], found["name"], whole="_".join(numbers)))


def _from_canvas(found: re.Match[str], sender: Sender) -> Origin:
    """A text entry or a link has no attachment's number, and Canvas takes no reply without one."""
    attachment = tuple(int(number[:30]) for number in re.findall(r"\d+", found["when"] or ""))
    reply = found.string[: found.end("when")] if attachment else ""
    return Origin(sender, attachment, late=bool(found["late"]), reply=reply)
