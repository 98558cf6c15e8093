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
                    solution=rf"""
                    The load is the share of time for which the doctor is busy, and so the share for which the lamp is
                    on. Time is a string of cycles, each one spell on and one spell off. Over many cycles, the share is
                    the mean time on divided by the mean length of a cycle:

                    $$ \rho = \frac{{{on}}}{{{on} + {off}}} = {num(rho)}. $$

                    Reread Chapter 6, “The means, by bookkeeping”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="What is the mean length of a consultation?",
                    answer=rho * off,
                    unit="min",
                    mistakes=[(on * rho, "A busy period holds several consultations."), (off, r"That is $1/\lambda$.")],
                    hints=["What does the mean idle period tell you?"],
                    solution=rf"""
                    Since $\rho = \lambda E[S]$, the load will give us $E[S]$ once we know the arrival rate. The lamp
                    tells us that too. It stays off until the next patient comes, and Poisson arrivals have no memory,
                    so the mean time off is a whole mean gap: $1/\lambda = {off}$ minutes. With $\rho$ from (a),

                    $$ E[S] = \frac{{\rho}}{{\lambda}} = {num(rho, 5)} \times {off} = {num(rho * off)}. $$

                    Reread Chapter 6, “The means, by bookkeeping”.
                    """,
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
                    solution=rf"""
                    While the lamp is on, consultations follow one another with no gaps. So in the long run, the time
                    for which it is on is the number of patients times the mean consultation from (b). For one spell,
                    that makes

                    $$ E[C] = \frac{{E[B]}}{{E[S]}} = \frac{{{on}}}{{{num(rho * off, 5)}}} = {num(1 / (1 - rho))}. $$

                    As a check, count them another way. One patient lights the lamp, and others come every {off}
                    minutes, on average, while it is on:

                    $$ 1 + \frac{{{on}}}{{{off}}} = {num(1 / (1 - rho))}. $$

                    Reread Chapter 6, “A busy period is a family tree”.
                    """,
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
        solution=rf"""
        First find the work that is waiting at the repair. Customers bring $\lambda E[S] = \rho$ minutes of work a
        minute, whether the server runs or not. So the mean backlog, in minutes, is

        $$ {rho} \times {minutes} = {num(rho * minutes, 5)}. $$

        More work comes while that is cleared, and more again while the new work is. Each round is $\rho$ times the one
        before, so together they stretch a backlog $x$ to $x/(1 - \rho)$. That is proportional to $x$, so we may put in
        the mean backlog:

        $$ \frac{{{num(rho * minutes, 5)}}}{{1 - {rho}}} = {num(rho * minutes / (1 - rho))}. $$

        Reread Chapter 6, “A busy period is a family tree”.
        """,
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
        solution=rf"""
        Call those who arrive during a customer's service that customer's children. A busy period serves one whole
        family, and each member has $i$ children with the chance $k_i$, independently of the others. So list the family
        trees with three members. There are two.

        In one, the first customer has one child, who has one child, who has none. That has the chance
        $k_1 \times k_1 \times k_0$.

        In the other, the first customer has two children, and neither has any. That has the chance
        ${k2} \times k_0 \times k_0$.

        They cannot both happen, so add their chances:

        $$ P(C = 3) = k_1^2 k_0 + {k2}\,k_0^2. $$

        Reread Chapter 6, “How many are served?”.
        """,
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
                    solution=rf"""
                    In M/M/1 a share $\rho$ of requests wait, so $\rho = {rho}$, and the wait of those who do is
                    exponential. Call its mean $m$. To wait more than {t} ms, a request must first have to wait at all,
                    so the two chances multiply:

                    $$ {rho}\,e^{{-{t}/m}} = {late}. $$

                    To get $m$ out of the exponent, divide by {rho} and take logarithms. That makes ${t}/m$ equal to
                    $\ln({rho}/{late})$, so

                    $$ m = \frac{{{t}}}{{\ln({rho}/{late})}} = {num(1 / rate)}. $$

                    Reread Chapter 7, “From counts to times”.
                    """,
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
                    solution=rf"""
                    The 99th percentile is the time $t$ that only 1% of *all* requests wait beyond. So set the same tail
                    equal to 0.01, with $m$ from (a):

                    $$ {rho}\,e^{{-t/m}} = 0.01. $$

                    This time the unknown is $t$. Divide by {rho}, take logarithms, and multiply by $m$:

                    $$ t = {num(1 / rate, 5)} \times \ln\frac{{{rho}}}{{0.01}} = {num(log(100 * rho) / rate)}. $$

                    Reread Chapter 7, “Percentiles”.
                    """,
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
                    solution=rf"""
                    The M/M/1 tail decays at the rate $\mu - \lambda$, so the mean $m$ from (a) is one over that. To
                    bring in the service time, write $\lambda = \rho\mu$:

                    $$ m = \frac{{1}}{{\mu(1 - \rho)}} = \frac{{E[S]}}{{1 - \rho}}. $$

                    The load is the share who have to wait, {rho}. So multiply by $1 - \rho$:

                    $$ E[S] = {num(1 / rate, 5)} \times (1 - {rho}) = {num((1 - rho) / rate)}. $$

                    Reread Chapter 7, “From counts to times”.
                    """,
                ),
                carried=f"a*{1 - rho!r}",
            ),
        ],
    )


@task("The free ones change nothing")
def free_jobs(pick: Pick) -> Parts:
    share, m = pick(0.2, 0.25, 0.4, 0.75, 0.8), pick(2, 4, 5, 10)
    load = r"\lambda" if share * m == 1 else rf"{num(share * m)}\lambda"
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
        solution=rf"""
        A request waits for the work that it finds, and those that need no time add none. So the work in the system is
        what it would be with the real jobs alone.

        The real jobs are picked at random from a Poisson stream, so they are a Poisson stream too, with the rate
        ${share}\lambda$. Their services are exponential, with $\mu = 1/{m}$. So they form an M/M/1 queue, whose load is

        $$ \rho = {share}\lambda \times {m} = {load}. $$

        By PASTA, requests of both kinds find the same law of work, and so both have that queue's wait. Its tail starts
        at $\rho$, and decays at the service rate less the arrival rate:

        $$ P(W > t) = {load}\,e^{{-(1/{m} - {share}\lambda)t}}. $$

        Reread Chapter 7, “From counts to times”.
        """,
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
    rate = 0.25
    sample: list[float] = [1, 3]
    m1, m2, m3 = (sum(size**n for size in sample) / len(sample) for n in (1, 2, 3))
    load = rate * m1
    w1, spread = over_everyone(rate, sample)
    w2 = w1**2 + spread**2
    problem = Function(
        statement="An M/G/1 queue has the arrival rate `lam`, and serves in order of arrival. Service times are drawn "
        "from `sizes`, each entry equally likely. Write a function that gives the mean and the standard deviation of "
        "the wait, given that it is not zero.",
        answer=wait_spread,
        cases=[(rate, sample), *hidden],
        mistakes=[
            (over_everyone, "Those include the customers who do not wait."),
            (variance_scaled, r"Dividing by $\rho$ works for moments, and not for a variance."),
        ],
        hints=[r"The atom at zero adds nothing to $E[W]$ or $E[W^2]$."],
        solution=rf"""
        Those who do not wait add nothing to $E[W]$ or to $E[W^2]$, and the others are a share $\rho$ of everyone. So
        dividing either moment by $\rho$ gives that moment among those who wait. The same is not true of a variance,
        which must be formed last.

        P-K gives $E[W]$. For the second moment, add $E[W]^2$ to the variance of the wait, which Chapter 7 derives:

        $$ E[W^2] = 2E[W]^2 + \frac{{\lambda E[S^3]}}{{3(1 - \rho)}}. $$

        In the example $\lambda = {rate}$, and the sizes are {sample}. Their mean is {num(m1)}, the mean of their
        squares is {num(m2)}, and that of their cubes is {num(m3)}. So $\rho = {rate} \times {num(m1)} = {num(load)}$,
        and

        $$ E[W] = \frac{{{rate} \times {num(m2)}}}{{2 \times (1 - {num(load)})}} = {num(w1, 5)}, $$

        $$ E[W^2] = 2 \times {num(w1, 5)}^2 + \frac{{{rate} \times {num(m3)}}}{{3 \times {num(1 - load)}}}
        = {num(w2, 5)}. $$

        Among those who wait, the mean is ${num(w1, 5)}/{num(load)} = {num(w1 / load, 5)}$, and the standard deviation
        is

        $$ \sqrt{{{num(w2, 5)}/{num(load)} - {num(w1 / load, 5)}^2}} = {num(wait_spread(rate, sample)[1])}. $$

        Reread Chapter 7, “A geometric sum of residuals”.
        """,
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
        solution=rf"""
        A customer's own service takes exactly $d = {d}$ ms. So to have left within {2 * d} ms, they may wait at most
        ${2 * d} - {d} = {d}$ ms, and we want $P(W \le d)$.

        For waits of up to one service, the M/D/1 sum has only its first term:

        $$ P(W \le t) = (1 - \rho)\,e^{{\lambda t}}. $$

        At $t = d$ the exponent is $\lambda d$, which is the load. So

        $$ P(W \le d) = (1 - {rho})\,e^{{{rho}}} = {num((1 - rho) * exp(rho))}. $$

        Reread Chapter 7, “M/D/1: an exact formula that fails”.
        """,
    )
    return Parts("", [Part(problem)])
