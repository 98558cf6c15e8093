"""An explorer, which shows itself live or on a static page, and the three kinds of control."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..prose import num, on_static_page
from .definition import Control, Definition
from .static import static_html


def slider(label: str, steps: ArrayLike, *, start: float) -> Control:
    values = np.asarray(steps).tolist()
    if start not in values:
        raise ValueError(f"the slider {label!r} must start at one of {values}, got {start}")
    return Control(label, [num(value) for value in values], values, values.index(start), is_slider=True)


def player(label: str, steps: ArrayLike, *, start: float) -> Control:
    """A slider through time, with buttons to play, pause and step."""
    return replace(slider(label, steps, start=start), plays=True)


def menu(label: str, options: Mapping[str, Any], *, start: str) -> Control:
    if start not in options:
        raise ValueError(f"the menu {label!r} must start at one of {list(options)}, got {start!r}")
    return Control(label, list(options), list(options.values()), list(options).index(start), is_slider=False)


@dataclass(frozen=True)
class Explorer(Definition):
    """Live in a notebook; on a static page, `draw` is run in advance for every setting.

    `draw` takes one argument for each control, in order. `description` says in words what is shown.
    `contrast` chooses the second of the two pictures in the PDF, as {a control's label: one of its values or options}.
    """

    def html(self) -> str:
        return static_html(self)

    def widget(self) -> Any:
        from .live import ExplorerWidget  # slow to load, and a static page has no use for it

        return ExplorerWidget(self)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if on_static_page():
            return {"text/html": self.html()}
        return {**self.widget()._repr_mimebundle_(**kwargs), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Explorer: {self.title}>"
