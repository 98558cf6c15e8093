"""The worked solutions as a student reads them: the printed arithmetic, the result, and the section to reread."""

import math
import re
from functools import cache
from itertools import pairwise

import pytest
from latex2mathml.converter import convert
from mathematics.evaluate import Meaningless, evaluate
from mathematics.reader import Unreadable, term
from quick import sample
from support import ROOT

from mg1edu.answers import read_formula
from mg1edu.homework.release import record_variant
from mg1edu.homework.tasks import homework_names, load_homework

VARIANTS = 12
TASKS = {task.id: task for name in homework_names(ROOT) for task in load_homework(ROOT, name)[1]}
MATHEMATICS = re.compile(r"\$\$?([^$]+)\$\$?")
NUMBER = re.compile(r"\d+(?:\.\d+)?")
NAMES = {"λ": "lambda", "μ": "mu", "ρ": "rho"}
each_task = pytest.mark.parametrize("name", TASKS)


@cache
def parts_of(name):
    parts = (part for seed in range(VARIANTS) for part in record_variant(TASKS[name], seed)["parts"])
    return list({part["solution"]: part for part in parts}.values())


def prose(part):
    """A function's model answer follows its explanation."""
    return part["solution"].partition("```python")[0].strip()


def chains(text):
    """Each formula, as the sides between its equals signs."""
    for tex in MATHEMATICS.findall(text):
        yield [side.strip() for side in re.split(r"=(?![^()]*\))", tex.strip(" .,").replace(r"\times", r"\cdot"))]


def is_arithmetic(side):
    return not re.search(r"[A-Za-z<>]", re.sub(r"\\(frac|cdot|sqrt|ln|left|right)\b|e\^", "", side))


def agree(found, printed):
    """Working is printed to five figures and results to four, so the fourth may be out by one, and no more."""
    return abs(found - printed) <= (10 ** (math.floor(math.log10(abs(printed))) - 3) if printed else 0)


def sums(text):
    """Each step of arithmetic: what is printed, what it comes to, and what it is said to come to."""
    for sides in chains(text):
        for left, right in pairwise(filter(is_arithmetic, sides)):
            yield f"{left} = {right}", evaluate(term(left), {}), evaluate(term(right), {})


def slips(text):
    return [step for step, found, printed in sums(text) if not agree(found, printed)]


def values_at(side, points):
    """A side's values, if it holds only the question's symbols."""
    meanings = [
        {NAMES.get(name, name): value for name, value in point.items()}
        | {"k_": {0: point.get("k₀"), 1: point.get("k₁")}}
        for point in points
    ]
    try:
        return [evaluate(term(side), meaning) for meaning in meanings]
    except (Meaningless, Unreadable):
        return None


def derives_the_key(part):
    """Each link between two formulas holds, and the last display ends at the key."""
    for sides in chains(prose(part)):
        known = [values for side in sides if (values := values_at(side, part["at"]))]
        is_a_setting = len(sides) == 2 and is_arithmetic(sides[1])  # as in "at x = 0"
        if not is_a_setting and any(left != pytest.approx(right) for left, right in pairwise(known)):
            return False
    key = read_formula(part["answer"], part["symbols"])
    (sides,) = chains("${}$".format(prose(part).split("$$")[-2]))
    return values_at(sides[-1], part["at"]) == pytest.approx([key.evaluate(point) for point in part["at"]])


@sample(7)
@each_task
def test_the_printed_arithmetic_comes_to_the_printed_result(name):
    for part in parts_of(name):
        assert not slips(prose(part))


@sample(7)
@each_task
def test_the_working_reaches_the_key(name):
    for part in parts_of(name):
        reached = [found for _, found, _ in sums(prose(part))]
        if part["kind"] == "number":
            assert any(agree(found, part["answer"]) for found in reached), part["solution"]
        elif part["kind"] == "function":
            results = [float(result) for result in NUMBER.findall(part["example"][2])]
            assert all(any(agree(found, result) for found in reached) for result in results if result), results
        elif part["kind"] == "formula":
            assert derives_the_key(part), part["solution"]


@each_task
def test_a_slip_in_any_printed_step_is_noticed(name):
    for part in parts_of(name)[:3]:
        for step, _, _ in sums(prose(part)):
            left, right = step.split(" = ")
            assert slips(f"${left} = {float(right) * 1.002:f}$"), step
        if part["kind"] == "formula":
            before, last, after = part["solution"].rsplit("$$", 2)
            assert not derives_the_key(part | {"solution": f"{before}$${last.strip(' .')} + 0.001$${after}"})


def test_arithmetic_that_cannot_be_read_is_not_passed_over():
    assert slips(r"So $$ E[R] = \frac{9}{60} \times 4 = 0.6, $$ and $e^{-1} = 0.3681$.") == ["e^{-1} = 0.3681"]
    with pytest.raises(Unreadable):
        slips(r"$1/2 \times 3 = 1.5$")


@sample(7)
@each_task
def test_a_solution_is_typeset_and_ends_with_a_section_of_the_book(name):
    for part in parts_of(name):
        text = prose(part)
        assert not re.search(r"^ {4}", text, re.M), "Markdown would show this as code"
        assert not [tex for tex in MATHEMATICS.findall(text) if "\\" in convert(tex)]
        ending = re.search(r"\n\nReread Chapter (\d+), “(.+)”\.\Z", text)
        assert ending, part["id"]
        (chapter,) = (ROOT / "book").glob(f"{int(ending[1]):02}-*.md")
        assert ending[2] in re.findall(r"^##+ (.+)$", chapter.read_text(encoding="utf-8"), re.M)
