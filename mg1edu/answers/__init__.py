"""Read what a student typed. Nothing here runs it: it is parsed by a grammar.

`assets/reader.js` does the same on a static page. Both take their words from `vocabulary.json` and their
rewrites from `notation.py`, and both must pass `tests/reader_cases.json`.

This package travels inside the posted homework, so it uses only the standard library of Python 3.10.
"""

from .choice import read_choice
from .expression import Expression, read_formula
from .number import Reading, read_number, read_value
from .units import time_unit_in
from .vocabulary import VOCABULARY, UnreadableAnswer, read_letter

__all__ = [
    "VOCABULARY",
    "Expression",
    "Reading",
    "UnreadableAnswer",
    "read_choice",
    "read_formula",
    "read_letter",
    "read_number",
    "read_value",
    "time_unit_in",
]
