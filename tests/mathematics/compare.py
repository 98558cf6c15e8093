"""Hold claims against numbers: exact ones, or those of a simulation."""

from itertools import product

import numpy as np

from .evaluate import COMPARISONS, evaluate

EXACT = 1e-7
STANDARD_ERRORS = 4
ROUGHEST = 0.06


class TooRough(RuntimeError):
    """The run is too short to confirm anything. This is no verdict on the formula."""


def close(left, right, within=EXACT):
    return bool(np.isfinite(left - right) and abs(left - right) <= within * max(abs(left), abs(right)) + 1e-13)


def _points(ranges):
    points = [dict(zip(ranges, values, strict=True)) for values in product(*ranges.values())]
    assert points
    return points


def _applies(claim, meaning):
    return claim.condition is None or bool(evaluate(claim.condition, meaning))


def holds(claims, meaning, **ranges):
    """Every claim is true at every combination of the `ranges`.

    One with a condition, such as k ≥ 2, is true just where the condition is met.
    """
    assert claims
    for claim, point in product(claims, _points(ranges)):
        assert claim.relation in COMPARISONS and not claim.remark, f"{claim} is not an exact statement"
        here = {**meaning, **point}
        left, right = evaluate(claim.left, here), evaluate(claim.right, here)
        true = close(left, right) if claim.relation == "=" else COMPARISONS[claim.relation](left, right)
        assert true == _applies(claim, here), f"{claim} has the sides {left} and {right} at {point}"


def holds_to_first_order(claim, meaning, step, **ranges):
    """The two sides differ by a negligible share of the small quantity that is named `step`."""
    assert claim.relation == "≈" and claim.condition is None and not claim.remark
    for point in _points(ranges):
        error = evaluate(claim.difference, {**meaning, **point, step: 1e-6}) / 1e-6
        assert abs(error) < 1e-5, f"{claim} is out by {error} {step} at {point}"


def holds_in_simulation(claims, batches, **ranges):
    """Every equation is true within the noise of a run. `batches` has a meaning for each stretch of the run."""
    assert claims
    for claim, point in product(claims, _points(ranges)):
        assert claim.relation == "=" and claim.condition is None and not claim.remark, f"{claim} is not plain"
        sides = [[evaluate(side, {**batch, **point}) for side in (claim.left, claim.right)] for batch in batches]
        assert np.isfinite(sides).all(), f"{claim} is not finite at {point}"
        left, right = np.mean(sides, axis=0)
        margin = STANDARD_ERRORS * np.std(np.diff(sides), ddof=1) / np.sqrt(len(batches))
        assert abs(left - right) <= margin, f"{claim} has the sides {left} and {right} ± {margin:.2g} at {point}"
        if margin > ROUGHEST * abs(left):
            raise TooRough(f"{claim} is known only to {margin / abs(left):.1%} at {point}")
