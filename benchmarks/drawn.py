"""The drawn queue's work in a frame, its memory in overload, and its rest when off screen, in Chromium."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from playwright.sync_api import sync_playwright

from mg1edu import drawn
from mg1edu.publishing.chromium import launch, require_chromium

from .bare_page import bare_page
from .report import Row

NAMES = [name for name in drawn.__all__ if name not in ("Scene", "scheduler", "your_queue")]

# Tops every lane up to 200, or until it is full, and plays, so that the browser's own work is counted too.
CROWDED = """async ({ player }, frames) => {
    const { scene } = player;
    const short = () => scene.lanes.some(({ queue }) => queue.present.length < Math.min(200, queue.capacity));
    scene.change("load", 1.3);
    while (short()) scene.runTo(scene.run.nextEvent());
    player.play();
    const frame = player.frame, times = [];
    await new Promise((done) => {
        player.frame = (seconds) => {
            while (short()) scene.add();
            const start = performance.now();
            frame.call(player, seconds);
            if (times.push(performance.now() - start) === frames) done();
        };
    });
    delete player.frame;
    return times;
}"""
# A minute of frames, as fast as they can be made. At this speed the room is full within the first minute.
A_MINUTE_OF_OVERLOAD = """({ player }) => {
    if (player.settings.load < 1) player.scene.change("load", 1.3);
    player.settings.speed = 1000;
    player.advance(60);
}"""
_FRAMES = 240


def measure() -> Iterator[Row]:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        tab = launch(playwright, require_chromium(playwright)).new_page(device_scale_factor=2)
        session = tab.context.new_cdp_session(tab)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def card_of(name: str) -> Any:
            tab.goto(bare_page(Path(folder), getattr(drawn, name)()))
            return tab.locator(".mg-drawn")

        for name in NAMES:
            yield _frame(name, card_of(name), session)
        for name in ("two_clerks", "generations"):
            yield _memory(name, card_of(name), session)
        card_of("race")
        tab.add_style_tag(content="main { margin-top: 3000px }")
        tab.wait_for_timeout(500)
        before = _metric(session, "ScriptDuration")
        tab.wait_for_timeout(2000)
        spent = 1000 * (_metric(session, "ScriptDuration") - before)
        yield Row("Drawn queue, script in 2 s off screen", spent, "ms", at_most=1)


def _metric(session: Any, name: str) -> float:
    return next(row["value"] for row in session.send("Performance.getMetrics")["metrics"] if row["name"] == name)


def _frame(name: str, card: Any, session: Any) -> Row:
    """All of the page's main thread, in CPU time: script, style, layout and painting."""
    card.evaluate(CROWDED, 30)
    before = _metric(session, "TaskDuration")
    times = card.evaluate(CROWDED, _FRAMES)
    work = 1000 * (_metric(session, "TaskDuration") - before) / _FRAMES
    detail = f"script by the clock: median {median(times):.1f}, 95% {quantiles(times, n=20)[-1]:.1f}"
    return Row(f"A frame with 200 present, {name}", work, "ms", at_most=8, detail=detail)


def _memory(name: str, card: Any, session: Any) -> Row:
    heap = []
    for _ in range(10):
        card.evaluate(A_MINUTE_OF_OVERLOAD)
        session.send("HeapProfiler.collectGarbage")
        heap.append(session.send("Runtime.getHeapUsage")["usedSize"] / 1e6)
    detail = f"{heap[0]:.2f} MB after one minute, {heap[-1]:.2f} after ten"
    return Row(f"Heap growth in overload, {name}", max(heap) - heap[0], "MB", at_most=0.5, detail=detail)
