"""The neighbours of M/G/1, against Markov chains that are solved by linear algebra, and against simulation."""

from functools import cache

import numpy as np
from scipy import linalg, stats

import mg1edu as mg
from mg1edu.theory.servers import exact_wait

from .algebra import same, slope_at
from .compare import close, holds, holds_in_simulation
from .evaluate import Law, evaluate, quadrature
from .exact import general
from .printed import BY_LABEL, equation
from .reader import Claim, term
from .registry import check, checks
from .simulated import QUEUE, TWO_SIZES, batches, inputs, is_the_condition_for_a_steady_state, moments_of, run_of

LEVELS = np.arange(150)
RATE, MU, SERVERS = 0.9, 0.45, 3


def _stationary(rates):
    law = linalg.null_space((rates - np.diag(rates.sum(axis=1))).T)[:, 0]
    return law / law.sum()


def _wait(ahead, chances, rate):
    """The wait of someone who must see so many exponential services end."""
    return Law(ahead / rate, chances, lambda t: chances @ stats.poisson.sf(ahead - 1, rate * t))


def _gap(law):
    """The reader takes a bare G for Chapter 4's G(z, x), so the gap is given as a function of those."""
    return {"G": lambda *_: law, "z": 0, "x": 0, "tilde G": law.transform}


@cache
def two_stage_gaps():
    """G/M/1 with gaps of two unequal stages, as a chain on (number present, stage of the gap)."""
    first, second, mu = 1.1, 2.7, 1.2
    up, down = np.eye(LEVELS.size, k=1), np.eye(LEVELS.size, k=-1)
    rates = np.kron(np.eye(LEVELS.size), [[0, first], [0, 0]]) + np.kron(up, [[0, 0], [second, 0]])
    states = _stationary(rates + np.kron(down, mu * np.eye(2))).reshape(-1, 2)
    found = states[:, 1] / states[:, 1].sum()
    x, weights = quadrature(0, 64)
    gap = Law(x, weights * (np.exp(-first * x) - np.exp(-second * x)) * first * second / (second - first))
    # In each stage, the services race against its end.
    completions = np.convolve(*(stats.geom.pmf(LEVELS + 1, stage / (stage + mu)) for stage in (first, second)))
    return _gap(gap) | {
        "mu": mu,
        "rho": 1 - states[0].sum(),
        "sigma": 1 - found[0],
        "a_": lambda n: found[n] if n >= 0 else 0.0,
        "p_": states.sum(axis=1).item,
        "beta_": completions.item,
        "W": _wait(LEVELS, found, mu),
    }


@check
def step_arrival_chain(claims):
    """A clock ticks at the service rate, and each tick ends a service if there is one."""
    rng = np.random.default_rng(1)
    arrival, ticks = np.cumsum(rng.uniform(0, 2.6, 120)), np.cumsum(rng.exponential(1, 400))
    present, found = 0, []
    for _, arrives in sorted([(t, True) for t in arrival] + [(t, False) for t in ticks]):
        if arrives:
            found.append(present)
            present += 1
        elif present:
            present -= 1
    holds(claims, {"Z_": found.__getitem__, "M_": np.diff(ticks.searchsorted(arrival)).item}, k=range(100))


@checks("step-completions", "step-arrival-balance", "step-try-geometric", "gm1-root", "gm1-found", "gm1-clock")
def with_two_stage_gaps(claims):
    holds(claims, two_stage_gaps(), i=range(3), n=range(4))


@check
def gm1_wait(claims):
    holds(claims, two_stage_gaps(), t=(0.4, 3))


@check
def thm_gm1(prose):
    (premise,) = prose
    assert premise.relation == "<"
    for load in (0.3, 0.97, 1.03):
        meaning = {**_gap(Law(np.array([0.5, 1.5]))), "mu": 1 / load, "rho": load}
        signs = [evaluate(equation("gm1-root").difference, meaning | {"sigma": at}) > 0 for at in np.arange(200) / 200]
        assert np.count_nonzero(np.diff(signs)) == (evaluate(premise.left, meaning) < evaluate(premise.right, meaning))
    queue = mg.GM1(mg.Discrete([0.5, 3], [0.5, 0.5]))
    seen = batches({"sigma": queue.sigma}, Z=run_of(queue, 200_000).seen_by_arrivals())
    holds_in_simulation([Claim(term("P(Z = n)"), "=", equation("gm1-found").right)], seen, n=range(3))


@check
def departure_gap(claims):
    known = inputs(QUEUE) | {"tilde S": inputs(QUEUE)["S"].transform}
    measured = batches(known, D=np.diff(run_of(QUEUE).departure))
    holds_in_simulation(claims, [batch | {"tilde D": batch["D"].transform} for batch in measured], s=(0.2, 1.1))


def _variability(of_departures, of_services):
    return {"d": 0, "c_": {0: of_departures**0.5}, "c_s": of_services**0.5}


@check
def departure_scv(claims):
    """It follows from the transform for any law, and is what a run shows."""
    s, lam, rho, scv = term("s"), term(r"\lambda"), term(r"\rho"), term("c_s^2")
    service = 1 - s * rho / lam + (s * rho / lam) ** 2 * (1 + scv) / 2
    transform = equation("departure-gap").right.subs(term(r"\tilde S(s)"), service)
    same(claims[0].right, slope_at(transform, s, 0, 2) / slope_at(transform, s, 0) ** 2 - 1)
    measured = batches(inputs(QUEUE), D=np.diff(run_of(QUEUE).departure))
    spreads = [_variability(stats.variation(batch["D"].values) ** 2, QUEUE.service.scv()) for batch in measured]
    holds_in_simulation(claims, [inputs(QUEUE) | spread for spread in spreads])


@cache
def _in_a_row():
    first = run_of(mg.MG1(RATE, mg.Exponential(rate=RATE / 0.6)), 400_000)
    return first, mg.replay(first.departure, mg.Exponential(rate=RATE / 0.45).rvs(len(first), rng=2))


@check
def thm_burke(prose):
    """The count in a window is Poisson, and is independent of the number present at the window's end."""
    premise, rate = prose
    is_the_condition_for_a_steady_state(premise)
    run, window = _in_a_row()[0], 2
    ends = moments_of(run)
    left = run.departure.searchsorted(ends) - run.departure.searchsorted(ends - window)
    seen = batches({"lambda": RATE, "t": window}, J=left, N=run.number_at(ends))
    mean, i = rate.left * term("t"), term("i")
    poisson = term("e") ** -mean * mean**i / term("i!")
    both = Claim(term("P(J = i, N = 0)"), "=", poisson * term("P(N = 0)"))
    holds_in_simulation([Claim(term("P(J = i)"), "=", poisson), both], seen, i=range(4))


@check
def two_in_a_row(claims):
    first, second = _in_a_row()
    at = moments_of(first)
    seen = batches({"rho_": {1: 0.6, 2: 0.45}}, N_={1: first.number_at(at), 2: second.number_at(at)})
    holds_in_simulation(claims, seen, i=(0, 1), j=(0, 2))


@cache
def _nobody_waits():
    arrival, service = run_of(TWO_SIZES).arrival, 5 * run_of(TWO_SIZES).service
    at = moments_of(run_of(TWO_SIZES))
    present = arrival.searchsorted(at) - np.sort(arrival + service).searchsorted(at)
    stay = Law(5 * inputs(TWO_SIZES)["S"].values, inputs(TWO_SIZES)["S"].weights)
    known = {"lambda": TWO_SIZES.arrival_rate, "r": 5 * TWO_SIZES.utilization, "S": stay, "kinks": tuple(stay.values)}
    return batches(known | {"bar F": lambda x: stay.weights @ (stay.values[:, None] > x)}, N=present)


@check
def offered_load(claims):
    holds_in_simulation(claims[:1], _nobody_waits())
    holds(claims[1:], _nobody_waits()[0])


@check
def infinite_servers(claims):
    measured = [
        batch | {"p_": (np.bincount(batch["N"].values.astype(int)) / batch["N"].values.size).item}
        for batch in _nobody_waits()
    ]
    holds_in_simulation(claims, measured, n=range(4))


@check
def thm_infinite_servers(prose):
    """Its equation is simulated with two sizes of service. Here it is exact, with exponential ones."""
    assert prose == ()
    holds(BY_LABEL["infinite-servers"].claims, several_servers(60, room=60), n=range(5))


def _present(servers, room):
    """The law of the number in M/M/m, in which each busy server adds its own rate."""
    rates = RATE * np.eye(room + 1, k=1)
    for server in range(1, servers + 1):
        rates += MU * np.diag(np.arange(1, room + 1) >= server, k=-1)
    return _stationary(rates)


@cache
def several_servers(servers=SERVERS, room=LEVELS[-1]):
    present = _present(servers, room)
    return {
        "lambda": RATE,
        "mu": MU,
        "m": servers,
        "r": RATE / MU,
        "rho": RATE / MU / servers,
        "p_": present.item,
        "b_": lambda m: _present(m, m)[-1],
        "q_": {servers: present[servers:].sum()},
        "W": _wait(np.maximum(np.arange(room + 1) - servers + 1, 0), present, servers * MU),
    }


@checks("servers-balance", "erlang-b", "erlang-b-recursion", "erlang-c", "several-servers-wait")
def with_exponential_servers(claims):
    for servers in (SERVERS, 5):
        holds(claims, several_servers(servers), n=range(1, 8), t=(0.5, 2))


@check
def thm_erlang_loss(prose):
    """The loss is the same for a law that is far from exponential."""
    assert prose == (Claim(term("m")),)
    run = run_of(TWO_SIZES, 200_000)
    free, lost = [0.0] * SERVERS, []
    for comes, needs in zip(run.arrival.tolist(), (6 * run.service).tolist(), strict=True):
        lost.append(min(free) > comes)
        if not lost[-1]:
            free[free.index(min(free))] = comes + needs
    seen = batches({"m": SERVERS, "r": 6 * TWO_SIZES.utilization}, L=lost)
    holds_in_simulation([Claim(term("E[L]"), "=", equation("erlang-b").right)], seen)


@check
def lee_longton(claims):
    """It is exact for one server and for exponential services, and its error vanishes as the load nears 1."""
    (claim,) = claims
    assert claim.relation == "≈"
    exact = [Claim(claim.left, "=", claim.right)]
    holds(exact, general() | {"m": 1, "q_": {1: general()["rho"]}})
    holds(exact, several_servers() | {"c": 1, "S": Law(np.array([1 / MU]))})
    for scv in (0, 4):
        for load in (0.8, 0.95):
            waits = mg.erlang_c(servers=SERVERS, load=SERVERS * load)
            meaning = {"c": scv**0.5, "m": SERVERS, "rho": load, "q_": {SERVERS: waits}, "S": Law(np.ones(1))}
            assert close(evaluate(claim.right, meaning), exact_wait(scv, SERVERS, load), within=(1 - load) / 2)
