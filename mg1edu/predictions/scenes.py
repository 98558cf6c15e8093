"""The predictions that stand before the book's drawn queues."""

from ..laws import Deterministic
from ..plots.batches import HOTEL, SINGLY
from ..plots.examples import CAR_WASH, CLERK, LINK, PRINTER
from ..plots.next_door import DOCTOR
from ..prose import num, percent
from ..scheduling import mean_response, mean_wait
from ..theory import MG1, MG1K
from ..theory.departure import arrivals_pmf
from ..theory.servers import approximate_wait
from .prediction import Prediction, choose, guess


def area_of_reports() -> Prediction:
    job = PRINTER.service
    reports = job.sf(1) * job.ppf(1) ** 2
    return guess(
        "One job in ten at the printer is an 11-minute report, and the rest are 1-minute letters. What share of the "
        "area under the sawtooth belongs to the reports?",
        100 * reports / job.moment(2),
        "%",
        evidence={"Their share of the jobs": 100 * job.sf(1)},
        then="Wait for a report, and drop some observers. Then turn up the speed.",
    )


def share_of_the_residual() -> Prediction:
    return guess(
        "Think of all the waiting that the untrained clerk's customers do. What share of it is for the service that "
        "they found in progress, and not for those in line?",
        100 * CLERK.utilization * CLERK.residual.mean() / CLERK.wait.mean(),
        "%",
        then="Tag a few arrivals, and then turn up the speed. What does a lower load do to the two parts?",
    )


def time_on_the_road() -> Prediction:
    return guess(
        "The car wash is busy for two thirds of the time. For what share of the time are five or more cars present, "
        "so that the queue reaches the road?",
        100 * CAR_WASH.number.sf(4),
        "%",
        then="Follow the dot with Step. Then turn up the speed, and watch the top bar.",
    )


def next_snapshot() -> Prediction:
    k = arrivals_pmf(0.7, Deterministic(1), 3)
    chances = {f"{2 + arrivals} packets": 100 * chance for arrivals, chance in enumerate(k)}
    return choose(
        r"Let the link have a quieter hour, with $\rho = 0.7$. A departure has just left 3 packets behind. How many "
        "is the next departure most likely to leave?",
        {name: chance == max(chances.values()) for name, chance in chances.items()},
        "%",
        evidence=chances,
        then="Use Step to take one snapshot at a time. Then turn up the speed, and read row 3.",
    )


def great_grandchildren() -> Prediction:
    rho = CLERK.utilization
    return guess(
        f"At the clerk's desk, a customer has {num(rho, 3)} children on average. How many great-grandchildren does "
        "the ancestor have, on average?",
        rho**3,
        evidence={"Children": rho},
        then="Watch a few families live and die. Then turn up the speed, and compare the generations.",
    )


def printer_under_srpt() -> Prediction:
    fifo = mean_response(PRINTER)
    return guess(
        f"In order of arrival, a job stays at the printer for {num(fifo)} minutes on average, of which its own "
        f"printing takes {num(PRINTER.service.mean())}. What is the mean stay under SRPT?",
        mean_response(PRINTER, "srpt"),
        "min",
        evidence={"In order of arrival": fifo},
        then="Wait for a report, and see what becomes of the letters behind it in each lane.",
    )


def naps_at_high_load() -> Prediction:
    def cost(rho: float) -> float:
        queue = MG1(rho / 2, Deterministic(2))
        return mean_wait(queue, vacation=Deterministic(10)) - mean_wait(queue)

    return guess(
        rf"At $\rho = 0.2$, naps of 10 ms add {num(cost(0.2))} ms to the radio's mean wait. At $\rho = 0.8$ it is "
        "asleep for only a quarter as much of the time. How much do the naps add then?",
        cost(0.8),
        "ms",
        evidence={"At ρ = 0.2": cost(0.2)},
        then="Turn up the speed, and compare the two bars. Then raise the load to 0.8.",
    )


def loss_in_a_small_room() -> Prediction:
    room = MG1K(1.2, LINK.service, capacity=4)
    floor = 1 - 1 / room.load
    return guess(
        f"In the rush hour, even a huge buffer loses {percent(floor)} of the packets. What share is lost with room "
        "for only 4, the one being sent included?",
        100 * room.loss_probability,
        "%",
        evidence={"A huge buffer": 100 * floor},
        then="Watch the door. Then turn up the speed, and change the size of the room.",
    )


def wait_with_minibuses() -> Prediction:
    singly = SINGLY.wait.mean()
    return guess(
        f"Coming singly, the guests would wait {num(singly)} minutes on average. What is their mean wait when one "
        "batch in five is a minibus with six, and the load is the same?",
        HOTEL.wait.mean(),
        "min",
        evidence={"Singly": singly},
        then="Wait for a minibus, and follow its last guest. Then turn up the speed.",
    )


def wait_in_one_line() -> Prediction:
    separate = DOCTOR.wait.mean()
    return guess(
        f"With a line for each of the four doctors, the mean wait is {num(separate)} minutes. What is it when the "
        "same patients form one line, for whichever doctor is free?",
        approximate_wait(4 * DOCTOR.arrival_rate, DOCTOR.service, 4),  # exact, since the services are exponential
        "min",
        evidence={"A line each": separate},
        then="Look for an idle doctor on each side. Then turn up the speed.",
    )
