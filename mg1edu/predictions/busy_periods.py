"""The prediction that stands before Chapter 6's roots."""

from .. import explorers
from ._results import read_out
from .prediction import Prediction, guess


def break_in_overload() -> Prediction:
    def chance(load: str) -> float:
        return 100 * read_out(explorers.which_root(), "Least root", {"Load ρ": load, "s (per min)": "0"})

    return guess(
        r"Services are exponential, and work comes faster than it can be done: $\rho = 1.25$. A customer arrives "
        "to find the server idle. What is the chance that it will ever be idle again?",
        chance("1.25"),
        "%",
        evidence={"At ρ = 0.8": chance("0.8"), "At ρ = 2": chance("2")},
        then="Set s to 0, and raise the load a step at a time. When does the least root leave the corner?",
    )
