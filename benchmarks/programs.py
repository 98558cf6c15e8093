"""How soon a program on the page is marked, and what a reader who runs nothing pays, in Chromium."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from mg1edu.errors import CourseError
from mg1edu.publishing import runtime, site_assets
from mg1edu.publishing.chromium import launch, require_chromium
from mg1edu.questions import Function, Question, load_bank
from mg1edu.questions.card import Card

from .driving import ROOT
from .report import Row

# From the click to the verdict, by the page's own clock.
_TIMED_TRY = """(card, code) => new Promise((done) => {
    card.querySelector("textarea").value = code;
    const start = performance.now();
    new MutationObserver(() => {
        const verdict = card.querySelector(".mg-feedback");
        if (verdict) done([performance.now() - start, verdict.dataset.status]);
    }).observe(card, { childList: true, subtree: true });
    card.querySelector(".mg-primary").click();
})"""
_PAUSE = 1000  # milliseconds between tries, which is less than a reader takes to change anything


def programs() -> dict[str, Question]:
    return {name: question for name, question in load_bank(ROOT).items() if isinstance(question.variant(0), Function)}


def page_of_cards(folder: Path, questions: list[Question]) -> Path:
    """A page with these questions and nothing else, which needs no build. The browser tests use this too."""
    site_assets.copy_shared_files(folder / "_static")
    runtime.write_into(folder / "_static")
    cards = "".join(Card(question).html() for question in questions)
    scripts = "".join(f'<script defer src="_static/mg1edu/{name}"></script>' for name in site_assets.scripts_for(cards))
    sheets = "".join(f'<link rel="stylesheet" href="_static/mg1edu/{name}.css">' for name in ("elements", "program"))
    page = folder / "cards.html"
    page.write_text(
        '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<title>Programs</title><link rel="icon" href="data:,">{sheets}{scripts}<article>{cards}</article></html>',
        encoding="utf-8",
    )
    return page


def measure() -> Iterator[Row]:
    if not runtime.is_fetched():
        raise CourseError(f"this needs the page's Python. {runtime.HOW_TO_GET_IT}")
    questions = list(programs().values())
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        tab = launch(playwright, require_chromium(playwright)).new_page()
        asked: list[str] = []
        tab.on("request", lambda request: asked.append(request.url))
        tab.goto(page_of_cards(Path(folder), questions).as_uri())
        tab.locator("textarea").first.press_sequentially("# typing is not running")
        tab.wait_for_timeout(_PAUSE)
        idle = sum("/python/" in address for address in asked) + len(tab.workers)
        size = sum(map(len, map(Path.read_bytes, (Path(folder) / "_static" / "python").iterdir()))) / 1e6
        yield Row("Python's files and workers before a run", idle, "", at_most=0, detail=f"a run loads {size:.1f} MB")

        yield Row("A program's first result", _try(tab, questions[0], _PAUSE) / 1000, "s", at_most=5)
        later = [_try(tab, question, _PAUSE) for question in questions]
        detail = f"the slowest of {len(later)} model answers; median {median(later):.0f}"
        yield Row("A later result", max(later), "ms", at_most=200, detail=detail)
        at_once = median(_try(tab, question, 0) for question in questions)
        yield Row("A later result, with no pause before the click", at_once, "ms", detail="median")


def _try(tab: Any, question: Question, pause: int) -> float:
    problem = question.variant(0)
    assert isinstance(problem, Function)
    tab.wait_for_timeout(pause)
    milliseconds, status = tab.locator(f"#{question.id}").evaluate(_TIMED_TRY, problem.source())
    assert status == "right", f"{question.id} was marked {status}"
    return milliseconds
