"""One measured figure beside its target."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    detail: str = ""

    @property
    def met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )

    def __str__(self) -> str:
        bounds = [
            f"{sign} {bound:g}" for sign, bound in (("≤", self.at_most), ("≥", self.at_least)) if bound is not None
        ]
        verdict = ("ok" if self.met else "MISSED") if bounds else ""
        return f"{self.name:48} {self.value:8.3g} {self.unit:5} {' '.join(bounds):7} {verdict:6} {self.detail}"
