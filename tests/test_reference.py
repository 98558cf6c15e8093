"""The library against high-precision values (mpmath, good to about 1e-11) and published ones."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from quick import sample
from scipy import stats

import mg1edu as mg

FOLDER = Path(__file__).parent / "reference"
VALUES = json.loads((FOLDER / "values.json").read_text())
PUBLISHED = json.loads((FOLDER / "published.json").read_text())
MOMENTS = ["wait.mean", "wait.var", "number.mean", "residual.mean", "busy_period.mean", "busy_period.var"]

each_case = pytest.mark.parametrize("case", VALUES, ids=lambda case: case["name"])
# A minute, as seen in days and in microseconds.
each_unit = pytest.mark.parametrize("unit", [1, 1 / 1440, 6e7])


def build(case, unit=1):
    spec = dict(case["service"])
    kind = spec.pop("kind")
    if kind == "deterministic":
        law = mg.Deterministic(spec["value"] * unit)
    elif kind == "discrete":
        law = mg.Discrete(np.multiply(spec["values"], unit), spec["probs"])
    elif kind == "hyperexponential":
        law = mg.Hyperexponential(probs=spec["probs"], means=np.multiply(spec["means"], unit))
    elif kind == "moments":
        law = mg.Moments(**spec)
    else:
        law = getattr(stats, kind)(**{k: v * unit if k in ("loc", "scale") else v for k, v in spec.items()})
    return mg.MG1(case["arrival_rate"] / unit, law)


def method(queue, name):
    result, statistic = name.split(".")
    if result == "scheduling":
        return partial(getattr(mg.scheduling, statistic), queue)
    return getattr(getattr(queue, result), statistic)


@each_case
@each_unit
def test_moments(case, unit):
    queue = build(case, unit)
    assert queue.utilization == approx(case["utilization"], rel=1e-9)
    for name in MOMENTS:
        power = 0 if name.startswith("number") else 2 if name.endswith("var") else 1
        assert method(queue, name)() / unit**power == approx(float(case[name]), rel=1e-9, abs=0), name


@each_case
@each_unit
def test_default_pmf_keeps_relative_accuracy(case, unit):
    n, expected = np.transpose(case["number.pmf"])
    assert build(case, unit).number.pmf(n) == approx(expected, rel=1e-8, abs=0)


@sample(6)
@each_case
@each_unit
@pytest.mark.parametrize("route", ["supplementary", "transform"])
def test_other_routes(case, unit, route):
    n, expected = np.transpose(case["number.pmf"])
    assert build(case, unit).number.pmf(n, method=route) == approx(expected, rel=1e-6, abs=1e-10)


@each_case
@each_unit
def test_joint_density(case, unit):
    k, x, expected = np.transpose(case["joint_density"])
    assert build(case, unit).joint_density(k, x * unit) * unit == approx(expected, rel=1e-6, abs=1e-10)


@pytest.mark.parametrize("case", [case for case in VALUES if case["wait.sf"]], ids=lambda case: case["name"])
@each_unit
def test_waiting_tail(case, unit):
    t, expected = np.transpose(case["wait.sf"])
    assert (np.abs(build(case, unit).wait.sf(t * unit) - expected) <= 1e-6 * expected + 1e-9).all()


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["source"])
def test_published_values(case):
    queue = build(case)
    for name in (key for key in case if "." in key):
        rows = case[name] if isinstance(case[name], list) else [[case[name]]]
        for *arguments, expected in rows:
            assert method(queue, name)(*arguments) == approx(expected, abs=case["tolerance"]), name


def test_the_training_example():
    def clerk(**moments):
        return mg.MG1(1 / 6, mg.Moments(**moments))

    before, after = mg.MG1(1 / 6, mg.Exponential(mean=5)), clerk(mean=5.5, sd=4)
    assert (before.number.mean(), before.response.mean()) == approx((5, 30), rel=1e-12)
    assert (after.number.mean(), after.response.mean()) == approx((8.625, 51.75), rel=1e-12)
    assert clerk(mean=5.5, sd=0).number.mean() == approx(143 / 24, rel=1e-12)
    assert clerk(mean=5.2, var=12.64).number.mean() == approx(5, rel=1e-12)
