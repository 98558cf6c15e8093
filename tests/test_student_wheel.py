"""The package that the site offers to students. test_book.py runs every chapter from it."""

import ast
import os
import sys
import time
import zipfile
from email import message_from_bytes
from importlib.metadata import packages_distributions
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename
from support import CHAPTERS, ROOT, command

from mg1edu import explorers
from mg1edu._helpers import card_widget
from mg1edu.course import COURSE_VARIABLE
from mg1edu.publishing.notebook import Converter
from mg1edu.publishing.student_files import student_files
from mg1edu.publishing.student_wheel import write_student_wheel
from mg1edu.questions import ask

# From pip-freeze.gpu.txt in googlecolab/backend-info, at commit 003ff57.
COLAB = {
    "anywidget": "0.9.21",
    "ipykernel": "6.17.1",
    "ipython": "7.34.0",
    "ipywidgets": "7.7.1",
    "markdown-it-py": "4.2.0",
    "matplotlib": "3.10.0",
    "mdit-py-plugins": "0.6.1",
    "numpy": "2.1.3",
    "openpyxl": "3.1.5",
    "plotly": "5.24.1",
    "python-dateutil": "2.9.0.post0",
    "scipy": "1.16.3",
    "traitlets": "5.7.1",
    "tzdata": "2026.5",
}
HEADER = "---\njupytext:\n  text_representation: {extension: .md, format_name: myst}\n---\n# Title\n\n"
QUESTION = """
from mg1edu.questions import Number, question
@question("Title", "quick")
def {0}(pick):
    return Number(statement="s", answer=1, hints=["h"], solution="s")
"""
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def chapter_text(*cells):
    return HEADER + "".join(f"```{{code-cell}} ipython3\n{cell}\n```\n\n" for cell in cells)


def write_all(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    chosen = student_files(ROOT, [ROOT / "book" / f"{chapter}.md" for chapter in CHAPTERS])
    assert chosen.notes == []
    return write_student_wheel(chosen.contents, tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="module")
def files(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def requirements(files):
    (metadata,) = (message_from_bytes(content) for name, content in files.items() if name.endswith("/METADATA"))
    return {wanted.name: wanted.specifier for wanted in map(Requirement, metadata.get_all("Requires-Dist"))}


def test_it_is_small_and_has_the_chapters_questions_but_no_homework_or_grader(wheel, files):
    assert wheel.stat().st_size < 1_000_000
    assert {"mg1edu/_course/solutions/vacations.py", "mg1edu/_course/book/data/bursty.csv"} <= files.keys()
    assert not [name for name in files if "/hw" in name or "grading" in name or "publishing" in name]
    assert not [name for name, content in files.items() if b"@task(" in content]
    assert [name for name in files if "homework" in name] == ["mg1edu/homework/__init__.py"]


def test_it_upgrades_nothing_in_colab(requirements):
    assert requirements.keys() - COLAB.keys() == {"latex2mathml"}  # which requires nothing itself
    assert [name for name in requirements.keys() & COLAB.keys() if COLAB[name] not in requirements[name]] == []


@pytest.mark.long
def test_it_requires_whatever_its_modules_import_as_they_load(files, requirements):
    providers = packages_distributions()
    for name in (name for name in files if name.endswith(".py")):
        for node in ast.parse(files[name]).body:
            if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
                top = getattr(node, "module", node.names[0].name).partition(".")[0]
                if top != "mg1edu" and top not in sys.stdlib_module_names:
                    assert set(map(canonicalize_name, providers[top])) & requirements.keys(), f"{name} imports {top}"


def test_the_same_files_give_the_same_bytes_and_a_change_gives_a_new_version(tmp_path, monkeypatch):
    first = write_student_wheel({"a, b.csv": b"1"}, tmp_path / "first")
    monkeypatch.setattr(time, "time", lambda: 2e9)
    again = write_student_wheel({"a, b.csv": b"1"}, tmp_path / "again")
    assert (again.name, again.read_bytes()) == (first.name, first.read_bytes())
    changed = write_student_wheel({"a, b.csv": b"2"}, tmp_path / "again")
    assert parse_wheel_filename(changed.name)[1] != parse_wheel_filename(first.name)[1]
    assert list(changed.parent.iterdir()) == [changed]


@pytest.mark.long
def test_pip_installs_it_and_what_needs_the_whole_project_says_so(wheel, tmp_path):
    python = {"program": [sys.executable], "cwd": tmp_path}
    pip = command("-m", "pip", "install", "--no-index", "--no-deps", "--no-compile", "-t", "lib", wheel, **python)
    assert pip.returncode == 0, pip.stderr
    script = f"""
from mg1edu.cli import main
assert main(["build"]) == 1
assert main(["analyze", {str(ROOT / "book/data/poisson.csv")!r}, "--arrival", "nope", "--service", "nope"]) == 1
from mg1edu.homework import practice
"""
    said = command("-c", script, env=os.environ | {"PYTHONPATH": "lib"}, **python).stderr.splitlines()
    assert "every command but `analyze` needs the whole mg1edu project" in said[0]
    assert "nope" in said[1]
    assert "This homework notebook needs the whole mg1edu project" in said[-1]


def test_an_instructors_private_files_stay_out(tmp_path):
    course = {
        "book/one.md": chapter_text('ask("shown")', "for name in ['mixed', 'hwq']: ask(name)", 'open("data/é 1.csv")')
        + 'The "exam" is in May. ```{code-cell} is not a cell, and roster.csv is not read.',
        "book/data/é 1.csv": "",
        "book/data/roster.csv": "",
        "solutions/public.py": QUESTION.format("shown") + "# Uses _shared and _keys. See the homework too.",
        "solutions/_shared.py": "",
        "solutions/_unused.py": "",
        "solutions/_keys.py": "from mg1edu.homework import task",
        "solutions/exam.py": QUESTION.format("exam"),
        "solutions/hw9.py": QUESTION.format("hwq"),
        "solutions/midterm.py": QUESTION.format("mixed")
        + "from mg1edu import homework as h\nt = h.task('T')(mixed.write)",
    }
    write_all(tmp_path, course)
    chosen = student_files(tmp_path, [tmp_path / "book" / "one.md"])
    assert chosen.contents.keys() & course.keys() == {
        "book/data/é 1.csv",
        "solutions/public.py",
        "solutions/_shared.py",
    }
    assert [note.partition(", which")[0] for note in chosen.notes] == [
        "The question 'hwq' is in hw9.py",
        "The question 'mixed' is in midterm.py",
    ]


def test_a_chapter_that_reads_its_own_data_finds_it_in_any_folder(tmp_path, monkeypatch):
    course = {"_config.yml": "mg1edu", "solutions/a.txt": "", "book/data/in/a.txt": "A", "book/data/b.txt": "B"}
    write_all(tmp_path / "course", course)
    write_all(tmp_path / "work", {"data/b.txt": "mine"})
    monkeypatch.setenv(COURSE_VARIABLE, str(tmp_path / "course"))
    monkeypatch.chdir(tmp_path / "work")
    reading = "from pathlib import Path\nread = Path('data/in/a.txt').read_text() + Path('data/b.txt').read_text()"
    namespace = {}
    for cell in Converter([], {}, {}).convert(chapter_text(reading)).cells:
        if cell.cell_type == "code":
            exec(cell.source, namespace)
    assert namespace["read"] == "Amine"


OLD, NEW = (f"mg1edu-0.1.0+student.{mark}-py3-none-any.whl" for mark in ("hb", "ha"))


@pytest.mark.parametrize(
    ("present", "beside", "installs"),
    [
        (None, [OLD, NEW], NEW),
        (None, [NEW.replace(".whl", " (1).whl")], NEW),
        (None, [], "is not in"),
        ("0.1.0+student.hb", [NEW], NEW),
        ("0.1.0+student.ha", [NEW], None),
        ("0.1.0+student.hb", [], None),
        ("0.1.0", [NEW], None),
    ],
)
def test_the_first_cell_installs_the_newest_file_but_never_over_the_project(
    tmp_path, monkeypatch, present, beside, installs
):
    monkeypatch.chdir(tmp_path)
    for age, name in enumerate(beside):
        (tmp_path / name).touch()
        os.utime(name, (age, age))
    origin = (ROOT if present == "0.1.0" else tmp_path) / "mg1edu" / "__init__.py"
    top, cell = Converter([], {}, {}).convert(chapter_text()).cells
    assert "Colab" in top.source
    calls = []
    shell = SimpleNamespace(run_line_magic=lambda *words: calls.append(words))
    monkeypatch.setattr("importlib.util.find_spec", lambda _: present and SimpleNamespace(origin=origin))
    monkeypatch.setattr("importlib.metadata.distributions", lambda name: [SimpleNamespace(version=present)])
    if installs == "is not in":
        with pytest.raises(Exception, match="package is not in"):
            exec(cell.source, {})
    else:
        exec(cell.source, {"get_ipython": lambda: shell})
        assert calls == ([("pip", f'install --quiet "{installs}"')] if installs else [])
        assert not installs or (tmp_path / installs).exists()


def test_in_colab_a_card_goes_through_display_and_its_tex_becomes_mathml(monkeypatch):
    shown = []
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    monkeypatch.setattr(card_widget, "display", lambda bundle, raw: shown.append(bundle))
    assert WIDGET_VIEW not in explorers.training()._repr_mimebundle_()
    assert [WIDGET_VIEW in bundle for bundle in shown] == [True]
    card = ask("erlang-residual").widget()
    card.solution_button.click()
    for region in (card.statement, card.help):
        assert "<math" in region.value
        assert "\\" not in region.value
    assert card_widget.readable(r"<code>\(typed\)</code>") == r"<code>\(typed\)</code>"
    assert "<b>" not in card_widget.readable(r"\(\text{&lt;b&gt;} a &lt; b\)")
