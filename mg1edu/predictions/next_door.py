"""Chapter 13's predictions."""

from ..explorers.next_door import fast_or_slow, two_in_a_row
from ..plots.next_door import BOOKED, DOCTOR
from ..prose import num
from ._results import least, read_out
from .prediction import Prediction, choose, guess


def after_a_steady_desk() -> Prediction:
    walk_in, booked = DOCTOR.wait.mean(), BOOKED.wait.mean()
    return guess(
        f"Patients wait {num(walk_in)} minutes for the doctor if they walk in at random, and {num(booked, 2)} if they "
        "come evenly spaced. Now the walk-ins first pass a receptionist who takes exactly the same time over each, "
        "and is busy half of the time. How long do they then wait for the doctor?",
        read_out(two_in_a_row(), "Simulated wait", {"Service time": "Constant"}),
        "min",
        evidence={"Walking in": walk_in, "Evenly spaced": booked},
        then="Choose “Constant”, and raise the load on the desk. Then try the other laws.",
    )


def fast_or_many() -> Prediction:
    settings = {"Service time": "Very variable, c² = 16"}
    stays = {name: read_out(fast_or_slow(), name, settings) for name in ("One fast server", "Four slow servers")}
    return choose(
        r"Jobs are very variable, with $c^2 = 16$, and the load is $\rho = 0.7$. On average, a job takes 1 minute on "
        "one fast server, or 4 minutes on any of four slow ones. Which gives the shorter mean time in the system?",
        least(stays),
        "min",
        evidence=stays,
        then="Choose “Very variable”. Then lower the load.",
    )
