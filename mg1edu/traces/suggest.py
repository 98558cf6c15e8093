"""With no columns named, list those of the file and guess the command."""

import re
import textwrap
from itertools import pairwise
from pathlib import Path

import numpy as np

from ..text import letters
from .doubts import GAPS_HEADER
from .outline import Outline, is_data, outlines
from .records import WEB_LOG
from .report import WIDTH
from .shapes import Source, shapes_in_words, typed
from .units import split_header, words_in

# A header gets the first role that it matches. "Service start" is a start, and "inter-arrival time" a gap.
_ROLES = {
    "ignored": r"wait|delay|idle|\bid\b|\bno\b|number|code|message|status|limit|\bper\b|\bwho\b|connect|agent",
    "gaps": GAPS_HEADER,
    "start": r"\bstart|\bbeg[aiu]n|called",
    "end": r"\bend|finish|depart|leav|left|complet|exit|done|\bout\b",
    "arrival": r"arriv|submit|check ?in|join|\bin\b|enter|entry|created|received|\bcame\b",
    "response": r"respon|latenc|sojourn|turnaround|system",
    "service": r"servi|durat|elapsed|took|run ?time|process|request time|\blength\b$(?<!put length)",
    "sizes": r"token|bytes|size|length",
    "stamp": r"stamp|time|\bts\b|\bat\b|when",
    "date": r"date|\bday\b",
}
_PREFERRED = ("start end", "service", "response", "end", "sizes")
_MOST_SHOWN = 40


def names_sizes(header: str) -> bool:
    return _role_of(header) == "sizes"


def advice(path: Path, names: dict[str, str], encoding: str | None, sheet: str | None) -> str:
    """What to do when `names`, the columns given for each role, do not describe a queue."""
    given = " and ".join(f"--{role}" for role in names)
    lines = [f"{given} {'do' if len(names) > 1 else 'does'} not describe a queue." if names else "Name the columns."]
    tables = outlines(path, encoding, sheet)
    for table in tables:
        where = f"{path}, {table.source}," if table.source.startswith("sheet") else path
        lines.append(f"{where} has {'these columns' if table.header else 'no header, so its columns go by number'}:")
        for i, (name, cell) in enumerate(zip(table.names[:_MOST_SHOWN], table.sample[0], strict=False)):
            shown = f"{_shown(name):24}" if table.header else ""
            lines.append(f"  {i + 1:2}  {shown} {'such as' * bool(cell)} {_shown(cell)}".rstrip())
        if options := _options(table):
            options += ["--encoding", encoding] if encoding else []
            options += ["--sheet", sheet] if sheet else []
            lines.append(f"Perhaps: mg1edu analyze {' '.join(map(typed, [str(path), *options]))}")
    if not tables:
        lines.append(f"{path} does not seem to have two columns of times.")
    return "\n".join([*lines, textwrap.fill(shapes_in_words(Source(options=True)), WIDTH, break_on_hyphens=False)])


def _shown(text: str) -> str:
    return text[:40] if text.isprintable() else repr(text[:40])


def _role_of(header: str) -> str | None:
    words = " ".join(words_in(split_header(header)[0])).casefold()
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), None)


def _options(table: Outline) -> list[str]:
    found = _by_header(table) if table.header else {}
    found = found if _choose(found) else _by_content(table)
    options = []
    for role in _choose(found):
        name = table.names[found[role]].removesuffix(" (s)" * (table.source == WEB_LOG))
        plain = name.isprintable() and name[:1].isalnum() and table.names.count(name) < 2
        option = {"sizes": "service", "date": "date-column"}.get(role, role)
        options += [
            f"--{option}",
            name if plain else str(found[role] + 1),
            *["--utilization", "0.7"] * (role == "sizes"),
        ]
    return options


def _choose(found: dict[str, int]) -> list[str]:
    for coming in ("arrival", "gaps"):
        for serving in map(str.split, _PREFERRED):
            if {coming, *serving} <= found.keys():
                return [coming, *serving, *["date"] * ("date" in found and coming == "arrival")]
    return ["end", "response"] if {"end", "response"} <= found.keys() else []


def _by_header(table: Outline) -> dict[str, int]:
    found: dict[str, int] = {}
    for place, name in enumerate(table.names[: len(table.sample[0])]):
        if (role := _role_of(name)) and any(is_data(row[place]) for row in table.sample):
            found.setdefault(role, place)
    if "arrival" not in found and "gaps" not in found and (other := found.keys() & {"stamp", "date", "start"}):
        found["arrival"] = found.pop(max(other, key=["date", "start", "stamp"].index))
    cells = {role: table.sample[0][place] for role, place in found.items()}
    if "date" in found and not (re.search(r"\d[./-]\d", cells["date"]) and re.match(r"\d+:", cells.get("arrival", ""))):
        del found["date"]
    if {"timestamp", "elapsed"} <= set(map(letters, table.names)) and "service" in found:  # a load tester's log
        found["response"] = found.pop("service")
    return found


def _by_content(table: Outline) -> dict[str, int]:
    """Columns that keep rising hold moments, unless they only count the rows. The others hold durations."""
    moments, durations = list[int](), list[int]()
    for place, cells in enumerate(zip(*table.sample, strict=True)):
        if all(map(is_data, cells)) and len(cells) > 2:
            values = [_sort_key(cell) for cell in cells]
            counts = all(len(value) == 1 for value in values) and (np.diff([v[0] for v in values]) == 1).all()
            rising = np.mean([one <= other for one, other in pairwise(values)]) > 0.9
            if not counts and len(set(cells)) > 1:
                (moments if rising else durations).append(place)
    if len(moments) > 1:
        return dict(zip(("arrival", "start", "end") if len(moments) > 2 else ("arrival", "end"), moments, strict=False))
    return dict(zip(("arrival" if moments else "gaps", "service"), moments + durations, strict=False))


def _sort_key(cell: str) -> list[float]:
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", cell.replace(",", "."))]
