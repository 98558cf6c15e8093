"""The outputs stored in a downloaded chapter, so that it can be read without being run.

They are converted from the page's outputs. Those cannot be used as they are: their HTML needs the book's scripts and
styles, which a viewer strips from a notebook that it has not run.
"""

import base64
import html
import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_output

from ..ipynb import preview_output
from ..questions import Question
from ..questions.card import Card
from . import previews

_WITHHELD = {"remove-cell", "remove-output", "remove-stdout", "hide-cell", "hide-output"}
_SELF_CONTAINED = ("text/plain", "text/markdown", "text/latex", "text/html", "image/png", "image/jpeg", "image/svg+xml")
_FIGURE = re.compile(
    r'<figure class="mg-figure"><div role="img" aria-label="([^"]*)">(<svg.*?</svg>).*?<figcaption>(.*?)</figcaption>',
    re.S,
)
_QUESTION = re.compile(r'<div class="mg-card mg-question"[^>]* id="([^"]+)"')
_EXPLORER = re.compile(r'<div [^>]*aria-label="(Explorer): ([^"]*)".*?role="img" aria-label="([^"]*)"', re.S)
_SCENE = re.compile(r'<div [^>]*aria-label="(Live queue): ([^"]*)".*?class="mg-scene"><p>(.*?)</p>', re.S)
_PREDICTION = re.compile(
    r'<div class="mg-predict">.*?<p>(.*?)</p><form>.*?<script[^>]*>(.*?)</script></div>(<div class="mg-coverable">)?',
    re.S,
)
_FORMULA_OR_TAG = re.compile(r'<(?:span|div) class="math \w+">\s*\\[(\[](.*?)\\[)\]]\s*</\w+>|(<[^>]*>)|([^<]+)', re.S)


def cells_as_run(file: Path) -> list[NotebookNode]:
    """The code cells of the notebook that the build saved when it last ran a page, if it is still there."""
    cells = nbformat.read(file, 4).cells if file.is_file() else []
    return [cell for cell in cells if cell.cell_type == "code"]


def stored_outputs(cell: NotebookNode, bank: Mapping[str, Question]) -> Iterator[NotebookNode]:
    """The outputs to store for a cell that the build has run. Output that the page hides is left out."""
    if _WITHHELD.intersection(cell.metadata.get("tags", ())):
        return
    printed = None
    for output in cell.outputs:
        if output.get("name") == "stdout" and printed:
            printed.text += output.text  # the kernel splits printed text at arbitrary points
        elif output.get("name") == "stdout":
            yield (printed := new_output("stream", text=output.text))
        elif "data" in output:
            printed = None
            yield from _of_the_course(output.data.get("text/html", ""), bank) or _of_any_other(output)


def _of_the_course(markup: str, bank: Mapping[str, Question]) -> list[NotebookNode]:
    if found := _FIGURE.match(markup):
        description, drawing, caption = found.groups()
        image = {"text/html": _image(drawing, description), "text/plain": html.unescape(description)}
        return [new_output("display_data", image), preview_output(_markdown(caption))]
    if (found := _QUESTION.match(markup)) and (question := bank.get(found[1])):
        return [preview_output(previews.asked(Card(question).name, question.variant(0)))]
    if found := _EXPLORER.match(markup) or _SCENE.match(markup):
        return [preview_output(previews.picture(*map(html.unescape, found.groups())))]
    if found := _PREDICTION.match(markup):
        asking = previews.prediction(_markdown(found[1]), json.loads(found[2])["options"])
        # Take each output's first MIME type, which is the one shown. If that is HTML, Markdown can hold it.
        behind = "\n\n".join(next(iter(each.data.values())) for each in _of_the_course(markup[found.end() :], bank))
        return [preview_output(f"{asking}\n\n{previews.covered(behind)}" if behind else asking)]
    return []


def _of_any_other(output: NotebookNode) -> list[NotebookNode]:
    data = {kind: output.data[kind] for kind in _SELF_CONTAINED if kind in output.data}
    if "<script" in data.get("text/html", ""):
        return [preview_output("*Run the notebook to see this.*")]
    return [new_output("display_data", data, metadata=output.metadata)] if data else []


def _image(drawing: str, description: str) -> str:
    """The drawing as an <img>, since JupyterLab refuses an untrusted SVG output.

    An <img> cannot follow the theme, so it gets dark lines on a white background.
    """
    opening, _, rest = drawing.partition(">")
    on_paper = f'{opening} color="#1a1a1a"><rect width="100%" height="100%" fill="white"/>{rest}'
    source = f"data:image/svg+xml;base64,{base64.b64encode(on_paper.encode()).decode()}"
    return f'<img alt="{description}" style="max-width: 100%" src="{source}">'


def _markdown(inline_html: str) -> str:
    """Undo `to_inline_html`. Its tags can stay, but a notebook wants its formulas between dollar signs."""

    def piece(found: re.Match[str]) -> str:
        tex, tag, words = found.groups()
        return tag or (previews.as_text(html.unescape(words)) if words else f"${html.unescape(tex)}$")

    return _FORMULA_OR_TAG.sub(piece, inline_html)
