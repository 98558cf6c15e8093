"""An autograder for Gradescope: the zip that is uploaded, and the program that it runs there."""

import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from importlib.metadata import requires
from pathlib import Path
from typing import Any

from ..answers.plain_values import has_value
from ..course import PACKAGE
from ..errors import CourseError
from ..files import write_whole
from ..homework.release import Record, Release, id_key, load_release, parts_of, points_of
from .claims import Claims
from .identity import glance_at
from .notebook import Notebook, read_notebook
from .sandbox import open_sandbox
from .script import Marker, Script
from .submissions import open_submissions

_NEEDED = (
    *("ipython", "markdown-it-py", "matplotlib", "mdit-py-plugins", "nbformat"),
    *("numpy", "openpyxl", "psutil", "py-landlock", "scipy"),
)


def write_autograder(release: Release, path: Path, *, sandbox: str | None, seconds: float) -> None:
    needs = [need for need in requires("mg1edu") or [] if re.split("[^a-z0-9-]", need)[0] in _NEEDED]
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("setup.sh", "run_autograder"):
            script = zipfile.ZipInfo(name)
            script.create_system, script.external_attr = 3, 0o100755 << 16  # an executable file, on Unix
            archive.writestr(script, (Path(__file__).with_name("templates") / name).read_text(encoding="utf-8"))
        archive.writestr("requirements.txt", "\n".join(needs) + "\n")
        archive.writestr("release.json", release.to_json())
        archive.writestr("settings.json", json.dumps({"sandbox": sandbox, "seconds": seconds}))
        for file in sorted(PACKAGE.rglob("*")):
            if file.is_file() and not {"_course", "__pycache__"} & set(file.relative_to(PACKAGE).parts):
                archive.writestr(file.relative_to(PACKAGE.parent).as_posix(), file.read_bytes())
    write_whole(path, content.getvalue())


def autograde(root: Path) -> dict[str, Any]:
    """Students may resubmit without limit, so nothing that they see before publication comes from marking."""
    release, settings = load_release(root / "source"), json.loads((root / "source" / "settings.json").read_bytes())
    user = (json.loads((root / "submission_metadata.json").read_bytes()).get("users") or [{}])[0]
    secrets = [root / "source", root / "results", root / "submission"]
    with (
        open_submissions(root / "submission", leave_out=root / "results") as files,
        open_sandbox(settings["sandbox"], secrets) as sandbox,
    ):
        glances = [glance_at(file, release) for file in files]
        notebooks = [glance for glance in glances if not glance.fault]
        if len(notebooks) != 1:
            faults = [f"{glance.file.name} {glance.fault}." for glance in glances if glance.fault]
            raise CourseError(" ".join([f"Hand in exactly one notebook of {release.homework}.", *faults]))
        typed = notebooks[0].typed_id
        email = str(user.get("email") or "")
        own = {id_key(str(name)) for name in (user.get("sid"), user.get("id"), email, email.partition("@")[0]) if name}
        if not typed:
            raise CourseError("Type your student ID in the first cell, run all cells, and check your numbers.")
        if user.get("sid") and id_key(typed) not in own:
            raise CourseError(f"The ID in the first cell, “{typed}”, is not yours. Correct it, and redo your numbers.")
        advice = list(_advice(read_notebook(notebooks[0].file.read()), release.without_answers().paper(typed)))
        script = Marker(release, sandbox, settings["seconds"]).mark(notebooks[0].file, typed)

    lines = [f"Received {release.homework}, with the numbers for {typed}.", *advice]
    if id_key(typed) not in own:
        lines.append("That ID could not be checked, because the course roster has no student ID for this account.")
    status = "needs_review" if None in script.scores().values() else "graded"
    extra = {"sandbox": sandbox and sandbox.method, "status": status}
    return {"output": "\n".join(lines), "tests": _tests(script), "extra_data": extra}


def _advice(notebook: Notebook, paper: list[Record]) -> Iterator[str]:
    """What the student can still mend. Nothing is run, and `paper` has no answers, so this gives none away."""
    claims = Claims(notebook, notebook.statements())
    found = {part["id"]: claims.about(part) for part in parts_of(paper)}
    if blank := [name for name, claim in found.items() if not claim.gap and not has_value(claim.answer.value)]:
        yield f"There is no answer to {', '.join(blank)}. Did you save the notebook?"
    leaves_receipts = not notebook.outputs or any(output.receipts for output in notebook.outputs.values())
    if leaves_receipts and any(claim.gap for claim in found.values()):
        yield "Some answers have no saved output, or an old one. Run all cells, save, and hand it in again."


def _tests(script: Script) -> list[dict[str, Any]]:
    """One Gradescope test for each question.

    Gradescope needs a score and has no "needs review" status. So an undecided question gets the marks so far, and NEEDS
    REVIEW in its name.
    """
    tests: list[dict[str, Any]] = []
    for question, marks, score in zip(script.paper, script.marks, script.scores().values(), strict=True):
        lines = [f"{part['id']}: {mark.feedback!r}" for part, mark in zip(question["parts"], marks, strict=True)]
        test = {"name": question["title"], "score": sum(m.score or 0 for m in marks), "max_score": points_of(question)}
        if score is None:
            test |= {"name": f"NEEDS REVIEW: {question['title']}", "status": "failed"}
            lines.insert(0, "This score is not final. It leaves out the parts that the instructor must mark.")
        output = "\n".join([*lines, *([] if tests else script.notes)])
        tests.append(test | {"output": output, "output_format": "text", "visibility": "after_published"})
    return tests


def main(root: Path) -> None:
    try:
        results = autograde(root)
    except Exception as error:
        reason = str(error) if isinstance(error, CourseError) else f"The grader failed: {type(error).__name__}: {error}"
        output = f"NEEDS REVIEW: not marked, so this score is not a mark. {reason}"
        results = {"score": 0, "output": output, "extra_data": {"status": "needs_review"}}
    results |= {"output_format": "text", "visibility": "visible", "stdout_visibility": "hidden"}
    write_whole(root / "results" / "results.json", json.dumps(results, indent=1))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
