"""Pictures of a drawn queue at several moments: `python -m benchmarks.strips two_clerks strip.png`."""

import io
import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import sync_playwright

from mg1edu import drawn
from mg1edu.publishing.chromium import launch, require_chromium

from .bare_page import bare_page

_MOMENTS = (
    "player.advance(0)",
    "player.advance(2)",
    "player.advance(3)",
    "player.scene.warmUp(300000), player.advance(0.5)",
)
_GAP = 10


def strip(tab: Any, scene: drawn.Scene, moments: tuple[str, ...] = _MOMENTS) -> Image.Image:
    """Frames in reading order, two to a row. Each of the `moments` is the JavaScript that leads to a frame."""
    frames = []
    with tempfile.TemporaryDirectory() as folder:
        tab.add_init_script("window.requestAnimationFrame = () => 1")  # so that only `advance` moves the clock
        tab.goto(bare_page(Path(folder), scene))
        tab.add_style_tag(content=".mg-picture { padding: 10px }")
        for moment in moments:
            tab.locator(".mg-drawn").evaluate(f"({{ player }}) => {{ {moment} }}")
            frames.append(Image.open(io.BytesIO(tab.screenshot(clip=tab.locator(".mg-picture").bounding_box()))))
    width, height = (side + _GAP for side in frames[0].size)
    whole = Image.new("RGB", (2 * width - _GAP, -(-len(frames) // 2) * height - _GAP), "#d9dde2")
    for n, frame in enumerate(frames):
        whole.paste(frame, (n % 2 * width, n // 2 * height))
    return whole


if __name__ == "__main__":
    name, file = sys.argv[1:]
    with sync_playwright() as playwright:
        page = launch(playwright, require_chromium(playwright)).new_page()
        strip(page, getattr(drawn, name)()).quantize(128, dither=Image.Dither.NONE).save(file, optimize=True)
