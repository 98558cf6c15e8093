"""The names of the disciplines, and the options that go with them, for formulas and simulation alike."""

from typing import Any

from .._helpers import checks
from ..laws import ServiceLaw, as_service_law

NON_PREEMPTIVE = ("fifo", "lifo", "random", "sjf", "priority")
PREEMPTIVE = ("plifo", "ps", "psjf", "srpt", "preemptive-priority")
BY_CLASS = ("priority", "preemptive-priority")
DISCIPLINES = NON_PREEMPTIVE + PREEMPTIVE
_OTHER_NAMES = {"fcfs": "fifo", "lcfs": "lifo"}


def known_name(discipline: str) -> str:
    """The library's name for a discipline, however it was capitalized."""
    name = str(discipline).strip().lower().replace("_", "-").replace(" ", "-")
    name = _OTHER_NAMES.get(name, name)
    if name not in DISCIPLINES:
        raise ValueError(f"discipline must be one of {', '.join(map(repr, DISCIPLINES))}; got {discipline!r}")
    return name


def absence(discipline: str, vacation: Any, setup: Any) -> ServiceLaw | None:
    """The law of the vacation or of the set-up time, whichever was given."""
    if vacation is None and setup is None:
        return None
    name = checks.exactly_one("A server that is not always ready", vacation=vacation, setup=setup)
    _require_whole_services(name, discipline)
    return as_time_law(name, setup if vacation is None else vacation)


def threshold(discipline: str, n_policy: Any, vacation: Any) -> int:
    """How many must be waiting before an idle server starts."""
    n = checks.whole("n_policy", n_policy)
    if n > 1 and vacation is not None:
        raise ValueError("n_policy= and vacation= are two rules for when the server returns; give only one")
    if n > 1:
        _require_whole_services("n_policy", discipline)
    return n


def _require_whole_services(option: str, discipline: str) -> None:
    if discipline in PREEMPTIVE:
        raise ValueError(
            f"{option}= needs a discipline that never interrupts a service "
            f"({', '.join(map(repr, NON_PREEMPTIVE))}); got {discipline!r}"
        )


def as_time_law(name: str, law: Any) -> ServiceLaw:
    """A law for some time other than a service, with errors that name the right argument."""
    try:
        return as_service_law(law)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name} follows the rules for a service law: {error}") from None
