"""The Pollaczek–Khinchine mean."""

from .algebra import lam, rho, same, solved, using
from .compare import holds, holds_in_simulation
from .evaluate import evaluate
from .exact import general, mm1
from .printed import BY_LABEL, equation
from .reader import term
from .registry import check, checks
from .simulated import TWO_SIZES, is_the_condition_for_a_steady_state, observed, short_run


def _in_moments(expression):
    """With no symbols but λ, E[S] and E[S²], so that equal expressions look equal."""
    variance = solved(equation("step-second-moment").difference, r"\operatorname{Var}(S)")
    return using(expression, "mean-residual", "mean-excess", "step-scv", "utilization").subs(
        term(r"\operatorname{Var}(S)"), variance
    )


@check
def wait_parts(claims):
    arrival, service, start, departure = short_run()
    for i in range(100):
        serving = (start[:i] <= arrival[i]) & (arrival[i] < departure[:i])
        in_line = service[:i][start[:i] > arrival[i]]
        found = {"R": (departure[:i] - arrival[i])[serving].sum(), "N_Q": len(in_line)}
        holds(claims, {**found, "W": start[i] - arrival[i], "S_": lambda n, line=in_line: line[n - 1 : n].sum()})


@checks("wait-balance", "tagged")
def in_a_general_queue(claims):
    holds(claims, general())


@check
def step_little_inserted(claims):
    holds(claims, general())
    same(claims[0].right, equation("wait-balance").right.subs(term("E[N_Q]"), equation("little").right))
    same(using(claims[1].difference, "utilization"), 0)


@check
def pk(claims):
    holds(claims, general())
    balance = equation("step-little-inserted", 0).left - equation("step-little-inserted").right
    same(claims[0].right, using(solved(balance, "E[W]"), "mean-residual"))


@check
def thm_pk(prose):
    load, premise = prose
    holds([load], general())
    is_the_condition_for_a_steady_state(premise)
    holds_in_simulation(BY_LABEL["pk"].claims, observed(TWO_SIZES))


@check
def step_tagged_collected(claims):
    holds(claims, general())
    tagged = equation("tagged").difference.subs(term("E[N]"), equation("little", 0).right)
    same(claims[0].difference, tagged.subs(lam, rho / term("E[S]")))


@check
def pk_response(claims):
    holds(claims, general())
    same(claims[0].right, using(solved(equation("step-tagged-collected").difference, "E[T]"), "mean-excess"))


@check
def pk_factors(claims):
    holds(claims, general())
    same(_in_moments(claims[0].right), _in_moments(equation("pk").right))


@check
def md1_mm1(claims):
    constant, exponential = claims
    holds([exponential], {**mm1(), "M/M/1": {}})
    assert constant.left == term(r"E[W]_{\text{M/D/1}}") and constant.relation == "="
    mu = term(r"\mu")
    same(constant.right, equation("pk").right.subs({term("E[S^2]"): 1 / mu**2, lam: rho * mu}))


@check
def break_even(claims):
    """Given a queue's own mean number as the target, it returns that queue's variance."""
    holds(claims, {**general(), "n_": {0: evaluate(term("E[N]"), general())}})
