import json
from functools import cache

import pytest
from quick import sample
from scipy import stats

import mg1edu as mg
from mg1edu import explorers, plots
from mg1edu.explorers import Explorer, Panel, Picture, Series, render, slider

NAMES = [explorer.__name__ for explorer in explorers.catalogue()]
FIGURES = [figure.__name__ for figure in plots.catalogue()]
each_explorer = pytest.mark.parametrize("name", NAMES)


@cache
def stock(name):
    """Shared by the tests, since an explorer keeps what it has worked out."""
    return getattr(explorers, name)()


@cache
def stock_traces(name):
    return render.trace_data(stock(name).picture())


@sample(1)
@each_explorer
def test_a_live_control_redraws_its_own_explorer_and_no_other(name):
    moved, untouched = stock(name).widget(), stock(name).widget()
    start = untouched.figure.to_json()
    for control in moved.controls:
        before = moved.figure.to_json()
        control.index = (control.index + 1) % len(control.options)
        assert moved.figure.to_json() != before
    assert untouched.figure.to_json() == start


@sample(3)
@each_explorer
@pytest.mark.parametrize(
    "law",
    [
        stats.lognorm(1, scale=0.002),
        mg.Deterministic(300),
        mg.Pareto(mean=2, shape=1.5),
        mg.Empirical([1, 2, 9]),
    ],
    ids=["tiny", "constant", "heavy", "empirical"],
)
def test_an_explorer_takes_any_law(name, law):
    if name == "training" and law.var() == float("inf"):
        with pytest.raises(ValueError, match="finite variance"):
            explorers.training(law)
        return
    own = getattr(explorers, name)(service=law).picture()
    assert render.trace_data(own) != stock_traces(name)
    assert "nan" not in json.dumps([render.ranges(own), own.readouts], allow_nan=False)


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_has_labelled_axes_a_caption_and_a_description(name):
    figure = getattr(plots, name)()
    canvas, caption = figure.render()
    assert caption
    assert figure.draw.__doc__
    assert canvas.axes[-1].get_xlabel()
    for axes in canvas.axes:
        has_numbers = any(label.get_text()[:1] in "0123456789$" for label in axes.get_yticklabels())
        assert axes.get_ylabel() or not has_numbers


def test_too_many_frames_are_refused():
    sliders = [slider(name, range(20), start=0) for name in "abc"]
    picture = Picture([Panel("x", "y", (0, 1), (0, 1), [Series("", [0], [0])])], {})
    with pytest.raises(ValueError, match="20 × 20 × 20"):
        Explorer("Big", "", sliders, lambda *_: picture).html()


def test_the_sawtooth_shows_the_long_job_that_the_text_points_to():
    explorer = explorers.sawtooth()
    law = explorer.controls[0].captions.index("90% short, 10% long")
    for load in range(len(explorer.controls[1].values)):
        teeth = explorer.picture([law, load]).panels[0].series[0]
        assert max(y for x, y in zip(teeth.x, teeth.y, strict=True) if x < 35) == 5.5


def test_labels_that_would_go_stale_are_refused():
    def draw(k):
        return Picture([Panel("x", f"y for k = {k}", (0, 1), (0, 1), [])], {})

    with pytest.raises(ValueError, match="same series and labels"):
        Explorer("Stale", "", [slider("k", [1, 2], start=1)], draw).html()


@each_explorer
def test_every_step_of_every_control_changes_the_picture(name):
    explorer = stock(name)
    start = [control.start for control in explorer.controls]
    for at, control in enumerate(explorer.controls):
        settings = ([*start[:at], step, *start[at + 1 :]] for step in range(len(control.values)))
        pictures = {json.dumps(render.trace_data(explorer.picture(setting))) for setting in settings}
        assert len(pictures) == len(control.values), control.label


def test_the_area_depends_on_the_order_but_always_equals_the_stays():
    explorer = explorers.one_area()
    shown = [explorer.picture([order, explorer.controls[1].start]).readouts for order in range(3)]
    assert all(readouts["Total of the stays"] == readouts["Area under N(t)"] for readouts in shown)
    assert len({readouts["Area under N(t)"] for readouts in shown}) == 3
