"""What an analysis finds. `report` puts it in words, and `drawing` in pictures."""

from dataclasses import dataclass
from typing import Any

from .._helpers.checks import Array
from ..simulation import Run
from .assumptions import FALSE_ALARM_RATE, Check


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Findings:
    rows: int
    arrival_rate: float
    service_mean: float
    service_scv: float
    interarrival_scv: float
    utilization: float
    pk_mean_wait: float | None
    kingman_mean_wait: float | None
    replay_mean_wait: float
    checks: dict[str, Check]
    run: Run
    """The replay through one first-come, first-served server, with the first arrival at time 0."""
    time_unit: str | None = None
    notes: tuple[str, ...] = ()
    measured_mean_wait: float | None = None
    servers: int | None = None
    doubts: tuple[str, ...] = ()
    measured_wait: Array | None = None
    open_time: Array | None = None
    """The arrivals with closed time taken out, if there was any."""

    @property
    def fits(self) -> bool:
        """Whether every check was made and passed, with no doubt about the input."""
        return not self.doubts and all(check.passed for check in self.checks.values())

    @property
    def verdict(self) -> str:
        """One of "fits", "does not fit" and "cannot tell". It is the last while there are `doubts`."""
        if not self.doubts and any(check.passed is False for check in self.checks.values()):
            return "does not fit"
        return "fits" if self.fits else "cannot tell"

    def to_dict(self) -> dict[str, Any]:
        """A dictionary of the figures and the checks: what `mg1edu analyze --json` prints."""
        left_out = ("run", "checks", "notes", "doubts", "measured_wait", "open_time")
        return {name: value for name, value in vars(self).items() if name not in left_out} | {
            "fits": self.fits,
            "verdict": self.verdict,
            "doubts": list(self.doubts),
            "false_alarm_rate": FALSE_ALARM_RATE,
            "checks": {name: dict(vars(check)) for name, check in self.checks.items()},
            "notes": list(self.notes),
        }
