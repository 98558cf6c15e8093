"""Python's answer reader. browser/test_page_reader.py puts the page's through the same table."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BANK, READER_CASES, ROOT, TYPED_TEXT, assert_case, python_reading

from mg1edu.answers import UnreadableAnswer, read_choice, read_formula, read_number, time_unit_in
from mg1edu.homework.marking import Answer, mark_question, problem_of
from mg1edu.homework.portable.paper import Release, parts_of
from mg1edu.homework.portable.replies import reply_to
from mg1edu.homework.release import record_variant
from mg1edu.homework.tasks import homework_names, load_homework
from mg1edu.questions import Choice, Formula


@pytest.mark.parametrize("case", READER_CASES["numbers"] + READER_CASES["formulas"], ids=lambda c: c["text"][:30])
def test_table(case):
    assert_case(case, python_reading(case))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_reads_back_exactly(number):
    assert read_number(repr(number)).value == number


@settings(max_examples=500)
@given(st.one_of(st.text(), TYPED_TEXT))
def test_any_text_is_read_or_refused(text):
    outcome = python_reading({"text": text, "unit": "min"})
    assert "refused" in outcome or not math.isnan(outcome["value"])


@settings(max_examples=500)
@given(TYPED_TEXT)
def test_the_reading_shown_means_the_same(text):
    outcome = python_reading({"text": text})
    if "value" in outcome:
        point = READER_CASES["point"]
        assert read_formula(outcome["shown"], list(point)).evaluate(point) == outcome["value"]


@pytest.mark.parametrize("text", ["-" * 199 + "1", "1^" * 99 + "1", "1+" * 99 + "1", "e" * 200])
def test_the_longest_inputs_do_not_exhaust_the_stack(text):
    assert math.isfinite(read_number(text).value)


@pytest.fixture(scope="module")
def release():
    """One variant of every homework question."""
    tasks = [task for name in homework_names(ROOT) for task in load_homework(ROOT, name)[1]]
    return Release("all", "", "", [{"id": t.id, "title": "", "variants": [record_variant(t, 1)]} for t in tasks])


@pytest.fixture(scope="module")
def problems(release):
    homework = [problem_of(part) for part in parts_of(release.paper("")) if part["kind"] in ("formula", "choice")]
    return [question.variant(0) for question in BANK.values()] + homework


def test_every_formula_is_accepted_as_it_is_typeset(problems):
    for problem in (problem for problem in problems if isinstance(problem, Formula)):
        tex = problem.read(problem.answer).tex()
        assert problem.check(f"${tex}$."), tex


def test_the_tex_that_a_homework_solution_prints_is_accepted(release):
    for part in (part for part in parts_of(release.paper("")) if part["kind"] == "formula"):
        printed = re.findall(r"\$+[^$]+\$+", part["solution"])
        assert any(map(problem_of(part).check, printed)), printed


def test_every_option_is_known_by_its_words(problems):
    for problem in (problem for problem in problems if isinstance(problem, Choice)):
        for letter, option in zip(problem.letters, problem.options, strict=True):
            for text in (option, option.replace("$", "").rstrip("."), f"({letter.lower()}) {option}"):
                assert read_choice(text, problem.options).letter == letter, text
        assert problem.check(problem.answer)


OPTIONS = ["It *never* settles.", r"$\frac{1}{2}$", r"$\rho^{2}$", "$N$", "$n$", "$b$", "3", "−3", "1 1/2"]


@pytest.mark.parametrize(
    ("text", "read"),
    [
        *(
            (text, "C")
            for text in ("c", "(c)", "C.", "c)", "[C]", "Ｃ", "$C$", r"\boxed{C}", "option c", "rho^2", "ρ²")
        ),
        *((text, "A") for text in ("it never settles", "“It  never settles.”", "A: it never settles")),
        *[("1/2", "B"), ("N", "D"), ("n", "E"), ("$b$", "F"), ("3.", "G"), ("-3", "H"), ("1½", "I")],
        ("b", "the letter B, not as the words of option F"),
    ],
)
def test_a_choice_is_read_by_letter_or_words(text, read):
    assert str(read_choice(text, OPTIONS)) == read


@pytest.mark.parametrize("text", ["2", ".3", "11/2", "Z", "never", "A or B", "A. It settles", "$$", "a" * 999])
def test_a_choice_is_never_guessed(text):
    with pytest.raises(UnreadableAnswer, match="from A to I"):
        read_choice(text, OPTIONS)


def test_a_letter_with_the_words_of_another_option_is_refused():
    with pytest.raises(UnreadableAnswer, match="as B or as A"):
        read_choice("B. It never settles.", OPTIONS)


@pytest.mark.parametrize(
    ("wording", "unit"),
    [("Find the second moment of $2 s$.", ""), ("At $λ$ per hour. Find it, in\n ms.", "ms"), ("It takes 6 s.", "s")],
)
def test_the_unit_that_a_question_names(wording, unit):
    assert time_unit_in(wording) == unit


def test_the_posted_notebook_reads_what_the_grader_marks(release):
    for question, posted in zip(release.paper(""), release.without_answers().paper(""), strict=True):
        for place, (part, public) in enumerate(zip(question["parts"], posted["parts"], strict=True)):
            tried = {part["answer"]: True} if part["kind"] == "choice" else {}
            if part["kind"] == "formula" and part["time_unit"]:
                tried = {f"{part['answer']} {part['time_unit']}.": True, f"{part['answer']} weeks": False}
            for text, is_read in tried.items():
                status = mark_question(question, {part["id"]: Answer(text)})[place].feedback.status
                assert (reply_to(public, text).readable, status) == (is_read, "right" if is_read else "malformed"), text


def test_options_that_differ_only_in_the_direction_of_a_bound_are_told_apart():
    options = [r"$W \le 2$", r"$W \geq 2$", "$W = 2$"]
    assert [read_choice(text, options).letter for text in ("W <= 2", "W ≥ 2", r"W \ge 2", "W = 2")] == list("ABBC")
