"""The form of "Your queue": its numbers, its Python and its address."""

import re

import numpy as np
import pytest
from axe import serious_faults
from playwright.sync_api import expect
from pytest import approx

import mg1edu as mg
from benchmarks.bare_page import bare_page
from mg1edu import drawn

WORKED = "rows => rows.map((row) => [row.firstChild.textContent, row.lastChild.textContent])"
PASTED = "Pasted service times"


@pytest.fixture
def tab(new_tab, tmp_path):
    page = new_tab(reduced_motion="reduce", viewport={"width": 390, "height": 700})
    page.goto(bare_page(tmp_path, drawn.your_queue()))
    return page


def enter(tab, **fields):
    labels = {"rate": "Arrival rate", "mean": "Mean service", "sd": "Standard deviation", "times": PASTED}
    for field, text in fields.items():
        if menu := {"unit": "Times are in", "per": "Arrivals are per"}.get(field):
            tab.get_by_label(menu).select_option(text)
        else:
            tab.get_by_label(labels.get(field, "Target mean wait")).fill(text)


def shown(tab):
    rows = tab.locator(".mg-working > div").evaluate_all(WORKED)
    return {name: float(value.split()[0].replace(",", "")) for name, value in rows}


def run_python(tab):
    printed = {}
    namespace = {"print": lambda name, value: printed.update({name.removesuffix(":"): value})}
    exec(tab.locator("pre").text_content(), namespace)
    return printed, namespace["queue"]


@pytest.mark.parametrize(
    ("fields", "queue"),
    [
        ({"rate": "1/6", "mean": "5.5", "sd": "4"}, mg.MG1(1 / 6, mg.Gamma(mean=5.5, sd=4))),
        ({"rate": "900", "mean": "1e-3", "sd": "0", "target": "0.002"}, mg.MG1(900, mg.Deterministic(0.001))),
        ({"rate": "018", "mean": "2", "sd": "3", "unit": "min", "per": "h"}, mg.MG1(0.3, mg.Gamma(mean=2, sd=3))),
        ({"rate": "0.2", "times": "1, 1.5\n0.25;11\t" * 9}, mg.MG1(0.2, mg.Empirical([1, 1.5, 0.25, 11]))),
    ],
)
def test_the_page_the_library_and_the_python_shown_give_the_same_numbers(tab, fields, queue):
    enter(tab, **fields)
    numbers, (printed, _) = shown(tab), run_python(tab)
    assert numbers["Mean wait"] == approx(queue.wait.mean(), rel=5e-4)
    assert len(numbers) >= 11
    assert numbers == approx({name: printed[name] for name in numbers}, rel=5e-4)
    at_the_limit = mg.MG1(printed["Highest rate"], queue.service)
    assert at_the_limit.wait.mean() == approx(float(fields.get("target", 5)))

    for steps, value in tab.locator(".mg-steps span:last-child").evaluate_all(
        "all => all.map((span) => [span.textContent, span.parentNode.nextSibling.textContent])"
    ):
        arithmetic = steps.translate(str.maketrans({"×": "*", "−": "-", "²": "**2", "=": "", ",": ""}))
        assert eval(arithmetic) == approx(float(value.split()[0].replace(",", "")), rel=2e-3), steps

    expect(tab.locator(".mg-percentiles")).to_contain_text("simulated customers")
    simulated = [float(text.split()[1]) for text in tab.locator(".mg-percentiles b").all_text_contents()]
    exact = np.transpose([printed[f"Exact percentiles of the {name}"] for name in ("wait", "response")]).ravel()
    assert simulated == approx(exact, rel=0.05)


@pytest.mark.parametrize(
    ("unit", "per", "working", "name"),
    [("min", "h", "10 per h = 10 / 60", "minutes"), ("s", "ms", "10 per ms = 10 × 1,000", "seconds")],
)
def test_a_rate_in_its_own_unit_is_converted_in_sight_and_the_target_has_a_unit(tab, unit, per, working, name):
    enter(tab, rate="10", unit=unit, per=per)
    expect(tab.locator(".mg-steps").first).to_have_text(f"λ = {working}")
    expect(tab.get_by_text(f"Target mean wait, in {name}")).to_be_visible()


def test_the_intervals_of_the_percentiles_hold_the_exact_values_about_as_often_as_they_claim(tab):
    runs = tab.evaluate("""() => [1, 2, 3, 4].map((seed) => {
        const law = mg1edu.drawn["model/random.js"].gamma(1, seed / 2);
        return mg1edu.drawn["your-queue/percentiles.js"].simulatePercentiles(0.8, law, seed).wait;
    })""")
    held = []
    for seed, estimates in enumerate(runs, start=1):
        exact = mg.MG1(0.8, mg.Gamma(mean=1, scv=seed / 2)).wait.ppf([0.5, 0.9, 0.99])
        held += [each["low"] <= value <= each["high"] for each, value in zip(estimates, exact, strict=True)]
        assert all(each["high"] < 1.2 * each["low"] for each in estimates)
    assert np.mean(held) >= 0.75


def test_percentiles_are_withheld_when_a_simulation_cannot_settle(tab):
    enter(tab, rate="0.99999", mean="1", sd="1")
    expect(tab.locator(".mg-percentiles")).to_contain_text("None are shown")
    expect(tab.locator(".mg-verdict")).to_contain_text("busy 99.999% of the time. A customer waits 99,999")


@pytest.mark.parametrize(("rate", "mean", "most"), [("10", "5", "0.2"), ("1/49", "49", "0.02041")])
def test_overload_is_explained_and_its_python_still_runs(tab, rate, mean, most):
    enter(tab, rate=rate, mean=mean)
    expect(tab.locator(".mg-verdict")).to_contain_text(re.compile(f"Overloaded.*must be below {most}. Check that"))
    printed, queue = run_python(tab)
    assert not queue.stable
    assert set(shown(tab)) == set(printed) == {"Load", "Second moment", "Highest rate", "Highest load"}


def test_bad_input_is_named_no_stale_number_stays_and_text_stays_text(tab):
    cases = [
        ("rate", "", "Arrival rate is empty"),
        ("rate", "0", "must be more than 0"),
        ("rate", "1/0", "divides by zero"),
        ("rate", "0x10", "must be a number"),
        ("mean", "1,5", "a comma could mean two things"),
        ("mean", "5 min", "Mean service must be a number with no unit"),
        ("mean", "1e999", "between 1e-12 and 1e12"),
        ("sd", "−2", "Standard deviation must be 0 or more"),
        ("sd", "<b id=made>2</b>", "it is “<b id=made>2</b>”"),
        ("times", "seconds\n1\n2", "Pasted time number 1 must be a number"),
        ("times", "1,5\n2,5", "a comma could mean two things"),
        ("times", "1,200,000", "a comma could mean two things"),
        ("times", "2,5", "a comma could mean two things"),
        ("times", "3 -1", "Pasted time number 2 must be 0 or more"),
        ("times", "0 0", "must hold a time that is more than 0"),
        ("per", "h", "also choose the unit"),
    ]
    for field, text, words in cases:
        enter(tab, **{field: text})
        expect(tab.locator(".mg-verdict")).to_contain_text(words)
        expect(tab.locator(".mg-results")).to_be_hidden()
        assert (tab.locator("#made").count(), tab.locator("[aria-invalid=true]").count()) == (0, 1)
        enter(tab, **{field: "" if field in ("times", "per") else "0.5"})
        expect(tab.locator(".mg-results")).to_be_visible()
    enter(tab, target="soon")
    expect(tab.locator(".mg-limits")).to_contain_text("Target mean wait must be a number")
    assert "Mean wait" in shown(tab)


def test_the_address_holds_the_numbers(tab, new_tab):
    enter(tab, rate="10", mean="7", unit="min", per="h", times="1,2,9.5", target="1/2")
    other = new_tab(reduced_motion="reduce")
    other.goto(tab.url)
    assert shown(other) == shown(tab)
    expect(other.get_by_label("Mean service")).to_be_disabled()
    enter(other, times="")
    expect(other.get_by_label("Mean service")).to_have_value("7")

    page = tab.url.partition("#")[0]
    for address, words in (("rate=1&mean=0.5", "Standard deviation is empty"), ("unit=<i>x", "unknown unit “<i>x”")):
        other.goto(f"{page}#{address}")
        expect(other.locator(".mg-verdict")).to_contain_text(words)


def test_times_that_are_too_many_for_an_address_give_way_to_their_moments(tab, new_tab):
    enter(tab, times=" ".join(f"{time:.9f}" for time in np.random.default_rng(1).exponential(2, 6000)))
    expect(tab.locator(".mg-verdict")).to_contain_text("From 6,000 pasted times. They are too many for the address")
    other = new_tab(reduced_motion="reduce")
    other.goto(tab.url)
    assert shown(other) == shown(tab)


def test_it_fits_a_phone_and_has_no_serious_fault(tab):
    expect(tab.locator(".mg-percentiles table")).to_be_visible()
    assert tab.evaluate("document.documentElement.scrollWidth") <= 390
    assert serious_faults(tab) == []
