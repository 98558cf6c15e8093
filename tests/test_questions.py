import math
import re

import numpy as np
import pytest
from quick import few
from support import BANK, CHAPTERS, ROOT, pool_of

from mg1edu.errors import CourseError
from mg1edu.questions import Formula, Function, Number, Proof, ask, check, load_bank, question

each_question = pytest.mark.parametrize("name", BANK)


def as_given(problem, answer):
    return problem.letters[problem.options.index(answer)] if answer in getattr(problem, "options", ()) else answer


@each_question
def test_the_key_is_right_a_blank_is_not_and_each_mistake_has_its_own_feedback(name):
    for problem in few(pool_of(name), 2):
        assert problem.hints
        assert problem.check("").status == problem.check(None).status == "unanswered"
        assert problem.check(as_given(problem, problem.answer)).status == "right"
        assert len(problem.mistakes) >= 2
        for wrong, advice in problem.mistakes:
            feedback = problem.check(as_given(problem, wrong))
            opening = f"Step {problem.letter(wrong)} does not hold. " if isinstance(problem, Proof) else ""
            assert (feedback.status, feedback.advice) == ("wrong", opening + advice)


@each_question
def test_numbers_are_sensible_for_any_seed(name):
    for problem in map(BANK[name].variant, few(range(60), 6)):
        text = problem.statement + problem.solution + "".join(problem.hints)
        assert not re.search(r"\d\.\d{9}|\bnan\b", text), text
        assert text.count("$") % 2 == 0
        if isinstance(problem, Number):
            assert 1e-3 < problem.answer < 1e4
            assert problem.check(f"{problem.answer:.3g} {problem.unit}")


@pytest.mark.parametrize("name", [n for n, q in BANK.items() if isinstance(q.variant(0), Function)])
def test_the_printed_solution_passes_and_the_starter_is_unanswered(name):
    problem = BANK[name].variant(0)
    for code, status in ((problem.source(), "right"), (problem.starter(), "unanswered")):
        namespace = {}
        exec(code, namespace)
        assert check(name, namespace[problem.answer.__name__]).status == status


def test_the_chapters_ask_every_question_once_and_in_the_order_of_its_number():
    asked = []
    for chapter in CHAPTERS:
        names = re.findall(r'ask\("(.+)"\)', (ROOT / "book" / f"{chapter}.md").read_text(encoding="utf-8"))
        for series in ("Quick check", "Exercise"):
            labels = [BANK[name].label for name in names if BANK[name].label.startswith(series)]
            assert labels == [f"{series} {int(chapter[:2])}.{n + 1}" for n in range(len(labels))]
        asked += names
    assert sorted(asked) == sorted(BANK)


def test_the_worked_examples_of_the_syllabus():
    assert check("break-even-variance", "12,64 min²")
    lecture = iter([20, 30, 8, 12])
    two_classes = BANK["two-classes"].write(lambda *_: next(lecture))
    assert two_classes.check(5)
    assert "load" in two_classes.check(4.8).advice


def test_general_slips_are_recognized():
    assert check("time-left", "390 s")
    assert "factor of 60" in check("time-left", 390).advice
    assert "percentage" in check("which-job", 60).advice
    assert "more digits" in check("time-left", 6.6).advice
    assert check("time-left", "6.5 per min").status == "malformed"


@pytest.mark.parametrize("answer", [np.float32(6.5), np.array([6.5]), "13/2"])
def test_numpy_numbers_count(answer):
    assert check("time-left", answer)


@pytest.mark.parametrize("answer", [True, math.nan, [6.5, 1], object(), 6.5j, 10**400])
def test_what_is_not_a_number_is_not_marked(answer):
    assert check("time-left", answer).status == "malformed"


def test_any_right_form_of_a_formula_passes():
    assert check("erlang-residual", "m (k + 1) / (2k)")
    assert check("constant-k", "e^(lambda*d*(z-1))")
    assert check("erlang-residual", "m(k+1)/2k").status == "malformed"


def test_a_function_cannot_pass_by_equalling_everything_and_its_error_is_reported():
    class Agreeable:
        def __eq__(self, other):
            return True

    assert check("lindley-program", lambda *_: Agreeable()).status == "wrong"
    assert "ZeroDivisionError" in check("lindley-program", lambda *_: 1 / 0).remark


def test_a_students_text_stays_text():
    def hostile(*_):
        raise ValueError("<script>alert(1)</script>")

    shown = check("lindley-program", hostile).html()
    assert "<script>" not in shown
    assert "&lt;script&gt;" in shown


def test_an_unknown_id_suggests_a_near_one():
    with pytest.raises(ValueError, match="did you mean 'bus-stop'"):
        ask("bus_stop")


def test_the_widget_marks_hints_and_draws_new_numbers():
    card = ask("bus-stop").widget()
    first = card.problem
    card.entry.value = str(first.mistakes[0][0])
    card.check_button.click()
    assert "only for a constant" in card.feedback.value
    card.hint_button.click()
    assert card.help.value.count("mg-hint") == 1
    card.new_button.click()
    assert (card.feedback.value, card.help.value) == ("", "")
    assert check("bus-stop", card.problem.answer)
    assert not check("bus-stop", first.answer)


def test_numbers_that_hide_a_mistake_are_never_used():
    @question("Doubling", "quick")
    def doubling(pick):
        n = pick(2, 3, 4)
        return Number(statement=f"{n}", answer=2 * n, mistakes=[(n * n, "Squared.")], hints=[], solution="")

    assert {doubling.variant(seed).answer for seed in range(1, 40)} == {6, 8}
    with pytest.raises(CourseError, match="too close"):
        doubling.variant(0)


def test_a_formula_mistake_that_is_really_right_is_a_flaw():
    same = Formula(
        statement="",
        hints=[],
        solution="",
        answer="2z",
        mistakes=[("z+z", "")],
        point=lambda r: {"z": r.random()},
    )
    assert "same formula" in same.flaw()


def test_two_files_cannot_share_an_id(tmp_path):
    (tmp_path / "solutions").mkdir()
    for name in ("a.py", "b.py"):
        code = "from mg1edu.questions import question\n@question('T', 'quick')\ndef twin(pick): ..."
        (tmp_path / "solutions" / name).write_text(code)
    with pytest.raises(CourseError, match=r"a\.py and b\.py share 'twin'"):
        load_bank(tmp_path)


@pytest.mark.parametrize(("typed", "status", "words"), [("24 places", "right", ""), ("24.1", "wrong", "whole number")])
def test_a_count_must_be_exact(typed, status, words):
    feedback = BANK["smallest-room"].variant(0).check(typed)
    assert feedback.status == status and words in feedback.advice
