"""A service law of which only the first two moments are known."""

from typing import Any, NoReturn

from .._helpers import checks
from .base import ServiceLaw, scv_from


class Moments(ServiceLaw):
    """A law known only by two moments. They are enough for every mean of M/G/1, but for no percentile.

    Give the `mean` time, and one of `sd`, `scv` and `var`, as for `Gamma`; or E[S²] as the `second_moment`. See
    Chapter 3, "Closing the loop".

    >>> import mg1edu as mg
    >>> mg.MG1(0.5, mg.Moments(mean=1, scv=3)).wait.mean()
    2.0
    """

    @checks.by_keyword("Is {0} the mean? Name each number, as in mean={0}, sd=1.")
    def __init__(
        self,
        *,
        mean: float,
        sd: float | None = None,
        scv: float | None = None,
        var: float | None = None,
        second_moment: float | None = None,
    ) -> None:
        self._mean = checks.positive("mean", mean)
        scv = scv_from("Moments", self._mean, sd=sd, scv=scv, var=var, second_moment=second_moment)
        if scv is None:
            scv = checks.positive("second_moment", second_moment) / self._mean**2 - 1
            if scv < -1e-12:
                raise ValueError(
                    f"second_moment must be at least mean² = {self._mean**2:.6g}, or the variance would "
                    f"be negative; got {second_moment}"
                )
        self._scv = max(scv, 0.0)

    def __repr__(self) -> str:
        return f"Moments(mean={self._mean:.6g}, scv={self._scv:.6g})"

    def var(self) -> float:
        return self._scv * self._mean**2

    def _moment(self, order: int) -> float:
        if order > 2:
            self._unknown()
        return self._mean if order == 1 else self._mean**2 * (1 + self._scv)

    def _unknown(self, *args: Any, **kwargs: Any) -> NoReturn:
        example = (
            f"Gamma(mean={self._mean:.6g}, scv={self._scv:.6g})" if self._scv else f"Deterministic({self._mean:.6g})"
        )
        raise ValueError(
            f"{self} gives only two moments. They settle the means, but this result needs a higher "
            f"moment or the whole distribution. Choose a full law, such as {example}."
        )

    _cdf = _sf = _pdf = _ppf = _draw = expect = excess = breakpoints = nodes = atoms = _unknown
