"""A receipt is one line of a cell's saved output that records what `hw.answer` was given.

It is the student's claim, exactly as a typed number is. Nothing in it is secret, and nothing is signed.
"""

import hashlib
import json
import re
from dataclasses import dataclass, field
from typing import Any

FORMAT = 1
MARK = "mg1edu receipt "
LONGEST = 200_000
"""Characters in a receipt."""
QUESTION_SHOWN = ""
"""The `part` of the receipt that `hw.show` leaves, to say whose numbers the student read."""

# Python's own tokenizer would not do: its tokens differ from one version to the next.
_TEXT_OR_LAYOUT = re.compile(r"""("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?)|#.*|(?<=\S)[ \t]+""")


@dataclass(frozen=True)
class Receipt:
    """`value` is plain data: for a function, a list of what it returned for each test input.

    `error` is what went wrong in working it out. `cell` is the digest of the cell as it was run, and
    `behind` holds the digests of the other cells that the answer drew on.
    """

    release: str
    student: str
    part: str
    value: Any
    error: str = ""
    cell: str = ""
    behind: list[str] = field(default_factory=list)

    def line(self) -> str:
        return MARK + json.dumps({"format": FORMAT, **vars(self)}, separators=(",", ":"))


def digest(source: str) -> str:
    """A short fingerprint of a cell. Comments, blank lines, spacing and the style of quotes do not change it."""
    code = _TEXT_OR_LAYOUT.sub(r"\1", source).replace("'", '"')
    lines = [line.rstrip() for line in code.splitlines() if line.strip()]
    return hashlib.sha256("\n".join(lines).encode("utf-8", "replace")).hexdigest()[:10]
