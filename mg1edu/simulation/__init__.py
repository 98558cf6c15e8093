"""Simulated and replayed runs of a queue.

| Module     | Holds                                                   |
|------------|---------------------------------------------------------|
| `serve`    | `simulate` and `replay`                                 |
| `customers`| Drawing a model's arrivals and services                 |
| `fifo`     | Lindley's recursion, also with a server who is away     |
| `room`     | Several servers, or room for only so many               |
| `orders`   | Every other discipline, one busy period after another   |
| `ties`     | Equal times that rounding has made slightly different   |
| `record`   | What a run stores                                       |
| `run`      | The result, and its sample paths                        |
| `observed` | The distributions that it shows                         |
| `estimate` | A mean with its interval                                |
| `caveats`  | When that interval should not be trusted                |
"""

from .estimate import Estimate
from .run import Run
from .serve import replay, simulate

__all__ = ["Estimate", "Run", "replay", "simulate"]
