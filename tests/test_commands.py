"""`mg1edu init | build | serve | lab`, on a course small enough to build many times."""

import os
import re
import shutil
import socket
import sys
import zipfile
from urllib.parse import quote
from urllib.request import ProxyHandler, build_opener

import pytest
from support import CHAPTERS, ROOT, command, with_a_kernel_that_dies_once

from benchmarks.driving import server
from mg1edu.course import CONTENTS
from mg1edu.publishing.fingerprint import digest
from mg1edu.publishing.lab import copy_notebooks

QUESTION = """
from mg1edu.questions import Number, question
@question("Title", "quick")
def {name}(pick):
    return Number(statement="{text}", answer=1, hints=["h"], solution="s")
"""
CHAPTER = """---
jupytext:
  text_representation: {{extension: .md, format_name: myst}}
kernelspec: {{name: python3, display_name: Python 3, language: python}}
---
# {name}

```{{code-cell}} ipython3
import mg1edu
from mg1edu.questions import ask
with open("../runs.txt", "a") as runs:
    runs.write("{name} ")
ask("{name}")
```

The library says {{eval}}`getattr(mg1edu, "MARK", "nothing")`.
"""


@pytest.fixture(scope="module")
def small_book(tmp_path_factory):
    course = tmp_path_factory.mktemp("a course with spaces é")
    shutil.copy(ROOT / "_config.yml", course)
    for folder in ("book", "solutions"):
        (course / folder).mkdir()
    shutil.copy(ROOT / "book" / "favicon.svg", course / "book")
    (course / "_toc.yml").write_text("format: jb-book\nroot: book/first\nchapters:\n- glob: book/s*\n")
    for name in ("first", "second"):
        (course / "book" / f"{name}.md").write_text(CHAPTER.format(name=name))
        (course / "solutions" / f"{name}.py").write_text(QUESTION.format(name=name, text="Old words"))
    assert chapters_run(course) == ["first", "second"]
    return course


def chapters_run(course, **options):
    (course / "runs.txt").write_text("")
    result = command("build", course, **options)
    assert result.returncode == 0, result.stderr
    return sorted((course / "runs.txt").read_text().split())


def page(course, name):
    return (course / "_build" / "html" / "book" / f"{name}.html").read_text(encoding="utf-8")


def offered_to_students(site):
    (wheel,) = site.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("mg1edu/")}


def test_a_change_rebuilds_what_depends_on_it_and_no_more(small_book, tmp_path):
    assert chapters_run(small_book) == []
    (small_book / "solutions" / "second.py").write_text(QUESTION.format(name="second", text="New words"))
    (small_book / "stray notes.md").write_text("# Not in the contents")
    assert chapters_run(small_book) == ["second"]
    assert "New words" in page(small_book, "second")
    assert "New words" in (small_book / "_build/html/_static/mg1edu/review/chapter-2.js").read_text(encoding="utf-8")
    assert b"New words" in offered_to_students(small_book / "_build" / "html")["mg1edu/_course/solutions/second.py"]
    (wheel,) = (small_book / "_build" / "html").glob("*.whl")
    assert f'href="../{quote(wheel.name)}"' in page(small_book, "first")  # though that chapter did not run again

    (small_book / "_build" / "html" / "book" / "first.html").unlink()
    assert chapters_run(small_book) == []
    assert "Old words" in page(small_book, "first")

    shutil.copytree(ROOT / "mg1edu", tmp_path / "mg1edu")
    with (tmp_path / "mg1edu" / "__init__.py").open("a") as library:
        library.write('MARK = "edited"\n')
    edited = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    assert chapters_run(small_book, **edited) == ["first", "second"]
    assert "The library says edited" in page(small_book, "first")


def test_a_kernel_that_dies_as_it_starts_does_not_cost_the_book(small_book, tmp_path):
    result = command("build", small_book, "--force", env=with_a_kernel_that_dies_once(tmp_path))
    assert (result.returncode, "Trying once more" in result.stdout) == (0, True), result.stderr


def test_a_broken_chapter_fails_every_build_until_it_is_mended(small_book):
    source = small_book / "book" / "second.md"
    good = source.read_text()
    source.write_text(good.replace('ask("second")', "no_such_name"))
    for _ in range(2):
        result = command("build", small_book)
        assert result.returncode == 1
        assert "second.md" in result.stderr
        assert "NameError: name 'no_such_name'" in result.stderr
    source.write_text(good)
    assert "second" in chapters_run(small_book)


@pytest.mark.parametrize("program", ["serve", "lab"])
def test_a_taken_port_is_named(small_book, program):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = command(program, "--port", port, cwd=small_book)
    assert result.returncode == 1
    assert f"port {port}: another program is using it" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_second_server_moves_to_a_free_port(small_book):
    with (
        server("serve", cwd=small_book) as (first, _),
        server("--no-browser", cwd=small_book / "book") as (second, said),
    ):
        assert first != second
        assert "is taken" in said
        assert b"Old words" in build_opener(ProxyHandler({})).open(second + "book/first.html").read()


def test_lab_never_overwrites_a_readers_notebook(small_book, tmp_path):
    (tmp_path / "first.ipynb").write_text("my work")
    chapters_run(small_book)
    copy_notebooks(small_book / "_build" / "html" / "book", tmp_path)
    assert (tmp_path / "first.ipynb").read_text() == "my work"
    assert (tmp_path / "second.ipynb").exists()


def test_init_never_overwrites(tmp_path):
    (tmp_path / "_toc.yml").write_text("mine")
    result = command("init", tmp_path)
    assert "already has _toc.yml" in result.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("_toc.yml", "mine")]


def test_outside_a_course_it_says_how_to_get_one(tmp_path):
    result = command("build", cwd=tmp_path)
    assert result.returncode == 1
    assert "mg1edu init DIR" in result.stderr


def shared_files(site):
    """Those of `_static`, apart from the data for review and search, which comes from every chapter's cells."""
    files = (file for file in (site / "_static").rglob("*") if file.is_file())
    kept = (file for file in files if file.parent.name != "review" and file.name != "search-data.js")
    return {file.relative_to(site): digest([file]) for file in kept}


def test_a_wheel_gives_the_same_book(site, tmp_path):
    """The wheel is unpacked ahead of the checkout on the path. Its files are the same, so two chapters need be run."""
    made = command("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT, program=[sys.executable])
    assert made.returncode == 0, made.stderr
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "installed", "zip")
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "installed")}}
    where = command("-c", "from mg1edu.course import *; print(stock_course())", program=[sys.executable], **outside)
    assert where.stdout.strip().endswith("_course")
    assert command("init", "course", **outside).returncode == 0
    assert (tmp_path / "course" / "docs" / "homework.md").is_file()
    for ours, its in [("mg1edu", "installed/mg1edu"), *((name, f"course/{name}") for name in CONTENTS)]:
        assert digest([tmp_path / its]) == digest([ROOT / ours]), ours
    kept = ("06-busy-periods", "10-real-server")
    for chapter in set(CHAPTERS) - set(kept):
        (tmp_path / "course" / "notebooks" / f"{chapter}.ipynb").unlink()
        source = tmp_path / "course" / "book" / f"{chapter}.md"
        prose = re.sub(r"\A---.*?---|```\{code-cell\}.*?```|\{eval\}", "", source.read_text("utf-8"), flags=re.S)
        source.write_text(prose, "utf-8")
    result = command("build", "course", **outside)
    assert result.returncode == 0, result.stderr
    copy = tmp_path / "course" / "_build" / "html"
    assert shared_files(copy) == shared_files(site)
    first_asked = (
        folder / "_static" / "mg1edu" / "review" / name
        for folder, name in ((copy, "chapter-1.js"), (site, "chapter-6.js"))
    )
    assert len({file.read_text(encoding="utf-8").partition("{")[2] for file in first_asked}) == 1
    for name in (
        form.format(chapter) for chapter in kept for form in ("book/{}.html", "book/{}.ipynb", "slides/{}.html")
    ):
        # The students' package has fewer questions here, and so another version.
        ours, its = (re.sub(rb"student\.h\w+", b"", (folder / name).read_bytes()) for folder in (site, copy))
        assert ours == its, name
    ours, its = offered_to_students(site), offered_to_students(copy)
    assert {name for name in ours if "/solutions/" not in name and "/data/" not in name} < its.keys()
    assert [name for name in its if its[name] != ours[name]] == []
