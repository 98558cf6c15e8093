"""Homework on Chapter 4."""

from math import exp

import numpy as np

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick

TITLE = "Homework 3: Supplementary variables"


@task("Calling the supervisor")
def supervisor(pick: Pick) -> Parts:
    slow, fast, t, hourly = pick(0.1, 0.12, 0.15), pick(0.4, 0.5, 0.8), pick(3, 4, 5, 8), pick(4, 5, 6, 7)
    alive = exp(-slow * t)
    mean = (1 - alive) / slow + alive / fast
    return Parts(
        f"A trainee finishes calls with a hazard rate of {slow} per minute. When a call has lasted {t} minutes, a "
        f"supervisor steps in, and from then on the hazard rate is {fast} per minute. Calls arrive as a Poisson "
        f"process, {hourly} an hour, and queue.",
        [
            Part(
                Number(
                    statement="What share of calls need the supervisor?",
                    answer=alive,
                    mistakes=[
                        (1 - alive, "That is the share that the trainee finishes alone."),
                        (1 - slow * t, "A hazard is not a density: its integral goes in an exponent."),
                    ],
                    hints=[r"Solve $\bar F' = -h\bar F$."],
                    solution=rf"$\bar F({t}) = e^{{-{slow} \times {t}}}$.",
                )
            ),
            Part(
                Number(
                    statement="What is the mean length of a call?",
                    answer=mean,
                    unit="min",
                    mistakes=[
                        (1 / slow, "That ignores the supervisor."),
                        (t + alive / fast, f"Many calls end before {t} minutes."),
                        ((1 - alive) / slow + 1 / fast, "Only some calls reach the supervisor."),
                    ],
                    hints=[r"$E[S]$ is the area under $\bar F$. Find it in two pieces."],
                    solution=rf"Up to {t} minutes, the area under $\bar F$ is $(1 - {num(alive)})/{slow}$. After that "
                    rf"$\bar F$ decays from {num(alive)} at rate {fast}, which adds ${num(alive)}/{fast}$.",
                ),
                points=2,
                carried=f"(1 - a)/{slow} + a/{fast}",
            ),
            Part(
                Number(
                    statement=f"For what share of the time is the supervisor at work? That is, find $P(X > {t})$, "
                    "where $X$ is the elapsed service.",
                    answer=hourly / 60 * alive / fast,
                    mistakes=[
                        (
                            hourly / 60 * mean * alive,
                            "The share of *calls* that need her is not her share of the time.",
                        ),
                        (alive / fast / mean, "That is her share of the *busy* time."),
                    ],
                    hints=[r"Summed over $k$, the joint density is $\lambda\bar F(x)$."],
                    solution=rf"Integrate $\lambda\bar F(x)$ from {t} upwards: "
                    rf"$({hourly}/60) \times {num(alive)}/{fast}$.",
                ),
                carried=f"{hourly}/60*a/{fast}",
            ),
        ],
    )


@task("A falling hazard")
def falling_hazard(pick: Pick) -> Parts:
    a, b = pick(3, 4, 5), pick(2, 6, 8, 10)
    return Parts(
        rf"A service time has the tail $\bar F(x) = (1 + x/{b})^{{-{a}}}$.",
        [
            Part(
                Formula(
                    statement="Find the hazard rate $h(x)$.",
                    answer=f"{a}/({b} + x)",
                    point=lambda rng: {"x": rng.uniform(0.5, 9)},
                    mistakes=[
                        (f"({a}/{b})(1 + x/{b})^(-{a + 1})", r"That is the density. Divide by $\bar F(x)$."),
                        (f"{a}/(1 + x/{b})", "The chain rule gives one more factor."),
                    ],
                    hints=[r"$h$ is minus the derivative of $\ln\bar F$."],
                    solution=rf"$\ln\bar F = -{a}\ln(1 + x/{b})$, and minus its derivative is ${a}/({b} + x)$.",
                )
            ),
            Part(
                Formula(
                    statement="A service has lasted $x$ so far. How much longer will it last, on average?",
                    answer=f"({b} + x)/{a - 1}",
                    point=lambda rng: {"x": rng.uniform(0.5, 9)},
                    mistakes=[
                        (
                            f"({b} + x)/{a}",
                            "That is $1/h(x)$, which would be right only if the hazard stayed constant.",
                        ),
                        (f"{b}/{a - 1}", "That is $E[S]$. This law has a memory."),
                        (f"{b}/{a - 1} - x", "That is $E[S] - x$. Lasting this long is evidence of a long service."),
                    ],
                    hints=[r"Given $S > x$, the time left has the tail $\bar F(x + y)/\bar F(x)$. Integrate over $y$."],
                    solution=rf"The time left has the tail $(1 + y/({b} + x))^{{-{a}}}$, whose area is "
                    rf"$({b} + x)/{a - 1}$. "
                    "The longer it has taken, the longer it will take.",
                ),
                points=2,
            ),
        ],
    )


@task("Two sizes of job")
def two_sizes(pick: Pick) -> Parts:
    rate, short, long, rare = pick(0.1, 0.12, 0.15), pick(1, 2), pick(8, 9, 10, 12), pick(0.2, 0.25, 0.3, 0.4)
    x = pick(4, 5, 6)
    rho = rate * ((1 - rare) * short + rare * long)
    k0 = (1 - rare) * exp(-rate * short) + rare * exp(-rate * long)
    p1 = (1 - rho) * (1 - k0) / k0
    start = rate * (1 - rho + p1)
    return Parts(
        f"Jobs arrive at an M/G/1 queue at {rate} a minute. {percent(rare)} of them take {long} minutes, and the rest "
        f"take {short} min.",
        [
            Part(
                Number(
                    statement="Find $K(0)$.",
                    answer=k0,
                    mistakes=[
                        (1, r"That is $\tilde S(0)$, or $K(1)$. At $z = 0$ the transform's argument is $\lambda$."),
                        (exp(-rho), "You used the mean service time. Average the exponential over the two sizes."),
                    ],
                    hints=[r"$K(0) = \tilde S(\lambda)$."],
                    solution=rf"$K(0) = {num(1 - rare)}e^{{-{num(rate * short)}}} + {rare}e^{{-{num(rate * long)}}}$.",
                )
            ),
            Part(
                Number(
                    statement="For what share of the time is exactly one job present?",
                    answer=p1,
                    mistakes=[
                        ((1 - rho) * rho, "That is the M/M/1 value."),
                        ((1 - rho) / k0, "That is $p_0 + p_1$."),
                    ],
                    hints=["In $P(z) = p_0 + p_0 z(1 - K)/(K - z)$, find the coefficient of $z$."],
                    solution=rf"$\rho = {num(rho)}$, and the coefficient of $z$ in $P(z)$ is $p_0(1 - K(0))/K(0)$.",
                ),
                carried=f"{1 - rho!r}*(1 - a)/a",
            ),
            Part(
                Number(
                    statement=f"Find the joint density $f_1({x})$.",
                    answer=start * rare * exp(-rate * x),
                    unit="per min",
                    mistakes=[
                        (
                            start * exp(-rate * x),
                            rf"Only a long job lasts {x} minutes: the factor $\bar F$ is missing.",
                        ),
                        (start * rare, "Nobody may have arrived since the service began."),
                        (rate * p1 * rare * exp(-rate * x), "A service can also start from the empty state."),
                    ],
                    hints=["A service started with one present, is still going, and has seen no arrival."],
                    solution=rf"$f_1(0) = \lambda(p_0 + p_1) = {num(start)}$. Multiply by "
                    rf"$\bar F({x}) = {rare}$ and by "
                    rf"$e^{{-{num(rate * x)}}}$.",
                ),
                points=2,
                carried=f"{rate}*({1 - rho!r} + b)*{rare}*exp(-{rate * x!r})",
            ),
        ],
    )


@task("Alone in the shop")
def alone(pick: Pick) -> Parts:
    d, rho, share = pick(4, 8, 12, 20), pick(0.5, 0.6, 0.7, 0.8, 0.9), pick(0.25, 0.5, 0.75)
    x, rate = d * share, rho / d
    problem = Number(
        statement=rf"In an M/D/1 queue, services take {d} minutes and $\rho = {rho}$. At a random moment you see "
        f"exactly one customer. What is the probability that their service began more than {num(x)} min ago?",
        answer=(exp(-rate * x) - exp(-rho)) / (1 - exp(-rho)),
        mistakes=[
            (1 - share, "That ignores what you saw. An old service has had more time to gather a queue."),
            (exp(-rate * x), f"No service is older than {d} minutes, so the density stops there."),
            ((1 - rho) * exp(rho) * (exp(-rate * x) - exp(-rho)), "That is the joint probability. Divide by $p_1$."),
        ],
        hints=["Given $N = 1$, the elapsed time has the density $f_1(x)/p_1$. You need only its shape."],
        solution=rf"$f_1(x)$ is a constant times $e^{{-\lambda x}}$, up to $x = {d}$. The share of its area beyond "
        rf"{num(x)} is $(e^{{-{num(rate * x)}}} - e^{{-{rho}}})/(1 - e^{{-{rho}}})$. Being alone suggests a "
        r"young service.",
    )
    return Parts("", [Part(problem, points=3)])


@task("The first line of M/M/1")
def first_line(pick: Pick) -> Parts:
    def point(rng: np.random.Generator) -> dict[str, float]:
        mu, rho = rng.uniform(0.5, 2), rng.uniform(0.2, 0.9)
        return {"λ": rho * mu, "μ": mu, "ρ": rho, "x": rng.uniform(0.2, 2)}

    problem = Formula(
        statement=r"Customers arrive at rate $\lambda$, and service is exponential with rate $\mu$. Solve the flow "
        r"equation for $k = 1$ to find $f_1(x)$. You may use $p_1 = (1-\rho)\rho$ to fix the constant.",
        answer="λ(1 - ρ^2) exp(-(λ + μ) x)",
        point=point,
        mistakes=[
            ("(1 - ρ) ρ μ exp(-μ x)", "Probability also leaks from this line through arrivals."),
            ("λ(1 - ρ) exp(-(λ + μ) x)", "A service also starts alone when a departure leaves one customer."),
            ("(1 - ρ) ρ exp(-(λ + μ) x)", "$p_1$ is the area under $f_1$, and not its starting height."),
        ],
        hints=[r"The hazard is the constant $\mu$, and $f_0 = 0$."],
        solution=r"$f_1' = -(\lambda + \mu)f_1$, so $f_1(x) = Ce^{-(\lambda + \mu)x}$. Its area is $p_1$, so "
        r"$C = (\lambda + \mu)(1-\rho)\rho = \lambda(1 - \rho^2)$. This agrees with $f_1(0) = \lambda(p_0 + p_1)$.",
    )
    return Parts("", [Part(problem, points=2)])


@task("Unpacking a fraction")
def unpacking(pick: Pick) -> Parts:
    def coefficients(top: list[float], bottom: list[float], n: int) -> list[float]:
        """The first n coefficients of top(z)/bottom(z). Both lists start with the constant term."""
        p: list[float] = []
        for k in range(n):
            known = sum(bottom[j] * p[k - j] for j in range(1, min(k, len(bottom) - 1) + 1))
            p.append(((top[k] if k < len(top) else 0) - known) / bottom[0])
        return p

    def sign_lost(top: list[float], bottom: list[float], n: int) -> list[float]:
        return coefficients(top, [bottom[0], *(-term for term in bottom[1:])], n)

    def constant_top(top: list[float], bottom: list[float], n: int) -> list[float]:
        return coefficients(top[:1], bottom, n)

    def above(count: int) -> list[float]:
        return [round(pick.between(1, 3), 2) for _ in range(count)]

    def below(count: int) -> list[float]:
        rest = (round((-1) ** j * pick.between(4, 7) / j**2, 2) for j in range(1, count))
        return [round(pick.between(8, 12), 2), *rest]

    first, second = below(2)
    hidden = [
        (above(1), below(2), 8),  # a geometric law
        (above(3), below(1), 5),  # a polynomial, whose coefficients run out
        (above(2), below(3), 1),  # only p_0
        (above(5), below(2), 3),  # more terms on top than are asked for
        (above(2), below(6), 4),  # and more below
        ([0, *above(2)], below(3), 7),  # no constant term on top
        (above(2), [first, 0, second], 9),  # a power missing below
        ([-term for term in above(2)], [-term for term in below(3)], 8),  # both signs changed
        *((above(top), below(bottom), n) for top, bottom, n in ((2, 3, 10), (3, 4, 12), (3, 5, 10), (4, 4, 11))),
    ]
    problem = Function(
        statement="Whenever a service is made of exponential stages, $P(z)$ is a ratio of two polynomials. Write a "
        "function that reads off $p_0, \\ldots, p_{n-1}$, as the chapter did for the car wash.",
        answer=coefficients,
        cases=[([3], [9, -7, 1], 3), *hidden],
        mistakes=[
            (sign_lost, "The known terms change sign when they cross to the other side."),
            (constant_top, "The top can have more than one term."),
        ],
        hints=["Multiply up, and compare the coefficients of $z^k$."],
        solution=r"With $t$ for the top and $b$ for the bottom, the terms in $z^k$ give $\sum_j b_j p_{k-j} = t_k$. "
        "Solve that for $p_k$.",
    )
    return Parts("", [Part(problem, points=4)])
