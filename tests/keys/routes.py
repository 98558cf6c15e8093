"""Second routes to the questions' keys. A route sees what a student sees, and never the key.

It reads its numbers from the printed statement, so it also fails if the statement and the key part ways.
"""

import re
from dataclasses import dataclass

ROUTES = {}
_NUMBER = re.compile(r"(?<![\w.^])(?<![_^]\{)\d+(?:\.\d+)?")


@dataclass(frozen=True)
class Printed:
    text: str
    options: tuple[str, ...] = ()

    @property
    def numbers(self):
        """Those in the statement, in order, without subscripts and powers."""
        return [float(digits) for digits in _NUMBER.findall(self.text)]

    def find(self, pattern):
        """The numbers where `pattern`, a regular expression, has a #: `find("mean of # min")`."""
        found = re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), " ".join(self.text.split()))
        assert found, f"the statement no longer says {pattern!r}: {self.text}"
        values = [float(digits) for digits in found.groups()]
        return values[0] if len(values) == 1 else values

    def option(self, words):
        """The one option that holds these words."""
        (chosen,) = (option for option in self.options if words in option)
        return chosen


@dataclass(frozen=True)
class Estimate:
    """A simulated answer. The key must lie within `margin` of it, and every known mistake outside."""

    value: float
    margin: float


def route(function):
    """Register the route to the question that has the function's name, with hyphens for underscores.

    Given the `Printed` question, it returns, for a
    - Number: the value, in the unit that is asked for, or an `Estimate`;
    - Choice: the right option;
    - Formula: a function from a point, {symbol: value}, to the formula's value;
    - Function: another function that does the same job;
    - Proof: pairs of numbers that are equal if the claim is true.
    """
    ROUTES[function.__name__.replace("_", "-")] = function
    return function
