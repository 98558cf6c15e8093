"""Supplementary variables."""

import sympy as sp

from .algebra import as_function, derivative, lam, put, rho, s, same, solved, using, x, z
from .compare import holds, holds_in_simulation, holds_to_first_order
from .evaluate import quadrature
from .exact import RATE, general, solved_queue
from .printed import equation
from .reader import Claim, term
from .registry import check, checks
from .simulated import GENERAL, TWO_SIZES, batches, is_the_condition_for_a_steady_state, moments_of, observed, run_of

AGES, POINTS = (0.3, 1.9), (0.35, 0.8)
DELTA = term(r"\Delta")


@checks("hazard", "hazard-identities", "empty-balance", "normalization", "step-joint-pgf-definition")
@checks("step-g-definition", "step-boundary-summed", "boundary-pgf", "k-from-transform", "step-total-pgf")
@checks("flow-pgf", "almost-there", "step-limit", "step-age-marginal")
def in_a_general_queue(claims):
    holds(claims, general(), z=POINTS, x=AGES)


@checks("joint-density", "dwell-recursion", "step-ending-rate")
def on_each_line(claims):
    holds(claims, general(), k=range(1, 5), x=AGES)


@check
def step_short_service(claims):
    (claim,) = claims
    holds_to_first_order(claim, general(), "Delta", x=AGES)


@check
def step_density_definition(claims):
    """The density that all the later equations are held against is the share of moments seen in a run."""
    run = run_of(GENERAL)
    moments, width = moments_of(run), 0.25

    def mean_density(k, t, x):
        nodes, weights = quadrature(x, x + width)
        return weights @ general()["f_"](k, nodes) / width

    known = {"f_": mean_density, "dx": width, "t": "late"}
    seen = batches(known, N={"late": run.number_at(moments)}, X={"late": run.elapsed_at(moments)})
    holds_in_simulation(claims, seen, k=(1, 2), x=(0.1, 0.7))


@check
def pk_from_density(claims):
    holds(claims, general(), k=range(4))


@check
def step_two_ways(claims):
    (claim,) = claims
    holds_to_first_order(claim, general(), "Delta", k=(1, 2, 3), x=AGES)
    # The terms in Δ² are too small to measure, but the story fixes them: arrivals only move probability
    # between lines, so between equal lines all that is lost is the chance that the service ends.
    level = put(claim.right, {"f_": lambda k, x: sp.Integer(1)})
    same(sp.diff(level, lam), 0)


@check
def step_difference(claims):
    (claim,) = claims
    holds_to_first_order(claim, general(), "Delta", k=(1, 2, 3), x=AGES)
    same(claim.difference, sp.expand(equation("step-two-ways").difference).subs(DELTA**2, 0))


@check
def flow(claims):
    holds(claims, general(), k=range(1, 5), x=AGES)
    same(claims[0].right, equation("step-difference").right / DELTA)


@check
def boundary(claims):
    holds(claims, general(), k=range(1, 5))


@check
def step_product_rule(claims):
    holds(claims, general(), z=POINTS, x=AGES)
    product = term(r"G(z, x) \bar F(x)")
    same(claims[0].right.subs(term("F(z, x)"), product), _without_the_slope_of_the_tail(derivative(product, x)))


def _without_the_slope_of_the_tail(expression):
    slope = equation("hazard-identities")
    return expression.subs(slope.left, slope.right)


@check
def step_g_equation(claims):
    holds(claims, general(), z=POINTS, x=AGES)
    both = equation("flow-pgf").right - equation("step-product-rule").right
    same(claims[0].right, solved(both, r"\frac{\partial G}{\partial x}").subs(term("F"), term(r"G \bar F(x)")))


@check
def g_solution(claims):
    holds(claims, general(), z=POINTS, x=AGES)
    same(put(equation("step-g-equation").difference, {"G": as_function(claims[0])}), 0)


@check
def step_endings(claims):
    (claim,) = claims
    assert claim.relation is None
    (integral,) = equation("boundary-pgf").right.atoms(sp.Integral)
    holds([Claim(claim.left, "=", integral)], general(), z=POINTS)


@check
def start_pgf(claims):
    holds(claims, general(), z=POINTS)
    (integral,) = equation("boundary-pgf").right.atoms(sp.Integral)
    same(claims[-1].right, solved(equation("boundary-pgf").difference.subs(integral, term("F(z, 0) K")), "F(z, 0)"))


@check
def joint_pgf(claims):
    """For any service law, it solves the printed differential equation and the printed boundary condition."""
    holds(claims, general(), z=POINTS, x=AGES)
    (claim,) = claims
    flow = equation("flow-pgf")
    same(_without_the_slope_of_the_tail(derivative(claim.right, x)), flow.right.subs(claim.left, claim.right))

    ends = put(equation("boundary-pgf").difference, {"F": as_function(claim)}).subs(term(r"\bar F(0)"), 1)
    (integral,) = ends.atoms(sp.Integral)
    transform = equation("step-lst").right.subs(s, equation("k-from-transform").right.args[0])
    factor = sp.simplify(using(integral.function, "hazard") / transform.function)
    assert integral.limits == transform.limits and not factor.has(x)
    same(ends.subs(integral, factor * term("K")), 0)


@check
def step_survival_transform(claims):
    for point in POINTS:
        holds(claims, general(), z=[point], s=[RATE * (1 - point)])


@check
def pk_transform(claims):
    holds(claims, general(), z=POINTS)
    tangent = put(equation("almost-there").right, {"K": lambda z: 1 + rho * (z - 1)})
    at_one = sp.cancel(tangent).subs(z, 1)
    same(claims[0].right, equation("almost-there").right.subs(term("p_0"), solved(at_one - 1, "p_0")))


@check
def thm_transform(prose):
    """It holds for a law with no density, which the derivation does not cover."""
    premise, arrivals = prose
    is_the_condition_for_a_steady_state(premise)
    holds([arrivals], general(), z=POINTS)
    transform = put(equation("pk-transform").right, {"K": as_function(arrivals)})
    seen = [{**batch, "tilde S": batch["S"].transform} for batch in observed(TWO_SIZES)]
    holds_in_simulation([Claim(term("E[z^N]"), "=", transform)], seen, z=POINTS)


@checks("step-car-wash-k", "step-car-wash-pgf", "step-car-wash-recursion")
def at_the_car_wash(claims):
    """Five cars an hour, and two stages of 4 minutes. Counts do not depend on the unit, which here is one stage."""
    holds(claims, solved_queue(5 * 4 / 60, ((1.0, 2, 1.0),)), z=POINTS, k=range(2, 6))


@check
def step_start_from_p(claims):
    holds(claims, general(), z=POINTS)
    same(using(claims[0].right, "pk-transform").subs(rho, 1 - term("p_0")), equation("start-pgf").right)


@check
def start_rates(claims):
    holds(claims, general(), j=range(1, 5))


@check
def step_dwell(claims):
    holds(claims, general(), m=range(5))
