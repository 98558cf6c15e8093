"""Disciplines, from the work that a job finds, from chains, and by serving jobs one at a time."""

import itertools

import numpy as np
from scipy import linalg

import mg1edu as mg

from .queues import arrivals_during, mean_stay, services_until_empty
from .routes import route


class TwoClasses:
    """A routine job starts once the urgent arrivals let the work that it found be cleared.

    The urgent jobs in line hold whatever part of the mean work is neither in service nor routine.
    """

    def __init__(self, printed):
        numbers = printed.find(r"Urgent jobs take exactly # min.*? load of #\. Routine.* # min.*? load of #\.")
        self.sizes, loads = np.reshape(numbers, (2, 2)).T
        rates = loads / self.sizes
        self.shares = rates / rates.sum()
        per_service = self.shares @ [arrivals_during(rates.sum(), size) for size in self.sizes]
        self.work = mean_stay(rates.sum(), per_service) - self.shares @ self.sizes
        self.stretch = services_until_empty(arrivals_during(loads[0], 1))[0][1]
        routine = self.work * self.stretch
        self.waits = (self.work - loads @ self.sizes / 2 - loads[1] * routine) / loads[0], routine


@route
def what_is_conserved(printed):
    log = mg.simulate(mg.MG1(0.8, mg.Exponential(mean=1)), 2000, rng=1)
    fifo, sjf = (mg.replay(log.arrival, log.service, discipline=order) for order in ("fifo", "sjf"))
    measures = {
        "The mean wait": lambda run: run.wait.mean(),
        "The longest wait": lambda run: run.wait.max(),
        "number of jobs": lambda run: run.response.sum() / run.departure.max(),
        "each busy period": lambda run: run.busy_periods().length,
    }
    (same,) = (name for name, measure in measures.items() if np.allclose(measure(fifo), measure(sjf)))
    return printed.option(same)


@route
def first_class(printed):
    return TwoClasses(printed).waits[0]


@route
def second_class(printed):
    return TwoClasses(printed).waits[1]


@route
def priority_gain(printed):
    classes = TwoClasses(printed)
    return classes.shares @ classes.waits


@route
def interrupting_class(printed):
    classes = TwoClasses(printed)
    return (classes.work + classes.sizes[1]) * classes.stretch


@route
def who_pays_check(printed):
    first, second, saved = printed.numbers
    classes = [mg.MG1(first / 2, mg.Exponential(mean=2)), mg.MG1(second / 5, mg.Deterministic(5))]
    change = mg.scheduling.class_responses(classes) - mg.scheduling.mean_response(classes, "fifo", size=[2, 5])
    return change[1] * saved / -change[0]  # in the unit of time that makes the saving come out as stated


@route
def share_or_queue(printed):
    def sharing_wins(rho, law):
        fifo = mg.simulate(mg.MG1(rho, law), 30_000, rng=1)
        shared = mg.replay(fifo.arrival, fifo.service, discipline="ps")
        return shared.response.mean() < 0.9 * fifo.response.mean()  # by more than a tie's noise

    cases = {
        "three times their mean": (0.5, mg.Gamma(mean=1, scv=9)),
        "the same length": (0.5, mg.Deterministic(1)),
        "exponential lengths": (0.5, mg.Exponential(mean=1)),
        "Any jobs": (0.95, mg.Deterministic(1)),
    }
    (winner,) = (name for name, case in cases.items() if sharing_wins(*case))
    return printed.option(winner)


@route
def three_jobs(printed):
    sizes, arrivals = np.reshape(printed.numbers, (2, 3))
    left, job_minutes = dict(zip(arrivals, sizes, strict=True)), 0
    for minute in range(int(sizes.sum())):
        present = [arrival for arrival in left if arrival <= minute and left[arrival]]
        job_minutes += len(present)
        left[min(present, key=left.get)] -= 1
    return job_minutes / 3


@route
def shared_download(printed):
    """Follow the number of other downloads, on a clock that counts the service that ours has had."""
    speed, busy, size = printed.numbers
    others, their_mean = np.arange(150), 7.0
    sharers = others + 1
    rates = (np.diag(busy / 100 * sharers[:-1], 1) + np.diag(others[1:], -1)) / their_mean
    generator = rates - np.diag(rates.sum(axis=1))
    found = (busy / 100) ** others  # with exponential sizes the count moves as in M/M/1
    # The extra column adds up real time, which runs `sharers` times as fast as that clock.
    with_time = np.pad(np.column_stack([generator, sharers]), ((0, 1), (0, 0)))
    return found / found.sum() @ linalg.expm(with_time * size / speed)[:-1, -1]


@route
def sjf_uniform(printed):
    low, high = printed.find("uniform between # and #")

    def wait_of_a_thin_class(point):
        rate, edges = point["ρ"] / np.mean([low, high]), [low, point["x"] - 1e-5, point["x"] + 1e-5, high]
        classes = [
            mg.MG1(rate * (b - a) / (high - low), mg.Uniform(low=a, high=b)) for a, b in itertools.pairwise(edges)
        ]
        return mg.scheduling.class_responses(classes)[1] - point["x"]

    return wait_of_a_thin_class


@route
def sjf_program(printed):
    return lambda arrivals, services: mg.replay(arrivals, services, discipline="sjf").wait


@route
def swap_proof(printed):
    def cost(jobs):
        prices, sizes = np.transpose(jobs)
        return prices @ (np.cumsum(sizes) - sizes)

    for jobs in np.random.default_rng(1).uniform(1, 9, (5, 5, 2)).tolist():
        yield cost(sorted(jobs, key=lambda job: -job[0] / job[1])), min(map(cost, itertools.permutations(jobs)))
