"""A homework's functions are marked from what the student's own Python returned for inputs in the posted notebook."""

import json
import subprocess
import sys
from itertools import pairwise

import pytest
from support import ROOT

from mg1edu.homework.release import record_variant
from mg1edu.homework.tasks import homework_names, load_homework
from mg1edu.questions import Function
from mg1edu.questions.kinds import same_numbers

VARIANTS = 20
TASKS = {
    task.id: task
    for name in homework_names(ROOT)
    for task in load_homework(ROOT, name)[1]
    if isinstance(task.variant(0).parts[-1].problem, Function)
}


@pytest.fixture(scope="module", params=TASKS)
def variants(request):
    return [record_variant(TASKS[request.param], seed)["parts"][-1] for seed in range(VARIANTS)]


def passed(part, results):
    pairs = zip(results, part["answer"], strict=True)
    return sum(same_numbers(result, key, part["tolerance"], part["negligible"]) for result, key in pairs)


def test_the_cases_are_many_and_fit_in_a_notebook(variants):
    for part in variants:
        assert len(part["cases"]) >= 12
        assert len(json.dumps(part["cases"])) < 1200
        assert len(json.dumps(part["answer"])) < 4000


def test_a_classmates_results_a_guess_or_a_known_mistake_earns_little(variants):
    for part, classmate in pairwise(variants):
        assert passed(part, classmate["answer"]) <= 1
        assert [passed(part, [guess] * len(part["cases"])) for guess in (0, 1)] == [0, 0]
        assert all(passed(part, results) <= len(results) / 2 for results, _ in part["mistakes"])


def test_the_model_answer_needs_only_the_standard_library(variants):
    part = variants[0]
    name = part["example"][1].partition("(")[0]
    program = f"{part['source']}\nprint([{name}(*case) for case in {part['cases']}])"
    bare = subprocess.run([sys.executable, "-I", "-S", "-c", program], capture_output=True, text=True, check=True)
    assert json.loads(bare.stdout) == part["answer"]


def test_no_case_magnifies_rounding(variants):
    """Another right method rounds differently. Here every input is off by a part in 10^9, far more than that."""

    def nudged(value, signs):
        if isinstance(value, list):
            return [nudged(item, signs) for item in value]
        return value * (1 + next(signs) * 1e-9) if isinstance(value, float) else value

    for part in variants:
        exec(part["source"], names := {})
        function, signs = names[part["example"][1].partition("(")[0]], iter([1, -1, -1] * 100)
        assert passed(part, [function(*nudged(case, signs)) for case in part["cases"]]) == len(part["cases"])
