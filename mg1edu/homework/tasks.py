"""A homework is a file in `solutions/` with a TITLE and some tasks. A task is one question, in parts."""

import math
import random
import re
import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._helpers import checks
from ..answers import UnreadableAnswer, read_formula
from ..errors import CourseError
from ..questions import Number, Pick, Problem, Proof
from ..questions.bank import run_file
from ..questions.question import draw_fair


@dataclass(frozen=True)
class Part:
    """`carried` gives a number's answer as a formula in the earlier parts, named a, b, c, …

    A wrong answer that follows from the student's own earlier ones then earns this part's points.
    """

    problem: Problem
    points: float = 1
    carried: str = ""

    def __post_init__(self) -> None:
        checks.positive("points", self.points)
        if isinstance(self.problem, Proof) or (self.carried and not isinstance(self.problem, Number)):
            raise CourseError("a part cannot be a Proof, and only a Number can be carried forward")


@dataclass(frozen=True)
class Parts:
    """A task with its numbers filled in."""

    introduction: str
    parts: Sequence[Part]

    def flaw(self) -> str | None:
        earlier: dict[str, float] = {}
        for letter, part in zip(string.ascii_lowercase, self.parts, strict=False):
            if flaw := part.problem.flaw():
                return f"part {letter}: {flaw}"
            if isinstance(part.problem, Number):
                if part.carried:
                    _require_consistent(letter, part.carried, earlier, part.problem.answer)
                earlier[letter] = part.problem.answer
        return None

    def shuffle(self, rng: random.Random) -> None:
        for part in self.parts:
            part.problem.shuffle(rng)


def _require_consistent(letter: str, carried: str, earlier: dict[str, float], answer: float) -> None:
    try:
        value = read_formula(carried, list(earlier)).evaluate(earlier)
    except UnreadableAnswer as error:
        raise CourseError(f"part {letter} has carried={carried!r}: {error}") from None
    if not math.isclose(value, answer, rel_tol=1e-6):
        raise CourseError(f"part {letter} has carried={carried!r}, which gives {value:.6g}, not {answer:.6g}")


@dataclass(frozen=True)
class Task:
    id: str
    title: str
    write: Callable[[Pick], Parts]

    def variant(self, seed: int | str) -> Parts:
        return draw_fair(self.write, self.id, str(seed))  # as text, or seed 0 would pick every first option


def task(title: str) -> Callable[[Callable[[Pick], Parts]], Task]:
    """Define a homework question. Its id is the function's name, with hyphens for underscores."""
    return lambda write: Task(write.__name__.replace("_", "-"), title, write)


def homework_names(course: Path) -> list[str]:
    files = sorted((course / "solutions").glob("[!._]*.py"))
    return [file.stem for file in files if re.search(rb"^@task\(", file.read_bytes(), re.M)]


def load_homework(course: Path, name: str) -> tuple[str, list[Task]]:
    """The title and tasks of `solutions/<name>.py`."""
    if name not in homework_names(course):
        known = ", ".join(homework_names(course)) or "none"
        raise CourseError(f"there is no homework {name!r} in {course / 'solutions'}; it has {known}")
    file = course / "solutions" / f"{name}.py"
    module = run_file(file, file.read_bytes())
    return getattr(module, "TITLE", name), [value for value in vars(module).values() if isinstance(value, Task)]
