"""Chapter 12's predictions."""

from ..explorers.batches import when_to_start
from ..laws import Deterministic
from ..prose import num
from ..theory import BatchMG1
from ._results import read_out
from .prediction import Prediction, guess


def guests_in_pairs() -> Prediction:
    singly, pairs = (BatchMG1(0.3 / size, Deterministic(size), Deterministic(2)).wait.mean() for size in (1, 2))
    return guess(
        rf"Guests need 2 minutes each, and $\rho = 0.6$. Coming singly, they wait {num(singly)} minutes on average. "
        "Now let the same number of guests come in pairs, with no minibuses. What is the mean wait?",
        pairs,
        "min",
        evidence={"Singly": singly},
        then="Choose “80% alone”, which is the hotel. Then lower the load.",
    )


def dearer_start() -> Prediction:
    cheap, dear = (read_out(when_to_start(), "Cheapest shown", {"Cost of a start (€)": cost}) for cost in ("20", "80"))
    return guess(
        f"When a start costs €20, the press does best to wait for {num(cheap)} orders. For how many should it wait "
        "if a start costs €80?",
        dear,
        evidence={"At €20": cheap},
        then="Raise the cost to €80. How much do you lose if your threshold is out by one?",
    )
