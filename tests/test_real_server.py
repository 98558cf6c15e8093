"""Chapter 10's measuring script, and the claims that the chapter makes about its two recordings and its sheet."""

import sys

import numpy as np
import pytest
from support import ROOT, command

import mg1edu as mg
from mg1edu.plots.examples import recording
from mg1edu.traces import analyze, analyze_file

SCRIPT = [sys.executable, ROOT / "book" / "data" / "measure_server.py"]


def assert_one_server_in_order(arrival, start, finish):
    assert (np.diff(arrival) >= 0).all()
    assert (arrival <= start).all()
    assert (start < finish).all()
    assert (finish[:-1] <= start[1:]).all()


@pytest.mark.long
def test_the_script_measures_a_queue_and_overwrites_nothing(tmp_path):
    log = tmp_path / "log.csv"
    assert command("bursty", log, "--requests", 100, program=SCRIPT).returncode == 0
    table = np.loadtxt(log, delimiter=",", skiprows=1)
    assert len(table) == 100
    assert_one_server_in_order(*table[:, :3].T)
    assert "must be a new file" in command("poisson", log, program=SCRIPT).stderr
    assert "--requests must be" in command("poisson", tmp_path / "x", "--requests", 10**9, program=SCRIPT).stderr


@pytest.mark.parametrize(("pattern", "is_poisson"), [("poisson", True), ("bursty", False)])
def test_the_recordings_are_what_the_chapter_says(pattern, is_poisson):
    arrival, start, finish = recording(pattern)
    assert_one_server_in_order(arrival, start, finish)
    analysis = analyze(arrival, finish - start)
    assert analysis.checks["poisson"].passed is is_poisson
    assert (analysis.replay_mean_wait < 1.3 * analysis.pk_mean_wait) is is_poisson
    assert (
        0 < (start - arrival).mean() - mg.replay(arrival, finish - start).wait.mean() < 0.1 * analysis.replay_mean_wait
    )


def test_the_synthetic_sheet_is_what_the_chapter_says():
    sheet = ROOT / "book" / "data" / "canteen.csv"
    assert command(program=[sys.executable, sheet.with_name("make_canteen.py")]).stdout == sheet.read_text()
    found = analyze_file(sheet, "arrived", start="started", end="ended")
    assert (found.verdict, found.servers, found.rows) == ("fits", 1, 164)
    assert found.replay_mean_wait == pytest.approx(found.pk_mean_wait, rel=0.1)
    assert found.measured_mean_wait > 1.25 * found.replay_mean_wait
    with_hand_over = analyze(found.run.arrival, found.run.service + 3)
    assert with_hand_over.replay_mean_wait == pytest.approx(found.measured_mean_wait)
    assert with_hand_over.pk_mean_wait == pytest.approx(found.measured_mean_wait, rel=0.1)
