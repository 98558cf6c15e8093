"""Cut a lecture that has been run into slides, by the slide type that JupyterLab lets you set on each cell."""

import base64
import html
import mimetypes
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from nbformat import NotebookNode

from ..errors import CourseError
from ..prose import to_html

_NOTES = re.compile(r'<aside class="notes">(.*?)</aside>', re.S)
_MINUTES = re.compile(r"<strong>(\d+(?:\.\d+)?) min\.?</strong>")


@dataclass
class Slide:
    """The first of `parts` shows at once, and each of the others after a key press."""

    parts: list[str] = field(default_factory=lambda: [""])
    notes: str = ""
    background: str = ""
    """Further speaker's notes, from a figure's caption or a poll's solution."""

    @property
    def minutes(self) -> float:
        """The time allowed for the slide, which its notes state as **3 min.**"""
        found = _MINUTES.search(self.notes)
        return float(found[1]) if found else 0.0


def slide_type(cell: NotebookNode) -> str:
    return cell.metadata.get("slideshow", {}).get("slide_type", "")


def title_of(lecture: NotebookNode, file: Path) -> str:
    headings = (re.search(r"^# +(.+)", cell.source, re.M) for cell in lecture.cells if cell.cell_type == "markdown")
    return next((found[1].strip() for found in headings if found), file.stem)


def cut_into_slides(lecture: NotebookNode, file: Path) -> list[Slide]:
    slides: list[Slide] = []
    for cell in lecture.cells:
        kind = slide_type(cell)
        if kind == "skip":
            continue
        if kind in ("slide", "subslide") or not slides:
            slides.append(Slide())
        slide, shown = slides[-1], "".join(_pieces(cell, file))
        if kind == "notes":
            slide.notes += shown
            continue
        slide.background += "".join(_NOTES.findall(shown))
        if "pinned" in cell.metadata.get("tags", ()):
            shown = f'<div class="mg-pinned">{shown}</div>'
        if kind == "fragment":
            slide.parts.append("")
        slide.parts[-1] += _NOTES.sub("", shown)
    return slides


def _pieces(cell: NotebookNode, file: Path) -> Iterator[str]:
    if cell.cell_type == "markdown":
        yield _markdown(cell.source, cell, file)
        return
    if "show-input" in cell.metadata.get("tags", ()):
        yield f'<pre class="mg-code">{html.escape(cell.source)}</pre>'
    for output in cell.outputs:
        data = output.get("data", {})
        if "application/vnd.jupyter.widget-view+json" in data:
            raise CourseError(f"{file.name}: a deck has no kernel for the widget of this cell:\n\n{cell.source}")
        if 'mg-card mg-question"' in data.get("text/html", ""):
            raise CourseError(f"{file.name}: on a slide, use poll(…) in place of ask(…):\n\n{cell.source}")
        if "text/html" in data:
            yield data["text/html"]
        elif "text/markdown" in data:
            yield _markdown(data["text/markdown"], cell, file)
        elif "image/png" in data:
            description = html.escape(data.get("text/plain", ""))
            yield f'<img alt="{description}" src="data:image/png;base64,{data["image/png"]}">'
        elif output.get("name") != "stderr":
            yield f"<pre>{html.escape(output.get('text') or data.get('text/plain', ''))}</pre>"


def _markdown(text: str, cell: NotebookNode, file: Path) -> str:
    """Pictures go inside the deck, so that it can be moved, and needs no network."""

    def embed(found: re.Match[str]) -> str:
        name = unquote(html.unescape(found[1]))
        if attached := cell.get("attachments", {}).get(name.removeprefix("attachment:")):
            kind, content = next(iter(attached.items()))
        elif urlsplit(name).scheme == "data":
            return found[0]
        elif (file.parent / name).is_file():
            kind, content = mimetypes.guess_type(name)[0], base64.b64encode((file.parent / name).read_bytes()).decode()
        else:
            raise CourseError(f"{file.name} shows the picture {name}, which is not in {file.parent}. Save it there.")
        return f'<img src="data:{html.escape(f"{kind};base64,{content}")}"'

    return re.sub(r'<img src="([^"]*)"', embed, to_html(text))
