"""The book's results, a module for each.

| Module          | Chapter | Holds                                                  |
|-----------------|---------|--------------------------------------------------------|
| `residual`      | 2       | The remaining service, given a busy server             |
| `times`         | 3       | Pollaczek–Khinchine: wait, response and busy period    |
| `supplementary` | 4       | p_k and f_k(x) from the flow equations                 |
| `departure`     | 5       | k_i, the transition matrix, and π_n by recursion       |
| `transform`     | 4 and 5 | P(z), and p_n read off it                              |
| `number`        |         | The counts N and N_Q, by any of those three routes     |
| `busy`          | 6       | P(B > t), from the transform equation                  |
| `busy_atoms`    | 6       | The values that B takes exactly, when S has atoms      |
| `waiting`       | 7       | P(W > t) and P(T > t), from the transform of the wait  |
| `finite`        | 11      | The finite room; its results are in `finite_results`   |
| `batch`         | 12      | Batch arrivals                                         |
| `gm1`           | 13      | G/M/1; its results are in `geometric`                  |
| `erlang`        | 13      | Erlang's loss and delay formulas                       |
| `servers`       | 13      | M/G/m's approximation, and exact waits to judge it by  |
| `inversion`     |         | From a Laplace transform back to its function          |
| `duration`      |         | `cdf`, `sf` and `ppf`, given a tail                    |
| `sizing`        |         | The highest arrival rate that meets a target           |
"""

from .batch import BatchMG1
from .erlang import erlang_b, erlang_c
from .finite import MG1K
from .gm1 import GM1
from .queue import MG1
from .sizing import max_arrival_rate

__all__ = ["GM1", "MG1", "MG1K", "BatchMG1", "erlang_b", "erlang_c", "max_arrival_rate"]
