"""Units of time, as headers and cells spell them."""

import re
import unicodedata

SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}

# A bare "m" could be minutes or milliseconds, so it is neither.
_SPELLINGS = {
    "ns": "ns nsec nanos nanosecond nanoseconds",
    "us": "us μs usec μsec micros microsecond microseconds",
    "ms": "ms msec msecs millis millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours",
    "d": "d day days",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}

LAYOUTS = {
    "h:mm": r"hh?:m(?:m|in)",
    "mm:ss": r"m(?:m?|in):s(?:s?|ec)",
    "h:mm:ss": r"hh?:mm:ss",
    "hhmm": r"hh?mm",
    "hhmmss": r"hh?mmss",
    "mmss": r"mmss",
    "h.mm": r"hh?[.,]mm",
    "m.ss": r"m(?:m?|in)[.,]s(?:s|ec)",
}
"""Ways to write a time, each with a pattern for its name in a header. A layout is accepted wherever a unit is."""

_ENDS_IN_LAYOUT = re.compile(rf"(?<![^\s_(\[])({'|'.join(LAYOUTS.values())})[\s)\]]*$", re.I)


def unit_named(text: str) -> str | None:
    return _UNITS.get(_bare(text))


def unit_or_layout(text: str) -> str | None:
    layouts = (layout for layout, spelling in LAYOUTS.items() if re.fullmatch(spelling, _bare(text)))
    return unit_named(text) or next(layouts, None)


def _bare(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip(" ()[].")


def words_in(header: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])(?<!\bm)", " ", header))


def split_header(header: str) -> tuple[str, str | None]:
    """The name and the unit in "Duration (ms)", "duration_ms", "durationMs" or "Duration (mm:ss)"."""
    header = unicodedata.normalize("NFKC", header)
    if found := _ENDS_IN_LAYOUT.search(header):
        return header[: found.start()].rstrip(" _(["), unit_or_layout(found[1])
    words = words_in(header)
    unit = unit_named(words[-1]) if words else None
    # A column called S holds service times, and one in tokens per second holds no time at all.
    if unit is None or len(header) == 1 or "per" in map(str.casefold, words[-2:]):
        return header, None
    return " ".join(words[:-1]), unit
