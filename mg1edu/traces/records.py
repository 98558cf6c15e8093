"""Logs with one record a line and no header: JSON Lines, and the access log of a web server."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from ..errors import CourseError
from .cells import BROKEN, Cell, Rows

JSON_LINES, WEB_LOG = "JSON Lines", "a web server's access log"

_KEYS_WITHIN = 1000
_QUOTED = r'"((?:[^"\\]|\\.)*)"'
_REQUEST = re.compile(
    rf"(\S+) .*?\[(\d\d/\w+/\d{{4}}:[^\]]+)\] {_QUOTED} (\d{{3}}) (\S+)(?: {_QUOTED} {_QUOTED})?(.*)", re.S
)
_FIELDS = ("remote_addr", "time_local", "request", "status", "body_bytes_sent", "http_referer", "http_user_agent")
_NAMED_TIME = re.compile(r'\b(?:rt|request_time)[=:]"?([\d.]+)')
_NUMBER = re.compile(r'(?<!\S)"?(\d+(?:\.\d+)?)"?(?!\S)')


def records(path: Path, encoding: str, start: str) -> tuple[str, Rows] | None:
    """The format and the rows, if the file's `start` shows one of these. The header is row 0."""
    lines = [line for line in start.lstrip("\ufeff").splitlines() if line.strip()][:5]
    if re.match(r'\s*(\[\s*\{|\{\s*\n)\s*"', "\n".join(lines)):
        raise CourseError(f"{path} is one JSON document; save it as JSON Lines, with one object on each line, or CSV")
    if any(re.match(r'\s*\{\s*"', line) for line in lines):
        return JSON_LINES, _json_rows(path, encoding)
    first = _REQUEST.match(lines[0]) if lines else None
    if first and not re.search(r"[,;|\"]", first[1]):  # with those marks, it is a row of a table
        # nginx writes seconds with three decimals. A whole number may be Apache's microseconds, or its seconds.
        in_seconds = "." in _request_time(first[8])
        return WEB_LOG, _web_rows(path, encoding, "request_time (s)" if in_seconds else "request_time")
    return None


def _lines(path: Path, encoding: str) -> Iterator[tuple[int, str]]:
    with path.open(encoding=encoding, errors="replace") as file:
        for number, line in enumerate(file, 1):
            yield number, line.lstrip("\ufeff").strip()


def _json_rows(path: Path, encoding: str) -> Rows:
    first = (_fields(line) or {} for _, line in islice(_lines(path, encoding), _KEYS_WITHIN))
    keys = list(dict.fromkeys(key for fields in first for key in fields))
    yield 0, keys
    for number, line in _lines(path, encoding):
        fields = _fields(line) if line else {}
        yield number, BROKEN if fields is None else [fields.get(key, "") for key in keys]


def _fields(line: str) -> dict[str, Cell] | None:
    try:
        record = json.loads(line, parse_int=float)
        return dict(_flat(record, "")) if isinstance(record, dict) else None
    except (ValueError, RecursionError):
        return None


def _flat(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Cell]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value if isinstance(value, float) else "" if value is None else str(value)


def _web_rows(path: Path, encoding: str, time_header: str) -> Rows:
    yield 0, [*_FIELDS, time_header]
    for number, line in _lines(path, encoding):
        if found := _REQUEST.match(line):
            *fields, rest = found.groups("")
            yield number, [*fields, _request_time(rest)]
        else:
            yield number, BROKEN if line else [""]


def _request_time(rest: str) -> str:
    """Find it in the `rest` of the line: by name, or else the first number with decimals, or else the last number."""
    if named := _NAMED_TIME.search(rest):
        return named[1]
    numbers = _NUMBER.findall(rest)
    return next((number for number in numbers if "." in number), numbers[-1] if numbers else "")
