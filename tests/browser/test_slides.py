"""The decks, opened from disk as in a room with no network."""

from pathlib import Path

import pytest
from axe import serious_faults
from playwright.sync_api import expect
from support import CHAPTERS

FAULTS = (Path(__file__).parent / "slide_faults.js").read_text(encoding="utf-8")
SCREENS = [{"width": 1280, "height": 720}, {"width": 1024, "height": 768}]
LEAST_TEXT = 1 / 42
"""Of the screen's height, for the smallest label: 18 pixels at 1024 × 768. Running text is over half as big again."""


@pytest.fixture
def open_deck(new_tab, site):
    def go(chapter, at=None):
        tab = new_tab(viewport=SCREENS[0])
        tab.goto((site.parent / "slides" / f"{chapter}.html").as_uri())
        tab.wait_for_function("window.Reveal?.isReady?.()")
        if at:
            tab.evaluate("at => Reveal.slide(Reveal.getSlides().findIndex(slide => slide.querySelector(at)))", at)
        return tab

    return go


def place(tab):
    return tab.evaluate("[Reveal.getIndices().h, Reveal.getIndices().f ?? null]")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_slide_fits_and_can_be_read(open_deck, chapter):
    tab, faults = open_deck(chapter), []
    for screen in SCREENS:
        tab.set_viewport_size(screen)
        tab.evaluate("Reveal.layout()")
        for number in range(tab.evaluate("Reveal.getTotalSlides()")):
            faults += [(screen["width"], number + 1, fault) for fault in tab.evaluate(FAULTS, [number, LEAST_TEXT])]
    assert not faults


@pytest.mark.parametrize("kind", ["h1", ".mg-result", ".mg-poll", ".mg-figure", ".mg-explorer", "table"])
def test_axe_finds_nothing_serious_on_a_slide_of_each_kind(open_deck, kind):
    tab = open_deck("03-pollaczek-khinchine", at=kind)
    tab.add_style_tag(content=".fragment { transition: none !important }")
    tab.evaluate("while (Reveal.nextFragment());")
    assert not serious_faults(tab)


@pytest.mark.parametrize(
    ("planted", "fault"),
    [
        ("<p>line</p>" * 12, "overflows"),
        ('<p style="font-size: 9px">small print</p>', "small print"),
        ("<p>$x^2$</p>", "not rendered"),
        (r"<p>\(\nosuchcommand\)</p>", "bad TeX"),
    ],
    ids=["long", "small", "raw", "bad"],
)
def test_the_faults_of_a_slide_are_noticed(open_deck, planted, fault):
    tab = open_deck(CHAPTERS[5])
    tab.evaluate("text => Reveal.getSlide(0).insertAdjacentHTML('beforeend', text)", planted)
    tab.evaluate("MathJax.typesetPromise([Reveal.getSlide(0)])")
    assert any(fault in found for found in tab.evaluate(FAULTS, [0, LEAST_TEXT]))


def test_the_controls_of_an_explorer_do_not_change_the_slide(open_deck):
    tab = open_deck("02-residual-time", at=".mg-explorer")
    here, readouts = place(tab), tab.locator(".present .mg-readouts")
    slider, menu = tab.locator(".present input"), tab.locator(".present select")

    def drag():
        box = slider.bounding_box()
        middle = box["y"] + box["height"] / 2
        tab.mouse.move(box["x"] + box["width"] / 2, middle)
        tab.mouse.down()
        tab.mouse.move(box["x"] - 400, middle, steps=5)
        tab.mouse.up()

    keys = [(slider, "ArrowRight"), (slider, "ArrowUp"), (slider, "ArrowLeft"), (menu, "ArrowDown")]
    for act in [drag, *(lambda control=control, key=key: control.press(key) for control, key in keys)]:
        before = readouts.text_content()
        act()
        expect(readouts).not_to_have_text(before)
        assert place(tab) == here

    slider.press("b")
    assert tab.evaluate("Reveal.isPaused()")
    tab.keyboard.press("b")
    slider.press("PageDown")  # a presenter's remote
    assert place(tab)[0] == here[0] + 1
    tab.keyboard.press("ArrowLeft")
    assert place(tab) == here


def test_a_derivation_comes_line_by_line(open_deck):
    tab = open_deck("03-pollaczek-khinchine", at=".mg-line")
    slide = tab.locator("section.present")
    equation, its_second_line = slide.locator(".mg-step").nth(1), slide.locator("mjx-math .mg-line")
    for waiting in (equation, its_second_line, slide.get_by_text("to the left"), slide.locator(".mg-result")):
        expect(waiting).to_be_hidden()
        tab.keyboard.press("ArrowRight")
        expect(waiting).to_be_visible()


def test_a_poll_keeps_its_answer_until_the_next_key(open_deck):
    tab = open_deck("02-residual-time", at=".mg-poll")
    right = tab.locator(".present [data-right]")
    looks = "li => [getComputedStyle(li).borderColor, getComputedStyle(li).backgroundColor, li.offsetHeight].join()"
    assert len({option.evaluate(looks) for option in tab.locator(".present .mg-poll li").all()}) == 1
    expect(right.locator(".mg-verdict")).to_be_hidden()
    tab.keyboard.press("ArrowRight")
    expect(right.locator(".mg-verdict")).to_be_visible()
    expect(right).to_contain_text("0.87")


def test_the_speakers_view_has_the_notes_and_moves_the_projectors_explorer(open_deck):
    tab = open_deck("03-pollaczek-khinchine", at=".mg-explorer")
    tab.locator(".present input").first.press("End")  # a load of 0.9
    with tab.expect_popup() as opened:
        tab.keyboard.press("s")
    speaker = opened.value
    notes = speaker.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("Move on at minute")
    expect(notes.locator("math").first).to_be_visible()
    expect(speaker.locator(".speaker-controls-time .pacing")).to_be_visible()
    own = speaker.frame_locator("#current-slide iframe")
    expect(own.locator(".present .mg-readouts")).to_contain_text("13.5 min")
    own.locator(".present input").last.press("Home")  # constant service
    expect(tab.locator(".present .mg-readouts")).to_contain_text("4.5 min")
