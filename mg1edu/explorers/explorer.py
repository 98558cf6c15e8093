"""An explorer: some controls, and one function from their values to a picture."""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..prose import num, on_static_page
from .picture import Picture


@dataclass(frozen=True)
class Control:
    label: str
    captions: Sequence[str]
    values: Sequence[Any]
    start: int
    is_slider: bool
    plays: bool = False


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
class Explorer:
    """Live in a notebook; on a static page, `draw` is run in advance for every setting.

    `draw` takes one argument for each control, in order. `description` says in words what is shown.
    `contrast` chooses the second of the two pictures in the PDF, as {a control's label: one of its values or options}.
    """

    title: str
    description: str
    controls: Sequence[Control]
    draw: Callable[..., Picture]
    contrast: Mapping[str, str | float] = field(default_factory=dict)

    def picture(self, positions: Sequence[int] | None = None) -> Picture:
        """The picture with each control at the given position, or at its start."""
        if positions is None:
            positions = [control.start for control in self.controls]
        return self.draw(*(c.values[at] for c, at in zip(self.controls, positions, strict=True)))

    def heading(self) -> str:
        return f'<p class="mg-title"><span class="mg-label">Explorer</span> {html.escape(self.title)}</p>'

    def html(self) -> str:
        from .static import static_html

        return static_html(self)

    def widget(self) -> Any:
        from .live import ExplorerWidget

        return ExplorerWidget(self)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if on_static_page():
            return {"text/html": self.html()}
        return {**self.widget()._repr_mimebundle_(**kwargs), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Explorer: {self.title}>"
