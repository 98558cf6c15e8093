"""The homework commands. Their code is imported only when one runs, so that `serve` starts quickly."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from ..course import current_course, enclosing_course
from ..errors import CourseError


def add_commands(command: Callable[[str, str], argparse.ArgumentParser]) -> None:
    release = command("release", "draw a homework's numbers, and write the notebook to post")
    release.add_argument("homework", help="such as hw1")
    release.add_argument("--out", type=Path, required=True, metavar="DIR")
    release.add_argument("--gradescope", action="store_true", help="also write DIR/autograder.zip")
    release.set_defaults(run=_release)

    key = command("key", "write one student's notebook, solved and explained")
    sample = command("sample", "make up a class, to try `grade` on")
    grade = command("grade", "mark a class's notebooks")
    for each in (key, sample, grade):
        each.add_argument("release", type=Path, metavar="DIR", help="the folder that `release` wrote")

    key.add_argument("--student", required=True, metavar="ID")
    key.add_argument("--out", type=Path, required=True, metavar="FILE")
    key.set_defaults(run=_key)

    sample.add_argument("--students", type=int, default=100, metavar="N")
    sample.add_argument("--out", type=Path, required=True, metavar="FOLDER")
    sample.set_defaults(run=_sample)

    grade.add_argument("submissions", type=Path, metavar="SUBMISSIONS", help="a zip or a folder")
    grade.add_argument("--out", type=Path, required=True, metavar="OUT")
    grade.add_argument("--roster", type=Path, metavar="FILE", help="your exported gradebook, as CSV or .xlsx")
    grade.add_argument("--id-column", metavar="NAME", help="the roster's column of the IDs that students type")
    grade.add_argument("--grade-column", metavar="NAME", help="the roster's column for the marks")
    grade.add_argument(
        "--out-of", type=_above_zero(float), metavar="N", help="that column's maximum, if the roster does not state it"
    )
    grade.add_argument("--replace-marks", action="store_true", help="replace marks that others put there, except EX")
    grade.add_argument("--jobs", type=_above_zero(int), metavar="N", help="notebooks at once (default: all cores)")
    grade.set_defaults(run=_grade)

    for each in (grade, release):
        running = each.add_argument_group("running student code" + " on Gradescope" * (each is release))
        running.add_argument(
            "--timeout", type=_above_zero(float), default=30.0, metavar="SECONDS", help="for a statement (default: 30)"
        )
        confinement = running.add_mutually_exclusive_group()
        confinement.add_argument("--sandbox", choices=("bubblewrap", "landlock"), help="default: the first that works")
        confinement.add_argument(
            "--no-sandbox", dest="sandbox", action="store_const", const="none", help="let it read and change your files"
        )
        confinement.add_argument(
            "--no-run", dest="sandbox", action="store_const", const="no-run", help="run none of it: read saved answers"
        )

    exercises = command("exercises", "write practice notebooks to exercises/, from solutions/")
    exercises.add_argument("homework", nargs="+", help="such as hw1")
    exercises.set_defaults(run=_exercises)


def _above_zero(kind: type) -> Callable[[str], float]:
    def positive_number(text: str) -> float:
        if not 0 < (value := kind(text)) < math.inf:
            raise ValueError
        return value

    return positive_number


def _course() -> Path:
    return enclosing_course(Path.cwd()) or current_course()


def _release(options: argparse.Namespace) -> None:
    from ..homework.notebooks import write_release
    from .gradescope import write_autograder

    release = write_release(_course(), options.homework, options.out)
    print(f"Post {options.out / 'student' / release.homework}.ipynb")
    print(f"Keep {options.out / 'release.json'} safe and private: it holds the answers, and marking needs it.")
    if options.gradescope:
        write_autograder(release, options.out / "autograder.zip", sandbox=options.sandbox, seconds=options.timeout)
        print(f"Upload {options.out / 'autograder.zip'} to Gradescope.")


def _key(options: argparse.Namespace) -> None:
    from ..files import write_whole
    from ..homework.notebooks import KEY_PREFACE, key_notebook
    from ..homework.release import load_release
    from ..ipynb import notebook_text

    if options.out.exists() and KEY_PREFACE.encode() not in options.out.read_bytes():
        raise CourseError(f"{options.out} exists and is not a key; name another file")
    write_whole(options.out, notebook_text(key_notebook(load_release(options.release), options.student)))
    print(f"The key for {options.student} is {options.out}")


def _sample(options: argparse.Namespace) -> None:
    from ..homework.release import load_release
    from .sample import write_sample

    write_sample(load_release(options.release), options.out, options.students)
    print(f"A synthetic class is in {options.out}: submissions.zip and gradebook.csv")


def _grade(options: argparse.Namespace) -> None:
    from .batch import Options, grade

    run = options.sandbox != "no-run"
    chosen = Options(
        roster=options.roster,
        id_column=options.id_column,
        grade_column=options.grade_column,
        sandbox=options.sandbox if run else None,
        seconds=options.timeout,
        jobs=options.jobs,
        run=run,
        out_of=options.out_of,
        replace_marks=options.replace_marks,
    )
    grade(options.release, options.submissions, options.out, chosen)


def _exercises(options: argparse.Namespace) -> None:
    from ..homework.notebooks import write_exercises

    if not (course := enclosing_course(Path.cwd())):
        raise CourseError("run this inside a course; `mg1edu init DIR` makes one")
    write_exercises(course, options.homework)
    print(f"The practice notebooks are in {course / 'exercises'}")
