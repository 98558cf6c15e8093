"""The book's results, a module for each.

| Module                | Chapter | Holds                                                 |
|-----------------------|---------|-------------------------------------------------------|
| `queue`               |         | `MG1`, from which you reach each result               |
| `residual`            | 2       | The remaining service, given a busy server            |
| `pollaczek_khinchine` | 3 and 7 | The mean wait, its higher moments and its transform   |
| `supplementary`       | 4       | p_k and f_k(x) from the flow equations                |
| `departure`           | 5       | k_i, the transition matrix, and π_n by recursion      |
| `transform`           | 4 and 5 | P(z), and p_n read off it                             |
| `busy`                | 6       | P(B > t), from the transform equation                 |
| `classes`             | 8       | Several classes of customer at one server             |
| `finite`              | 11      | The finite room; its results are in `finite_results`  |
| `batch`               | 12      | Batch arrivals                                        |
| `gm1`                 | 13      | G/M/1; its results are in `geometric`                 |
| `erlang`              | 13      | Erlang's loss and delay formulas                      |
| `servers`             | 13      | M/G/m: an approximate wait, and exact ones to test it |
| `sizing`              |         | The highest arrival rate that meets a target          |

`times` presents W, T and B as distributions, and `number` does so for N and N_Q. `result` is what they share.
Transform inversion and the like are in `numerics`, which a first reading can skip.
"""

import sys

from .batch import BatchMG1
from .erlang import erlang_b, erlang_c
from .finite import MG1K
from .gm1 import GM1
from .numerics import busy_atoms, duration, inversion, poisson
from .numerics import wait_tails as waiting
from .queue import MG1
from .sizing import max_arrival_rate

__all__ = ["GM1", "MG1", "MG1K", "BatchMG1", "erlang_b", "erlang_c", "max_arrival_rate"]

# These modules are in `numerics`, but programs may also import them directly from `theory`.
_MOVED = {
    "busy_atoms": busy_atoms,
    "duration": duration,
    "inversion": inversion,
    "poisson": poisson,
    "waiting": waiting,
}
sys.modules.update({f"{__name__}.{name}": module for name, module in _MOVED.items()})
