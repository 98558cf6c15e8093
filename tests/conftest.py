import gc
import os
from pathlib import Path

import pytest
import quick
from hypothesis import settings

from mg1edu.course import COURSE_VARIABLE
from mg1edu.publishing.chromium import HOW_TO_GET_ONE

os.environ.pop(COURSE_VARIABLE, None)

ROOT = Path(__file__).resolve().parent.parent
LONG_WITHOUT_THE_BOOK = {"grading", "keys", "test_distributions.py", "test_explorers.py", "test_intervals.py"}


def pytest_addoption(parser):
    parser.addoption("--require-browser", action="store_true", help="fail, not skip, without Chromium")
    parser.addoption("--quick", action="store_true", help="no browser, no build, and a sample of each long sweep")


def pytest_configure(config):
    quick.is_on = config.getoption("--quick")
    examples = 8 if quick.is_on else 40
    settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=examples, database=None)
    settings.load_profile("seeded")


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
    if quick.is_on:
        kept = quick.chosen(items)
        config.hook.pytest_deselected(items=[test for test in items if test not in kept])
        items[:] = [test for test in items if test in kept]
    slow_files = {test.path for test in items if quick.is_slow(test)}
    items.sort(key=lambda test: turn_of(test.path, slow_files))


def pytest_collection_finish():
    gc.freeze()  # what is loaded by now stays to the end, so the collector need not keep looking through it


@pytest.fixture(scope="session")
def site():
    from mg1edu.publishing.build import build  # loads Sphinx, which would hold up the start of the workers

    return build(ROOT)


def pytest_terminal_summary(terminalreporter):
    skipped = [r for r in terminalreporter.stats.get("skipped", []) if "Chromium" in str(r.longrepr)]
    if skipped:
        terminalreporter.section(f"{len(skipped)} browser tests were left out")
        for name in sorted({report.nodeid.partition("[")[0] for report in skipped}):
            terminalreporter.line(name)
        terminalreporter.line(f"To run them: {HOW_TO_GET_ONE}")
