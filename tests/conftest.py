import os
from pathlib import Path

import pytest
from hypothesis import settings

from mg1edu.course import COURSE_VARIABLE
from mg1edu.publishing.build import build
from mg1edu.publishing.chromium import HOW_TO_GET_ONE

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("quick")
os.environ.pop(COURSE_VARIABLE, None)

ROOT = Path(__file__).resolve().parent.parent
SLOW_FIXTURES = {"browser", "site", "small_book"}
LONG_WITHOUT_THE_BOOK = {"grading", "keys", "test_distributions.py", "test_explorers.py", "test_intervals.py"}


def pytest_addoption(parser):
    parser.addoption("--require-browser", action="store_true", help="fail, not skip, without Chromium")
    parser.addoption("--quick", action="store_true", help="leave out the tests that need a browser or a built book")


def is_slow(test):
    """Whether it needs a browser or the built book, or does a build's work: making a book or running a lecture."""
    fixtures = set(getattr(test, "fixturenames", ()))
    runs_a_lecture = test.path.name == "test_lectures.py" and ("course" in fixtures or "runs_live" in test.name)
    return runs_a_lecture or bool(fixtures & SLOW_FIXTURES)


def turn_of(file, slow_files):
    """Workers take whole files in this order, so that none waits for the book, and short files fill the last gaps."""
    if file.name == "test_book.py":
        return 0
    if file.name in LONG_WITHOUT_THE_BOOK or file.parent.name in LONG_WITHOUT_THE_BOOK:
        return 1
    if file in slow_files:
        return 3 if file.parent.name == "browser" else 2
    return 4


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        config.hook.pytest_deselected(items=[test for test in items if is_slow(test)])
        items[:] = [test for test in items if not is_slow(test)]
    slow_files = {test.path for test in items if is_slow(test)}
    items.sort(key=lambda test: turn_of(test.path, slow_files))


@pytest.fixture(scope="session")
def site():
    return build(ROOT)


def pytest_terminal_summary(terminalreporter):
    skipped = [r for r in terminalreporter.stats.get("skipped", []) if "Chromium" in str(r.longrepr)]
    if skipped:
        terminalreporter.section(f"{len(skipped)} browser tests were left out")
        for name in sorted({report.nodeid.partition("[")[0] for report in skipped}):
            terminalreporter.line(name)
        terminalreporter.line(f"To run them: {HOW_TO_GET_ONE}")
