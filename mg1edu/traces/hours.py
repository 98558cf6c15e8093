"""Take the minutes and seconds out of timestamps, so that a slow parser need only see each hour once."""

import re
from collections.abc import Sequence

import numpy as np

from .._helpers.checks import Array
from .._helpers.quadrature import batches

# A colon may come before the hour only after a year, as in a web server's log.
CLOCK = re.compile(r"(?:(?<=\d{4}:)|(?<![\d+:]))\d\d?:(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?!\d|[.,:]\d)")

_ZERO = ord("0")
_LONGEST = 100


def split_hours(cells: Sequence[object]) -> tuple[list[str], Array, Array]:
    """Give the distinct texts with minutes and seconds zeroed, each cell's index among them, and its seconds past.

    Cells that differ only in their digits have the time at the same position, so NumPy handles them together.
    """
    hours: dict[str, int] = {}
    which, past = np.empty(len(cells), int), np.zeros(len(cells))
    for block in batches(len(cells), 2**14):
        texts = list(map(str, cells[block]))
        text = np.array(texts, f"U{np.clip(max(map(len, texts)), 1, _LONGEST)}")
        codes = text.view(np.uint32).reshape(text.size, -1)
        shapes: dict[str, int] = {}
        masked = np.where(codes - np.uint32(_ZERO) < 10, np.uint32(_ZERO), codes)
        shape_of = _numbered(masked.view(text.dtype).ravel(), shapes)
        for shape, number in shapes.items():
            if found := CLOCK.search(shape):
                places, weights = _digits(found)
                rows = np.flatnonzero(shape_of == number)
                alike = codes[rows]
                digits = alike[:, places] - _ZERO
                sound = (digits[:, :4:2] < 6).all(axis=1)  # 10:75 stays as it is, for the parser to refuse
                past[block.start + rows[sound]] = np.einsum("ij,j", digits[sound], weights)
                alike[:, places] = _ZERO
                codes[rows[sound]] = alike[sound]
        which[block] = _numbered(text, hours)
    return [hour.strip() for hour in hours], which, past


def _digits(clock: re.Match[str]) -> tuple[Array, Array]:
    """Where each digit of the minutes and seconds is, and how many seconds it counts."""
    places = [place for group in (1, 2, 3) for place in range(*clock.span(group))]
    return np.array(places), np.append([600, 60], 10.0 ** (1 - np.arange(len(places) - 2)))


def _numbered(texts: Array, numbers: dict[str, int]) -> Array:
    """Each text's number in `numbers`, adding new texts to it. Repeats are common, so a run is looked up once."""
    starts = np.flatnonzero(np.append(True, texts[1:] != texts[:-1]))
    found = [numbers.setdefault(text, len(numbers)) for text in texts[starts].tolist()]
    return np.repeat(found, np.diff(starts, append=texts.size))
