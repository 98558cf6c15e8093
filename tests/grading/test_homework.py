"""The homework itself, and its three notebooks."""

import json
import math
import re

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from quick import few, sample
from support import BANK, ROOT, command, practice_release

from mg1edu.errors import CourseError
from mg1edu.homework import Part, Parts, practice, task
from mg1edu.homework.marking import CARRIED, Answer, mark_question, model_answer, problem_of
from mg1edu.homework.notebooks import key_notebook, posted_notebook, practice_notebook
from mg1edu.homework.release import id_key, parts_of, record_variant
from mg1edu.homework.sheet import Sheet, pack, unpack
from mg1edu.homework.tasks import homework_names, load_homework
from mg1edu.ipynb import notebook_text
from mg1edu.questions import Number

NAMES = homework_names(ROOT)
TASKS = {each.id: each for name in NAMES for each in load_homework(ROOT, name)[1]}
each_homework = pytest.mark.parametrize("name", NAMES)


def as_typed(part, value):
    if part["kind"] == "choice":
        return problem_of(part).letters[part["options"].index(value)]
    return value


@pytest.mark.parametrize("name", TASKS)
def test_a_question_over_200_seeds(name):
    seen = set()
    for seed in few(range(200), 4):
        question = record_variant(TASKS[name], seed)
        if (text := json.dumps(question)) in seen:
            continue
        seen.add(text)
        key = {p["id"]: Answer(p["answer"] if p["kind"] == "function" else model_answer(p)) for p in question["parts"]}
        assert [mark.score for mark in mark_question(question, key)] == [p["points"] for p in question["parts"]]
        assert {(mark.score, mark.feedback.status) for mark in mark_question(question, {})} == {(0, "unanswered")}
        for at, part in enumerate(question["parts"]):
            assert not re.search(r"\d\.\d{7}|\bnan\b", question["introduction"] + part["statement"] + part["solution"])
            if part["kind"] == "number":
                assert 1e-3 < part["answer"] < 1e3
            if part["kind"] == "function":
                assert all(np.isfinite(result).all() for result in part["answer"])
            assert part["mistakes"]
            for wrong, advice in part["mistakes"]:
                mark = mark_question(question, key | {part["id"]: Answer(as_typed(part, wrong))})[at]
                assert (mark.feedback.status, mark.feedback.advice) == ("wrong", advice)
                assert mark.score < part["points"]


@sample(1)
@each_homework
def test_a_homework_is_varied_and_its_practice_form_is_current(name):
    release = practice_release(name)
    assert len(release.questions) >= 6
    assert not {question["id"] for question in release.questions} & set(BANK)
    assert {"number", "formula", "function"} <= {part["kind"] for part in parts_of(release.paper("s1"))}
    assert len({json.dumps(release.paper(f"s{n}")) for n in range(100)}) >= 99
    committed = (ROOT / "exercises" / f"{name}.ipynb").read_text(encoding="utf-8")
    assert committed == notebook_text(practice_notebook(ROOT, name)), f"run `mg1edu exercises {name}`"


@sample(1)
@each_homework
def test_the_posted_notebook_holds_no_answer_and_the_key_earns_full_marks(name, course):
    course.use(release := practice_release(name))
    posted = notebook_text(posted_notebook(release))
    visible = posted + unpack(pack(release)).to_json()
    for part in (p for question in release.questions for variant in question["variants"] for p in variant["parts"]):
        secrets = [part["solution"], *part["hints"], *(advice for _, advice in part["mistakes"])]
        secrets += [part["source"]] if part["kind"] == "function" else []
        secrets += [part["answer"]] if len(str(part["answer"])) > 8 and part["kind"] != "choice" else []
        assert not [s for s in secrets if json.dumps(s, ensure_ascii=False).strip('"') in visible]
    blank = posted.replace('student_id = \\"\\"', 'student_id = \\"s2\\"')
    rows = course.grade({"a.ipynb": notebook_text(key_notebook(release, "s1")), "b.ipynb": blank})
    assert (rows["s1"]["score"], rows["s1"]["status"]) == (rows["s1"]["max_score"], "graded")
    assert (rows["s2"]["score"], rows["s2"]["status"]) == ("0", "graded")


@pytest.mark.long
def test_the_notebooks_run(release, tmp_path):
    practising = nbformat.read(ROOT / "exercises" / "hw3.ipynb", 4)
    for notebook, ending in (
        (key_notebook(release, "s1"), "All 11 answers are present"),
        (practising, "You have 0 of 20"),
    ):
        nbformat.validate(notebook)
        NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
        assert ending in notebook.cells[-1].outputs[0].data["text/markdown"]


def test_the_posted_sheet_reads_answers_back_but_does_not_judge_them(release):
    hw = Sheet(release.without_answers(), "s1")
    assert repr(hw.answer("spot-checks-b", "90 s")) == "Read as 1.5 min."
    assert "two ways" in repr(hw.answer("overhead", "v/2m"))
    assert "quotes" in repr(hw.answer("spot-checks-b", 2, 5))
    with pytest.raises(CourseError, match="did you mean 'overhead'"):
        hw.answer("overheat", 1)
    with pytest.raises(CourseError, match="type your student ID"):
        Sheet(release, "")


def test_the_practice_sheet_marks_hints_and_explains():
    hw = practice("hw4")
    assert hw.answer("pairs-a", "50%")
    assert "arrivals find" in hw.answer("pairs-b", 0.5).advice
    assert hw.answer("one-step", lambda law, k, n: [0] * n).status == "wrong"
    assert "Hint 1" in repr(hw.hint("pairs-b"))
    assert "area" in repr(hw.solution("pairs-b"))
    assert "You have 1 of" in repr(hw.summary())


def test_in_practice_an_error_on_a_hidden_case_is_feedback():
    calls = iter([[0.5]])
    feedback = practice("hw4").answer("one-step", lambda *_: next(calls))
    assert (feedback.status, "StopIteration" in feedback.remark) == ("malformed", True)


def test_a_slip_carried_forward_costs_once():
    def known_numbers(_):  # E[S] = 3 min and E[S_e] = 4.5 min, at 5 an hour
        numbers = iter([3, 4.5, 5])
        return TASKS["spot-checks"].write(lambda *_: next(numbers))

    question = record_variant(task("Fixed")(known_numbers), 0)
    ids = [part["id"] for part in question["parts"]]

    def marks(*values):
        return mark_question(question, dict(zip(ids, map(Answer, values), strict=True)))

    slipped = marks(13.5, math.sqrt(13.5 - 9), 13.5 / 24)
    assert [(mark.score, mark.feedback.advice) for mark in slipped[1:]] == [(1, CARRIED), (1, CARRIED)]
    assert slipped[0].score == 0
    assert [mark.score for mark in marks(13.5, 7, 27 / 24)] == [0, 0, 1]
    assert [mark.score for mark in marks(0, 0, 0)] == [0, 0, 0]
    assert [mark.score for mark in marks(9, 0, None)] == [0, 0, 0]


def test_a_wrong_carry_formula_is_caught_at_release():
    @task("Bad")
    def bad(pick):
        text = {"statement": "", "hints": [], "solution": ""}
        return Parts("", [Part(Number(**text, answer=2)), Part(Number(**text, answer=6), carried="2a")])

    with pytest.raises(CourseError, match="gives 4, not 6"):
        bad.variant(0)


def test_ids_that_people_would_call_the_same():
    assert id_key(" 00123 ") == id_key("123") == id_key("１２３") != id_key("1230")
    assert id_key("AB 12") == id_key("ab12")


@pytest.mark.long
def test_the_how_to_works_as_written(tmp_path):
    """A private question in a copy of the course, from release to a regrade with overrides."""
    how_to = (ROOT / "docs" / "homework.md").read_text(encoding="utf-8")
    question, overrides = (re.search(rf"```{kind}\n(.*?)```", how_to, re.S)[1] for kind in ("python", "csv"))
    assert command("init", tmp_path).returncode == 0
    with (tmp_path / "solutions" / "hw1.py").open("a", encoding="utf-8") as homework:
        homework.write(question)
    steps = ["release hw1 --out hw1", "sample hw1 --out class --students 21", "key hw1 --student x --out key.ipynb"]
    grading = "grade hw1 class/submissions.zip --roster class/gradebook.csv --out marks"
    for step in steps:
        assert command(*step.split(), cwd=tmp_path).returncode == 0
    assert "never replaced" in command(*steps[0].split(), cwd=tmp_path).stderr
    (tmp_path / "solutions" / "hw1.py").write_text("edited since the release")
    first = command(*grading.split(), cwd=tmp_path)
    assert "1 missing" in first.stdout
    assert "21/21" in first.stderr
    (tmp_path / "marks" / "overrides.csv").write_text(overrides)
    assert command(*grading.split(), cwd=tmp_path).returncode == 0
    grades = (tmp_path / "marks" / "grades.csv").read_text()
    assert ",ferry\n" in grades
    assert "SAMPLE0021,17,23,graded" in grades
