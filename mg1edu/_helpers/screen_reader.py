"""ipywidgets cannot set ARIA attributes, so a card in a notebook carries an unseen widget that does."""

import anywidget
import traitlets

from ..prose import ASSETS


class Roles(anywidget.AnyWidget):
    """`card` has the enclosing card's attributes. `parts` maps a CSS selector to the attributes of each match."""

    _esm = (ASSETS / "notebook-roles.js").read_text(encoding="utf-8")
    card = traitlets.Dict().tag(sync=True)
    parts = traitlets.Dict().tag(sync=True)
