"""How the book's results become numbers where they have no closed form. The course needs none of this to be read.

| Module       | Holds                                                 |
|--------------|-------------------------------------------------------|
| `inversion`  | From a Laplace transform back to its function         |
| `wait_tails` | P(W > t) and P(T > t), from the transform of the wait |
| `busy_atoms` | The values that B takes exactly, when S has atoms     |
| `duration`   | `cdf`, `sf` and `ppf`, given a tail                   |
| `poisson`    | The Poisson weights of an integral over a service     |
"""
