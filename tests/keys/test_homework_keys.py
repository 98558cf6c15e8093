"""Every marked part of every homework, as a release records it, against a second route to its answer."""

import copy
import json
from dataclasses import replace

import pytest
from quick import few, sample
from support import ROOT, practice_release

from mg1edu.homework.marking import problem_of
from mg1edu.homework.release import parts_of, record_variant
from mg1edu.homework.tasks import homework_names, load_homework
from mg1edu.questions.kinds import same_numbers

from . import (  # noqa: F401  # they register
    homework_1,
    homework_2,
    homework_3,
    homework_4,
    homework_5,
    homework_6,
    homework_7,
)
from .compare import EXACT, confirm
from .homework_routes import ROUTES
from .routes import Printed
from .shown import confirm_working

STUDENTS = 12
TASKS = {task.id: task for name in homework_names(ROOT) for task in load_homework(ROOT, name)[1]}


@pytest.fixture(scope="module")
def practice_questions():
    papers = (practice_release(name).paper("practice") for name in homework_names(ROOT))
    return {question["id"]: question for paper in papers for question in paper}


def confirm_part(introduction, part):
    route, text = ROUTES[part["id"]], f"{introduction} {part['statement']}"
    print(part["id"], text)  # a failure's report then ends with the part and its numbers
    if part["kind"] != "function":
        confirm(problem_of(part), lambda printed: route(replace(printed, text=text)))
        return
    second = route(Printed(text))
    for case, expected in zip(part["cases"], part["answer"], strict=True):
        assert same_numbers(second(*copy.deepcopy(case)), expected, EXACT, 1e-12), case
    example, _, shown = part["example"]
    assert same_numbers(second(*example), json.loads(shown), 1e-5, 1e-12)  # it is shown to six figures


def test_every_part_has_a_route_and_every_route_a_part(practice_questions):
    assert set(ROUTES) == {part["id"] for part in parts_of(list(practice_questions.values()))}


@pytest.mark.parametrize("name", TASKS)
def test_a_second_route_reaches_the_key(name, practice_questions):
    drawn = [record_variant(TASKS[name], f"student {n}") for n in few(range(STUDENTS), 0)]
    different = {
        json.dumps([question["introduction"], question["parts"]]): question
        for question in (practice_questions[name], *drawn)
    }
    for question in different.values():
        for part in question["parts"]:
            confirm_part(question["introduction"], part)


@sample(2)
@pytest.mark.parametrize("name", homework_names(ROOT))
def test_the_working_in_the_hints_and_the_solutions_is_right(name):
    confirm_working(name)
