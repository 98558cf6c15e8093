"""`mg1edu grade`: from a download to grades.csv, the gradebook, the feedback pages and the report."""

import csv
import io
import os
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout
from tqdm import tqdm

from ..course import current_course
from ..errors import CourseError
from ..files import write_whole
from ..homework.release import Release, id_key, load_release, release_file
from ..text import file_stem, points, spreadsheet_safe
from . import pages, supervisor
from .identity import Person, glance_at, identify, without_false_senders
from .ledger import read_ledger, write_ledger
from .overrides import Decisions, read_overrides
from .result import Result, assess
from .returning import write_feedback_zip
from .roster import Roster
from .sandbox import NO_RUN, open_sandbox
from .script import DEFAULT_SECONDS, Marker
from .submissions import open_submissions

LONGEST_NOTICE = 1200


@dataclass(frozen=True)
class Options:
    roster: Path | None = None
    id_column: str | None = None
    grade_column: str | None = None
    sandbox: str | None = None
    seconds: float = DEFAULT_SECONDS
    jobs: int | None = None
    run: bool = True
    out_of: float | None = None
    replace_marks: bool = False


def grade(release_folder: Path, submissions: Path, out: Path, options: Options) -> list[Result]:
    release = load_release(release_folder)
    if submissions.resolve().is_relative_to(out.resolve()):
        raise CourseError(f"the submissions must not be inside --out {out}; name a folder of its own for the marks")
    if options.roster and _are_one_file(options.roster, _gradebook_path(out, options.roster)):
        raise CourseError(f"{options.roster} would be overwritten; give --roster the file that you exported")
    (out / ".work").mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(out / ".work" / "lock", timeout=0):
            _claim(out, release)
            secrets = [release_file(release_folder), submissions, out, current_course() / "solutions"]
            results, notices = _grade(release, submissions, out, options, secrets)
    except Timeout:
        raise CourseError(f"another run is writing to {out}; wait for it") from None
    except PermissionError as error:  # on Windows, a spreadsheet locks the file that it shows
        path = error.filename2 or error.filename
        raise CourseError(
            f"{path} is closed to this command; if it is open elsewhere, close it and run again"
        ) from None
    counts = Counter(result.status for result in results)
    print(f"{counts['graded']} graded, {counts['needs_review']} to review, {counts['missing']} missing.")
    print(*map(_for_terminal, notices), f"Start with {out / 'report.html'}", sep="\n")
    return results


def _for_terminal(notice: str) -> str:
    """The notice, made safe to print. It may quote students' names, whose letters a Windows terminal may lack."""
    shown = notice if len(notice) <= LONGEST_NOTICE else f"{notice[:LONGEST_NOTICE]}... (the report has the rest)"
    encoding = sys.stdout.encoding or "utf-8"
    return "".join(c if c.isprintable() else " " for c in shown).encode(encoding, "replace").decode(encoding)


def _are_one_file(one: Path, other: Path) -> bool:
    """On Windows and macOS, two names that differ only in case can be the same file."""
    return one.exists() and other.exists() and one.samefile(other)


def _claim(out: Path, release: Release) -> None:
    """Tie `out` to this release, and refuse any other: the overrides there apply to one release only."""
    owner, name = out / ".work" / "release.txt", f"{release.homework} (release {release.code})"
    if owner.exists() and (earlier := owner.read_text(encoding="utf-8")) != name:
        raise CourseError(f"{out} holds the marks for {earlier}, and this is {name}; name another folder")
    write_whole(owner, name)


def _grade(
    release: Release, submissions: Path, out: Path, options: Options, secrets: list[Path]
) -> tuple[list[Result], list[str]]:
    max_scores = release.max_scores()
    method = options.sandbox if options.run else NO_RUN
    with open_submissions(submissions, leave_out=out) as files, open_sandbox(method, secrets) as sandbox:
        glances = without_false_senders([glance_at(file, release) for file in files])
        senders = {glance.file.sender for glance in glances if glance.file.sender}
        roster = None
        if options.roster:
            typed = [glance.typed_id for glance in glances if glance.typed_id]
            roster = Roster(options.roster, typed, senders, options.id_column)
            total, named = sum(max_scores.values()), options.grade_column
            roster.choose_grade_column(release.homework, total, named, title=release.title, maximum=options.out_of)
        earlier = read_ledger(out, roster) if roster else {}
        people, notices = identify(glances, roster)
        overrides, unused = read_overrides(out / "overrides.csv", [person.id for person in people], max_scores)
        notices += unused + [f"File names were read as {name}'s." for name in {sender.platform for sender in senders}]
        if not sandbox:
            notices.append(pages.SANDBOXES[None])
        marker = Marker(release, sandbox, options.seconds, memory=out / ".work")

        def finish(person: Person) -> Result:
            result, script = assess(person, marker, overrides.get(id_key(person.id), Decisions()))
            if result.status != "missing" and not supervisor.interrupted.is_set():
                write_whole(_feedback_path(out, person), pages.feedback_page(release, result, script))
            return result

        supervisor.interrupted.clear()
        # Threads are enough, as they only wait for child processes. If no code is run, one thread is quickest.
        with ThreadPoolExecutor((options.jobs or os.cpu_count()) if sandbox else 1) as pool:
            try:
                results = list(tqdm(pool.map(finish, people), "Marking", len(people), unit=" students"))
            except BaseException:
                supervisor.interrupted.set()
                pool.shutdown(cancel_futures=True)
                supervisor.interrupted.clear()
                raise

    paths = {r.person.id: _feedback_path(out, r.person) for r in results if r.status != "missing"}
    notices += _remove_stale_pages(out / "feedback", list(paths.values()))
    if blank := [result.person.id for result in results if result.is_blank]:
        notices.append(f"These notebooks hold no answer at all, perhaps for want of saving: {', '.join(blank)}.")
    if roster:
        settled = {r.person.student: r.score or 0 for r in results if r.person.student and r.status == "graded"}
        content, written = roster.gradebook.filled_in(settled, earlier, replace=options.replace_marks)
        write_ledger(out, earlier, written)
        write_whole(_gradebook_path(out, roster.path), content)
        notices += roster.notices
    current = _gradebook_path(out, roster.path) if roster else None
    for old in sorted(out.glob("gradebook.*")):
        if not (current and _are_one_file(old, current)) and not (roster and _are_one_file(old, roster.path)):
            notices.append(f"{old.name} was not written by this run, so do not upload it.")
    write_whole(out / "grades.csv", _grades_table(results, max_scores))
    notices += write_feedback_zip(out / "feedback.zip", release.homework, results, paths)
    write_whole(out / "report.html", pages.report_page(release, results, notices, sandbox.method if sandbox else None))
    return results, notices


def _remove_stale_pages(folder: Path, current: list[Path]) -> list[str]:
    by_key = {id_key(page.name): page for page in current}
    leftovers = set(folder.glob("*.html")) - set(current)
    stale = [page for page in leftovers if pages.SIGNATURE.encode() in page.read_bytes()]
    stale = [page for page in stale if not _are_one_file(page, by_key.get(id_key(page.name), folder))]
    for page in stale:
        page.unlink()
    notice = (
        f"{len(stale)} students of the last run are not in this one, and their feedback was removed. To add late "
        "work, grade it together with the earlier files."
    )
    return [notice] if stale else []


def _feedback_path(out: Path, person: Person) -> Path:
    return out / "feedback" / f"{file_stem(person.id)}.html"


def _gradebook_path(out: Path, roster: Path) -> Path:
    return out / f"gradebook{roster.suffix}"


def _grades_table(results: list[Result], max_scores: dict[str, float]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["student_id", "score", "max_score", "status", *max_scores])
    for result in results:
        head = [spreadsheet_safe(result.person.id), points(result.score), points(sum(max_scores.values()))]
        writer.writerow([*head, result.status, *(points(result.scores[name]) for name in max_scores)])
    return text.getvalue()
