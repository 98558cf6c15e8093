"""Chapter 7: the tails of the wait and of the time in the system.

W is a geometric sum of residuals, so its transform is the Pollaczek–Khinchine transform

    W*(s) = (1 − ρ) / (1 − ρ S_e*(s)) = (1 − ρ) (1 + ρ S_e*(s) + ρ² S_e*(s)² + …),

and T*(s) = W*(s) S*(s). A tail P(X > t) has the transform (1 − X*(s)) / s.

Numerical inversion converges slowly at a jump or a kink. Each further residual smooths the sum, so all the jumps
and kinks come from the first two terms of the series. Those are worked out directly, and only the rest is inverted.
"""

import numpy as np

from ..._helpers.checks import Array
from ...laws import ServiceLaw
from .inversion import Line, Lines, require_settled


def wait_tail(lam: float, lines: Lines, t: Array) -> Array:
    """P(W > t), for t > 0."""
    service = lines.service
    rho = lam * service.mean()

    def estimate(line: Line, at: Array) -> Array:
        gap = lam * line.residual_gap  # ρ (1 − S_e*)
        rest = gap / (1 - rho + gap) - (1 - rho) * gap
        return one_residual[t.searchsorted(at)] + line.invert(rest / line.s, at)

    one_residual = (1 - rho) * (rho - lam * service.limited_mean(t))  # (1 − ρ) ρ P(S_e > t)
    tail, settled = lines.settle(estimate, t)
    require_settled("W", service, t, settled)
    return np.minimum(tail, rho)


def response_tail(lam: float, lines: Lines, t: Array) -> Array:
    """P(T > t), for t > 0."""
    service = lines.service
    rho = lam * service.mean()

    def after_waiting(line: Line) -> Array:
        """1 − T*, less the share 1 − ρ who do not wait."""
        gap = lam * line.residual_gap
        return (gap + (1 - rho) * line.one_minus_lst) / (1 - rho + gap) - (1 - rho) * line.one_minus_lst

    def without_jumps(line: Line, at: Array) -> Array:
        return (1 - rho) * service.sf(at) + line.invert(after_waiting(line) / line.s, at)

    def without_kinks(line: Line, at: Array) -> Array:
        gap = lam * line.residual_gap
        rest = after_waiting(line) - (1 - rho) * (gap + (rho - gap) * line.one_minus_lst)
        known = service.sf(at) + rho * one_residual[hard.searchsorted(at)]
        return (1 - rho) * known + line.invert(rest / line.s, at)

    # The second term costs an integral for each t, so it is taken out only where it has to be.
    tail, settled = lines.settle(without_jumps, t, most=4096)
    hard = t[~settled]
    one_residual = np.array([_residual_plus_service(service, at) for at in hard])
    tail[~settled], settled = lines.settle(without_kinks, hard)
    require_settled("T", service, hard, settled)
    return tail


def _residual_plus_service(service: ServiceLaw, t: float) -> float:
    """P(S_e + S > t), where P(S_e ≤ x) = E[min(S, x)] / E[S]."""
    mean = service.mean()
    # limited_mean has tiny errors, which `nodes` would try to resolve. Adding 100 E[S] makes them negligible.
    x, w = service.nodes(t, t - service.breakpoints(t), like=lambda x: 100 * mean + service.limited_mean(t - x))
    return 1 - float(w @ service.limited_mean(t - x)) / mean
