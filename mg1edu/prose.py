"""Text as the reader sees it: numbers for sentences, and Markdown with mathematics."""

import html
import json
import math
import os
import re
import textwrap
from collections.abc import Callable
from functools import cache
from pathlib import Path

import numpy as np
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

ASSETS = Path(__file__).parent / "assets"
STATIC_PAGE_VARIABLE = "MG1EDU_STATIC"
"""Set while the book is built: explorers and questions must then work without a kernel."""
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")
"""For a build's kernels. A chapter and a lecture run side by side, so NumPy's own threads would only spin."""


def on_static_page() -> bool:
    return os.environ.get(STATIC_PAGE_VARIABLE) == "1"


def num(value: float, digits: int = 4) -> str:
    """A number for a sentence: at most `digits` significant figures, and no exponent if it can be helped."""
    if math.isinf(value):
        return "∞"
    if value and abs(value) < 1e-5:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        raised = str(int(exponent)).translate(str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"))
        return f"{float(mantissa):g} × 10{raised}".replace("-", "−")
    digits = max(digits, len(f"{abs(value):.0f}"))
    return np.format_float_positional(float(f"{value:.{digits}g}") + 0.0, trim="-").replace("-", "−")


def percent(share: float, digits: int = 3) -> str:
    return f"{num(100 * share, digits)}%"


def to_html(markdown: str) -> str:
    """Render Markdown with $mathematics$. Any HTML in it is shown as text."""
    return _renderer().render(textwrap.dedent(markdown).strip())


def to_inline_html(markdown: str) -> str:
    return _renderer().renderInline(" ".join(markdown.split()))


@cache
def notebook_style() -> str:
    """The book's stylesheet, for a notebook, which does not load it."""
    css = re.sub(r"/\*.*?\*/", "", (ASSETS / "elements.css").read_text(encoding="utf-8"), flags=re.S)
    return f"<style>{' '.join(css.split())}</style>"


@cache
def _renderer() -> MarkdownIt:
    def tex(source: str, options: dict[str, bool]) -> str:
        opening, closing = (r"\[", r"\]") if options["display_mode"] else (r"\(", r"\)")
        return opening + html.escape(source) + closing

    return markdown_parser(tex)


def markdown_parser(render_math: Callable[[str, dict[str, bool]], str]) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin, renderer=render_math, double_inline=True)


def embed_json(data: object) -> str:
    """Data for a page's scripts, escaped so that no text inside it can end the element."""
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False).replace("<", r"\u003c")
    return f'<script type="application/json">{text}</script>'
