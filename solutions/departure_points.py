"""Chapter 5's quick checks and exercises, in the order in which the chapter asks them."""

from math import exp, factorial

import numpy as np

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 5

MEAN_PLUGGED_IN = "You put the *mean* service time into the Poisson formula. Average the formula over the law."


def poisson(count: int, mean: float) -> float:
    return exp(-mean) * mean**count / factorial(count)


@question("Follow the chain", "quick")
def step_the_chain(pick: Pick) -> Number:
    first, second = pick(3, 4, 5), pick(1, 2, 3)
    answer = first - 1 + second
    return Number(
        statement=f"A departure leaves 1 customer behind. During the next three services there are 0, then "
        f"{first}, then {second} arrivals. How many customers are left behind when the third service ends?",
        answer=answer,
        mistakes=[
            (
                answer - 1,
                "From an empty system there is no $-1$: the customer who leaves came after the count.",
            ),
            (answer + 1, "That is one too many. Each departing customer is gone before we count."),
            (second, "Those who were already waiting are still there, apart from the one just served."),
        ],
        hints=["The first of the three services leaves the system empty. Which case applies next?"],
        solution=f"The chain goes from 1 to $1 - 1 + 0 = 0$, then to ${first}$, and then to "
        f"${first} - 1 + {second} = {answer}$.",
    )


@question("A quiet service", "quick")
def no_arrivals(pick: Pick) -> Number:
    rate, short, long = pick(0.2, 0.1, 0.15), pick(1, 2), pick(7, 6, 5)
    answer = (exp(-rate * short) + exp(-rate * long)) / 2
    rho = rate * (short + long) / 2
    return Number(
        statement=rf"Customers arrive at rate $\lambda = {rate}$ per minute. A service takes {short} min or {long} "
        "min, with equal probability. Find $k_0$, the probability that nobody arrives during a service.",
        answer=answer,
        mistakes=[
            (exp(-rho), MEAN_PLUGGED_IN),
            (1 - rho, r"That is $1 - \rho$, the chance of an idle server. $k_0$ is about one service."),
            (1 - answer, "That is the chance that *somebody* arrives."),
        ],
        hints=[r"Nobody arrives in a time $x$ with probability $e^{-\lambda x}$."],
        solution=rf"$k_0 = \frac12 e^{{-{num(rate * short)}}} + \frac12 e^{{-{num(rate * long)}}} = {num(answer)}$.",
    )


@question("One left behind", "quick")
def leave_one(pick: Pick) -> Number:
    rho, k0 = pick((0.6, 0.58), (0.8, 0.48), (0.7, 0.52), (0.9, 0.45), (0.5, 0.62))
    pi0 = 1 - rho
    return Number(
        statement=rf"A queue has $\rho = {rho}$ and $k_0 = {k0}$. Use the stationary equation for $j = 0$ to find "
        r"$\pi_1$.",
        answer=pi0 * (1 - k0) / k0,
        mistakes=[
            (pi0 * rho, "That is the M/M/1 value. This queue has a different $k_0$."),
            (pi0 / k0, r"That is $\pi_0 + \pi_1$. State 0 can be reached from itself, as well as from 1."),
            (pi0 * (1 - k0), r"That is $\pi_1 k_0$. Divide by $k_0$."),
        ],
        hints=[r"The equation is $\pi_0 = \pi_0 k_0 + \pi_1 k_0$, and you know $\pi_0$."],
        solution=rf"$\pi_0 = {num(pi0)}$, so $\pi_1 = \pi_0(1 - k_0)/k_0 = {num(pi0 * (1 - k0) / k0)}$.",
    )


@question("By appointment", "quick")
def which_views(pick: Pick) -> Choice:
    gap, size = pick(10, 12, 20), pick(6, 9, 7)
    idle = num(1 - size / gap, 3)
    return Choice(
        statement=f"A patient arrives exactly every {gap} minutes, and each takes exactly {size}. What are "
        r"$a_0$, $\pi_0$ and $p_0$?",
        answer=rf"$a_0 = \pi_0 = 1$ and $p_0 = {idle}$",
        mistakes=[
            (rf"$a_0 = \pi_0 = p_0 = {idle}$", "That needs PASTA, and these arrivals are not Poisson."),
            (rf"$a_0 = 1$ and $\pi_0 = p_0 = {idle}$", "Is anyone ever waiting when a patient leaves?"),
            (r"$a_0 = \pi_0 = p_0 = 1$", "The doctor does work for part of the time."),
        ],
        hints=["Sketch $N(t)$ for two or three patients."],
        solution=f"Each patient finds the room empty and leaves it empty. But it is empty for only {gap - size} "
        f"minutes in every {gap}. The crossing argument survives, and PASTA does not.",
    )


@question("An entry of the matrix", "routine")
def matrix_entry(pick: Pick) -> Number:
    rho, i, up = pick(0.8, 0.6, 0.9, 0.7), pick(3, 4, 5), pick(1, 2)
    answer = poisson(up + 1, rho)
    return Number(
        statement=rf"In an M/D/1 queue with $\rho = {rho}$, a departure leaves {i} customers behind. What is the "
        f"probability that the next departure leaves {i + up}?",
        answer=answer,
        mistakes=[
            (poisson(up, rho), "One customer also leaves, so it takes one more arrival than that."),
            (poisson(i + up, rho), "That is row 0 of the matrix. Here some customers are already present."),
            (
                rho ** (up + 1) / (1 + rho) ** (up + 2),
                "That is for exponential service. Here $A$ is Poisson.",
            ),
        ],
        hints=[
            f"How many arrivals turn {i} into {i + up}, given that one customer leaves?",
            r"$A$ is Poisson with mean $\rho$.",
        ],
        solution=rf"It takes ${i + up} - {i} + 1 = {up + 1}$ arrivals, and "
        rf"$k_{up + 1} = e^{{-{rho}}} \times {rho}^{up + 1}/{up + 1}! = {num(answer)}$.",
    )


@question("Two sizes of job", "routine")
def two_size_arrivals(pick: Pick) -> Number:
    rate, short, long, rare = pick(0.25, 0.2, 0.3), pick(1, 0.5), pick(8, 11, 10), pick(0.2, 0.1)
    parts = poisson(2, rate * short), poisson(2, rate * long)
    mean = (1 - rare) * short + rare * long
    answer = (1 - rare) * parts[0] + rare * parts[1]
    by_work = rare * long / mean
    return Number(
        statement=f"Jobs arrive at {rate} a minute. {percent(rare)} of them take {long} minutes, and the rest take "
        f"{short} min. What is the probability $k_2$ that exactly two jobs arrive during one service?",
        answer=answer,
        mistakes=[
            (poisson(2, rate * mean), MEAN_PLUGGED_IN),
            (2 * answer, "The Poisson formula has $2!$ on the bottom."),
            (
                (1 - by_work) * parts[0] + by_work * parts[1],
                "There is no length bias here. The chain visits every service once, so weight by share of jobs.",
            ),
        ],
        hints=["Find the Poisson probability for each size of job, and then average."],
        solution=rf"The mean number of arrivals is {num(rate * short)} in a short service and {num(rate * long)} in "
        f"a long one. The chances of exactly two are {num(parts[0])} and {num(parts[1])}. So "
        rf"$k_2 = {num(1 - rare)} \times {num(parts[0])} + {rare} \times {num(parts[1])} = {num(answer)}$.",
    )


@question("The mean from K(z)", "routine")
def mean_from_k(pick: Pick) -> Number:
    n, stages = pick(4, 5, 6, 8), pick(3, 2)
    rho, second = stages / n, stages * (stages + 1) / n**2
    waiting = second / (2 * (1 - rho))
    return Number(
        statement=f"The arrivals during a service have the generating function $K(z) = ({n}/({n + 1} - z))^{stages}$. "
        "What is the mean number in the system?",
        answer=rho + waiting,
        mistakes=[
            (waiting, r"That is the number *waiting*. Add $\rho$."),
            (rho, r"That is $K'(1) = \rho$, the mean number of arrivals in one service."),
            (rho / (1 - rho), "That is the M/M/1 value. Use $K''(1)$."),
            (
                rho + (second - rho**2) / (2 * (1 - rho)),
                r"$K''(1)$ is already $\lambda^2E[S^2]$. The formula needs that second moment, not a variance.",
            ),
        ],
        hints=[r"Find $K'(1) = \rho$ and $K''(1) = \lambda^2E[S^2]$. You need neither $\lambda$ nor $S$."],
        solution=rf"""
        Differentiating, $K'(1) = {stages}/{n}$ and $K''(1) = {stages * (stages + 1)}/{n * n}$. So

        $$E[N] = \rho + \frac{{K''(1)}}{{2(1 - \rho)}} = {num(rho + waiting)}.$$
        """,
    )


@question("What an arrival finds", "harder")
def find_two(pick: Pick) -> Number:
    rho = pick(0.5, 0.6, 0.7, 0.4, 0.9)
    k0, k1 = poisson(0, rho), poisson(1, rho)
    pi0 = 1 - rho
    pi1 = pi0 * (1 - k0) / k0
    pi2 = (pi0 + pi1) * (1 - k0 - k1) / k0
    return Number(
        statement=rf"In an M/D/1 queue with $\rho = {rho}$, what share of arrivals find exactly two customers "
        "already in the system?",
        answer=pi2,
        mistakes=[
            (pi0 * rho**2, "That is the M/M/1 value. Here the service time is constant."),
            (poisson(2, rho), "That is $k_2$, which counts arrivals during one service."),
            (pi1, "That is the share who find *one*. An arrival does not count itself."),
            (pi2 * k0, r"That is $\pi_2k_0$. Divide by $k_0$."),
        ],
        hints=[
            r"$a_2 = \pi_2$. Start from $\pi_0 = 1 - \rho$, with Poisson $k_i$.",
            r"By crossings, $\pi_1k_0 = \pi_0\bar k_0$ and $\pi_2k_0 = (\pi_0 + \pi_1)\bar k_1$.",
        ],
        solution=rf"""
        $k_0 = {num(k0)}$ and $k_1 = {num(k1)}$, so $\bar k_0 = {num(1 - k0)}$ and $\bar k_1 = {num(1 - k0 - k1)}$.
        Starting from $\pi_0 = {num(pi0)}$, the recursion gives $\pi_1 = \pi_0\bar k_0/k_0 = {num(pi1)}$ and
        $\pi_2 = (\pi_0 + \pi_1)\bar k_1/k_0 = {num(pi2)}$. Arrivals find what departures leave, so this is $a_2$.
        """,
    )


@question("Uniform service", "harder")
def uniform_k(pick: Pick) -> Formula:
    def point(rng: np.random.Generator) -> dict[str, float]:
        return {"λ": rng.uniform(0.1, 0.4), "b": rng.uniform(2, 4.5), "z": rng.uniform(0.1, 0.9)}

    return Formula(
        statement=r"The service time is uniform between 0 and $b$, and the arrival rate is $\lambda$. Find $K(z)$ "
        "for $z < 1$.",
        answer="(1-exp(-λ b(1-z)))/(λ b(1-z))",
        point=point,
        mistakes=[
            ("exp(-λ b(1-z)/2)", MEAN_PLUGGED_IN),
            ("(1-exp(-λ b(1-z)))/(λ(1-z))", "The density of $S$ is $1/b$, not 1."),
            ("(1-exp(-b z))/(b z)", r"That is $\tilde S(z)$. Its argument should be $\lambda - \lambda z$."),
            (
                "(exp(λ b(1-z))-1)/(λ b(1-z))",
                "Check the sign: you need $E[e^{-sS}]$, not the moment generating function.",
            ),
        ],
        hints=[r"Work out $\tilde S(s) = \int_0^b e^{-sx}\,dx/b$ first.", r"Then put $s = \lambda(1 - z)$."],
        solution=r"""
        $\tilde S(s) = (1 - e^{-sb})/(sb)$, so

        $$K(z) = \frac{1 - e^{-\lambda b(1-z)}}{\lambda b(1-z)}.$$

        At $z = 1$ this is $0/0$. Expanding the exponential gives $1 - \lambda b(1-z)/2 + \cdots$, so $K(1) = 1$
        and $K'(1) = \lambda b/2 = \rho$, as they should be.
        """,
    )


@question("Two sources of randomness", "harder")
def arrivals_variance(pick: Pick) -> Formula:
    def point(rng: np.random.Generator) -> dict[str, float]:
        return {"ρ": rng.uniform(0.2, 0.9), "c": rng.uniform(0.3, 3)}

    return Formula(
        statement=r"Find the variance of $A$, the number of arrivals during one service, in terms of the load $\rho$ "
        "and the service time's coefficient of variation $c$.",
        answer="ρ+ρ^2 c^2",
        point=point,
        mistakes=[
            (
                "ρ^2 c^2",
                "$K''(1)$ is $E[A(A-1)]$, not $E[A^2]$: $K$ is not a moment generating function. Add $E[A]$.",
            ),
            ("ρ", "$A$ is Poisson only if the service time is constant."),
            ("ρ+ρ^2 (1+c^2)", "That is $E[A^2]$. Subtract $E[A]^2$."),
            ("ρ^2 (1+c^2)", "That is $K''(1) = E[A(A-1)]$. Add $E[A]$ and subtract $E[A]^2$."),
            ("ρ+ρ^2 c", "The variance of $S$ is $c^2E[S]^2$: you need $c^2$, not $c$."),
        ],
        hints=[r"$K''(1) = E[A(A-1)] = \lambda^2E[S^2]$.", "$E[S^2] = E[S]^2(1 + c^2)$."],
        solution=r"""
        $K''(1) = \rho^2(1 + c^2)$, so

        $$\operatorname{Var}(A) = K''(1) + \rho - \rho^2 = \rho + \rho^2c^2.$$

        The first term is the Poisson scatter that even a constant service would have. The second comes from not
        knowing how long the service is.
        """,
    )


@question("The recursion in Python", "harder")
def chain_program(pick: Pick) -> Function:
    def left_behind(k: list[float], n: int) -> list[float]:
        """The list pi_0, ..., pi_n. k[i] is P(A = i), and A is never len(k) or more."""
        tail = [sum(k[i + 1 :]) for i in range(n + 1)]
        pi = [1 - sum(i * chance for i, chance in enumerate(k))]
        for m in range(1, n + 1):
            up = pi[0] * tail[m - 1] + sum(pi[i] * tail[m - i] for i in range(1, m))
            pi.append(up / k[0])
        return pi

    def unscaled(k: list[float], n: int) -> list[float]:
        pi = left_behind(k, n)
        return [chance / pi[0] for chance in pi]

    def rescaled(k: list[float], n: int) -> list[float]:
        pi = left_behind(k, n)
        return [chance / sum(pi) for chance in pi]

    def one_short(k: list[float], n: int) -> list[float]:
        return left_behind(k, n)[:-1]

    return Function(
        statement=r"Write the recursion by crossings as a function. It is given the list $k_0, k_1, \ldots$ (all "
        r"later terms are zero) and a number $n$, and returns $\pi_0, \ldots, \pi_n$. You may assume that $\rho < 1$. "
        "Even the tiniest terms must have the right leading digits.",
        answer=left_behind,
        cases=[
            ([0.5, 0.3, 0.2], 3),
            ([0.6, 0.2, 0.1, 0.05, 0.05], 9),
            ([poisson(i, 0.9) for i in range(25)], 12),
            ([0.8, 0.2], 0),
            ([poisson(i, 0.1) for i in range(60)], 20),
        ],
        negligible=0,
        otherwise="If only the tiniest terms are wrong, you subtracted somewhere: find each tail as a sum. "
        "Otherwise, work this case by hand.",
        mistakes=[
            (unscaled, r"The ratios are right, but you started from 1. Start from $\pi_0 = 1 - \rho$."),
            (
                rescaled,
                r"These terms should not add up to 1, since there are more beyond $n$. Use $\pi_0 = 1 - \rho$.",
            ),
            (one_short, r"From $\pi_0$ to $\pi_n$ there are $n + 1$ terms."),
        ],
        hints=[r"You are not given $\rho$, but it is the mean of $A$.", r"$\bar k_i$ is `sum(k[i + 1:])`."],
        solution=r"The load is $\rho = \sum_i i\,k_i$, which gives $\pi_0$. Each later term is the flow up across "
        "the line, divided by $k_0$.",
    )


@question("The mean without a transform", "hard")
def mean_by_squaring(pick: Pick) -> Proof:
    first_moment = (
        r"In the mean of the recursion, $E[Y']$ cancels $E[Y]$. That leaves $E[I] = E[A] = \rho$, and so "
        r"$\pi_0 = 1 - \rho$."
    )
    square = "Since $I^2 = I$ and $YI = Y$, the square of the recursion is $Y'^2 = Y^2 + I + A^2 - 2Y + 2A(Y - I)$."
    cross_term = r"The arrivals in a service are independent of the past, so $E[A(Y - I)] = \rho\,(E[Y] - E[I])$."
    second_moment = (
        "In the mean of the squared recursion, $E[Y'^2]$ cancels $E[Y^2]$. That leaves "
        r"$2(1-\rho)E[Y] = \rho - 2\rho^2 + E[A^2]$."
    )
    arrivals = r"Given $S$, the count $A$ is Poisson with mean $\lambda S$, so $E[A^2] = \lambda^2E[S^2] + \rho$."
    solve = r"Substitute for $E[A^2]$ and divide by $2(1-\rho)$, to get $E[Y] = \rho + \lambda^2E[S^2]/(2(1-\rho))$."
    return Proof(
        statement=r"""
        Write one step of the chain as $Y' = Y - I + A$, where $I = 1$ if $Y \ge 1$ and $I = 0$ otherwise. In the
        steady state, $Y'$ has the same law as $Y$. Assume that $E[Y^2]$ is finite.

        Take expectations to show that $\pi_0 = 1 - \rho$. Now start again: square both sides, then take
        expectations, and derive the P-K formula for $E[Y]$.
        """,
        steps=[([(first_moment, square, cross_term), second_moment], arrivals), solve],
        mistakes=[
            (
                r"Over all services, the count $A$ is Poisson with mean $\rho$, so $E[A^2] = \rho^2 + \rho$.",
                "It would if all services were equally long. A mixture of Poisson laws is not Poisson, and this is "
                "just where the spread of $S$ gets into the formula.",
            ),
            (
                "The indicator $I$ does not count the customers, so it is independent of $Y$, and "
                r"$E[YI] = E[Y]\,E[I]$.",
                "$I$ is a function of $Y$, so the two are far from independent. Work out $YI$ when $Y = 0$, and when "
                r"$Y \ge 1$.",
            ),
            (
                "In the steady state $Y' = Y$, which cancels from the recursion. That leaves $I = A$, and so "
                r"$E[A^2] = E[I^2] = \rho$.",
                "$Y'$ and $Y$ have the same *law*, not the same value. The queue still moves, so they cancel only "
                "inside an expectation.",
            ),
        ],
        hints=[
            "The first time, $E[Y]$ cancels. The second time, $E[Y^2]$ cancels and $E[Y]$ survives.",
            "$I^2 = I$ and $YI = Y$, and $A$ is independent of both $Y$ and $I$.",
            r"$E[A^2] = K''(1) + K'(1) = \lambda^2E[S^2] + \rho$.",
        ],
        solution=r"""
        Taking expectations, $E[Y]$ cancels and leaves $E[I] = E[A] = \rho$. Since $E[I] = 1 - \pi_0$, we have
        $\pi_0 = 1 - \rho$.

        Squaring, and using $I^2 = I$ and $YI = Y$,

        $$Y'^2 = Y^2 + I + A^2 - 2Y + 2A(Y - I).$$

        Take expectations. The squares of $Y$ and $Y'$ cancel, and $A$ is independent of $Y - I$, so

        $$0 = \rho + E[A^2] - 2E[Y] + 2\rho\,(E[Y] - \rho).$$

        With $E[A^2] = \lambda^2E[S^2] + \rho$, this is $2(1-\rho)E[Y] = 2\rho(1-\rho) + \lambda^2E[S^2]$. Dividing
        by $2(1-\rho)$ gives the formula.
        """,
    )


@question("From counts to times", "hard")
def response_transform(pick: Pick) -> Proof:
    left_behind = (
        "Customers leave in the order in which they came, so each leaves behind those who arrived during their time "
        "$T$ in the system."
    )
    poisson = (
        r"Later arrivals do not affect $T$. So, given $T$, the number left behind is Poisson with mean $\lambda T$."
    )
    average = (
        "Average the Poisson generating function over $T$, to get "
        r"$\Pi(z) = E[e^{-\lambda T(1-z)}] = \tilde T(\lambda - \lambda z)$."
    )
    substitute = (
        r"With $z = 1 - s/\lambda$, the P-K transform for $\Pi(z)$ turns into "
        r"$\tilde T(s) = \dfrac{(1-\rho)\,s\,\tilde S(s)}{s - \lambda + \lambda\tilde S(s)}$."
    )
    product = r"$T$ is the sum of a wait and an independent service, so $\tilde T(s) = \tilde W(s)\,\tilde S(s)$."
    divide = (
        r"Dividing the formula for $\tilde T(s)$ by $\tilde S(s)$ gives that for $\tilde W(s)$, if $s \le \lambda$. "
        "Both sides are analytic, so it holds for larger $s$ too."
    )
    return Proof(
        statement=r"""
        Under first come, first served, whom does a departing customer leave behind? Use your answer to show that
        $\Pi(z) = \tilde T(\lambda - \lambda z)$, where $\tilde T(s) = E[e^{-sT}]$. Deduce that the wait has the
        transform

        $$\tilde W(s) = \frac{(1-\rho)\,s}{s - \lambda + \lambda\tilde S(s)}.$$
        """,
        steps=[([left_behind, poisson, average, substitute], product), divide],
        mistakes=[
            (
                "Customers are served one at a time, so each leaves behind just those who arrived during their own "
                "service time $S$.",
                "Those who came while this customer was still waiting are also there when they leave.",
            ),
            (
                "$T$ is the sum of a wait and a service, and means add, so "
                r"$\tilde T(s) = \tilde W(s) + \tilde S(s)$.",
                "Try $s = 0$, where every transform is 1. What does the exponential do to a sum?",
            ),
            (
                r"The number left behind has the mean $\lambda E[T]$, and the arrivals are Poisson, so its generating "
                r"function is $\Pi(z) = e^{-\lambda E[T](1-z)}$.",
                "The count is Poisson only over a *fixed* time. $T$ is random, and the mean of an exponential is not "
                "the exponential of the mean.",
            ),
        ],
        hints=[
            r"Compare with the way in which $K(z)$ came from $\tilde S$.",
            r"Put $s = \lambda - \lambda z$, so that $z = 1 - s/\lambda$ and $K(z) = \tilde S(s)$.",
            "$T = W + S$, and the two parts are independent.",
        ],
        solution=r"""
        All who came earlier have left, and nobody who came later has. So a customer leaves behind exactly those
        who arrived during their time $T$ in the system. Later arrivals do not affect $T$. So, given $T$, their
        number is Poisson with mean $\lambda T$, and

        $$\Pi(z) = E\big[e^{-\lambda T(1-z)}\big] = \tilde T(\lambda - \lambda z).$$

        Put $z = 1 - s/\lambda$ into the P-K transform, and multiply the top and the bottom by $\lambda$:

        $$\tilde T(s) = \frac{(1-\rho)\,s\,\tilde S(s)}{\lambda\tilde S(s) - \lambda + s}.$$

        A customer's wait and service are independent, so $\tilde T(s) = \tilde W(s)\tilde S(s)$. Dividing by
        $\tilde S(s)$ gives the result. We have covered $0 \le s \le \lambda$; both sides are analytic functions, so
        they agree for all larger $s$ too.
        """,
    )
