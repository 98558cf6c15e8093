"""The hints and worked solutions that students are shown, in every variant."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from mathematics.relations import false_among
from support import BANK, ROOT, pool_of, practice_release

from mg1edu.homework.tasks import homework_names

from .arithmetic import chains_in, is_arithmetic, wrong_sums

HINT, SOLUTION = "hints", "worked solutions"
SOURCES = [*BANK, *homework_names(ROOT)]


@dataclass(frozen=True)
class Shown:
    """The hints, or the solution, of one question or part. There is a text for each variant."""

    name: str
    chapter: str
    place: str
    texts: tuple[str, ...]

    def relations(self):
        """The links of chains that every variant prints. One that changes with the numbers is about that variant."""
        printed = ({link for sides in chains_in(text) for link in pairwise(sides)} for text in self.texts)
        return sorted(" = ".join(link) for link in set.intersection(*printed) if not all(map(is_arithmetic, link)))


def _shown(name, chapter, variants):
    hints, solutions = zip(*(("\n\n".join(hints), solution) for hints, solution in variants), strict=True)
    for place, texts in ((HINT, hints), (SOLUTION, solutions)):
        yield Shown(name, chapter.zfill(2), place, tuple(dict.fromkeys(texts)))


def _in_the_homework(name):
    for question in practice_release(name).questions:
        for parts in zip(*(variant["parts"] for variant in question["variants"]), strict=True):
            chapter = re.search(r"Reread Chapter (\d+)", parts[0]["solution"])[1]
            yield from _shown(parts[0]["id"], chapter, [(part["hints"], part["solution"]) for part in parts])


@cache
def shown_in(source):
    """For a question of the book, or a whole homework with all the variants of its practice release."""
    if source not in BANK:
        return list(_in_the_homework(source))
    variants = [(problem.hints, problem.worked_solution()) for problem in pool_of(source)]
    return list(_shown(source, re.search(r"\d+", BANK[source].label)[0], variants))


def confirm_working(source):
    for shown in shown_in(source):
        where = f"in the {shown.place} of {shown.name}"
        wrong = [each for text in shown.texts for each in wrong_sums(text)]
        assert not wrong, f"{where}: {wrong}"
        false = false_among(shown.relations(), shown.chapter, shown.name)
        assert not false, f"{where}, no model makes {false} true. If that is a special case, see docs/checks.md"
