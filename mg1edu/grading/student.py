"""A student on the roster."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    """`row` is the place in the instructor's file. `aliases` holds every ID in that row, as `id_key` gives it."""

    row: int
    id: str
    name: str
    aliases: frozenset[str]
