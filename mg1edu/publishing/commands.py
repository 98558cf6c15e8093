"""The commands that copy, build and show the course."""

import argparse
import os
from collections.abc import Callable
from pathlib import Path

from ..course import COURSE_VARIABLE, LECTURES, enclosing_course, is_course
from ..errors import CourseError
from .build import build, lecture_files, slides
from .init import init
from .lab import lab
from .pdf import PAPERS, SOLUTIONS, pdf
from .runtime import fetch_runtime
from .serve import serve


def add_book_commands(command: Callable[[str, str], argparse.ArgumentParser]) -> None:
    copying = command("init", "copy the course into a new folder, to read or to edit")
    copying.add_argument("folder", type=Path, metavar="DIR")
    copying.set_defaults(run=lambda o: init(o.folder))

    building = command("build", "build the book into _build/html, if it is stale")
    building.add_argument("--force", action="store_true", help="run every chapter again")
    building.set_defaults(run=lambda o: build(_course(o.course), force=o.force))

    serving = command("serve", "build the book if it is stale, and serve it to this computer (the default)")
    serving.set_defaults(run=lambda o: serve(_course(o.course), port=o.port, open_browser=o.browser))

    opening = command("lab", "open the chapters as notebooks in JupyterLab")
    opening.add_argument("--lectures", action="store_true", help="start in the lecture notebooks")
    opening.set_defaults(run=lambda o: lab(_course(o.course), port=o.port, open_browser=o.browser, lectures=o.lectures))

    presenting = command("slides", "build each lecture notebook as an offline deck in _build/slides")
    presenting.add_argument("--force", action="store_true", help="run every lecture again")
    presenting.set_defaults(run=lambda o: slides(_course(o.course), force=o.force))

    previewing = command("previews", "store in each lecture what its cells show, so that it reads well unrun")
    previewing.set_defaults(run=lambda o: _previews(_course(o.course)))

    printing = command("pdf", "build the book if it is stale, and print it to _build/mg1edu.pdf")
    printing.add_argument("--paper", type=str.lower, choices=PAPERS, default="a4", help="default: a4")
    where = "put hints and solutions under each question (the default), at the back, or nowhere"
    printing.add_argument("--solutions", type=str.lower, choices=SOLUTIONS, default="under", help=where)
    printing.set_defaults(run=lambda o: pdf(_course(o.course), paper=o.paper, solutions=o.solutions))

    fetching = command("runtime", "fetch the Python that runs readers' programs on the page; this is needed once")
    fetching.add_argument("--file", type=Path, help="take it from this copy of its npm package, without the network")
    fetching.set_defaults(run=lambda o: fetch_runtime(o.file))

    for each in (building, serving, opening, presenting, previewing, printing):
        each.add_argument("course", nargs="?", type=Path, metavar="DIR", help="the course (default: here)")
    for each in (serving, opening):
        each.add_argument("--port", type=_port, help="use exactly this port; 0 takes any free one")
        each.add_argument("--no-browser", dest="browser", action="store_false", help="only print the address")


def _previews(course: Path) -> None:
    from .lecture_previews import write_previews  # slow to load

    if not (files := lecture_files(course)):
        raise CourseError(f"{course / LECTURES} holds no lecture notebooks.")
    write_previews(course, files)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"a port is a whole number from 0 to 65535, got {text!r}")
    return int(text)


def _course(named: Path | None) -> Path:
    folder = named or enclosing_course(Path.cwd()) or Path(os.environ.get(COURSE_VARIABLE, "."))
    if not is_course(folder):
        raise CourseError(
            f"{folder.resolve()} is not a course: that needs mg1edu's _config.yml and solutions/. "
            "Name the course's folder, or make one with `mg1edu init DIR`."
        )
    return folder.resolve()
