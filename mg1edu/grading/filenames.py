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
    """The part of the file's name that contains the key, for when underscores make it unclear which word that is."""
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
    """What a file's name tells. `is_receipt` marks the text file that Blackboard adds to each upload.

    If the instructor uploads a file whose name starts with `reply`, the platform gives it to the sender.
    """

    sender: Sender
    order: tuple[float, ...] = ()
    late: bool = False
    is_receipt: bool = False
    reply: str = ""


def read_names(names: list[str]) -> list[Origin | None]:
    """Read every name in the format of the one platform that fits the most names.

    A single name proves little, since the student chooses how it ends.
    """
    assignment = _blackboard_assignment(names)
    readers = (_moodle, partial(_blackboard, assignment=assignment), _brightspace, _anonymous, _canvas)
    readings = [[read(name) for name in names] for read in readers]
    # A student's own file name can look like Canvas's. So unless most names do, accept only the clear matches.
    if 2 * sum(map(bool, readings[-1])) <= len(names):
        readings[-1] = [each if each and each.order and "_" not in each.sender.name else None for each in readings[-1]]
    return max(readings, key=lambda origins: sum(map(bool, origins)))


def _moodle(name: str) -> Origin | None:
    if not (found := _MOODLE.search(name)):
        return None
    # In a reply, Moodle reads the number after the first underscore and skips hidden files, so clean the name.
    plain = re.sub(r'[_<>:"|?*\x00-\x1f]', " ", found["name"]).lstrip(".~ ")
    return Origin(Sender("Moodle", found["key"], found["name"]), reply=f"{plain}_{found['key']}_assignsubmission_file_")


def _blackboard_assignment(names: list[str]) -> str:
    """The assignment's name: the start that all files share. It and a username may both contain underscores."""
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
    """Parse a time such as "Sep 24, 2026 926 PM", where Brightspace drops the colon. Empty if not in English."""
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
    """A text entry or a link gets no `reply`: it has no attachment number, and Canvas needs one in a reply's name."""
    attachment = tuple(int(number[:30]) for number in re.findall(r"\d+", found["when"] or ""))
    reply = found.string[: found.end("when")] if attachment else ""
    return Origin(sender, attachment, late=bool(found["late"]), reply=reply)
