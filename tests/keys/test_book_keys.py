"""Every question in the book has a second route, and it leads to the key in every variant on show."""

import importlib
from pathlib import Path

import pytest
from quick import few
from support import BANK, pool_of

from .compare import confirm
from .routes import ROUTES
from .shown import confirm_working

for file in Path(__file__).parent.glob("chapter_*.py"):
    importlib.import_module(f"{__package__}.{file.stem}")


@pytest.mark.parametrize("name", BANK)
def test_a_second_route_leads_to_the_key(name):
    assert name in ROUTES, f"write a route to {name!r} in tests/keys/"
    for problem in few(pool_of(name), 1):
        confirm(problem, ROUTES[name])


@pytest.mark.parametrize("name", BANK)
def test_the_working_in_the_hints_and_the_solution_is_right(name):
    confirm_working(name)
