"""Simulated and replayed runs of a single-server queue.

| Module     | Holds                                                   |
|------------|---------------------------------------------------------|
| `serve`    | `simulate` and `replay`                                 |
| `fifo`     | Lindley's recursion, also with vacations or set-up      |
| `orders`   | Every other discipline, one busy period after another   |
| `ties`     | Events that only rounding keeps apart                   |
| `run`      | The result, and its sample paths                        |
| `observed` | The distributions that it shows                         |
| `estimate` | A mean with its interval                                |
| `caveats`  | When that interval should not be trusted                |
"""

from .estimate import Estimate
from .run import Run
from .serve import replay, simulate

__all__ = ["Estimate", "Run", "replay", "simulate"]
