"""feedback.zip: the final feedback pages, named so that the platform hands each to its student."""

import os
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from .result import Result

_UPLOAD = {
    "Canvas": "Upload feedback.zip with Re-Upload Submissions. Canvas gives each page the name of the student's own "
    "file, so tell the class to rename it to end in .html.",
    "Moodle": "Upload feedback.zip with Upload multiple feedback files in a zip, among the grading actions.",
    "Brightspace": "Each page in feedback.zip starts with the name that Brightspace gave the student's upload.",
}
_NOT_FINAL = "their marks are not final"
_GROUP = "a group's number could take the page to another student"
_NO_UPLOAD = "the platform has no file of theirs to attach it to"


def write_feedback_zip(path: Path, homework: str, results: list[Result], pages: Mapping[str, Path]) -> list[str]:
    """`pages` are by student ID, and are copied one at a time. Returns notices."""
    senders = (glance.file.sender for result in results for glance in result.person.files)
    platform = next((sender.platform for sender in senders if sender), "")
    left_out: dict[str, list[str]] = {}
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".writing-") as folder:
        with zipfile.ZipFile(draft := Path(folder) / "draft", "w", zipfile.ZIP_DEFLATED) as archive:
            for result in (result for result in results if result.status != "missing"):
                page, reply = pages[result.person.id], _reply(result)
                if result.status != "graded":
                    left_out.setdefault(_NOT_FINAL, []).append(result.person.id)
                elif platform not in _UPLOAD:
                    archive.write(page, page.name)
                elif result.person.sent_by_group or not reply:
                    left_out.setdefault(_GROUP if reply else _NO_UPLOAD, []).append(result.person.id)
                else:
                    archive.write(page, f"{reply}feedback-{homework}.html")
            is_empty = not archive.filelist
        os.replace(draft, path)
    notices = [f"feedback.zip has no page for these, as {why}: {', '.join(ids)}." for why, ids in left_out.items()]
    return notices if is_empty or platform not in _UPLOAD else [_UPLOAD[platform], *notices]


def _reply(result: Result) -> str:
    """How the page's name must start. It comes from the marked file's name, never a typed ID, to reach the author."""
    person = result.person
    marked = person.notebooks[-1:] or sorted(
        person.files, key=lambda glance: (bool(glance.file.reply), glance.file.order)
    )
    return marked[-1].file.reply if marked else ""
