"""The chapters' equations, by label: the one source for the formula sheet, the slides and the checks."""

import re
from pathlib import Path

DISPLAYED = re.compile(r"\$\$((?:(?!\$\$).)+)\$\$(?: \(([\w-]+)\))?", re.S)
"""Matches a displayed equation: its TeX, and its label if it has one."""

STEP = "step-"
"""A label that starts so names a line of a derivation, which the page shows without a number."""

_CODE_SPAN = re.compile(r"(`+)[^`\n]+\1")


def labelled_formulas(folder: Path) -> dict[str, str]:
    """The TeX of every labelled equation in a folder of chapters."""
    texts = (_CODE_SPAN.sub("", file.read_text(encoding="utf-8")) for file in sorted(folder.glob("*.md")))
    return {label: tex.strip() for text in texts for tex, label in DISPLAYED.findall(text) if label}


def without_step_labels(text: str) -> str:
    return re.sub(rf"\$\$ \({STEP}[\w-]+\)", "$$", text)
