"""Chapter 6's quick checks and exercises, in the order in which the chapter asks them."""

from math import exp

from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick, Proof, question

CHAPTER = 6


@question("Between breaks", "quick")
def busy_spell(pick: Pick) -> Number:
    hourly, mean, sd = pick(12, 15, 16, 10), pick(3, 2, 3.5), pick(4, 1, 5)
    rate = hourly / 60
    rho = rate * mean
    return Number(
        statement=f"{hourly} calls an hour reach one operator as a Poisson process, and wait if she is busy. Calls "
        f"have a mean of {mean} minutes and a standard deviation of {sd} min. On average, how long does she work "
        "without a break?",
        answer=mean / (1 - rho),
        unit="min",
        mistakes=[
            (1 / rate, "That is the mean length of a *break*."),
            (1 / rate / (1 - rho), "That is a whole cycle: one busy period and one break."),
            (1 / (1 - rho), "That is the mean number of *calls* in a busy period. Multiply by $E[S]$."),
            (
                rate * (mean**2 + sd**2) / (2 * (1 - rho)),
                "That is a caller's mean wait, not the operator's busy period.",
            ),
        ],
        hints=[
            "You do not need every number that is given.",
            r"Busy time and idle time are as $\rho$ to $1 - \rho$.",
        ],
        solution=rf"$\rho = {num(rho)}$, so $E[B] = {mean}/{num(1 - rho)} = {num(mean / (1 - rho))}$ min. As a check, "
        f"breaks average {num(1 / rate)} min, so she works for {percent(rho)} of each cycle. The standard "
        "deviation does not affect the mean.",
    )


@question("Catching up", "quick")
def backlog(pick: Pick) -> Number:
    work, rho = pick(30, 20, 45, 12), pick(0.75, 0.8, 0.9, 0.7)
    return Number(
        statement=rf"A desk opens with {work} minutes of work already waiting. New work arrives with load "
        rf"$\rho = {rho}$. "
        "On average, how long until the desk is first empty?",
        answer=work / (1 - rho),
        unit="min",
        mistakes=[
            (work, "More customers arrive in the meantime."),
            (work * (1 + rho), "That counts their children, but not their grandchildren."),
            (work / rho, r"The backlog shrinks at the rate $1 - \rho$."),
        ],
        hints=["How fast does the backlog shrink, on average?"],
        solution=rf"It shrinks by ${num(1 - rho)}$ minutes a minute, so it takes ${work}/{num(1 - rho)}$ minutes.",
    )


@question("Constant service, erratic spells", "quick")
def busy_spread(pick: Pick) -> Number:
    d, rho = pick(2, 3, 5, 4), pick(0.8, 0.75, 0.6, 0.7)
    variance = rho * d**2 / (1 - rho) ** 3
    return Number(
        statement=rf"Every service takes exactly {d} minutes, and $\rho = {rho}$. What is the standard deviation of a "
        "busy period?",
        answer=variance**0.5,
        unit="min",
        mistakes=[
            (0, "The services are constant, but their number is not."),
            (variance, "That is the variance."),
            ((variance / rho) ** 0.5, "That is the root of $E[B^2]$. Subtract the square of the mean first."),
        ],
        hints=[r"Put $\operatorname{Var}(S) = 0$ into the formula."],
        solution=rf"The variance is ${rho} \times {d}^2/{num(1 - rho)}^3 = {num(variance)}$ min².",
    )


@question("Breaks in a shift", "routine")
def breaks_per_shift(pick: Pick) -> Number:
    hourly, mean = pick(9, 10, 12, 6), pick(5, 4, 3.5)
    rho = hourly * mean / 60
    return Number(
        statement=f"{hourly} customers an hour arrive as a Poisson process, and take {mean} minutes each on "
        "average. In "
        "the long run, how many idle periods does the server get in 8 hours?",
        answer=8 * hourly * (1 - rho),
        mistakes=[
            (8 * hourly, "Only a customer who finds the system empty ends an idle period."),
            (480 * (1 - rho) / mean, "A cycle is a busy period *and* an idle period."),
        ],
        hints=["Each idle period is ended by one customer. What share of customers do that?"],
        solution=rf"Of {8 * hourly} customers, the share $1 - \rho = {num(1 - rho)}$ find the system empty.",
    )


@question("A family of two", "routine")
def exactly_two(pick: Pick) -> Number:
    rho = pick(0.6, 0.8, 0.75, 0.9, 0.3)
    k0, k1 = 1 / (1 + rho), rho / (1 + rho) ** 2
    return Number(
        statement=rf"In an M/M/1 queue with $\rho = {rho}$, what is the probability that a busy period serves exactly "
        r"two customers? (Here $k_i = \rho^i/(1 + \rho)^{i+1}$.)",
        answer=k1 * k0,
        mistakes=[
            (k1, "The second customer must also have no children."),
            (rho * exp(-2 * rho), "That is Borel's law, for constant service."),
        ],
        hints=["Draw the only tree with two members."],
        solution=rf"The ancestor has one child, who has none: $k_1k_0 = {num(k1)} \times {num(k0)}$.",
    )


@question("Solving the equation for M/M/1", "harder")
def mm1_busy_transform(pick: Pick) -> Formula:
    return Formula(
        statement=r"For exponential service with rate $\mu > \lambda$, solve the busy-period equation for "
        r"$\tilde B(s)$.",
        answer="(λ + μ + s - sqrt((λ + μ + s)^2 - 4λμ))/(2λ)",
        point=lambda rng: {"λ": rng.uniform(0.2, 0.9), "μ": rng.uniform(1, 2), "s": rng.uniform(0.1, 2)},
        mistakes=[
            ("(λ + μ + s + sqrt((λ + μ + s)^2 - 4λμ))/(2λ)", r"That root is above 1. You need $\tilde B(0) = 1$."),
            ("(μ - λ)/(μ - λ + s)", "That is an exponential with the right mean. A busy period is far more variable."),
        ],
        hints=["It is a quadratic. Which root can be a transform?"],
        solution=r"The equation is $\lambda\tilde B^2 - (\lambda + \mu + s)\tilde B + \mu = 0$. At $s = 0$ "
        r"its roots are "
        r"1 and $\mu/\lambda$, so we need the smaller root, $(y - \sqrt{y^2 - 4\lambda\mu})/(2\lambda)$, "
        r"where $y = \lambda + \mu + s$.",
    )


@question("Solving it by repetition", "harder")
def fixed_point_program(pick: Pick) -> Function:
    def busy_transform(lam: float, d: float, s: float) -> float:
        """The transform of the M/D/1 busy period at s >= 0. The load may be above 1."""
        from math import exp

        b = 0.0
        for _ in range(10_000):
            b = exp(-d * (s + lam - lam * b))
        return b

    def one_round(lam: float, d: float, s: float) -> float:
        return exp(-d * (s + lam))

    def from_one(lam: float, d: float, s: float) -> float:
        return busy_transform(lam, d, s) if s else 1

    return Function(
        statement=r"Solve the busy-period equation for constant service $d$, by putting a guess into its right side "
        r"again and again. Start from 0. What does the result mean when $s = 0$ and $\rho > 1$?",
        answer=busy_transform,
        cases=[(0.5, 1, 0.2), (0.3, 3, 0.01), (2, 1, 0), (0.1, 2, 0)],
        mistakes=[
            (one_round, "One round counts only busy periods with one customer. Keep going."),
            (
                from_one,
                "At $s = 0$, the value 1 always solves the equation, but it may be the wrong root. Start from 0.",
            ),
        ],
        hints=[r"The step is $b \leftarrow e^{-d(s + \lambda - \lambda b)}$. Repeat it until $b$ stops changing."],
        solution="After $n$ rounds you have counted the trees with at most $n$ generations. At $s = 0$ the "
        "limit is the "
        f"chance that the busy period ends at all. At a load of 2 it is {percent(busy_transform(2, 1, 0))}.",
    )


@question("The spread of the family size", "hard")
def customers_variance(pick: Pick) -> Proof:
    means = (
        r"Each family has the mean $E[C]$, so $E[C \mid A] = 1 + A\,E[C]$. The variance of that is "
        r"$E[C]^2\operatorname{Var}(A)$."
    )
    variances = (
        r"The families are independent, so $\operatorname{Var}(C \mid A) = A\operatorname{Var}(C)$. The mean of that "
        r"is $\rho\operatorname{Var}(C)$."
    )
    total = (
        "The law of total variance gives "
        r"$\operatorname{Var}(C) = \rho\operatorname{Var}(C) + E[C]^2\operatorname{Var}(A)$."
    )
    solve = (
        r"Solve the equation for $\operatorname{Var}(C)$, which is finite, and put in $E[C] = 1/(1-\rho)$. That "
        r"leaves $\operatorname{Var}(A)/(1-\rho)^3$."
    )
    return Proof(
        statement=r"From $C = 1 + C_1 + \cdots + C_A$, show that "
        r"$\operatorname{Var}(C) = \operatorname{Var}(A)/(1-\rho)^3$. Assume that it is finite.",
        steps=[(means, variances), total, solve],
        mistakes=[
            (
                r"The families have one law, so $\operatorname{Var}(C \mid A) = A^2\operatorname{Var}(C)$. The mean "
                r"of that is $E[A^2]\operatorname{Var}(C)$.",
                "That is the variance of *one* family counted $A$ times. Different families have the same law but "
                "not the same size, so their ups and downs partly cancel.",
            ),
            (
                r"The law of $C$ is a mixture over $A$, so $\operatorname{Var}(C)$ is the mean of "
                r"$\operatorname{Var}(C \mid A)$.",
                "A mixture's variance is more than the mean of the variances, because the parts also have different "
                "means.",
            ),
            (
                "The arrivals are Poisson, so the number that come in one service has a variance equal to its mean: "
                r"$\operatorname{Var}(A) = \rho$.",
                "$A$ is Poisson only *given* the length of the service. If that length varies, $A$ is more spread out.",
            ),
        ],
        hints=[
            "Condition on $A$. The variance is the mean of the conditional variance, plus the variance of the mean."
        ],
        solution=r"Given $A$, the sum has the mean $1 + A\,E[C]$ and the variance $A\operatorname{Var}(C)$. So "
        r"$\operatorname{Var}(C)$ is $\rho\operatorname{Var}(C) + E[C]^2\operatorname{Var}(A)$. Move the first term to "
        r"the left, and put in $E[C] = 1/(1-\rho)$.",
    )
