"""A finite waiting room."""

from functools import cache

import numpy as np
from scipy import linalg

import mg1edu as mg

from .algebra import same, solved, using
from .compare import close, holds, holds_in_simulation
from .evaluate import Law, evaluate
from .exact import RATE, STAGES, general
from .printed import BY_LABEL, equation
from .reader import Claim, term
from .registry import check, checks
from .simulated import BATCHES, TWO_SIZES, batches, is_the_condition_for_a_steady_state, run_of, short_run

OVERLOAD = 1.3
"""An arrival rate that gives ρ = 1.57."""


def _sized(capacity):
    """The reader takes a bare K for Chapter 5's K(z), except as a subscript, so both forms get the size."""

    class Size(int):
        def __call__(self, z):
            return capacity

    return {"K": Size(capacity), "z": 0}


def _by_index(values):
    return lambda n: values[n] if 0 <= n < len(values) else 0.0


@cache
def room(rate, capacity, mixture=STAGES):
    """The meaning of the symbols, from the Markov chain of (number present, stage of the service)."""
    entry = np.concatenate([weight * np.eye(n)[0] for weight, n, _ in mixture])
    stages = linalg.block_diag(*(speed * (np.eye(n, k=1) - np.eye(n)) for _, n, speed in mixture))
    finish, same_stage, up = -stages.sum(axis=1), np.eye(entry.size), np.eye(capacity, k=1)
    busy = rate * np.kron(up, same_stage) + np.kron(np.eye(capacity), stages) + np.kron(up.T, np.outer(finish, entry))
    moves = linalg.block_diag(0, busy)
    moves[0, 1 : entry.size + 1], moves[1 : entry.size + 1, 0] = rate * entry, finish
    (law,) = linalg.null_space((moves - np.diag(moves.sum(axis=1))).T).T
    empty, state = law[0] / law.sum(), law[1:].reshape(capacity, -1) / law.sum()

    p, leaving, n = np.append(empty, state.sum(axis=1)), state @ finish, np.arange(capacity + 1)
    left = linalg.solve(-stages, np.ones(entry.size))
    mean, race = entry @ left, linalg.inv(rate * same_stage - stages)
    k = [entry @ np.linalg.matrix_power(rate * race, i) @ race @ finish for i in range(8)]
    # Whoever gets in waits for the rest of one service, and for the whole of each that is ahead in the line.
    waits = np.append(0, left + mean * n[: capacity - 1, None])
    found = np.append(empty, state[:-1]) / p[:-1].sum()
    return {
        **_sized(capacity),
        "lambda": rate,
        "rho": rate * mean,
        "gamma": leaving.sum(),
        "S": Law(left, entry),
        "W": Law(waits, found),
        "T": Law(waits + mean, found),
        "N": Law(n, p),
        "N_Q": Law(np.maximum(n - 1, 0), p),
        "p_": _by_index(p),
        "pi_": _by_index(leaving / leaving.sum()),
        "k_": _by_index(k),
        "bar k_": lambda i: 1 - sum(k[: i + 1]),
    }


def _with_weights(rate, capacity):
    """The weights come from a larger room, since they should not depend on the size."""
    larger = room(rate, capacity + 3)["pi_"]
    return {**room(rate, capacity), "u_": lambda n: larger(n) / larger(0)}


@checks("room-throughput", "room-busy", "room-little", "room-weights", "room-admitted", "room-law", "room-recursion")
def at_any_load(claims):
    for rate in (RATE, OVERLOAD):
        for capacity in (2, 5):
            holds(claims, _with_weights(rate, capacity), n=range(1, capacity + 1))


@check
def room_floor(claims):
    """A large room comes as near to the bound as one likes, and none reaches it."""
    (claim,) = claims
    for capacity in (1, 4, 20):
        holds(claims, room(OVERLOAD, capacity))
    large = room(OVERLOAD, 60)
    assert close(evaluate(claim.left, large), evaluate(claim.right, large))
    assert claim.relation in ("<", ">"), "the server is sometimes idle, so the bound is never met"


@check
def room_for_one(claims):
    for rate in (RATE, OVERLOAD):
        holds(claims, room(rate, 1))


@check
def room_step(claims):
    arrival, service, _, _ = short_run()
    admitted, start, departure = [], [], [0.0]
    for comes, needs in zip(arrival, service, strict=True):
        if sum(leaves > comes for leaves in departure) < 4:
            admitted.append(comes)
            start.append(max(comes, departure[-1]))
            departure.append(start[-1] + needs)
    left_behind = np.searchsorted(admitted, departure[1:]) - np.arange(1, len(admitted) + 1)
    during = arrival.searchsorted(departure[1:]) - arrival.searchsorted(start, "right")
    holds(claims, {"Y_": left_behind.item, "A_": during.item, **_sized(4)}, m=range(len(admitted) - 1))


@check
def step_room_balance(claims):
    holds(claims, room(OVERLOAD, 3))
    busy = equation("room-busy", 0).left - equation("room-busy").right
    same(claims[0].difference, busy.subs(term("p_0"), term(r"\pi_0\,(1 - p_K)")))


@check
def room_loss(claims):
    for rate in (RATE, OVERLOAD):
        holds(claims, room(rate, 4))
    same(claims[0].right, solved(equation("step-room-balance").difference, "p_K"))


@cache
def _simulated(rate, capacity=3):
    """Shares of arrivals and of departures in a room whose services have no density."""
    run = run_of(mg.MG1K(rate, TWO_SIZES.service, capacity=capacity), 300_000)
    found = np.full(run.admitted.size, capacity)
    found[run.admitted] = run.seen_by_arrivals()
    lost = np.diff(run.turned_away.searchsorted(np.append(0, run.departure)))
    meanings = batches({**_sized(capacity), "rho": rate * TWO_SIZES.service.mean()}, L=lost)
    for name, seen in (("p_", found), ("pi_", run.left_by_departures())):
        for meaning, part in zip(meanings, np.array_split(seen, BATCHES), strict=True):
            meaning[name] = _by_index(np.bincount(part) / len(part))
    return meanings


@check
def thm_finite_room(prose):
    assert not prose
    (law,) = BY_LABEL["room-law"].claims
    holds_in_simulation([equation("room-loss"), Claim(law.left, "=", law.right)], _simulated(1.0), n=range(3))


@check
def room_lost(claims):
    holds_in_simulation(claims, _simulated(1.0))


@check
def room_mm1(claims):
    for rate in (RATE, 0.8, OVERLOAD):
        holds(claims, room(rate, 4, ((1.0, 1, 0.8),)), n=range(6))


def _with_tail(capacity):
    return {**_with_weights(RATE, capacity), "q_": lambda size: 1 - sum(map(general()["p_"], range(size)))}


@check
def step_room_empty(claims):
    for capacity in (1, 4):
        holds(claims, _with_tail(capacity))


@check
def room_tail(claims):
    for capacity in (1, 4):
        holds(claims, _with_tail(capacity))
    same(claims[0].right, using(equation("room-loss").right, "step-room-empty"))


@check
def thm_loss_from_tail(prose):
    (premise,) = prose
    is_the_condition_for_a_steady_state(premise)
    unlimited = np.array_split(run_of(TWO_SIZES).seen_by_arrivals(), BATCHES)
    both = [
        {**meaning, "q_": lambda size, found=found: np.mean(found >= size)}
        for meaning, found in zip(_simulated(TWO_SIZES.arrival_rate), unlimited, strict=True)
    ]
    holds_in_simulation(BY_LABEL["room-tail"].claims, both)
