"""Chapter 4's quick checks and exercises, in the order in which the chapter asks them."""

from fractions import Fraction
from math import exp

import numpy as np

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 4

GAVE_DENSITY = "That is the density $f(x)$. Divide by the chance of lasting this long."


@question("What must the state hold?", "quick")
def markov_state(pick: Pick) -> Choice:
    return Choice(
        statement="Every service takes exactly 8 minutes, and three customers are present. Which one extra fact "
        "tells you all that the past can say about the future of the queue?",
        answer="How long ago the current service began.",
        mistakes=[
            (
                "How long ago the last customer arrived.",
                "Arrivals have no memory, so that says nothing about the next.",
            ),
            (
                "How many customers have been served so far.",
                "That is about old services. You need to know when *this* one will end.",
            ),
            (
                "Nothing more is needed.",
                "The next departure could be 1 minute away or 7. The past can tell you which.",
            ),
        ],
        hints=["Which of the two kinds of event, arrival or departure, can be predicted from the past?"],
        solution="The elapsed service $x$ fixes the next departure, $8 - x$ minutes from now. Nothing in the past "
        "helps to predict arrivals.",
    )


@question("A hazard rate", "quick")
def uniform_hazard(pick: Pick) -> Number:
    top, x = pick(10, 12, 16, 20), pick(6, 8, 7, 3)
    return Number(
        statement=f"A service time is uniform between 0 and {top} minutes. What is its hazard rate at $x = {x}$ min?",
        answer=1 / (top - x),
        unit="per min",
        mistakes=[
            (1 / top, GAVE_DENSITY),
            (top - x, "That is a time. The hazard is a rate, so you have it upside down."),
            (1 / x, r"You divided by $F(x)$, the chance of having finished. Divide by $\bar F(x)$."),
            (1 - x / top, r"That is $\bar F(x)$, the denominator."),
            (2 / top, "That is $1/E[S]$. Only an exponential has that hazard at every age."),
        ],
        hints=[rf"$f(x) = 1/{top}$. What is $P(S > {x})$?"],
        solution=rf"$f({x}) = 1/{top}$ and $\bar F({x}) = {top - x}/{top}$, so $h({x}) = 1/{top - x}$ per min. It "
        f"grows without limit as $x$ nears {top}, when the service *must* end.",
    )


@question("The missing term", "quick")
def missing_term(pick: Pick) -> Choice:
    return Choice(
        statement="Departures take the system from $k + 1$ customers to $k$. Yet $f_{k+1}$ does not appear in the "
        "flow equation for $f_k(x)$. Why not?",
        answer="A departure resets the elapsed time, so that flow enters only at $x = 0$.",
        mistakes=[
            (
                r"A departure within $\Delta$ has a chance of order $\Delta^2$, which we dropped.",
                r"Its chance is $h(x)\Delta$, of the same order as an arrival's. Where does it *land*?",
            ),
            (
                "It cancels against the departures from $k$ to $k - 1$.",
                "Those have not cancelled: they are the term $-h(x)f_k(x)$.",
            ),
            (
                "In the steady state, departures can be ignored.",
                "In the steady state, departures are exactly as frequent as arrivals.",
            ),
        ],
        hints=["Follow a departure's arrow in the diagram of the states. Where does it end?"],
        solution="After a departure the next service has age zero. So this flow never enters the inside of a line. "
        "It appears in the boundary condition for $f_k(0)$ instead.",
    )


@question("K(z) for a constant service", "quick")
def constant_k(pick: Pick) -> Formula:
    def point(rng: np.random.Generator) -> dict[str, float]:
        rate, d = rng.uniform(0.1, 0.4), rng.uniform(1.2, 2.4)
        return {"λ": rate, "d": d, "ρ": rate * d, "z": rng.uniform(0.1, 0.9)}

    return Formula(
        statement=r"Every service takes exactly $d$ minutes, so $\rho = \lambda d$. What is "
        r"$K(z) = \tilde S(\lambda - \lambda z)$?",
        answer="exp(-ρ(1-z))",
        point=point,
        mistakes=[
            (
                "exp(ρ(1-z))",
                "Check the sign. The transform is $E[e^{-sS}]$; $E[e^{sS}]$ is a moment generating function.",
            ),
            ("exp(-d z)", r"That is $\tilde S(z)$. Its argument should be $\lambda - \lambda z$."),
            ("1/(1+ρ(1-z))", "That is for an exponential service. This one is constant."),
            ("exp(-λ(1-z))", "The length of the service is missing."),
        ],
        hints=[r"There is nothing to average: $\tilde S(s) = e^{-sd}$."],
        solution=r"Put $s = \lambda(1 - z)$ into $e^{-sd}$, to get $K(z) = e^{-\rho(1-z)}$. It generates the "
        r"Poisson law with mean $\rho$, as the number of arrivals in a fixed time should.",
    )


@question("At z = 1", "quick")
def first_probability(pick: Pick) -> Number:
    rho = pick(0.6, 0.8, 0.75, 0.3, 0.9)
    return Number(
        statement=rf"A queue has $\rho = {rho}$. What is the limit of $(1 - z)/(K(z) - z)$ as $z \to 1$?",
        answer=1 / (1 - rho),
        mistakes=[
            (0, "The top goes to 0, but so does the bottom. Use L'Hôpital's rule."),
            (float("inf"), "The bottom goes to 0, but so does the top. Use L'Hôpital's rule."),
            (1, "$0/0$ is not 1. Differentiate the top and the bottom."),
            (-1 / (1 - rho), "Check the sign: the derivative of $1 - z$ is $-1$."),
            (1 - rho, "That is upside down."),
        ],
        hints=[r"Differentiate the top and the bottom, and use $K'(1) = \rho$."],
        solution=rf"The limit is $-1/(K'(1) - 1) = 1/(1 - \rho) = {num(1 / (1 - rho))}$. That is just what the "
        r"factor $1 - \rho$ in $P(z)$ needs, to make $P(1) = 1$.",
    )


@question("From hazard to tail", "routine")
def hazard_from_tail(pick: Pick) -> Number:
    b, x = pick(8, 10, 12, 20), pick(4, 3, 5, 6)
    return Number(
        statement=f"A service has the hazard rate $h(x) = x/{b}$ per minute, with $x$ in minutes. What is the "
        f"probability that it lasts more than {x} minutes?",
        answer=exp(-(x**2) / (2 * b)),
        mistakes=[
            (
                exp(-(x**2) / b),
                f"You used the hazard at {x} for the whole time. It was lower before, so integrate.",
            ),
            (1 - exp(-(x**2) / (2 * b)), "That is the chance that it has *ended* by then."),
            (1 - x**2 / (2 * b), r"You treated $h$ as a density. Its integral goes in an exponent."),
            (x / b, "That is the hazard rate itself, not a probability."),
        ],
        hints=[
            r"Solve $\bar F'(x) = -h(x)\bar F(x)$ with $\bar F(0) = 1$.",
            r"The left side of $\bar F'/\bar F = -h$ is the derivative of $\ln\bar F$.",
        ],
        solution=rf"""
        Integrating $(\ln\bar F)' = -h$ gives, for any hazard,

        $$\bar F(x) = \exp\Big(-\int_0^x h(u)\,du\Big).$$

        Here the integral is ${x}^2/{2 * b} = {num(x**2 / (2 * b))}$, so the probability is
        {num(exp(-(x**2) / (2 * b)))}.
        """,
    )


@question("No news is bad news", "routine")
def mixture_hazard(pick: Pick) -> Number:
    quick, slow, rare, x = pick(2, 1, 3), pick(10, 8, 12), pick(0.2, 0.1, 0.3), pick(6, 4, 5)
    alive_quick, alive_slow = (1 - rare) * exp(-x / quick), rare * exp(-x / slow)
    density, alive = alive_quick / quick + alive_slow / slow, alive_quick + alive_slow
    return Number(
        statement=f"{percent(rare)} of jobs are exponential with mean {slow} minutes, and the rest are exponential "
        f"with mean {quick} min. You cannot tell them apart. What is the hazard rate of a job that has been in "
        f"service for {x} minutes?",
        answer=density / alive,
        unit="per min",
        mistakes=[
            (density, GAVE_DENSITY),
            (
                (1 - rare) / quick + rare / slow,
                "That is $h(0)$. By now, most of the quick jobs have finished.",
            ),
            (
                1 / ((1 - rare) * quick + rare * slow),
                "That is $1/E[S]$. A mixture of exponentials is not exponential.",
            ),
        ],
        hints=[r"Both $f$ and $\bar F$ are weighted averages over the two kinds. Their ratio is not."],
        solution=rf"""
        The tail is $\bar F({x}) = {num(1 - rare)}e^{{-{x}/{quick}}} + {rare}e^{{-{x}/{slow}}} = {num(alive)}$. For the
        density, divide each term by its mean: $f({x}) = {num(density)}$. The ratio is {num(density / alive)} per min.

        At the start the hazard was {num((1 - rare) / quick + rare / slow)}. It has fallen because the chance that
        this is a slow job has risen, from {percent(rare)} to {percent(alive_slow / alive)}.
        """,
    )


@question("The first line", "harder")
def lone_customer_density(pick: Pick) -> Number:
    d, rho, x = pick(4, 5, 8), pick(0.8, 0.6, 0.4), pick(3, 2, 1)
    rate, p0 = rho / d, 1 - rho
    start = rate * p0 * exp(rho)
    return Number(
        statement=rf"In an M/D/1 queue, every service takes {d} minutes and $\lambda = {num(rate)}$ per minute. "
        f"Find the joint density $f_1({x})$.",
        answer=start * exp(-rate * x),
        unit="per min",
        mistakes=[
            (start, "That is $f_1(0)$. For the customer still to be alone, nobody may have arrived since."),
            (
                rate * p0 * exp(-rate * x),
                r"$f_1(0)$ is more than $\lambda p_0$: a service also starts alone when a departure leaves one.",
            ),
            (
                rate * p0 * (exp(rho) - 1) * exp(-rate * x),
                r"$f_1(0)$ is $\lambda(p_0 + p_1)$. You left out $p_0$.",
            ),
        ],
        hints=[
            r"For $k = 1$, the sum that gives $f_k(x)$ has one term: $f_1(x) = f_1(0)\,\bar F(x)\,e^{-\lambda x}$.",
            r"$f_1(0)$ is the coefficient of $z$ in $F(z, 0)$. Divide $F(z, 0)$ by $z$, and then put $z = 0$.",
        ],
        solution=rf"""
        From $F(z, 0) = \lambda p_0 z(1 - z)/(K(z) - z)$, the coefficient of $z$ is $f_1(0) = \lambda p_0/K(0)$.
        Here $p_0 = {num(p0)}$ and $K(0) = e^{{-{rho}}}$, so $f_1(0) = {num(start)}$ per min.

        Since ${x} < {d}$, we have $\bar F({x}) = 1$. So
        $f_1({x}) = {num(start)}\,e^{{-{num(rate * x)}}} = {num(start * exp(-rate * x))}$ per min.
        """,
    )


@question("Exponential service", "harder")
def recover_mm1(pick: Pick) -> Formula:
    return Formula(
        statement=r"Let service be exponential, so that $\tilde S(s) = \mu/(\mu + s)$. Work out $P(z)$ in terms of "
        r"$\rho$ and $z$. (Cancel the factor $1 - z$, and you should recognize the result.)",
        answer="(1-ρ)/(1-ρ z)",
        point=lambda rng: {"ρ": rng.uniform(0.1, 0.9), "z": rng.uniform(0.1, 0.9)},
        mistakes=[
            ("1/(1+ρ-ρ z)", "That is $K(z)$. Now put it into the formula for $P(z)$."),
            ("1/(1-ρ z)", r"That does not equal 1 at $z = 1$. The factor $p_0$ is missing."),
            (
                "(1-ρ)(1+ρ-ρ z)/(1-ρ z)",
                "You left out the $K(z)$ on top. What you have generates the number *waiting*.",
            ),
            ("(1-ρ)/(1-ρ exp(z))", "That is the *moment* generating function, $E[e^{zN}]$."),
        ],
        hints=[
            r"Divide the top and the bottom of $K(z)$ by $\mu$, so that only $\rho$ appears.",
            "Clear the fractions in $P(z)$. The bottom must have a factor $1 - z$.",
        ],
        solution=r"""
        $K(z) = 1/(1 + \rho - \rho z)$. Multiplying the top and the bottom of $P(z)$ by $1 + \rho - \rho z$,

        $$P(z) = \frac{(1-\rho)(1-z)}{1 - z - \rho z + \rho z^2} = \frac{1-\rho}{1-\rho z}.$$

        So $p_k = (1-\rho)\rho^k$, the geometric law of M/M/1.
        """,
    )


@question("A different day at the car wash", "harder")
def two_stage_overflow(pick: Pick) -> Number:
    hourly, stage = pick((6, 4), (4, 5), (3, 4), (5, 2), (9, 2.5), (7, 3), (6, 2), (9, 2))
    a = Fraction(hourly * int(2 * stage), 120)  # arrivals in one stage
    rho, middle, last = 2 * a, 2 * a + a**2, a**2
    p0, p1 = 1 - rho, (1 - rho) * middle
    p2 = middle * p1 - last * p0
    return Number(
        statement=f"{hourly} cars an hour arrive, and each of the two exponential stages of a wash has a mean of "
        f"{stage} minutes. For what share of the time are more than two cars present?",
        answer=float(1 - p0 - p1 - p2),
        mistakes=[
            (float(rho**3), "That is the M/M/1 value. Two stages are less variable than one."),
            (float(1 - p0 - p1), "That is the chance of two *or more*."),
            (float(p0 + p1 + p2), "That is the chance of at most two."),
            (float(p2), "That is the chance of exactly two."),
        ],
        hints=[
            rf"Let $a = \rho/2 = {a}$. Then $K(z) = 1/(1 + a - az)^2$.",
            r"After cancelling $1 - z$, you should have $P(z) = (1-\rho)/(1 - (2a + a^2)z + a^2z^2)$.",
            "Multiply up, and compare powers of $z$ to get $p_0$, $p_1$ and $p_2$.",
        ],
        solution=rf"""
        Here $\rho = {rho}$. With $a = \rho/2$, we have $K(z) = 1/(1 + a - az)^2$. Clearing fractions in $P(z)$
        leaves $1 - z(1 + a - az)^2$ on the bottom, and dividing that by $1 - z$ gives

        $$P(z) = \frac{{1-\rho}}{{1 - (2a + a^2)z + a^2z^2}}.$$

        Comparing powers of $z$, $p_0 = {num(float(p0))}$, $p_1 = ({middle})\,p_0 = {num(float(p1))}$ and
        $p_2 = ({middle})\,p_1 - ({last})\,p_0 = {num(float(p2))}$. The three leave
        {num(float(1 - p0 - p1 - p2))} for more than two cars.
        """,
    )


@question("A variance from the transform", "harder")
def variance_from_pgf(pick: Pick) -> Number:
    # A two-stage service with a = 1/n arrivals in each stage.
    n = pick(3, 4, 5, 6)
    top, lead, middle = n * (n - 2), n * n, 2 * n + 1
    mean = (middle - 2) / top
    falling = 2 * mean**2 - 2 / top
    variance = falling + mean - mean**2
    return Number(
        statement=rf"A two-stage car wash with $\rho = {Fraction(2, n)}$ has "
        f"$P(z) = {top}/({lead} - {middle}z + z^2)$. Find the variance of the number of cars present.",
        answer=variance,
        mistakes=[
            (
                falling - mean**2,
                "$P''(1)$ is $E[N(N-1)]$, not $E[N^2]$: this is not a moment generating function. Add $E[N]$.",
            ),
            (falling + mean, "That is $E[N^2]$. Subtract $E[N]^2$."),
            (falling, "That is $P''(1) = E[N(N-1)]$. Add $E[N]$ and subtract $E[N]^2$."),
            (mean, "That is the mean."),
        ],
        hints=[
            "Write $P(z)D(z) = $ a constant, with $D$ for the bottom, and differentiate that twice.",
            r"$\operatorname{Var}(N) = P''(1) + P'(1) - P'(1)^2$.",
        ],
        solution=rf"""
        The bottom, $D(z)$, has $D(1) = {top}$, $D'(1) = -{middle - 2}$ and $D''(1) = 2$. The product $PD$ is
        constant, so $P'D + PD' = 0$ and $P''D + 2P'D' + PD'' = 0$. At $z = 1$, where $P = 1$, these give
        $P'(1) = {num(mean)}$ and $P''(1) = {num(falling)}$. So the variance is

        $$P''(1) + P'(1) - P'(1)^2 = {num(variance)}.$$
        """,
    )


@question("The recipe in Python", "harder")
def dwell_program(pick: Pick) -> Function:
    def state_probabilities(lam: float, rho: float, d: list[float]) -> list[float]:
        """The list p_0, p_1, ..., p_n, from the dwell times d_0, ..., d_(n-1)."""
        p = [1 - rho]
        for k in range(1, len(d) + 1):
            known = p[0] * d[k - 1] + sum(p[j] * d[k - j] for j in range(1, k))
            p.append(lam * known / (1 - lam * d[0]))
        return p

    def last_term_dropped(lam: float, rho: float, d: list[float]) -> list[float]:
        p = [1 - rho]
        for k in range(1, len(d) + 1):
            p.append(lam * (p[0] * d[k - 1] + sum(p[j] * d[k - j] for j in range(1, k))))
        return p

    def one_short(lam: float, rho: float, d: list[float]) -> list[float]:
        return state_probabilities(lam, rho, d)[:-1]

    def two_stages(lam: float, stage: float, terms: int) -> tuple[float, float, list[float]]:
        q = lam * stage / (1 + lam * stage)
        return lam, 2 * lam * stage, [q ** (m + 1) * (1 + (m + 1) * (1 - q)) / lam for m in range(terms)]

    return Function(
        statement="Turn the recursion of *A recipe for a computer* into a function. It is given $\\lambda$, "
        "$\\rho$ and the list $d_0, \\ldots, d_{n-1}$, and returns the list $p_0, \\ldots, p_n$.",
        answer=state_probabilities,
        cases=[(1, 0.25, [0.2, 0.04, 0.008]), two_stages(1 / 12, 4, 6), two_stages(3, 0.1, 12)],
        mistakes=[
            (
                last_term_dropped,
                r"The sum's last term holds $p_k$. Move it left, and divide by $1 - \lambda d_0$.",
            ),
            (one_short, "$n$ dwell times are enough for $n + 1$ probabilities: you stopped one short."),
        ],
        hints=[
            r"With the last term moved over, the left side is $(1 - \lambda d_0)\,p_k$.",
            "Start with `p = [1 - rho]`, and append one value for each `k` from 1 to `len(d)`.",
        ],
        solution=r"The divisor $1 - \lambda d_0$ equals $K(0)$, the chance of no arrival in a service, so it is "
        "never zero. The first test case is M/M/1, where the answer is geometric.",
    )


@question("Starting rates without a transform", "hard")
def start_rates_proof(pick: Pick) -> Proof:
    integrate = (
        r"Integrate the flow equations over all $x$. That gives $f_1(0) = \lambda p_1 + r_1$, and "
        r"$f_k(0) = \lambda p_k + r_k - \lambda p_{k-1}$ for $k \ge 2$."
    )
    boundary = r"The boundary conditions say that $f_1(0) = r_2 + \lambda p_0$, and $f_k(0) = r_{k+1}$ for $k \ge 2$."
    equate = (
        r"Equate the two expressions for $f_k(0)$. That gives $r_{k+1} - \lambda p_k = r_k - \lambda p_{k-1}$ for "
        r"every $k \ge 1$."
    )
    empty = r"The empty state is entered as often as it is left, so $r_1 = \lambda p_0$."
    induction = (
        r"By induction, $r_{k+1} = \lambda p_k$ for every $k \ge 0$: the count steps down to $k$ as often as it steps "
        "up from $k$."
    )
    starts = (
        r"Substitute for $r_{k+1}$ in the boundary conditions. That gives $f_1(0) = \lambda(p_0 + p_1)$, and "
        r"$f_k(0) = \lambda p_k$ for $k \ge 2$."
    )
    return Proof(
        statement=r"""
        Let $r_k = \int_0^\infty f_k(x)h(x)\,dx$, the rate of departures from state $k$. Using only the flow
        equations, the boundary conditions and the balance of the empty state, show that

        $$r_{k+1} = \lambda p_k \quad\text{for all } k \ge 0.$$

        Deduce that $f_1(0) = \lambda(p_0 + p_1)$ and $f_k(0) = \lambda p_k$ for $k \ge 2$. What does the result
        say in words?
        """,
        steps=[([(integrate, boundary), equate], empty), induction, starts],
        mistakes=[
            (
                "State $k$ is entered from above and from below, so the boundary conditions say that "
                r"$f_k(0) = r_{k+1} + \lambda p_{k-1}$ for every $k \ge 1$.",
                "$f_k(0)$ counts only the *starts* of services. An arrival who finds the server busy changes $k$, "
                "but leaves the elapsed service where it was.",
            ),
            (
                "Integrate the flow equations over all $x$. In the steady state $f_k' = 0$, which gives "
                r"$r_k + \lambda p_k = \lambda p_{k-1}$ for $k \ge 2$.",
                "The steady state does away with the derivative in the *time* $t$. This one is in the elapsed "
                "service $x$, and it stays.",
            ),
            (
                r"A busy server finishes at the rate $1/E[S]$, so $r_k = p_k/E[S]$ for every $k \ge 1$.",
                "That takes the hazard rate to be constant, as it is only for the exponential. In general, the "
                "number present says something about how far the service has got.",
            ),
        ],
        hints=[
            r"Integrate the $k$th flow equation from $0$ to $\infty$. The left side gives $-f_k(0)$.",
            "Replace $f_k(0)$ by its boundary condition, treating $k = 1$ apart, and use induction.",
        ],
        solution=r"""
        The case $k = 0$ is the balance of the empty state, $r_1 = \lambda p_0$.

        Integrate the flow equation over $x$, using $f_k(\infty) = 0$. For $k = 1$, where $f_0 = 0$, this gives
        $f_1(0) = \lambda p_1 + r_1$. The boundary condition says that $f_1(0) = r_2 + \lambda p_0$. Since
        $r_1 = \lambda p_0$, we get $r_2 = \lambda p_1$.

        For $k \ge 2$ it gives $f_k(0) = \lambda p_k + r_k - \lambda p_{k-1}$. By induction the last two terms
        cancel, so $f_k(0) = \lambda p_k$. The boundary condition says that $f_k(0) = r_{k+1}$, which completes the
        step. The formulas for $f_k(0)$ appeared along the way.

        In words: the count steps down from $k + 1$ to $k$ exactly as often as it steps up from $k$ to $k + 1$.
        """,
    )


@question("The other supplementary variable", "hard")
def remaining_service_proof(pick: Pick) -> Proof:
    ways_in = (
        r"For $k \ge 2$, there are three ways to reach $(k, y - \Delta)$ in a time $\Delta$: from $(k, y)$ with no "
        "arrival, from $(k - 1, y)$ with one, and by a departure from $k + 1$ after which the new service has the "
        "length $y$."
    )
    general = (
        r"Add the chances of the three ways, and let $\Delta$ shrink. For $k \ge 2$, that gives "
        r"$-u_k' = \lambda u_{k-1} - \lambda u_k + u_{k+1}(0)\,f$."
    )
    alone = (
        "A lone customer's service starts after a departure or in an empty system, so "
        r"$-u_1' = -\lambda u_1 + (u_2(0) + \lambda p_0)\,f$."
    )
    starts = r"Each customer starts one service, so services start at the total rate $\lambda$."
    add = (
        r"Add the equations for all $k \ge 1$. The terms $\lambda u_k$ cancel, and $f$ is multiplied by the total "
        r"rate of starts, so $-\sum_k u_k' = \lambda f$."
    )
    integrate = (
        "Integrate the summed equation from $y$ to infinity, where the densities vanish. That gives "
        r"$\sum_k u_k(y) = \lambda\bar F(y)$."
    )
    return Proof(
        statement=r"""
        The *remaining* service would do as well as the elapsed service. Let $u_k(y)$ be the steady-state density
        of having $k$ customers and a time $y$ left of the current service, with $u_0 = 0$. Explain why, for
        $k \ge 2$,

        $$-u_k'(y) = \lambda u_{k-1}(y) - \lambda u_k(y) + u_{k+1}(0)\,f(y),$$

        and find the equation for $k = 1$. Add all the equations, and deduce that $\sum_k u_k(y) = \lambda\bar F(y)$.
        """,
        steps=[([ways_in, general], alone, starts), add, integrate],
        mistakes=[
            (
                r"For $k \ge 2$, there are two ways to leave $(k, y)$ in a time $\Delta$, apart from the drift in "
                r"$y$: by an arrival, with the chance $\lambda\Delta$, and by the end of the service, with the chance "
                r"$h(y)\Delta$.",
                "The hazard rate belongs with the *elapsed* service. Here the state says exactly when the service "
                "will end, and it cannot end while $y > 0$.",
            ),
            (
                "A lone customer's service can only have started in an empty system, so "
                r"$-u_1' = -\lambda u_1 + \lambda p_0\,f$.",
                "Two are present, and one leaves. Whose service starts, and with how many present?",
            ),
            (
                "A service lasts $E[S]$ on average, so services start at the total rate $1/E[S]$.",
                "That is the rate for a server who is never idle. In a stable queue, could services start faster "
                "than customers come?",
            ),
        ],
        hints=[
            r"The state now moves *left*: it is at $y - \Delta$ if a time $\Delta$ ago it was at $y$.",
            "A service ends on reaching $y = 0$, so $u_{k+1}(0)$ is a rate of departures. Where does the next start?",
            r"When you add, the terms for arrivals cancel. At what total rate do services start?",
        ],
        solution=r"""
        To be at $(k, y - \Delta)$ now, a time $\Delta$ ago the system was at $(k, y)$ and nobody came; or at
        $(k - 1, y)$ and one came; or a service ended with $k + 1$ present, which happens at rate $u_{k+1}(0)$,
        and the new one drew the length $y$. So

        $$\begin{aligned} u_k(y - \Delta) \approx{} & (1 - \lambda\Delta)u_k(y) \\
        & + \lambda\Delta\,u_{k-1}(y) \\ & + u_{k+1}(0)\,\Delta\,f(y). \end{aligned}$$

        Subtract $u_k(y)$, divide by $\Delta$, and let it shrink. No hazard rate appears, since the state says
        exactly when the service will end. For $k = 1$, a service can also start from the empty state:

        $$-u_1'(y) = -\lambda u_1(y) + \big(u_2(0) + \lambda p_0\big)f(y).$$

        Let $u = \sum_k u_k$. When we add the equations the arrival terms cancel, and $f(y)$ is multiplied by the
        total rate at which services start, which is $\lambda$. So $-u'(y) = \lambda f(y)$. Integrating from $y$ to
        infinity gives $u(y) = \lambda\bar F(y)$. That is $\rho$ times the residual density of Chapter 2.
        """,
    )
