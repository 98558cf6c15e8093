"""The chain of the number that each departure leaves behind, solved from π = πP and Σπ = 1 alone.

The library starts from π₀ = 1 − ρ and counts crossings of each level. Nothing here does either.
"""

import numpy as np
from scipy import linalg


def padded(terms, size):
    return np.pad(np.asarray(terms, dtype=float), (0, size))[:size]


def transitions(k, size, at_first_service=(0, 1)):
    """From the number that one departure leaves to the next. A busy period opens with `at_first_service` present."""
    k = padded(k, size)
    matrix = np.empty((size, size))
    matrix[0] = np.convolve(at_first_service[1:], k)[:size]
    matrix[1:] = linalg.toeplitz(padded(k[:1], size - 1), k)
    return matrix


def stationary(matrix_of_size):
    """Solve π = πP, with more states until the last ones are as good as never visited."""
    for size in (100, 200, 400, 800, 1600, 3200):
        balance = matrix_of_size(size)
        balance[np.diag_indices(size)] -= 1
        # The chain steps down by one at most, so with π₀ fixed the equations are triangular.
        rest = linalg.solve_triangular(balance[1:, :-1], -balance[0, :-1], trans="T", check_finite=False)
        law = np.append(1, rest) / (1 + rest.sum())
        if abs(law[-10:]).sum() < 1e-11:
            return law
    raise AssertionError("the queue is unstable, or too long for this chain")


def left_behind(arrivals, at_first_service=(0, 1)):
    """The law of the number that a departure leaves, given the law of the arrivals during a service."""
    return stationary(lambda size: transitions(arrivals, size, at_first_service))
