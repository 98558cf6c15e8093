"""Every page, as a reader meets it."""

import pytest
from playwright.sync_api import expect
from support import CHAPTERS, PAGES

OPEN_EVERYTHING = """async () => {
    document.querySelectorAll("details").forEach((box) => (box.open = true));
    for (const button of document.querySelectorAll(".mg-question button")) {
        while (/^(Hint|Solution)/.test(button.textContent)) button.click();
    }
    await window.MathJax?.startup?.promise;
}"""
BROKEN_FORMULAS = r"""() => {
    const article = document.querySelector("article");
    const bad = [...article.querySelectorAll("mjx-merror, mjx-mtext[style*='red'], .math:not(:has(mjx-container))")];
    // The instructor's guide quotes markup on purpose.
    const quoted = [...article.querySelectorAll("td > p > code")].map((code) => code.innerText);
    const text = quoted.reduce((rest, code) => rest.replace(code, ""), article.innerText);
    return [...bad.map((node) => node.textContent), ...(text.match(/.*(\$|\\[a-z(]|\{eval\}).*/g) ?? [])];
}"""
TOO_WIDE = """() => [...document.querySelectorAll("div.math, div.math > mjx-container, .mg-card, .mg-card p")]
    .filter((node) => node.scrollWidth > node.clientWidth + 2 && node.clientWidth)
    .map((node) => `${node.scrollWidth - node.clientWidth} px: ${node.textContent.slice(0, 80)}`)"""


@pytest.mark.parametrize("name", PAGES)
def test_from_a_file_on_a_dark_phone(visit, site, name):
    tab = visit(name, base=site.as_uri(), viewport={"width": 390, "height": 800}, color_scheme="dark")
    check_page(tab)
    assert tab.evaluate("document.documentElement.scrollWidth") <= 390
    assert tab.evaluate(TOO_WIDE) == []
    for drawing in tab.locator(".mg-figure svg:visible, .mg-plot .xtitle").all():
        assert drawing.evaluate("node => +getComputedStyle(node).color.match(/\\d+/)[0]") > 180


def check_page(tab):
    """Every formula renders, and every control moves its picture. test_accessibility.py runs this on served pages."""
    tab.evaluate(OPEN_EVERYTHING)
    assert tab.evaluate(BROKEN_FORMULAS) == []
    for explorer in tab.locator(".mg-explorer").all():
        picture = explorer.locator(".cartesianlayer")
        assert explorer.locator(".xtitle").text_content()
        assert explorer.locator(".ytitle").text_content()
        for control in explorer.locator("input, select").all():
            before = picture.inner_html()
            control.press("ArrowDown" if control.evaluate("c => c.tagName == 'SELECT'") else "ArrowRight")
            assert picture.inner_html() != before
    expect(tab.locator("article")).to_be_visible()  # an arrow key did not turn the page


def test_the_front_door_and_the_search_work_from_a_file(new_tab, site):
    tab = new_tab()
    tab.goto((site / "index.html").as_uri())
    expect(tab.locator("article h1")).to_contain_text("The M/G/1 queue")
    tab.goto((site / "search.html").as_uri() + "?q=hazard")
    expect(tab.locator("#search-results")).to_contain_text("Supplementary variables")


def test_a_chapter_downloads_as_a_notebook(visit):
    tab = visit(CHAPTERS[1])
    with tab.expect_download() as download:
        tab.get_by_text("Download this chapter as a notebook").click()
    assert download.value.suggested_filename == f"{CHAPTERS[1]}.ipynb"


def test_the_animation_plays_pauses_and_steps(animated_explorer):
    explorer = animated_explorer
    clock = explorer.locator("input[type=range]")
    start = int(clock.input_value())
    explorer.get_by_role("button", name="Step").press("Enter")
    expect(clock).to_have_value(str(start + 1))
    explorer.get_by_role("button", name="Play").press("Enter")
    expect(clock).not_to_have_value(str(start + 1))
    explorer.get_by_role("button", name="Pause").press("Enter")
    paused = clock.input_value()
    explorer.page.wait_for_timeout(600)
    assert clock.input_value() == paused
