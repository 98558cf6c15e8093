"""A scene as HTML for a page, or as a widget for a notebook. `assets/drawn/main.js` runs both."""

import html
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..prose import embed_json, on_static_page


@dataclass(frozen=True, repr=False)
class Scene:
    """A drawn queue: HTML on a static page, and a widget in a notebook. The functions of `mg1edu.drawn` make these.

    `kind` names a class in `assets/drawn/scenes`, `description` is the text alternative, and `settings` are where
    the controls start.

    >>> from mg1edu import drawn
    >>> "mg-drawn" in drawn.one_queue().html()
    True
    """

    kind: str
    title: str
    description: str
    settings: Mapping[str, Any]

    def html(self) -> str:
        """The card. It needs the book's scripts and styles, and shows its description without them."""
        title = html.escape(self.title)
        data = embed_json({"kind": self.kind, "description": self.description, "settings": dict(self.settings)})
        return (
            f'<div class="mg-card mg-drawn" role="group" aria-label="Live queue: {title}">'
            f'<p class="mg-title"><span class="mg-label">Live</span> {title}</p>'
            f'<div class="mg-scene"><p>{html.escape(self.description)}</p></div>{data}</div>'
        )

    def widget(self) -> Any:
        """The card as a widget, which brings its own script and styles."""
        from .live import SceneWidget

        return SceneWidget(card=self.html())

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if on_static_page():
            return {"text/html": self.html()}
        data, metadata = self.widget()._repr_mimebundle_(**kwargs)
        return {**data, "text/plain": repr(self)}, metadata

    def __repr__(self) -> str:
        return f"<Live queue: {self.title}>"
