"""Run the check of something that is printed."""

from importlib import import_module
from pathlib import Path

from .printed import BY_LABEL
from .registry import CHECKS

for file in Path(__file__).parent.glob("chapter*.py"):
    import_module(f"{__package__}.{file.stem}")


def verify(printed):
    assert printed.label in CHECKS, f"{printed.label} in {printed.page} has no check: see docs/checks.md"
    for label in printed.equations:
        verify(BY_LABEL[label])
    CHECKS[printed.label](printed.claims)
