"""Mark one notebook. Both `mg1edu grade` and the Gradescope autograder come through here."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path

from ..course import PACKAGE
from ..files import write_whole
from ..homework.marking import Answer, Mark, mark_question
from ..homework.release import Record, Release
from ..questions import Feedback
from .answers import Attempt, collect_answers
from .notebook import read_notebook
from .sandbox import Sandbox
from .submissions import File

DEFAULT_SECONDS = 30.0
_ENGINE = ("grading/*.py", "homework/portable/*.py", "answers/*.*", "text.py")


@dataclass
class Script:
    """A marked paper (a "script" in the exam sense): for each question, a mark for each part."""

    paper: list[Record]
    marks: list[list[Mark]]
    notes: list[str]

    def scores(self) -> dict[str, float | None]:
        """None for a question with a part that a person must decide."""
        return {
            question["id"]: None if any(m.score is None for m in marks) else sum(m.score or 0 for m in marks)
            for question, marks in zip(self.paper, self.marks, strict=True)
        }


class Marker:
    """With a `memory` folder, a notebook that was run before is not run again, so a batch can resume."""

    def __init__(self, release: Release, sandbox: Sandbox | None, seconds: float, memory: Path | None = None) -> None:
        self.release, self._sandbox, self._seconds = release, sandbox, seconds
        self._memory = memory if sandbox else None
        engine = b"".join(path.read_bytes() for name in _ENGINE for path in sorted(PACKAGE.glob(name)))
        self._setting = hashlib.sha256(engine + f"{release.to_json()}{sandbox and sandbox.method}{seconds}".encode())

    def mark(self, file: File, student_id: str) -> Script:
        paper = self.release.paper(student_id)
        try:
            attempt = self._attempt(file.read(), student_id, paper)
            return Script(paper, [mark_question(question, attempt.answers) for question in paper], attempt.notes)
        except Exception as error:  # a fault in the grader must not cost marks or stop the batch
            undecided = Mark(None, Feedback("malformed", remark=f"The grader failed: {type(error).__name__}: {error}"))
            return Script(paper, [[undecided] * len(question["parts"]) for question in paper], [])

    def _attempt(self, content: bytes, student_id: str, paper: list[Record]) -> Attempt:
        key = self._setting.copy()
        key.update(json.dumps(student_id).encode() + content)
        saved = self._memory / f"{key.hexdigest()}.json" if self._memory else None
        if saved and saved.exists():
            stored = json.loads(saved.read_bytes())
            return Attempt({name: Answer(**answer) for name, answer in stored["answers"].items()}, stored["notes"])
        attempt = collect_answers(read_notebook(content), paper, self._sandbox, self._seconds)
        if saved:
            write_whole(saved, json.dumps(asdict(attempt)))
        return attempt
