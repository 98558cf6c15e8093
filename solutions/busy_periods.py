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


@question("More than two", "quick")
def more_than_two(pick: Pick) -> Number:
    rho = pick(0.7, 0.9, 0.6, 0.8, 0.5)
    one, two = exp(-rho), rho * exp(-2 * rho)
    return Number(
        statement=rf"In an M/D/1 queue with $\rho = {rho}$, what is the probability that a busy period serves more "
        "than two customers?",
        answer=1 - one - two,
        mistakes=[
            (1 - one, "That is the chance of more than *one*."),
            (1 - one - rho * one, "One arrival in the first service is not enough. The second service must have none."),
            (one + two, "That is the chance of *at most* two."),
        ],
        hints=["Find the chances of exactly one and of exactly two, by Borel's law or by drawing the trees."],
        solution=rf"$P(C = 1) = e^{{-\rho}} = {num(one)}$, and $P(C = 2) = \rho e^{{-2\rho}} = {num(two)}$. "
        f"Taking both from 1 leaves {num(1 - one - two)}.",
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
        "A variance is the mean of the conditional variance plus the variance of the conditional mean, so "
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


@question("A line at the door", "harder")
def line_at_opening(pick: Pick) -> Number:
    n, d, rho = pick(6, 4, 9, 12), pick(3, 2, 5), pick(0.75, 0.6, 0.8)
    each = rho * d**2 / (1 - rho) ** 3
    return Number(
        statement=f"A ticket office opens with {n} people already in line. Each sale takes exactly {d} minutes, and "
        rf"more people come as a Poisson process, with $\rho = {rho}$. What is the standard deviation of the time "
        "until the office is first empty?",
        answer=(n * each) ** 0.5,
        unit="min",
        mistakes=[
            (n * each**0.5, "The families are independent, so add their variances, and not their standard deviations."),
            (each**0.5, f"That is for one busy period. Each of the {n} starts one."),
            (n * each, "That is the variance."),
            (n * d / (1 - rho), "That is the mean."),
        ],
        hints=["Serve each person's whole family before the next person in the line. What is the time a sum of?"],
        solution=f"The time is a sum of {n} independent busy periods. Each has the variance "
        rf"${rho} \times {d}^2/{num(1 - rho)}^3 = {num(each)}$ min². So the sum has the variance {num(n * each)} min², "
        f"whose root is {num((n * each) ** 0.5)} min. The mean is {num(n * d / (1 - rho))} min.",
    )


@question("Ever free again?", "hard")
def ever_free_again(pick: Pick) -> Number:
    rho = pick(1.5, 2, 1.4, 2.5, 3)
    a = rho / 2
    never = (a - 2 + (a * a + 4 * a) ** 0.5) / (2 * a)
    return Number(
        statement=rf"An M/G/1 queue is overloaded, with $\rho = {rho}$. Each service is two independent exponential "
        "stages with the same mean. A customer arrives to find the server idle. What is the probability that this busy "
        "period ever ends?",
        answer=1 - never,
        mistakes=[
            (1, "That solves the equation, but it is not the least root."),
            (1 / rho, "That is for exponential service. The answer depends on the whole law."),
            ((1 + a) ** -2, "That is the chance that it ends after one service. Larger families can die out too."),
            (never, "That is the chance that it *never* ends."),
        ],
        hints=[
            r"At $s = 0$, the busy-period equation is $b = \tilde S(\lambda - \lambda b)$. You want its least root.",
            r"Put $y = 1 - b$ and $a = \rho/2$, to get $(1 - y)(1 + ay)^2 = 1$. Cancel the root $y = 0$.",
        ],
        solution=r"A stage has the mean $E[S]/2$, so at $s = 0$ the equation is $b = (1 + a(1 - b))^{-2}$, where "
        rf"$a = \rho/2 = {num(a)}$. Put $y = 1 - b$, multiply out, and cancel the root $y = 0$. That leaves "
        rf"$a^2y^2 + a(2 - a)y = 2a - 1$, whose positive root is {num(never)}. So $b = {num(1 - never)}$. "
        "Repeating the equation from $b = 0$ gives the same.",
    )


@question("Walking in on a busy spell", "hard")
def walk_in_on_it(pick: Pick) -> Number:
    hourly, mean, sd = pick(12, 10, 9), pick(4, 3, 4.5), pick(2, 6, 1)
    rho, square = hourly * mean / 60, mean**2 + sd**2
    spell, spell_square = mean / (1 - rho), square / (1 - rho) ** 3
    left = spell_square / (2 * spell)
    return Number(
        statement=f"{hourly} customers an hour reach a clerk as a Poisson process. Services have a mean of {mean} "
        f"minutes and a standard deviation of {sd} min. Her manager looks in at a random moment, finds her busy, and "
        "decides to wait until no customer is left. How long does that take, on average?",
        answer=left,
        unit="min",
        mistakes=[
            (spell / 2, "That is half of an average busy period. A random moment tends to fall in a long one."),
            (spell, "That is a busy period from its start. The one that you walk in on is not an average one."),
            (left * (1 - rho), "That is the work now present. More will come while it is done."),
            (left * rho, "That averages over all moments, idle ones too. She was found busy."),
            (2 * left, "That is the whole of the busy period that the manager meets. Half of it has gone."),
        ],
        hints=["This is the inspection paradox, with busy periods in place of services.", "You need $E[B^2]$."],
        solution=rf"With $\rho = {num(rho)}$ and $E[S^2] = {num(square)}$, we have $E[B] = {num(spell)}$ and "
        rf"$E[B^2] = {num(spell_square)}$. The mean residual of a busy period is $E[B^2]/(2E[B]) = {num(left)}$ min. "
        rf"As a check, the work present, given a busy server, averages $E[W]/\rho = {num(left * (1 - rho))}$ min, and "
        r"arrivals stretch it by $1/(1-\rho)$.",
    )
