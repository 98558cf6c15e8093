"""What the pages print: their displayed equations, their theorems and the mathematics in their prose."""

import re
from dataclasses import dataclass
from functools import cache

from support import CHAPTERS, ROOT

from mg1edu.formulas import DISPLAYED, without_arrow_colours

from .reader import read

_CODE = re.compile(r"^```\{code-cell\}.*?^```|`[^`\n]+`", re.S | re.M)
_STATEMENT = re.compile(r"^(:{3,}|`{3,})\{prf:(?:theorem|lemma|proposition|corollary)\}(.*?)^\1$", re.S | re.M)
_OTHER_DISPLAY = re.compile(r"^\s*(?:[:`]{3,}\{math\}|\\\[|\\begin\{).*", re.M)
_INLINE = re.compile(r"\$([^$]+)\$")


@dataclass(frozen=True)
class Printed:
    """A displayed equation or a theorem. `formulas` is the equation's TeX, or that of the theorem's prose."""

    label: str
    page: str
    formulas: tuple[str, ...]
    equations: tuple[str, ...] = ()

    @property
    def claims(self):
        return tuple(claim for tex in self.formulas for claim in read(tex))


def page_text(page):
    return without_arrow_colours((ROOT / "book" / f"{page}.md").read_text(encoding="utf-8"))


def printed_in(text, page=""):
    """Everything that needs a check. What has no label gets an empty one."""
    prose = _CODE.sub("", text)
    found = [Printed(label, page, (tex.strip(),)) for tex, label in DISPLAYED.findall(prose)]
    found += [Printed("", page, (line,)) for line in _OTHER_DISPLAY.findall(DISPLAYED.sub("", prose))]
    for _, body in _STATEMENT.findall(prose):
        label = re.search(r"^:label: *(\S+)", body, re.M)
        inside = tuple(name for _, name in DISPLAYED.findall(body))
        found.append(Printed(label[1] if label else "", page, _inline(body), inside))
    return found


def _inline(text):
    return tuple(_INLINE.findall(DISPLAYED.sub("", text)))


IN_CHAPTERS = [each for page in CHAPTERS for each in printed_in(page_text(page), page)]
BY_LABEL = {each.label: each for each in IN_CHAPTERS if each.label}


def equation(label, link=-1):
    """One claim of another display, for a step that follows from it."""
    return BY_LABEL[label].claims[link]


@cache
def in_prose(label, start):
    """The one inline formula that begins with `start`, in the chapter that has this label."""
    page = _CODE.sub("", page_text(BY_LABEL[label].page))
    (tex,) = {tex for tex in _inline(page) if tex.startswith(start)}
    (claim,) = read(tex)
    return claim
