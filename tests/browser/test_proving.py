"""Putting a proof's steps in order on a static page."""

import random

import pytest
from axe import serious_faults
from playwright.sync_api import expect
from support import BANK

from mg1edu.prose import to_inline_html
from mg1edu.questions import Proof

CHAPTER, NAME = "05-departure-points", "mean-by-squaring"
PROOFS = {name: asked.variant(0) for name, asked in BANK.items() if isinstance(asked.variant(0), Proof)}
PROOF = PROOFS[NAME]
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True}
ADD_CARD = """async ([id, problem, saved, exam]) => {
    const card = mg1edu.element("div", { className: "mg-card", id });
    const keep = (answer) => (card.dataset.kept = answer);
    card.append(...mg1edu.answerKinds.proof.form({ card, problem, saved, keep, report: keep, exam }));
    document.querySelector("article").append(card);
    await MathJax.typesetPromise([card]);
}"""


def stored(proof, letters):
    keys = dict(zip(proof.letters, proof.for_page()["keys"], strict=True))
    return " ".join(keys[letter] for letter in letters)


def control(card, name):
    return card.get_by_role("button", name=name, exact=True)


def expect_built(card, letters):
    expect(card.locator(".mg-built > li > strong")).to_have_text([f"{letter}." for letter in letters])


@pytest.fixture
def tab(visit):
    return visit(CHAPTER, **PHONE)


def test_a_reader_errs_mends_the_proof_and_comes_back(tab):
    card, feedback = tab.locator(f"#{NAME}"), tab.locator(f"#{NAME} .mg-feedback")
    *start, second_last, last = right = PROOF.answer.split()
    wrong = PROOF.letter(PROOF.mistakes[0][0])
    for letter in [wrong, *start, last, second_last]:
        control(card, f"Add step {letter}").press("Enter")
        expect(card.locator(".mg-offered button:focus")).to_have_count(1)
    control(card, "Check").tap()
    expect(feedback).to_contain_text(f"Step {wrong} does not hold. It would if all services")
    control(card, f"Remove step {wrong}").press("Space")
    expect(control(card, f"Remove step {start[0]}")).to_be_focused()
    expect(feedback).to_have_count(0)
    control(card, "Check").tap()
    expect(feedback).to_contain_text(f"step {last} comes too early")

    for _ in range(2):  # the second time it is already at the end
        control(card, f"Move step {last} down").press("Enter")
    expect(control(card, f"Move step {last} down")).to_be_focused()
    expect(card.locator(".mg-spoken")).to_have_text(f"Step {last} is number 6 of 6 in your proof.")
    tab.reload()
    expect_built(card, right)
    expect(feedback).to_have_count(0)  # a draft is kept, but not marked
    control(card, "Check").tap()
    tab.reload()
    expect(feedback).to_have_attribute("data-status", "right")
    for theme in ("light", "dark"):
        tab.evaluate("(theme) => (document.documentElement.dataset.theme = theme)", theme)
        assert serious_faults(tab, f"#{NAME}") == []

    tab.emulate_media(media="print")
    on_paper = sorted(card.locator(".mg-step > strong").all(), key=lambda letter: letter.bounding_box()["y"])
    assert [letter.inner_text()[0] for letter in on_paper] == PROOF.letters
    expect(card.locator("button:visible")).to_have_count(0)


def test_the_page_marks_as_python_does_and_every_step_fits_a_phone(tab):
    rng, seen = random.Random(0), set()
    for name, proof in PROOFS.items():
        right, page = proof.answer.split(), proof.for_page()
        keys = dict(zip(proof.letters, page["keys"], strict=True))
        tries = [right[:size] for size in range(1, len(right) + 1)]
        for letters in (right, proof.letters):
            tries += [rng.sample(letters, rng.choice([len(right), rng.randint(1, len(letters))])) for _ in range(100)]
        on_page = tab.evaluate(
            "([problem, answers]) => answers.map((answer) => mg1edu.answerKinds.proof.mark(problem, answer))",
            [page, [" ".join(map(keys.get, letters)) for letters in tries]],
        )
        for letters, found in zip(tries, on_page, strict=True):
            python = proof.check(letters)
            assert found == {"status": python.status, "advice": to_inline_html(python.advice), "remark": python.remark}
            seen.add(python.status)
        tab.evaluate(ADD_CARD, [f"copy-of-{name}", page, "", False])
    assert seen == {"right", "wrong"}
    expect(tab.locator(".mg-proof mjx-merror")).to_have_count(0)
    too_wide = "(steps) => steps.filter((step) => step.scrollWidth > step.clientWidth + 1).map((step) => step.id)"
    assert tab.locator(".mg-step-text").evaluate_all(too_wide) == []


def test_an_exam_an_edited_step_and_a_proof_with_no_steps(tab):
    first, second, *_ = right = PROOF.answer.split()
    tab.evaluate(ADD_CARD, ["exam", PROOF.for_page(), f"checked {stored(PROOF, [first])}", True])
    exam = tab.locator("#exam")
    expect(exam.locator(".mg-feedback, .mg-primary")).to_have_count(0)
    control(exam, f"Add step {second}").tap()
    expect(exam).to_have_attribute("data-kept", stored(PROOF, [first, second]))

    edited = BANK[NAME].variant(3).for_page()  # with other letters
    edited["keys"][edited["keys"].index(stored(PROOF, [first]))] = "reworded"
    tab.evaluate(ADD_CARD, ["edited", edited, f"checked {stored(PROOF, right)}", False])
    steps = [PROOF.options[PROOF.letters.index(letter)] for letter in right[1:]]
    expect_built(tab.locator("#edited"), map(BANK[NAME].variant(3).letter, steps))
    expect(tab.locator("#edited [role=status]")).to_contain_text("has since been rewritten")

    bare = Proof(statement="Show it.", hints=[], solution="So.").for_page()
    assert tab.evaluate("(problem) => mg1edu.answerKinds.proof.form({ problem, saved: '' })", bare) is None
