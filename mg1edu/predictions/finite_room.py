"""Chapter 11's predictions."""

from .. import explorers
from ..laws import Exponential
from ..prose import num, percent
from ..theory import MG1K
from ._results import read_out
from .prediction import Prediction, choose, guess


def room_for_variability() -> Prediction:
    explorer = explorers.loss_and_room()
    constant, exponential, erratic = (
        read_out(explorer, "Room for a loss of 1%", {"Service time": law})
        for law in ("Constant", "Exponential", "Hyperexponential")
    )
    return guess(
        rf"At $\rho = 0.8$, constant service needs room for {num(constant)} to keep the loss within 1%, and "
        f"exponential service needs room for {num(exponential)}. How much room does hyperexponential service need, "
        "with the same mean and $c^2 = 4$?",
        erratic,
        evidence={"Constant": constant, "Exponential": exponential},
        then="Choose “Hyperexponential”. Then raise the load to 1, and past it.",
    )


def room_in_overload() -> Prediction:
    small, large = (MG1K(1.2, Exponential(mean=1), capacity=size) for size in (10, 40))
    loss_halves = large.loss_probability < small.loss_probability / 2
    wait_doubles = large.wait.mean() > 2 * small.wait.mean()
    return choose(
        rf"A server with exponential services of mean 1 minute is overloaded, at $\rho = 1.2$. With room for 10, it "
        f"loses {percent(small.loss_probability)} of its customers, and the rest wait {num(small.wait.mean(), 2)} "
        "minutes on average. You enlarge the room to 40. What happens?",
        {
            "The loss falls by more than half, and the wait changes little": loss_halves and not wait_doubles,
            "The loss falls by more than half, and the wait more than doubles": loss_halves and wait_doubles,
            "The loss changes little, and the wait more than doubles": wait_doubles and not loss_halves,
            "Neither changes much": not (loss_halves or wait_doubles),
        },
        "min",
        evidence={"Wait, room for 10": small.wait.mean(), "Wait, room for 40": large.wait.mean()},
        then="Move the room to 40, and watch the loss. Then try the same at a load of 0.8.",
    )
