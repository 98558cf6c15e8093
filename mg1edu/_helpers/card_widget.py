"""What a card in a notebook needs in Colab, which has ipywidgets 7 and typesets no TeX in a cell's output."""

import html
import re
import sys
from typing import Any

import ipywidgets as widgets
from IPython.display import display

_VIEW = "application/vnd.jupyter.widget-view+json"
_TEX = re.compile(r"<code\b.*?</code>|\\\((?P<inline>.+?)\\\)|\\\[(?P<block>.+?)\\\]", re.S)


def in_colab() -> bool:
    return "google.colab" in sys.modules


class CardWidget(widgets.VBox):
    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """ipywidgets 7 lacks this method."""
        bundle = {"text/plain": "", _VIEW: {"version_major": 2, "version_minor": 0, "model_id": self.model_id}}
        if not in_colab():
            return bundle
        # Colab turns on its support for third-party widgets only for an output that goes through `display`.
        display(bundle, raw=True)
        return {}


def readable(markup: str) -> str:
    """In Colab, this HTML with its TeX as MathML, which the browser draws by itself. Elsewhere, unchanged."""
    return _TEX.sub(_as_mathml, markup) if in_colab() else markup


def _as_mathml(found: re.Match[str]) -> str:
    from latex2mathml.converter import convert

    if not found.lastgroup:  # code, which may quote what the student typed
        return found[0]
    try:
        mathml = convert(html.unescape(found[found.lastgroup]), display=found.lastgroup)
    except Exception:  # its errors share no base class, and unusual TeX is better shown raw than lost
        return found[0]
    # The converter copies the words in \text{…} without escaping them.
    return re.sub(r"(?<=<mtext>).*?(?=</mtext>)", lambda words: words[0].replace("<", "&lt;"), mathml)
