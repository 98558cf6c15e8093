"""Read a lecture notebook, and run it."""

import os
import subprocess
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError

from ..course import COURSE_VARIABLE
from ..errors import CourseError
from ..prose import ONE_THREAD, STATIC_PAGE_VARIABLE
from ..text import without_colours

_SECONDS_FOR_A_CELL = 300
_FIRST = "from mg1edu.slides.faces import use_slide_faces as _use; _use()"


def read_lecture(file: Path) -> nbformat.NotebookNode:
    """The lecture without its outputs, so that running and saving it in JupyterLab does not count as a change."""
    try:
        saved = nbformat.reads(file.read_bytes().decode("utf-8-sig"), as_version=4)
        cells = [_bare(cell) for cell in saved.cells if cell.cell_type != "raw"]
    except (ValueError, AssertionError, AttributeError, KeyError, TypeError, nbformat.ValidationError) as error:
        raise CourseError(f"{file} is not a notebook that can be read: {error!s:.200}") from None
    return nbformat.v4.new_notebook(cells=cells)


def _bare(cell: nbformat.NotebookNode) -> nbformat.NotebookNode:
    make = nbformat.v4.new_code_cell if cell.cell_type == "code" else nbformat.v4.new_markdown_cell
    kept = {key: cell.metadata[key] for key in ("slideshow", "tags") if key in cell.metadata}
    attachments = {"attachments": cell.attachments} if cell.get("attachments") else {}
    return make(cell.source, metadata=kept, **attachments)


def run_lecture(lecture: nbformat.NotebookNode, file: Path, course: Path) -> None:
    """Fill in the outputs, as a deck shows them."""
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # or a kernel named python3 elsewhere could be chosen
    environment = {**ONE_THREAD, **os.environ, STATIC_PAGE_VARIABLE: "1", COURSE_VARIABLE: str(course)}
    lecture.cells.insert(0, nbformat.v4.new_code_cell(_FIRST, metadata={"slideshow": {"slide_type": "skip"}}))
    client = NotebookClient(
        lecture,
        kernel_name="python3",
        timeout=_SECONDS_FOR_A_CELL,
        coalesce_streams=True,
    )
    try:
        client.execute(env=environment, cwd=str(file.parent), stderr=subprocess.DEVNULL)
    except CellExecutionError as error:
        failed = next(c for c in lecture.cells if any(out.output_type == "error" for out in c.get("outputs", ())))
        cause = without_colours(error.evalue)
        raise CourseError(f"{file.name} stopped at this cell:\n\n{failed.source}\n\n{error.ename}: {cause}") from None
    except (CellTimeoutError, RuntimeError) as error:  # a RuntimeError means that the kernel died
        raise CourseError(f"{file.name} did not run to its end: {error}") from None
