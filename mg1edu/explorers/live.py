"""An explorer in JupyterLab: ipywidgets controls on a Plotly FigureWidget."""

from typing import Any

import ipywidgets as widgets
import plotly.graph_objects as go

from .._helpers.card_widget import CardWidget
from .._helpers.screen_reader import Roles
from ..prose import notebook_style
from . import render
from .definition import Control, Definition
from .picture import Picture


def _player(slider: Any) -> widgets.HBox:
    last = len(slider.options) - 1
    play, step = widgets.Play(max=last, interval=200, show_repeat=False), widgets.Button(description="Step")
    widgets.link((slider, "index"), (play, "value"))
    step.on_click(lambda _: setattr(slider, "index", (slider.index + 1) % (last + 1)))
    return widgets.HBox([play, step], layout={"justify_content": "center"})


def _plotted(figure: Any, picture: Picture) -> Any:
    """The Plotly figure, now holding this picture's data."""
    for trace, arrays in zip(figure.data, render.trace_data(picture), strict=True):
        for key, values in arrays.items():
            trace[key] = values
    for axis, ends in render.ranges(picture).items():
        figure.layout[axis].range = ends
    return figure


class ExplorerWidget(CardWidget):
    """Each instance owns its controls and its figure, so two of them never interfere."""

    def __init__(self, explorer: Definition) -> None:
        self._explorer = explorer
        first = explorer.picture()
        self.controls = [self._make_control(control) for control in explorer.controls]
        # JupyterLab draws cells that are off the screen, where Plotly cannot measure a width.
        layout = render.layout(first) | {"template": "none", "width": 640}
        # The widget starts with its data: Colab misses Plotly's updates to a figure that is not yet on show.
        self.figure = go.FigureWidget(_plotted(go.Figure(render.trace_styles(first), layout), first))
        self.figure._config = self.figure._config | render.CONFIG
        self.readouts = widgets.HTML(render.readouts(first)).add_class("mg-announced")
        above, below = render.legends(first)
        super().__init__(
            [
                widgets.HTML(notebook_style() + explorer.heading()),
                *self.controls,
                *(_player(made) for made, c in zip(self.controls, explorer.controls, strict=True) if c.plays),
                widgets.HTML(above),
                self.figure,
                widgets.HTML(below),
                self.readouts,
                Roles(
                    card={"role": "group", "aria-label": f"Explorer: {explorer.title}"},
                    parts={
                        ".js-plotly-plot": [{"role": "img", "aria-label": explorer.description}],
                        ".noUi-handle": [{"aria-label": c.label} for c in explorer.controls if c.is_slider],
                        ".widget-play button": [{"aria-label": name} for name in ("Play or pause", "Stop", "Repeat")],
                        ".mg-announced": [{"role": "status"}],
                    },
                ),
            ]
        )
        self.add_class("mg-card").add_class("mg-explorer").add_class("mg-live")

    def _make_control(self, control: Control) -> Any:
        made = (widgets.SelectionSlider if control.is_slider else widgets.Dropdown)(
            options=control.captions,
            index=control.start,
            description=control.label,
            style={"description_width": "15em"},
            layout={"width": "36em", "max_width": "98%"},
        )
        made.observe(self._redraw, "index")
        return made

    def _redraw(self, _change: object = None) -> None:
        picture = self._explorer.picture([control.index for control in self.controls])
        # One message for the whole picture, so that the browser draws it once.
        with self.figure.batch_update():
            _plotted(self.figure, picture)
        self.readouts.value = render.readouts(picture)
