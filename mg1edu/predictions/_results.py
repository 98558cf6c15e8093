"""Ways to turn computed values into a prediction's result."""

import math
import re
from collections.abc import Mapping

from ..explorers import Explorer


def read_out(explorer: Explorer, name: str, settings: Mapping[str, str] | None = None) -> float:
    """The number that an explorer prints under `name`, once `settings` has moved some controls, by caption."""
    positions = {control.label: control.start for control in explorer.controls}
    captions = {control.label: list(control.captions) for control in explorer.controls}
    positions |= {label: captions[label].index(caption) for label, caption in (settings or {}).items()}
    return float(re.findall(r"\d+\.?\d*", explorer.picture(list(positions.values())).readouts[name])[0])


def change(before: float, after: float, words: tuple[str, str, str]) -> dict[str, bool]:
    """Options for a value that rises, stays or falls, which `words` name in that order."""
    same = math.isclose(before, after, rel_tol=1e-6)
    return dict(zip(words, (after > before and not same, same, after < before and not same), strict=True))


def least(values: Mapping[str, float]) -> dict[str, bool]:
    return {name: value == min(values.values()) for name, value in values.items()}
