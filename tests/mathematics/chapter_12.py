"""Chapter 12. With services in exponential stages, each of its queues is a Markov chain that is solved as it stands."""

from functools import cache

import numpy as np
from scipy import linalg, optimize, sparse

import mg1edu as mg

from . import exact
from .compare import close, holds, holds_in_simulation
from .evaluate import Law, evaluate
from .printed import BY_LABEL, equation
from .registry import check, checks
from .simulated import QUEUE, batches, inputs, is_the_condition_for_a_steady_state, run_of

LEVELS = 330
Z, S = (0.3, 0.8), (0.2, 1.5)
SIZES = Law(np.array([1, 2, 5]), np.array([0.5, 0.3, 0.2]))
AHEAD = Law(
    np.concatenate([np.arange(size) for size in SIZES.values]),
    np.repeat(SIZES.weights, SIZES.values) / SIZES.mean(SIZES.values),
)
"""Every member of every kind of batch."""

REPAIR = np.array([1.0, 0]), np.array([[-0.9, 0.9], [0, -0.6]])
SUBSCRIPTS = {"b": "b", "c": "c"}


def _staged(mixture=exact.STAGES):
    """The chances of the first stage, and the rates between stages."""
    first = np.concatenate([weight * np.eye(n)[0] for weight, n, _ in mixture])
    return first, linalg.block_diag(*(speed * (np.eye(n, k=1) - np.eye(n)) for _, n, speed in mixture))


def _law(first, stages):
    return exact._time_to_absorption(first, stages)[0]


def _only_its_mean(value):
    return Law(np.array([value]), np.ones(1))


def _stationary(start, moves):
    """The states that can be reached, and their shares of time. A state begins with the number present."""
    states, index, entries = [start], {start: 0}, []
    for i, state in enumerate(states):
        for rate, target in moves(*state):
            if rate > 0 and target[0] < LEVELS:
                if target not in index:
                    index[target] = len(states)
                    states.append(target)
                entries += [(rate, index[target], i), (-rate, i, i)]
    rates, rows, columns = zip(*entries, strict=True)
    flow = sparse.csc_array((rates, (rows, columns)))
    shares = np.append(1, sparse.linalg.spsolve(flow[1:, 1:], -flow[1:, [0]].toarray().ravel()))
    return np.array(states).T, shares / shares.sum()


def _queue(rate, job, sizes=((1, 1.0),), threshold=1, again=0.0, idle_failures=0.0):
    """A state is (present, stage of the job, stage of an idle server's repair), with −1 for none."""
    first, stages = job
    finish = -stages.sum(axis=1)

    def ready(rate, present, least):
        if present < least:
            return [(rate, (present, -1, -1))]
        return [(rate * chance, (present, stage, -1)) for stage, chance in enumerate(first)]

    def moves(present, stage, repair):
        for size, chance in sizes:
            if stage == repair == -1:
                yield from ready(rate * chance, present + size, threshold)
            else:
                yield rate * chance, (present + size, stage, repair)
        if stage >= 0:
            yield from ((speed, (present, to, -1)) for to, speed in enumerate(stages[stage]))
            yield from ready(finish[stage] * (1 - again), present - 1, 1)
            yield from ready(finish[stage] * again, present, 1)
        elif repair >= 0:
            yield from ((speed, (present, -1, to)) for to, speed in enumerate(REPAIR[1][repair]))
            yield from ready(-REPAIR[1][repair].sum(), present, 1)
        else:
            yield idle_failures, (present, -1, 0)

    (present, stage, _), shares = _stationary((0, -1, -1), moves)
    busy = stage >= 0
    leaving = np.bincount(present[busy] - 1, (shares * finish[stage] * (1 - again))[busy])
    p, throughput = np.bincount(present, shares), leaving.sum()
    return {
        **SUBSCRIPTS,
        "states": (present, stage, shares),
        "lambda": throughput,
        "rho": shares[busy].sum(),
        "p_": exact._by_index(p),
        "P": exact._count(p).pgf,
        "pi_": exact._by_index(leaving / throughput),
        "Pi": exact._count(leaving / throughput).pgf,
        "W": _only_its_mean(shares @ (present - busy) / throughput),
        "T": _only_its_mean(shares @ present / throughput),
    }


@cache
def _batches(mixture=exact.STAGES, rate=0.22):
    first, stages = job = _staged(mixture)
    finish, size, service = -stages.sum(axis=1), len(first), _law(*job)
    queue = _queue(rate, job, list(zip(SIZES.values, SIZES.weights, strict=True)))
    present, stage, shares = queue["states"]
    # A batch's work passes through (members left, stage).
    largest = SIZES.values.max()
    whole = np.kron(np.eye(largest), stages) + np.kron(np.eye(largest, k=-1), np.outer(finish, first))
    work = _law(np.kron(np.bincount(SIZES.values - 1, SIZES.weights), first), whole)
    # The time that one service spends in each stage, with each number of newcomers.
    dwell = []
    for n in range(80):
        entering = sum(rate * w * dwell[n - h] for h, w in zip(SIZES.values, SIZES.weights, strict=True) if h <= n)
        dwell.append(linalg.solve((rate * np.eye(size) - stages).T, entering + first * (n == 0)))

    left = linalg.solve(-stages, np.ones(size))
    found = np.where(present, left[stage] + (present - 1) * (first @ left), 0)
    return queue | {
        "lambda_": {"b": rate},
        "H": SIZES,
        "J": AHEAD,
        "S": service,
        "mu": 1 / (first @ left),
        "tilde S": service.transform,
        "S_": {"b": work},
        "W_": {"b": _only_its_mean(shares @ found)},
        "K": exact._count(np.array(dwell) @ finish).pgf,
    }


@checks("batch-load", "batch-work", "whole-batch-wait", "batch-ahead", "step-batch-parts", "batch-wait")
def _means_with_batches(claims):
    holds(claims, _batches())


@check
def batch_position(claims):
    holds(claims, _batches(), j=range(-1, 7))


@checks("batch-arrivals-pgf", "step-batch-chain", "step-batch-departures", "step-batch-views", "batch-transform")
def _counts_with_batches(claims):
    holds(claims, _batches(), z=Z)


@check
def batch_crossings(claims):
    holds(claims, _batches(((1.0, 1, 0.8),)), n=range(8))


@cache
def _simulated_batches():
    model = mg.BatchMG1(0.15, mg.Discrete(SIZES.values, SIZES.weights), QUEUE.service)
    run, known = run_of(model, 400_000), inputs(mg.MG1(model.arrival_rate, model.service))
    return run, {**known, **SUBSCRIPTS, "J": AHEAD, "H": SIZES, "lambda_": {"b": model.batch_rate}}


@check
def batch_wait_transform(claims):
    """Against a run, in which the first of each batch shows W_b."""
    run, known = _simulated_batches()
    first = np.diff(run.arrival, prepend=-1) > 0
    seen = batches({**known, "tilde S": known["S"].transform}, W=run.wait, first=run.wait[first])
    for batch in seen:
        batch |= {"tilde W": batch["W"].transform, "tilde W_": lambda _, s, law=batch["first"]: law.transform(s)}
    holds_in_simulation(claims, seen, s=S)


@check
def thm_batch_wait(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    run, known = _simulated_batches()
    holds_in_simulation(BY_LABEL["batch-wait"].claims, batches(known, W=run.wait))


@check
def thm_batch_transform(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    run, known = _simulated_batches()
    arrivals = equation("batch-arrivals-pgf").right
    known = {**known, "K": lambda z: evaluate(arrivals, {**known, "tilde S": known["S"].transform, "z": z})}
    seen = batches(known, N=run.number_at(np.linspace(0, run.arrival[-1], len(run))))
    holds_in_simulation(BY_LABEL["batch-transform"].claims, [{**each, "P": each["N"].pgf} for each in seen], z=Z)


@cache
def _breakdowns(alpha=0.13):
    """A completion time passes through (working or stage of repair, stage of the work)."""
    first, stages = _staged()
    failing = np.block([[-alpha, alpha * REPAIR[0]], [-REPAIR[1].sum(axis=1, keepdims=True), REPAIR[1]]])
    job = np.kron([1, 0, 0], first), np.kron(failing, np.eye(len(first))) + np.kron(np.diag([1, 0, 0]), stages)
    service, repair, completion = _law(first, stages), _law(*REPAIR), _law(*job)
    return _queue(0.3, job, idle_failures=alpha) | {
        "alpha": alpha,
        "S": service,
        "Z": repair,
        "S_": {"c": completion},
        "tilde S": service.transform,
        "tilde Z": repair.transform,
        "tilde S_": lambda _, s: completion.transform(s),
    }


@checks("completion-mean", "completion-square", "completion-transform", "idle-failures")
def _with_breakdowns(claims):
    holds(claims, _breakdowns(), s=S)


@cache
def _rework(q=0.3):
    first, stages = job = _staged()
    completion = _law(first, stages - q * np.outer(stages.sum(axis=1), first))
    return _queue(0.35, job, again=q) | {"q": q, "S": _law(*job), "S_": {"c": completion}}


@checks("rework-moments", "feedback-response")
def _with_rework(claims):
    holds(claims, _rework())


@cache
def _threshold(m):
    queue = _queue(0.5, _staged(), threshold=m)
    starts = queue["lambda"] * queue["pi_"](0)
    return queue | {"m": m, "S": _law(*_staged()), "starts": starts, "beta": 1.7, "gamma": 43}


@check
def threshold_wait(claims):
    for m in (1, 2, 5):
        holds(claims, _threshold(m))


@check
def threshold_cycle(claims):
    for queue in map(_threshold, (1, 2, 5)):
        holds(claims, queue)
        assert close(evaluate(claims[0].left, queue), 1 / queue["starts"])


@check
def threshold_cost(claims):
    (claim,) = claims
    for queue in map(_threshold, (1, 2, 5)):
        extra = queue["lambda"] * (queue["T"].values - _threshold(1)["T"].values).item()
        assert close(evaluate(claim.left, queue), queue["gamma"] * queue["starts"] + queue["beta"] * extra)


@check
def best_threshold(claims):
    queue, cost = _threshold(1), equation("threshold-cost").left

    def slope(m):
        return evaluate(cost, {**queue, "m": m + 1e-4}) - evaluate(cost, {**queue, "m": m - 1e-4})

    holds(claims, {**queue, "m*": optimize.brentq(slope, 1, 50)})
