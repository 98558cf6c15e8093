"""Choose the part of a course that goes to students. It is published, so only what a chapter names is taken."""

import ast
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from myst_nb.core.read import read_myst_markdown_notebook

from ..questions import load_bank
from .fingerprint import files_in

DATA = "book/data"
_RECORDINGS = "poisson.csv bursty.csv"  # the library's own figures read these
_MARKS_OF_A_COURSE = {
    "_config.yml": b"# The part of an mg1edu course that its chapters use.\n",
    "solutions/README.txt": b"The chapters' questions. The homework is not here.\n",
}


@dataclass
class StudentFiles:
    """`contents` maps a path in the course to its bytes. `notes` tell the author what had to be left out."""

    contents: dict[str, bytes]
    notes: list[str]


def student_files(course: Path, chapters: Iterable[Path]) -> StudentFiles:
    """The files of the questions that these chapters ask, and the data and helpers that they or the questions name."""
    texts = [chapter.read_text(encoding="utf-8") for chapter in chapters]
    cells = [
        cell.source for text in texts for cell in read_myst_markdown_notebook(text).cells if cell.cell_type == "code"
    ]
    asking = "\n".join(cell for cell in cells if re.search(r"\b(ask|check|poll)\(", cell))
    asked = {name: question.file for name, question in load_bank(course).items() if _quotes(asking, name)}

    chosen = {file for file in asked.values() if file.is_relative_to(course) and not _holds_homework(file)}
    notes = [
        f"The question {name!r} is in {file.name}, which students do not get, so it will be missing from the "
        "downloaded chapter. Move it to a file in solutions/ that holds no homework, and is not named hw*."
        for name, file in asked.items()
        if file not in chosen
    ]
    code = "\n".join([*cells, *(file.read_text(encoding="utf-8", errors="replace") for file in chosen), _RECORDINGS])
    chosen |= {file for file in files_in(course / DATA) if _names(code, file.name) or _quotes(code, file.stem)}
    helpers = (course / "solutions").glob("_*.py")
    chosen |= {file for file in helpers if _names(code, file.stem) and not _holds_homework(file)}
    chosen |= {file for file in [course / "LICENSE"] if file.is_file()}

    contents = {file.relative_to(course).as_posix(): file.read_bytes() for file in chosen}
    return StudentFiles(dict(sorted((contents | _MARKS_OF_A_COURSE).items())), notes)


def _quotes(code: str, word: str) -> bool:
    return f'"{word}"' in code or f"'{word}'" in code


def _names(code: str, name: str) -> bool:
    return bool(re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", code))


def _holds_homework(file: Path) -> bool:
    """A task can be written in many ways, but each has to import something from mg1edu.homework."""
    tree = ast.parse(file.read_bytes())
    imports = [ast.unparse(node) for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
    return file.name.startswith("hw") or any(_names(line, "homework") or _names(line, "task") for line in imports)
