"""Homework on Chapter 5."""

from math import exp

import numpy as np

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num
from mg1edu.questions import Formula, Function, Number, Pick

TITLE = "Homework 4: Departure points"


@task("Counting without a clock")
def tallies(pick: Pick) -> Parts:
    one, two, three = pick(22, 24, 26, 28, 30), pick(10, 12, 13, 15), pick(3, 4, 5, 6)
    none = 100 - one - two - three
    rho, k0, falling = (one + 2 * two + 3 * three) / 100, none / 100, (2 * two + 6 * three) / 100
    return Parts(
        f"A barber has no clock, but counts the arrivals during each haircut. In {none}% of haircuts nobody comes; in "
        f"{one}% one customer, in {two}% two, and in {three}% three. Take these as the $k_i$ of an M/G/1 queue.",
        [
            Part(
                Number(
                    statement="For what share of the time is he busy?",
                    answer=rho,
                    mistakes=[(1 - k0, "That is the share of haircuts that see an arrival. You need the mean count.")],
                    hints=[r"$\rho = E[A]$."],
                    solution=rf"$\rho = E[A] = ({one} + 2 \times {two} + 3 \times {three})/100$.",
                )
            ),
            Part(
                Number(
                    statement="What share of customers arrive to find exactly one other in the shop?",
                    answer=(1 - rho) * (1 - k0) / k0,
                    mistakes=[
                        (one / 100, "That is $k_1$, which counts arrivals during one haircut."),
                        ((1 - rho) / k0, "That includes those who find the shop empty."),
                    ],
                    hints=[r"$a_1 = \pi_1$. Balance the crossings between 0 and 1."],
                    solution=rf"$\pi_1 k_0 = \pi_0(1 - k_0)$, with $\pi_0 = {num(1 - rho)}$ and $k_0 = {k0}$.",
                ),
                carried=f"(1 - a)*(1 - {k0})/{k0}",
            ),
            Part(
                Number(
                    statement="What is the mean number of customers in the shop?",
                    answer=rho + falling / (2 * (1 - rho)),
                    mistakes=[
                        (rho + (falling + rho) / (2 * (1 - rho)), "$K''(1)$ is $E[A(A-1)]$, not $E[A^2]$."),
                        (falling / (2 * (1 - rho)), r"That is the number waiting. Add $\rho$."),
                    ],
                    hints=["The mean needs only $K'(1)$ and $K''(1)$."],
                    solution=rf"$K''(1) = 2k_2 + 6k_3 = {num(falling)}$, and $E[N] = \rho + K''(1)/(2(1-\rho))$.",
                ),
                points=2,
                carried=f"a + {falling!r}/(2*(1 - a))",
            ),
        ],
    )


@task("Two departures ahead")
def two_steps(pick: Pick) -> Parts:
    d, rho = pick(2, 3, 4, 5, 6, 8), pick(0.8, 0.6, 0.7, 0.75, 0.65, 0.9)
    k0, k1, gap = exp(-rho), rho * exp(-rho), d / rho
    return Parts(
        rf"In an M/D/1 queue, services take {d} minutes and $\rho = {rho}$. A departure has just left the "
        r"system empty.",
        [
            Part(
                Number(
                    statement="What is the probability that the departure *after* next leaves it empty?",
                    answer=k0 * (k0 + k1),
                    mistakes=[
                        (k0**2, "The departure in between may leave one customer."),
                        (k0, "That is for the next departure."),
                        (1 - rho, "That is the long-run share. Two steps are not enough to forget the start."),
                    ],
                    hints=["Through which states can the chain go from 0 to 0 in two steps?"],
                    solution=rf"It goes through 0 or 1, so the chance is $k_0k_0 + k_1k_0$, with $k_0 = {num(k0)}$ and "
                    f"$k_1 = {num(k1)}$.",
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="What is the expected time from now until the departure after next?",
                    answer=2 * d + gap * (1 + k0),
                    unit="min",
                    mistakes=[
                        (2 * d, "The server must first wait for a customer."),
                        (2 * d + gap, "The server may be idle again between the two services."),
                        (2 * gap, r"Gaps average $1/\lambda$ in the long run, but not when starting from empty."),
                        (
                            2 * d + 2 * gap,
                            "There is a second idle period only if nobody comes during the first service.",
                        ),
                    ],
                    hints=["How long does the semi-Markov process stay in state 0? And in any other state?"],
                    solution=rf"There are two services, one idle period of mean $1/\lambda = {num(gap)}$ min, and a "
                    f"second idle period with probability $k_0 = {num(k0)}$.",
                ),
                points=2,
            ),
        ],
    )


@task("Two by two")
def pairs(pick: Pick) -> Parts:
    period, d = pick(20, 24, 25, 30, 40), pick(3, 4, 7, 8, 9)
    not_pasta = "That is the share of *time*. These arrivals are not Poisson, so the two differ."
    return Parts(
        f"Exactly every {period} minutes, two customers walk in, one just ahead of the other. Each service takes "
        f"exactly {d} minutes.",
        [
            Part(
                Number(
                    statement=r"Find $\pi_1$, the share of departures that leave one customer behind.",
                    answer=0.5,
                    mistakes=[(d / period, not_pasta)],
                    hints=["Sketch $N(t)$ over one period."],
                    solution="The first of each pair leaves one, and the second none. Likewise, half of "
                    "arrivals find one.",
                )
            ),
            Part(
                Number(
                    statement="Find the time-average number in the system.",
                    answer=3 * d / period,
                    mistakes=[
                        (0.5, "That is the mean that arrivals find, or that departures leave."),
                        (2 * d / period, "That is the share of time with anyone present. Sometimes there are two."),
                    ],
                    hints=["Find the area under $N(t)$ in one period."],
                    solution=f"There are two for {d} minutes and then one for {d}: an area of {3 * d} in "
                    f"{period} minutes.",
                )
            ),
        ],
    )


@task("Set-up, then work")
def two_part_service(pick: Pick) -> Parts:
    d, m = pick(2, 3, 4, 5), pick(6, 7, 8, 9)
    problem = Formula(
        statement=f"A service is a set-up of exactly {d} minutes, followed by an exponential time with mean {m} "
        r"minutes. Customers arrive as a Poisson process, at rate $\lambda$ per minute. Find $K(z)$.",
        answer=f"exp(-{d}λ(1 - z))/(1 + {m}λ(1 - z))",
        point=lambda rng: {"λ": rng.uniform(0.02, 0.07), "z": rng.uniform(0.1, 0.9)},
        mistakes=[
            (f"exp(-{d + m}λ(1 - z))", "That treats the whole service as constant."),
            (f"exp(-{d}λ(1 - z))*{m}/({m} + λ(1 - z))", f"{m} is the *mean* of the exponential part, not its rate."),
            (
                f"exp(-{d}λ(1 - z)) + 1/(1 + {m}λ(1 - z))",
                "When independent counts add, their generating functions multiply.",
            ),
        ],
        hints=["The arrivals in the two parts are independent."],
        solution=rf"The transform is $e^{{-{d}s}}/(1 + {m}s)$. Put $s = \lambda(1 - z)$.",
    )
    return Parts("", [Part(problem, points=2)])


@task("Some need nothing")
def cache_hits(pick: Pick) -> Parts:
    def point(rng: np.random.Generator) -> dict[str, float]:
        return {"λ": rng.uniform(0.2, 0.9), "μ": rng.uniform(1, 2)}

    hit = pick(0.2, 0.25, 0.4, 0.6, 0.75, 0.8)
    miss = num(1 - hit)
    problem = Formula(
        statement=r"Requests arrive as a Poisson process with rate $\lambda$. When its turn comes, a request is found "
        f"in a cache with probability {hit}, and then takes no time at all. Otherwise its service is exponential with "
        r"rate $\mu$. Find $p_{3,2}$, the probability that a departure which leaves 3 is followed by one which "
        "leaves 2.",
        answer=f"{hit} + {miss}μ/(λ + μ)",
        point=point,
        mistakes=[
            (f"{miss}μ/(λ + μ)", "Nobody arrives during a service of length zero, so those count too."),
            (f"{hit} + {miss}exp(-λ/μ)", "You used the mean service time. Average over the exponential."),
            (f"μ/({miss}λ + μ)", "That treats the service as exponential with the same mean. It is a mixture."),
        ],
        hints=["How many arrivals does that step need?"],
        solution=r"A step down needs no arrivals, so this is $k_0$. That is certain for a cache hit, and "
        r"has the chance "
        rf"$\mu/(\lambda + \mu)$ otherwise. So $k_0 = {hit} + {miss}\mu/(\lambda + \mu)$.",
    )
    return Parts("", [Part(problem, points=2)])


@task("One step of the chain")
def one_step(pick: Pick) -> Parts:
    def next_law(law: list[float], k: list[float], n: int) -> list[float]:
        """P(the next departure leaves j) for j < n, if this one leaves i with probability law[i]."""
        result = [0.0] * n
        for i, chance in enumerate(law):
            for arrivals, k_a in enumerate(k):
                j = max(i - 1, 0) + arrivals
                if j < n:
                    result[j] += chance * k_a
        return result

    def nobody_leaves(law: list[float], k: list[float], n: int) -> list[float]:
        return next_law([0, *law], k, n)

    def empty_forgotten(law: list[float], k: list[float], n: int) -> list[float]:
        return next_law([0, *law[1:]], k, n)

    def empty_loses_one(law: list[float], k: list[float], n: int) -> list[float]:
        total = next_law([0, *law], k, n + 1)
        return [total[0] + total[1], *total[2:]]

    def chances(count: int) -> list[float]:
        weights = [pick.between(1, 4) / (i + 1) for i in range(count)]
        rest = [round(weight / sum(weights), 3) for weight in weights[1:]]
        return [round(1 - sum(rest), 3), *rest]

    hidden = [
        ([1], chances(4), 6),  # surely empty
        ([0, 0, 0, 1], chances(3), 7),  # surely three
        ([0, *chances(4)], chances(4), 6),  # never empty
        (chances(5), [1], 5),  # nobody arrives
        (chances(4), chances(5), 1),  # only the chance of an empty system
        (chances(3), chances(3), 8),  # n goes beyond the last state that can be reached
        (chances(8), chances(6), 4),  # n stops short of both lists
        *((chances(a), chances(b), n) for a, b, n in ((5, 4, 6), (3, 7, 9), (7, 3, 8), (6, 6, 10), (7, 5, 11))),
    ]
    problem = Function(
        statement="Write a function that takes the law of the number left by one departure, and the list "
        "$k_0, k_1, \\ldots$, and returns the first `n` probabilities for the next departure. Terms beyond the end of "
        "either list are zero.",
        answer=next_law,
        cases=[([0.5, 0, 0.5], [0.6, 0.4], 4), *hidden],
        mistakes=[
            (nobody_leaves, "One customer leaves at each step."),
            (empty_forgotten, "Row 0 of the matrix is missing."),
            (empty_loses_one, "From an empty system there is no $-1$: the one who leaves came after the count."),
        ],
        hints=["From $i$, with $a$ arrivals, the chain goes to $\\max(i - 1, 0) + a$."],
        solution=r"This is the row vector times $\mathbf P$. If $\rho < 1$, applying it again and again takes any "
        r"law to $\pi$.",
    )
    return Parts("", [Part(problem, points=4)])
