"""Fixed figures: Matplotlib drawings that follow the page's colours and fit a phone."""

import functools
import html
import inspect
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import matplotlib.figure
from matplotlib.rcsetup import cycler

from ..palette import BLUE, GREEN, GREY, ORANGE, PURPLE
from ..prose import notebook_style, on_static_page, to_inline_html

INK = "#010101"
"""Whatever is drawn in this colour takes the colour of the page's text, in light and dark themes."""

_WIDTHS = {"wide": 6.8, "narrow": 3.7}
_STYLE: Any = {
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE]),
    "lines.linewidth": 1.8,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "legend.columnspacing": 1.2,
    "svg.fonttype": "path",
    "svg.hashsalt": "mg1edu",
    **dict.fromkeys(["text.color", "axes.labelcolor", "xtick.color", "ytick.color"], INK),
}


@dataclass(frozen=True)
class Figure:
    """`draw` takes one Axes for each row and returns the caption. Its docstring is the text alternative."""

    draw: Callable[..., str]
    heights: Sequence[float]
    share_x: bool

    def render(self, width: float = _WIDTHS["wide"]) -> tuple[matplotlib.figure.Figure, str]:
        """The Matplotlib figure, and its caption."""
        with mpl.rc_context(_STYLE):
            canvas = matplotlib.figure.Figure(figsize=(width, sum(self.heights)), layout="constrained")
            axes = canvas.subplots(len(self.heights), sharex=self.share_x, squeeze=False, height_ratios=self.heights)[
                :, 0
            ]
            caption = self.draw(*axes)
            for row in axes:
                if entries := len(row.get_legend_handles_labels()[1]):
                    columns = 1 if width < 5 else 2 if entries == 4 else 3
                    row.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.1)
                    canvas.set_figheight(canvas.get_figheight() + 0.22 * -(-entries // columns))
        return canvas, caption

    def image(self, canvases: Mapping[str, matplotlib.figure.Figure]) -> str:
        """Rendered canvases, by the name of their width, as one HTML image with its text alternative."""
        drawings = (_inline_svg(canvas, size, f"{self.draw.__name__}-{size}-") for size, canvas in canvases.items())
        description = html.escape(" ".join((inspect.getdoc(self.draw) or "").split()))
        return f'<div role="img" aria-label="{description}">{"".join(drawings)}</div>'

    def _repr_html_(self) -> str:
        canvases = {}
        for size, width in _WIDTHS.items():
            canvases[size], caption = self.render(width)
        return (
            f'{"" if on_static_page() else notebook_style()}<figure class="mg-figure">{self.image(canvases)}'
            f"<figcaption>{to_inline_html(caption)}</figcaption></figure>"
        )

    def __repr__(self) -> str:
        return f"<Figure: {self.draw.__name__}>"


def figure(*heights: float, share_x: bool = False) -> Callable[[Callable[..., str]], Callable[[], Figure]]:
    """Define a figure of stacked rows, each so many inches high."""

    def decorate(draw: Callable[..., str]) -> Callable[[], Figure]:
        def make() -> Figure:
            return Figure(draw, heights, share_x)

        functools.update_wrapper(make, draw, assigned=("__module__", "__name__", "__doc__"))
        del make.__wrapped__  # type: ignore[attr-defined]  # help() should not list the axes as arguments
        return make

    return decorate


def _inline_svg(canvas: matplotlib.figure.Figure, size: str, prefix: str) -> str:
    buffer = io.StringIO()
    with mpl.rc_context(_STYLE):
        canvas.savefig(buffer, format="svg", transparent=True)
    svg = buffer.getvalue()
    svg = re.sub(r"<metadata>.*?</metadata>|<style.*?</style>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.S)
    # Ids are global to a page, so those that nothing uses go, and the rest get a prefix.
    used = set(re.findall(r'(?:href="|url\()#([^")]+)', svg))
    svg = re.sub(r' id="([^"]+)"', lambda found: f' id="{prefix}{found[1]}"' * (found[1] in used), svg)
    svg = re.sub(r'(href="|url\()#', rf"\1#{prefix}", svg)
    svg = re.sub(r"(?<=\d\.\d\d)\d+(?=[ \n])", "", svg).replace(INK, "currentColor")
    return " ".join(svg.replace("<svg", f'<svg class="mg-{size}" stroke-linejoin="round"', 1).split())
