"""The book for a reader who uses a keyboard, a screen reader or a dark theme."""

import re

import pytest
from axe import serious_faults
from playwright.sync_api import expect
from support import PAGES
from test_pages import check_page

from benchmarks.driving import jupyter_lab, run_notebook

DESK, PHONE = {"width": 1280, "height": 800}, {"width": 390, "height": 800}
OTHER_PAGES = ["search.html?q=hazard", "genindex.html", "prf-prf.html"]
SETTLE = """async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    await Promise.allSettled(document.getAnimations().map((animation) => animation.finished));
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
}"""
# Questions take turns at being answered rightly, wrongly and unreadably. Returns the kinds of feedback on show.
USE_EVERYTHING = """() => {
    document.querySelectorAll("details").forEach((box) => (box.open = true));
    document.querySelectorAll(".mg-prediction [name=skip]").forEach((button) => button.click());
    let turn = 0;
    for (const card of document.querySelectorAll(".mg-question")) {
        const { kind, variants: [{ answer }] } = JSON.parse(card.querySelector("script").textContent);
        const form = card.querySelector("form");
        if (form) {
            const tries = { number: [answer, 123456, "?"], choice: [answer, answer == "A" ? "B" : "A"] }[kind] ?? ["7"];
            form.elements.answer.value = tries[turn++ % tries.length];
            form.requestSubmit();
        }
        for (const button of card.querySelectorAll("button")) {
            while (/^(Hint|Solution)/.test(button.textContent)) button.click();
        }
    }
    return [...document.querySelectorAll(".mg-feedback")].map((box) => box.dataset.status);
}"""
UNREADABLE = """() => [
    ...[...document.querySelectorAll("article .math")].filter((formula) => !formula.querySelector("math *")),
    ...document.querySelectorAll("[aria-hidden=true] math"),
].map((formula) => formula.outerHTML.slice(0, 100))"""
IS_ANNOUNCED = "node => Boolean(node.closest('[role=status], [aria-live=polite]')?.wasThereBefore)"
NOTE_LIVE_REGIONS = "document.querySelectorAll('[role=status], [aria-live]').forEach((n) => (n.wasThereBefore = true))"
HAS_OUTLINE = "node => { const s = getComputedStyle(node); return s.outlineStyle != 'none' && s.outlineWidth != '0px' }"


def faults_in(tab, theme, size):
    tab.emulate_media(color_scheme=theme)
    tab.set_viewport_size(size)
    expect(tab.locator("html")).to_have_attribute("data-theme", theme)
    tab.evaluate(SETTLE)
    return serious_faults(tab)


def pictures_for_a_screen_reader(tab):
    session = tab.context.new_cdp_session(tab)
    article = session.send("Runtime.evaluate", {"expression": "document.querySelector('article')"})["result"]
    found = session.send("Accessibility.queryAXTree", {"objectId": article["objectId"], "role": "image"})["nodes"]
    names = [node["name"]["value"] for node in found if not node["ignored"]]
    session.detach()
    return names


@pytest.mark.parametrize("name", PAGES)
def test_a_served_page_works_and_in_use_has_no_serious_fault_and_everything_on_it_can_be_read_out(visit, name):
    tab = visit(name, viewport=DESK)
    check_page(tab)  # here, since loading a page costs more than checking it
    feedback = tab.evaluate(USE_EVERYTHING)
    assert not tab.locator(".mg-question").count() or {"right", "wrong"} <= set(feedback)
    assert faults_in(tab, "light", DESK) == []
    assert faults_in(tab, "dark", PHONE) == []
    assert tab.evaluate(UNREADABLE) == []
    described = [name for name in pictures_for_a_screen_reader(tab) if len(name.split()) >= 5]
    assert len(described) == tab.locator(".mg-figure, .mg-explorer, .mg-drawn").count()


@pytest.mark.parametrize("address", [*OTHER_PAGES, "book/welcome.html"])
def test_the_themes_own_parts_have_no_serious_fault(new_tab, served, address):
    tab = new_tab()
    tab.goto(f"{served}/{address}")
    if "?q=" in address:
        expect(tab.locator("#search-results")).to_contain_text("sections have")
    for theme in ("light", "dark"):
        for size in (DESK, PHONE):
            assert faults_in(tab, theme, size) == []


def test_no_page_is_missed_and_a_fault_would_be_seen(site, visit):
    assert {page.name for page in site.glob("*.html")} == {"index.html", *(a.partition("?")[0] for a in OTHER_PAGES)}
    tab = visit("further-reading")
    tab.evaluate("document.querySelector('article p').style.color = '#ddd'")
    assert {fault.split()[0] for fault in serious_faults(tab)} == {"color-contrast"}


@pytest.mark.parametrize(
    ("planted", "rule"),
    [
        ('<mjx-math><mjx-utext style="color: #ddd">faint</mjx-utext></mjx-math>', "color-contrast"),
        ('<p class="mg-figure"><svg><g role="img"><path d="M0 0h9v9"/></g></svg></p>', "svg-img-alt"),
        ('<mjx-math><a href="#x"><mjx-c style="padding: 9px"></mjx-c></a></mjx-math>', "link-name"),
    ],
)
def test_a_fault_inside_a_formula_or_a_figure_would_be_seen(new_tab, planted, rule):
    tab = new_tab()
    tab.set_content(f'<!doctype html><html lang="en"><title>A page</title><main><h1>A page</h1>{planted}</main>')
    assert [fault.split()[0] for fault in serious_faults(tab)] == [rule]


def press_tab(tab, expected):
    tab.keyboard.press("Tab")
    expect(expected).to_be_focused()
    assert expected.evaluate(HAS_OUTLINE)


def test_a_question_and_an_explorer_by_keyboard_alone_and_what_is_announced(visit):
    tab = visit("02-residual-time")
    tab.evaluate(NOTE_LIVE_REGIONS)  # a live region that arrives with its text is not read out
    card = tab.locator("#time-left")
    card.locator(".mg-title").click()  # only to say where tabbing starts
    press_tab(tab, card.get_by_role("textbox", name="Your answer to Quick check"))
    tab.keyboard.type("4.5")
    for button, shown in (("Check", ".mg-feedback"), ("Hint", ".mg-hint"), ("Solution", ".mg-solution")):
        press_tab(tab, card.get_by_role("button", name=button))
        tab.keyboard.press("Enter")
        expect(card.locator(shown)).to_be_visible()
        assert card.locator(shown).evaluate(IS_ANNOUNCED)
    press_tab(tab, card.get_by_role("button", name="New numbers"))
    tab.keyboard.press("Enter")
    expect(card.get_by_role("textbox")).to_be_focused()
    statement = card.locator(".mg-statement").inner_text()
    expect(card.get_by_role("textbox")).to_have_accessible_description(re.compile(re.escape(statement[:30])))

    explorer = tab.locator(".mg-explorer").first
    explorer.locator(".mg-title").click()
    for role, name in (("combobox", "Service time"), ("slider", "Utilization")):
        before = explorer.locator(".mg-readouts").inner_text()
        press_tab(tab, explorer.get_by_role(role, name=name))
        tab.keyboard.press("ArrowDown")
        assert explorer.locator(".mg-readouts").inner_text() != before
    expect(explorer.get_by_role("slider")).to_have_attribute("aria-valuetext", "0.3")
    assert explorer.locator(".mg-readouts").evaluate(IS_ANNOUNCED)


def test_read_outs_are_silent_only_while_an_animation_plays(animated_explorer):
    # In one step, or a slow computer could reach the end of the animation in between.
    toggle = """card => ["Play", "Pause"].map(() => {
        card.querySelector("button").click();
        return card.querySelector("[aria-live]").ariaLive;
    })"""
    assert animated_explorer.evaluate(toggle) == ["off", "polite"]


def test_a_formula_that_scrolls_can_be_reached_and_scrolled_by_keyboard(visit):
    tab = visit("formulas", viewport={"width": 240, "height": 800})
    scrolling = tab.locator("mjx-container[tabindex='0']").first
    scrolling.focus()
    tab.keyboard.press("ArrowRight")
    tab.wait_for_function("document.activeElement.scrollLeft > 0")
    assert scrolling.evaluate(HAS_OUTLINE)
    tab.set_viewport_size({"width": 900, "height": 800})
    expect(scrolling).to_have_count(0)


def test_cards_in_jupyterlab_are_named_and_announce_their_changes(new_tab, site, tmp_path):
    cells = ["from mg1edu import explorers, questions\nexplorers.animated_queue()", 'questions.ask("triangles")']
    with jupyter_lab(site, tmp_path, {"trial.ipynb": cells}) as address_of:
        tab = new_tab(viewport={"width": 1300, "height": 2200})
        run_notebook(tab, address_of("trial.ipynb"))
        card, explorer = (tab.get_by_role("group", name=name) for name in ("Quick check", "Explorer: A queue"))
        expect(card.locator("[aria-live]")).to_have_count(1, timeout=90_000)
        expect(explorer.get_by_role("img", name="one bar for each customer")).to_be_visible(timeout=90_000)
        tab.evaluate(NOTE_LIVE_REGIONS)

        card.get_by_role("button", name="B", exact=True).press("Enter")
        expect(card.get_by_role("button", pressed=True)).to_have_text("B")
        for button, shown in (("Check", ".mg-feedback"), ("Hint", ".mg-hint"), ("Solution", ".mg-solution")):
            card.get_by_role("button", name=button).press("Enter")
            assert card.locator(shown).evaluate(IS_ANNOUNCED)
            assert card.locator(":focus").evaluate(HAS_OUTLINE)
        expect(card.get_by_role("button", name="No more hints")).to_be_enabled()  # so it can keep the focus

        clock = explorer.get_by_role("slider", name="Time (min)")
        clock.press("ArrowRight")
        expect(clock).to_have_attribute("aria-valuetext", "5.25")
        assert clock.evaluate(HAS_OUTLINE)
        assert explorer.locator(".mg-readouts").evaluate(IS_ANNOUNCED)
        assert serious_faults(tab, within=".mg-live") == []
        tab.close()
