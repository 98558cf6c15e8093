"""What lectures, practice homework and downloaded chapters show before they are run."""

import ast
import base64
import json
import re
import shutil
from xml.etree import ElementTree

import nbformat
import pytest
from bs4 import BeautifulSoup
from IPython.display import Markdown
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell
from quick import sample
from support import BANK, CHAPTERS, ROOT, practice_release

from mg1edu import drawn, plots, predictions
from mg1edu.errors import CourseError
from mg1edu.explorers import Explorer, Panel, Picture, Series, slider
from mg1edu.homework import practice
from mg1edu.homework.notebooks import posted_notebook
from mg1edu.ipynb import is_preview
from mg1edu.lecture import formula, poll, result
from mg1edu.prose import STATIC_PAGE_VARIABLE
from mg1edu.publishing import lecture_previews
from mg1edu.publishing.chapter_outputs import stored_outputs
from mg1edu.publishing.lecture_previews import FACES, write_previews
from mg1edu.publishing.notebook import Converter
from mg1edu.publishing.previews import asked
from mg1edu.questions import ask

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)


def code_cells(file):
    return [cell for cell in nbformat.read(file, 4).cells if cell.cell_type == "code"]


def markdown(outputs):
    return [output.get("data", {}).get("text/markdown") for output in outputs]


def face(shown):
    return shown.data if isinstance(shown, Markdown) else FACES[type(shown)](shown)


def value_of(cell, names):
    """Run a cell here, which is much quicker than in a kernel."""
    statements = ast.parse(cell.source).body
    last = statements.pop() if isinstance(statements[-1], ast.Expr) else None
    exec(compile(ast.Module(statements, []), "cell", "exec"), names)
    return last and eval(ast.unparse(last), names)


@each_chapter
def test_a_lectures_previews_are_current(chapter, monkeypatch):
    monkeypatch.chdir(ROOT / "notebooks")
    names = {}
    for cell in code_cells(f"{chapter}.ipynb"):
        shown = value_of(cell, names)
        assert all(map(is_preview, cell.outputs)), "clear the lecture's outputs, and run `mg1edu previews`"
        assert markdown(cell.outputs) == ([] if shown is None else [face(shown)]), "run `mg1edu previews`"


def test_an_equation_and_a_poll_as_markdown():
    assert face(formula("step-scv", "No *unit*")).startswith("No *unit*\n\n$$c^2 = ")
    assert re.fullmatch(r"\$\$\\boxed\{.*E\[S\^2\].*\}\$\$", face(result("mean-residual")))
    asking = poll("overdue", seed=7)
    statement, _, options = face(asking).partition("\n>\n> - ")
    assert statement.replace(">", "").split() == ["**Poll**", *asking.problem.statement.split()]
    assert options.split("\n> - ") == [f"**{a}.** {o.text}" for a, o in zip("ABCD", asking.options, strict=False)]


def test_every_question_shows_its_lettered_options_and_gives_nothing_away():
    for name, question in BANK.items():
        problem = question.variant(0)
        shown = asked(name, problem)
        for letter, option in zip(getattr(problem, "letters", ()), getattr(problem, "options", ()), strict=True):
            assert f"> - **{letter}.** {' '.join(option.split())}\n" in shown
        words = " ".join(re.sub(r"(?m)^>", "", shown).split())
        assert " ".join(problem.statement.split()) in words, name
        secrets = [problem.solution, *problem.hints, *(advice for _, advice in problem.mistakes)]
        assert not [secret for secret in secrets if " ".join(secret.split()) in words], name


@pytest.fixture
def lecture(tmp_path):
    for name in ("book", "solutions", "notebooks"):
        (tmp_path / name).mkdir()
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (tmp_path / "book" / "one.md").write_text("$$ a = \\arrival{b} $$ (used)\n")
    return tmp_path / "notebooks" / "week é.ipynb"


@pytest.mark.long
def test_the_command_follows_an_edited_equation_and_touches_nothing_else(lecture, capsys):
    course, chapter = lecture.parent.parent, lecture.parent.parent / "book" / "one.md"
    cells = [
        new_raw_cell("raw"),
        new_code_cell("%precision 3\nfrom mg1edu.lecture import *\nprint('set up')"),
        new_markdown_cell("My own wörds", metadata={"mine": [1]}),
        new_code_cell("formula('used')"),
        new_code_cell("say(f'It is {2 + 2}.')"),
        new_code_cell("formula('used')", outputs=[new_output("stream", text="from my run")], execution_count=7),
    ]
    before = nbformat.writes(new_notebook(cells=cells, metadata={"author": "me"})) + "\n"
    lecture.write_text(before, encoding="utf-8")
    write_previews(course, [lecture])
    assert "refreshed 2 cells. Kept your own outputs in 1 cell;" in capsys.readouterr().out
    assert markdown(code_cells(lecture)[1].outputs)[0].startswith(r"$$a = \textcolor{")

    chapter.write_text("$$ a = -b $$ (used)\n")
    write_previews(course, [lecture])
    after = nbformat.read(lecture, 4)
    assert nbformat.writes(after) + "\n" == lecture.read_text(encoding="utf-8")
    assert [markdown(cell.outputs) for cell in after.cells[3:5]] == [["$$a = -b$$"], ["It is 4."]]
    after.cells[3].outputs = after.cells[4].outputs = []
    assert nbformat.writes(after) + "\n" == before


def test_a_lecture_that_is_damaged_or_saved_meanwhile_is_left_and_the_rest_are_done(lecture, monkeypatch):
    def run(notebook, file, course):
        notebook.cells[-1].outputs = [new_output("display_data", {"text/markdown": "shown"})]
        if file == edited:
            file.write_text("newer")

    monkeypatch.setattr(lecture_previews, "run_lecture", run)
    damaged, edited = lecture.with_name("damaged.ipynb"), lecture.with_name("edited.ipynb")
    damaged.write_text('{"cells": [')
    for file in (edited, lecture):
        nbformat.write(new_notebook(cells=[new_code_cell("anything")]), file)
    with pytest.raises(CourseError, match=r"(?s)damaged\.ipynb is not a notebook.*edited\.ipynb was saved while"):
        write_previews(lecture.parent.parent, [damaged, edited, lecture])
    assert (damaged.read_text(), edited.read_text()) == ('{"cells": [', "newer")
    assert markdown(code_cells(lecture)[0].outputs) == ["shown"]


@sample(1)
@pytest.mark.parametrize("file", sorted((ROOT / "exercises").glob("*.ipynb")), ids=lambda file: file.stem)
def test_practice_homework_shows_just_the_questions_that_running_it_gives(file):
    cells, names = code_cells(file), {}
    value_of(cells[0], names)
    names["hw"] = practice(file.stem, names["student_id"])
    for cell in cells:
        wanted = [value_of(cell, names).markdown] if cell.source.startswith("hw.show(") else []
        assert markdown(cell.outputs) == wanted, f"run `mg1edu exercises {file.stem}`"


def test_a_posted_notebook_shows_nobodys_numbers():
    assert not any(cell.get("outputs") for cell in posted_notebook(practice_release("hw1")).cells)


@pytest.fixture
def downloaded(monkeypatch):
    """The outputs, in a downloaded chapter, of a cell that gave the page this object."""
    monkeypatch.setenv(STATIC_PAGE_VARIABLE, "1")

    def outputs(shown):
        data = shown._repr_mimebundle_() if hasattr(shown, "_repr_mimebundle_") else {"text/html": shown._repr_html_()}
        return list(stored_outputs(new_code_cell(outputs=[new_output("display_data", data)]), BANK))

    return outputs


def test_a_chapter_describes_what_needs_a_kernel_as_a_lecture_does(downloaded):
    def draw(height):
        return Picture([Panel("x", "y", (0, 1), (0, 2), [Series("line", [0, 1], [0, height])])], {})

    explorer = Explorer('A "<b>" & *c*', "It costs $1, or $2.", [slider("Height", [1, 2], start=1)], draw)
    choice = predictions.choose("Is $a < b$?", {"Yes <i>": True, "No": False}, then="The secret")
    for shown in (explorer, drawn.race(), ask("which-job"), choice, choice.before(explorer)):
        assert markdown(downloaded(shown)) == [face(shown)]
    in_sight, _, folded = face(choice.before(explorer)).partition("<details>")
    assert in_sight == "> **Predict, then try**\n>\n> Is $a < b$?\n>\n> - **A.** Yes &lt;i&gt;\n> - **B.** No\n\n"
    assert r'A "&lt;b&gt;" &amp; \*c\*' in folded
    assert "It costs <span>$</span>1" in folded


def test_a_figure_is_an_image_on_white_with_its_text_alternative_and_caption(downloaded):
    @plots.figure(1)
    def line(axes):
        """A line, "rising" < 1."""
        axes.plot([0, 1])
        return "The *load* is $\\rho < 1$."

    picture, caption = downloaded(line())
    image = BeautifulSoup(picture.data["text/html"], "html.parser").img
    assert image["alt"] == 'A line, "rising" < 1.'
    svg = ElementTree.fromstring(base64.b64decode(image["src"].removeprefix("data:image/svg+xml;base64,")))
    assert (svg.get("class"), svg.get("color"), svg[0].get("fill")) == ("mg-wide", "#1a1a1a", "white")
    assert markdown([caption]) == ["The <em>load</em> is $\\rho < 1$."]
    (behind,) = markdown(downloaded(predictions.guess("How high?", 1).before(line())))
    assert picture.data["text/html"] in behind.partition("<details>")[2]


def test_a_chapter_keeps_what_its_code_printed_unless_the_page_withholds_it():
    sources = [("print(1)", "for-prose"), ("print(2)", "shown"), ("print(3)", "remove-output"), ("edited", "shown")]
    text = "---\nkernelspec: {name: python3, display_name: Python 3}\n---\n# Title\n\n"
    text += "".join(f"```{{code-cell}} ipython3\n:tags: [{tag}]\n{code}\n```\n\n" for code, tag in sources)
    ran = [
        new_code_cell(f"print({n})", metadata={"tags": [tag]}, outputs=[new_output("stream", text=t) for t in f"{n}\n"])
        for n, (_, tag) in enumerate(sources, start=1)
    ]
    cells = Converter([], {}, BANK).convert(text, ran=ran).cells[-3:]
    assert [[output.text for output in cell.outputs] for cell in cells] == [["2\n"], [], []]


@each_chapter
def test_a_downloaded_chapter_shows_all_that_its_page_does_and_stays_small(site, chapter):
    file, page = site / "book" / f"{chapter}.ipynb", (site / "book" / f"{chapter}.html").read_text(encoding="utf-8")
    shown = json.dumps([cell.outputs for cell in code_cells(file)])
    for on_page, in_notebook in {
        'class="mg-figure"': "data:image/svg+xml",
        'class="mg-card mg-question"': "Run the notebook to answer",
        'class="mg-card mg-explorer"': "**Explorer: ",
        'class="mg-card mg-drawn"': "**Live queue: ",
        'class="mg-predict"': "**Predict, then try**",
    }.items():
        assert shown.count(in_notebook) == page.count(on_page), on_page
    assert not re.search("<script|<style", shown)
    assert file.stat().st_size < 1_000_000
