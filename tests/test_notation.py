"""Which row of the notation page explains which symbol."""

import pytest
from support import ROOT

from mg1edu.errors import CourseError
from mg1edu.publishing.notation import Notation, symbols_in

NOTATION = Notation(ROOT / "book" / "notation.md")


@pytest.mark.parametrize(
    ("chapter", "tex", "meanings"),
    [
        (3, r"\frac{\rho(1 + c^2)}{2(1-\rho)}", ["Utilization", "Squared coefficient"]),
        (3, r"P(N_Q > 0)", ["Number waiting"]),
        (4, r"P(z) = p_0 + F(z, x)", ["Generating function", "Share of time", "not the cdf"]),
        (5, r"p_{0j} + p_{j-1}", ["Transition", "Share of time"]),
        (7, r"\int \tilde{S}(\lambda - s)\,dF(x) \text{ when S is busy}", ["Transform", "Arrival rate", r"P(S \le x)"]),
        (7, r"\frac{d}{dx}", []),
        (8, r"V + \rho(x) + \sigma_k", ["Unfinished work", "no longer than", "not a standard deviation"]),
        (8, r"1 - \rho(x^-)", ["strictly shorter"]),
        (9, r"V + W_0", ["A vacation", "without vacations"]),
        (12, r"M^X/G/1", []),
        (2, r"V + G(z, x)", []),
    ],
)
def test_a_symbol_gets_the_meaning_that_it_has_in_its_chapter(chapter, tex, meanings):
    found = [NOTATION.entries[n].meaning for n in symbols_in(tex, NOTATION.in_chapter(chapter))]
    assert len(found) == len(meanings), found
    assert all(words in meaning for words, meaning in zip(meanings, found, strict=True)), found


def test_no_two_rows_claim_one_symbol_in_one_chapter():
    claims = [
        (pattern, chapter)
        for entry in NOTATION.entries
        for pattern in set(entry.patterns())
        for chapter in entry.chapters or [None]
    ]
    assert [claim for claim in claims if claims.count(claim) > 1] == []


def test_a_course_needs_no_notation_page_but_its_chapters_must_be_numbers(tmp_path):
    page = tmp_path / "notation.md"
    assert Notation(page).entries == []
    page.write_text("| Symbol | Meaning | Chapters |\n|---|---|---|\n| $V$ | Work | the last |\n")
    with pytest.raises(CourseError, match="got 'the last'"):
        Notation(page)
