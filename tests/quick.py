"""What `--quick` does: it leaves out the slow kinds of test, and takes a sample of each long sweep.

A sample has fewer cases or seeds, and never a wider tolerance.
"""

from collections import defaultdict

import pytest

SLOW_FIXTURES = {"browser", "site", "small_book"}
is_on = False


def spread(items, count):
    """`count` of the items, evenly spaced and starting with the first."""
    items = list(items)
    return items if count >= len(items) else [items[i * len(items) // count] for i in range(count)]


def few(items, count):
    """For a loop inside a test: all the items, or with --quick only `count` of them."""
    return spread(items, count) if is_on else list(items)


def sample(count):
    """For a parametrized test: --quick runs only `count` of its cases."""
    return pytest.mark.sample(count)


def is_slow(test):
    """Whether it needs a browser or the built book, or is marked `long`."""
    return bool(SLOW_FIXTURES & set(test.fixturenames) or test.get_closest_marker("long"))


def chosen(tests):
    cases = defaultdict(list)
    for test in tests:
        if not is_slow(test):
            cases[test.path, test.originalname].append(test)
    kept = []
    for group in cases.values():
        mark = group[0].get_closest_marker("sample")
        kept += spread(group, *mark.args) if mark else group
    return set(kept)
