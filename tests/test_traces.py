"""The analysis: its figures, what each test notices, and how seldom it cries wolf."""

import ast
import doctest
import json
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from quick import sample
from scipy import stats

import mg1edu as mg
from mg1edu.traces import FALSE_ALARM_RATE, analysis, analyze, log
from mg1edu.traces.assumptions import local_scv

N = 4000


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def poisson(rng, rows=N):
    return rng.exponential(1, rows).cumsum()


def failures(found):
    return {name for name, check in found.checks.items() if check.passed is False}


def words(found):
    return " ".join(str(found).split())


def test_a_log_worked_by_hand():
    found = analyze([10, 11, 14, 22], [2, 4, 1, 1])
    assert (found.rows, found.arrival_rate, found.service_mean, found.utilization) == (4, 0.25, 2, 0.5)
    assert (found.service_scv, found.interarrival_scv) == pytest.approx((3 / 8, 13 / 24))
    assert found.replay_mean_wait == (0 + 1 + 2 + 0) / 4
    assert found.pk_mean_wait == pytest.approx(0.25 * 5.5 / (2 * 0.5))
    assert found.kingman_mean_wait == pytest.approx(3 / 8 + 13 / 24)
    assert (found.verdict, found.fits) == ("cannot tell", False)
    assert "Too few rows" in words(found)


def test_a_true_log_fits_and_agrees_with_the_theory():
    queue = mg.MG1(arrival_rate=0.1, service=mg.Gamma(mean=5.5, sd=4))
    run = mg.simulate(queue, 200_000, rng=1)
    found = analyze(run.arrival, run.service)
    assert found.fits
    for wait in (found.pk_mean_wait, found.kingman_mean_wait, found.replay_mean_wait):
        assert wait == pytest.approx(queue.wait.mean(), rel=0.04)
    assert "false alarm on at most 5%" in words(found)


@pytest.mark.long
def test_false_alarms_are_no_commoner_than_stated(rng):
    laws = [mg.Deterministic(1), mg.LogNormal(mean=1, scv=10), mg.Discrete([0.5, 25.5], [0.98, 0.02])]
    alarms = []
    for law in laws:
        for rows, digits in [(100, 9), (300, 1), (2000, 9)] * 200:
            run = mg.simulate(mg.MG1(arrival_rate=0.9, service=law), rows, rng=rng)
            alarms.append(analyze(run.arrival.round(digits), run.service).verdict == "does not fit")
    assert 0.01 < np.mean(alarms) <= FALSE_ALARM_RATE


def test_the_p_value_for_poisson_arrivals_is_uniform(rng):
    assert stats.kstest([local_scv(rng.exponential(1, 200))[1] for _ in range(1500)], "uniform").pvalue > 0.01


@pytest.mark.parametrize(("scv", "word"), [(3, "bursty"), (0.5, "too regular"), (1e-30, "too regular")])
def test_other_gaps_are_not_poisson_but_are_steady(rng, scv, word):
    found = analyze(rng.gamma(1 / scv, scv, N).cumsum(), rng.random(N))
    assert failures(found) == {"poisson"}
    assert word in found.checks["poisson"].message


def test_batches_are_bursty(rng):
    assert "bursty" in words(analyze(poisson(rng).repeat(3), rng.random(3 * N) / 3))


@pytest.mark.parametrize("cycles", [0.5, 10])
def test_a_rate_that_changes_is_a_drift_and_not_a_burst(rng, cycles):
    times = poisson(rng, 5 * N)
    kept = times[rng.random(times.size) < 0.75 + 0.25 * np.cos(2 * np.pi * cycles * times / times[-1])]
    assert failures(analyze(kept, rng.random(kept.size))) == {"steady"}


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [
        (lambda rng, gaps: rng.random(N // 2).repeat(2), "the next one"),
        (lambda rng, gaps: gaps + 3 * rng.random(N), "the gap before"),
        (lambda rng, gaps: np.roll(gaps, -1) + 3 * rng.random(N), "the gap after"),
        (lambda rng, gaps: rng.exponential(np.linspace(1, 1.6, N)), "change over the log"),
    ],
)
def test_dependent_services(rng, sizes, cause):
    gaps = rng.exponential(1, N)
    found = analyze(gaps.cumsum(), sizes(rng, gaps), utilization=0.6)
    assert failures(found) == {"independent"}
    assert cause in found.checks["independent"].message


def test_an_overloaded_log_has_a_replay_but_no_prediction(rng):
    found = analyze(poisson(rng), np.full(N, 1.5))
    assert failures(found) == {"load"}
    assert (found.pk_mean_wait, found.kingman_mean_wait, found.service_scv) == (None, None, 0)
    assert found.replay_mean_wait == pytest.approx(0.5 * N / 2, rel=0.15)


def test_a_clock_slower_than_a_service_settles_nothing(rng):
    found = analyze(poisson(rng) // 300, rng.random(N) / 300)
    assert found.verdict == "cannot tell"
    assert "coarse clock" in words(found)


@given(st.integers(0, 10**6), st.integers(-30, 30), st.floats(0.05, 0.95))
def test_the_unit_and_the_order_of_rows_do_not_matter(seed, power, load):
    rng = np.random.default_rng(seed)
    arrival, sizes, order = poisson(rng, 200), rng.pareto(2, 200), rng.permutation(200)
    one = analyze(arrival, sizes, utilization=load)
    other = analyze(arrival[order] * 2.0**power, sizes[order] * 512, utilization=load)
    assert other.checks == one.checks
    assert other.replay_mean_wait == pytest.approx(one.replay_mean_wait * 2.0**power, rel=1e-9, abs=0)
    assert other.arrival_rate * other.service_mean == pytest.approx(load)


@given(st.lists(st.tuples(st.floats(-1e15, 1e15), st.floats(0, 1e15)), min_size=2), st.sampled_from([1, 60]))
def test_any_log_gives_finite_figures_and_short_lines(rows, copies):
    arrival, service = np.array(rows * copies).T
    assume(np.ptp(arrival) > 1e-99 and service.max() > 1e-99)
    found = analyze(arrival, service)
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["rows"] == arrival.size
    assert max(map(len, str(found).splitlines())) <= 76


@pytest.mark.parametrize(
    ("arrival", "service", "load", "cause"),
    [
        ([1], [1], None, "too few rows"),
        ([1, 1], [1, 2], None, "same time"),
        ([1, 2], [0, 0], None, "every service time is 0"),
        ([1, 2], [1, -1], None, r"service_times\[1\] is -1"),
        ([1, 2, 3], [1, 1], None, "3 arrival_times and 2"),
        ([1, 2], [1, 1], 0, "utilization must be positive"),
        ([1, 2], [1, 1], 1e308, "such as 0.7"),
    ],
)
def test_what_is_not_a_queue(arrival, service, load, cause):
    with pytest.raises(ValueError, match=cause):
        analyze(arrival, service, utilization=load)


@sample(1)
@pytest.mark.parametrize(("rows", "load", "lines"), [(N, 0.7, 2), (2, 3, 0)])
def test_the_plot(rng, rows, load, lines):
    found = analyze(poisson(rng, rows), rng.random(rows), utilization=load)
    figure = found.plot()
    assert all(ax.get_xlabel() and ax.get_ylabel() for ax in figure.axes)
    assert [line.get_ydata()[0] for line in figure.axes[-1].lines] == [found.pk_mean_wait, found.kingman_mean_wait][
        :lines
    ]
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_heavy_code_is_imported_only_when_it_is_used():
    code = "import sys, mg1edu; assert 'mg1edu.traces' not in sys.modules; import mg1edu.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"matplotlib", "nbformat", "openpyxl", "pandas", "mg1edu.traces.drawing"} & set(loaded)


@pytest.mark.parametrize("module", [analysis, log])
def test_the_examples_in_the_docstrings(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed


def test_the_modules_import_each_other_in_one_direction():
    imports = {}
    for path in Path(log.__file__).parent.glob("*.py"):
        nodes = [node for node in ast.walk(ast.parse(path.read_bytes())) if getattr(node, "level", 0) == 1]
        imports[path.stem] = {node.module or node.names[0].name for node in nodes}
    assert set(TopologicalSorter(imports).static_order()) == imports.keys()
