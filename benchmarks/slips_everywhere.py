"""Plant a mechanical slip at every place in every labelled formula, and run its check in this process."""

import importlib
import re
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent / "tests"
_WORDS = re.compile(r"\\text\{[^}]*\}")
_CHANGES = [
    (r"\+", "-"),
    (r"-", "+"),
    (r"\\pm", "+"),
    (r"<|\\le(?![a-z])", ">"),
    (r">|\\ge(?![a-z])", "<"),
    (r"\\le(?![a-z])", "<"),
    (r"\\ge(?![a-z])", ">"),
    *((str(digit), str((digit + 1) % 10)) for digit in range(10)),
    *((str(digit), str(digit - 1)) for digit in range(1, 10)),
    (r"1 ?- ?(\\rho|\\sigma)", r"\1"),
    (r"\\rho(?![_(])", r"{(1 - \\rho)}"),
    (r"E\[(\w+)\^2\]", r"\\operatorname{Var}(\1)"),
    (r"E\[(\w+)\^2\]", r"E[\1]^2"),
    (r"\\operatorname\{Var\}\((\w+)\)", r"E[\1^2]"),
]

_NO_ATOM = "the bound itself has probability 0"
_NO_LINE_0 = "the added term is 0, since f_0 = 0"
_NO_NEGATIVE_COUNT = "the added term is k_{-1}, which is 0"
STILL_TRUE = {
    "two-residuals": (6, "the term is multiplied by 0"),
    "step-short-service": (1, _NO_ATOM),
    "step-density-definition": (1, _NO_ATOM),
    "normalization": (1, _NO_LINE_0),
    "step-joint-pgf-definition": (1, _NO_LINE_0),
    "step-g-definition": (1, _NO_LINE_0),
    "joint-density": (1, _NO_LINE_0),
    "step-age-marginal": (1, _NO_LINE_0),
    "transitions": (1, _NO_NEGATIVE_COUNT),
    "stationary": (1, _NO_NEGATIVE_COUNT),
    "step-sums-swapped": (1, _NO_NEGATIVE_COUNT),
}
"""By label: how many slips leave the formula true, and why."""


def slips_in(tex: str) -> Iterator[tuple[str, str]]:
    """Each changed formula, with an excerpt that shows the change."""
    words = [range(*found.span()) for found in _WORDS.finditer(tex)]
    for pattern, template in _CHANGES:
        for found in re.finditer(pattern, tex):
            if not any(found.start() in span for span in words):
                before, new, after = tex[: found.start()], found.expand(template), tex[found.end() :]
                yield before + new + after, " ".join(f"{before[-22:]}⟦{found[0]} → {new}⟧{after[:14]}".split())


def plant_everywhere() -> bool:
    """Print the survivors and the totals. True if the only survivors are those known to be still true."""
    sys.path.insert(0, str(TESTS))
    # Imported by name, since the tests carry no annotations for mypy to follow.
    names = ("evaluate", "printed", "reader", "verify")
    evaluate, printed, reader, verify = (importlib.import_module(f"mathematics.{name}") for name in names)
    outcomes: Counter[str] = Counter()
    unexplained = []
    for label, original in printed.BY_LABEL.items():
        verify.verify(original)
        survivors = []
        for i, tex in enumerate(original.formulas):
            for changed, excerpt in slips_in(tex):
                formulas = (*original.formulas[:i], changed, *original.formulas[i + 1 :])
                try:
                    verify.verify(replace(original, formulas=formulas))
                except AssertionError:
                    outcomes["found false"] += 1
                except (reader.Unreadable, evaluate.Meaningless):
                    outcomes["refused as meaningless"] += 1
                except Exception as error:
                    outcomes["broke the check"] += 1
                    unexplained.append(f"{label}: {excerpt} raised {error!r}")
                else:
                    outcomes["survived"] += 1
                    survivors.append(excerpt)
        expected, reason = STILL_TRUE.get(label, (0, "not explained"))
        if survivors:
            print(f"{label}: {reason}", *survivors, sep="\n    ", flush=True)
        if len(survivors) != expected:
            unexplained.append(f"{label}: {len(survivors)} survived, and {expected} are known to be true")
    print(
        f"\n{outcomes.total()} slips: " + ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    )
    for line in unexplained:
        print(line)
    return not unexplained
