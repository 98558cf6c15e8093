"""Every public name explains itself, with an example that runs and a link to the book, and the reference shows it."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest
from support import ROOT

import mg1edu as mg
from mg1edu import traces
from mg1edu.publishing.reference import _entry, link_sections, members, parameters, section_addresses
from mg1edu.theory.result import Result

PAGE = (ROOT / "book/api.md").read_text(encoding="utf-8")
SHOWN = {
    name: getattr(importlib.import_module(module), name)
    for module, names in re.findall(r"\{api\} (\S+) (.+)", PAGE)
    for name in names.split()
}
PACKAGES = ["laws", "theory", "scheduling", "simulation", "traces"]
ADDRESSES = section_addresses((ROOT / "book").glob("*.md"))
SECTION = re.compile(r'Chapter\s+(\d+),\s+"([^"]+)"')


def modules_of(name):
    module = importlib.import_module(f"mg1edu.{name}")
    inside = pkgutil.walk_packages(getattr(module, "__path__", []), f"{module.__name__}.")
    return [module, *(importlib.import_module(each.name) for each in inside)]


def prose(thing):
    return (thing.__doc__ or "").partition(">>>")[0]


def example(thing):
    return "".join(each.source for each in doctest.DocTestParser().get_examples(thing.__doc__ or ""))


@pytest.mark.parametrize("name", [*PACKAGES, "errors", "questions.card"])
def test_the_examples_run_as_a_reader_would_paste_them(name):
    results = [doctest.testmod(module, globs={}) for module in modules_of(name)]
    assert sum(result.attempted for result in results)
    assert not sum(result.failed for result in results)


def test_the_reference_shows_every_public_name():
    for module in (mg, mg.scheduling, traces):
        for name in set(module.__all__) - {"scheduling"}:
            assert name in SHOWN if callable(getattr(module, name)) else f"`{name}`" in PAGE, name


def test_the_reference_shows_every_kind_of_result():
    service = mg.Deterministic(1)
    models = (
        mg.MG1(0.5, service),
        mg.MG1K(2, service, capacity=2),
        mg.BatchMG1(0.5, service, service),
        mg.GM1(service, 2),
    )
    attributes = [getattr(model, name) for model in models for name in members(type(model))]
    kinds = {type(each) for each in attributes if isinstance(each, Result)}
    assert len(kinds) > 10
    assert kinds <= set(SHOWN.values())


@pytest.mark.parametrize("name", SHOWN)
def test_a_public_name_explains_itself(name):
    thing = SHOWN[name]
    assert example(thing), "it has no example"
    assert SECTION.search(prose(thing)), 'it names no section, as in: Chapter 3, "Closing the loop"'
    assert not re.search("<ol|<blockquote|<h[1-6]", _entry(name, thing, members(thing))), "a line reads as Markdown"
    assert not [p.name for p in parameters(thing) if not re.search(rf"`{p.name}[`=\[]", prose(thing))]


@pytest.mark.parametrize("name", [name for name, thing in SHOWN.items() if inspect.isclass(thing)])
def test_a_class_explains_its_methods(name):
    """An example may be the method's own, its class's, or that of a parent which speaks for a whole family."""
    cls, described = SHOWN[name], members(SHOWN[name])
    family = [parent for parent in cls.__mro__ if parent.__module__.startswith("mg1edu")]
    examples = "".join(example(each) for parent in family for each in (parent, *members(parent).values()))
    for method, member in described.items():
        assert re.search(rf"\.{method}\b", examples), f"no example uses {method}"
        missing = [p.name for p in parameters(member) if not re.search(rf"\b{p.name}\b", prose(member))]
        assert not missing, f"{method} does not explain {missing}"
    for method, member in inspect.getmembers(cls, lambda each: inspect.isfunction(each) or isinstance(each, property)):
        only_refuses = getattr(member, "__name__", "") == "_unknown"
        assert method.startswith("_") or method in described or only_refuses, f"{method} has no docstring"


def test_every_section_that_a_docstring_names_is_in_the_book():
    sources = (
        file.read_text(encoding="utf-8") for file in (ROOT / "mg1edu").rglob("*.py") if file.name != "reference.py"
    )
    named = {(number, " ".join(heading.split())) for text in sources for number, heading in SECTION.findall(text)}
    assert len(named) > 30
    assert not named - ADDRESSES.keys()


def test_a_section_becomes_a_link_only_if_the_course_has_it():
    entry = _entry("erlang_b", mg.erlang_b, {})
    assert '13-next-door.html#erlang-s-loss-formula">Chapter 13, “' in link_sections(entry, ADDRESSES)
    without = link_sections(entry, {})
    assert "Chapter 13, “Erlang's loss formula”" in without
    assert "<a " not in without


def test_the_reference_shows_an_example_as_code():
    entry = _entry("Exponential", mg.Exponential, {})
    assert "Exponential(*, mean=None, rate=None)" in entry
    assert "&gt;&gt;&gt; mg.Exponential(rate=4).mean()\n0.25\n</code></pre>" in entry
    assert "blockquote" not in entry


def test_the_built_reference_links_to_the_sections_and_shows_a_shared_method_once(site):
    page = (site / "book/api.html").read_text(encoding="utf-8")
    links = re.findall(r'href="([^"#]+)#([^"]+)">Chapter \d+, “', page)
    assert links
    assert len(links) == len(re.findall(r"Chapter \d+, “", page))
    chapters = {name: (site / "book" / name).read_text(encoding="utf-8") for name in dict(links)}
    assert not [(name, anchor) for name, anchor in links if f'<section id="{anchor}"' not in chapters[name]]
    assert page.count("<code>.hazard(x)</code>") == 1
    assert page.count("Draw a time's cdf") == 1
