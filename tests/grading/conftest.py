import csv
import html
import json
import zipfile
from unittest.mock import patch

import pytest
from support import ROOT

from mg1edu.grading.batch import Options, grade
from mg1edu.grading.sample import fill_in
from mg1edu.grading.sandbox import METHODS, works
from mg1edu.homework.notebooks import answer_code, posted_notebook
from mg1edu.homework.release import draw_release, parts_of
from mg1edu.ipynb import notebook_text


@pytest.fixture(scope="session")
def release():
    """It has few variants, because each of hundreds of gradings reads it whole. `practice_release` is of full size."""
    with patch("mg1edu.homework.release.POOL", 6):
        return draw_release(ROOT, "hw1", seed="tests")


def texts_of(release):
    """Its posted notebook and its record, which take longer to write than most tests take to run."""
    return notebook_text(posted_notebook(release)), release.to_json()


@pytest.fixture(scope="session")
def release_texts(release):
    return texts_of(release)


@pytest.fixture(params=METHODS)
def method(request):
    if not works(request.param):
        pytest.skip(f"{request.param} does not work here")
    return request.param


class Course:
    """One release of hw1 (20 points, of which the function `long-delay` has 4), and a folder to work in."""

    def __init__(self, release, texts, folder):
        self.folder, self.out = folder, folder / "marks"
        self.use(release, texts)

    def use(self, release, texts=None):
        self.release = release
        self._blank, record = texts or texts_of(release)
        (self.folder / "release.json").write_text(record, encoding="utf-8")

    def parts(self, student="s1"):
        return {part["id"]: part for part in parts_of(self.release.paper(student))}

    def notebook(self, student="s1", *, solved=True, before=(), after=(), function=True, **code):
        """A perfect submission, except for the given parts' cells and any extra ones."""
        cells = {
            name: answer_code(part, solved=solved and (function or part["kind"] != "function"))
            for name, part in self.parts(student).items()
        }
        cells |= {name.replace("_", "-"): source for name, source in code.items()}
        notebook = json.loads(fill_in(self.release, student, cells, blank=self._blank))
        first, last = ([{"cell_type": "code", "source": source} for source in extra] for extra in (before, after))
        notebook["cells"] = [*notebook["cells"][:3], *first, *notebook["cells"][3:], *last]
        return json.dumps(notebook, ensure_ascii=False)

    def quick(self, student):
        """16 points, with nothing that has to be run."""
        return self.notebook(student, function=False)

    def download(self, files):
        with zipfile.ZipFile(path := self.folder / "download.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return path

    def grade(self, files, roster=None, **options):
        """The rows of grades.csv, by ID."""
        if isinstance(roster, str | bytes):
            (path := self.folder / "roster.csv").write_bytes(roster.encode() if isinstance(roster, str) else roster)
            roster = path
        if not any(map(works, METHODS)):
            options.setdefault("sandbox", "none")
        grade(
            self.folder,
            self.download(files) if isinstance(files, dict) else files,
            self.out,
            Options(roster, **options),
        )
        with (self.out / "grades.csv").open(encoding="utf-8", newline="") as table:
            return {row["student_id"]: row for row in csv.DictReader(table)}

    def verdict(self, notebook, **options):
        row = self.grade({"any [name] (1).ipynb": notebook}, **options)["s1"]
        return row["score"], row["status"]

    def text(self, name):
        return html.unescape((self.out / name).read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def module_course(release, release_texts, tmp_path_factory):
    return Course(release, release_texts, tmp_path_factory.mktemp("course"))


@pytest.fixture
def course(release, release_texts, tmp_path):
    return Course(release, release_texts, tmp_path)
