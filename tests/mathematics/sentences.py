"""What the summaries, tables and warnings say of their formulas.

A key is some words of one line of the page. Its value has a check for each formula of that line, in order, but for
the bare symbols. A line with no key may hold only symbols, and relations that are true of the chapter's main model.
"""

import numpy as np
import sympy as sp

from . import chapter_11, exact
from . import meanings as models
from .algebra import rho, same
from .compare import close
from .evaluate import Law, evaluate
from .inline import NOTATION, SUMMARY, TABLE, WARNING, claims_in, is_a_symbol
from .printed import equation
from .reader import term
from .readings import (
    adds,
    defines,
    event_with,
    expression,
    follows,
    gives,
    load_that_is,
    named_in,
    point_where,
    put_in,
    repeats,
    true_of,
    value_where,
)

PLACES = (SUMMARY, TABLE, NOTATION, WARNING)
TRUE, STABLE = true_of(models.general), load_that_is("<")
MEAN_FROM_THE_SLOPE = point_where(r"\Pi'(z) = E[N]")
d, m = sp.symbols("d m")


class NoCheck(AssertionError):
    pass


def _grows_like_the_busy_variance(tex, line):
    """At full load, all that is left of their ratio is the second moment of a service."""
    ratio = sp.cancel(equation("busy-variance").right / expression(tex))
    same(ratio.subs(rho, 1), equation("step-second-moment").right)


def _stay_with_constant_service(length):
    return put_in("pk", {r"\lambda": rho / length, "E[S^2]": length**2}) + length


def _top_of_the_srpt_wait():
    """What is left of the stay without its integral, and with no other jobs to stretch it."""
    wait = equation("srpt-response").right.replace(sp.Integral, lambda *_: 0)
    return wait.subs({term(r"\rho(x)"): 0, term(r"\rho(x^-)"): 0})


def _equal_share():
    return sp.solve(m * term("x") - 1, term("x"))[0]


def _transition(row, column, last=3):
    """In the unlimited queue's chain, with all that lies beyond the ceiling swept into the last column."""
    targets = range(column, exact.LEVELS if column == last else column + 1)
    return gives(lambda queue: sum(queue["mathbf P"](row, target) for target in targets), lambda: models.general()[:1])


def _large_room(rate, capacity):
    return lambda: [chapter_11.room(rate, capacity) | {"q_": lambda n: 1 - sum(map(exact.general()["p_"], range(n)))}]


def _ahead_in_a_batch(sizes_for):
    """Count the members who are ahead of each member. `sizes_for` gives the law of H, from the line and n."""

    def check(tex, line):
        for n in (4, 7):
            sizes = sizes_for(line, n)
            ahead = sizes.mean(np.array([sum(range(size)) for size in sizes.values])) / sizes.mean(sizes.values)
            gives(lambda _, ahead=ahead: ahead, lambda n=n, sizes=sizes: [{"n": n, "H": sizes}])(tex, line)

    return check


def _uniform_sizes(line, n):
    first, _, last = line.formulas[0].split(", ")
    return Law(np.arange(int(first), evaluate(term(last), {"n": n}) + 1))


def _geometric_sizes(line, n):
    first, second, _ = line.formulas[0].split(", ")
    steps = np.arange(60)
    return Law(int(first) + (int(second) - int(first)) * steps, (1 - 1 / n) / n ** steps.astype(float))


def _used_by_the_next_check(tex, line):
    assert r"\ldots" in tex, f"{tex} should list the sizes"


def _a_list_of_symbols(tex, line):
    assert all(map(is_a_symbol, tex.strip("()").split(", "))), f"{tex} should only list symbols"


def unchecked(tex, line):
    """For a mistake that a warning quotes, or a name that has no value here."""


def _ten_an_hour():
    """The share of time that such a server is busy."""
    return [exact.solved_queue(1 / 6, ((1.0, 1, 1 / 5),))]


def _stable_with_repairs(tex, line):
    """The chance of being busy is what must stay below 1."""
    (claim,) = claims_in(tex)
    for queue in models.breakdowns():
        assert close(evaluate(claim.left, queue), queue["rho"])
    STABLE(rf"\rho {claim.relation} {claim.right}", line)


def _bottom_without_ties():
    return (term("E[R]") / equation("sjf-wait").right).subs(term(r"\rho(x^-)"), term(r"\rho(x)"))


def _mean_of_a_constant_vacation():
    return (equation("vacation-wait").right - equation("pk").right).subs(term("E[V^2]"), term("E[V]^2"))


SENTENCES = {
    "01": {
        "| Always": [gives(r"\tilde S(s)", models.constant)],
        "| Exponential with rate": [gives(r"\tilde S(s)", models.mm1)],
        "Ten customers an hour": [true_of(_ten_an_hour), unchecked, gives("E[S]")],
        "is not a *moment* generating function": [
            unchecked,
            MEAN_FROM_THE_SLOPE,
            value_where("z", "P(z) = p_0"),
            gives("E[N(N - 1)]"),
            gives("P''(1)"),
            unchecked,
        ],
        "A steady state needs": [TRUE, STABLE],
        "In M/M/1, the number present": [true_of(models.mm1)],
    },
    "02": {
        "| Constant": [gives("c^2", models.constant)],
        "| Exponential": [gives("c^2", models.mm1)],
        "| More variable than that": [gives("c^2", models.mm1)],
        "It is their sum": [gives(r"E[S^2] - \operatorname{Var}(S)")],
        "square it first": [gives("E[S^2]", models.constant)],
        "twice the mean gives": [gives("E[S_e]", models.constant), true_of(lambda: [{"c": 2}])],
        "already contains it": [TRUE, gives("E[R]")],
        "The service you interrupt has density": [repeats("length-biased")],
        "The time left has density": [gives("f_e(x)")],
    },
    "03": {
        "| Wait": [gives("E[W]")],
        "| Time in system": 2 * [gives("E[T]")],
        "| Number waiting": 2 * [gives("E[N_Q]")],
        "| Number in system": 2 * [gives("E[N]")],
        "a large change in the load factor": [load_that_is("=")],
        "The usual error bar": [unchecked],
        "If you write your own simulator": [load_that_is("=")],
        "returns a negative number": [load_that_is(">")],
        "The formula needs Poisson arrivals": [STABLE],
    },
    "04": {
        "Do not stop at": [unchecked, point_where("K(z) = z"), point_where(r"\lambda\tilde S(s) = \lambda - s")],
        "is Markov": [_a_list_of_symbols],
        "the boundary conditions give the constant": [TRUE, gives("P(N = 0)")],
    },
    "05": {
        "Its stationary law has": [TRUE, MEAN_FROM_THE_SLOPE, TRUE],
        "is not a dead end": [
            unchecked,
            point_where("K(z) = z"),
            MEAN_FROM_THE_SLOPE,
            value_where("s", r"\tilde S'(s) = -E[S]"),
        ],
    },
    "06": {
        "The system is empty for a share": [gives("P(N = 0)"), gives(r"E[B]\,p_0/(1 - p_0)")],
        "customers on average": [gives("E[B]"), gives("E[C]")],
        "grows like": [_grows_like_the_busy_variance],
    },
    "07": {"The wait has an atom of": [gives(r"P(W \le 0)"), gives(r"\tilde W(s)")]},
    "08": {
        "**Sizes unknown**": [follows(lambda: put_in("ps-response", {"x": term("E[S]")}))],
        "With priorities": [repeats("priority-wait")],
        "That form needs a density": [follows(_bottom_without_ties)],
        "Where jobs can tie": [named_in("srpt-response")],
        "| Load of shorter jobs": [named_in("srpt-response")],
        "| $ | eval | eval |": [follows(_top_of_the_srpt_wait)],
    },
    "09": {
        "| One common queue": [follows(lambda: _stay_with_constant_service(d))],
        "of the speed": [
            follows(_equal_share),
            follows(lambda: d / _equal_share()),
            follows(lambda: _stay_with_constant_service(d / _equal_share())),
        ],
        "| Slotted": [
            follows(lambda: d / _equal_share()),
            follows(lambda: put_in("slotted-wait", {"d": d / _equal_share()}) + d),
        ],
        "The extra wait is not": [follows(_mean_of_a_constant_vacation), gives("P(N = 0)")],
        "residual vacation": [adds("vacation-wait")],
    },
    "10": {"A queue forgets slowly": [repeats("relaxation")], "Halving an interval": [unchecked, unchecked]},
    "11": {
        **{f"| {row} | $": [_transition(row, column) for column in range(4)] for row in range(4)},
        "one barber and three chairs": [true_of(lambda: [chapter_11.room(exact.RATE, 1 + 3)])],
        "A room for one loses": [gives("p_K", models.rooms_for_one)],
        "stop at": [gives(lambda room: max(n for n in range(20) if room["pi_"](n) > 0), models.rooms)],
        "a small loss is about": [
            STABLE,
            gives("p_K/q_K", _large_room(exact.RATE, 30), within=1e-3),
            load_that_is(">"),
            gives("p_K", _large_room(chapter_11.OVERLOAD, 60)),
        ],
    },
    "12": {
        "| Always": [_ahead_in_a_batch(lambda line, n: Law(np.array([n])))],
        "| Uniform on": [_used_by_the_next_check, _ahead_in_a_batch(_uniform_sizes)],
        "| Geometric on": [_used_by_the_next_check, _ahead_in_a_batch(_geometric_sizes)],
        "the test for stability": [named_in("completion-square"), _stable_with_repairs, unchecked],
        "Attempts join the line": [gives(r"\rho/E[S]", models.rework)],
        "Batches add": [adds("batch-wait")],
        "Waiting for $ customers adds": [adds("threshold-wait")],
    },
    "13": {
        "Departures from M/G/1": [repeats("departure-scv")],
        "take the *total* load": [true_of(models.several_servers)],
        "is Poisson with mean": [true_of(models.several_servers)],
        "multiplying its wait by": [follows(lambda: equation("lee-longton").right / put_in("lee-longton", {"c": 1}))],
    },
    "notation": {
        "| Service rate": [defines()],
        "| Utilization or load": [defines()],
        "| Second moment": [defines()],
        "| Squared coefficient of variation": [defines()],
        "| Coefficient of variation": [defines()],
        "| $, $ | $ and $ |": [defines(), defines(symbol=1)],
        "| Hazard rate,": [defines()],
        "| Transform,": [defines()],
        "Time in the system, or stay": [defines(models.customers)],
        "Generating function of the number present": [defines()],
        "Joint density of": [event_with(r"\int_0^\infty f_k(x)\,dx")],
        "not the cdf": [defines()],
        "and its coefficients": [defines()],
        "and the generating function of": [defines(), defines(symbol=1)],
        "$; not a standard deviation": [defines(models.classes)],
        "Load of the jobs no longer than": [named_in("srpt-response")],
        "The wait in the same queue without vacations": [named_in("vacation-decomposition")],
        "A target for": [named_in("break-even")],
        "takes to forget its state": [named_in("relaxation")],
        "it may be above 1": [defines(models.rooms)],
        "| Throughput": [defines(models.rooms)],
        "Weights of the departure chain": [defines(models.rooms)],
        "the services that could end before the next": [defines(models.gm1, symbol=2)],
        "| Offered load, $ |": [defines(models.several_servers)],
        "Load on each server": [defines(), defines(models.several_servers)],
        "| Elapsed service | $": [unchecked],
    },
    "formulas": {
        "All but the first few need": [STABLE, TRUE],
        "Loss from the unlimited tail": [STABLE],
    },
}


def sentences_of(page):
    return SENTENCES.get(page[:2] if page[0].isdecimal() else page, {})


def checks_of(line):
    """The check of each formula that is not a bare symbol."""
    formulas = [tex for tex in line.formulas if not is_a_symbol(tex)]
    found = [checks for words, checks in sentences_of(line.page).items() if words in line.words]
    checks = found[0] if found else [true_of(models.models_of(line.page)[0]) for tex in formulas if "=" in tex]
    if len(found) > 1 or len(checks) != len(formulas):
        raise NoCheck(
            f"{line}\nneeds one entry in tests/mathematics/sentences.py, with a check for each of {formulas}: "
            "see docs/checks.md"
        )
    return list(zip(formulas, checks, strict=True))


def verify(line):
    for tex, check in checks_of(line):
        check(tex, line)


def is_checked(line, index):
    return dict(checks_of(line)).get(line.formulas[index], unchecked) is not unchecked
