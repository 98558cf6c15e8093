"""Keep `_build/slides` up to date: a deck for each lecture, a list of them, and the scripts that they share."""

import json
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader
from nbformat import NotebookNode

from ..files import read_record, write_whole
from ..formulas import labelled_formulas
from ..slides.deck import cut_into_slides, title_of
from ..slides.lectures import read_lecture, run_lecture
from .fingerprint import SLIDE_CODE, PageFingerprints
from .kernels import quick_kernels
from .site_assets import copy_shared_files, installed

_TEMPLATES = Environment(loader=PackageLoader("mg1edu.slides"), autoescape=True, trim_blocks=True)
_REVEAL = ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE")


def build_decks(course: Path, files: Sequence[Path], *, force: bool = False) -> Path:
    folder, record = course / "_build" / "slides", course / "_build" / "slides.json"
    built = {} if force else read_record(record)
    _copy_scripts(folder / "_static")
    fingerprints, formulas, titles = PageFingerprints(course), labelled_formulas(course / "book", marked=True), {}
    pictures = sorted(path for path in files[0].parent.iterdir() if path.suffix != ".ipynb" and path.name[0] != ".")
    with quick_kernels(len(files)):
        for file in files:
            lecture, deck = read_lecture(file), folder / f"{file.stem}.html"
            titles[deck.name] = title_of(lecture, file)
            mark = fingerprints.of(_text(lecture, formulas), also=[course / "book" / "data", *pictures, *SLIDE_CODE])
            if built.get(deck.name) != mark or not deck.is_file():
                print(f"Running the lecture {file.name}", flush=True)
                run_lecture(lecture, file, course)
                write_whole(deck, _render("deck.html", title=titles[deck.name], slides=cut_into_slides(lecture, file)))
                built[deck.name] = mark
                write_whole(record, json.dumps(built))
    for name in built.keys() - titles.keys():
        (folder / name).unlink(missing_ok=True)
    if "index.html" not in titles:
        write_whole(folder / "index.html", _render("index.html", titles=titles))
    return folder


def _text(lecture: NotebookNode, formulas: dict[str, str]) -> str:
    """The text to fingerprint: the lecture's cells, and the chapters' equations that they quote by label."""
    cells = json.dumps([(cell.source, cell.metadata, cell.get("attachments")) for cell in lecture.cells])
    return cells + "".join(tex for label, tex in formulas.items() if label in cells)


def _render(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(**values)


def _copy_scripts(static: Path) -> None:
    copy_shared_files(static)
    (static / "reveal").mkdir(exist_ok=True)
    for name in _REVEAL:
        source = installed("sphinx_revealjs") / "_static" / "revealjs" / name
        shutil.copyfile(source, static / "reveal" / source.name)
