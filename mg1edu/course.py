"""Find the course: the folder that holds `book/`, `solutions/` and the Jupyter Book's settings."""

import os
import shutil
from pathlib import Path

from .errors import CourseError

LECTURES = "notebooks"
CONTENTS = ("_config.yml", "_toc.yml", "book", "exercises", LECTURES, "solutions", "LICENSE")
MANUAL = tuple(
    f"docs/{page}.md"
    for page in ("homework", "grader", "platforms", "questions", "answers", "proofs", "programs", "review")
)
"""The pages of the manual that go with an instructor's own copy of the course."""
COURSE_VARIABLE = "MG1EDU_COURSE"
"""The environment variable that gives the course's folder to the kernels that a build or JupyterLab starts."""

PACKAGE = Path(__file__).resolve().parent
NEEDS_THE_PROJECT = (
    "needs the whole mg1edu project, and this Python has only the students' package, which runs the chapters. "
    "Get the project's folder from where you got the book, and run `pip install .` in it."
)


def is_whole_project() -> bool:
    """False in the students' package, which leaves out whatever builds the book or marks homework."""
    return (PACKAGE / "publishing" / "__init__.py").is_file()


def is_course(folder: Path) -> bool:
    config = folder / "_config.yml"
    return (folder / "solutions").is_dir() and config.is_file() and b"mg1edu" in config.read_bytes()


def enclosing_course(start: Path) -> Path | None:
    start = start.resolve()
    return next((folder for folder in (start, *start.parents) if is_course(folder)), None)


def stock_course() -> Path:
    """The course as it was published: inside the wheel, or around the package in a checkout."""
    for folder in (PACKAGE / "_course", PACKAGE.parent):
        if is_course(folder):
            return folder
    raise CourseError(f"the course is missing from {PACKAGE}; install mg1edu again")


def current_course() -> Path:
    """The course whose questions a notebook should use."""
    named = os.environ.get(COURSE_VARIABLE)
    if named and not is_course(Path(named)):
        raise CourseError(f"{COURSE_VARIABLE} must name a course folder, and {named} is not one")
    return Path(named) if named else enclosing_course(Path.cwd()) or stock_course()


def copy_data() -> None:
    """Copy the course's `book/data` to `./data`, where a chapter's code looks. No file is overwritten."""
    source = current_course() / "book" / "data"
    for file in source.rglob("*"):
        copy = Path("data") / file.relative_to(source)
        if file.is_file() and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
