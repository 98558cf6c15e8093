"""Hashes of all that the book is made from, to tell what needs rebuilding.

Jupyter Book by itself notices only a change to a page's own source.
"""

import hashlib
import re
from collections.abc import Collection, Iterable, Iterator
from importlib.metadata import version
from pathlib import Path

from ..course import CONTENTS, PACKAGE
from . import runtime

_TOOLS = ("jupyter-book", "sphinx-book-theme", "matplotlib", "numpy", "plotly", "scipy")
_GENERATED = ("__pycache__", "_course")
_DEFINES_A_PICTURE = re.compile(r"^@figure\(|^def .* -> Explorer:$", re.M)
SLIDE_CODE = (
    PACKAGE / "lecture.py",
    PACKAGE / "slides",
    PACKAGE / "publishing" / "decks.py",
    PACKAGE / "publishing" / "lecture_previews.py",
)
_SITE_ONLY = (
    PACKAGE / "assets",
    PACKAGE / "cli.py",
    PACKAGE / "publishing" / "runtime.py",
    PACKAGE / "questions" / "trial_on_page.py",
    *(PACKAGE / "publishing" / name for name in ("no_homework.py.txt", "student_files.py", "student_wheel.py")),
)
"""These change the site, or the students' package in it, but nothing that a page computes."""
_NOT_RUN_BY_PAGES = (
    *SLIDE_CODE,
    *_SITE_ONLY,
    *(PACKAGE / name for name in ("grading", "homework")),
    *(PACKAGE / "publishing" / f"{name}.py" for name in ("chromium", "commands", "init", "lab", "pdf", "serve")),
)


def files_in(path: Path) -> Iterator[Path]:
    """This file, or all in this folder, less hidden and generated ones. The order is the same on every system."""
    if path.is_file():
        yield path
    elif path.is_dir():
        for child in sorted(path.iterdir(), key=lambda child: child.name):
            if child.name not in _GENERATED and not child.name.startswith("."):
                yield from files_in(child)


def digest(paths: Iterable[Path], salt: str = "") -> str:
    """A hash of the names and contents of these files, and of all in these folders."""
    running = hashlib.sha256(salt.encode())
    for path in paths:
        for file in files_in(path):
            name = file.relative_to(path.parent).as_posix()
            running.update(name.encode() + hashlib.sha256(file.read_bytes()).digest())
    return running.hexdigest()


def library_fingerprint(leave_out: Collection[Path] = ()) -> str:
    """A hash of the code that a page's cells can run. Scripts, styles and homework are left out: no cell runs them."""
    skipped = {*_NOT_RUN_BY_PAGES, *leave_out}
    code = (file for file in files_in(PACKAGE) if skipped.isdisjoint([file, *file.parents]))
    return digest(code, salt=" ".join(map(version, _TOOLS)))


def picture_files() -> Iterator[tuple[str, Path]]:
    """The name and file of each public function in the modules of figures and explorers.

    They are found in the source text, since importing the modules would take seconds.
    """
    for file in (file for folder in ("plots", "explorers") for file in files_in(PACKAGE / folder)):
        if file.suffix == ".py" and _DEFINES_A_PICTURE.search(code := file.read_text(encoding="utf-8")):
            yield from ((name, file) for name in re.findall(r"^def ([a-z]\w*)", code, re.M))


class PageFingerprints:
    """A page or lecture depends on its text, the data, the library's core, and the files that define what it shows."""

    def __init__(self, course: Path) -> None:
        from ..questions import load_bank  # slow to load, and a book that is up to date does not need it

        self._defined_in = [(name, question.file) for name, question in load_bank(course).items()]
        self._defined_in += picture_files()
        self._core = library_fingerprint(leave_out={file for _, file in self._defined_in})

    def of(self, text: str, also: Iterable[Path]) -> str:
        files = sorted({file for name, file in self._defined_in if name in text})
        return digest([*also, *files], salt=self._core + text)


def book_fingerprint(course: Path) -> str:
    sources = [course / name for name in (*CONTENTS, "_static")]
    salt = f"{library_fingerprint()} {version('mg1edu')} {runtime.is_fetched()}"
    return digest([*sources, *_SITE_ONLY, *SLIDE_CODE], salt=salt)
