"""Read a submitted notebook without running it: whose it is, its code, and what its cells showed."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

from ..homework.portable.paper import id_key
from ..text import decode
from .outputs import Output, read_outputs
from .statements import Statement, split_cells

MOST_CODE = 1_000_000
"""The most characters of code in a notebook. The folded cell that holds the questions may take 300,000 of them."""

_ID = re.compile(
    r"""^[ \t]*student_id *(?:: *str *)?= *(?:["'“”‘’]{1,3}([^"“”\n]{0,200}?)["'“”‘’]{1,3}|(\w+))[ ;]*(?:#.*)?$""", re.M
)
_OPENING = re.compile(r"""\b(open_homework|practice)\(\s*["']([^"']{1,80})["'](?:,\s*["'](\w{1,40})["'])?""")
_LOOKS_LIKE_CODE = re.compile(r"^(hw\.answer\(|import numpy|student_id *=|def \w+\()", re.M)


class NotANotebook(Exception):
    """The message says what the file is instead."""


@dataclass
class Notebook:
    """`sources` and `outputs` go by the number of the cell, from 1."""

    student_id: str
    homework: str
    release: str
    """Empty if nothing names it; "practice" for the practice form."""
    sources: list[tuple[int, str]]
    other_ids: tuple[str, ...] = ()
    outputs: dict[int, Output] = field(default_factory=dict)

    def statements(self) -> list[Statement]:
        return split_cells(self.sources)


def read_notebook(content: bytes) -> Notebook:
    """Only the cells' text and their plain-text output are used, since editors drop or rewrite the rest.

    This does not use nbformat, whose validation refuses notebooks that Jupyter itself opens.
    """
    text = decode(content)[0].strip()
    if not text.startswith("{"):
        raise NotANotebook("is not a notebook" if text else "is empty")
    try:
        cells = json.loads(text)["cells"]
        sources = _sources(cells)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise NotANotebook("is a damaged notebook, or not one at all") from None
    if (size := sum(len(source) for _, source in sources)) > MOST_CODE:
        raise NotANotebook(f"has {size:,} characters of code, and the limit is {MOST_CODE:,}")
    outputs = read_outputs(cells)
    receipts = [receipt for output in outputs.values() for receipt in output.receipts]

    found = [match for _, source in sources if "student_id" in source for match in _ID.finditer(source)]
    if receipts:  # the cell ran, so a word without quotes was a variable
        found = [match for match in found if not (match[2] or "").isidentifier()]
    ids = [typed[:80] for match in found if (typed := (match[1] or match[2] or "").strip())]
    # If the first cells were deleted, or the ID was not typed plainly, the receipts still tell.
    *others, typed = (
        ids or list({id_key(receipt.student): receipt.student[:80] for receipt in receipts}.values()) or [""]
    )
    opening = next(filter(None, (_OPENING.search(source) for _, source in sources)), None)
    function, homework, release = opening.groups("") if opening else ("", "", receipts[-1].release if receipts else "")
    release = "practice" if function == "practice" else release
    return Notebook(typed, homework, release, sources, tuple(others[:5]), outputs)


def _sources(cells: list[dict[str, Any]]) -> list[tuple[int, str]]:
    """Each code cell's number and source, and those of text cells that look like code.

    A stray key press can turn a code cell into Markdown. Such cells come first, so that a real code cell overrules
    them.
    """
    notes, code = [], []
    for number, cell in enumerate(cells, start=1):
        source = "".join(cell.get("source", "")).encode("utf-8", "replace").decode()
        source = source.replace("\r\n", "\n").replace("\r", "\n")
        if cell.get("cell_type") not in ("markdown", "raw"):
            code.append((number, source))
        elif _LOOKS_LIKE_CODE.search(source):
            notes.append((number, source))
    return notes + code
