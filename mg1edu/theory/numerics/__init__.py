"""Numerical methods for the results that have no closed form. You can follow the course without reading them.

| Module       | Holds                                                 |
|--------------|-------------------------------------------------------|
| `inversion`  | From a Laplace transform back to its function         |
| `wait_tails` | P(W > t) and P(T > t), from the transform of the wait |
| `busy_atoms` | The values that B takes exactly, when S has atoms     |
| `duration`   | `cdf`, `sf` and `ppf`, given a tail                   |
| `poisson`    | The Poisson weights of an integral over a service     |
"""
