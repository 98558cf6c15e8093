"""The review page's questions, gathered from the chapters' own cards, so that the two cannot differ."""

import html
import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx

from ..errors import CourseError
from ..prose import to_html
from .build import AUTHOR_NOTE

GUIDE = "book/review.toml"
_CARD = re.compile(r'mg-card mg-question"[^>]* id="([^"]+)".*?<script type="application/json">(.*?)</script>', re.S)
_TEACHES_NOTHING = re.compile("exercises|problems|questions|summing up|summary", re.I)
_POINTS_OUTSIDE = re.compile(
    r"\b(this|last|previous|preceding) (chapter|section|question|exercise)\b|\b(exercise|quick check) \d"
    r"|\b(equation|formula|figure|table) \(?\d+\.\d|\b(equation|formula|figure|table|explorer|example) above\b"
    r"|\b(as|see|shown|described|given) above\b|\bthe \w+ above( has| is| was|[,.;:?])",
    re.I,
)


@dataclass
class Guide:
    """What a course says about its questions in `book/review.toml`. docs/review.md describes the file."""

    sections: dict[str, str] = field(default_factory=dict)
    context: dict[str, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)


def read_guide(course: Path) -> Guide:
    file = course / GUIDE
    try:
        stated = tomllib.loads(file.read_text(encoding="utf-8-sig")) if file.is_file() else {}
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise CourseError(f"{GUIDE} must be TOML, in UTF-8: {error}") from error
    if (version := stated.pop("format", 1)) != 1:
        raise CourseError(f"{GUIDE} has format {version!r}, and this mg1edu reads format 1")
    empty = vars(Guide())
    for key, value in stated.items():
        if key not in empty:
            raise CourseError(f"{GUIDE} has the key {key!r}; it may have {', '.join(empty)}")
        texts = value.values() if isinstance(value, dict) else value
        if type(value) is not type(empty[key]) or not all(isinstance(text, str) for text in texts):
            shape = "a list of ids in quotes" if key == "left_out" else 'a table of lines such as id = "text"'
            raise CourseError(f"{key} in {GUIDE} must be {shape}")
    return Guide(**stated)


def leans_on_its_page(statement: str) -> bool:
    return bool(_POINTS_OUTSIDE.search(" ".join(statement.split())))


def register(app: Sphinx) -> None:
    app.connect("build-finished", _write_questions, priority=400)


def _write_questions(app: Sphinx, error: Exception | None) -> None:
    """Write each chapter's questions as a script, since a page that is opened as a file may load nothing else."""
    if error or app.builder.format != "html":
        return
    guide, folder = read_guide(Path(app.srcdir)), Path(app.outdir) / "_static" / "mg1edu" / "review"
    folder.mkdir(parents=True, exist_ok=True)
    chapters: list[dict[str, Any]] = []
    listed = set(guide.left_out)
    trees = {page: app.env.get_doctree(page) for page in app.env.collect_relations()}
    for page, tree in trees.items():
        questions, variants = [], {}
        for name, card, asked_in in _cards(tree):
            if name in listed or any(leans_on_its_page(each["statement"]) for each in card["variants"]):
                continue
            listed.add(name)  # a question that two pages ask belongs to the first
            lead_in = to_html(guide.context.get(name, ""))
            variants[name] = [each | {"statement": lead_in + each["statement"]} for each in card["variants"]]
            topic = _link(app, *(_named_section(name, guide, {page: tree} | trees) or (page, _around(asked_in))))
            questions.append({"id": name, "kind": card["kind"], "topic": topic})
        if questions:
            script = f"chapter-{len(chapters) + 1}.js"
            _write_script(folder / script, "variants", variants)
            chapters.append(_link(app, page, None) | {"script": script, "questions": questions})
    _write_script(folder / "contents.js", "chapters", chapters)


def _write_script(file: Path, name: str, data: object) -> None:
    file.write_text(f"mg1edu.review.receive({json.dumps({name: data}, separators=(',', ':'))});\n", encoding="utf-8")


def _cards(tree: nodes.document) -> Iterator[tuple[str, dict[str, Any], nodes.Element]]:
    for raw in tree.findall(nodes.raw):
        for name, data in _CARD.findall(raw.astext()):
            yield html.unescape(name), json.loads(data), raw


def _named_section(name: str, guide: Guide, trees: dict[str, nodes.document]) -> tuple[str, nodes.Element] | None:
    """The page and section to which the guide sends this question, if it does."""
    if heading := guide.sections.get(name):
        for page, tree in trees.items():
            for section in tree.findall(nodes.section):
                if _heading(section) == heading.replace("’", "'"):
                    return page, section
        print(f"{AUTHOR_NOTE}{GUIDE} sends {name} to {heading!r}, which is no heading of the book.", flush=True)
    return None


def _around(card: nodes.Element) -> nodes.Element | None:
    """The section that asks a question. For an exercise it is None, which stands for the whole chapter."""
    around = []
    while card := card.parent:
        if isinstance(card, nodes.section) and _heading(card):
            around.append(card)
    below_title = around[:-1]
    is_exercise = any(_TEACHES_NOTHING.fullmatch(_heading(section)) for section in below_title)
    return below_title[0] if below_title and not is_exercise else None


def _heading(section: nodes.Element) -> str:
    return section[0].astext().replace("’", "'") if len(section) and isinstance(section[0], nodes.title) else ""


def _link(app: Sphinx, page: str, section: nodes.Element | None) -> dict[str, str]:
    """The title, with its number if it has one, and the address from the top of the site."""
    anchor = f"#{section['ids'][0]}" if section else ""
    number = ".".join(map(str, app.env.toc_secnumbers.get(page, {}).get(anchor) or ()))
    parts = section.next_node(nodes.title) if section else app.env.titles[page]
    title = "".join(rf"\({part.astext()}\)" if isinstance(part, nodes.math) else part.astext() for part in parts)
    return {"title": f"{number}. {title}" if number else title, "address": f"{quote(page)}.html{anchor}"}
