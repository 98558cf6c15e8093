"""A page is run again when the file of a picture that it shows has changed, and not for another chapter's."""

import inspect
import shutil
import sys
from pathlib import Path

import pytest

from mg1edu import explorers, plots
from mg1edu.publishing import fingerprint


def test_the_files_of_the_pictures_are_those_that_python_finds_them_in():
    shown = [*plots.catalogue(), *explorers.catalogue()]
    imported = {(show.__name__, Path(inspect.getfile(sys.modules[show.__module__])).resolve()) for show in shown}
    read = set(fingerprint.picture_files())
    assert imported <= read
    assert {file for _, file in read} == {file for _, file in imported}  # every page depends on the other files


@pytest.mark.parametrize(
    ("edited", "stale"),
    [
        ("plots/residual_time.py", ["plots.length_bias()"]),
        ("explorers/real_server.py", ["explorers.coverage()"]),
        ("plots/svg.py", ["plots.length_bias()", "explorers.coverage()"]),
    ],
)
def test_an_edit_makes_stale_the_pages_that_depend_on_it(tmp_path, monkeypatch, edited, stale):
    for folder in ("plots", "explorers"):
        shutil.copytree(fingerprint.PACKAGE / folder, tmp_path / folder)
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path)

    def marks():
        known = fingerprint.PageFingerprints(tmp_path)
        return {page: known.of(page, also=[]) for page in ("plots.length_bias()", "explorers.coverage()")}

    before = marks()
    with (tmp_path / edited).open("a") as file:
        file.write("EDITED = True\n")
    assert [page for page, mark in marks().items() if mark != before[page]] == stale
