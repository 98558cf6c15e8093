"""`mg1edu sample`: a made-up class, to try the grader on. No real person is in it."""

import io
import json
import random
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ..answers import UnreadableAnswer, read_formula
from ..errors import CourseError
from ..files import write_whole
from ..homework.marking import model_answer, problem_of
from ..homework.notebooks import answer_code, posted_notebook, quoted
from ..homework.release import Record, Release, parts_of
from ..ipynb import notebook_text
from ..questions import Choice
from ..text import points

MOST_STUDENTS = 10_000
MISHAPS = {7: "missing", 13: "mistyped ID", 21: "a PDF", 34: "two submissions", 42: "damaged", 55: "an error"}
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


def _work(question: Record, skill: float, rng: random.Random) -> Iterator[tuple[str, str]]:
    """A student who sometimes makes a known mistake, and then carries it forward."""
    own: dict[str, float] = {}
    for part in question["parts"]:
        slips = rng.random() > skill and bool(part["mistakes"])
        if rng.random() < 0.03:
            continue
        if part["kind"] == "function":
            code = answer_code(part, solved=True)
            yield part["id"], code.replace("\n    return ", "\n    return 2 * ") if slips else code
            continue
        # The first mistake listed is made the commonest.
        wrong = part["mistakes"][int(rng.random() ** 2 * len(part["mistakes"]))][0] if slips else None
        if isinstance(problem := problem_of(part), Choice):
            typed = quoted(problem.letters[problem.options.index(wrong or part["answer"])])
        elif part["kind"] == "formula":
            typed = quoted(wrong or model_answer(part))
        else:
            own[part["letter"]] = value = _carry(part, own) if wrong is None else wrong
            typed = rng.choice([f"{value:.4g}", quoted(f"{value:.4g} {part['unit']}"), f"np.float64({value:.6g})"])
        yield part["id"], f"hw.answer({quoted(part['id'])}, {typed})"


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
                code = dict(answer for question in release.paper(typed) for answer in _work(question, skill, rng))
                if mishap == "an error":
                    code = {name: f"import not_installed\n{source}" for name, source in code.items()}
                text = fill_in(release, typed, code, blank=blank)
                text = {"a PDF": "%PDF-1.4\n", "damaged": text[:5000]}.get(mishap or "", text)
                name = f"student{number}synthetic_{1000 + number}_{50_000 + 2 * number + upload}_{release.homework}"
                archive.writestr(name + (".pdf" if mishap == "a PDF" else ".ipynb"), text)
    write_whole(folder / "submissions.zip", content.getvalue())
    write_whole(folder / "gradebook.csv", "\n".join(rows) + "\n")
