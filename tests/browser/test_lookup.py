"""The search, and the notes on symbols and equation references."""

from urllib.parse import quote

import pytest
from playwright.sync_api import expect
from support import ROOT

from mg1edu.publishing.notation import Notation

RESULTS = "#search-results li"


def test_a_search_from_a_file_gives_sections_with_snippets(new_tab, site):
    tab = new_tab()

    def search(query):
        tab.goto(f"{(site / 'search.html').as_uri()}?q={quote(query)}")
        return tab.locator(RESULTS)

    for query, ours in (
        ("sojourn", "time"),
        ("Flow times", "time"),
        ("utilisation", "tilization"),
        ("vacat", "acation"),
    ):
        expect(search(query).locator("p mark").first).to_contain_text(ours, ignore_case=True)
    first = search("setup").first
    expect(tab.get_by_role("status")).to_contain_text("This book says “set-up” for “setup”")
    expect(tab.locator(f"{RESULTS} mjx-container").first).to_be_visible()
    first.get_by_role("link").click()
    assert "09-vacations.html#" in tab.url
    expect(tab.locator(":target")).to_contain_text("set-up time")

    hostile = r"<img src=x> \(zzz\)"
    expect(search(hostile)).to_have_count(0)
    expect(tab.get_by_role("status")).to_contain_text(f"No sections have “{hostile}”")


def test_every_other_name_leads_out_of_the_notation_page(new_tab, site):
    tab = new_tab()
    tab.goto((site / "search.html").as_uri())
    finds = """(name) => {
        Search.performSearch(name);
        return [...document.querySelectorAll("#search-results a")].some((link) => /book\\/\\d/.test(link.href));
    }"""
    tab.evaluate("MathJax.typesetPromise = null")
    rows = Notation(ROOT / "book" / "notation.md").names
    assert len(rows) > 20
    assert [row[-1] for row in rows if not tab.evaluate(finds, row[-1])] == []


@pytest.mark.parametrize("touch", [False, True])
def test_a_symbol_and_an_equation_show_their_meaning_in_place(new_tab, site, touch):
    tab = new_tab(has_touch=touch, viewport={"width": 390 if touch else 1280, "height": 800})
    tab.goto(address := (site / "book" / "08-who-goes-next.html").as_uri())
    tab.evaluate("MathJax.startup.promise")
    note = tab.get_by_role("note")
    symbol = tab.locator("p", has_text="be the unfinished work").locator(".mg-explained").first
    reference = tab.locator('article p a[href^="#equation-"]').first
    for target, words in ((symbol, "Unfinished work"), (reference, "in Who goes next")):
        target.tap() if touch else target.hover()
        expect(note).to_contain_text(words)
        box = note.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= tab.viewport_size["width"]
        expect(target).to_be_in_viewport()
        if target is reference:
            expect(note.locator("mjx-container[display]")).to_be_visible()
        tab.keyboard.press("Escape")
        expect(note).to_be_hidden()
    assert tab.url == address

    opener = tab.get_by_role("button", name="Symbols")
    opener.press("Enter")
    expect(note).to_contain_text("not a standard deviation")
    expect(note).not_to_contain_text("A vacation")
    tab.keyboard.press("Escape")
    expect(opener).to_be_focused()
