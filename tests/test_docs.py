"""The examples in the README and the manual run."""

import doctest
import re

import numpy as np
import pytest
from support import ROOT

import mg1edu
from mg1edu import plots


def test_the_readme_and_the_package_docstring():
    for result in (doctest.testfile(str(ROOT / "README.md"), module_relative=False), doctest.testmod(mg1edu)):
        assert result.attempted
        assert not result.failed


@pytest.mark.parametrize(
    ("page", "use"),
    [
        ("questions", "idle_time.variant(0).check('12 min')"),
        ("writing", "'<svg' in squares()._repr_html_() and draw(0.5).readouts == {'Mean': '1'}"),
    ],
)
def test_an_example_in_the_manual(page, use):
    namespace = {"np": np, "plots": plots}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8"), re.S):
        exec(code, namespace)
    assert eval(use, namespace)


def test_the_explorer_in_the_instructors_guide():
    guide = (ROOT / "book" / "teaching.md").read_text(encoding="utf-8")
    (cell,) = re.findall(r":tags: \[remove-input\]\n(.*?)```", guide, re.S)
    namespace = {}
    exec(cell.replace("\nExplorer(", "\nshown = Explorer("), namespace)
    assert "<dd>1.52</dd>" in namespace["shown"].html()
