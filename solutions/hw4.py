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
                    solution=rf"""
                    He is busy for the share $\rho = \lambda E[S]$ of the time. We know neither factor, but their
                    product is the mean number of arrivals during one haircut, $E[A]$, and that is just what he has
                    counted. So weight each count by its share of the haircuts:

                    $$ \rho = \frac{{1 \times {one} + 2 \times {two} + 3 \times {three}}}{{100}} = {num(rho)}. $$

                    Reread Chapter 5, “Arrivals during one service”.
                    """,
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
                    solution=rf"""
                    The count moves up and down in single steps, so arrivals find what departures leave: $a_1 = \pi_1$.
                    We can get $\pi_1$ from the chain.

                    A departure leaves the shop empty if the one before it left 0 or 1, and nobody came during the
                    haircut. So

                    $$ \pi_0 = (\pi_0 + \pi_1)\,k_0. $$

                    Solved for $\pi_1$, that is $\pi_0(1 - k_0)/k_0$. Here $k_0 = {k0}$, and $\pi_0$ is $1 - \rho$, with
                    $\rho$ from (a):

                    $$ \pi_1 = (1 - {num(rho, 5)}) \times \frac{{1 - {k0}}}{{{k0}}}
                    = {num((1 - rho) * (1 - k0) / k0)}. $$

                    Reread Chapter 5, “Three views of one queue”.
                    """,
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
                    solution=rf"""
                    The mean over time is the mean that departures leave, $\Pi'(1)$. It needs only the load and the
                    second derivative of $K$:

                    $$ E[N] = \rho + \frac{{K''(1)}}{{2(1 - \rho)}}. $$

                    Differentiating $k_i z^i$ twice brings down $i(i-1)$. That is 0 for no arrival or one, 2 for two,
                    and 6 for three. So

                    $$ K''(1) = 2 \times {num(two / 100)} + 6 \times {num(three / 100)} = {num(falling, 5)}, $$

                    and with $\rho$ from (a),

                    $$ E[N] = {num(rho, 5)} + \frac{{{num(falling, 5)}}}{{2 \times (1 - {num(rho, 5)})}}
                    = {num(rho + falling / (2 * (1 - rho)))}. $$

                    Reread Chapter 5, “The mean, step by step”.
                    """,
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
                    solution=rf"""
                    The chain falls by at most one in a step. So to be at 0 after two steps, it must be at 0 or 1 after
                    the first. From an empty system, the next departure leaves just those who came during its service,
                    so these have the chances $k_0$ and $k_1$.

                    The service is constant, so the number who come during it is Poisson, with the mean
                    $\lambda E[S] = \rho$:

                    $$ k_0 = e^{{-{rho}}} = {num(k0, 5)}, $$

                    $$ k_1 = {rho}\,e^{{-{rho}}} = {num(k1, 5)}. $$

                    From either state, the second step ends at 0 only if nobody comes, which has the chance $k_0$ again.
                    So the two paths together give

                    $$ ({num(k0, 5)} + {num(k1, 5)}) \times {num(k0, 5)} = {num(k0 * (k0 + k1))}. $$

                    Reread Chapter 5, “The transition matrix”.
                    """,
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
                    solution=rf"""
                    A step of the chain takes one service, and a step from state 0 also takes an idle period first.
                    Arrivals have no memory, so an idle period has the mean of a whole gap between them:

                    $$ \frac{{1}}{{\lambda}} = \frac{{E[S]}}{{\rho}} = \frac{{{d}}}{{{rho}}} = {num(gap, 5)}. $$

                    The first step starts from 0, so its mean length is

                    $$ {num(gap, 5)} + {d} = {num(gap + d, 5)}. $$

                    The second starts from 0 only if nobody came during the first service, which has the chance $k_0$
                    that we found in (a). So its mean length is

                    $$ {num(k0, 5)} \times {num(gap, 5)} + {d} = {num(k0 * gap + d, 5)}. $$

                    Means add, so the two steps take

                    $$ {num(gap + d, 5)} + {num(k0 * gap + d, 5)} = {num(2 * d + gap * (1 + k0))}. $$

                    Reread Chapter 5, “Putting the clock back”.
                    """,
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
                    solution=rf"""
                    Nothing is random here, so follow one pair. Their two services take $2 \times {d} = {2 * d}$
                    minutes, which is less than {period}, so both have gone before the next pair comes. The first to
                    leave has the other still behind them, and the second leaves nobody. That is one departure in every
                    two:

                    $$ \pi_1 = \frac{{1}}{{2}} = 0.5. $$

                    Likewise, half of the arrivals find one customer there. Arrivals and departures agree, even though
                    these arrivals are not Poisson.

                    Reread Chapter 5, “Three views of one queue”.
                    """,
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
                    solution=rf"""
                    These arrivals are not Poisson, so what customers see need not be the average over time. Go back to
                    the definition of that: the area under $N(t)$ in one period, divided by the period's length.

                    There are two customers for {d} minutes, then one for {d} minutes, and then none until the next
                    pair. So

                    $$ E[N] = \frac{{2 \times {d} + 1 \times {d}}}{{{period}}} = {num(3 * d / period)}. $$

                    Reread Chapter 5, “Three views of one queue”.
                    """,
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
        solution=rf"""
        $K(z)$ is the transform of the service time at $s = \lambda(1 - z)$, so find the transform, $E[e^{{-sS}}]$,
        first.

        The set-up is a constant, so there is nothing to average: its transform is $e^{{-{d}s}}$. The exponential part
        has the rate $\mu = 1/{m}$, and the transform $\mu/(\mu + s)$, which is $1/(1 + {m}s)$. When independent times
        add, their transforms multiply:

        $$ \tilde S(s) = \frac{{e^{{-{d}s}}}}{{1 + {m}s}}. $$

        Now put $\lambda(1 - z)$ in the place of $s$:

        $$ K(z) = \frac{{e^{{-{d}\lambda(1 - z)}}}}{{1 + {m}\lambda(1 - z)}}. $$

        As a check, $K(1) = 1$, as for any generating function.

        Reread Chapter 5, “Arrivals during one service”.
        """,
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
        solution=rf"""
        From 3, one customer leaves and the arrivals during that service join. To end at 2 there must be no arrivals, so
        we want $k_0$.

        The service is of two kinds, so take them in turn. A cache hit takes no time, and surely nobody arrives during
        it. Otherwise the end of the service races the next arrival. Both are exponential, so the service wins with the
        chance $\mu/(\lambda + \mu)$.

        Weight the two cases by their chances, {hit} and {miss}:

        $$ p_{{3,2}} = {hit} + {miss}\,\frac{{\mu}}{{\lambda + \mu}}. $$

        Reread Chapter 5, “The transition matrix”.
        """,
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
    empty, two, k0, k1 = 0.5, 0.5, 0.6, 0.4
    example = [empty, 0, two], [k0, k1], 4
    q0, q1, q2, q3 = next_law(*example)
    problem = Function(
        statement="Write a function that takes the law of the number left by one departure, and the list "
        "$k_0, k_1, \\ldots$, and returns the first `n` probabilities for the next departure. Terms beyond the end of "
        "either list are zero.",
        answer=next_law,
        cases=[example, *hidden],
        mistakes=[
            (nobody_leaves, "One customer leaves at each step."),
            (empty_forgotten, "Row 0 of the matrix is missing."),
            (empty_loses_one, "From an empty system there is no $-1$: the one who leaves came after the count."),
        ],
        hints=["From $i$, with $a$ arrivals, the chain goes to $\\max(i - 1, 0) + a$."],
        solution=rf"""
        Suppose that this departure leaves $i$, and that $a$ customers come during the next service. One customer goes,
        so the next departure leaves $i - 1 + a$. The exception is $i = 0$: the one who goes had not yet come, so it
        leaves just $a$. Both cases are $\max(i - 1, 0) + a$.

        The arrivals are independent of $i$, so the chance of the pair is `law[i] * k[a]`. Go through every pair, and
        add its chance to the state where it ends, if that is below `n`. This is the row vector times $\mathbf P$, with
        no matrix built.

        In the example, the departure leaves 0 or 2, with the chances {empty} and {two}, while $k_0 = {k0}$ and
        $k_1 = {k1}$. From 0 the chain goes to 0 or 1, and from 2 it goes to 1 or 2. With $q_j$ for the chance that it
        ends at $j$,

        $$ q_0 = {empty} \times {k0} = {num(q0)}, $$

        $$ q_1 = {empty} \times {k1} + {two} \times {k0} = {num(q1)}, $$

        $$ q_2 = {two} \times {k1} = {num(q2)}. $$

        No pair reaches 3, so the last entry is {num(q3)}.

        Reread Chapter 5, “The transition matrix”.
        """,
    )
    return Parts("", [Part(problem, points=4)])
