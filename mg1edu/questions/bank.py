"""Load the questions from a course's `solutions/` folder."""

import linecache
import sys
import types
from collections import Counter
from pathlib import Path

from ..course import current_course
from ..errors import CourseError
from ..text import did_you_mean
from .question import Question

_loaded: dict[Path, tuple[bytes, list[Question]]] = {}


def load_bank(course: Path | None = None) -> dict[str, Question]:
    """Every question of the course, by id. A file that was edited since the last call is read again."""
    bank: dict[str, Question] = {}
    for file in sorted(((course or current_course()) / "solutions").glob("[!._]*.py")):
        source = file.read_bytes()
        if file not in _loaded or _loaded[file][0] != source:
            _loaded[file] = source, _questions_in(run_file(file, source))
        for question in _loaded[file][1]:
            if question.id in bank:
                first = bank[question.id].file.name
                raise CourseError(f"question ids must differ, but {first} and {file.name} share {question.id!r}")
            bank[question.id] = question
    return bank


def find(question_id: str) -> Question:
    bank = load_bank()
    if question_id not in bank:
        guess = did_you_mean(question_id, bank)
        raise ValueError(f"there is no question {question_id!r} in {current_course() / 'solutions'}{guess}")
    return bank[question_id]


def run_file(file: Path, source: bytes) -> types.ModuleType:
    # Compiled here and not imported: the bytecode cache misses an edit made within the same second.
    module = types.ModuleType(f"mg1edu_solutions_{file.stem}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    linecache.checkcache(str(file))
    exec(compile(source, file, "exec"), vars(module))
    return module


def _questions_in(module: types.ModuleType) -> list[Question]:
    questions = [value for value in vars(module).values() if isinstance(value, Question)]
    chapter = f"{module.CHAPTER}." if hasattr(module, "CHAPTER") else ""
    counts: Counter[str] = Counter()
    for question in questions:
        series = "Quick check" if question.level == "quick" else "Exercise"
        counts[series] += 1
        question.label = f"{series} {chapter}{counts[series]}"
    return questions
