"""What an explorer is made of, apart from how it is shown. `static` and `live` each show one in their own way."""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .picture import Picture


@dataclass(frozen=True)
class Control:
    label: str
    captions: Sequence[str]
    values: Sequence[Any]
    start: int
    is_slider: bool
    plays: bool = False


@dataclass(frozen=True)
class Definition:
    """Some controls, and one function from their values to a picture. `Explorer` describes the fields."""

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
