"""“Predict, then try”, and the flow diagram that stays in sight."""

import json

import pytest
from axe import serious_faults
from playwright.sync_api import expect
from support import ROOT

from benchmarks.driving import jupyter_lab, run_notebook

PHONE = {"width": 390, "height": 800}
STORED = "JSON.parse(localStorage.getItem('mg1edu.progress'))"


def parts(tab, n=0):
    whole = tab.locator(".mg-predict").nth(n)
    return whole.locator(".mg-prediction"), whole.locator(".mg-coverable > *").first


def test_a_number_is_taken_first_then_set_beside_the_result_and_kept_with_older_progress(visit, site):
    tab = visit("02-residual-time", base=site.as_uri(), viewport=PHONE, color_scheme="dark")
    older = json.loads((ROOT / "tests" / "formats" / "progress-1.json").read_text(encoding="utf-8"))
    tab.evaluate("older => localStorage.setItem('mg1edu.progress', JSON.stringify(older))", older)
    card, picture = parts(tab, 1)
    box = card.get_by_label("Your prediction")
    for typed, words in (("", "Type a number"), ("-1", "not negative"), ("1,234", "1234"), ("<img src=x>", "")):
        box.fill(typed)
        box.press("Enter")
        expect(card.locator(".mg-problem")).to_contain_text(words)
        assert "0.65" not in card.inner_text()
        assert not card.locator("img").count()
        expect(picture).to_have_css("opacity", "0")
    box.fill("19,5 s")
    box.press("Enter")
    expect(card.get_by_role("status")).to_be_focused()
    assert serious_faults(tab, ".mg-predict") == []
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    tab.reload()
    expect(card.locator(".mg-pair b")).to_have_text(["0.325 min", "0.65 min"])
    expect(card).to_contain_text("too low, by a factor of 2")
    expect(picture).to_have_css("opacity", "1")
    assert older["questions"].items() < tab.evaluate(STORED)["questions"].items()
    card.get_by_role("button", name="Predict again").press("Enter")
    expect(box).to_be_focused()
    expect(picture).to_have_css("opacity", "0")


def test_a_choice_by_keyboard_a_skip_and_a_look_without_either(visit):
    tab = visit("04-supplementary-variables")
    card, picture = parts(tab)
    card.get_by_role("radio").first.focus()
    for key in ("ArrowDown", "Tab", "Enter"):
        tab.keyboard.press(key)
    expect(card.locator(".mg-pair b")).to_have_text(["It stays as it was"] * 2)
    expect(card).to_contain_text("As you predicted")

    card, picture = parts(tab, 2)
    telling = tab.get_by_text("a wash with one car present")
    expect(telling).not_to_have_css("filter", "none")
    picture.locator("select").focus()
    expect(picture).to_have_css("opacity", "1")
    expect(telling).to_have_css("filter", "none")
    card.get_by_role("button", name="Skip").click()
    expect(card.locator(".mg-pair b")).to_have_text(["Skipped", "Older"])


def test_paper_covers_nothing_and_gives_the_result_last(visit):
    tab = visit("03-pollaczek-khinchine")
    result = tab.locator(".mg-predict > :last-child").nth(1)
    expect(result).to_be_hidden()
    tab.emulate_media(media="print")
    expect(result).to_be_visible()
    expect(result).to_contain_text("Cutting the load to 0.5.")
    expect(parts(tab)[1]).to_have_css("opacity", "1")


@pytest.mark.parametrize("size", [{"width": 1280, "height": 720}, PHONE], ids=["desk", "phone"])
def test_every_coloured_equation_is_read_with_the_diagram_in_sight(visit, size):
    tab = visit("04-supplementary-variables", viewport=size)
    in_sight = """equation => {
        equation.scrollIntoView({ block: "center", behavior: "instant" });
        return [...document.querySelectorAll(".tag_pinned")].some((diagram) => {
            const { top, bottom } = diagram.getBoundingClientRect();
            return top >= 0 && bottom <= equation.getBoundingClientRect().top;
        });
    }"""
    equations = tab.locator("div.math:has(.mg-arrival, .mg-departure)").all()
    assert len(equations) >= 10
    assert all(equation.evaluate(in_sight) for equation in equations)


def test_in_jupyterlab(new_tab, site, tmp_path):
    cells = [
        "from mg1edu import explorers, predictions\npredictions.load_or_variability().before(explorers.training())",
        "predictions.service_met()",
    ]
    with jupyter_lab(site, tmp_path, {"trial.ipynb": cells}) as address_of:
        tab = new_tab(viewport={"width": 1300, "height": 1600})
        run_notebook(tab, address_of("trial.ipynb"))
        choice, number = (tab.locator(".mg-prediction").nth(n) for n in (0, 1))
        number.get_by_label("Your prediction").fill("90 s", timeout=90_000)
        tab.keyboard.press("Enter")
        expect(number.locator(".mg-pair b")).to_have_text(["1.5 min", "2 min"])
        expect(tab.locator(".mg-explorer")).to_be_hidden()
        choice.get_by_role("radio").first.focus()
        for key in ("ArrowDown", "Tab", "Enter"):
            tab.keyboard.press(key)
        expect(choice).to_contain_text("As you predicted")
        expect(tab.locator(".mg-explorer .scatterlayer .point").first).to_be_visible()
        tab.close()
