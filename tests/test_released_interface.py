"""A program that was written against the first release still finds every name, argument and flag.

tests/formats/interface-1.json lists the public functions and classes of commit 6dcefdd, and the constants that it
documented. After a parameter, `=` means that it is given by keyword only, and `?` that it may be left out.
"""

import inspect
import json
from pkgutil import resolve_name

import pytest
from support import ROOT

from mg1edu.cli import _parser

RELEASED = json.loads((ROOT / "tests" / "formats" / "interface-1.json").read_text(encoding="utf-8"))


def calls(parameters):
    """The fewest arguments, the most by position, and the most by keyword, as (positional, keywords)."""
    named = [word for word in parameters.split() if not word.startswith("*")]
    for words in ([word for word in named if not word.endswith("?")], named):
        yield (
            [word.strip("?") for word in words if "=" not in word],
            [word.strip("=?") for word in words if "=" in word],
        )
    yield [], [word.strip("=?") for word in named]


def fault(name, parameters):
    try:
        thing = resolve_name(name)
        for positional, keywords in calls(parameters) if parameters is not None else ():
            bound = inspect.signature(thing).bind(*positional, **{word: word for word in keywords})
            if moved := [word for word in positional if bound.arguments.get(word) != word]:
                return f"{moved} moved"
    except (ImportError, AttributeError, TypeError) as error:
        return str(error)
    return None


def test_every_released_name_takes_its_released_arguments():
    faults = {name: fault(name, parameters) for name, parameters in RELEASED["names"].items()}
    assert {name: why for name, why in faults.items() if why} == {}


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("mg1edu:MG2", None),
        ("mg1edu:MG1", "service arrival_rate"),
        ("mg1edu:MG1", "arrival_rate"),
        ("mg1edu:replay", "x="),
    ],
)
def test_a_lost_name_or_a_changed_argument_would_be_noticed(name, parameters):
    assert fault(name, parameters)


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_every_released_command_takes_its_released_flags(name):
    command, parser = RELEASED["commands"][name], _parser(name)
    for option in [[], *command["options"]]:
        assert callable(parser.parse_args([name, *command["required"], *option]).run)
