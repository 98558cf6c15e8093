"""A release as plain data, and the paper that each student gets from it."""

import base64
import hashlib
import json
import re
import unicodedata
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ...answers import time_unit_in
from ...errors import CourseError

FORMAT = 2
"""Format 1 has the same fields, but its posted notebook holds no test inputs, and leaves no receipts."""

Record = dict[str, Any]
CHANGED_CELL = "this cell has been changed; copy it again from the notebook that was posted"

PUBLIC_FIELDS = (
    *("id", "letter", "kind", "points", "statement", "unit", "symbols", "options"),
    *("starter", "example", "cases"),
)
"""All of a part that a student may see. `cases` are a function's inputs; its outputs stay with the instructor."""


def is_usable_id(text: str) -> bool:
    return bool(re.fullmatch(r"[^\W_][\w.@+'/ -]{0,79}", text.strip()))


def id_key(text: str) -> str:
    """IDs that differ only in case, spaces or leading zeros (which spreadsheets drop) are the same ID."""
    plain = "".join(unicodedata.normalize("NFKC", text).casefold().split())
    return plain.lstrip("0") or "0" if plain.isdecimal() else plain


@dataclass(frozen=True)
class Release:
    """`questions` hold an id, a title and `variants`; a variant holds an introduction and `parts`."""

    homework: str
    title: str
    code: str
    questions: list[Record]
    format: int = FORMAT

    def paper(self, student_id: str) -> list[Record]:
        """The questions as this student gets them. Each is picked separately, so few papers are alike."""
        paper = []
        for question in self.questions:
            digest = hashlib.sha256(f"{self.code}/{question['id']}/{id_key(student_id)}".encode()).hexdigest()
            variant = question["variants"][int(digest, 16) % len(question["variants"])]
            parts = [_with_time_unit(part, variant["introduction"]) for part in variant["parts"]]
            paper.append({"id": question["id"], "title": question["title"], **variant, "parts": parts})
        return paper

    def max_scores(self) -> dict[str, float]:
        return {question["id"]: points_of(question) for question in self.paper("")}

    def without_answers(self) -> "Release":
        fields = [key for key in PUBLIC_FIELDS if key != "cases" or self.format > 1]

        def public(variant: Record) -> Record:
            parts = [{key: part[key] for key in fields if key in part} for part in variant["parts"]]
            return {"introduction": variant["introduction"], "parts": parts}

        questions = [question | {"variants": list(map(public, question["variants"]))} for question in self.questions]
        return replace(self, questions=questions)

    def to_json(self) -> str:
        return json.dumps({"format": self.format, **vars(self)}, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str | bytes, name: str) -> "Release":
        try:
            record = json.loads(text)
            version = record["format"]
            if version > FORMAT:
                raise CourseError(f"{name} has format {version}, and this mg1edu reads up to {FORMAT}; upgrade it")
            release = cls(**record)
            release.max_scores()
        except (ValueError, KeyError, TypeError, AttributeError, ZeroDivisionError) as error:
            raise CourseError(f"{name} is damaged, or is not a homework release ({error})") from None
        return release


def _with_time_unit(part: Record, introduction: str) -> Record:
    """A formula may be followed by a unit of time. It is read from the wording, since no release stores it."""
    if part["kind"] != "formula":
        return part
    return part | {"time_unit": time_unit_in(f"{introduction} {part['statement']}")}


def points_of(question: Record) -> float:
    return sum(part["points"] for part in question["parts"])


def parts_of(paper: list[Record]) -> Iterator[Record]:
    return (part for question in paper for part in question["parts"])


def pack(release: Release) -> str:
    """The questions without their answers, compact enough for one cell."""
    return base64.encodebytes(zlib.compress(release.without_answers().to_json().encode(), 9)).decode()


def unpack(packed: str) -> Release:
    try:
        return Release.from_json(zlib.decompress(base64.b64decode(packed)), "this homework")
    except (ValueError, zlib.error):
        raise CourseError(CHANGED_CELL) from None


def unpack_as(homework: str, code: str, packed: str) -> Release:
    """The grader reads `homework` and `code` from the notebook's source, so they must be those that were packed."""
    release = unpack(packed)
    if (release.homework, release.code) != (homework, code):
        raise CourseError(CHANGED_CELL)
    return release
