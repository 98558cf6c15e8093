"""Which settings of an explorer to print. One picture cannot show a change, so paper gets two."""

from .definition import Control, Definition
from .render import trace_data


def stills(explorer: Definition) -> list[list[int]]:
    """The controls' positions for the picture that the text starts from, and for one to compare it with."""
    start = [control.start for control in explorer.controls]
    contrast = _chosen_contrast(explorer) or _usual_contrast(explorer, start)
    moments = {
        at: _fullest_moment(explorer, at, [start, _moved(start, contrast)])
        for at, control in enumerate(explorer.controls)
        if control.plays
    }
    first, second = _moved(start, moments), _moved(start, moments | contrast)
    return [first] if second == first else [first, second]


def _moved(positions: list[int], changes: dict[int, int]) -> list[int]:
    return [changes.get(at, position) for at, position in enumerate(positions)]


def _fullness(explorer: Definition, positions: list[int]) -> tuple[int, int]:
    """How many series have anything to show, and how many points they have in all."""
    points = [sum(y is not None for y in trace["y"]) for trace in trace_data(explorer.picture(positions))]
    return sum(map(bool, points)), sum(points)


def _fullest_moment(explorer: Definition, player: int, settings: list[list[int]]) -> int:
    """An animation starts almost empty, and may end with nobody present."""
    moments = reversed(range(len(explorer.controls[player].values)))
    return max(moments, key=lambda now: min(_fullness(explorer, _moved(each, {player: now})) for each in settings))


def _usual_contrast(explorer: Definition, start: list[int]) -> dict[int, int]:
    """Move the first control, which is the main one, to the best position that leaves no series empty."""
    for at, control in enumerate(explorer.controls):
        if control.plays or not (others := _other_positions(control)):
            continue
        series = _fullness(explorer, start)[0]
        whole = (position for position in others if _fullness(explorer, _moved(start, {at: position}))[0] >= series)
        return {at: next(whole, others[0])}
    return {}


def _other_positions(control: Control) -> list[int]:
    """Best first: a menu's last option, or halfway to a slider's far end, since the end itself is often trivial."""
    last = len(control.values) - 1
    far_end = 0 if control.start > last / 2 else last
    ideal = (control.start + far_end) / 2 if control.is_slider else last
    return sorted((at for at in range(last, -1, -1) if at != control.start), key=lambda at: abs(at - ideal))


def _chosen_contrast(explorer: Definition) -> dict[int, int]:
    labels = [control.label for control in explorer.controls]
    chosen = {}
    for label, setting in explorer.contrast.items():
        if label not in labels:
            raise ValueError(f"the contrast of {explorer.title!r} must name one of {labels}, got {label!r}")
        at = labels.index(label)
        chosen[at] = _position(explorer.controls[at], setting)
    return chosen


def _position(control: Control, setting: str | float) -> int:
    offered = list(control.values if control.is_slider else control.captions)
    if setting not in offered:
        raise ValueError(f"the contrast must set {control.label!r} to one of {offered}, got {setting!r}")
    return offered.index(setting)
