"""Run the check of something that is printed."""

from . import chapter_3, chapter_4, chapter_5, chapter_10, chapters_1_2, chapters_6_7, chapters_8_9  # noqa: F401
from .printed import BY_LABEL
from .registry import CHECKS


def verify(printed):
    assert printed.label in CHECKS, f"{printed.label} in {printed.page} has no check: see docs/checks.md"
    for label in printed.equations:
        verify(BY_LABEL[label])
    CHECKS[printed.label](printed.claims)
