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
                    solution=rf"""
                    A call needs the supervisor if it lasts more than {t} minutes, so we want the tail, $\bar F({t})$.
                    The hazard is the rate at which the calls that are still going come to an end: $\bar F' = -h\bar F$.
                    While $h$ is a constant, that is exponential decay from $\bar F(0) = 1$:

                    $$ \bar F({t}) = e^{{-{slow} \times {t}}} = {num(alive)}. $$

                    The supervisor's own hazard plays no part, since it applies only afterwards.

                    Reread Chapter 4, “The hazard rate”.
                    """,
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
                    solution=rf"""
                    The mean of a time is the area under its tail. The hazard changes at {t} minutes, so find the area
                    in two pieces.

                    Up to there the tail is $e^{{-{slow}x}}$, which falls from 1 to the answer to (a). The area under an
                    exponential is its fall divided by its rate:

                    $$ \frac{{1 - {num(alive, 5)}}}{{{slow}}} = {num((1 - alive) / slow, 5)}. $$

                    From there on it falls the rest of the way to 0, at the rate {fast}:

                    $$ \frac{{{num(alive, 5)}}}{{{fast}}} = {num(alive / fast, 5)}. $$

                    The mean is the two areas together:

                    $$ E[S] = {num((1 - alive) / slow, 5)} + {num(alive / fast, 5)} = {num(mean)}. $$

                    Reread Chapter 4, “The hazard rate”.
                    """,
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
                    solution=rf"""
                    We do not care how many calls are waiting, so add the joint densities $f_k(x)$ over all $k$. They
                    come to $\lambda\bar F(x)$: calls start at the rate $\lambda$, and a share $\bar F(x)$ of them reach
                    the age $x$.

                    So $P(X > {t})$ is $\lambda$ times the area under the tail beyond {t} minutes, which is the second
                    piece in (b). With the rate in calls per minute,

                    $$ P(X > {t}) = \frac{{{hourly}}}{{60}} \times \frac{{{num(alive, 5)}}}{{{fast}}}
                    = {num(hourly / 60 * alive / fast)}. $$

                    In words, it is the rate of calls, times the share that reach her, times the mean time that she
                    spends on one.

                    Reread Chapter 4, “Getting the joint density back”.
                    """,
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
                    solution=rf"""
                    The hazard is the density among the services that have lasted this long, $f(x)/\bar F(x)$. The
                    density is minus the slope of the tail, and the chain rule brings out a factor $1/{b}$:

                    $$ f(x) = \frac{{{a}}}{{{b}}}\left(1 + \frac{{x}}{{{b}}}\right)^{{-{a + 1}}}. $$

                    Dividing by the tail cancels all but one power of the bracket:

                    $$ h(x) = \frac{{{a}/{b}}}{{1 + x/{b}}} = \frac{{{a}}}{{{b} + x}}. $$

                    It falls as $x$ grows: an old service is less likely to end soon than a new one.

                    Reread Chapter 4, “The hazard rate”.
                    """,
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
                    solution=rf"""
                    A mean is the area under a tail, so first find the tail of the time left. Of the services that reach
                    $x$, the share that last a further $u$ is

                    $$ \frac{{\bar F(x + u)}}{{\bar F(x)}} = \left(1 + \frac{{u}}{{{b} + x}}\right)^{{-{a}}}. $$

                    To integrate this over $u$, call the bracket $y$. It runs from 1 upwards, and $du = ({b} + x)\,dy$.
                    The area under $y^{{-{a}}}$ from 1 upwards is $1/{a - 1}$, so the mean time left is

                    $$ ({b} + x) \times \frac{{1}}{{{a - 1}}} = \frac{{{b} + x}}{{{a - 1}}}. $$

                    The longer it has taken, the longer it will take, as the falling hazard suggests.

                    Reread Chapter 4, “The hazard rate”.
                    """,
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
                    solution=rf"""
                    $K(z)$ is the transform of the service at $\lambda - \lambda z$, so $K(0) = E[e^{{-\lambda S}}]$.
                    That is the chance that nobody arrives during a service.

                    Find it for each size. For a short job it is

                    $$ e^{{-{rate} \times {short}}} = {num(exp(-rate * short), 5)}, $$

                    and for a long one it is

                    $$ e^{{-{rate} \times {long}}} = {num(exp(-rate * long), 5)}. $$

                    Then weight each by its share of the jobs:

                    $$ {num(1 - rare, 5)} \times {num(exp(-rate * short), 5)} + {rare}
                    \times {num(exp(-rate * long), 5)} = {num(k0)}. $$

                    Reread Chapter 4, “Step 3: use the boundary conditions”.
                    """,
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
                    solution=rf"""
                    We want $p_1$, the coefficient of $z$ in

                    $$ P(z) = p_0 + p_0\,z\,\frac{{1 - K(z)}}{{K(z) - z}}. $$

                    The second term already has a factor $z$, so $p_1$ is what multiplies that factor at $z = 0$. That
                    is $p_0$ times $(1 - K(0))/K(0)$.

                    For $p_0 = 1 - \rho$ we need the load, which is the rate times the mean size:

                    $$ \rho = {rate} \times ({num(1 - rare, 5)} \times {short} + {rare} \times {long})
                    = {num(rho, 5)}. $$

                    With $K(0)$ from (a),

                    $$ p_1 = (1 - {num(rho, 5)}) \times \frac{{1 - {num(k0, 5)}}}{{{num(k0, 5)}}} = {num(p1)}. $$

                    Reread Chapter 4, “Step 4: integrate the elapsed time away”.
                    """,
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
                    solution=rf"""
                    For one job to be present with {x} minutes of its service gone, three things must have happened.
                    Their factors multiply.

                    First, a service began with just one job present. Such services begin at the rate
                    $\lambda(p_0 + p_1)$, where $p_0 = 1 - \rho$ and $p_1$ is from (b):

                    $$ {rate} \times ({num(1 - rho, 5)} + {num(p1, 5)}) = {num(start, 5)}. $$

                    Second, it has lasted {x} minutes. Only a long job does, so $\bar F({x}) = {rare}$. Third, nobody
                    has arrived in that time, which has the chance $e^{{-\lambda x}}$. So $f_1({x})$ is

                    $$ {num(start, 5)} \times {rare} \times e^{{-{rate} \times {x}}}
                    = {num(start * rare * exp(-rate * x))}. $$

                    Reread Chapter 4, “Getting the joint density back”.
                    """,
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
    older = (exp(-rate * x) - exp(-rho)) / (1 - exp(-rho))
    problem = Number(
        statement=rf"In an M/D/1 queue, services take {d} minutes and $\rho = {rho}$. At a random moment you see "
        f"exactly one customer. What is the probability that their service began more than {num(x)} min ago?",
        answer=older,
        mistakes=[
            (1 - share, "That ignores what you saw. An old service has had more time to gather a queue."),
            (exp(-rate * x), f"No service is older than {d} minutes, so the density stops there."),
            ((1 - rho) * exp(rho) * (exp(-rate * x) - exp(-rho)), "That is the joint probability. Divide by $p_1$."),
        ],
        hints=["Given $N = 1$, the elapsed time has the density $f_1(x)/p_1$. You need only its shape."],
        solution=rf"""
        Given that one customer is present, the elapsed service has the density $f_1(x)/p_1$. So we want the share of
        the area under $f_1$ that lies beyond {num(x)}, and any constant factor will cancel.

        The customer is still alone only if nobody has come since the service began. So $f_1(x)$ is a constant times
        $e^{{-\lambda x}}$, until every service ends at $x = {d}$. The arrival rate is the load over the service time:

        $$ \lambda = \frac{{{rho}}}{{{d}}} = {num(rate, 5)}. $$

        The area under an exponential is its fall divided by $\lambda$, which cancels too. At $x = {d}$ the exponent is
        $-\rho$. So divide the fall after {num(x)} by the whole fall:

        $$ \frac{{e^{{-{num(rate, 5)} \times {num(x)}}} - e^{{-{rho}}}}}{{1 - e^{{-{rho}}}}} = {num(older)}. $$

        Had you seen only that the server was busy, it would be {num(1 - share)}. Being alone suggests a young service.

        Reread Chapter 4, “Getting the joint density back”.
        """,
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
        solution=r"""
        Probability leaves the line $k = 1$ in two ways: someone arrives, at the rate $\lambda$, or the service ends, at
        the hazard rate, which here is the constant $\mu$. None flows in along the way, since there is no line below. So
        the flow equation is

        $$ f_1'(x) = -(\lambda + \mu)\,f_1(x). $$

        Its solution is $Ce^{-(\lambda + \mu)x}$. To fix $C$, use the fact that the area under $f_1$ is $p_1$:

        $$ \frac{C}{\lambda + \mu} = (1 - \rho)\rho. $$

        Since $\rho\mu = \lambda$, the product $(\lambda + \mu)\rho$ is $\lambda(1 + \rho)$. So

        $$ C = \lambda(1 + \rho)(1 - \rho) = \lambda(1 - \rho^2), $$

        which agrees with the rate at which services start alone, $\lambda(p_0 + p_1)$. Therefore

        $$ f_1(x) = \lambda(1 - \rho^2)\,e^{-(\lambda + \mu)x}. $$

        Reread Chapter 4, “Inside a line”.
        """,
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
    t0, b0, b1 = 3, 9, -7
    example: tuple[list[float], list[float], int] = [t0], [b0, b1, 1], 3
    p0, p1, p2 = coefficients(*example)
    problem = Function(
        statement="Whenever a service is made of exponential stages, $P(z)$ is a ratio of two polynomials. Write a "
        "function that reads off $p_0, \\ldots, p_{n-1}$, as the chapter did for the car wash.",
        answer=coefficients,
        cases=[example, *hidden],
        mistakes=[
            (sign_lost, "The known terms change sign when they cross to the other side."),
            (constant_top, "The top can have more than one term."),
        ],
        hints=["Multiply up, and compare the coefficients of $z^k$."],
        solution=rf"""
        Dividing series is awkward, but multiplying them is easy. So multiply up: the bottom times $P(z)$ must equal the
        top. With $b_j$ and $t_j$ for their coefficients, the terms in $z^k$ give

        $$ b_0 p_k + b_1 p_{{k-1}} + \cdots + b_k p_0 = t_k. $$

        Work upwards from $k = 0$, and only $p_k$ is unknown each time. Move the other terms to the right, and divide by
        $b_0$. A coefficient beyond the end of its list is 0.

        The example is ${t0}/({b0} - {-b1}z + z^2)$. Its top has no terms after the first, so

        $$ p_0 = \frac{{{t0}}}{{{b0}}} = {num(p0, 5)}, $$

        $$ p_1 = \frac{{0 + {-b1} \times {num(p0, 5)}}}{{{b0}}} = {num(p1, 5)}, $$

        $$ p_2 = \frac{{0 + {-b1} \times {num(p1, 5)} - {num(p0, 5)}}}{{{b0}}} = {num(p2, 5)}. $$

        Reread Chapter 4, “Back to the car wash”.
        """,
    )
    return Parts("", [Part(problem, points=4)])
