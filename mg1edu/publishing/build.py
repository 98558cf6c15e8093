"""`mg1edu build` and `mg1edu slides`: run Jupyter Book and the lectures, but only when something has changed."""

import json
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout

from ..course import LECTURES
from ..errors import CourseError
from ..files import read_record
from ..text import without_colours
from . import runtime
from .fingerprint import book_fingerprint

_JUPYTER_BOOK = [sys.executable, "-P", "-c", "from jupyter_book.cli.main import main; main()"]
_NO_KERNEL = "Kernel died before replying to kernel_info"
AUTHOR_NOTE = "Note for the author: "
"""Starts a line of the log that is shown although the build succeeds."""
Built = TypeVar("Built")


def site_folder(course: Path) -> Path:
    return course / "_build" / "html"


def build(course: Path, *, force: bool = False) -> Path:
    """Bring the site up to date, with its decks, and return its folder."""
    with _one_build_at_a_time(course):
        _with_a_second_try(lambda: _build_if_stale(course, force))
    if not runtime.is_fetched():
        print(f"Programs cannot run on the page without its Python. {runtime.HOW_TO_GET_IT}", flush=True)
    return site_folder(course)


def slides(course: Path, *, force: bool = False) -> Path:
    """Bring the decks alone up to date, and return their folder."""
    if not lecture_files(course):
        raise CourseError(
            f"{course / LECTURES} holds no lecture notebooks. For the book's own, run `mg1edu init` on a new "
            f"folder and copy its {LECTURES} folder here."
        )
    with _one_build_at_a_time(course):
        folder = _with_a_second_try(lambda: _build_decks(course, force))
    print(f"The decks are in {folder}. Open index.html there.", flush=True)
    return folder


def lecture_files(course: Path) -> list[Path]:
    return sorted((course / LECTURES).glob("[!.]*.ipynb"))


def _build_decks(course: Path, force: bool) -> Path:
    from .decks import build_decks  # slow to load, and a second start must be quick

    return build_decks(course, lecture_files(course), force=force)


def _with_a_second_try(work: Callable[[], Built]) -> Built:
    """Retry once if a kernel did not start: another program can take the ports that Jupyter chose for it."""
    try:
        return work()
    except CourseError as error:
        if _NO_KERNEL not in str(error):
            raise
    print("Python's kernel did not start. Trying once more.", flush=True)
    return work()


@contextmanager
def _one_build_at_a_time(course: Path) -> Iterator[None]:
    (course / "_build").mkdir(exist_ok=True)
    lock = FileLock(course / "_build" / "build.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print("Waiting for another build of this book to finish.", flush=True)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _build_if_stale(course: Path, force: bool) -> None:
    site, stamp = site_folder(course), course / "_build" / "built.json"
    fingerprint = book_fingerprint(course)
    if not force and _is_intact(stamp, fingerprint, site):
        print(f"The book is up to date in {site}", flush=True)
        return
    print("Building the book. Chapters that changed are run again, which can take a minute or two.", flush=True)
    stamp.unlink(missing_ok=True)
    # Writing the site anew is quick, and leaves no page of a chapter that was removed.
    for stale in (site, *([course / "_build" / ".doctrees"] if force else [])):
        shutil.rmtree(stale, ignore_errors=True)
    log = course / "_build" / "build.log"
    command = [*_JUPYTER_BOOK, "build", str(course), "--warningiserror", "--keep-going", "--quiet"]
    with log.open("wb") as output, subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT) as book:
        try:
            decks = _build_decks(course, force) if lecture_files(course) else None  # on the other core
        finally:
            # A fault in shared code stops both the book and the decks. Report the book's error, which is more use.
            if not isinstance(sys.exception(), KeyboardInterrupt) and book.wait():
                raise CourseError(f"the book did not build:\n\n{_cause(log)}\n\nThe whole log is in {log}")
    for note in re.findall(f"{AUTHOR_NOTE}.*", log.read_text(encoding="utf-8", errors="replace")):
        print(note, flush=True)
    (site / ".nojekyll").touch()  # or GitHub Pages would hide _static
    if decks:
        shutil.copytree(decks, site / "slides")
    files = [file.relative_to(site).as_posix() for file in site.rglob("*") if file.is_file()]
    stamp.write_text(json.dumps({"fingerprint": fingerprint, "files": files}), encoding="utf-8")
    print(f"The book is in {site}", flush=True)


def _is_intact(stamp: Path, fingerprint: str, site: Path) -> bool:
    built = read_record(stamp)
    return built.get("fingerprint") == fingerprint and all((site / name).exists() for name in built["files"])


def _cause(log: Path) -> str:
    """The end of the log, without colour codes or the frames of the machinery that runs a cell."""
    text = without_colours(log.read_text(encoding="utf-8", errors="replace"))
    text = re.sub(r"Traceback \(most recent call last\):\n(?:  .*\n)+(?=nbclient)", "", text)
    text = re.sub(r"\[IPKernelApp\].*\n", "", text)
    return "\n".join(text.partition("\n====")[0].strip().splitlines()[-60:])
