"""Read the notation page, which is the one source for what a symbol means and for a term's other names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path

from ..errors import CourseError

_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_SYMBOL = re.compile(
    rf"""
    \\(?:text\w*|operatorname|mathrm|begin|end|class){_GROUP}   # words are passed over,
    | \bM[^/ ]*/[GMD]/\w                                        # and Kendall's name for a queue,
    | \\frac\{{d | \bd(?=[a-zF])                                # and the d of calculus
    | (?P<name>(?P<accent>\\(?:tilde|bar|hat|mathbf)[ ])?(?:\\[A-Za-z]+|[A-Za-z]))
      (?:_(?P<index>{_GROUP}|\\[A-Za-z]+|.))?
      (?P<power>\^[2*])?
      (?=(?P<arguments>\([^()]*\))?)
    """,
    re.VERBOSE,
)


def _keys(tex: str) -> Iterator[list[str]]:
    """For each symbol in a formula, the ways in which the notation page may write it, the most exact first."""
    for found in _SYMBOL.finditer(re.sub(r"(\\(?:tilde|bar|hat|mathbf))\{(\w)\}", r"\1 \2", tex)):
        if not found["name"]:
            continue
        name, arguments = found["name"], found["arguments"] or ""
        # ρ(x) is a function and ρ(1 − ρ) a product; P(z) is a generating function and P(N = 0) a probability.
        is_call = arguments == "(z)" if name == "P" else re.fullmatch(r"\(\w(\^-|, ?\w)?\)", arguments)
        calls = [f"({'•,' * arguments.count(',')}•)", ""] if is_call else ["", "(•)"] if found["accent"] else [""]
        powers = {None: [""], "^2": ["^2", ""], "^*": ["^*"]}[found["power"]]
        yield [name + "".join(rest) for rest in product(_indices(found["index"] or ""), powers, calls)]


def _indices(index: str) -> list[str]:
    """A subscript as written and, if it is a counter, with • in its place, so that p_3 and p_{k+1} both match p_n."""
    index = index.strip("{}")
    if re.fullmatch(r"[i\d][ij]|[\w+-]+, ?[\w+-]+", index):
        return [f"_{index}", "_••"]
    return [f"_{index}", "_•"] if re.fullmatch(r"[ijkmnK\d+ -]+", index) else [f"_{index}" if index else ""]


@dataclass(frozen=True)
class Entry:
    """A row of a table of symbols. Its text is Markdown."""

    symbols: str
    meaning: str
    chapters: frozenset[int] | None
    """The chapters in which this meaning holds. None means wherever no other row claims the symbol."""

    def patterns(self) -> Iterator[str]:
        for tex in re.findall(r"\$(.+?)\$", self.symbols):
            if not tex.startswith("E["):
                # p_n stands for every p with a counter, and W_0 only for itself.
                yield re.sub(r"(?<=_)[ijkmn]+", lambda index: "•" * len(index[0]), next(_keys(tex), [tex])[0])


class Notation:
    """The tables of a page whose first column is "Symbol" or "Term". docs/writing.md describes them."""

    def __init__(self, page: Path) -> None:
        rows = list(_rows(page.read_text(encoding="utf-8"))) if page.is_file() else []
        self.entries = [
            Entry(row["Symbol"], row["Meaning"], _chapters(row.get("Chapters", ""), page))
            for row in rows
            if "Symbol" in row and "Meaning" in row
        ]
        self.names = [
            [name.strip() for name in f"{row['Term']}, {row['Also called']}".split(",")]
            for row in rows
            if "Term" in row and "Also called" in row
        ]

    def in_chapter(self, chapter: int | None) -> dict[str, int]:
        """For each symbol, the index in `entries` of its meaning in this chapter."""
        general = [(n, entry) for n, entry in enumerate(self.entries) if entry.chapters is None]
        own = [(n, entry) for n, entry in enumerate(self.entries) if chapter in (entry.chapters or ())]
        return {key: n for n, entry in (*general, *own) for key in entry.patterns()}


def symbols_in(tex: str, known: dict[str, int]) -> list[int]:
    """The entries that a formula uses, in order of appearance."""
    found = (next((known[key] for key in keys if key in known), None) for keys in _keys(tex))
    return list(dict.fromkeys(n for n in found if n is not None))


def _rows(text: str) -> Iterator[dict[str, str]]:
    for table in re.findall(r"(?:^\|.*\n?)+", text, flags=re.M):
        lines = [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in table.splitlines()]
        yield from (dict(zip(lines[0], cells, strict=False)) for cells in lines[2:])


def _chapters(cell: str, page: Path) -> frozenset[int] | None:
    if not cell:
        return None
    spans = [re.fullmatch(r"(\d{1,3})(?: ?(?:–|-|to) ?(\d{1,3}))?", part.strip()) for part in cell.split(",")]
    if not all(spans):
        raise CourseError(f"the Chapters column of {page.name} takes numbers such as 4, 6–8; got {cell!r}")
    return frozenset(n for span in spans if span for n in range(int(span[1]), int(span[2] or span[1]) + 1))
