"""Chapter 3's quick checks and exercises, in the order in which the chapter asks them."""

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 3

VARIANCE_ONLY = r"You used the variance for $E[S^2]$. The second moment is $\sigma^2 + E[S]^2$."
GAVE_RESPONSE = "That is the time in the *system*. The wait stops when service starts."
GAVE_WAIT = "That is only the *wait*. The time in the system includes the service too."
AS_EXPONENTIAL = "That is the M/M/1 value. A constant service has $E[S^2] = E[S]^2$, not $2E[S]^2$."


def pk_wait(rate: float, mean: float, second_moment: float) -> float:
    return rate * second_moment / (2 * (1 - rate * mean))


@question("Adding up a wait", "quick")
def what_you_see(pick: Pick) -> Number:
    present, left, mean = pick(4, 3, 5, 6), pick(2, 1, 7), pick(5, 3, 4, 6)
    answer = left + (present - 1) * mean
    return Number(
        statement=f"You arrive to find {present} customers in the system. The one in service has {left} min to "
        f"go, and a service takes {mean} minutes on average. What is your expected wait before service?",
        answer=answer,
        unit="min",
        mistakes=[
            (
                answer + mean,
                "That is one service too many. Either you counted the customer in service twice, or you added "
                "your own service, which is not part of the wait.",
            ),
            (answer - left, "The service in progress must finish first."),
            (present * mean, "The customer in service does not need a whole service, only the rest of one."),
        ],
        hints=[f"How many of the {present} have not started service?"],
        solution=rf"{present - 1} are waiting, so you expect to wait ${left} + {present - 1} \times {mean} = "
        f"{answer}$ min.",
    )


@question("Using the formula", "quick")
def first_wait(pick: Pick) -> Number:
    hourly, mean, sd = pick(9, 12, 10, 6), pick(4, 3, 4.5), pick(3, 6, 5)
    rate, second = hourly / 60, mean**2 + sd**2
    wait = pk_wait(rate, mean, second)
    return Number(
        statement=f"{hourly} customers an hour arrive as a Poisson process. Service has a mean of {mean} minutes "
        f"and a standard deviation of {sd} minutes. What is the mean wait before service?",
        answer=wait,
        unit="min",
        mistakes=[
            (pk_wait(rate, mean, sd**2), VARIANCE_ONLY),
            (
                pk_wait(rate, mean, mean**2 + sd),
                "You used the standard deviation as the variance. Square it.",
            ),
            (pk_wait(rate, mean, mean**2), "You used $E[S]^2$ for $E[S^2]$. Add the variance."),
            (pk_wait(rate, mean, 2 * mean**2), "That is the M/M/1 value. This service is not exponential."),
            (wait + mean, GAVE_RESPONSE),
            (rate * second / 2, r"That is $E[R]$ alone. Divide by $1 - \rho$ to add the customers in line."),
            (pk_wait(hourly, mean, second), "A negative wait is a warning: you mixed hours with minutes."),
        ],
        hints=[r"Find $\lambda$ per minute, then $\rho$, then $E[S^2]$."],
        solution=rf"""
        $\lambda = {num(rate)}$ per min, $\rho = {num(rate * mean)}$ and $E[S^2] = {sd}^2 + {mean}^2 =
        {num(second)}$ min². So

        $$E[W] = \frac{{{num(rate)} \times {num(second)}}}{{2 \times {num(1 - rate * mean)}}} = {num(wait)}.$$
        """,
    )


@question("From the wait to the head count", "quick")
def four_means(pick: Pick) -> Number:
    rate, mean, wait = pick(0.2, 0.1, 0.15), pick(3, 3.5, 2), pick(7, 9, 5, 12)
    number = rate * (wait + mean)
    return Number(
        statement=rf"An M/G/1 queue has $\lambda = {rate}$ per minute, $E[S] = {mean}$ min and $E[W] = {wait}$ "
        "min. What is the mean number of customers in the system?",
        answer=number,
        mistakes=[
            (rate * wait, "That is the number *waiting*. Add the mean number in service."),
            (rate * wait + 1, r"The mean number in service is $\rho$, not 1."),
            (wait + mean, r"That is $E[T]$, a time. Multiply by $\lambda$ to get a number of customers."),
        ],
        hints=["Find $E[T]$, and then use Little's law."],
        solution=rf"$E[T] = {wait + mean}$ min, so $E[N] = {rate} \times {wait + mean} = {num(number)}$. Of these, "
        f"{num(rate * wait)} are waiting and {num(rate * mean)} are in service.",
    )


@question("Which rule changes the mean?", "quick")
def which_order(pick: Pick) -> Choice:
    blind = "That rule knows nothing about service times, so it leaves the mean alone."
    return Choice(
        statement="A help desk with Poisson arrivals stops serving in order of arrival. No service is ever "
        "interrupted. Under which new rule will the mean wait differ from P-K?",
        answer="Questions that look quick to answer go first.",
        mistakes=[
            ("The latest arrival goes first.", f"{blind} It does make the waits much more variable."),
            ("The next customer is drawn by lottery.", blind),
            (
                "Customers go in order of their birthdays.",
                f"{blind} Some gain, and others lose just as much.",
            ),
        ],
        hints=["Under which rule is the next service *not* an ordinary draw from the service law?"],
        solution="Favouring jobs that are likely to be short, even by a rough guess, clears customers faster when "
        "the line is long. That lowers $E[N_Q]$, and so $E[W]$.",
    )


@question("A packet link", "routine")
def packet_link(pick: Pick) -> Number:
    per_second, size = pick(300, 200, 350, 150), pick(2, 2.5, 1.5)
    rate = per_second / 1000
    wait = pk_wait(rate, size, size**2)
    return Number(
        statement=f"{per_second} packets a second reach a link as a Poisson process. Each takes exactly {size} ms "
        "to send. What is the mean time from a packet's arrival until it has been sent?",
        answer=wait + size,
        unit="ms",
        mistakes=[
            (wait, GAVE_WAIT),
            (2 * wait + size, AS_EXPONENTIAL),
            (size, "With zero variance there is still a wait, because $E[S^2]$ is not zero."),
        ],
        hints=["This is M/D/1. Put the rate in packets per millisecond.", "$E[T] = E[W] + E[S]$."],
        solution=rf"$\lambda = {rate}$ per ms, $\rho = {num(rate * size)}$ and $E[S^2] = {num(size**2)}$ ms². So "
        rf"$E[W] = {rate} \times {num(size**2)}/(2 \times {num(1 - rate * size)}) = {num(wait)}$ ms. Adding the "
        f"{size} ms of sending gives {num(wait + size)} ms.",
    )


@question("A rate and a coefficient", "routine")
def machine_swap(pick: Pick) -> Number:
    rate, mu, c = pick(6, 3, 4, 7), pick(8, 10, 9), pick(0.5, 1.5, 2)
    rho = rate / mu
    waiting = rho**2 * (1 + c**2) / (2 * (1 - rho))
    return Number(
        statement=f"{rate} parts an hour reach a lathe as a Poisson process. While it is working, it finishes "
        f"{mu} parts an hour. The standard deviation of its service time is {c} times the mean. On average, how "
        "many parts are waiting, not counting the one on the lathe?",
        answer=waiting,
        mistakes=[
            (waiting * (1 + c) / (1 + c**2), "You used $c$ where the formula has $c^2$."),
            (waiting + rho, "That is the number in the *system*, which includes the part on the lathe."),
            (waiting / rate, r"That is the mean wait, in hours. Multiply by $\lambda$."),
            (rho**2 / (1 - rho), f"That is M/M/1, which has $c = 1$. Here $c = {c}$."),
            (
                (rate * mu) ** 2 * (1 + c**2) / (2 * (1 - rate * mu)),
                f"You took the rate {mu} for a mean. The mean service time is $1/{mu}$ of an hour.",
            ),
        ],
        hints=[
            rf"{mu} an hour is the service *rate* $\mu$, so $\rho = \lambda/\mu$.",
            "Use the form with $c^2$.",
        ],
        solution=rf"""
        $\rho = {rate}/{mu} = {num(rho)}$ and $c^2 = {num(c**2)}$, so

        $$E[N_Q] = \frac{{\rho^2(1 + c^2)}}{{2(1 - \rho)}} = {num(waiting)}.$$

        The unit of time never came in: a head count depends only on $\rho$ and $c^2$.
        """,
    )


@question("Rush hour", "routine")
def rush_hour(pick: Pick) -> Choice:
    hourly, mean = pick(15, 16, 18, 20), pick(5, 6, 4.5)
    rate = hourly / 60
    blind = pk_wait(rate, mean, mean**2)
    return Choice(
        statement=f"A toll booth takes exactly {mean} seconds for each car. Cars arrive as a Poisson process, "
        f"{hourly} a minute, and keep coming at that rate. What is the mean wait in the long run?",
        answer="There is none: the waits grow without limit.",
        mistakes=[
            (f"{num(blind, 3)} seconds.", r"A wait cannot be negative. What is $\rho$?"),
            (
                f"{num(-blind, 3)} seconds.",
                r"Dropping the minus sign does not mend the formula. What is $\rho$?",
            ),
            (
                "Zero, since the service never varies.",
                r"Random arrivals cause waiting too. But first, find $\rho$.",
            ),
        ],
        hints=["How many seconds of work arrive in each minute?"],
        solution=rf"$\rho = {num(rate * mean)}$, so there is no steady state and P-K does not apply. Each minute "
        f"brings {num(hourly * mean)} seconds of work, so the backlog grows by {num(hourly * mean - 60)} seconds "
        "a minute on average.",
    )


@question("A better course", "harder")
def break_even_variance(pick: Pick) -> Number:
    mean = pick(5.2, 5.1, 5.3, 5.25, 4.8, 4.9, 5.15, 5.35)
    rho = mean / 6
    variance = 36 * (2 * (1 - rho) * (5 - rho) - rho**2)
    return Number(
        statement=f"The clerk of this chapter has 10 customers an hour, and $E[N] = 5$ before any training. A "
        f"different course would change her mean service time to {mean} minutes. What variance of service time "
        "would keep $E[N]$ at 5?",
        answer=variance,
        unit="min²",
        mistakes=[
            (variance**0.5, "That is the standard deviation. The question asks for the variance."),
            (variance + mean**2, "That is the second moment. Subtract $E[S]^2$."),
            (
                36 * (10 * (1 - rho) - rho**2),
                r"You set the number *waiting* to 5. $E[N]$ has an extra term, $\rho$.",
            ),
            (variance / 3600, "That is in hours squared. Give it in min², or name the unit."),
            (variance / 36, r"That is $\lambda^2\sigma^2$. Divide by $\lambda^2$."),
        ],
        hints=[
            rf"The load changes too: $\rho = {mean}/6$. Keep plenty of digits.",
            r"Solve $5 = \rho + (\rho^2 + \lambda^2\sigma^2)/(2(1-\rho))$ for $\sigma^2$, with $\lambda = 1/6$.",
        ],
        solution=rf"""
        With $\lambda = 1/6$ per min, $\rho = {num(rho, 5)}$. Then

        $$\lambda^2\sigma^2 = 2(1-\rho)(5-\rho) - \rho^2 = {num(variance / 36, 5)},$$

        and multiplying by 36 gives $\sigma^2 = {num(variance)}$ min². So a change of {percent(abs(mean / 5 - 1))}
        in the mean is worth as much as moving the standard deviation from 5 minutes to {num(variance**0.5, 3)}.
        """,
    )


@question("Mixed traffic", "harder")
def mixed_traffic(pick: Pick) -> Number:
    hourly, quick, slow, rare = pick(12, 10, 8), pick(1.5, 1, 2), pick(12, 10, 15), pick(0.2, 0.1, 0.15)
    rate, mean = hourly / 60, (1 - rare) * quick + rare * slow
    within = (1 - rare) * quick**2 + rare * slow**2
    wait = pk_wait(rate, mean, 2 * within)
    return Number(
        statement=f"{hourly} customers an hour reach a bank counter as a Poisson process. {percent(rare)} of them "
        f"want a loan, which takes an exponential time with mean {slow} minutes. The rest want cash, which takes "
        f"an exponential time with mean {quick} min. They share one line. What is the mean wait?",
        answer=wait,
        unit="min",
        mistakes=[
            (
                pk_wait(rate, mean, within + mean**2),
                "You averaged the two variances. That misses the spread between the two kinds of customer: "
                "average their second moments.",
            ),
            (
                pk_wait(rate, mean, 2 * mean**2),
                "A mixture of exponentials is not exponential. It is more variable.",
            ),
            (wait / 2, "An exponential with mean $m$ has second moment $2m^2$, not $m^2$."),
            (wait + mean, GAVE_RESPONSE),
        ],
        hints=[
            "Find $E[S]$ and $E[S^2]$ by conditioning on the kind of customer.",
            "An exponential with mean $m$ has second moment $2m^2$.",
        ],
        solution=rf"""
        $E[S] = {num(1 - rare)} \times {quick} + {rare} \times {slow} = {num(mean)}$ min, so
        $\rho = {num(rate * mean)}$. Second moments average in the same way:
        $E[S^2] = {num(1 - rare)} \times {num(2 * quick**2)} + {rare} \times {2 * slow**2} = {num(2 * within)}$ min².
        Then

        $$E[W] = \frac{{{num(rate)} \times {num(2 * within)}}}{{2 \times {num(1 - rate * mean)}}} = {num(wait)}.$$

        Both kinds of customer have this same mean wait, since it is made of other people's services.
        """,
    )


@question("How hard can you drive it?", "harder")
def highest_load(pick: Pick) -> Formula:
    return Formula(
        statement="You promise that the mean wait will be at most $w$ mean service times: $E[W] \\le w\\,E[S]$. "
        r"The service time has coefficient of variation $c$. What is the highest load $\rho$ that keeps the promise?",
        answer="2w/(2w+1+c^2)",
        point=lambda rng: {"w": rng.uniform(1, 6), "c": rng.uniform(0.2, 3)},
        mistakes=[
            ("2w/(2w+1+c)", "The formula has $c^2$, not $c$."),
            ("w/(w+1+c^2)", "The variability factor is $(1 + c^2)/2$. You have lost the 2."),
            ("2w/(1+c^2)", r"That is $\rho/(1-\rho)$. Now solve for $\rho$."),
            ("w/(1+w)", "That is right for M/M/1, where $c = 1$. Keep $c$ general."),
            ("2w/(2w+c^2)", VARIANCE_ONLY),
            ("2(w-1)/(2(w-1)+1+c^2)", "That bounds the time in the *system*. The promise is about the wait."),
        ],
        hints=[
            "Start from the form with three factors; $E[S]$ cancels.",
            r"If $\rho/(1-\rho) = y$, then $\rho = y/(1+y)$.",
        ],
        solution=r"""
        The wait rises with the load, so the highest load has

        $$\frac{\rho}{1-\rho} \cdot \frac{1+c^2}{2} = w.$$

        Solving gives $\rho = 2w/(2w + 1 + c^2)$.

        With $w = 2$, a constant service can run at a load of $4/5$, and one with $c = 2$ at only $4/9$.
        Variability has to be paid for with idle time.
        """,
    )


@question("Your own simulator", "harder")
def lindley_program(pick: Pick) -> Function:
    def waits(arrivals: list[float], services: list[float]) -> list[float]:
        """Each customer's wait, first come first served. `arrivals` are clock times, in order."""
        result, free_at = [], 0.0
        for arrival, service in zip(arrivals, services, strict=True):
            start = max(arrival, free_at)
            result.append(start - arrival)
            free_at = start + service
        return result

    def with_service(arrivals: list[float], services: list[float]) -> list[float]:
        return [wait + service for wait, service in zip(waits(arrivals, services), services, strict=True)]

    def never_idle(arrivals: list[float], services: list[float]) -> list[float]:
        return [arrivals[0] + sum(services[:i]) - arrival for i, arrival in enumerate(arrivals)]

    def one_ahead(arrivals: list[float], services: list[float]) -> list[float]:
        return [0, *(max(a + s - b, 0) for a, s, b in zip(arrivals, services, arrivals[1:], strict=False))]

    def whole_ticks(arrivals: list[float], services: list[float]) -> list[float]:
        return waits([-(-a // 1) for a in arrivals], [-(-s // 1) for s in services])

    return Function(
        statement="Write a function that takes the arrival times and service times of some customers, and "
        "returns the list of their waits. The system is empty at time 0.",
        answer=waits,
        cases=[
            ([1, 2, 3], [4, 2, 1]),
            ([0, 1, 10, 11], [3, 2, 5, 1]),
            ([0.3, 0.55, 0.6, 4.25, 4.3], [0.5, 1.125, 0.01, 0.2, 7]),
            ([5], [2]),
        ],
        mistakes=[
            (with_service, GAVE_RESPONSE),
            (
                never_idle,
                "A wait cannot be negative. If the server is free, service starts at the arrival time.",
            ),
            (one_ahead, "The customer ahead may have had to wait too. Track when the server is really free."),
            (
                whole_ticks,
                "Your clock ticks in fixed steps, which rounds the times. Jump from customer to customer.",
            ),
        ],
        hints=[
            "Keep one number: the time at which the server will next be free.",
            "A service starts at the later of that time and the customer's arrival.",
        ],
        solution=r"In terms of the waits alone, $W_{i+1} = \max(W_i + S_i - \text{gap}, 0)$, where the gap is the time "
        "between the two arrivals. This is Lindley's recursion of Chapter 1, which `mg.simulate` uses. Feed it "
        "Poisson arrivals (the cumulative sum of exponential gaps) and any service times, and compare the mean "
        "with P-K.",
    )


@question("P-K without Little's law", "hard")
def work_in_system(pick: Pick) -> Proof:
    area = (
        "A customer's work stays at $S$ while they wait, and then falls at unit speed. So they add the area "
        "$SW + S^2/2$."
    )
    rate = r"Customers bring their areas at rate $\lambda$, so $E[V] = \lambda\,(E[SW] + E[S^2]/2)$."
    independent = r"A customer's wait is made by those who came before, so $E[SW] = E[S]\,E[W]$."
    mean_work = r"Substituting for $E[SW]$ gives $E[V] = \lambda\,(E[S]\,E[W] + E[S^2]/2)$."
    first_come = "Service is first come, first served, so a customer's wait is the work that they find."
    pasta = "The arrivals are Poisson, so the mean work that they find is the time average $E[V]$."
    solve = (
        r"Put $E[W]$ in place of $E[V]$, to get $E[W] = \rho\,E[W] + \lambda E[S^2]/2$. If $E[W]$ is finite, solving "
        "for it gives P-K."
    )
    return Proof(
        statement=r"""
        Let $V(t)$ be the total *work* in the system: the time that the server would need to clear it if nobody
        else came. By counting each customer's contribution to the area under $V(t)$, show that

        $$E[V] = \lambda\left(E[S]\,E[W] + \tfrac12 E[S^2]\right).$$

        Deduce P-K. Where do you use Poisson arrivals, and where first come, first served?
        """,
        steps=[([([area, rate], independent), mean_work], first_come, pasta), solve],
        mistakes=[
            (
                "A customer's work falls steadily from $S$ on arrival to 0 on departure. So they add the area "
                r"$S\,(W + S)/2$.",
                "Nobody works on a customer who is waiting. Draw their unfinished work again, with the wait and the "
                "service apart.",
            ),
            (
                "The mean service is $E[S]$, so the mean area that a customer adds during it is $E[S]^2/2$.",
                "The area is not linear in $S$, so you cannot put in the mean first. Long services count for far "
                "more than short ones.",
            ),
            (
                "Service is first come, first served, so a customer's time in the system is the work that they find.",
                "Try a customer who finds the system empty. The work found does not include their own.",
            ),
        ],
        hints=[
            "Draw one customer's own unfinished work against time, from their arrival to their departure.",
            "It is a rectangle followed by a triangle. Is a customer's wait independent of their own service time?",
            "How long does a customer wait if they find work $V$?",
        ],
        solution=r"""
        While customer $i$ waits, their unfinished work stays at $S_i$: a rectangle of area $S_iW_i$. During
        their service it falls to zero: a triangle of area $S_i^2/2$. Customers come at rate $\lambda$, so as with
        the sawtooth, the average of $V(t)$ is $\lambda\,(E[SW] + E[S^2]/2)$.

        A customer's wait is made by those who came before, so it is independent of their own service time.
        Hence $E[SW] = E[S]\,E[W]$, which gives the formula. This is the first use of the order of service, and
        any order that is blind to size would do.

        The second use needs first come, first served: a wait is then exactly the work found. Because arrivals
        are Poisson, the mean work that they find is the time average $E[V]$. So $E[V] = E[W]$, and

        $$E[W] = \rho\,E[W] + \tfrac12\lambda E[S^2].$$

        If $E[W]$ is finite, we may subtract $\rho\,E[W]$ from both sides, and P-K follows.
        """,
    )
