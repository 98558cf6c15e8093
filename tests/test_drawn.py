"""The Python half of the drawn queue."""

import doctest
import json
import math

import pytest
from bs4 import BeautifulSoup

from mg1edu import drawn, palette
from mg1edu.drawn.script import page_script, widget_script
from mg1edu.predictions import scenes
from mg1edu.prose import ASSETS, STATIC_PAGE_VARIABLE


@pytest.mark.parametrize("name", drawn.__all__)
def test_each_public_name_has_an_example_that_runs(name):
    (example, *_) = (t for t in doctest.DocTestFinder().find(getattr(drawn, name)) if t.examples)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_a_scene_is_html_on_a_page_and_the_same_card_in_a_widget(monkeypatch):
    scene = drawn.race(load=0.5)
    monkeypatch.setenv(STATIC_PAGE_VARIABLE, "1")
    assert scene._repr_mimebundle_() == {"text/html": scene.html()}
    monkeypatch.delenv(STATIC_PAGE_VARIABLE)
    data, _ = scene._repr_mimebundle_()
    assert set(data) == {"application/vnd.jupyter.widget-view+json", "text/plain"}
    assert scene.widget().card == scene.html()


def test_a_unit_stays_text():
    unit = "</script><b>min</b>"
    card = BeautifulSoup(drawn.one_queue(unit=unit).html(), "html.parser")
    assert card.b is None
    assert json.loads(card.script.string)["settings"]["unit"] == unit


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"load": 80}, "load must be within its slider's range, from 0.1 to 1.3, got 80"),
        ({"load": math.nan}, "load must be within"),
        ({"scv": -1}, "scv must be within"),
        ({"mean": 0}, "mean must be positive"),
        ({"mean": "4 min"}, "mean must be a single number"),
        ({"nap": 1e-9}, "nap must be within its slider's range, from 0.5 to 20"),
        ({"seed": 1.5}, "seed must be a whole number"),
        ({"unit": 60}, "unit must be a word"),
    ],
)
def test_a_bad_argument_is_named(arguments, words):
    with pytest.raises((TypeError, ValueError), match=words):
        drawn.sleeping_server(**arguments)


@pytest.mark.parametrize(("scene", "name"), [(drawn.finite_room, "capacity"), (drawn.batches, "bus")])
@pytest.mark.parametrize("value", [0, 2.5, 11, math.inf, "4"])
def test_a_count_is_whole_and_within_its_slider(scene, name, value):
    with pytest.raises((TypeError, ValueError), match=f"{name} must be"):
        scene(**{name: value})


def test_the_predictions_before_the_later_scenes_are_those_worked_out_by_hand():
    e = math.exp(1.2)
    weights = e**3 - 2 * 1.2 * e**2 + 1.2**2 * e / 2  # u_0 + … + u_3, for constant service
    assert scenes.loss_in_a_small_room().result == pytest.approx(100 * (1 - 1 / (1 / weights + 1.2)))
    assert scenes.wait_with_minibuses().result == pytest.approx(1.5 + 1.5 * 2 / 0.4)
    busy = 3.2**4 / 24 / 0.2
    must_wait = busy / (1 + 3.2 + 3.2**2 / 2 + 3.2**3 / 6 + busy)
    assert scenes.wait_in_one_line().result == pytest.approx(must_wait * 10 / 0.8)


def test_the_page_and_the_widget_get_every_module_once():
    sources = [file.relative_to(ASSETS / "drawn").as_posix() for file in (ASSETS / "drawn").rglob("*.js")]
    for script in (page_script(), widget_script()):
        assert {script.count(f'modules["{name}"] = ') for name in sources} == {1}


def test_its_colours_are_the_books():
    sheet = (ASSETS / "drawn.css").read_text(encoding="utf-8")
    meanings = {"waiting": palette.BLUE, "serving": palette.ORANGE, "arriving": palette.GREEN, "asleep": palette.PURPLE}
    assert [name for name, colour in meanings.items() if f"--mg-{name}: {colour};" not in sheet] == []
