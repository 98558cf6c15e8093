"""Predictions, and the marks that colour an equation's terms."""

import doctest
import math
import re

import pytest
from bs4 import BeautifulSoup
from pytest import approx
from support import CHAPTERS, ROOT

from mg1edu import explorers, formulas, plots, predictions
from mg1edu.predictions import card, choose, guess, prediction

BY_HAND = {
    "crowd_at_high_load": 0.9 / 0.1,
    "sawtooth_height": 0.4 * (0.9 * 0.5**2 + 0.1 * 5.5**2) / 2,
    "service_met": 2,
    "affordable_spread": 6 * math.sqrt(2 * 0.2 * (5 - 0.8) - 0.8**2),
    "longer_nap": 80 * 19 / 20,
    "area_of_reports": 100 * 12.1 / 13,
    "share_of_the_residual": 100 / 6,
    "great_grandchildren": 125 / 216,
    "naps_at_high_load": 5,
    "next_snapshot": "2 packets",
    "area_by_order": "Both change, and they are still equal",
    "load_or_variability": "Cutting the load to 0.5",
    "hazard_after_arrival": "It stays as it was",
    "age_in_a_crowd": "Older",
    "step_down": "It rises",
    "views_that_agree": "Arrivals and departures",
    "best_order": "Least remaining (SRPT)",
}


@pytest.mark.parametrize("name", BY_HAND)
def test_a_result_is_the_one_worked_out_by_hand(name):
    assert getattr(predictions, name)().result == approx(BY_HAND[name])


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_prediction_in_a_chapter_takes_an_answer_and_covers_a_picture(chapter):
    text = (ROOT / "book" / f"{chapter}.md").read_text(encoding="utf-8")
    assert "{admonition} Predict" not in text
    assert 0 < len(re.findall(r"^predictions\.", text, re.M)) == len(re.findall(r"\)\.before\(", text))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: choose("?", {"a": True, "b": True}), "just one true"),
        (lambda: choose("?", {"a": False, "b": False}), "just one true"),
        (lambda: choose("?", {"a": True}), "two or more"),
        (lambda: guess("?", math.inf), "the result .* got inf"),
        (lambda: guess("?", 1, evidence={"other": math.nan}), "'other' .* got nan"),
        (lambda: guess("?", 1).before(explorers.training), "stands before an explorer"),
    ],
)
def test_a_prediction_that_cannot_be_settled_is_refused(make, words):
    with pytest.raises((ValueError, TypeError), match=words):
        make()


def test_an_authors_text_stays_text():
    odd = '"><img src=x></script>'
    page = card.page_html(choose(odd, {odd: True, "b": False}, odd, then=odd, evidence={odd: 1}))
    parsed = BeautifulSoup(page, "html.parser")
    assert not parsed.select("img")
    assert parsed.input["value"] == odd


@pytest.mark.parametrize("picture", [explorers.training, plots.flows])
def test_in_a_notebook_the_form_uncovers_its_picture(picture):
    box, cover = card.widget(guess("?", 1).before(picture())).children
    assert "mg-covered" in cover._dom_classes
    box.children[1].covered = False
    assert "mg-covered" not in cover._dom_classes


def test_the_examples_run():
    failed, tried = doctest.testmod(prediction)
    assert tried > failed == 0


def test_a_marked_term_is_plain_for_the_sheet_and_has_a_colour_and_a_sign_elsewhere():
    marked = r"a + \arrival{e^{-\frac{x}{2}}} - \departure{h(x)}"
    assert formulas.without_arrow_colours(marked) == r"a + e^{-\frac{x}{2}} - h(x)"
    assert re.search(
        r"textcolor\{#009e73\}.*uparrow.*textcolor\{#d55e00\}.*swarrow", formulas.with_arrow_colours(marked)
    )
    sheet, slides = (formulas.labelled_formulas(ROOT / "book", marked=marks) for marks in (False, True))
    assert sheet["flow"] == r"f_k'(x) = -\big(\lambda + h(x)\big) f_k(x) + \lambda f_{k-1}(x)."
    assert all(rf"\{move}" in slides["flow"] for move in formulas.ARROWS)
    for tex in [*sheet.values(), *map(formulas.with_arrow_colours, slides.values())]:
        assert not re.search(rf"\\({'|'.join(formulas.ARROWS)})", tex)
