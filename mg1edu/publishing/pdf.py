"""`mg1edu pdf`: the built site as one PDF.

`assets/binding.js` gathers the pages into a single document, so that Chromium itself makes the links and the
page numbers. It is printed twice: the first printing finds the page numbers for the table of contents.
"""

import html
import io
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from ..errors import CourseError
from ..files import write_whole
from .build import build
from .chromium import launch, require_chromium

PAPERS = ("a4", "letter")
SOLUTIONS = ("under", "back", "none")
"""Where the hints and solutions go: under each question, at the back of the book, or nowhere."""
_BLANK = '<!DOCTYPE html><html data-theme="light" data-mode="light"><meta charset="utf-8"><body></body></html>'
_REDIRECT = re.compile(r'\A\s*<meta http-equiv="Refresh" content="0; url=([^"]+)"')
_NEXT = re.compile(r'<link rel="next" title="[^"]*" href="([^"]+)"')


def pdf(course: Path, *, paper: str = "a4", solutions: str = "under") -> Path:
    """Bring the site up to date, print it, and return the PDF's path."""
    from playwright.sync_api import Error, sync_playwright  # slow to import, and no other command needs it

    for name, given, choices in (("the paper", paper, PAPERS), ("solutions", solutions, SOLUTIONS)):
        if given not in choices:
            raise CourseError(f"{name} must be one of {', '.join(choices)}, got {given!r}")
    target = course / "_build" / "mg1edu.pdf"
    with sync_playwright() as playwright:
        path = require_chromium(playwright)
    site = build(course)
    print("Printing the book.", flush=True)
    with sync_playwright() as playwright:
        try:
            content = print_site(launch(playwright, path).new_page(offline=True), site, paper, solutions)
        except Error as error:
            raise CourseError(f"the browser could not print the book: {error.message.splitlines()[0]}") from error
    write_whole(target, content)
    print(f"The PDF is {target}", flush=True)
    return target


def print_site(tab: Any, site: Path, paper: str, solutions: str = "under") -> bytes:
    for warning in _bind(tab, site, paper, solutions):
        print(f"Warning: {warning}", flush=True)
    places = _page_numbers(tab.pdf(prefer_css_page_size=True))
    tab.evaluate("places => mg1edu.numberContents(places)", places)
    content = tab.pdf(prefer_css_page_size=True, print_background=True, tagged=True)
    return _with_bookmarks(content, tab.evaluate("mg1edu.headings"))


def _bind(tab: Any, site: Path, paper: str, solutions: str) -> list[str]:
    """Lay the whole book out in this tab, and return what had to be left out."""
    tab.emulate_media(media="print", color_scheme="light")
    tab.set_default_timeout(0)  # a slow computer should be late, not fail
    with tempfile.TemporaryDirectory() as folder:
        blank = Path(folder) / "book.html"  # only a page that is itself a file may load the site's files
        blank.write_text(_BLANK, encoding="utf-8")
        tab.goto(blank.as_uri())
    tab.add_script_tag(url=(site / "_static" / "mg1edu" / "binding.js").as_uri())
    pages = [{"address": page.as_uri(), "source": source} for page, source in _reading_order(site)]
    return tab.evaluate("(given) => mg1edu.bind(...given)", [pages, paper, solutions])


def _reading_order(site: Path) -> Iterator[tuple[Path, str]]:
    """Each page and its HTML. Sphinx has chained them in the order of _toc.yml."""
    page = site / "index.html"
    while True:
        source = page.read_text(encoding="utf-8")
        if not (onward := _REDIRECT.search(source)):
            yield page, source
            if not (onward := _NEXT.search(source)):
                return
        page = (page.parent / unquote(html.unescape(onward[1]))).resolve()


def _page_numbers(content: bytes) -> dict[str, int]:
    """The page of every element that a link points to, by its id."""
    from pypdf import PdfReader

    reader = PdfReader(io.BytesIO(content))
    return {
        name.removeprefix("/"): index + 1
        for name, place in reader.named_destinations.items()
        if (index := reader.get_destination_page_number(place)) is not None
    }


def _with_bookmarks(content: bytes, headings: list[dict[str, Any]]) -> bytes:
    """Chromium can make bookmarks, but it writes a title twice if its heading moved to a new page."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import Fit

    reader = PdfReader(io.BytesIO(content))
    writer, places = PdfWriter(clone_from=reader), reader.named_destinations
    chapter = None
    for heading in headings:
        place = places[f"/{heading['id']}"]
        page, view = reader.get_destination_page_number(place), Fit.xyz(top=place.top)
        parent = None if heading["isTitle"] else chapter
        bookmark = writer.add_outline_item(
            title=heading["title"], page_number=page, parent=parent, fit=view, is_open=False
        )
        chapter = parent or bookmark
    writer.page_mode = "/UseOutlines"
    writer.write(whole := io.BytesIO())
    return whole.getvalue()
