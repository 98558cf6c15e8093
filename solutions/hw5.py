"""Homework on Chapters 6 and 7."""

from math import exp, log

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick

TITLE = "Homework 5: Busy periods and the tail of the wait"


@task("A lamp on the door")
def door_lamp(pick: Pick) -> Parts:
    on, off = pick(24, 27, 32, 35, 42, 45), pick(6, 7, 8, 10, 12)
    rho = on / (on + off)
    return Parts(
        f"A lamp is lit whenever a doctor with an M/G/1 queue is busy. On average it stays on for {on} minutes at a "
        f"time, and off for {off}.",
        [
            Part(
                Number(
                    statement="What is the load?",
                    answer=rho,
                    mistakes=[(1 - rho, "That is the idle share."), (1 - off / on, "A cycle is on *and* off.")],
                    hints=["For what share of the time is the lamp on?"],
                    solution=f"${on}/({on} + {off})$.",
                )
            ),
            Part(
                Number(
                    statement="What is the mean length of a consultation?",
                    answer=rho * off,
                    unit="min",
                    mistakes=[(on * rho, "A busy period holds several consultations."), (off, r"That is $1/\lambda$.")],
                    hints=["What does the mean idle period tell you?"],
                    solution=rf"An idle period has mean $1/\lambda$, so $E[S] = \rho \times {off}$ min.",
                ),
                points=2,
                carried=f"a*{off}",
            ),
            Part(
                Number(
                    statement="How many patients does she see, on average, each time the lamp is on?",
                    answer=1 / (1 - rho),
                    mistakes=[(on / off, "That counts those who arrive while it is on. Add the one who lit it.")],
                    hints=["Divide the busy period by the mean service."],
                    solution=rf"${on}/{num(rho * off)}$, which is $1/(1-\rho)$.",
                ),
                carried=f"{on}/b",
            ),
        ],
    )


@task("After the outage")
def outage(pick: Pick) -> Parts:
    minutes, rho = pick(10, 12, 15, 20, 25, 30), pick(0.7, 0.75, 0.8, 0.85, 0.9)
    problem = Number(
        statement=f"An M/G/1 server with load {rho} is empty when it breaks down for {minutes} minutes. Customers keep "
        "coming. On average, how long after the *repair* is it first empty again?",
        answer=rho * minutes / (1 - rho),
        unit="min",
        mistakes=[
            (rho * minutes, "That is the backlog. More work comes while it is cleared."),
            (minutes / (1 - rho), "That is measured from the breakdown, and not from the repair."),
        ],
        hints=["How much work is waiting at the repair, on average?"],
        solution=rf"The mean backlog is {num(rho * minutes)} min, and arrivals stretch it by $1/(1-\rho)$.",
    )
    return Parts("", [Part(problem, points=2)])


@task("Three in a row")
def three_served(pick: Pick) -> Parts:
    k2 = pick(0.05, 0.08, 0.1, 0.12, 0.15)
    problem = Formula(
        statement="Let $k_0$ and $k_1$ be the chances of no arrival and of one arrival during a service, and let the "
        f"chance of two be {k2}. Find the probability that a busy period serves exactly three customers.",
        answer=f"k1^2 k0 + {k2} k0^2",
        point=lambda rng: {"k₀": rng.uniform(0.45, 0.55), "k₁": rng.uniform(0.15, 0.28)},
        mistakes=[
            ("k1^2 k0", "The ancestor might also have two children."),
            (f"k1^2 + {k2}", "The last members of the family must have no children."),
            (f"k1^2 k0 + {k2} k0", "*Both* children must be childless."),
        ],
        hints=["Draw every tree with three members."],
        solution=f"A chain of three has the chance $k_1k_1k_0$, and a parent with two childless children ${k2}k_0^2$.",
    )
    return Parts("", [Part(problem, points=2)])


@task("From two measurements to a percentile")
def two_readings(pick: Pick) -> Parts:
    rho, t, late = pick(0.6, 0.7, 0.75, 0.8), pick(20, 30, 40, 50), pick(0.15, 0.2, 0.25, 0.3)
    rate = log(rho / late) / t
    return Parts(
        f"At an M/M/1 server, {percent(rho)} of requests have to wait, and {percent(late)} of all requests wait more "
        f"than {t} ms.",
        [
            Part(
                Number(
                    statement="What is the mean wait of those who have to wait?",
                    answer=1 / rate,
                    unit="ms",
                    mistakes=[
                        (t / log(1 / late), "The share given is of *all* requests, and some do not wait."),
                        (rho / rate, "That is the mean over everyone."),
                    ],
                    hints=["Given that it is not zero, the wait is exponential."],
                    solution=rf"Call it $m$. Their wait is exponential, so ${rho}e^{{-{t}/m}} = {late}$, and "
                    rf"$m = {t}/\ln({rho}/{late})$.",
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="What is the 99th percentile of the wait?",
                    answer=log(100 * rho) / rate,
                    unit="ms",
                    mistakes=[(log(100) / rate, "That is the percentile among those who wait.")],
                    hints=["Set the tail equal to 0.01."],
                    solution=rf"It is $m\ln({rho}/0.01)$, where $m = {num(1 / rate)}$ ms is the answer to (a).",
                ),
                carried=f"a*{log(100 * rho)!r}",
            ),
            Part(
                Number(
                    statement="What is the mean service time?",
                    answer=(1 - rho) / rate,
                    unit="ms",
                    mistakes=[((1 - rho) / rate / rho, r"That is $1/\lambda$.")],
                    hints=[r"The exponential has the rate $\mu - \lambda$."],
                    solution=rf"The answer to (a) is $1/(\mu - \lambda) = E[S]/(1-\rho)$, and $\rho = {rho}$.",
                ),
                carried=f"a*{1 - rho!r}",
            ),
        ],
    )


@task("The free ones change nothing")
def free_jobs(pick: Pick) -> Parts:
    share, m = pick(0.2, 0.25, 0.4, 0.75, 0.8), pick(2, 4, 5, 10)
    problem = Formula(
        statement=rf"Requests arrive as a Poisson process, at rate $\lambda$ per ms. {percent(share)} of them need an "
        f"exponential time with mean {m} ms. The rest need no time at all, but queue like everyone else. Find "
        "$P(W > t)$, with $t$ in ms.",
        answer=f"{share * m:g}λ exp(-(1/{m} - {share}λ) t)",
        point=lambda rng: {"λ": rng.uniform(0.03, 0.1), "t": rng.uniform(3, 12)},
        mistakes=[
            (
                f"{share * m:g}λ exp(-(1/{share * m:g} - λ) t)",
                "That treats the service as exponential with the same mean.",
            ),
            (f"exp(-(1/{m} - {share}λ) t)", "Some requests do not wait at all."),
        ],
        hints=["What is the residual time? Or: which requests add to the work?"],
        solution=rf"Only the real jobs add work, and they form an M/M/1 queue with rate ${share}\lambda$. By "
        r"PASTA everyone "
        rf"finds that queue's work. So the tail is $\rho e^{{-(1/{m} - {share}\lambda)t}}$, with "
        rf"$\rho = {share * m:g}\lambda$.",
    )
    return Parts("", [Part(problem, points=3)])


@task("For those who do wait")
def delayed_spread(pick: Pick) -> Parts:
    def wait_spread(lam: float, sizes: list[float]) -> list[float]:
        """[mean, standard deviation] of the wait, among only those customers who have to wait."""
        m1, m2, m3 = (sum(size**n for size in sizes) / len(sizes) for n in (1, 2, 3))
        rho = lam * m1
        mean = lam * m2 / (2 * (1 - rho))
        second = 2 * mean**2 + lam * m3 / (3 * (1 - rho))
        return [mean / rho, (second / rho - (mean / rho) ** 2) ** 0.5]

    def over_everyone(lam: float, sizes: list[float]) -> list[float]:
        rho = lam * sum(sizes) / len(sizes)
        mean, sd = wait_spread(lam, sizes)
        return [rho * mean, (rho * (sd**2 + mean**2) - (rho * mean) ** 2) ** 0.5]

    def variance_scaled(lam: float, sizes: list[float]) -> list[float]:
        rho = lam * sum(sizes) / len(sizes)
        mean, sd = over_everyone(lam, sizes)
        return [mean / rho, sd / rho**0.5]

    def times(count: int, low: float, high: float) -> list[float]:
        return [round(pick.between(low, high), 2) for _ in range(count)]

    def case(sizes: list[float], lightest: float, heaviest: float) -> tuple[float, list[float]]:
        lam = pick.between(lightest, heaviest) * len(sizes) / sum(sizes)
        return float(f"{lam:.3g}"), sizes

    hidden = [
        case(times(1, 2, 9), 0.3, 0.7),  # a constant service
        case(times(5, 1, 12), 0.15, 0.2),  # few have to wait
        case(times(6, 2, 8), 0.85, 0.9),  # most do
        case(times(7, 0.5, 2) + times(1, 12, 20), 0.3, 0.5),  # one long job makes most of E[S^3]
        case(times(1, 1, 2) * 4 + times(2, 4, 9), 0.3, 0.7),  # each repeat counts
        case([0, *times(3, 2, 9), 0, *times(2, 0.5, 2)], 0.3, 0.6),  # some jobs need nothing
        *(
            case(times(count, 0.3 * scale, 9 * scale), 0.3, 0.75)
            for count, scale in ((8, 1), (9, 0.1), (10, 3), (12, 1), (13, 10), (15, 0.5))
        ),
    ]
    problem = Function(
        statement="An M/G/1 queue has the arrival rate `lam`, and serves in order of arrival. Service times are drawn "
        "from `sizes`, each entry equally likely. Write a function that gives the mean and the standard deviation of "
        "the wait, given that it is not zero.",
        answer=wait_spread,
        cases=[(0.25, [1, 3]), *hidden],
        mistakes=[
            (over_everyone, "Those include the customers who do not wait."),
            (variance_scaled, r"Dividing by $\rho$ works for moments, and not for a variance."),
        ],
        hints=[r"The atom at zero adds nothing to $E[W]$ or $E[W^2]$."],
        solution=r"Find $E[W]$ and $E[W^2]$, divide both by $\rho$, and only then form the variance.",
    )
    return Parts("", [Part(problem, points=4)])


@task("Gone within two services")
def md1_load(pick: Pick) -> Parts:
    rho, d = pick(0.4, 0.5, 0.6, 0.7, 0.8), pick(2, 3, 5, 8)
    problem = Number(
        statement=rf"In an M/D/1 queue, services take {d} ms and $\rho = {rho}$. What share of customers have "
        f"*left* within {2 * d} ms of arriving?",
        answer=(1 - rho) * exp(rho),
        mistakes=[
            (
                (1 - rho) * (exp(2 * rho) - rho * exp(rho)),
                f"That is a *wait* of up to {2 * d} ms. Allow for the service.",
            ),
            (1 - exp(-2 * (1 - rho)), "That is the M/M/1 value."),
        ],
        hints=["How long may such a customer wait?"],
        solution=rf"It may wait at most {d} ms, and $P(W \le d) = (1-\rho)e^{{\rho}}$.",
    )
    return Parts("", [Part(problem)])
