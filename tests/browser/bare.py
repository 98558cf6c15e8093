"""The book's own scripts on a page with no theme and no MathJax, which loads many times faster than a chapter."""

import re

from support import ROOT

FORMATS = ROOT / "tests" / "formats"
DAY = 24 * 60 * 60 * 1000
# Moves this tab's clock on by sessionStorage.later, in milliseconds.
CLOCK = "{ const real = Date.now; Date.now = () => real() + Number(sessionStorage.later ?? 0) }"


def bare_page(site, like, body, file):
    """Write a page with the scripts of the book's page `like`, and return its address."""
    source = (site / "book" / f"{like}.html").read_text(encoding="utf-8")
    names = [name for name in re.findall(r'src="\.\./_static/(mg1edu/[\w.-]+)', source) if "plotly" not in name]
    scripts = "".join(f'<script defer src="{(site / "_static" / name).as_uri()}"></script>' for name in names)
    sidebar = '<nav class="bd-sidenav"><a class="reference" href="#">This page</a></nav>'
    head = f'<!doctype html><meta charset="utf-8"><script>{CLOCK}</script>{scripts}'
    file.write_text(f"{head}{sidebar}<article>{body}</article>", encoding="utf-8")
    return file.as_uri()


def press(within, name):
    within.get_by_role("button", name=name).dispatch_event("click")


def answer(card, text):
    """Type it, or choose that letter, and check it."""
    card.locator("form").evaluate(
        "(form, text) => { form.elements.answer.value = text; form.requestSubmit() }", str(text)
    )


def stored(tab, key="mg1edu.progress"):
    return tab.evaluate("key => JSON.parse(localStorage.getItem(key))", key)


def store(tab, text, key="mg1edu.progress"):
    tab.evaluate("([key, text]) => localStorage.setItem(key, text)", [key, text])
    tab.reload()
