"""The page's reader and marker must agree with Python's."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from pytest import approx
from support import BANK, READER_CASES, TYPED_TEXT, assert_case, python_reading

from mg1edu.prose import to_inline_html
from mg1edu.questions import Choice, Formula, Number

READ = """([cases, { point, other_symbols }]) => cases.map(({ text, unit, symbols, time_unit }) => {
    try {
        if (unit !== undefined) return { value: mg1edu.readNumber(text, unit).value };
        const formula = mg1edu.readFormula(text, symbols ?? Object.keys(point), time_unit);
        const value = formula.evaluate({ ...point, ...other_symbols });
        return { value, shown: formula.shown, tex: mg1edu.toTex(formula.tree) };
    } catch (error) {
        return { refused: error.reason, message: error.message };
    }
})"""
SYMBOLS = {key: READER_CASES[key] for key in ("point", "other_symbols")}
SETTINGS = [{}, {"time_unit": "s"}, {"symbols": ["z", "s"]}, *({"unit": unit} for unit in ("min", "", "s", "ms"))]


@pytest.fixture
def tab(visit):
    return visit("01-queue-from-scratch")


def test_table(tab):
    cases = READER_CASES["numbers"] + READER_CASES["formulas"]
    for case, outcome in zip(cases, tab.evaluate(READ, [cases, SYMBOLS]), strict=True):
        assert_case(case, outcome)
        assert outcome.get("tex") == python_reading(case).get("tex"), case


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(texts=st.lists(TYPED_TEXT, min_size=15, max_size=15))
def test_both_readers_say_the_same_of_anything(tab, texts):
    cases = [{"text": text, **setting} for text in texts for setting in SETTINGS]
    for case, outcome in zip(cases, tab.evaluate(READ, [cases, SYMBOLS]), strict=True):
        expected = python_reading(case)
        assert outcome.pop("value", 0) == approx(expected.pop("value", 0), rel=1e-9), case
        assert outcome == expected, case


def test_both_markers_give_the_same_feedback_on_every_question(tab):
    for problem in (problem for question in BANK.values() for problem in question.pool()):
        if isinstance(problem, Choice):
            answers = problem.letters
        elif isinstance(problem, Number | Formula):
            answers = [
                str(problem.answer),
                *(str(wrong) for wrong, _ in problem.mistakes),
                "",
                "1,234",
                "777",
            ]
            answers += [f"{factor}*({problem.answer})" for factor in (1.02, 60, 100, 0.001)]
            answers += [f"{problem.answer} {unit}" for unit in ("min", "s")]
        else:
            continue
        on_page = tab.evaluate(
            "([kind, problem, answers]) => answers.map((answer) => mg1edu.mark(kind, problem, answer))",
            [type(problem).__name__.lower(), problem.for_page(), answers],
        )
        expected = [(result.status, to_inline_html(result.advice)) for result in map(problem.check, answers)]
        assert [(result["status"], result.get("advice", "")) for result in on_page] == expected


def formula_form(tab, **options):
    """A form of its own, as a card or the practice exam would ask for it."""
    problem = Formula(statement="", hints=[], solution="", answer="ρ/(1-ρ)", point=lambda rng: {"ρ": rng.random()})
    tab.evaluate(
        """([problem, options]) => {
            const card = mg1edu.element("div", { className: "mg-card", id: "trial" });
            const keep = (answer) => { card.dataset.kept = answer };
            card.append(...mg1edu.answerKinds.formula.form({ card, kind: "formula", problem, keep, ...options }));
            document.querySelector("article").prepend(card);
        }""",
        [problem.for_page(), options],
    )
    return tab.locator("#trial")


def test_a_formula_is_typeset_as_it_is_typed_and_nothing_moves_or_speaks(tab):
    card = formula_form(tab)
    preview, size = card.locator(".mg-preview"), card.bounding_box()["height"]
    for key in r"\frac{\rho}{1-\frac{1}{\frac{1}{\rho}}}":
        card.locator("input").press_sequentially(key)
        assert card.bounding_box()["height"] == size
        assert preview.evaluate("box => box.querySelectorAll(':scope > :not(.mg-staged)').length") == 1
    expect(preview.locator("> span:not(.mg-staged) mjx-mfrac")).to_have_count(3)
    inner, outer = preview.locator("> span").bounding_box(), preview.bounding_box()
    assert outer["y"] - 1 <= inner["y"] and inner["y"] + inner["height"] <= outer["y"] + outer["height"] + 1
    expect(preview).to_have_attribute("aria-hidden", "true")
    expect(card.get_by_role("status")).to_be_empty()

    card.locator("input").fill(r"\href{x}{<img>}")
    expect(preview).to_contain_text(r"I do not know “\href”")
    expect(preview.locator("mjx-container, img, a")).to_have_count(0)


def test_an_exam_shows_the_reading_but_not_the_mark(tab):
    card = formula_form(tab, exam=True, saved="rho/2")
    expect(card.locator(".mg-preview > span:not(.mg-staged) mjx-mfrac")).to_have_count(1)
    card.locator("input").fill("rho/(1-rho)")
    card.locator("input").press("Enter")
    expect(card.get_by_role("status")).to_have_text("Read as ρ/(1 − ρ).")
    expect(card).to_have_attribute("data-kept", "rho/(1-rho)")
