"""The data behind the search, and behind the notes on symbols and equation references.

Both are written as scripts, since a page that is opened as a file may load nothing else.
"""

import html
import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ..prose import to_inline_html
from .notation import Notation, symbols_in

NOTATION_PAGE = "book/notation.md"
# What to index in the cells' HTML: captions, questions without their answers, and the library's reference entries.
_WORTH_FINDING = re.compile(
    r'<figcaption.*?</figcaption>|mg-question"[^>]*>(?P<question>.*?)<script|<dt><code>.*?(?=<dt>|</dd>)', re.S
)


class _Lookup:
    def start(self, app: Sphinx) -> None:
        self.notation = Notation(Path(app.srcdir) / NOTATION_PAGE)
        self.sections: list[dict[str, Any]] = []
        self.equations: dict[str, dict[str, Any]] = {}

    def read_page(self, app: Sphinx, doctree: nodes.document, page: str) -> None:
        number = re.match(r"\d+", page.rpartition("/")[2])
        known = self.notation.in_chapter(int(number[0])) if number else {}  # other pages mix the chapters' symbols
        for formula in doctree.findall(lambda node: isinstance(node, nodes.math | nodes.math_block)):
            symbols = symbols_in(formula.astext(), known)
            if symbols:
                formula["classes"] += ["mg-explained", "-".join(["mg-symbols", *map(str, symbols)])]
            for name in formula["ids"] if number else ():
                where = _headings(formula)
                self.equations[name] = {"tex": formula.astext(), "where": where, "symbols": symbols}
        address = app.builder.get_target_uri(page)
        for section in filter(_is_titled, doctree.findall(nodes.section)):
            anchor = f"#{section['ids'][0]}" if isinstance(section.parent, nodes.section) else ""
            texts = [text for each in _passages(section) if (text := " ".join(each.split()))]
            self.sections.append({"address": address + anchor, "headings": _headings(section), "texts": texts})

    def write(self, app: Sphinx, error: Exception | None) -> None:
        if error or app.builder.format != "html":
            return
        symbols = [[to_inline_html(each.symbols), to_inline_html(each.meaning)] for each in self.notation.entries]
        for name, data in (
            ("lookup", {"symbols": symbols, "equations": self.equations}),
            ("search", {"sections": self.sections, "names": self.notation.names}),
        ):
            file = Path(app.outdir) / "_static" / "mg1edu" / f"{name}-data.js"
            file.write_text(f"mg1edu.{name} = {json.dumps(data)};\n", encoding="utf-8")


def register(app: Sphinx) -> None:
    lookup = _Lookup()
    app.connect("builder-inited", lookup.start)
    app.connect("doctree-resolved", lookup.read_page, priority=400)
    app.connect("build-finished", lookup.write)


def _is_titled(node: nodes.Node) -> bool:
    return isinstance(node, nodes.section) and bool(node.children) and isinstance(node[0], nodes.title)


def _headings(node: Any) -> list[str]:
    """The headings above a node, from the page's title down."""
    above = _headings(node.parent) if node.parent else []
    return [*above, _text(node[0])] if _is_titled(node) else above


def _text(node: nodes.Node) -> str:
    """Plain text, with formulas as TeX between \\( and \\)."""
    if isinstance(node, nodes.math):
        return rf"\({node.astext()}\)"
    if isinstance(node, nodes.Text):
        return node.astext()
    return "" if isinstance(node, nodes.raw) else "".join(map(_text, node.children))


def _passages(parent: nodes.Element) -> Iterator[str]:
    """The paragraphs of a section, without those of its subsections."""
    for node in parent.children:
        if isinstance(node, nodes.row):
            yield " · ".join(filter(None, map(_text, node.children)))
        elif isinstance(node, nodes.paragraph) or (isinstance(node, nodes.title) and not _is_titled(parent)):
            yield _text(node)
        elif isinstance(node, nodes.raw):
            for found in _WORTH_FINDING.finditer(node.astext()):
                spaced = re.sub(r"</(p|dt)>", " ", found["question"] or found[0])
                yield html.unescape(re.sub(r"<[^>]*>", "", spaced))
        elif isinstance(node, nodes.Element) and not _is_titled(node):
            yield from _passages(node)
