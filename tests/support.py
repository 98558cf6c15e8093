"""What several test files need."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

from hypothesis import strategies as st
from pytest import approx

from benchmarks.driving import MG1EDU
from mg1edu.answers import UnreadableAnswer, read_formula, read_number
from mg1edu.homework.release import draw_release
from mg1edu.homework.sheet import PRACTICE_SEED
from mg1edu.questions import load_bank

ROOT = Path(__file__).resolve().parent.parent
CHAPTERS = sorted(path.stem for path in (ROOT / "book").glob("[0-9]*.md"))
PAGES = sorted(path.stem for path in (ROOT / "book").glob("*.md"))
BANK = load_bank(ROOT)
READER_CASES = json.loads((ROOT / "tests" / "reader_cases.json").read_text(encoding="utf-8"))


@cache
def pool_of(name):
    return BANK[name].pool()


@cache
def practice_release(name):
    """Drawing a release takes up to a second, so the tests share this one. They must not change it."""
    return draw_release(ROOT, name, seed=PRACTICE_SEED)


def command(*words, cwd=None, program=MG1EDU, **options):
    arguments = [*program, *map(str, words)]
    return subprocess.run(arguments, cwd=cwd, capture_output=True, encoding="utf-8", timeout=900, **options)


def with_a_kernel_that_dies_once(folder):
    """An environment in which the next kernel exits as it starts."""
    (folder / "ipykernel_launcher.py").write_text("import os\nos.remove(__file__)\nraise SystemExit(1)\n")
    return os.environ | {"PYTHONPATH": str(folder)}


# Text made of the pieces that answers are made of, which reaches far more of the grammar than random text.
_PIECES = "1 2 0 30 .5 ,25 ,234 e-3 + - − * / ^ ( ) ( ) ! % ² rho ρ z λ E[S] e exp( sqrt( min h /h per ∞ = ½ cars"
_LATEX = r"""\frac \frac{1}{2} \dfrac{z} { } {z} {3} \over \left( \right) \big \cdot \sqrt \sqrt[3] \ln \mathrm{e} \rho
\mathbb{E}[S^{2}] \text{min} \text{s} \, \! \\ $ \( \) {,} \% \infty \approx \le \boxed{ . : :30 6:30 ~ x 10^ _ s （"""
TYPED_TEXT = st.one_of(
    st.lists(st.sampled_from([*pieces.split(), " "]), max_size=8).map("".join)
    for pieces in (_PIECES, f"{_PIECES} {_LATEX}", f"1 2 z + ^ {_LATEX}")
)


def python_reading(case):
    """What Python makes of a row of reader_cases.json; a row with no unit is a formula."""
    try:
        if "unit" in case:
            reading = read_number(case["text"], case["unit"])
            return {"value": reading.value}
        formula = read_formula(
            case["text"], case.get("symbols", list(READER_CASES["point"])), case.get("time_unit", "")
        )
        value = formula.evaluate(READER_CASES["point"] | READER_CASES["other_symbols"])
        return {"value": value, "shown": str(formula), "tex": formula.tex()}
    except UnreadableAnswer as error:
        return {"refused": error.reason, "message": str(error)}


def assert_case(case, outcome):
    assert outcome.get("refused") == case.get("refused"), (case, outcome)
    if "value" in case:
        assert outcome["value"] == approx(float(case["value"]), rel=1e-12), case
    for words in case.get("mentions", []):
        assert words in outcome["message"], case
