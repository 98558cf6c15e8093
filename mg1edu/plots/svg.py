"""Turn a Matplotlib figure into SVG that can stand inside a page."""

import io
import re
from functools import cache

from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path

INK = "#010101"
"""Whatever is drawn in this colour takes the colour of the page's text, in light and dark themes."""

_IMAGE_DPI = 100


def _renderer(width: float, height: float, output: io.StringIO) -> RendererSVG:
    renderer = RendererSVG(width, height, output, image_dpi=_IMAGE_DPI)
    # Share one TextToPath. Each renderer would make its own, and so parse every formula again.
    renderer._text2path = text_to_path
    return renderer


@cache
def _measurer() -> RendererSVG:
    """One renderer for all figures, since Matplotlib remembers the size of a text for as long as its renderer lives."""
    return _renderer(1, 1, io.StringIO())


class _Canvas(FigureCanvasSVG):
    def get_renderer(self) -> RendererSVG:
        return _measurer()


def inline_svg(figure: Figure, css_class: str, id_prefix: str) -> str:
    """Draws the figure once, on no background. `savefig` would draw it twice."""
    output = io.StringIO()
    _Canvas(figure)
    figure.set_dpi(72)  # an SVG is measured in points
    insets = [inset for axes in figure.axes for inset in axes.child_axes]
    for background in (figure.patch, *(axes.patch for axes in (*figure.axes, *insets))):
        background.set(facecolor="none", edgecolor="none")
    width, height = figure.get_size_inches()
    renderer = _renderer(72 * width, 72 * height, output)
    # This wrapper lets a drawing hold images and rasterized parts.
    figure.draw(MixedModeRenderer(figure, width, height, _IMAGE_DPI, renderer))  # type: ignore[arg-type]
    renderer.finalize()
    svg = output.getvalue()
    svg = re.sub(r"<metadata>.*?</metadata>|<style.*?</style>|<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.S)
    # Ids are global to a page, so those that nothing uses go, and the rest get a prefix.
    used = set(re.findall(r'(?:href="|url\()#([^")]+)', svg))
    svg = re.sub(r' id="([^"]+)"', lambda found: f' id="{id_prefix}{found[1]}"' * (found[1] in used), svg)
    svg = re.sub(r'(href="|url\()#', rf"\1#{id_prefix}", svg)
    svg = re.sub(r"(?<=\d\.\d\d)\d+(?=[ \n])", "", svg).replace(INK, "currentColor")
    return " ".join(svg.replace("<svg", f'<svg class="{css_class}" stroke-linejoin="round"', 1).split())
