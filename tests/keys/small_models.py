"""Queues solved from their rules alone, by counting or by linear algebra. No formula of the book is used here."""

from dataclasses import dataclass
from math import ceil, sqrt

import numpy as np
from scipy import sparse
from scipy.linalg import expm
from scipy.sparse.linalg import spsolve

ROOM = 500  # no question's queue gets this long with a chance that shows in six figures


def says(printed, *claims):
    """Tie a route to the words that it relies on, where there is no number to read."""
    for claim in claims:
        assert claim in " ".join(printed.text.split()), f"the statement no longer says {claim!r}"


def the_true_option(printed, verdicts):
    """`verdicts` says of every option, by some of its words, whether it was found true."""
    assert sorted(map(printed.option, verdicts)) == sorted(printed.options)
    (words,) = (words for words, is_true in verdicts.items() if is_true)
    return printed.option(words)


def stationary(moves):
    """The long-run law of a chain, from its rates or its transition probabilities."""
    moves = sparse.csr_array(moves)
    balance = (moves - sparse.diags_array(moves.sum(axis=1))).T.tocsc()
    weights = np.append(1, spsolve(balance[1:, 1:], -balance[1:, [0]].toarray().ravel()))
    return weights / weights.sum()


def mean_of(chances):
    return np.arange(len(chances)) @ chances


def variance_of(chances):
    return (np.arange(len(chances)) - mean_of(chances)) ** 2 @ chances


def coefficients(function, radius=1.0, terms=256):
    """The power series of a function, from its values on a circle."""
    values = function(radius * np.exp(2j * np.pi * np.arange(terms) / terms))
    return np.fft.fft(values).real / terms / radius ** np.arange(terms)


@dataclass(frozen=True)
class Stages:
    """A service made of exponential stages: where it begins, and the generator of its moves until it ends."""

    entry: np.ndarray
    moves: np.ndarray

    @property
    def ending(self):
        return -self.moves.sum(axis=1)

    @property
    def time_left(self):
        """The mean, from each stage."""
        return np.linalg.solve(-self.moves, np.ones(self.entry.size))

    @property
    def mean(self):
        return self.entry @ self.time_left

    @property
    def second_moment(self):
        return 2 * self.entry @ np.linalg.solve(-self.moves, self.time_left)

    def density_left(self, y):
        return expm(self.moves * y) @ self.ending

    def transform_left(self, s):
        return np.linalg.solve(s * np.eye(self.entry.size) - self.moves, self.ending)


def in_series(count, mean):
    return Stages(np.eye(count)[0], count / mean * (np.eye(count, k=1) - np.eye(count)))


def one_of(chances, means):
    return Stages(np.array(chances), -np.diag(1 / np.array(means)))


def with_moments(mean, sd):
    """Some law with these moments: two exponentials if it is erratic, or else a series that may skip a stage."""
    scv = (sd / mean) ** 2
    if scv >= 1:
        chance = (1 + sqrt((scv - 1) / (scv + 1))) / 2
        return one_of([chance, 1 - chance], [mean / (2 * chance), mean / (2 * (1 - chance))])
    count = ceil(1 / scv)
    skip = (count * scv - sqrt(count * (1 + scv) - count**2 * scv)) / (1 + scv)
    entry = np.append([1 - skip, skip], np.zeros(count - 2))
    return Stages(entry, in_series(count, mean * count / (count - skip)).moves)


class StagedQueue:
    """Poisson arrivals and a service in stages, as a Markov chain on (number present, stage)."""

    def __init__(self, rate, service):
        self.rate, self.service = rate, service
        stages = service.entry.size
        busy = (
            sparse.kron(sparse.eye_array(ROOM, k=1), rate * np.eye(stages))
            + sparse.kron(sparse.eye_array(ROOM), service.moves)
            + sparse.kron(sparse.eye_array(ROOM, k=-1), np.outer(service.ending, service.entry))
        )
        wakes, empties = np.zeros((1, ROOM * stages)), np.zeros((ROOM * stages, 1))
        wakes[0, :stages], empties[:stages, 0] = rate * service.entry, service.ending
        law = stationary(sparse.block_array([[None, wakes], [empties, busy]]))
        self.states = np.vstack([np.zeros(stages), law[1:].reshape(ROOM, stages)])
        self.number = np.append(law[0], self.states[1:].sum(axis=1))
        self.busy = self.states.sum()
        self.waiting = mean_of(self.number[1:])
        self.residual = self.states.sum(axis=0) @ service.time_left
        self.work = self.residual + self.waiting * service.mean


def solve_for_next_state(empty, arrivals, last):
    """π₀ to π_last from a given π₀, each balance equation giving one more term. It subtracts: pass Fractions."""
    law, arrivals = [empty], [*arrivals, *[0] * last]
    for state in range(last):
        from_below = sum(chance * arrivals[state - max(before - 1, 0)] for before, chance in enumerate(law))
        law.append((law[state] - from_below) / arrivals[0])
    return [float(chance) for chance in law]


def arrivals_within(rate, time, most=40):
    """The law of a count that steps up at this rate, from its differential equations."""
    return expm(rate * time * (np.eye(most, k=1) - np.eye(most)))[0]


def minute_by_minute(chances):
    """For jobs of whole minutes, {length: chance}, run back to back: the share of minutes in each (length, left).

    `left` counts the present minute, so the time that remains is uniform between `left - 1` and `left`.
    """
    states = [(length, left) for length in chances for left in range(1, int(length) + 1)]
    moves = np.zeros((len(states), len(states)))
    for row, (length, left) in enumerate(states):
        onward = {(length, left - 1): 1} if left > 1 else {(new, new): chance for new, chance in chances.items()}
        for state, chance in onward.items():
            moves[row, states.index(state)] = chance
    return dict(zip(states, stationary(moves), strict=True))


def departures(arrivals, services):
    """When each customer leaves, first come first served."""
    times = []
    for arrival, service in zip(arrivals, services, strict=True):
        times.append(max([arrival, *times[-1:]]) + service)
    return times


def present(time, came, went):
    return sum(arrival <= time for arrival in came) - sum(departure <= time for departure in went)


def time_with_each_number(came, went, start, end):
    """The shares of the time from `start` to `end` with 0, 1, 2, ... present."""
    steps = sorted({start, end, *(time for time in (*came, *went) if start < time < end)})
    counts = [present(time, came, went) for time in steps[:-1]]
    return np.bincount(counts, weights=np.diff(steps)) / (end - start)
