"""The built site, without a browser."""

import html
import os
import re
import shutil
from functools import cache
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from support import CHAPTERS, PAGES

from mg1edu.publishing.notebook import PACKAGE_LINK

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)


@cache
def soup(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@pytest.fixture(scope="module", autouse=True)
def forget_the_pages_afterwards():
    yield
    soup.cache_clear()  # or the garbage collector would go through them for the rest of the run


def test_every_link_and_file_that_a_page_names_exists(site):
    pages = {path: soup(path) for path in [*site.glob("*.html"), *site.glob("book/*.html")]}
    ids = {path: {element["id"] for element in page.find_all(id=True)} for path, page in pages.items()}
    for path, page in pages.items():
        for element in page.select("a[href], link[href], script[src], img[src]"):
            address = urlsplit(element.get("href") or element["src"])
            if address.scheme:
                assert element.name == "a", f"{path.name} loads {address.geturl()}"
                continue
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            assert target.is_file(), f"{path.name} names {address.geturl()}"
            assert not address.fragment or address.fragment in ids[target], address.geturl()


@pytest.mark.parametrize("page", PAGES)
def test_a_page_is_at_most_2_mb_and_repeats_no_id(site, page):
    path = site / "book" / f"{page}.html"
    assert path.stat().st_size <= 2_000_000
    article = soup(path).article
    assert not article.select("img")  # so the page's own size is all that it adds
    ids = [element["id"] for element in article.select("[id]")]
    assert len(ids) == len(set(ids))


def test_only_the_book_is_published(site):
    assert sorted(path.stem for path in site.glob("book/*.html")) == PAGES
    programs = sorted(path.name for path in site.rglob("*") if path.suffix == ".py" or path.name == "solutions")
    assert programs == ["make_canteen.py", "measure_server.py"]  # which Chapter 10 offers


@each_chapter
def test_the_notebook_is_plain_markdown_with_the_numbers_of_the_page(site, chapter):
    notebook = nbformat.read(site / "book" / f"{chapter}.ipynb", 4)
    nbformat.validate(notebook)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.search(r":::|\{[\w:]+\}`|\(\?\)|\$\$ +\(|\.md\b|^:\w+:", prose, re.M)
    page = soup(site / "book" / f"{chapter}.html").article
    assert re.findall(r"\\tag\{(.+?)\}", prose) == [e.text.strip("()#") for e in page.select(".eqno")]
    on_page = html.unescape(page.get_text())
    assert not [number for number in re.findall(r"\d+\.\d+", prose) if number not in on_page]


@pytest.fixture(scope="module")
def students_library(site, tmp_path_factory):
    (wheel,) = site.glob("*.whl")
    shutil.unpack_archive(wheel, folder := tmp_path_factory.mktemp("installed"), "zip")
    return folder


@each_chapter
def test_the_notebook_runs_in_an_empty_folder_on_the_students_package(site, students_library, chapter, tmp_path):
    notebook = nbformat.read(site / "book" / f"{chapter}.ipynb", 4)
    assert PACKAGE_LINK in notebook.cells[0].source
    assert soup(site / "book" / f"{chapter}.html").find("a", string=PACKAGE_LINK)["href"].endswith(".whl")
    notebook.cells.append(
        nbformat.v4.new_code_cell("import mg1edu.course\nassert not mg1edu.course.is_whole_project()")
    )
    client = NotebookClient(notebook, store_widget_state=False)
    client.execute(cwd=str(tmp_path), env=os.environ | {"PYTHONPATH": str(students_library)})
    for cell in notebook.cells:
        assert not [out for out in cell.get("outputs", []) if out.get("name") == "stderr"]
        if cell.source.startswith(("ask(", "drawn.", "explorers.", "predictions.")):
            assert "application/vnd.jupyter.widget-view+json" in cell.outputs[0].data
