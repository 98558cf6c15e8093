"""--quick may shorten a sweep, but must not drop a test without a mark that says so."""

from types import SimpleNamespace

import pytest
import quick
from hypothesis import given
from hypothesis import strategies as st


class Case:
    def __init__(self, name, *marks, fixtures=()):
        self.path, self.originalname, self.fixturenames = "file", name, fixtures
        self.get_closest_marker = {mark.name: SimpleNamespace(args=mark.args) for mark in marks}.get


@given(st.integers(1, 50), st.integers(1, 60))
def test_a_sample_has_the_first_item_and_no_repeats(size, count):
    taken = quick.spread(range(size), count)
    assert taken[0] == 0
    assert len(set(taken)) == len(taken) == min(size, count)


def test_only_a_mark_or_a_slow_fixture_leaves_a_case_out():
    plain, sweep = [Case("plain") for _ in range(9)], [Case("sweep", quick.sample(2)) for _ in range(6)]
    slow = [Case("long", pytest.mark.long), Case("page", fixtures=["tmp_path", "browser"])]
    assert quick.chosen([*plain, *slow, *sweep]) == {*plain, sweep[0], sweep[3]}


def test_the_whole_suite_runs_every_seed(monkeypatch):
    monkeypatch.setattr(quick, "is_on", False)
    assert quick.few(range(200), 4) == list(range(200))
    monkeypatch.setattr(quick, "is_on", True)
    assert quick.few(range(200), 4) == [0, 50, 100, 150]
