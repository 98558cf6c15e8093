"""The book's predictions. Each result comes from the theory, or from the explorer that the reader then tries."""

import numpy as np
from scipy.integrate import simpson
from scipy.optimize import brentq

from .. import explorers
from ..explorers.laws import stock_laws
from ..laws import Exponential, Gamma, Moments
from ..prose import num
from ..scheduling import mean_response
from ..theory import MG1
from ..theory.departure import arrivals_pmf
from ._results import change, least, read_out
from .prediction import Prediction, choose, guess


def crowd_at_high_load() -> Prediction:
    half, high = (MG1(rho, Exponential(mean=1)).number.mean() for rho in (0.5, 0.9))
    return guess(
        r"Customers come at random, and need exponential services with a mean of 1 minute. At $\rho = 0.5$ the "
        rf"mean number present is {num(half)}. At $\rho = 0.9$ the server is still faster than the arrivals. How many "
        "customers will be present then, on average over a long run?",
        high,
        evidence={"At ρ = 0.5": half},
        then="Watch the line come and go. Then lower the load, and raise it past 1.",
    )


def area_by_order() -> Prediction:
    def totals(order: str) -> list[float]:
        names = ("Total of the stays", "Area under N(t)")
        return [read_out(explorers.one_area(), name, {"Who goes next": order}) for name in names]

    (stays, area), (new_stays, new_area) = totals("First come"), totals("Shortest first")
    return choose(
        "In order of arrival, the total of the stays equals the area under $N(t)$. Now serve the same customers "
        "shortest job first. What happens to the two?",
        {
            "Neither changes": (new_stays, new_area) == (stays, area),
            "The stays change, and the area does not": new_stays != stays and new_area == area,
            "Both change, and they are still equal": new_stays != stays and new_stays == new_area,
        },
        "min",
        evidence={"Both, first come": area, "Stays, shortest first": new_stays, "Area, shortest first": new_area},
        then="Change who goes next, and stop the clock at other times.",
    )


def sawtooth_height() -> Prediction:
    queues = (MG1(0.4, stock_laws()[name]) for name in ("Constant", "90% short, 10% long"))
    steady, mixed = (queue.utilization * queue.residual.mean() for queue in queues)
    return guess(
        rf"With services of exactly 1 minute and $\rho = 0.4$, the sawtooth's average height is {num(steady)} minutes. "
        "Now let 90% of services take 0.5 minutes and 10% take 5.5. The mean is the same, so the server is busy just "
        "as often. What is the average height?",
        mixed,
        "min",
        evidence={"Constant service": steady},
        then="Choose “90% short, 10% long”. What will doubling ρ do?",
    )


def service_met() -> Prediction:
    law = Exponential(mean=1)
    return guess(
        "Services are laid end to end, and observers drop onto the line at random. If every service takes 1 minute, "
        "every observer meets a 1-minute service. Exponential services also average 1 minute. How long, on average, "
        "is the one that an observer meets?",
        law.moment(2) / law.mean(),
        "min",
        evidence={"All services": law.mean()},
        then="Choose “Exponential”, and add observers.",
    )


def load_or_variability() -> Prediction:
    def wait(rho: float, scv: float) -> float:
        return MG1(rho, Moments(mean=1, scv=scv)).wait.mean()

    cures = {"Making every service the same": wait(0.8, 0), "Cutting the load to 0.5": wait(0.5, 2)}
    return choose(
        r"A queue has $\rho = 0.8$ and $c^2 = 2$, with a mean service of 1 minute. Which will shorten the wait more?",
        least(cures),
        "min",
        evidence={"The mean wait now": wait(0.8, 2), **cures},
        then="Move one slider at a time. How far must the load fall to match perfect regularity?",
    )


def affordable_spread() -> Prediction:
    before = MG1(1 / 6, Exponential(mean=5))

    def excess(sd: float) -> float:
        return MG1(1 / 6, Moments(mean=4.8, sd=sd)).number.mean() - before.number.mean()

    return guess(
        "The untrained clerk has a mean of 5 minutes and a standard deviation of 5. Suppose that the course made her "
        "a little *faster*, at 4.8 minutes. How far could her standard deviation rise before customers lose?",
        brentq(excess, 0, 60),
        "min",
        evidence={"Untrained": before.service.std()},
        then="The green region holds every clerk who beats the untrained one. Find its edge at a mean of 4.8. "
        "What is the slowest mean that a perfectly regular clerk could get away with?",
    )


def hazard_after_arrival() -> Prediction:
    queue, age = MG1(0.8, stock_laws()["Erlang, 2 stages"]), 0.5

    def ending_rate(k: int) -> float:
        """The hazard rate, found from the flow equation and the slope of the joint density."""
        step = 1e-4
        earlier, now, later = queue.joint_density(k, age + np.array([-step, 0, step]))
        joining = queue.arrival_rate * queue.joint_density(k - 1, age)
        return round(float((joining - (later - earlier) / (2 * step)) / now - queue.arrival_rate), 4)

    return choose(
        "A service is half a minute old, and two customers are present. A third arrives. What happens at that "
        "moment to the rate of departure?",
        change(ending_rate(2), ending_rate(3), ("It rises", "It stays as it was", "It falls")),
        then="Move “Now” past an arrival, and then past a departure. For which of the three laws could you hide X(t) "
        "and lose nothing?",
    )


def age_in_a_crowd() -> Prediction:
    queue, ages = MG1(0.5, Exponential(mean=1)), np.linspace(0, 30, 601)

    def mean_age(k: int) -> float:
        density = queue.joint_density(k, ages)
        return float(simpson(ages * density, x=ages) / simpson(density, x=ages))

    alone, crowded = mean_age(1), mean_age(4)
    return choose(
        r"Services are exponential, so they have no memory, and $\rho = 0.5$. You glance at the queue and see four "
        "customers. On average, how old is the service in progress, beside one that you find with a single customer?",
        change(alone, crowded, ("Older", "The same age", "Younger")),
        "min",
        evidence={"Mean age, 1 present": alone, "Mean age, 4 present": crowded},
        then="Choose “Exponential”, and move k from 1 to 4. Do the other laws agree?",
    )


def step_down() -> Prediction:
    plain, variable = (arrivals_pmf(0.7, stock_laws()[name], 1)[0] for name in ("Exponential", "Hyperexponential"))
    return choose(
        r"A step down needs a service with no arrivals, which has the chance $k_0$. Keep $\rho = 0.7$, and change the "
        "service from exponential to hyperexponential, which is more variable. What happens to $k_0$?",
        change(plain, variable, ("It rises", "It stays the same", "It falls")),
        evidence={"k₀, exponential": plain, "k₀, hyperexponential": variable},
        then="Change the service time. What happens to π₀, the share of departures that leave the system empty?",
    )


def views_that_agree() -> Prediction:
    views = ("Empty, by the clock", "Empty, for arrivals", "Empty, for departures")
    empty = {view: read_out(explorers.three_views(), view, {"Arrivals": "Evenly spaced"}) for view in views}
    clock, found, left = empty.values()
    gaps = {
        "Arrivals and the clock": abs(found - clock),
        "Departures and the clock": abs(left - clock),
        "Arrivals and departures": abs(found - left),
    }
    return choose(
        "Only one half of the proof used Poisson arrivals. If customers come evenly spaced, which two of the three "
        "views will still agree?",
        least(gaps),
        evidence=empty,
        then="Choose “Evenly spaced”. Will bursty arrivals find the system empty more often than the clock, or less?",
    )


def typical_busy_period() -> Prediction:
    period = MG1(0.8, Exponential(mean=1)).busy_period
    return guess(
        rf"With exponential services of 1 minute and $\rho = 0.8$, a busy period lasts {num(period.mean())} "
        "minutes on average. How long is a *typical* one, which is longer than half of the others?",
        period.ppf(0.5),
        "min",
        evidence={"The mean": period.mean()},
        then="The last slider picks a simulated busy period by its rank. Set it to 50, and then to 97.",
    )


def tails_apart() -> Prediction:
    names = ("Nothing or a fixed time", "Gamma", "Lognormal")
    explorer = explorers.same_two_moments()
    tails = {name: read_out(explorer, f"99.9%: {name.lower()}") for name in names}
    ratio = max(tails.values()) / min(tails.values())
    return choose(
        r"Three service laws have the same mean and the same variance, so P-K gives them the same mean wait. At "
        r"$\rho = 0.5$, how far is the longest of their 99.9th percentiles above the shortest?",
        {"Less than 10%": ratio < 1.1, "From 10% to 50%": 1.1 <= ratio <= 1.5, "More than 50%": ratio > 1.5},
        "ms",
        evidence=tails,
        then="Will they agree better at a high load, or a low one?",
    )


def load_for_a_promise() -> Prediction:
    query = Gamma(mean=10, scv=2)
    by_mean = brentq(lambda rho: MG1(rho / 10, query).wait.mean() - 100, 0.05, 0.95)
    return guess(
        f"A target of 100 ms for the *mean* wait lets the database be busy for {num(100 * by_mean, 2)}% of the time. "
        "How busy may it be, if 99% of waits must meet that target?",
        100 * brentq(lambda rho: MG1(rho / 10, query).wait.sf(100) - 0.01, 0.05, 0.95, xtol=1e-5),
        "%",
        evidence={"For the mean": 100 * by_mean},
        then="If you could make every query take exactly 10 ms, how much would you gain?",
    )


def best_order() -> Prediction:
    explorer = explorers.same_jobs()
    stays = {
        order: read_out(explorer, "Mean stay", {"Who goes next": order}) for order in explorer.controls[0].captions
    }
    return choose(
        "Six jobs arrive, and the first is the longest. Which order will give the least mean stay?",
        least(stays),
        "min",
        evidence=stays,
        then="Go through the orders. Does any of them finish the whole batch sooner?",
    )


def losers_under_srpt() -> Prediction:
    queue = MG1(0.7, Exponential(mean=1))
    break_even = brentq(lambda x: mean_response(queue, "srpt", size=x) - mean_response(queue, "fifo", size=x), 1, 9)
    return guess(
        r"SRPT always puts the largest jobs last. At $\rho = 0.7$, with exponential service, what share of jobs are "
        "of a size that does worse, on average, than under FIFO?",
        100 * queue.service.sf(break_even),
        "%",
        then="Choose SRPT in the menu, and see where the curves cross.",
    )


def longer_nap() -> Prediction:
    short, long = (read_out(explorers.sleep_or_serve(), "Power saved", {"Mean nap (ms)": nap}) for nap in ("10", "20"))
    return guess(
        f"A nap includes 1 ms of listening. Naps of 10 ms save {num(short)}% of the radio's power. How much will naps "
        "of 20 ms save?",
        long,
        "%",
        evidence={"Naps of 10 ms": short},
        then="Move the nap from 10 to 20 ms. What does the gain cost in waiting?",
    )


def intervals_that_hold() -> Prediction:
    explorer = explorers.coverage()
    naive, batched = (
        read_out(explorer, "Hold the true mean", {"Interval from": method})
        for method in ("Single waits", "Batch means")
    )
    return guess(
        "Each of 40 runs gives a “95%” interval, so about 38 should hold the true mean. How many will, if the "
        "intervals treat 10,000 waits as independent?",
        naive,
        evidence={"With batch means": batched},
        then="Will longer runs put that right?",
    )


def where_pk_fails() -> Prediction:
    explorer = explorers.replayed_log()

    def ratio(rho: str) -> float:
        settings = {"Recording": "Bursty", "Utilization ρ": rho}
        return read_out(explorer, "Replayed", settings) / read_out(explorer, "P-K", settings)

    low, high = ratio("0.1"), ratio("0.9")
    return choose(
        "A replay lets you ask “what if?”, by stretching every service to reach another load. For the bursty "
        "recording, where will P-K be further out, as a ratio?",
        {"At a low load, ρ = 0.1": low > high, "At a high load, ρ = 0.9": high > low},
        evidence={"Replay ÷ P-K, at 0.1": low, "Replay ÷ P-K, at 0.9": high},
        then="Choose the bursty recording. Shuffling the log keeps both laws and destroys any pattern in time. "
        "Should it change much here?",
    )
