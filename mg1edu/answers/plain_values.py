"""What a student's code produced, as plain data. Their notebook and the grader both convert it here.

The grader's child process loads this file alone, so it imports nothing from the package.
"""

import array
import collections
import json
from collections.abc import Callable
from typing import Any

MOST_ITEMS = 100_000
DEEPEST = 4
_LONGEST_TEXT = 1000
_SEQUENCES = (list, tuple, range, array.array, collections.deque)


def plain(value: Any, depth: int = 0) -> Any:
    """None, bools, floats, text and lists of them. Anything else becomes {"object": the name of its type}.

    >>> from fractions import Fraction
    >>> plain((1, Fraction(1, 4), "2 min", {3}))
    [1.0, 0.25, '2 min', {'object': 'set'}]
    """
    if value is ... or value is None:
        return None
    try:
        if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):  # NumPy's times, whose ticks have no unit
            raise TypeError
        if hasattr(value, "tolist") and getattr(value, "size", 0) <= MOST_ITEMS:
            value = value.tolist()
        if isinstance(value, bool):
            return value
        if isinstance(value, str):
            return value[:_LONGEST_TEXT]
        if isinstance(value, _SEQUENCES) and depth < DEEPEST and len(value) <= MOST_ITEMS:
            return [plain(item, depth + 1) for item in value]
        if isinstance(value, complex) and abs(value.imag) <= 1e-9 * abs(value.real):  # as root finders give
            return value.real
        return float(value)
    except Exception:
        return value if _is_stand_in(value) else {"object": type(value).__name__[:40]}


def _is_stand_in(value: Any) -> bool:
    return type(value) is dict and list(value) == ["object"] and isinstance(value["object"], str)


def is_numbers(value: Any) -> bool:
    """Whether a plain value is a number, or lists that hold nothing but numbers."""
    return all(map(is_numbers, value)) if isinstance(value, list) else isinstance(value, float)


def has_value(value: Any) -> bool:
    """Whether a plain value is an answer: not blank, nor the results of a function that returned nothing."""
    if isinstance(value, str):
        return bool(value.strip())
    return any(item is not None for item in (value if isinstance(value, list) else [value]))


def try_cases(function: Callable[..., Any], cases: list[list[Any]]) -> tuple[list[Any], BaseException | None]:
    """The function's plain result for each tuple of arguments (None where it raised), and its last error."""
    results, failure = [], None
    for case in json.loads(json.dumps(cases)):  # a copy, since the function may change its arguments
        try:
            results.append(plain(function(*case)))
        except (Exception, SystemExit) as error:
            results.append(None)
            failure = error
    return results, failure


def brief(value: Any) -> str:
    """A value, short enough for a sentence."""
    if type(value).__name__ == "ndarray":
        value = value.tolist()
    if isinstance(value, list | tuple):
        shown = list(map(brief, value)) if len(value) <= 8 else [*map(brief, value[:6]), "…", brief(value[-1])]
        return f"[{', '.join(shown)}]"
    if _is_stand_in(value):
        return f"an object of type {value['object']:.40}"
    return f"{value:.6g}" if isinstance(value, float) else f"{value!r:.60}"
