"""Decode the files that people save, and make text safe for spreadsheets, file names and messages."""

import codecs
import difflib
import hashlib
import re
import unicodedata
from collections.abc import Iterable

_MARKS = ((codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be"))


def decode(content: bytes) -> tuple[str, str, bytes]:
    """The text, its encoding, and its byte-order mark.

    A file that is neither UTF-8 nor UTF-16 does not say which code page it uses. It is read as Windows-1252, in
    a way that writes back to the same bytes, so at worst a name is shown wrongly in the report.
    """
    mark, encoding = next(((mark, name) for mark, name in _MARKS if content.startswith(mark)), (b"", "utf-8"))
    if not mark and content[:200].count(0) > len(content[:200]) / 4:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        return content[len(mark) :].decode(encoding), encoding, mark
    except UnicodeDecodeError:
        stray = len(re.findall("[\udc80-\udcff]", text := content.decode("utf-8", "surrogateescape")))
        if sum(not character.isascii() for character in text) >= 2 * stray and encoding == "utf-8":
            return text.removeprefix("\ufeff"), encoding, mark  # UTF-8 after all, with a bad byte or two
        return content.decode("cp1252", "surrogateescape"), "cp1252", b""


def spreadsheet_safe(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    risky = re.match(r"\s*[=+@-].", text, re.S) and not re.fullmatch(r"[+-]?[\d.,]+", text.strip())
    return f"'{text}" if risky else text


def file_stem(student_id: str) -> str:
    """The ID itself if every system allows it as a file name; otherwise its safe part and a hash."""
    safe = re.sub(r"[^\w.@+-]", "_", student_id).lstrip(".-")[:60]
    if safe == student_id and not re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", safe, re.I):
        return safe
    return f"id-{safe}-{hashlib.sha256(student_id.encode('utf-8', 'replace')).hexdigest()[:8]}"


def letters(text: str) -> str:
    """Only the letters and digits, without case or accents: for comparing names and headers."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def without_colours(text: str) -> str:
    """Without the codes that colour a terminal's output."""
    return re.sub(r"\x1b\[[0-9;]*m", "", text)


def did_you_mean(typed: object, names: Iterable[str]) -> str:
    """The end of an error message, if one of the names is near what was typed."""
    similar = difflib.get_close_matches(str(typed), names, n=1)
    return f"; did you mean {similar[0]!r}?" if similar else ""


def points(score: float | None) -> str:
    return "" if score is None else f"{round(score, 2):g}"
