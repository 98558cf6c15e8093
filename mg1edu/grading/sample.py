"""`mg1edu sample`: a made-up class, to try the grader on. No real person is in it."""

import io
import json
import random
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..answers import UnreadableAnswer, read_formula
from ..errors import CourseError
from ..files import write_whole
from ..homework.marking import model_answer, problem_of
from ..homework.notebooks import answer_code, posted_notebook, quoted
from ..homework.portable.receipts import Receipt, digest
from ..homework.release import Record, Release, parts_of
from ..ipynb import notebook_text
from ..questions import Choice
from ..text import points

MOST_STUDENTS = 10_000
MISHAPS = {7: "missing", 13: "mistyped ID", 21: "a PDF", 34: "two submissions", 42: "damaged", 55: "no output"}
"""What goes wrong for the student with each number, so that the report has something to show."""


def sample_id(number: int) -> str:
    return f"SAMPLE{number:04}"


def fill_in(release: Release, student_id: str, code: dict[str, str], *, blank: str | None = None) -> str:
    """The posted notebook, with this ID typed in and these parts' answer cells replaced."""
    text = blank or notebook_text(posted_notebook(release))
    notebook = json.loads(text)
    replacements = {answer_code(p): code[p["id"]] for p in parts_of(release.paper(student_id)) if p["id"] in code}
    replacements['student_id = ""'] = f"student_id = {quoted(student_id)}"
    for cell in notebook["cells"]:
        cell["source"] = replacements.get("".join(cell["source"]), cell["source"])
    return json.dumps(notebook, ensure_ascii=False, indent=1)


def as_if_run(release: Release, student_id: str, notebook: str, values: dict[str, Any]) -> str:
    """The notebook, with a receipt for each of these parts' plain values under the cell that answers it."""
    content = json.loads(notebook)
    for cell in content["cells"]:
        source = "".join(cell["source"])
        for part_id in (name for name in values if f"hw.answer({quoted(name)}" in source):
            receipt = Receipt(release.code, student_id, part_id, values[part_id], cell=digest(source))
            cell["outputs"].append({"output_type": "stream", "name": "stdout", "text": receipt.line() + "\n"})
    return json.dumps(content, ensure_ascii=False, indent=1)


def _work(question: Record, skill: float, rng: random.Random) -> Iterator[tuple[str, str, Any]]:
    """Each part's id, code and value, for a student who sometimes makes a known mistake and carries it forward."""
    own: dict[str, float] = {}
    for part in question["parts"]:
        slips = rng.random() > skill and bool(part["mistakes"])
        if rng.random() < 0.03:
            continue
        if part["kind"] == "function":
            if slips:
                yield part["id"], answer_code(part).replace("\n    ...", "\n    return 0"), [0] * len(part["cases"])
            else:
                yield part["id"], answer_code(part, solved=True), part["answer"]
            continue
        # The first mistake listed is made the commonest.
        wrong = part["mistakes"][int(rng.random() ** 2 * len(part["mistakes"]))][0] if slips else None
        value: Any
        if isinstance(problem := problem_of(part), Choice):
            value = problem.letters[problem.options.index(wrong or part["answer"])]
        elif part["kind"] == "formula":
            value = wrong or model_answer(part)
        else:
            own[part["letter"]] = number = _carry(part, own) if wrong is None else wrong
            value = rng.choice([float(f"{number:.6g}"), f"{number:.4g} {part['unit']}"])
        answer = f"hw.answer({quoted(part['id'])}, {{}})"
        is_computed = isinstance(value, float) and rng.random() < 0.7
        code = f'mine = float("{value}")\n{answer.format("mine")}' if is_computed else answer.format(quoted(value))
        yield part["id"], code, value


def _carry(part: Record, own: dict[str, float]) -> float:
    try:
        return read_formula(part["carried"], list(own)).evaluate(own)
    except UnreadableAnswer:
        return part["answer"]


def write_sample(release: Release, folder: Path, students: int) -> None:
    """A Canvas-style download and gradebook."""
    if not 1 <= students <= MOST_STUDENTS:
        raise CourseError(f"--students must be from 1 to {MOST_STUDENTS:,}, got {students}")
    if taken := [path for name in ("submissions.zip", "gradebook.csv") if (path := folder / name).exists()]:
        raise CourseError(f"{taken[0]} exists, and may be real; name another folder")
    rng, blank = random.Random(0), notebook_text(posted_notebook(release))
    rows = [
        f"Student,ID,SIS User ID,SIS Login ID,Section,{release.homework} (1)",
        f"    Points Possible,,,,,{points(sum(release.max_scores().values()))}",
    ]
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(1, students + 1):
            rows.append(f'"Student {number}, Synthetic",{1000 + number},{sample_id(number)},sample{number},Synthetic,')
            mishap, skill = MISHAPS.get(number), rng.betavariate(5, 1.6)
            typed = sample_id(number).replace("SAMPLE", "SAMPEL" if mishap == "mistyped ID" else "SAMPLE")
            for upload in range({"missing": 0, "two submissions": 2}.get(mishap or "", 1)):
                work = [answer for question in release.paper(typed) for answer in _work(question, skill, rng)]
                text = fill_in(release, typed, {name: code for name, code, _ in work}, blank=blank)
                if mishap != "no output":
                    text = as_if_run(release, typed, text, {name: value for name, _, value in work})
                text = {"a PDF": "%PDF-1.4\n", "damaged": text[:5000]}.get(mishap or "", text)
                name = f"student{number}synthetic_{1000 + number}_{50_000 + 2 * number + upload}_{release.homework}"
                archive.writestr(name + (".pdf" if mishap == "a PDF" else ".ipynb"), text)
    write_whole(folder / "submissions.zip", content.getvalue())
    write_whole(folder / "gradebook.csv", "\n".join(rows) + "\n")
