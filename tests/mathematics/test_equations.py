"""Every displayed equation and every theorem is true as it is printed."""

import re
from collections import Counter
from dataclasses import replace

import pytest
import sympy as sp
from quick import sample
from support import CHAPTERS, PAGES, ROOT

from mg1edu.formulas import DISPLAYED, labelled_formulas

from .printed import BY_LABEL, IN_CHAPTERS, page_text, printed_in
from .registry import CHECKS
from .verify import verify

ON_THE_SHEET = re.findall(r"\{formula\} +(\S+)", page_text("formulas"))
QUOTED = {"welcome": ["pk"]}
"""The checks for the unlabelled displays outside the chapters, in each page's order."""


@pytest.mark.parametrize("label", BY_LABEL)
def test_it_is_true_as_printed(label):
    verify(BY_LABEL[label])


def _spoiled(claim):
    if claim.relation is None:
        return replace(claim, left=2 * claim.left + 1)
    return replace(claim, right=claim.right * sp.Rational(5, 4) + sp.Rational(1, 4))


@sample(20)
@pytest.mark.parametrize("label", [label for label, printed in BY_LABEL.items() if printed.formulas])
def test_the_check_looks_at_every_link(label):
    claims = BY_LABEL[label].claims
    for i, claim in enumerate(claims):
        with pytest.raises(AssertionError):
            CHECKS[label]((*claims[:i], _spoiled(claim), *claims[i + 1 :]))


@pytest.mark.parametrize("page", CHAPTERS)
def test_every_display_and_theorem_has_a_label(page):
    assert [each.formulas for each in IN_CHAPTERS if each.page == page and not each.label] == []


def test_no_label_is_used_twice():
    uses = Counter(each.label for page in PAGES for each in printed_in(page_text(page)) if each.label)
    assert [label for label, count in uses.items() if count > 1] == []


def test_every_check_has_its_label():
    assert CHECKS.keys() - BY_LABEL.keys() == set()


def test_the_equations_that_are_checked_are_those_that_the_book_is_built_from():
    checked = {label: each.formulas[0] for label, each in BY_LABEL.items() if not label.startswith("thm-")}
    built = labelled_formulas(ROOT / "book")
    # Other pages may show the syntax of a label as code, which is no equation.
    in_chapters = {label for page in CHAPTERS for _, label in DISPLAYED.findall(page_text(page)) if label}
    assert checked == {label: built[label] for label in in_chapters}


def test_every_formula_on_the_sheet_is_checked():
    assert ON_THE_SHEET
    assert set(ON_THE_SHEET) - (CHECKS.keys() & BY_LABEL.keys()) == set()


@pytest.mark.parametrize("page", [page for page in PAGES if page not in CHAPTERS])
def test_a_display_outside_the_chapters_is_true(page):
    displays, labels = printed_in(page_text(page), page), QUOTED.get(page, [])
    assert len(displays) == len(labels), f"say in QUOTED which check each display in {page} must pass"
    for display, label in zip(displays, labels, strict=True):
        verify(replace(display, label=label))
