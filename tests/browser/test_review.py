"""Mixed practice and the practice exam."""

import json
import re
from itertools import pairwise

import pytest
from axe import serious_faults
from bare import DAY, FORMATS, answer, bare_page, press, store, stored
from playwright.sync_api import expect
from support import BANK

from mg1edu.questions import Choice
from mg1edu.questions.card import Card

STATE = "mg1edu.review"
PHONE = {"width": 390, "height": 800}


@pytest.fixture
def pages(new_tab, site, tmp_path):
    """One tab, a page with three questions of a chapter, and the review page."""
    cards = "".join(Card(BANK[name]).html() for name in ("time-left", "bus-stop", "which-job"))
    chapter = bare_page(site, "02-residual-time", cards, tmp_path / "chapter.html")
    return new_tab(), chapter, bare_page(site, "review", '<div class="mg-review"></div>', tmp_path / "review.html")


def right_answer(draft):
    problem = BANK[draft["id"]].pool()[draft["variant"]]
    return problem.right_letter if isinstance(problem, Choice) else str(problem.answer)


def deal(tab, button, number):
    press(tab, button)
    expect(tab.locator(".mg-title")).to_have_text(f"Question {number}")
    return stored(tab, STATE)["practice"]


def test_what_was_missed_comes_first_with_new_numbers_and_the_chapters_answer_stays(pages):
    tab, chapter, review = pages
    tab.goto(chapter)
    for name in ("which-job", "bus-stop"):
        answer(tab.locator(f"#{name}"), BANK[name].variant(0).answer)
    press(tab.locator("#time-left"), "Solution")
    answer(tab.locator("#time-left"), "6.50")
    tab.goto(review)
    expect(tab.locator(".mg-chapters label:has(:checked)")).to_contain_text(["2. Residual time"])
    expect(tab.locator(".mg-offer")).to_have_text("Questions to draw on: 14, of which you missed 1 last time.")
    tab.get_by_label("Include proofs and programs").uncheck()

    draft, card = deal(tab, "Start mixed practice", 1), tab.locator(".mg-question")
    assert draft["id"] == "time-left"
    assert draft["variant"] != 0
    assert not re.search(rf"{BANK['time-left'].title}|Quick check|Residual|route", card.aria_snapshot())
    answer(card, right_answer(draft))
    tab.reload()
    expect(card.locator("input")).to_have_value(right_answer(draft))
    expect(card.locator(".mg-standing")).to_contain_text("Solved unaided")
    expect(card.get_by_role("link")).to_have_text("2.3. Second route: which service did you interrupt?")
    record = stored(tab)["questions"]["time-left"]
    assert (record["answer"], record["variant"]) == ("6.50", 0)

    rest = [deal(tab, "Next question", number)["id"] for number in range(2, 13)]
    assert len({"time-left", *rest}) == 12
    assert rest[-2:] == ["which-job", "bus-stop"]  # the others had never been seen
    press(tab, "Next question")
    expect(tab.locator("article")).to_contain_text("That was the last question")
    expect(tab.locator(".mg-offer")).to_contain_text("you missed 0")
    again = deal(tab, "Start mixed practice", 1)
    assert again["id"] == "time-left"
    assert again["variant"] not in (0, draft["variant"])
    press(card, "Hint")
    answer(card, right_answer(again))
    expect(card.locator(".mg-standing")).to_contain_text("Solved with hints")  # this time, whatever it was before
    assert [deal(tab, "Next question", number)["id"] for number in range(2, 8)].index("time-left") == 4
    tab.evaluate("later => (sessionStorage.later = later)", DAY)
    tab.reload()
    expect(tab.locator(".mg-offer")).to_contain_text("you missed 1")


def test_a_new_reader_chooses_chapters_and_they_are_mixed(pages):
    tab, _, review = pages
    tab.goto(review)
    expect(tab.locator(".mg-offer")).to_contain_text("nothing to review yet")
    expect(tab.get_by_role("button", name="Start mixed practice")).to_have_attribute("aria-disabled", "true")
    for title in ("A queue from scratch", "Residual time"):
        tab.get_by_label(title).check()
    tab.get_by_label("Include proofs and programs").uncheck()
    tab.reload()
    dealt = [deal(tab, "Next question" if n > 1 else "Start mixed practice", n)["id"] for n in range(1, 7)]
    assert all(BANK[one].file != BANK[next_one].file for one, next_one in pairwise(dealt))
    press(tab, "End practice")
    press(tab, "Go back to the chapters")
    expect(tab.locator(".mg-offer")).to_contain_text("nothing to review yet")


def test_a_stored_exam_opens_and_is_marked_by_topic(pages):
    tab, _, review = pages
    tab.goto(review)
    store(tab, (FORMATS / "review-1.json").read_text(encoding="utf-8"), STATE)
    expect(tab.locator("article")).to_contain_text("1 of its questions had to be left out")
    press(tab, "Hand in")
    expect(tab.locator("h2")).to_have_text("Your result: 1 of 2")
    topic = "Reread 2.3. Second route: which service did you interrupt?2. Residual time"
    expect(tab.locator("td")).to_have_text([topic, "1, 2", "1 of 2"])
    press(tab, "Close this result")
    assert deal(tab, "Start mixed practice", 1)["id"] == "bus-stop"


def test_a_program_and_a_proof_are_marked_only_at_the_end_and_the_chapters_code_stays(pages):
    tab, _, review = pages
    tab.goto(review)
    if not tab.evaluate("mg1edu.hasPython"):
        pytest.skip("this book was built without its Python")
    tab.evaluate("mg1edu.progress.update('residual-program', {answer: '# mine'})")
    blank = {"variant": 0, "answer": "", "hints": 0, "since": tab.evaluate("Date.now()"), "right": False}
    exam = {"began": 1, "drafts": [{"id": name, **blank} for name in ("residual-program", "residual-moments")]}
    store(tab, json.dumps({"version": 1, "chosen": {}, "exam": exam}), STATE)
    tab.locator("textarea").fill(BANK["residual-program"].variant(0).source())
    press(tab, "Add step A")
    press(tab, "Hand in")
    expect(tab.get_by_text("Reading your answers")).to_have_count(0, timeout=120_000)  # Python has to start
    expect(tab.locator("article")).to_contain_text("Your result: 1 of 2")
    expect(tab.locator(".mg-standing")).to_have_text(["Handed in: ✓ right", "Handed in: ✗ wrong"])
    expect(tab.locator("#residual-moments .mg-feedback")).to_have_attribute("data-status", "wrong")
    record = stored(tab)["questions"]["residual-program"]
    assert (record["answer"], record["best"]) == ("# mine", "unaided")


def test_practice_asks_before_it_throws_unfinished_code_away(pages):
    tab, _, review = pages
    tab.goto(review)
    if not tab.evaluate("mg1edu.hasPython"):
        pytest.skip("this book was built without its Python")
    draft = {"id": "residual-program", "variant": 0, "answer": "# half done", "hints": 0, "since": 1, "right": False}
    store(tab, json.dumps({"version": 1, "chosen": {}, "practice": draft}), STATE)
    for button in ("Next question", "End practice"):
        tab.once("dialog", lambda dialog: dialog.dismiss())
        press(tab, button)
        assert stored(tab, STATE)["practice"] == draft
    tab.once("dialog", lambda dialog: dialog.accept())
    press(tab, "End practice")
    expect(tab.locator(".mg-offer")).to_be_visible()


def test_an_exam_by_keyboard_on_a_phone_says_nothing_until_it_is_handed_in(visit):
    tab = visit("review", viewport=PHONE, color_scheme="dark")

    def check_page():
        tab.evaluate("async () => await MathJax.startup.promise")
        assert serious_faults(tab, "article") == []
        assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert not tab.locator("article .math:not(:has(mjx-container))").count()

    for label in ("A queue from scratch", "Residual time", "Include proofs"):
        tab.get_by_label(label).press("Space")
    tab.get_by_label("Length").press("ArrowUp")
    tab.get_by_role("button", name="Start a practice exam").press("Enter")
    expect(tab.get_by_role("heading", name="Practice exam", exact=True)).to_be_focused()
    drafts, cards = stored(tab, STATE)["exam"]["drafts"], tab.locator(".mg-question")
    assert len(drafts) == 5
    typed = [n for n, draft in enumerate(drafts) if not isinstance(BANK[draft["id"]].variant(0), Choice)]
    right, unreadable = typed[:2]  # the two chapters have only two choices
    for n, text in ((right, right_answer(drafts[right])), (unreadable, "((")):
        cards.nth(n).get_by_role("textbox").fill(text)
        tab.keyboard.press("Enter")
    assert not tab.locator(".mg-feedback, .mg-question button, .mg-question a, .mg-tally").count()
    tab.reload()
    expect(cards.nth(unreadable).get_by_role("textbox")).to_have_value("((")
    tab.get_by_role("button", name="Hand in").press("Enter")
    notice = tab.locator(".mg-exam-notice")
    expect(notice).to_contain_text(f"would score nothing: question {unreadable + 1}.")
    expect(notice.get_by_role("link")).to_have_count(4)
    assert not tab.locator(".mg-feedback").count()
    assert not any("best" in record for record in stored(tab)["questions"].values())
    check_page()

    tab.get_by_role("button", name="Hand in anyway").press("Enter")
    expect(tab.get_by_role("heading", name="Your result: 1 of 5")).to_be_focused()
    check_page()
    records = stored(tab)["questions"]
    assert records[drafts[right]["id"]]["best"] == "unaided"
    assert sum("missed" in record for record in records.values()) == 4
    assert not any("answer" in record for record in records.values())
