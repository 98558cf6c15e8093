"""A question is a function that takes a `Pick`, which chooses its numbers, and returns a `Problem`."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Protocol, TypeVar, get_args

from .._helpers import checks
from ..errors import CourseError
from .kinds import Problem

Level = Literal["quick", "routine", "harder", "hard"]
Option = TypeVar("Option")
_ATTEMPTS = 200
_POOL = 8


class _Checkable(Protocol):
    def flaw(self) -> str | None: ...

    def shuffle(self, rng: random.Random) -> None: ...


Drawn = TypeVar("Drawn", bound=_Checkable)


class Pick:
    """`pick(4, 5, 6)` is one of its arguments. Variant 0, which the book shows first, takes the first."""

    def __init__(self, rng: random.Random | None) -> None:
        self._rng = rng

    def __call__(self, *options: Option) -> Option:
        # random() is the one method whose sequence Python promises to keep between versions.
        return options[int(self._rng.random() * len(options)) if self._rng else 0]

    def between(self, low: float, high: float) -> float:
        """A number that cannot be guessed from the source, for a function's hidden test cases."""
        return round(low + (high - low) * (self._rng.random() if self._rng else 0.37), 4)


def draw_fair(write: Callable[[Pick], Drawn], name: str, seed: int | str) -> Drawn:
    """Draw until the problem has no `flaw`, such as a known mistake that gives the right answer.

    The same seed always gives the same numbers. Seed 0 takes the first option of every pick, and is not drawn again.
    """
    rng = random.Random(f"{name}/{seed}")
    for _ in range(_ATTEMPTS if seed else 1):
        drawn = write(Pick(rng if seed else None))
        if not (flaw := drawn.flaw()):
            drawn.shuffle(rng)
            return drawn
    file = Path(write.__code__.co_filename).name
    raise CourseError(f"question {name!r} in {file} is unfair with seed {seed}: {flaw}")


@dataclass
class Question:
    id: str
    title: str
    level: Level
    write: Callable[[Pick], Problem]
    label: str = "Question"
    """Such as "Exercise 2.3"; the bank sets it from the question's place in its file."""

    @property
    def file(self) -> Path:
        return Path(self.write.__code__.co_filename)

    def variant(self, seed: int = 0) -> Problem:
        return draw_fair(self.write, self.id, checks.whole("seed", seed, least=0))

    def pool(self) -> list[Problem]:
        """The different variants that "New numbers" steps through."""
        found: dict[str, Problem] = {}
        for seed in range(5 * _POOL):
            problem = self.variant(seed)
            found.setdefault(problem.statement, problem)
            if len(found) == _POOL:
                break
        return list(found.values())


def question(title: str, level: Level) -> Callable[[Callable[[Pick], Problem]], Question]:
    """Define a question. Its id is the function's name, with hyphens for underscores."""
    if level not in get_args(Level):
        raise ValueError(f"level must be one of {get_args(Level)}, got {level!r}")
    return lambda write: Question(write.__name__.replace("_", "-"), title, level, write)
