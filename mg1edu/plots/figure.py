"""Fixed figures: Matplotlib drawings that follow the page's colours and fit a phone."""

import functools
import html
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import matplotlib.figure
from matplotlib.rcsetup import cycler

from ..palette import BLUE, GREEN, GREY, ORANGE, PURPLE
from ..prose import notebook_style, on_static_page, to_inline_html
from .svg import INK, inline_svg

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
        canvas, caption = self._drawn(width)
        self._fit(canvas, width, canvas.get_figheight())
        return canvas, caption

    def image(self, canvases: Mapping[str, matplotlib.figure.Figure]) -> str:
        """Rendered canvases, by the name of their width, as one HTML image with its text alternative."""
        return self._described("".join(self._svg(canvas, size) for size, canvas in canvases.items()))

    def _repr_html_(self) -> str:
        # `draw` may run a long simulation, so one drawing is fitted to each width in turn.
        canvas, caption = self._drawn(_WIDTHS["wide"])
        drawings, height = "", canvas.get_figheight()
        for size, width in _WIDTHS.items():
            self._fit(canvas, width, height)
            drawings += self._svg(canvas, size)
        return (
            f'{"" if on_static_page() else notebook_style()}<figure class="mg-figure">{self._described(drawings)}'
            f"<figcaption>{to_inline_html(caption)}</figcaption></figure>"
        )

    def _drawn(self, width: float) -> tuple[matplotlib.figure.Figure, str]:
        with mpl.rc_context(_STYLE):
            canvas = matplotlib.figure.Figure(figsize=(width, sum(self.heights)), layout="constrained")
            rows = canvas.subplots(len(self.heights), sharex=self.share_x, squeeze=False, height_ratios=self.heights)
            return canvas, self.draw(*rows[:, 0])

    def _fit(self, canvas: matplotlib.figure.Figure, width: float, height: float) -> None:
        """Set the size, in inches, and add to the height a legend for each row."""
        with mpl.rc_context(_STYLE):
            for row in canvas.axes[: len(self.heights)]:
                if place := row.get_subplotspec():
                    row.set_subplotspec(place)  # undoes the layout for the last width
                if entries := len(row.get_legend_handles_labels()[1]):
                    columns = 1 if width < 5 else 2 if entries == 4 else 3
                    row.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.1)
                    height += 0.22 * -(-entries // columns)
        canvas.set_size_inches(width, height)

    def _svg(self, canvas: matplotlib.figure.Figure, size: str) -> str:
        with mpl.rc_context(_STYLE):
            return inline_svg(canvas, f"mg-{size}", f"{self.draw.__name__}-{size}-")

    def _described(self, drawings: str) -> str:
        description = html.escape(" ".join((inspect.getdoc(self.draw) or "").split()))
        return f'<div role="img" aria-label="{description}">{drawings}</div>'

    def __repr__(self) -> str:
        return f"<Figure: {self.draw.__name__}>"


def figure(*heights: float, share_x: bool = False) -> Callable[[Callable[..., str]], Callable[[], Figure]]:
    """Define a figure of stacked rows, given the height of each in inches."""

    def decorate(draw: Callable[..., str]) -> Callable[[], Figure]:
        def make() -> Figure:
            return Figure(draw, heights, share_x)

        functools.update_wrapper(make, draw, assigned=("__module__", "__name__", "__doc__"))
        del make.__wrapped__  # type: ignore[attr-defined]  # help() should not list the axes as arguments
        return make

    return decorate
