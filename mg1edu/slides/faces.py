"""How the book's figures and explorers look on a slide, which is wider than a page and much shorter."""

from dataclasses import replace
from typing import Any

from IPython import get_ipython

from ..explorers import Explorer, Picture
from ..plots.figure import Figure
from ..prose import to_html

_FIGURE_INCHES = 3.5
_PANEL_PIXELS = {1: 268, 2: 196}
"""The total height for an explorer's panels, by their number. It leaves room for their axes and legends."""


def use_slide_faces() -> None:
    """From now on, this kernel displays figures and explorers as a deck needs them."""
    formatter = get_ipython().display_formatter
    formatter.formatters["text/html"].for_type(Figure, _figure)
    formatter.mimebundle_formatter.for_type(Explorer, _explorer)


def _figure(figure: Figure) -> str:
    """The caption is for the speaker to say, so it goes to the notes."""
    canvas, caption = figure.render()
    canvas.set_figheight(min(canvas.get_figheight(), _FIGURE_INCHES))
    return (
        f'<figure class="mg-figure">{figure.image({"wide": canvas})}</figure>'
        f'<aside class="notes">{to_html(f"**The figure.** {caption}")}</aside>'
    )


def _explorer(explorer: Explorer, **_: Any) -> dict[str, str]:
    def draw(*values: Any) -> Picture:
        picture = explorer.draw(*values)
        scale = _PANEL_PIXELS[len(picture.panels)] / sum(panel.height for panel in picture.panels)
        return replace(picture, panels=[replace(panel, height=round(scale * panel.height)) for panel in picture.panels])

    return {"text/html": replace(explorer, draw=draw).html()}
