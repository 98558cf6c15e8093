"""The formulas inside sentences, tables and slides are true as they are printed."""

import re
from dataclasses import replace

import pytest
from keys.arithmetic import wrong_sums
from quick import sample
from support import CHAPTERS

from .inline import LINES, SLIDE, SUMMARY, Line, is_a_symbol, lines_of_a_chapter
from .relations import FALSE, NO_VALUE, SETTING, SPECIAL_CASES, TRUE, false_among, is_a_relation, judge
from .sentences import PLACES, NoCheck, is_checked, sentences_of, verify
from .slides import ONLY_ON_A_SLIDE, is_tied

READ_CLOSELY = [line for line in LINES if line.place in PLACES]
each_page = pytest.mark.parametrize("page", [*CHAPTERS, "notation", "formulas"])


def read_closely(page):
    return [line for line in READ_CLOSELY if line.page == page]


@each_page
def test_summaries_tables_and_warnings_are_true(page):
    assert read_closely(page)
    for line in read_closely(page):
        print(line)  # a failure's report then ends with the line
        verify(line)


@each_page
def test_every_entry_has_its_line(page):
    assert [words for words in sentences_of(page) if sum(words in line.words for line in read_closely(page)) != 1] == []


@sample(3)
@each_page
def test_the_checks_look_at_every_formula(page):
    for line in read_closely(page):
        for i, tex in enumerate(line.formulas):
            if is_checked(line, i) and not re.search(", |dots", tex):  # a list has no double
                spoiled = replace(
                    line, formulas=(*line.formulas[:i], rf"0.25 + 2 \cdot {tex}", *line.formulas[i + 1 :])
                )
                with pytest.raises(AssertionError):
                    verify(spoiled)


@pytest.mark.parametrize("page", CHAPTERS)
def test_nothing_else_in_the_prose_or_on_the_slides_is_false(page):
    formulas = {tex for line in LINES if line.page == page and line.place not in PLACES for tex in line.formulas}
    relations = list(filter(is_a_relation, formulas))
    assert not false_among(relations, page), "if it is about a special case, see docs/checks.md"
    assert not [wrong for tex in relations for wrong in wrong_sums(f"${tex}$")]
    assert set(SPECIAL_CASES.get(page[:2], ())) <= formulas, "a special case is no longer printed"


@pytest.mark.parametrize("page", CHAPTERS)
def test_the_formulas_on_the_slides_are_the_chapters(page):
    formulas = {tex for line in LINES if line.page == page and line.place == SLIDE for tex in line.formulas}
    untied = {tex for tex in formulas if not is_tied(tex, page)}
    assert untied == set(ONLY_ON_A_SLIDE.get(page[:2], ())), "write it as the chapter does, or list it in slides.py"


def test_a_slide_may_respace_a_formula_but_not_change_it():
    assert is_tied(r"E[S^2] \lambda\,/\,2", "02-residual-time")
    assert not is_tied(r"\lambda E[S^2]/3", "02-residual-time")


def added_to_a_summary(sentence):
    (line,) = lines_of_a_chapter(f"# Title\n\n## Summing up\n\n- {sentence}\n", "02-residual-time")
    assert line.place == SUMMARY
    return line


def test_a_new_expression_in_a_summary_asks_for_a_check():
    with pytest.raises(NoCheck, match=r"sentences\.py"):
        verify(added_to_a_summary(r"The server is idle for a share $1 - \rho$."))


def test_a_new_relation_in_a_summary_is_checked_unasked():
    verify(added_to_a_summary(r"So $E[R] = \rho\,E[S_e]$, where $S_e$ is the time left."))
    for wrong in (r"E[R] = (1 - \rho)\,E[S_e]", "E[S_e] = E[S]"):
        with pytest.raises(AssertionError, match="has the sides"):
            verify(added_to_a_summary(f"So ${wrong}$."))


def test_an_expression_cannot_become_a_bare_symbol_unnoticed():
    with pytest.raises(NoCheck):
        verify(Line("11-finite-room", SUMMARY, "- A room for one loses $.", (r"\rho",)))


def test_a_bare_symbol_has_nothing_in_it_to_get_wrong():
    assert all(map(is_a_symbol, (r"\rho", "E[S_e]", "E[S^2]", "c_a^2", r"\bar F(x)", "F(z, x)")))
    assert not any(map(is_a_symbol, ("md", "k_0", "E[S]^2", "c^3", r"1 - \rho", r"\sqrt n", "P(1)")))


@pytest.mark.parametrize(
    ("tex", "verdict"),
    [
        (r"E[N] = \lambda E[T] = \rho + E[N_Q]", TRUE),
        (r"E[N] = \lambda E[T] = 1 + E[N_Q]", FALSE),
        (r"E[N] = \rho/(1 - \rho)", TRUE),
        (r"\bar F' = f", FALSE),
        ("P(1) = 0", FALSE),
        (r"\rho = 0.8", SETTING),
        (r"E[W] = 2y", NO_VALUE),
    ],
)
def test_the_verdict_on_a_relation(tex, verdict):
    assert judge(tex, "03") == verdict
