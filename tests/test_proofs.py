"""Proofs whose steps are put in order. test_questions.py tries each one's key and wrong steps."""

from itertools import pairwise, permutations

import pytest
from support import BANK

from mg1edu.errors import CourseError
from mg1edu.questions import Proof, ask, check, question
from mg1edu.questions.card import Card

PROOFS = {name: asked.variant(0) for name, asked in BANK.items() if isinstance(asked.variant(0), Proof)}
each_proof = pytest.mark.parametrize("name", PROOFS)


def asking(**fields):
    return question("A proof", "hard")(lambda pick: Proof(statement="Show it.", hints=[], solution="So.", **fields))


def marked(proof, steps):
    return proof.check([proof.letter(step) for step in steps])


@pytest.mark.parametrize(
    ("steps", "right"),
    [
        (["p", "q", "r"], "pqr"),
        (("p", "q", "r"), "pqr"),
        (["p", ("q", "r"), "s"], "pqrs prqs"),
        ([("p", "q"), ("r", "s")], "pqrs qprs pqsr qpsr"),
        ([(["p", "q"], "r"), "s"], "pqrs prqs rpqs"),
        ([(["p", "q"], ["r", "s"])], "pqrs prqs prsq rpqs rpsq rspq"),
        ([([("p", "q"), "r"], "s")], "pqrs qprs pqsr qpsr psqr qspr spqr sqpr"),
    ],
)
def test_exactly_the_orders_that_the_author_allows_are_right(steps, right):
    proof = asking(steps=steps, mistakes=[("x", "No.")]).variant(0)
    tries = [order for size in range(1, 6) for order in permutations(proof.options, size)]
    assert {"".join(order) for order in tries if marked(proof, order)} == set(right.split())


@pytest.mark.parametrize(
    ("order", "words", "named"),
    [
        ("pqrx", "does not hold. No.", "x"),
        ("rx", "does not hold. No.", "x"),
        ("prq", "comes too early", "r"),
        ("pr", "have not shown", "r"),
        ("qp", "not finished", ""),
    ],
)
def test_advice_names_the_step_at_fault_and_no_other(order, words, named):
    proof = asking(steps=[("p", "q"), "r"], mistakes=[("x", "No.")]).variant(0)
    advice = marked(proof, order).advice
    assert words in advice
    assert [step for step in proof.options if f"step {proof.letter(step).lower()} " in advice.lower()] == list(named)


@pytest.mark.parametrize("between", ["", " ", ", ", "; ", " -> ", "→", "-", " then ", "\n", "\uff0c"])
def test_letters_are_read_as_people_write_them(between):
    letters = PROOFS["only-memoryless"].answer.split()
    for written in (between.join(letters), f" ({between.join(letters).lower()}). "):
        assert check("only-memoryless", written).status == "right"


@pytest.mark.parametrize("answer", ["A Z", "A B A", "1 2 3", "<b>", 3, True, [1, 2], {"A", "B"}, print])
def test_what_is_not_a_row_of_its_letters_is_not_marked(answer):
    feedback = check("only-memoryless", answer)
    assert feedback.status == "malformed"
    assert feedback.remark


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"steps": ["p", "q", "p"]}, "two steps are the same"),
        ({"steps": ["p q", "r"], "mistakes": [("p  q", "No.")]}, "two steps are the same"),
        ({"steps": "one string"}, "must be a list"),
        ({"mistakes": [("x", "No.")]}, "must be a list"),
        ({"steps": [str(n) for n in range(27)]}, "more steps than letters"),
    ],
)
def test_an_authors_slip_is_named(fields, cause):
    with pytest.raises(CourseError, match=cause):
        asking(**fields).variant(0)


def test_a_proof_with_no_steps_is_shown_and_not_marked():
    asked = asking()
    proof = asked.variant(0)
    assert proof.check("A").status == "malformed"
    assert proof.for_page()["solution"] == "<p>So.</p>\n"
    assert "options" not in proof.for_page()
    assert Card(asked).widget().entry is None


def test_a_steps_key_follows_its_words_and_not_its_place():
    def keys(*steps):
        proof = asking(steps=steps).variant(0)
        return dict(zip(proof.options, proof.for_page()["keys"], strict=True))

    before, after = keys("p", "q", "r"), keys("new", "r", "p", "q, edited")
    assert (before["p"], before["r"]) == (after["p"], after["r"])
    assert before["q"] not in after.values()
    assert before["p"] == "148de9c5"  # readers' browsers hold such keys


@each_proof
def test_every_proof_of_the_book_has_steps_and_needs_each_of_them(name):
    proof = PROOFS[name]
    letters = proof.answer.split()
    assert len(letters) >= 3
    assert not any(proof.check([other for other in letters if other != letter]) for letter in letters)
    assert f": {', '.join(letters)}.**" in proof.worked_solution()
    assert all(text.count("$") % 2 == 0 for text in [*proof.options, *dict(proof.mistakes).values()])


@each_proof
def test_neither_letters_nor_lengths_give_a_proof_away(name):
    proof = PROOFS[name]
    sound = [step for step in proof.options if step not in dict(proof.mistakes)]
    by_length = sorted(proof.options, key=len)
    assert not marked(proof, sound)
    assert not marked(proof, sound[::-1])
    for row in (proof.options, by_length):
        assert sum((one in sound) != (other in sound) for one, other in pairwise(row)) > 1


def test_the_widget_lists_the_steps_and_marks_their_letters():
    card = ask("kingman-bound").widget()
    assert all(f"<strong>{letter}.</strong>" in card.statement.value for letter in card.problem.letters)
    wrong = card.problem.letter(card.problem.mistakes[0][0])
    for typed, words in (("", "No answer"), (wrong, "could be negative"), (card.problem.answer, "Right")):
        card.entry.value = typed
        card.check_button.click()
        assert words in card.feedback.value
