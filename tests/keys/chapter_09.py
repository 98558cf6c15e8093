"""Vacations and set-ups, from the departure chain with a different first row."""

import numpy as np
from scipy import optimize

import mg1edu as mg

from .queues import after_setup, after_vacations, arrivals_during, gamma_wait, left_behind, services_until_empty
from .routes import route


def slotted_wait(rho, round_length):
    rate = rho / round_length
    return gamma_wait(rate, round_length, opening=after_vacations(arrivals_during(rate, round_length)))


def added_by_setup(rate, mean, scv):
    size = 0.4 / rate
    return gamma_wait(rate, size, opening=after_setup(arrivals_during(rate, mean, scv))) - gamma_wait(rate, size)


@route
def nap_wait(printed):
    rho, wait, nap = printed.numbers
    size = optimize.brentq(lambda size: gamma_wait(rho / size, size) - wait, 0.1, 100)
    return gamma_wait(rho / size, size, opening=after_vacations(arrivals_during(rho / size, nap, 1)))


@route
def slot_cost(printed):
    slot, rho = printed.numbers
    return slotted_wait(rho, slot)


@route
def cold_start(printed):
    rate, setup = printed.numbers
    return added_by_setup(rate, setup, scv=0)


@route
def filing_clerk(printed):
    hourly, mean, *jobs = printed.find(r"# customers an hour.* is # minutes.* takes # or # min with equal")
    during_filing = np.mean([arrivals_during(hourly / 60, job) for job in jobs], axis=0)
    return gamma_wait(hourly / 60, mean, 1, after_vacations(during_filing))


@route
def time_division(printed):
    streams, slot, rho = printed.find(r"one slot in #\. A slot lasts # ms.* load is #")
    return slotted_wait(rho, streams * slot) + slot


@route
def time_switched_off(printed):
    """One arrival finds the oven off for each departure that leaves it empty, and arrivals see time averages."""
    hourly, mean, setup = printed.numbers
    return left_behind(arrivals_during(hourly / 60, mean), after_setup(arrivals_during(hourly / 60, setup)))[0]


@route
def exponential_setup(printed):
    return lambda point: added_by_setup(point["λ"], point["u"], scv=1)


@route
def napping_program(printed):
    return lambda arrivals, services, nap: mg.replay(arrivals, services, vacation=mg.Deterministic(nap)).wait


@route
def vacation_busy_period(printed):
    for rate, mean, scv, setup in (0.2, 3, 0, 5), (0.5, 1.4, 2, 8):
        rho, per_service = rate * mean, arrivals_during(rate, mean, scv)
        opening = after_setup(arrivals_during(rate, setup))
        served, _ = services_until_empty(per_service)
        yield setup + mean * opening[: served.size] @ served, (setup + mean) / (1 - rho)
        setups_per_minute = rate * left_behind(per_service, opening)[0]
        yield setups_per_minute * setup, (1 - rho) * rate * setup / (1 + rate * setup)
