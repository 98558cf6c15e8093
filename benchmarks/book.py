"""How long the book takes to build and to start, and how heavy its pages are."""

import sys
import time
from collections.abc import Iterator
from contextlib import redirect_stdout
from urllib.request import ProxyHandler, build_opener

from mg1edu.publishing.build import build

from .driving import ROOT, server
from .report import Row


def measure() -> Iterator[Row]:
    started = time.perf_counter()
    with redirect_stdout(None):
        site = build(ROOT, force=True)
    yield Row("cold build", time.perf_counter() - started, "s", at_most=240)

    heaviest = max(site.glob("book/*.html"), key=lambda page: page.stat().st_size)
    yield Row("heaviest page, without shared scripts", heaviest.stat().st_size / 1e6, "MB", 2, detail=heaviest.name)

    times = []
    for _ in range(4):  # the first may have to set up
        started = time.perf_counter()
        with server("--port", "0", cwd=ROOT, program=[sys.executable, "run.py"]) as (address, _said):
            build_opener(ProxyHandler({})).open(address).read()
            times.append(time.perf_counter() - started)
    yield Row("a second run.py, until it answers", max(times[1:]), "s", 5, detail="slowest of 3")
