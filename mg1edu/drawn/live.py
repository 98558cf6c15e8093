"""A scene in a notebook. It runs in the browser, so it sends the kernel nothing."""

import anywidget
import traitlets

from ..prose import ASSETS
from .script import widget_script


class SceneWidget(anywidget.AnyWidget):
    _esm = widget_script()
    _css = "".join((ASSETS / sheet).read_text(encoding="utf-8") for sheet in ("elements.css", "drawn.css"))
    card = traitlets.Unicode().tag(sync=True)
