"""The slips of `python -m benchmarks.slips` can still be planted, and only a failed assertion catches one."""

import pytest
from quick import sample
from support import ROOT

from benchmarks.slips import SIGN, SLIPS, NoLongerApplies, Slip, verdict
from benchmarks.slips_everywhere import slips_in


@pytest.mark.parametrize("slip", SLIPS, ids=lambda slip: slip.name)
def test_a_slip_changes_one_line(slip):
    text = (ROOT / slip.file).read_text(encoding="utf-8")
    lines = zip(text.splitlines(), slip.planted_in(text).splitlines(), strict=True)
    assert sum(before != after for before, after in lines) == 1


def test_a_slip_is_planted_only_under_its_own_label():
    with pytest.raises(NoLongerApplies):
        Slip("book/page.md", "second", SIGN, "+", "-").planted_in("$$ a + b $$ (first)\n\n$$ ab $$ (second)")


@sample(1)
@pytest.mark.parametrize(
    ("body", "expected"),
    [("assert 1 + 1 == 2", "SURVIVED"), ("assert 1 + 1 == 3", "caught"), ("1 / 0", "CRASHED"), ("(", "CRASHED")],
)
def test_only_a_failed_assertion_counts_as_caught(tmp_path, monkeypatch, body, expected):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")  # for speed
    (tmp_path / "test_one.py").write_text(f"def test_it():\n    {body}\n", encoding="utf-8")
    assert verdict(tmp_path, "test_one.py::test_it") == expected


def test_mechanical_slips_reach_every_sign_and_digit_but_not_words():
    changed = {tex for tex, _ in slips_in(r"a - 2 + b_{\text{M/D/1}}")}
    assert changed == {rf"a {slip} b_{{\text{{M/D/1}}}}" for slip in ("+ 2 +", "- 2 -", "- 3 +", "- 1 +")}
