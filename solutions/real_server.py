"""Chapter 10's quick checks and exercises, in the order in which the chapter asks them."""

from scipy import stats

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Function, Number, Pick, Proof, question

CHAPTER = 10


@question("How slow to forget?", "quick")
def warm_up_length(pick: Pick) -> Number:
    rho, scv = pick(0.95, 0.9, 0.96), pick(3, 2, 0.5, 4)
    return Number(
        statement=rf"By the rule of thumb, how many customers does a queue with $\rho = {rho}$ and "
        rf"$c^2 = {scv}$ take to "
        "forget its state?",
        answer=(1 + scv) / (1 - rho) ** 2,
        mistakes=[
            ((1 + scv) / (1 - rho), "A random walk needs the *square* of the distance."),
            (scv / (1 - rho) ** 2, "The arrivals add their own variability, of 1."),
        ],
        hints=["Use the formula for $n_0$."],
        solution=f"${num(1 + scv)}/{num(1 - rho)}^2$. Each batch of a simulation should be several times as long.",
    )


@question("An honest interval", "quick")
def batch_interval(pick: Pick) -> Number:
    of_batches, of_waits = pick(1.2, 0.8, 1.5, 0.6), pick(10, 9, 12)
    student = stats.t.ppf(0.975, 19)
    return Number(
        statement="A run of 100,000 waits is cut into 20 batches. The waits have a standard deviation of "
        f"{of_waits} ms, "
        f"and the batch means one of {of_batches} ms. How far does the 95% interval reach on each side of the mean?",
        answer=student * of_batches / 20**0.5,
        unit="ms",
        mistakes=[
            (1.96 * of_waits / 100_000**0.5, "That treats successive waits as independent."),
            (student * of_batches, r"That is the spread of one batch. Divide by $\sqrt{20}$."),
            (1.96 * of_batches / 20**0.5, "With only 20 batches, use Student's 2.09."),
        ],
        hints=["The data are the 20 batch means."],
        solution=rf"${num(student, 4)} \times {of_batches}/\sqrt{{20}}$ ms.",
    )


@question("Where is the fault?", "quick")
def which_gap(pick: Pick) -> Choice:
    return Choice(
        statement="In a long log, P-K and the replay both give about 5 ms. The measured mean wait is 12 ms. "
        "What should "
        "you suspect?",
        answer="The server loses time that is not logged as service.",
        mistakes=[
            ("The arrivals are bursty.", "The replay uses the real arrival times, so it would have shown that."),
            ("Long jobs come in clumps.", "The replay keeps the real order of the jobs, so it would have shown that."),
            ("It is just chance.", "The replay has the same luck as the measurement: the very same customers."),
        ],
        hints=["What does the replay share with the real system, and what does it idealize?"],
        solution="The replay differs from reality only in having a perfect FIFO server. Look for set-up times, pauses "
        "or overhead between jobs.",
    )


@question("Bursty arrivals", "quick")
def kingman_check(pick: Pick) -> Number:
    rho, mean, gaps, sizes = pick(0.8, 0.9, 0.75), pick(5, 2, 4), pick(4, 3, 6), pick(0.5, 0.25, 2)
    scale = rho / (1 - rho) * mean / 2
    return Number(
        statement=rf"A log has $\rho = {rho}$, $E[S] = {mean}$ ms, $c_a^2 = {gaps}$ and $c_s^2 = {sizes}$. "
        r"What mean wait "
        "does Kingman's approximation give?",
        answer=scale * (gaps + sizes),
        unit="ms",
        mistakes=[
            (scale * (1 + sizes), "That is P-K, which assumes that $c_a^2 = 1$."),
            (scale * (gaps**2 + sizes**2), "The figures given are already squared."),
        ],
        hints=["Multiply the three factors."],
        solution=rf"${num(rho / (1 - rho))} \times {num((gaps + sizes) / 2)} \times {mean}$ ms.",
    )


@question("How much longer?", "routine")
def how_many_more(pick: Pick) -> Number:
    now, wanted = pick(0.12, 0.1, 0.15, 0.2), pick(0.02, 0.04, 0.025)
    return Number(
        statement=f"A well-settled run gives the mean wait to within {percent(now)}. How many times as long "
        "must a run be "
        f"to give it to within {percent(wanted)}?",
        answer=(now / wanted) ** 2,
        mistakes=[
            (now / wanted, "The error falls only as the square root of the length."),
            ((now / wanted) ** 0.5, "The error falls as the root, so the length grows as the square."),
        ],
        hints=[r"The width is proportional to $1/\sqrt n$."],
        solution=f"The square of {num(now / wanted)}.",
    )


@question("How bursty?", "routine")
def gaps_by_hand(pick: Pick) -> Number:
    size = pick(5, 4, 6, 8, 10)
    return Number(
        statement=f"Requests come in bursts of exactly {size}, all at the same instant, and the bursts form a Poisson "
        "process. What is $c_a^2$ for the gaps between requests?",
        answer=2 * size - 1,
        mistakes=[
            (1, "That is for the gaps between *bursts*. Most gaps between requests are zero."),
            (2 * size, "That is $E[G^2]/E[G]^2$. Subtract 1."),
            (size - 1, "The gaps between bursts are exponential, not constant."),
        ],
        hints=[f"One gap in {size} is exponential, say with mean 1, and the others are 0."],
        solution=f"$E[G] = 1/{size}$ and $E[G^2] = 2/{size}$, so $c_a^2 = {2 * size} - 1$. These gaps are not "
        "independent, so Kingman's formula does not apply to them.",
    )


@question("Bringing in appointments", "routine")
def appointments(pick: Pick) -> Number:
    wait, scv = pick(40, 30, 45, 60), pick(0.25, 0.5, 0.2, 2)
    return Number(
        statement=f"A busy walk-in clinic has Poisson arrivals, $c_s^2 = {scv}$ and a mean wait of {wait} minutes. It "
        "brings in evenly spaced appointments, at the same rate. What mean wait does Kingman's approximation predict?",
        answer=wait * scv / (1 + scv),
        unit="min",
        mistakes=[
            (0, "The services still vary."),
            (wait / (1 + scv), "That removes the variability of the services. It is the gaps that become constant."),
        ],
        hints=["Only one of the three factors changes."],
        solution=rf"$c_a^2$ goes from 1 to 0, which multiplies the wait by ${scv}/{num(1 + scv)}$.",
    )


@question("Day and night", "harder")
def two_shifts(pick: Pick) -> Number:
    low, high, mean = pick(0.3, 0.2, 0.4), pick(0.9, 0.8, 0.85), pick(2, 5, 4)
    quiet, busy, flat = (mean * rho / (1 - rho) for rho in (low, high, (low + high) / 2))
    return Number(
        statement=f"An M/M/1 server has a mean service of {mean} ms. Its load is {high} for twelve hours a "
        f"day, and {low} "
        "for the other twelve. What is the mean wait over all requests?",
        answer=(low * quiet + high * busy) / (low + high),
        unit="ms",
        mistakes=[
            (flat, "That is P-K at the mean load, and the curve is far from straight."),
            ((quiet + busy) / 2, "More requests come in the busy half. Weight by arrivals."),
        ],
        hints=["Twelve hours is long enough for a steady state in each half."],
        solution=f"The halves have mean waits of {num(busy)} and {num(quiet)} ms, and their arrivals are as {high} to "
        f"{low}. P-K at the mean load would say {num(flat)} ms.",
    )


@question("The lunch rush", "harder")
def lunch_rush(pick: Pick) -> Number:
    peak, after, minutes = pick(1.3, 1.2, 1.5), pick(0.8, 0.75, 0.9), pick(40, 30, 60)
    backlog = (peak - 1) * minutes
    return Number(
        statement=f"A server that is nearly empty meets a load of {peak} for {minutes} minutes, and then a load of "
        f"{after}. Ignoring chance, how long after the rush has ended does the backlog clear?",
        answer=backlog / (1 - after),
        unit="min",
        mistakes=[
            (backlog, "That is the backlog. New work keeps coming while it is cleared."),
            (peak * minutes / (1 - after), "The server was working during the rush, too."),
        ],
        hints=[r"No steady-state formula applies. The work grows at the rate $\rho - 1$."],
        solution=f"The backlog reaches {num(backlog)} minutes, and then shrinks by {num(1 - after)} a minute.",
    )


@question("A reassuring load test", "harder")
def closed_loop(pick: Pick) -> Choice:
    return Choice(
        statement="A tester sends a request, waits for the reply, pauses briefly, and repeats. The server is "
        "95% busy, and "
        "no request ever waits. What can you conclude about real users at that load?",
        answer="Nothing: this tester cannot make a queue.",
        mistakes=[
            ("They will not wait either.", "Real users do not wait for each other's replies before they send."),
            ("The service time must be constant.", "Even M/D/1 has long waits at that load."),
            ("The test was too short.", "However long it runs, only one request is ever in the system."),
        ],
        hints=["How many requests can be in the system at once?"],
        solution="The arrivals depend on the state of the server, so they are not Poisson. With independent users, the "
        "mean wait at this load is at least 9.5 services.",
    )


@question("Batch means in Python", "harder")
def batch_program(pick: Pick) -> Function:
    def standard_error(waits: list[float], b: int) -> float:
        """The standard error of the mean wait, from b batches. b divides len(waits)."""
        size = len(waits) // b
        means = [sum(waits[i * size : (i + 1) * size]) / size for i in range(b)]
        centre = sum(means) / b
        return (sum((mean - centre) ** 2 for mean in means) / (b - 1) / b) ** 0.5

    def as_independent(waits: list[float], b: int) -> float:
        return standard_error(waits, len(waits))

    def dealt_out(waits: list[float], b: int) -> float:
        return standard_error([wait for i in range(b) for wait in waits[i::b]], b)

    def divides_by_b(waits: list[float], b: int) -> float:
        return standard_error(waits, b) * ((b - 1) / b) ** 0.5

    return Function(
        statement=r"Write a function that gives the standard deviation of the batch means, over $\sqrt b$. "
        r"Use the sample "
        "standard deviation, which divides by $b - 1$.",
        answer=standard_error,
        cases=[
            ([0, 2, 4, 6, 7, 11], 3),
            ([0, 1, 3, 6, 7, 5, 2, 0, 0, 1, 1, 4], 3),
            ([float(i % 17) for i in range(100)], 20),
        ],
        mistakes=[
            (as_independent, "That treats the waits as independent."),
            (dealt_out, "A batch must hold *consecutive* customers, or the batches are as alike as neighbours."),
            (divides_by_b, "Divide the sum of squares by $b - 1$. NumPy needs `ddof=1`."),
        ],
        hints=["Slice the list into $b$ consecutive pieces."],
        solution="Multiply by Student's $t$ to get the reach of the interval.",
    )


@question("Kingman's bound", "hard")
def kingman_bound(pick: Pick) -> Proof:
    mean_idle = r"In the mean of the recursion, $E[W']$ cancels $E[W]$. That leaves $E[I] = -E[X] = (1-\rho)/\lambda$."
    idle_bound = r"The variance of $I$ is not negative, so $E[I^2] \ge E[I]^2 = E[X]^2$."
    square = "One of $W'$ and $I$ is always zero, so the square of the recursion is $W'^2 + I^2 = (W + X)^2$."
    mean_square = (
        "In the mean of the squared recursion, $E[W'^2]$ cancels $E[W^2]$. As $X$ is independent of $W$, that leaves "
        "$E[I^2] = 2E[W]E[X] + E[X^2]$."
    )
    eliminate = r"Eliminating $E[I^2]$ gives $2E[W](1-\rho)/\lambda \le \operatorname{Var}(X)$."
    variance = (
        "$X = S - G$, and the two are independent, so "
        r"$\operatorname{Var}(X) = \operatorname{Var}(S) + \operatorname{Var}(G)$."
    )
    solve = (
        r"Substitute for $\operatorname{Var}(X)$ in the inequality, and divide by $2(1-\rho)/\lambda$ to get the "
        "bound."
    )
    return Proof(
        statement=r"""
        Let $X = S - G$, and write Lindley's recursion as $W' - I = W + X$, where $I \ge 0$ is the idle time before
        the next customer, and $W'$ that customer's wait. In the steady state,
        with finite variances and independent gaps, show that

        $$E[W] \le \frac{\lambda\,(\operatorname{Var}(G) + \operatorname{Var}(S))}{2(1-\rho)}.$$
        """,
        steps=[([([mean_idle, idle_bound], [square, mean_square]), eliminate], variance), solve],
        mistakes=[
            (
                "$X = S - G$, and the two are independent, so "
                r"$\operatorname{Var}(X) = \operatorname{Var}(S) - \operatorname{Var}(G)$.",
                "That could be negative. What is the variance of $-G$?",
            ),
            (
                "The idle time is over before the next customer comes, so it is independent of their wait, and "
                r"$E[W'I] = E[W']\,E[I]$.",
                "The one tells you a lot about the other. How long does a customer wait who finds the server idle?",
            ),
            (
                r"The server is busy for the share $\rho$ of all time, so the idle time has the mean "
                r"$E[I] = 1 - \rho$.",
                r"Check the units: $I$ is a time, and $1 - \rho$ is a share. A share of what length of time?",
            ),
        ],
        hints=["Take expectations, and then do so again after squaring.", "$W'I = 0$, and $E[I^2] \\ge E[I]^2$."],
        solution=r"""
        Taking expectations gives $E[I] = -E[X] = (1-\rho)/\lambda$. Now square. One of $W'$ and $I$ is always zero,
        $X$ is independent of $W$, and the squares of $W$ and $W'$ have the same mean, so
        $E[I^2] = 2E[W]E[X] + E[X^2]$. Hence

        $$E[W] = \frac{E[X^2] - E[I^2]}{2(1-\rho)/\lambda}.$$

        Since $E[I^2] \ge E[I]^2 = E[X]^2$, the top is at most $\operatorname{Var}(X)$, which is the sum of the two
        variances. As $\rho \to 1$, the bound and Kingman's approximation come together.
        """,
    )
