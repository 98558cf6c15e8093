"""The examples in the library's docstrings run, and the reference page shows them as code."""

import doctest
import importlib
import pkgutil

import pytest

import mg1edu as mg
from mg1edu.publishing.reference import _entry


@pytest.mark.parametrize("package", ["laws", "theory", "scheduling", "simulation"])
def test_the_examples_in_docstrings(package):
    found = pkgutil.iter_modules(getattr(mg, package).__path__, f"mg1edu.{package}.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in found]
    assert sum(result.attempted for result in results)
    assert not sum(result.failed for result in results)


def test_the_reference_shows_an_example_as_code():
    entry = _entry("Exponential", mg.Exponential)
    assert "Exponential(*, mean=None, rate=None)" in entry
    assert "&gt;&gt;&gt; mg.Exponential(rate=4).mean()\n0.25\n</code></pre>" in entry
    assert "blockquote" not in entry
