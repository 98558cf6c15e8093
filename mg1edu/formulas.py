"""The chapters' equations, by label: the one source for the formula sheet, the slides and the checks."""

import re
from pathlib import Path

from .palette import BLUE, GREEN, ORANGE

DISPLAYED = re.compile(r"\$\$((?:(?!\$\$).)+)\$\$(?: \(([\w-]+)\))?", re.S)
"""Matches a displayed equation: its TeX, and its label if it has one."""

STEP = "step-"
"""The prefix of a label for one line of a derivation. The page shows such a line without a number."""

ARROWS = {"ageing": (BLUE, r"\longrightarrow"), "arrival": (GREEN, r"\uparrow"), "departure": (ORANGE, r"\swarrow")}
"""The moves of the flow diagram. In a chapter, `\\arrival{…}` gives a term that arrow's colour and sign."""

_MARKED = re.compile(rf"\\({'|'.join(ARROWS)})\{{((?:[^{{}}]|\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})*)\}}")
_CODE_SPAN = re.compile(r"(`+)[^`\n]+\1")


def labelled_formulas(folder: Path, *, marked: bool = False) -> dict[str, str]:
    """The TeX of every labelled equation in a folder of chapters. `marked` keeps the commands named in `ARROWS`."""
    texts = (_CODE_SPAN.sub("", file.read_text(encoding="utf-8")) for file in sorted(folder.glob("*.md")))
    texts = (text if marked else without_arrow_colours(text) for text in texts)
    return {label: tex.strip() for text in texts for tex, label in DISPLAYED.findall(text) if label}


def without_step_labels(text: str) -> str:
    return re.sub(rf"\$\$ \({STEP}[\w-]+\)", "$$", text)


def without_arrow_colours(text: str) -> str:
    return _MARKED.sub(r"\2", text)


def with_arrow_colours(text: str, *, styled: bool = False) -> str:
    """Turn the `ARROWS` commands into TeX that any MathJax reads. If `styled`, elements.css picks the theme's shade."""

    def coloured(found: re.Match[str]) -> str:
        move, term = found.groups()
        colour, sign = ARROWS[move]
        paint = rf"\class{{mg-{move}}}" if styled else rf"\textcolor{{{colour}}}"
        return rf"{paint}{{\underset{{\textstyle\,{sign}\,}}{{\underline{{\vphantom{{f_k()}}{term}}}}}}}"

    return _MARKED.sub(coloured, text)
