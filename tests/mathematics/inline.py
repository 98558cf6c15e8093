"""The formulas that stand inside sentences, table rows and slides, line by line."""

import json
import re
from dataclasses import dataclass

from support import CHAPTERS, ROOT

from mg1edu.formulas import DISPLAYED, without_arrow_colours

from .printed import page_text
from .reader import read

SUMMARY, TABLE, NOTATION = "summaries", "tables", "notation and formula sheet"
WARNING, PROSE, SLIDE = "warnings", "other prose", "slides"

_CODE = re.compile(r"^```\{code-cell\}.*?^```|^```python.*?^```|`[^`\n]+`", re.S | re.M)
_WARNING = re.compile(r"^(:{3,})\{warning\}.*?^\1$", re.S | re.M)
_FORMULA = re.compile(r"\$\$?([^$]+)\$\$?")
_NAME = r"(\\(tilde|bar|mathbf) )?(\\[A-Za-z]+|[A-Za-z])(_[A-Za-z]|_\\[a-z]+|_\{ij\}|\^\*)?(\([a-z](, [a-z])?\))?"
_SYMBOL = re.compile(rf"{_NAME}|E\[{_NAME}\]|\\boldsymbol\{{{_NAME}\}}|(c(_[a-z])?|\\sigma)\^2|E\[S\^2\]")
_SPELLINGS = {
    r"\\[dt]frac": r"\\frac",
    r"\\times": r"\\cdot",
    r"\\exp\((.*)\)$": r"e^{\1}",
    r"\\sum_(\w) ?(?=p_|\\pi_|f_|i\\,)": r"\\sum_{\1=0}^\\infty ",
}


@dataclass(frozen=True)
class Line:
    """`words` has a $ in place of each formula."""

    page: str
    place: str
    words: str
    formulas: tuple[str, ...]

    def __str__(self):
        return f"{self.page}: " + self.words.replace("$", "${}$").format(*self.formulas)


def is_a_symbol(tex):
    """One quantity's name, which claims nothing. Any other digit or sign in it is something that could be wrong."""
    return bool(_SYMBOL.fullmatch(tex))


def claims_in(tex):
    for spelling, usual in _SPELLINGS.items():
        tex = re.sub(spelling, usual, tex)
    return read(tex)


def lines_in(text, page, place):
    text = _FORMULA.sub(lambda found: f"${' '.join(found[1].split())}$", _CODE.sub("", text))
    for line in text.splitlines():
        if formulas := tuple(_FORMULA.findall(line)):
            words = re.sub("[{}]", "", _FORMULA.sub("$", line))
            yield Line(page, TABLE if place == PROSE and line.startswith("|") else place, words, formulas)


def lines_of_a_chapter(text, page):
    body, _, rest = DISPLAYED.sub("", text).partition("\n## Summing up\n")
    summary, _, after = rest.partition("\n## ")
    yield from lines_in(summary, page, SUMMARY)
    for warning in _WARNING.finditer(body + after):
        yield from lines_in(warning[0], page, WARNING)
    yield from lines_in(_WARNING.sub("", body + after), page, PROSE)


def _slides(page):
    cells = json.loads((ROOT / "notebooks" / f"{page}.ipynb").read_text(encoding="utf-8"))["cells"]
    text = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    return lines_in(without_arrow_colours(text), page, SLIDE)


LINES = [line for page in CHAPTERS for line in (*lines_of_a_chapter(page_text(page), page), *_slides(page))]
LINES += [line for page in ("notation", "formulas") for line in lines_in(page_text(page), page, NOTATION)]
