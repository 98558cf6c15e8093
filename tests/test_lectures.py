"""The lecture notebooks, and what `mg1edu slides` makes of an instructor's own."""

import base64
import os
import re
import shutil

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from support import BANK, CHAPTERS, ROOT, command, with_a_kernel_that_dies_once

from mg1edu.errors import CourseError
from mg1edu.formulas import ARROWS
from mg1edu.ipynb import is_preview
from mg1edu.lecture import formula, poll
from mg1edu.publishing.build import slides
from mg1edu.publishing.kernels import quick_kernels
from mg1edu.slides.deck import slide_type

each_lecture = pytest.mark.parametrize("chapter", CHAPTERS)
WIDGET = "application/vnd.jupyter.widget-view+json"


def notebook(chapter):
    return nbformat.read(ROOT / "notebooks" / f"{chapter}.ipynb", 4)


def deck(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").select(".slides > section")


@each_lecture
def test_a_lecture_borrows_from_its_chapter_and_types_no_equation(chapter):
    cells, text = notebook(chapter).cells, (ROOT / "book" / f"{chapter}.md").read_text(encoding="utf-8")
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert all(is_preview(output) for cell in cells for output in cell.get("outputs", ()))
    moving = r"(?:explorers|drawn)\.\w+"
    assert set(re.findall(moving, code)) == set(re.findall(moving, text))
    polls = re.findall(r'poll\(\s*"(.+?)"', code)
    assert 2 <= len(polls) <= 3
    assert all(f'ask("{name}")' in text for name in polls)
    assert sum("## Worked example" in cell.source for cell in cells) == 1
    for cell in cells:  # a displayed equation is the chapter's, or else it is arithmetic on computed numbers
        assert "$$" not in cell.source or (cell.source.startswith("say(") and "{num(" in cell.source)


@each_lecture
def test_a_poll_has_other_numbers_than_the_book_shows_first(chapter):
    def numbers(problem):
        return re.findall(r"\d[\d.]*\d|\d", problem.statement.replace("k + 1", "").replace("k+1", ""))

    for cell in (cell for cell in notebook(chapter).cells if cell.source.startswith("poll(")):
        asked, question = eval(cell.source).problem, BANK[re.search(r'"(.+?)"', cell.source)[1]]
        in_book = question.variant(0)
        assert not numbers(in_book) or numbers(asked) != numbers(in_book), question.id
        assert hasattr(asked, "options") or asked.answer != pytest.approx(in_book.answer, rel=0.05), question.id


def test_a_new_statement_keeps_the_options_and_is_refused_where_the_answer_depends_on_it():
    retold = poll("first-pasta", statement="Why *45%*?")
    assert "Why <em>45%</em>?" in retold._repr_html_()
    assert retold.options == poll("first-pasta").options
    for name in ("first-wait", "triangles"):
        with pytest.raises(ValueError, match="would not follow a new statement"):
            poll(name, statement="Other numbers")


@each_lecture
def test_the_opening_story_has_a_picture_with_a_text_alternative(site, chapter):
    picture = deck(site / "slides" / f"{chapter}.html")[1].select_one("img, [role=img]")
    assert len((picture.get("alt") or picture["aria-label"]).split()) > 10


def test_lecture_4_has_the_diagram_beside_each_coloured_equation_in_the_same_colours(site):
    sections = deck(site / "slides" / "04-supplementary-variables.html")
    coloured = [slide for slide in sections if re.search(rf"mg-({'|'.join(ARROWS)})", slide.text)]
    assert len(coloured) >= 7
    assert all(slide.select(".mg-pinned img") for slide in coloured)
    diagram = (ROOT / "notebooks" / "pictures" / "flow-inside.svg").read_text(encoding="utf-8")
    assert all(colour in diagram for colour, _ in ARROWS.values())


@each_lecture
def test_a_deck_is_timed_to_fifty_minutes_and_its_chapter_links_to_it(site, chapter):
    sections = deck(site / "slides" / f"{chapter}.html")
    seconds = [int(slide["data-timing"]) for slide in sections]
    assert sum(seconds) == 50 * 60
    assert min(seconds) > 0
    assert sum("Ask:" in slide.aside.text for slide in sections) >= len(sections) / 2
    for page in (chapter, "teaching"):
        assert f'href="../slides/{chapter}.html"' in (site / "book" / f"{page}.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def run_live():
    environment = dict(os.environ)  # pytest changes it for each test, and kernels share a parent only while it stays
    folder = str(ROOT / "notebooks")
    with quick_kernels(len(CHAPTERS)):
        yield lambda lecture: NotebookClient(lecture, store_widget_state=False).execute(cwd=folder, env=environment)


@pytest.mark.long
@each_lecture
def test_a_lecture_runs_live(run_live, chapter):
    run_live(lecture := notebook(chapter))
    for cell in (cell for cell in lecture.cells if cell.cell_type == "code" and slide_type(cell) != "skip"):
        (output,) = cell.outputs
        wanted = {"explorers": WIDGET, "drawn": WIDGET, "say": "text/markdown"}
        assert wanted.get(re.match(r"\w+", cell.source)[0], "text/html") in output.data


@pytest.mark.parametrize("name", ["first-wait", "which-views"])
def test_a_polls_options_are_marked_as_the_book_marks_them(name):
    problem = BANK[name].variant(2)
    options = poll(name, seed=2).options
    assert len(options) == 4
    for letter, option in zip("ABCD", options, strict=True):
        feedback = problem.check(letter if hasattr(problem, "options") else option.text)
        assert (feedback.status, feedback.advice) == (("wrong", option.advice) if option.advice else ("right", ""))


def test_a_wrong_label_or_kind_of_question_is_named():
    with pytest.raises(ValueError, match="did you mean 'mean-residual'"):
        formula("mean_residual")
    with pytest.raises(ValueError, match="'lindley-program' cannot be a poll"):
        poll("lindley-program")


@pytest.fixture
def course(tmp_path):
    folder = tmp_path / "my course é"
    for name in ("book", "solutions", "notebooks"):
        (folder / name).mkdir(parents=True)
    shutil.copy(ROOT / "_config.yml", folder)
    (folder / "book" / "one.md").write_text("$$ a = b $$ (used)\n\n$$ c = d $$ (unused)\n")
    return folder


def write(course, name, *cells):
    nbformat.write(new_notebook(cells=list(cells)), course / "notebooks" / f"{name}.ipynb")


def typed(cell, kind, **metadata):
    cell.metadata.update(slideshow={"slide_type": kind}, **metadata)
    return cell


def lectures_run(course):
    result = command("slides", course)
    assert result.returncode == 0, result.stderr
    return re.findall(r"Running the lecture (.+)\.ipynb", result.stdout)


@pytest.mark.long
def test_a_deck_follows_the_chapters_equation_and_is_rebuilt_only_when_it_must_be(course):
    cell = new_code_cell("from mg1edu.lecture import formula\nformula('used')")
    write(course, "first", cell)
    write(course, "second", new_markdown_cell("# Words alone"))
    assert lectures_run(course) == ["first", "second"]

    cell.outputs = [new_output("stream", text="saved from JupyterLab")]
    write(course, "first", cell)
    (course / "notebooks" / "second.ipynb").unlink()
    (course / "book" / "one.md").write_text("$$ a = b $$ (used)\n\n$$ c = -d $$ (unused)\n")
    assert lectures_run(course) == []
    assert sorted(path.name for path in (course / "_build" / "slides").glob("*.html")) == ["first.html", "index.html"]

    (course / "book" / "one.md").write_text("$$ a = -b $$ (used)\n")
    assert lectures_run(course) == ["first"]
    assert "a = -b" in deck(course / "_build" / "slides" / "first.html")[0].text


@pytest.mark.long
def test_an_instructors_own_cells_become_slides_and_their_text_stays_text(course):
    picture = (ROOT / "docs" / "drawn-queue.png").read_bytes()
    (course / "notebooks" / "my picture.png").write_bytes(picture)
    write(
        course,
        "week #1",
        new_markdown_cell("# A </title><script>alert(1)</script>"),
        typed(new_code_cell("print('unseen')"), "skip"),
        typed(new_code_cell("print(1 < 2, '<b>')"), "fragment", tags=["show-input"]),
        typed(new_markdown_cell("**2.5 min.** Say this."), "notes"),
        typed(new_markdown_cell("![A page](<my picture.png>)"), "slide"),
    )
    lectures_run(course)
    first, second = deck(course / "_build" / "slides" / "week #1.html")
    assert first.h1.text == "A </title><script>alert(1)</script>"
    assert [pre.text.strip() for pre in first.select(".fragment pre")] == ["print(1 < 2, '<b>')", "True <b>"]
    assert "unseen" not in first.text
    assert (first["data-timing"], "Say this." in first.aside.text) == ("150", True)
    assert base64.b64decode(second.img["src"].partition(",")[2]) == picture
    index = BeautifulSoup((course / "_build" / "slides" / "index.html").read_text(encoding="utf-8"), "html.parser")
    assert (index.a["href"], index.a.text) == ("./week%20%231.html", first.h1.text)


@pytest.mark.long
def test_a_kernel_that_dies_as_it_starts_does_not_cost_the_deck(course, tmp_path):
    write(course, "talk", new_markdown_cell("# Good"))
    result = command("slides", course, env=with_a_kernel_that_dies_once(tmp_path))
    assert (result.returncode, "Trying once more" in result.stdout) == (0, True), result.stderr


@pytest.mark.long
def test_a_faulty_lecture_is_named_and_its_last_good_deck_stays(course):
    assert "holds no lecture notebooks" in command("slides", course).stderr
    write(course, "talk", new_markdown_cell("# Good"))
    slides(course)
    for cell, words in [
        (new_code_cell("no_such_name"), "NameError: name 'no_such_name'"),
        (new_markdown_cell("![](missing.png)"), "missing.png"),
        (new_code_cell("import ipywidgets; ipywidgets.IntSlider()"), "no kernel for the widget"),
        (None, "is not a notebook"),
    ]:
        write(course, "talk", cell) if cell else (course / "notebooks" / "talk.ipynb").write_text('{"cells": [')
        with pytest.raises(CourseError, match=rf"(?s)talk\.ipynb.*{words}"):
            slides(course)
    assert "Good" in deck(course / "_build" / "slides" / "talk.html")[0].text
