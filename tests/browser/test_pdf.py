"""The book on paper: `mg1edu pdf`, and a reader's own Ctrl+P."""

import html
import io
import os
import re
import shutil
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader
from quick import sample
from support import BANK, PAGES, ROOT, command

from mg1edu import explorers
from mg1edu.explorers.stills import stills
from mg1edu.publishing.chromium import BROWSER_VARIABLE
from mg1edu.publishing.pdf import print_site

CUT_OFF = """() => {
    const outside = ({ left, right }) => left < -1 || right > document.body.offsetWidth + 1;
    const scrolls = (node) => node.matches("pre") && node.scrollWidth > node.clientWidth + 1;
    return [...document.querySelectorAll("mjx-math, table, pre, .mg-figure svg, .main-svg, .mg-card, dt")]
        .filter((node) => outside(node.getBoundingClientRect()) || scrolls(node))
        .map((node) => node.closest("[id]").id);
}"""
DRAWN = """(cards) => cards.map((card) => {
    const { scene, pen: { canvas, context }, summary } = card.player.player ?? card.player;
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    let inked = 0;
    for (let i = 3; i < data.length; i += 4) inked += data[i] > 0;
    return [summary.textContent, scene.isTelling(), (4 * inked) / data.length];
})"""
STILLS = """() => [...document.querySelectorAll(".mg-explorer")].map((card) => [
    [...card.querySelectorAll(".mg-settings")].map((line) => line.textContent),
    [...card.querySelectorAll(".mg-plot")].map((plot) =>
        [...plot.querySelectorAll(".trace path")].map((path) => path.outerHTML).join()),
])"""


def letters(text):
    """Spacing and punctuation do not survive being read back from a PDF."""
    return re.sub(r"[^a-z0-9]", "", text.lower())


def links(page):
    return [note.get_object() for note in page.get("/Annots", [])]


def read(page):
    """The page's text, and its lines from the top down."""
    lines = defaultdict(str)

    def note(text, transform, matrix, *_):
        if letters(text):  # a stretched brace is drawn from far off its line
            lines[round(matrix[5] * transform[3] + transform[5])] += text

    return page.extract_text(visitor_text=note), [lines[height].strip() for height in sorted(lines, reverse=True)]


def flattened(outline):
    return [entry for item in outline for entry in (flattened(item) if isinstance(item, list) else [item])]


@pytest.fixture(scope="module")
def book(browser, site):
    tab, requests = browser.new_page(offline=True), []
    tab.on("request", lambda request: requests.append(request.url))
    reader = PdfReader(io.BytesIO(print_site(tab, site, "a4")))
    texts, lines = zip(*map(read, reader.pages), strict=True)
    articles = {
        name: BeautifulSoup((site / "book" / f"{name}.html").read_text(encoding="utf-8"), "html.parser").article
        for name in re.findall(r"book/([\w-]+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
    }
    assert sorted(articles) == PAGES
    yield SimpleNamespace(
        tab=tab,
        requests=requests,
        reader=reader,
        texts=texts,
        lines=lines,
        whole=letters("".join(texts)),
        articles=articles,
    )
    tab.close()


def headings(book):
    return [each.text.removesuffix("#") for page in book.articles.values() for each in page.select("h1, h2")]


def test_the_contents_and_the_bookmarks_give_the_page_of_every_heading(book):
    bookmarks = flattened(book.reader.outline)
    assert [bookmark.title for bookmark in bookmarks] == headings(book)
    numbers = [book.reader.get_destination_page_number(bookmark) + 1 for bookmark in bookmarks]
    assert numbers == sorted(numbers)
    contents = letters("".join(book.texts[1 : numbers[0] - 1]))
    listed = [link for page in book.reader.pages[1 : numbers[0] - 1] for link in links(page)]
    for title, number, link in zip(headings(book), numbers, listed, strict=True):
        assert letters(f"{title} {number}") in contents
        assert letters(title) in map(letters, book.lines[number - 1][1:]), (title, number)
        assert book.reader.get_destination_page_number(book.reader.named_destinations[link["/Dest"]]) == number - 1


def test_pages_are_a4_and_numbered_and_none_ends_with_a_heading(book):
    assert [round(side) for side in book.reader.pages[0].mediabox[2:]] == [595, 842]
    assert "The M/G/1 Queue" in book.texts[0]
    titles = {letters(each.text) for page in book.articles.values() for each in page.select("h2, h3")}
    first = book.reader.get_destination_page_number(book.reader.outline[0])
    for number, (running_head, *body, foot) in enumerate(book.lines[first:], start=first + 1):
        assert running_head.startswith("The M/G/1 Queue")
        assert foot == str(number)
        assert letters(body[-1]) not in titles, number


def test_links_stay_in_the_pdf_or_go_to_the_web(book):
    every = [link for page in book.reader.pages for link in links(page)]
    inward = {link["/Dest"] for link in every if "/Dest" in link}
    assert inward <= set(book.reader.named_destinations)
    outward = {link["/A"]["/URI"] for link in every if "/Dest" not in link}
    assert outward
    assert all(address.startswith(("https://", "http://")) for address in outward)
    assert book.tab.evaluate("[...document.links].filter((a) => a.hash && !a.host && !window[a.hash.slice(1)])") == []
    (formula,) = (name for name in inward if name.endswith("-equation-pk"))
    number = book.articles["03-pollaczek-khinchine"].select_one("#equation-pk .eqno").text.removesuffix("#")
    assert number in book.texts[book.reader.get_destination_page_number(book.reader.named_destinations[formula])]
    assert {address.partition(":")[0] for address in book.requests} == {"file"}


def phrases(markup):
    """The stretches of plain words between the formulas."""
    stretches = re.split(r"\\[(\[].*?\\[)\]]|<[^>]+>", markup, flags=re.S)
    return [letters(html.unescape(stretch)) for stretch in stretches]


def test_every_question_is_there_with_its_options_and_solution(book):
    asked = [BANK[card["id"]] for page in book.articles.values() for card in page.select(".mg-question")]
    starts = [book.whole.index(letters(question.label + question.title)) for question in asked]
    assert len(asked) > 100
    for question, (start, end) in zip(asked, pairwise([*starts, len(book.whole)]), strict=True):
        page, printed = question.variant(0).for_page(), book.whole[start:end]
        assert "solution" in printed, question.id
        for part in (page["statement"], *(option[1] for option in page.get("options", [])), page["solution"]):
            assert [phrase for phrase in phrases(part) if phrase not in printed] == [], question.id


def test_every_folded_note_is_open_and_no_furniture_is_printed(book):
    notes = [note for page in book.articles.values() for note in page.select("details p")]
    assert notes
    assert [note.text for note in notes if max(phrases(str(note)), key=len) not in book.whole] == []
    for furniture in ("Download this chapter as a notebook", "Search the book", "Start this chapter again"):
        assert letters(furniture) not in book.whole
    assert book.tab.locator("input, select, button").count() == 0
    assert book.tab.evaluate(CUT_OFF) == []


def test_an_explorer_is_two_different_pictures_with_their_settings_and_read_outs(book):
    cards = book.tab.evaluate(STILLS)
    assert len(cards) == sum(len(page.select(".mg-explorer")) for page in book.articles.values())
    for settings, drawings in cards:
        assert len(set(settings)) == len(set(drawings) - {""}) == 2, settings
        assert all(letters(each) in book.whole for each in settings)
    explorer = explorers.training()
    for positions in stills(explorer):
        readouts = explorer.picture(positions).readouts
        assert letters("".join(label + value for label, value in readouts.items())) in book.whole


def test_an_animation_is_stopped_late_and_with_a_line():
    animation = explorers.animated_queue()
    for positions in stills(animation):
        assert positions[0] > len(animation.controls[0].values) / 2
        assert int(animation.picture(positions).readouts["Present: N(t)"]) > 1


def test_a_drawn_queue_is_a_telling_still_of_a_long_run_with_its_numbers_in_words(book):
    cards = book.tab.locator(".mg-drawn").evaluate_all(DRAWN)
    assert len(cards) == sum(len(page.select(".mg-drawn")) for page in book.articles.values()) > 10
    for summary, is_telling, inked in cards:
        assert is_telling, summary
        assert inked > 0.03, summary
        assert letters(summary) in book.whole
    measured = re.findall(r"is ([\d.]+) min, against the formula's ([\d.]+)", cards[0][0])
    assert [float(value) for pair in measured for value in pair] == pytest.approx([2, 2, 10, 10], rel=0.1)
    assert book.reader.stream.getvalue().count(b"/Subtype /Image") >= len(cards)


def test_every_picture_is_tagged_with_its_description(book):
    described = len(re.findall(rb"/Alt [(<]", book.reader.stream.getvalue()))
    assert described == book.tab.locator(".mg-figure, .mg-plot, .mg-picture").count()


def test_an_author_can_choose_the_second_picture():
    explorer = explorers.sawtooth()
    chosen = replace(explorer, contrast={"Service time": "Exponential", "Utilization ρ": 0.9})
    assert [c.captions[at] for c, at in zip(chosen.controls, stills(chosen)[1], strict=True)] == ["Exponential", "0.9"]
    for contrast, words in (({"Load": 0.9}, "must name one of"), ({"Utilization ρ": 2}, "to one of .* got 2")):
        with pytest.raises(ValueError, match=words):
            stills(replace(explorer, contrast=contrast))


@pytest.fixture
def course(tmp_path):
    """An instructor's own small course, not yet built, with a PDF from an earlier run."""
    for folder in ("book", "solutions", "_build"):
        (tmp_path / folder).mkdir()
    shutil.copy(ROOT / "_config.yml", tmp_path)
    shutil.copy(ROOT / "book" / "favicon.svg", tmp_path / "book")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/first\nchapters:\n- file: book/week é\n", "utf-8")
    (tmp_path / "book" / "first.md").write_text("# Syllabus\n\nSee [the notes](<week é.md>).\n", encoding="utf-8")
    (tmp_path / "_build" / "mg1edu.pdf").write_text("earlier")
    return tmp_path


@pytest.mark.usefixtures("browser")
def test_the_command_prints_an_instructors_own_page_on_letter_paper(course):
    wide = " + ".join(f"x_{{{n}}}" for n in range(30))
    (course / "book" / "week é.md").write_text(
        f"# Week one\n\n![A logo](favicon.svg) ![A chart](https://example.invalid/chart.png)\n\n$$ {wide} $$\n\n"
        "[My server](http://localhost:8000/)\n",
        encoding="utf-8",
    )
    result = command("pdf", course, "--paper", "letter")
    assert result.returncode == 0, result.stderr
    assert re.findall(r"(\w+\.\w+), which cannot be printed", result.stdout) == ["chart.png"]
    reader = PdfReader(course / "_build" / "mg1edu.pdf")
    assert list(reader.pages[0].mediabox) == [0, 0, 612, 792]
    assert [bookmark.title for bookmark in reader.outline] == ["Syllabus", "Week one"]
    (link,) = links(reader.pages[2])
    assert reader.get_destination_page_number(reader.named_destinations[link["/Dest"]]) == 3
    assert not links(reader.pages[3])
    # Left alone, a wide formula would run into the margin, or make Chromium shrink every page.
    drawn = []

    def note(text, transform, matrix, _font, size):
        drawn.append((text.strip(), matrix[4] * transform[0] + transform[4], size * transform[0]))

    reader.pages[3].extract_text(visitor_text=note)
    assert round(max(size for text, _, size in drawn if text == "Week one")) == 21  # the title
    terms = [left for text, left, _ in drawn if text == "x"]
    assert len(terms) == 30
    assert 65 <= min(terms) < max(terms) <= 612 - 65


@sample(1)
@pytest.mark.parametrize(("program", "cause"), [("no-such-browser", "not a program"), ("false", "did not start")])
def test_without_a_browser_it_says_what_to_install_and_builds_nothing(course, program, cause):
    result = command("pdf", course, env=os.environ | {BROWSER_VARIABLE: program})
    assert result.returncode == 1
    assert cause in result.stderr
    assert "Install Chromium" in result.stderr
    assert [(file.name, file.read_text()) for file in (course / "_build").iterdir()] == [("mg1edu.pdf", "earlier")]


def test_a_readers_own_printing_opens_the_notes_and_then_puts_the_page_back(visit):
    tab = visit("09-vacations", color_scheme="dark")
    text = letters("".join(page.extract_text() for page in PdfReader(io.BytesIO(tab.pdf())).pages))
    assert max(phrases(tab.locator("details p").first.inner_html()), key=len) in text
    assert letters("Mean nap (ms): 10") in text
    assert letters("New numbers") not in text
    assert tab.locator("details[open]").count() == 0
    assert tab.evaluate("document.documentElement.dataset.theme") == "dark"


ASKING = """---
kernelspec: {name: python3, display_name: Python 3}
jupytext: {text_representation: {extension: .md, format_name: myst}}
---
# Week one

```{code-cell}
from mg1edu.questions import ask
ask("idle")
```
"""
QUESTION = """
from mg1edu.questions import Number, question

@question("Idle time", "routine")
def idle(pick):
    return Number(statement="How long is it idle?", answer=12, hints=["Think of the load."], solution="A fifth of it.")
"""


def test_hints_and_solutions_can_go_to_the_back_or_be_left_out(browser, course):
    (course / "book" / "week é.md").write_text(ASKING, encoding="utf-8")
    (course / "solutions" / "week.py").write_text(QUESTION, encoding="utf-8")
    assert command("pdf", course, "--solutions", "back").returncode == 0
    reader = PdfReader(course / "_build" / "mg1edu.pdf")
    assert [bookmark.title for bookmark in reader.outline] == ["Syllabus", "Week one", "Hints", "Solutions"]
    asking, hints, solutions = (letters(page.extract_text()) for page in reader.pages[3:])
    assert all(letters(words) in asking for words in ("How long is it idle?", "hints, page 5", "solution, page 6"))
    assert [letters("Think of the load") in page for page in (asking, hints, solutions)] == [False, True, False]
    assert [letters("A fifth of it") in page for page in (asking, hints, solutions)] == [False, False, True]
    assert letters("Exercise 1 Answer: 12") in solutions

    tab = browser.new_page(offline=True)
    bare = PdfReader(io.BytesIO(print_site(tab, course / "_build" / "html", "a4", "none")))
    tab.close()
    text = letters("".join(page.extract_text() for page in bare.pages))
    assert [letters(words) in text for words in ("How long", "Think of", "A fifth")] == [True, False, False]
