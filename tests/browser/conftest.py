import re
from threading import Thread
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from mg1edu import explorers
from mg1edu.publishing.chromium import HOW_TO_GET_ONE, find_chromium, launch
from mg1edu.publishing.serve import listen

expect.set_options(timeout=30_000)  # a busy machine is slow, and speed is for the benchmarks
# Likewise: anywidget gives up on a widget that takes two seconds to start.
PATIENCE = "{ const usual = AbortSignal.timeout.bind(AbortSignal); AbortSignal.timeout = (ms) => usual(45 * ms) }"


def without_idle_pages(playwright, path):
    """For each new profile, and so each test, Chromium would load two pages for an address bar that nobody sees."""
    usual = launch(playwright, path)
    switches = usual.new_browser_cdp_session().send("SystemInfo.getInfo")["commandLine"]
    usual.close()
    # Only the last such switch counts, so it has to repeat Playwright's.
    features = [*re.findall(r"--disable-features=(\S+)", switches), "WebUIOmniboxPopup", "WebUIOmniboxAimPopup"]
    return launch(playwright, path, f"--disable-features={','.join(features)}")


@pytest.fixture(scope="package")
def browser(request):
    with sync_playwright() as playwright:
        if not (path := find_chromium(playwright)):
            stop = pytest.fail if request.config.getoption("--require-browser") else pytest.skip
            stop(f"no Chromium was found. {HOW_TO_GET_ONE}")
        yield without_idle_pages(playwright, path)


@pytest.fixture(scope="package")
def served(site):
    with listen(site, 0) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def new_tab(browser):
    """Opens tabs in one fresh profile. Any console error, failed load or outside request fails the test."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def open_tab(*, ignore=(), **options):
        if not contexts:
            contexts.append(browser.new_context(**options))
            contexts[0].add_init_script(PATIENCE)
            contexts[0].route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
        tab = contexts[0].new_page()

        def note(fault):
            if not any(words in fault for words in ignore):
                faults.append(fault)

        tab.on("console", lambda message: message.type == "error" and note(message.text))
        tab.on("pageerror", lambda error: note(str(error)))
        return tab

    yield open_tab
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def visit(new_tab, served):
    def go(name, base=served, **options):
        tab = new_tab(**options)
        tab.goto(f"{base}/book/{name}.html")
        tab.evaluate("async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }")
        return tab

    return go


@pytest.fixture
def animated_explorer(new_tab, site, tmp_path):
    """An explorer with a player, which the book itself no longer has, but a course of your own may."""
    static = (site / "_static" / "mg1edu").as_uri()
    head = "".join(f'<script defer src="{static}/{n}.js"></script>' for n in ("settings", "plotly.min", "explorer"))
    page = tmp_path / "animation.html"
    page.write_text(f'<!doctype html><meta charset="utf-8">{head}{explorers.animated_queue().html()}', encoding="utf-8")
    tab = new_tab()
    tab.goto(page.as_uri())
    return tab.locator(".mg-explorer")
