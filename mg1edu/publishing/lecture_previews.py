"""`mg1edu previews`: store in each lecture what its cells will show, for those who read it without running it."""

import inspect
import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import nbformat
from IPython import get_ipython

from ..drawn import Scene
from ..errors import CourseError
from ..explorers import Explorer
from ..files import write_whole
from ..ipynb import is_preview, preview_output
from ..lecture import Equation, Poll
from ..plots import Figure
from ..predictions import Prediction
from ..prose import STATIC_PAGE_VARIABLE
from ..questions.card import Card
from ..slides.lectures import read_lecture, run_lecture
from . import previews
from .kernels import quick_kernels

_FIRST = "from mg1edu.publishing.lecture_previews import use_preview_faces as _use; _use()"


def _equation(equation: Equation) -> str:
    tex = " ".join(equation.unbroken_tex().split())
    shown = rf"\boxed{{{tex}}}" if equation.boxed else tex
    return f"{equation.reason}\n\n$${shown}$$".strip()


def _poll(poll: Poll) -> str:
    # A question's title can give its answer away, and a slide does not show it either.
    return previews.question("Poll", poll.problem.statement, (option.text for option in poll.options))


def _prediction(prediction: Prediction) -> str:
    asking, face = previews.prediction(prediction.question, prediction.options), FACES.get(type(prediction.picture))
    return f"{asking}\n\n{previews.covered(face(prediction.picture))}" if face else asking


FACES: dict[type, Callable[[Any], str]] = {
    Equation: _equation,
    Poll: _poll,
    Prediction: _prediction,
    Card: lambda card: previews.asked(card.name, card.question.variant(0)),
    Figure: lambda figure: previews.picture("Figure", "", inspect.getdoc(figure.draw) or ""),
    Explorer: lambda explorer: previews.picture("Explorer", explorer.title, explorer.description),
    Scene: lambda scene: previews.picture("Live queue", scene.title, scene.description),
}
"""The Markdown for each kind of thing that a lecture shows. What `say` gives is Markdown already."""


def use_preview_faces() -> None:
    """From now on, this kernel displays Markdown alone, and so draws nothing."""
    del os.environ[STATIC_PAGE_VARIABLE]  # or an equation's colours would need the deck's stylesheet
    formatter = get_ipython().display_formatter
    formatter.active_types = ["text/markdown"]
    for kind, face in FACES.items():
        formatter.mimebundle_formatter.for_type(kind, lambda shown, face=face: {"text/markdown": face(shown)})


def write_previews(course: Path, files: Sequence[Path]) -> None:
    """Bring these lectures' previews up to date. One that fails is left as it was, and does not stop the others."""
    faults = []
    with quick_kernels(len(files)):
        for file in files:
            try:
                print(f"{file.name}: {_refresh(file, course)}", flush=True)
            except (CourseError, OSError) as fault:
                faults.append(str(fault))
    if faults:
        raise CourseError("\n\n".join(faults))


def _refresh(file: Path, course: Path) -> str:
    before = file.read_bytes()
    fresh = _previews_by_cell(file, course)
    # Plain JSON, since nbformat would also upgrade and reorder the rest of the notebook.
    saved = json.loads(before.decode("utf-8-sig"))
    if "cells" not in saved:
        raise CourseError(f"{file.name} is in an old format. Open it in JupyterLab, save it, and try again.")
    if file.read_bytes() != before:
        raise CourseError(f"{file.name} was saved while it ran, so it is left as it is. Try again.")
    changed = kept = 0
    for cell, texts in zip((cell for cell in saved["cells"] if cell["cell_type"] == "code"), fresh, strict=True):
        outputs = cell.get("outputs", [])
        if not all(map(is_preview, outputs)):
            kept += bool(texts)
        elif texts != ["".join(output.get("data", {}).get("text/markdown", "")) for output in outputs]:
            cell["outputs"] = [_as_saved(text) for text in texts]
            changed += 1
    if changed:
        _save(saved, file.resolve(), newline="\r\n" if b"\r\n" in before else "\n")
    report = f"refreshed {_cells(changed)}." if changed else "nothing to refresh."
    advice = f" Kept your own outputs in {_cells(kept)}; for previews there, clear them, save, and run this again."
    return report + advice * bool(kept)


def _cells(count: int) -> str:
    return f"{count} cell{'s' * (count != 1)}"


def _previews_by_cell(file: Path, course: Path) -> list[list[str]]:
    """The lecture is run as for its deck, since `say` quotes numbers that its code computes."""
    lecture = read_lecture(file)
    cells = [cell for cell in lecture.cells if cell.cell_type == "code"]
    lecture.cells = [nbformat.v4.new_code_cell(_FIRST), *cells]
    run_lecture(lecture, file, course)
    return [
        [out.data["text/markdown"] for out in cell.outputs if "text/markdown" in out.get("data", {})] for cell in cells
    ]


def _as_saved(markdown: str) -> dict[str, Any]:
    """A preview with its keys and lines as Jupyter writes them, so that saving in Jupyter changes nothing."""
    output = preview_output(markdown) | {"data": {"text/markdown": markdown.splitlines(keepends=True)}}
    return dict(sorted(output.items()))


def _save(notebook: dict[str, Any], file: Path, newline: str) -> None:
    mode = file.stat().st_mode
    write_whole(file, (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").replace("\n", newline))
    file.chmod(mode)
