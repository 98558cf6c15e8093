"""Chapter 8: disciplines that favour short jobs. Jobs of equal size go in order of arrival.

ρ(x) = λ E[S; S ≤ x] is the load of the jobs no longer than x, and ρ(x−) that of the strictly shorter.
A job of size x waits for the work that it finds ahead of it, stretched by the shorter jobs that overtake it:

    E[W(x)] = R(x) / ((1 − ρ(x−)) (1 − ρ(x))).

Only R(x), the mean residual work that it cannot interrupt, differs between the three disciplines.
"""

import math
from dataclasses import dataclass

import numpy as np

from .._helpers.checks import Array
from .._helpers.quadrature import batches
from ..errors import AccuracyError
from ..laws import ServiceLaw


@dataclass(frozen=True)
class BySize:
    lam: float
    service: ServiceLaw
    discipline: str
    residual: float
    """E[R], the mean residual work. Under "sjf" nothing is interrupted, so a job waits for all of it."""

    def response(self, x: Array) -> Array:
        """E[T(x)]: the wait until service begins, and the time from then on."""
        wait, stay = self._wait_and_stay(x)
        return wait + stay - self._shrinking_up_to(x) if self.discipline == "srpt" else wait + stay

    def mean_response(self, own: ServiceLaw | None = None) -> float:
        """E[T(X)] over all the jobs, or over one class, whose size X has the law `own`."""
        own = own or self.service
        if self.lam == 0 or (self.discipline == "sjf" and self.residual == math.inf):
            return self.residual + own.mean()
        # E[T(x)] is close to slope × x for long jobs. That part has the mean slope × E[X], so only the `rest` is
        # integrated, which is quick even if the tail is heavy.
        slope = 1 if self.discipline == "sjf" else 1 / (1 - self.lam * self.service.mean())

        def rest(x: Array) -> Array:
            wait, stay = self._wait_and_stay(x)
            return wait + (stay - slope * x)  # in this order, or a huge x would round the wait away

        def gain(x: Array) -> Array:  # SRPT's saving at size x, which every job of size x or more gets
            return own.sf(np.nextafter(x, 0)) * self._shrinking(x, *self._loads(x))

        upper = max(self._far_size(law) for law in {own, self.service})
        edges = np.append(self.service.breakpoints(upper), own.breakpoints(upper))
        response = slope * own.mean() + own.expect(rest, upper, edges).item()
        return response - self.service.expect(gain, upper, edges).item() if self.discipline == "srpt" else response

    def _wait_and_stay(self, x: Array) -> tuple[Array, Array]:
        """E[W(x)], and the mean time from then on. Under SRPT, `_shrinking_up_to(x)` is still to be taken off."""
        shorter, no_longer = self._loads(x)
        wait = self._residual(x) / ((1 - shorter) * (1 - no_longer))
        if self.discipline == "sjf":
            return wait, x
        if self.discipline == "psjf":
            return wait, x / (1 - shorter)
        # SRPT: the stay is ∫ dt / (1 − ρ(t)) from 0 to x. This is the first term when it is integrated by parts.
        return wait, x / (1 - no_longer)

    def _loads(self, x: Array) -> tuple[Array, Array]:
        """ρ(x−) and ρ(x)."""
        no_longer = self.lam * self.service.partial_moment(1, x)
        if not self.service.atoms()[0].size:
            return no_longer, no_longer
        return self.lam * self.service.partial_moment(1, x, strict=True), no_longer

    def _residual(self, x: Array) -> Array | float:
        """R(x)."""
        if self.discipline == "sjf":
            return self.residual
        no_longer = self.lam * self.service.partial_moment(2, x) / 2
        # Under SRPT a longer job also stays ahead, once it has less than x to go.
        return no_longer + self.lam * x**2 * self.service.sf(x) / 2 if self.discipline == "srpt" else no_longer

    def _shrinking(self, size: Array, shorter: Array, no_longer: Array) -> Array:
        """Once a job has less than `size` to go, jobs of that size no longer overtake it. This is the time saved."""
        return self.lam * size**2 / ((1 - shorter) * (1 - no_longer))

    def _shrinking_up_to(self, x: Array) -> Array:
        sizes, which = np.unique(x, return_inverse=True)

        def up_to(group: Array) -> Array:
            upper = group[-1] * (1 + 1e-15) + 1e-15 * self.service.mean()
            edges = np.append(group, self.service.breakpoints(upper))
            return self.service.expect(lambda s: self._shrinking(s, *self._loads(s)) * (s <= group), upper, edges)

        return np.concatenate([[], *(up_to(sizes[rows]) for rows in batches(sizes.size))])[which].reshape(x.shape)

    def _far_size(self, law: ServiceLaw) -> float:
        """A size at which the integrals can stop. The error falls as the square of the longer jobs' share of load."""
        mean, rho = law.mean(), self.lam * self.service.mean()
        for decades in (2, 4, 8, 16, 32, 64, 100):
            upper = mean * 10.0**decades
            if law.excess(upper) < 1e-5 * (1 - rho) * mean and law.beyond(upper) < 1e-14:
                return upper
        raise AccuracyError(
            f"the tail of {law} is too heavy to average over: jobs of more than 1e100 mean services "
            "still matter. Ask for the response of a given size instead."
        )
