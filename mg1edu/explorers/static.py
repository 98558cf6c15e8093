"""An explorer without a kernel: every frame is worked out now, and `assets/explorer.js` swaps them."""

import html
import itertools
import json
import math
from typing import Any

from ..prose import embed_json
from . import render
from .definition import Control, Definition
from .stills import stills

MOST_FRAMES = 2000
_PLAYER = '<div class="mg-buttons mg-player"><button>Play</button><button>Step</button></div>'


def static_html(explorer: Definition) -> str:
    first = explorer.picture()
    above, below = render.legends(first)
    layout = render.layout(first)
    data = {
        "captions": [control.captions for control in explorer.controls],
        "styles": render.trace_styles(first),
        "layout": layout,
        "config": render.CONFIG,
        "stills": stills(explorer),
        **_frames(explorer),
    }
    return (
        f'<div class="mg-card mg-explorer" role="group" aria-label="Explorer: {html.escape(explorer.title)}">'
        f'{explorer.heading()}<div class="mg-controls">{"".join(map(_control, explorer.controls))}</div>{above}'
        f'<div class="mg-plot" style="height:{layout["height"]}px" role="img" '
        f'aria-label="{html.escape(explorer.description)}"></div>{below}'
        f'<div aria-live="polite" aria-atomic="true">{render.readouts(first)}</div>{embed_json(data)}</div>'
    )


def _frames(explorer: Definition) -> dict[str, Any]:
    """Frames in row-major order of the controls. Each distinct array is stored once, in `pool`."""
    sizes = [len(control.values) for control in explorer.controls]
    if math.prod(sizes) > MOST_FRAMES:
        raise ValueError(
            f"a static explorer can have at most {MOST_FRAMES} settings, but {explorer.title!r} has "
            f"{' × '.join(map(str, sizes))}; give its sliders fewer steps"
        )
    pool: dict[str, int] = {}

    def stored(value: Any) -> int:
        return pool.setdefault(json.dumps(value), len(pool))

    frames, fixed = [], render.fixed_parts(explorer.picture())
    for positions in itertools.product(*map(range, sizes)):
        picture = explorer.picture(positions)
        if render.fixed_parts(picture) != fixed:
            raise ValueError(f"{explorer.title!r} must keep the same series and labels at every setting")
        traces = [[stored(array) for array in trace.values()] for trace in render.trace_data(picture)]
        frames.append([traces, stored(render.ranges(picture)), list(picture.readouts.values())])
    return {"frames": frames, "pool": [json.loads(text) for text in pool]}


def _control(control: Control) -> str:
    label = html.escape(control.label)
    if control.is_slider:
        return (
            f"<label><span>{label}: <b>{control.captions[control.start]}</b></span>"
            f'<input type="range" aria-label="{label}" min="0" max="{len(control.values) - 1}" '
            f'value="{control.start}"></label>{_PLAYER * control.plays}'
        )
    options = "".join(
        f'<option value="{at}"{" selected" * (at == control.start)}>{html.escape(caption)}</option>'
        for at, caption in enumerate(control.captions)
    )
    return f"<label><span>{label}</span><select>{options}</select></label>"
