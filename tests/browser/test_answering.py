"""Answering questions on a static page, and keeping the progress."""

import json

import pytest
from playwright.sync_api import expect
from support import BANK, ROOT

CHAPTER, KEY = "02-residual-time", "mg1edu.progress"
FORMAT_1 = (ROOT / "tests" / "formats" / "progress-1.json").read_text()


def answer(card, text):
    card.locator("input").fill(text)
    card.locator("input").press("Enter")
    return card.locator(".mg-feedback")


def test_a_student_errs_takes_hints_succeeds_and_comes_back(visit):
    tab = visit(CHAPTER)
    card = tab.locator("#time-left")
    expect(answer(card, "")).to_have_attribute("data-status", "unanswered")
    expect(answer(card, "1,234")).to_contain_text("as 1234 or as 1.234")
    expect(answer(card, "4.5")).to_contain_text("You used the variance")
    expect(card.locator(".mg-feedback mjx-container").first).to_be_visible()
    for shown in (1, 2):
        card.get_by_role("button", name="Hint").press("Enter")
        expect(card.locator(".mg-hint")).to_have_count(shown)
    expect(answer(card, "6 min 30 s")).to_contain_text("Right. Read as 6.5 min")

    card.get_by_role("button", name="New numbers").press("Space")
    expect(card.locator(".mg-hint")).to_have_count(0)
    expect(answer(card, "6.5")).to_have_attribute("data-status", "wrong")
    second = BANK["time-left"].pool()[1]
    answer(card, f"{second.answer:.3g}")
    card.get_by_role("button", name="Solution").click()
    expect(card.locator(".mg-solution")).to_contain_text(f"Answer: {second.answer:.4g} min")

    tab.reload()
    expect(card.locator(".mg-feedback")).to_have_attribute("data-status", "right")
    expect(tab.locator(".mg-progress")).to_contain_text("solved 1 of")
    expect(card.locator(".mg-standing")).to_contain_text("Solved with hints")
    expect(visit("welcome").locator(".mg-tally")).to_have_text("1/14 (1 with hints)")


def test_a_choice_by_keyboard(visit):
    card, problem = visit(CHAPTER).locator("#triangles"), BANK["triangles"].variant(0)
    card.locator("input").first.press("Space")
    for letter in problem.letters:
        card.page.keyboard.press("Enter")
        status = "right" if letter == problem.right_letter else "wrong"
        expect(card.locator(".mg-feedback")).to_have_attribute("data-status", status)
        card.page.keyboard.press("ArrowRight")


def test_typed_markup_stays_text(visit):
    card = visit(CHAPTER).locator("#bus-stop")
    expect(answer(card, "<img src=x onerror=alert(1)>")).to_contain_text("I do not know “alert”")
    card.page.reload()
    expect(card.locator("input")).to_have_value("<img src=x onerror=alert(1)>")
    expect(card.locator("img")).to_have_count(0)


def test_two_tabs_keep_each_others_answers_and_a_chapter_can_be_reset(visit):
    one, two = visit(CHAPTER), visit("01-queue-from-scratch")
    answer(one.locator("#time-left"), "6.5")
    expect(two.locator(".mg-tally")).to_have_count(1)
    answer(two.locator("#first-little"), "2.5")
    expect(one.locator(".mg-tally")).to_have_count(2)
    one.on("dialog", lambda dialog: dialog.accept())
    one.get_by_role("button", name="Start this chapter again").click()
    assert list(json.loads(one.evaluate(f"localStorage['{KEY}']"))["questions"]) == ["first-little"]


def with_stored(visit, text):
    tab = visit("welcome")
    tab.evaluate("([key, text]) => localStorage.setItem(key, text)", [KEY, text])
    tab.get_by_role("link", name="2. Residual time").first.click()
    tab.wait_for_url(f"**/{CHAPTER}.html")
    return tab


def test_progress_in_format_1_opens_whole(visit):
    tab = with_stored(visit, FORMAT_1)
    expect(tab.locator(".mg-solved .mg-standing")).to_have_count(2)
    expect(tab.locator(".mg-tally")).to_have_text("2/14 (2 ticked or done earlier)")
    expect(tab.locator("#bus-stop .mg-hint")).to_have_count(1)
    expect(tab.locator("#time-left .mg-feedback")).to_have_attribute("data-status", "right")
    assert json.loads(tab.evaluate(f"localStorage['{KEY}']"))["questions"] == json.loads(FORMAT_1)["questions"]
    answer(tab.locator("#time-left"), "6.5")  # it was in the box already, and may have been copied
    expect(tab.locator("#time-left .mg-standing")).to_contain_text("Done earlier")
    answer(tab.locator("#bus-stop"), str(BANK["bus-stop"].pool()[2].answer))
    expect(tab.locator("#bus-stop .mg-standing")).to_contain_text("Solved with hints")


@pytest.mark.parametrize(("stored", "kept_as"), [('{"version": 99}', KEY), ("{oops", f"{KEY}.unreadable")])
def test_progress_that_cannot_be_read_is_never_lost(visit, stored, kept_as):
    tab = with_stored(visit, stored)
    expect(answer(tab.locator("#time-left"), "6.5")).to_have_attribute("data-status", "right")
    assert tab.evaluate(f"localStorage['{kept_as}']") == stored
    expect(tab.locator("#time-left .mg-worth")).to_contain_text("newer edition" if kept_as == KEY else kept_as)
