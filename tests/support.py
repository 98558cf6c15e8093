"""What several test files need."""

import json
import os
import subprocess
from pathlib import Path

from hypothesis import strategies as st
from pytest import approx

from benchmarks.driving import MG1EDU
from mg1edu.answers import UnreadableAnswer, read_formula, read_number
from mg1edu.questions import load_bank

ROOT = Path(__file__).resolve().parent.parent
CHAPTERS = sorted(path.stem for path in (ROOT / "book").glob("[0-9]*.md"))
PAGES = sorted(path.stem for path in (ROOT / "book").glob("*.md"))
BANK = load_bank(ROOT)
READER_CASES = json.loads((ROOT / "tests" / "reader_cases.json").read_text(encoding="utf-8"))


def command(*words, cwd=None, program=MG1EDU, **options):
    arguments = [*program, *map(str, words)]
    return subprocess.run(arguments, cwd=cwd, capture_output=True, encoding="utf-8", timeout=900, **options)


def with_a_kernel_that_dies_once(folder):
    """An environment in which the next kernel exits as it starts."""
    (folder / "ipykernel_launcher.py").write_text("import os\nos.remove(__file__)\nraise SystemExit(1)\n")
    return os.environ | {"PYTHONPATH": str(folder)}


# Text made of the pieces that answers are made of, which reaches far more of the grammar than random text.
_PIECES = "1 2 0 30 .5 ,25 ,234 e-3 + - − * / ^ ( ) ( ) ! % ² rho ρ z λ E[S] e exp( sqrt( min h /h per ∞ = ½ cars"
TYPED_TEXT = st.lists(st.sampled_from([*_PIECES.split(), " "]), max_size=8).map("".join)


def python_reading(case):
    """What Python makes of a row of reader_cases.json; a row with no unit is a formula."""
    try:
        if "unit" in case:
            reading = read_number(case["text"], case["unit"])
            return {"value": reading.value}
        formula = read_formula(case["text"], list(READER_CASES["point"]))
        return {"value": formula.evaluate(READER_CASES["point"]), "shown": str(formula)}
    except UnreadableAnswer as error:
        return {"refused": error.reason, "message": str(error)}


def assert_case(case, outcome):
    assert outcome.get("refused") == case.get("refused"), (case, outcome)
    if "value" in case:
        assert outcome["value"] == approx(float(case["value"]), rel=1e-12), case
    for words in case.get("mentions", []):
        assert words in outcome["message"], case
