"""Hold a problem's key against what its second route gives."""

import copy

from pytest import approx

from mg1edu.answers import read_formula
from mg1edu.questions import Choice, Formula, Function, Proof
from mg1edu.questions.kinds import same_numbers

from .routes import Estimate, Printed

EXACT = 1e-6


def confirm(problem, route):
    second = route(Printed(problem.statement, tuple(getattr(problem, "options", ()))))
    if isinstance(problem, Choice):
        assert problem.answer == second
    elif isinstance(problem, Formula):
        key = read_formula(problem.answer, list(problem.points[0]))
        for point in problem.points:
            assert key.evaluate(point) == approx(second(point), rel=EXACT)
    elif isinstance(problem, Function):
        for case, expected in zip(problem.cases, problem.results(problem.answer), strict=True):
            assert same_numbers(second(*copy.deepcopy(case)), expected, problem.tolerance, problem.negligible), case
    elif isinstance(problem, Proof):
        pairs = list(second)
        assert pairs
        for left, right in pairs:
            _agree(left, right)
    else:
        _agree(second, problem.answer)
        if isinstance(second, Estimate):
            assert all(abs(wrong - second.value) > second.margin for wrong, _ in problem.mistakes), "too rough"


def _agree(found, key):
    if isinstance(found, Estimate):
        assert found.margin < 0.1 * abs(key), "too rough to confirm anything"
        assert key == approx(found.value, abs=found.margin)
    else:
        assert key == approx(found, rel=EXACT)
