"""Chapter 11's quick checks and exercises, in the order in which the chapter asks them."""

from collections.abc import Callable
from itertools import count
from math import exp, factorial

import numpy as np

from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick, Proof, question

CHAPTER = 11

ADMITTED = "That is the share who are *admitted*."
LEFT_FULLEST = r"That is $\pi_{K-1}$, a share of departures. The loss is $p_K$, which has no state in the chain."
PER_SERVED = r"That is $\pi_0 + \rho - 1$, the number lost for each one *served*. Divide by $\pi_0 + \rho$."
ONE_IN_SERVICE = "The room holds the one in service too, so $K$ is one more than the number of waiting places."


def poisson(mean: float, terms: int = 30) -> list[float]:
    return [exp(-mean) * mean**i / factorial(i) for i in range(terms)]


def weights(k: list[float], capacity: int) -> list[float]:
    """u_0 … u_(K−1)."""
    u = [1.0]
    for n in range(1, capacity):
        u.append(sum(u[i] * sum(k[n - max(i, 1) + 1 :]) for i in range(n)) / k[0])
    return u


def exponential_loss(rho: float, capacity: int) -> float:
    return rho**capacity / sum(rho**n for n in range(capacity + 1))


@question("Busy, but not that busy", "quick")
def busy_with_losses(pick: Pick) -> Number:
    rate, mean, loss = pick((18, 4, 0.3), (25, 3, 0.35), (11, 6, 0.25), (16, 5, 0.4), (27, 2, 0.2))
    rho = rate * mean / 60
    return Number(
        statement=f"Cars come to a car wash with one bay at {rate} an hour, and a wash takes {mean} minutes on "
        f"average. {percent(loss)} of the cars find the forecourt full and drive on. For what share of the time is "
        "the bay busy?",
        answer=rho * (1 - loss),
        mistakes=[
            (rho, r"That is the offered load $\rho$. The cars that drive on bring no work."),
            (1 - loss, "That is the share of *cars* that get in. How much work do they bring?"),
            (rho * loss, "That is the work that is turned away."),
            (1 - rho * (1 - loss), "That is the share of time for which the bay is *idle*."),
        ],
        hints=["How many cars are washed in an hour, and how many minutes does that take?"],
        solution=rf"The throughput is ${rate} \times {num(1 - loss)} = {num(rate * (1 - loss))}$ cars an hour. They "
        f"take {num(rate * (1 - loss) * mean)} minutes of the 60, a share of {num(rho * (1 - loss))}.",
    )


@question("One line", "quick")
def one_line(pick: Pick) -> Number:
    rate, mean, sd = pick(8, 4, 9), pick(5, 3, 6), pick(10, 8, 12)
    rho = rate * mean / 60
    biased = rho * (1 + (sd / mean) ** 2) / 2
    return Number(
        statement=f"A help desk has one telephone line, and a caller who finds it engaged is lost. Calls come as a "
        f"Poisson stream, {rate} an hour. Their lengths have a mean of {mean} minutes and a standard deviation of "
        f"{sd} minutes. What share of calls are lost?",
        answer=rho / (1 + rho),
        mistakes=[
            (rho, r"That is $\rho$, the number lost during an average call. One more caller was served."),
            (1 / (1 + rho), ADMITTED),
            (biased / (1 + biased), "No residual time is needed. In a room for one, only the mean matters."),
            (rate * mean / (1 + rate * mean), "The rate is per hour, and the mean is in minutes."),
        ],
        hints=["A cycle is an idle period and one call. For what share of it is the line engaged?"],
        solution=f"An idle period averages {num(60 / rate)} minutes and a call {mean}, so the line is engaged for "
        f"${mean}/{num(60 / rate + mean)} = {num(rho / (1 + rho))}$ of the time. By PASTA, that is the share lost. "
        "The standard deviation plays no part.",
    )


@question("Up to the ceiling", "quick")
def up_to_the_ceiling(pick: Pick) -> Number:
    rho, capacity = pick(1.5, 0.8, 1.2, 1.8), pick(5, 6, 7)
    k = poisson(rho)
    return Number(
        statement=rf"An M/D/1/K queue has $\rho = {rho}$ and room for $K = {capacity}$, the one in service included. "
        f"A departure leaves {capacity - 2} behind. What is the probability that the next leaves {capacity - 1}?",
        answer=1 - k[0] - k[1],
        mistakes=[
            (k[2], "That is for exactly two arrivals. With more, the extra ones are lost, and the result is the same."),
            (1 - k[0], "One arrival only makes up for the customer who leaves."),
            (1 - sum(k[:3]), "That is the chance that someone is *lost*. Two arrivals are enough to fill the room."),
        ],
        hints=[r"How many arrivals fill the room? The number in one service is Poisson with mean $\rho$."],
        solution=f"State {capacity - 1} is the ceiling, and two *or more* arrivals reach it. So the probability is "
        rf"$\bar k_1 = 1 - {num(k[0])} - {num(k[1])} = {num(1 - k[0] - k[1])}$.",
    )


@question("From departures to the loss", "quick")
def loss_from_departures(pick: Pick) -> Number:
    rho = pick(1.2, 0.8, 1.5, 1.1, 0.7)
    u = weights(poisson(rho), 3)
    pi0, pi1 = (round(weight / sum(u), 4) for weight in u[:2])
    pi2 = round(1 - pi0 - pi1, 4)
    return Number(
        statement=rf"In an M/D/1/3 queue with offered load $\rho = {rho}$, the shares of departures that leave 0, 1 "
        f"and 2 behind are {pi0}, {pi1} and {pi2}. What share of arrivals are lost?",
        answer=1 - 1 / (pi0 + rho),
        mistakes=[
            (pi2, LEFT_FULLEST),
            (1 / (pi0 + rho), ADMITTED),
            (pi0 + rho - 1, PER_SERVED),
            (1 - (1 - pi0) / rho, r"You took $\pi_0$ for $p_0$. Departures no longer see time averages."),
        ],
        hints=["How many customers arrive, on average, from one departure to the next? Only one of them is served."],
        solution=rf"For each departure there are $\pi_0 + \rho = {num(pi0 + rho, 5)}$ arrivals. So the loss is "
        f"$1 - 1/{num(pi0 + rho, 5)} = {num(1 - 1 / (pi0 + rho))}$.",
    )


@question("The barber's chairs", "routine")
def barber_shop(pick: Pick) -> Number:
    rate, mean, chairs = pick(4, 5, 6), pick(20, 18, 15), pick(3, 2)
    rho = rate * mean / 60
    loss = exponential_loss(rho, chairs + 1)
    return Number(
        statement=f"A barber has {chairs} chairs for waiting, besides the one in which he cuts hair. Customers come "
        f"as a Poisson stream, {rate} an hour, and leave if no chair is free. A haircut takes an exponential time "
        f"with a mean of {mean} minutes. How many customers does he lose per hour?",
        answer=rate * loss,
        unit="per hour",
        mistakes=[
            (rate * exponential_loss(rho, chairs), ONE_IN_SERVICE),
            (loss, "That is the *share* who are lost. Multiply by the arrival rate."),
            (rate * (1 - loss), "That is the throughput: the customers whom he serves."),
            (rate - 60 / mean, "That would be so if he were never idle. Sometimes the shop is empty."),
        ],
        hints=[f"This is M/M/1/K with $K = {chairs + 1}$.", r"$p_n$ is proportional to $\rho^n$, even if $\rho > 1$."],
        solution=rf"Here $\rho = {num(rho)}$ and $K = {chairs + 1}$. The powers of $\rho$ from 0 to $K$ add up to "
        f"{num(rho ** (chairs + 1) / loss)}, and the last is {num(rho ** (chairs + 1))}, so $p_K = {num(loss)}$. He "
        rf"loses $\lambda p_K = {num(rate * loss)}$ customers an hour.",
    )


@question("Little's law with losses", "routine")
def admitted_stay(pick: Pick) -> Number:
    rate = pick(12, 10, 15, 20)
    p = pick((0.22, 0.27, 0.29, 0.22), (0.15, 0.24, 0.32, 0.29), (0.32, 0.3, 0.24, 0.14))
    present, throughput = sum(n * share for n, share in enumerate(p)), rate * (1 - p[3])
    answer = 60 * present / throughput
    return Number(
        statement=f"A kiosk with one server has room for 3 customers in all. They come as a Poisson stream, {rate} "
        "an hour, and those who find it full are lost. The shares of time with 0, 1, 2 and 3 present are "
        f"{p[0]}, {p[1]}, {p[2]} and {p[3]}. What is the mean time in the system of those who get in?",
        answer=answer,
        unit="min",
        mistakes=[
            (60 * present / rate, r"You divided by $\lambda$. Only the admitted stay, so use the throughput."),
            (60 * (p[2] + 2 * p[3]) / throughput, "That is the *wait*. The time in the system includes the service."),
            (present, "That is $E[N]$, a number of customers. Little's law turns it into a time."),
        ],
        hints=["Find the mean number present, and the rate at which customers get in."],
        solution=rf"$E[N] = {p[1]} + 2 \times {p[2]} + 3 \times {p[3]} = {num(present)}$, and the throughput is "
        rf"${rate} \times {num(1 - p[3])} = {num(throughput)}$ an hour. So $E[T]$ is {num(present / throughput)} "
        f"hours, or {num(answer)} minutes.",
    )


@question("A tail is not a loss", "routine")
def loss_from_tail(pick: Pick) -> Number:
    rho, capacity = pick(0.9, 0.85, 0.8), pick(6, 5, 7)
    u = weights(poisson(rho), capacity + 1)
    tail, beyond = (round(1 - (1 - rho) * sum(u[:terms]), 4) for terms in (capacity, capacity + 1))
    answer = (1 - rho) * tail / (1 - rho * tail)
    return Number(
        statement=rf"An M/D/1 queue with unlimited room and $\rho = {rho}$ has $P(N > {capacity - 1}) = {tail}$ and "
        f"$P(N > {capacity}) = {beyond}$. The room is now limited to {capacity}, the one in service included. What "
        "share of arrivals are lost?",
        answer=answer,
        mistakes=[
            (tail, "That is the unlimited queue's tail. A queue that turns work away is full less often."),
            ((1 - rho) * tail, r"That will do for a tiny tail. Here the denominator $1 - \rho\,q_K$ matters."),
            ((1 - rho) * beyond / (1 - rho * beyond), r"$q_K$ is $P(N \ge K)$, which is $P(N > K - 1)$."),
            (
                (tail - beyond) / (1 - beyond),
                "Cutting off the law of $N$ and scaling it works for departures. For time averages, it works only "
                "if service is exponential.",
            ),
        ],
        hints=[r"You need $q_K$, the chance of $K$ *or more* in the unlimited queue. Which of the two is that?"],
        solution=rf"$q_K = P(N > {capacity - 1}) = {tail}$, so the loss is $(1 - \rho)\,q_K/(1 - \rho\,q_K) = "
        rf"{num((1 - rho) * tail)}/{num(1 - rho * tail)} = {num(answer)}$.",
    )


@question("The smallest room", "harder")
def smallest_room(pick: Pick) -> Number:
    rho, one_in = pick(0.8, 0.9, 0.75, 0.85), pick(1000, 500, 200)

    def least(loss: Callable[[int], float]) -> int:
        return next(capacity for capacity in count(1) if loss(capacity) <= 1 / one_in)

    answer, allowed = least(lambda capacity: exponential_loss(rho, capacity)), 1 / (one_in * (1 - rho) + rho)
    return Number(
        statement=rf"Requests reach a server as a Poisson stream. Service is exponential, and $\rho = {rho}$. At most "
        f"one request in {one_in} may be turned away. What is the smallest room $K$ that will do, counting the "
        "request in service?",
        answer=answer,
        tolerance=0,
        mistakes=[
            (least(lambda capacity: rho**capacity), "You made the unlimited queue's *tail* meet the target."),
            (answer - 1, "That room just misses the target. Round up, and count the request in service."),
            (answer + 1, "That room meets the target, but so does a smaller one."),
        ],
        hints=[
            r"In the unlimited M/M/1 queue, $q_K = P(N \ge K) = \rho^K$.",
            r"Set $(1 - \rho)\,q_K/(1 - \rho\,q_K)$ equal to the target, solve for $q_K$, and take logarithms.",
        ],
        solution=rf"The loss is $(1 - \rho)\,q_K/(1 - \rho\,q_K)$, with $q_K = \rho^K$. It meets the target when "
        rf"$q_K \le {num(allowed)}$, that is, when $K \ge \ln {num(allowed)}/\ln {rho} = "
        f"{num(np.log(allowed) / np.log(rho))}$. So $K = {answer}$.",
    )


@question("A room for three", "harder")
def room_for_three(pick: Pick) -> Number:
    rate, short, long = pick(0.3, 0.4, 0.25), pick(1, 2), pick(7, 8, 9)
    rho = rate * (short + long) / 2
    k = [(a + b) / 2 for a, b in zip(poisson(rate * short), poisson(rate * long), strict=True)]
    u = weights(k, 3)
    pi0 = 1 / sum(u)

    def loss(arrivals: list[float], capacity: int) -> float:
        return 1 - 1 / (1 / sum(weights(arrivals, capacity)) + rho)

    return Number(
        statement=f"Jobs reach a machine as a Poisson stream, {rate} a minute. Half of them take {short} min, and "
        f"half take {long} min. There is room for 3 jobs, the one in service included. What share of jobs are lost?",
        answer=loss(k, 3),
        mistakes=[
            (u[2] * pi0, LEFT_FULLEST),
            (loss(poisson(rho), 3), "You put the *mean* service into the Poisson formula. Average over the two sizes."),
            (loss(k, 4), "A departure leaves at most $K - 1$ behind, so the weights stop at $u_2$."),
            (pi0 + rho - 1, PER_SERVED),
        ],
        hints=[
            "Find $k_0$ and $k_1$, by averaging the Poisson probabilities for the two sizes.",
            r"From $u_0 = 1$, the recursion gives $u_1 = \bar k_0/k_0$ and $u_2 = (1 + u_1)\,\bar k_1/k_0$.",
            r"Scale the weights to find $\pi_0$. Then $\pi_0 + \rho$ customers arrive for each one served.",
        ],
        solution=rf"""
        Averaging over the two sizes, $k_0 = {num(k[0])}$ and $k_1 = {num(k[1])}$. So $\bar k_0 = {num(1 - k[0])}$
        and $\bar k_1 = {num(1 - k[0] - k[1])}$, and the weights are 1, {num(u[1])} and {num(u[2])}.

        They add up to {num(sum(u))}, so $\pi_0 = {num(pi0)}$. With $\rho = {num(rho)}$, the loss is
        $1 - 1/(\pi_0 + \rho) = {num(loss(k, 3))}$.
        """,
    )


@question("The loss in Python", "harder")
def room_program(pick: Pick) -> Function:
    def loss(k: list[float], capacity: int) -> float:
        """The share of arrivals that are lost. k[i] is P(A = i)."""
        tail = [sum(k[i + 1 :]) for i in range(capacity)]
        u = [1.0]
        for n in range(1, capacity):
            up = u[0] * tail[n - 1] + sum(u[i] * tail[n - i] for i in range(1, n))
            u.append(up / k[0])
        lost = 0.0
        for left, weight in enumerate(u):
            free = capacity - max(left, 1)
            lost += weight / sum(u) * sum(chance * max(a - free, 0) for a, chance in enumerate(k))
        return lost / (1 + lost)

    def left_fullest(k: list[float], capacity: int) -> float:
        u = weights(k, capacity)
        return u[-1] / sum(u)

    def one_place_more(k: list[float], capacity: int) -> float:
        return loss(k, capacity + 1)

    def per_served(k: list[float], capacity: int) -> float:
        return loss(k, capacity) / (1 - loss(k, capacity))

    return Function(
        statement=r"Write a function for the loss probability of an M/G/1/K queue. It is given the list "
        r"$k_0, k_1, \ldots$ of the chances of $0, 1, \ldots$ arrivals during a service (all later terms are zero), "
        "and the capacity $K$, which counts the one in service. The load may be above 1. Even a loss of $10^{-30}$ "
        "must have the right leading digits.",
        answer=loss,
        cases=[
            ([0.5, 0.3, 0.2], 2),
            ([0.2, 0.3, 0.3, 0.1, 0.1], 5),
            ([0.25, 0.5, 0.25], 8),
            ([0.6, 0.1, 0.3], 1),
            (poisson(0.9, 15), 7),
            ([0.98, 0.0199, 0.0001], 9),
        ],
        negligible=0,
        otherwise=r"If only the tiniest loss is wrong, you subtracted somewhere: use $E[L]/(1 + E[L])$, and find "
        "each tail as a sum. Otherwise, work this case by hand.",
        mistakes=[
            (left_fullest, LEFT_FULLEST),
            (one_place_more, "Your room is one too large. A departure leaves at most $K - 1$ behind."),
            (per_served, "That is $E[L]$, the number lost for each one *served*. Divide by $1 + E[L]$."),
        ],
        hints=[
            r"Run the recursion by crossings from $u_0 = 1$ to $u_{K-1}$, and scale the weights to get the $\pi_n$.",
            "After a departure that leaves `n`, the next service has `capacity - max(n, 1)` places to give. Any "
            "arrivals beyond that are lost.",
        ],
        solution=r"The weights give the law of the number left behind. Averaging the overflow of the next service "
        r"over that law gives $E[L]$, with no subtraction of nearly equal numbers. The loss is $E[L]/(1 + E[L])$.",
    )


@question("A busy period in a room for two", "hard")
def room_busy_period(pick: Pick) -> Formula:
    def point(rng: np.random.Generator) -> dict[str, float]:
        return {"λ": rng.uniform(0.2, 0.45), "d": rng.uniform(1.2, 2)}

    return Formula(
        statement=r"Customers arrive as a Poisson stream of rate $\lambda$, and every service takes a time $d$. There "
        "is room for two: one in service and one waiting. Find the mean length of a busy period.",
        answer="d exp(λ d)",
        point=point,
        mistakes=[
            ("d/(1-λ d)", "That is for unlimited room. Here some of the work is turned away."),
            ("exp(λ d)", "That is the mean *number* served in a busy period. Each takes a time $d$."),
            ("d exp(λ d)+1/λ", "That is a whole cycle, with its idle period."),
            ("d/(1-exp(-λ d))", "The busy period ends after a service with *no* arrivals."),
            ("d (1+λ d)", "That is for exponential service. Here $k_0$ is a Poisson probability."),
        ],
        hints=[
            "How many are present at the start of each service? What must happen for it to be the last?",
            "The number of services in a busy period is geometric.",
        ],
        solution=r"""
        A departure leaves at most one behind, so every service starts with the waiting place free. It is the last
        of its busy period if nobody arrives during it, which has probability $k_0 = e^{-\lambda d}$. So the number
        of services is geometric with mean $1/k_0$, and

        $$E[B] = d\,e^{\lambda d}.$$

        This is finite at any load. As a check, renewal and reward give $p_0 = 1/(1 + \lambda E[B])$. That agrees
        with $p_0 = \pi_0/(\pi_0 + \rho)$, since here $\pi_0 = k_0$.
        """,
    )


@question("Down to the floor", "hard")
def loss_floor(pick: Pick) -> Proof:
    return Proof(
        statement=r"""
        An M/G/1/K queue has offered load $\rho \ge 1$. Prove that its loss $p_K$ tends to $1 - 1/\rho$ as the room
        $K$ grows.

        You may use $p_K = 1 - 1/(\pi_0 + \rho)$ and $\pi_0 = 1/(u_0 + \cdots + u_{K-1})$. The weights start from
        $u_0 = 1$, and for $n \ge 1$ they obey

        $$u_n k_0 = \bar k_{n-1} + \sum_{i=1}^{n-1} u_i\,\bar k_{n-i}.$$

        Here $k_0 = P(A = 0)$ and $\bar k_i = P(A > i)$, where $A$ counts the arrivals during one service.
        """,
        hints=[
            "It is enough to show that the weights have an infinite sum. Suppose that they do not.",
            r"Add the recursion over all $n \ge 1$. The tails $\bar k_0, \bar k_1, \ldots$ add up to $E[A] = \rho$.",
        ],
        steps=[
            r"Suppose, for a contradiction, that the sum $U = u_1 + u_2 + \cdots$ is finite.",
            r"Add the recursion over all $n \ge 1$. The tails $\bar k_i$ add up to $\rho$, so "
            r"$U k_0 = \rho + U\,(\rho - \bar k_0)$.",
            r"Gather the terms in $U$, and use $k_0 + \bar k_0 = 1$, to get $U\,(1 - \rho) = \rho$.",
            r"The left side of that is at most 0, and the right side is positive. So $U$ must be infinite.",
            r"Hence $\pi_0 = 1/(u_0 + \cdots + u_{K-1})$ tends to 0 as $K$ grows.",
            r"Therefore $p_K = 1 - 1/(\pi_0 + \rho)$ tends to $1 - 1/\rho$.",
        ],
        mistakes=[
            (
                r"A share $\pi_0 = 1 - \rho$ of departures leave the room empty.",
                r"That holds only for unlimited room and $\rho < 1$. Here $\pi_0$ is positive, and $1 - \rho$ is not.",
            ),
            (
                r"Since $\rho \ge 1$, each weight is at least as large as the one before.",
                r"Not always. $u_1 = \bar k_0/k_0$ is below $u_0$ whenever $k_0 > 1/2$, as it can be at any load if "
                "most services are very short.",
            ),
            (
                r"Departures see time averages, so $p_0 = \pi_0$.",
                r"Not in a finite room, where $p_0 = \pi_0\,(1 - p_K)$.",
            ),
        ],
        solution=r"""
        Suppose that $U = u_1 + u_2 + \cdots$ is finite, and add the recursion over all $n \ge 1$. The first terms
        on the right add up to $E[A] = \rho$. In the double sum, each $u_i$ is multiplied by
        $\bar k_1 + \bar k_2 + \cdots = \rho - \bar k_0$. So

        $$U k_0 = \rho + U\,(\rho - \bar k_0).$$

        Since $k_0 + \bar k_0 = 1$, this says that $U\,(1 - \rho) = \rho$. But the left side is at most 0, and the
        right side is positive. So $U$ is infinite, $\pi_0$ tends to 0, and $p_K$ tends to $1 - 1/\rho$.

        For $\rho < 1$ the same equation gives $1 + U = 1/(1 - \rho)$. Then $\pi_0$ tends to $1 - \rho$, and the loss
        to 0.
        """,
    )
