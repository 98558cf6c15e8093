"""Chapter 1's quick checks and exercises, in the order in which the chapter asks them."""

from math import exp

from mg1edu.prose import num
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 1


@question("How busy?", "quick")
def first_utilization(pick: Pick) -> Number:
    hourly, mean = pick(12, 8, 9, 10, 6), pick(4, 3, 4.5, 2)
    rho = hourly / 60 * mean
    return Number(
        statement=f"{hourly} customers an hour come to a desk, and a service takes {mean} minutes on "
        r"average. What is the utilization $\rho$?",
        answer=rho,
        mistakes=[
            (hourly * mean, "That multiplies a rate per hour by a time in minutes. Convert one of them."),
            (hourly / 60 / mean, "You divided by the mean service time, as if it were a rate. Multiply."),
            (1 / rho, r"That is upside down: $\rho$ is the work that arrives per minute."),
            (1 - rho, "That is the share of time for which the server is idle."),
        ],
        hints=["How many minutes of work arrive in one hour?"],
        solution=rf"In minutes, $\lambda = {hourly}/60$, so $\rho = ({hourly}/60) \times {mean} = {num(rho)}$.",
    )


@question("Overdue?", "quick")
def overdue(pick: Pick) -> Number:
    hourly, waited = pick(6, 4, 5, 10), pick(7, 2, 4, 1)
    return Number(
        statement=f"Taxis pass as a Poisson process, {hourly} an hour. You have waited {waited} min, and none has "
        "come. What is your expected further wait?",
        answer=60 / hourly,
        unit="min",
        mistakes=[
            (60 / hourly - waited, "The time that you have waited does not count. The process has no memory."),
            (30 / hourly, "That would be the mean wait, from a random moment, for taxis on a timetable."),
            (hourly / 60, "That is the rate. The mean gap is one over it."),
        ],
        hints=["Does the next taxi know how long you have been there?"],
        solution=f"By memorylessness it is a whole mean gap, $60/{hourly}$ minutes, however long you have waited.",
    )


@question("Three customers", "quick")
def lindley_by_hand(pick: Pick) -> Number:
    first, second, gap_1, gap_2 = pick(7, 8, 9), pick(4, 5, 6), pick(2, 3), pick(3, 1)
    answer = first - gap_1 + second - gap_2
    return Number(
        statement=f"Customers arrive at an empty queue at minutes 0, {gap_1} and {gap_1 + gap_2}. The first needs "
        f"{first} minutes, and the second {second}. How long does the third wait?",
        answer=answer,
        unit="min",
        mistakes=[
            (second - gap_2, "The second customer had to wait too, which delays the third."),
            (first + second, "That is when their service starts. Subtract their time of arrival."),
        ],
        hints=["Find the second customer's wait first."],
        solution=f"$W_2 = {first} - {gap_1} = {first - gap_1}$, so "
        f"$W_3 = {first - gap_1} + {second} - {gap_2} = {answer}$.",
    )


@question("Counting heads", "quick")
def first_little(pick: Pick) -> Number:
    hourly, wait, mean = pick(15, 12, 18, 20), pick(7, 5, 11, 12), pick(3, 2, 2.5)
    rate = hourly / 60
    return Number(
        statement=f"{hourly} customers arrive each hour. On average they wait {wait} minutes and are then "
        f"served for {mean} minutes. What is the mean number of customers in the system?",
        answer=rate * (wait + mean),
        mistakes=[
            (rate * wait, "That is the number *waiting*. The system also holds the customer in service."),
            (rate * wait + 1, r"The server is not always busy: it holds $\rho$ customers on average, not 1."),
            (hourly * (wait + mean), "The rate is per hour and the times are in minutes. Convert one."),
        ],
        hints=[r"$E[N] = \lambda E[T]$, and $T$ includes the service."],
        solution=rf"$E[T] = {wait} + {mean} = {num(wait + mean)}$ min and $\lambda = {num(rate)}$ per min, "
        rf"so $E[N] = \lambda E[T] = {num(rate * (wait + mean))}$.",
    )


@question("When does PASTA apply?", "quick")
def first_pasta(pick: Pick) -> Choice:
    return Choice(
        statement="A server is busy 70% of the time. Which fact lets you conclude that 70% of customers find it busy?",
        answer="The arrivals are Poisson.",
        mistakes=[
            (
                "The service times are exponential.",
                "PASTA is about *when* customers look, not their services.",
            ),
            (
                "The queue is in its steady state.",
                "Evenly spaced customers can have a steady state too, and yet never find the server busy.",
            ),
            ("None is needed: it is always true.", "Look again at the customer who comes every 10 minutes."),
        ],
        hints=["What makes an arrival like a snapshot taken at a random moment?"],
        solution="A Poisson arrival is independent of the past, and so of the state of the queue. The law of "
        "the service time plays no part.",
    )


@question("Unpacking a generating function", "quick")
def first_generating_function(pick: Pick) -> Number:
    a = pick(3, 2, 4, 5)
    return Number(
        statement=rf"A count $N$ has the generating function $P(z) = 1/({a + 1} - {a}z)$. What is $E[N]$?",
        answer=a,
        mistakes=[
            (a / (a + 1) ** 2, "That is $P'(0)$, which is $P(N = 1)$. The mean is the slope at $z = 1$."),
            (1 / (a + 1), "That is $P(0)$, the chance that $N = 0$."),
            (1, "$P(1) = 1$ for every count. Differentiate before you put $z = 1$."),
        ],
        hints=["$E[N] = P'(1)$."],
        solution=rf"By the chain rule, $P'(z) = {a}/({a + 1} - {a}z)^2$, and at $z = 1$ this is ${a}$.",
    )


@question("A quiet spell", "routine")
def quiet_spell(pick: Pick) -> Number:
    walk, phone, minutes = pick(8, 6, 10), pick(4, 5, 9), pick(8, 10, 6)
    mean = (walk + phone) * minutes / 60
    return Number(
        statement=f"A shop gets {walk} visitors and {phone} phone calls an hour, as independent Poisson processes. "
        f"What is the probability of at most one interruption, of either kind, in {minutes} minutes?",
        answer=exp(-mean) * (1 + mean),
        mistakes=[
            (exp(-mean), "That is the chance of none."),
            (mean * exp(-mean), "That is the chance of exactly one."),
        ],
        hints=["Merge the two streams, and find the mean count in that time."],
        solution=f"The count is Poisson with mean {num(mean)}. Add the chances of 0 and of 1: "
        f"$e^{{-{num(mean)}}}(1 + {num(mean)})$.",
    )


@question("Beds in a ward", "routine")
def ward_beds(pick: Pick) -> Number:
    weekly, beds = pick(35, 21, 28, 42), pick(24, 18, 33, 27)
    return Number(
        statement=f"A hospital ward admits {weekly} patients a week, and on average {beds} of its beds are occupied. "
        "How long is the mean stay?",
        answer=7 * beds / weekly,
        unit="days",
        mistakes=[
            (beds / weekly, "That is in weeks."),
            (weekly / 7 / beds, "That is upside down: $E[T] = E[N]/\\lambda$."),
        ],
        hints=["Little's law does not need a single server, or Poisson arrivals."],
        solution=rf"$\lambda = {num(weekly / 7)}$ a day, so $E[T] = {beds}/{num(weekly / 7)}$ days.",
    )


@question("A crowd at the cart", "routine")
def mm1_crowd(pick: Pick) -> Number:
    rho, n = pick(0.8, 0.7, 0.75, 0.6), pick(5, 3, 4, 6)
    return Number(
        statement=rf"In an M/M/1 queue with $\rho = {rho}$, what share of arrivals find {n} or more customers present?",
        answer=rho**n,
        mistakes=[
            ((1 - rho) * rho**n, f"That is the share who find exactly {n}."),
            (rho ** (n + 1), f"That is *more* than {n}."),
        ],
        hints=["By PASTA, add up the $p_n$. They form a geometric series."],
        solution=rf"$(1-\rho)(\rho^{n} + \rho^{n + 1} + \cdots) = \rho^{n}$.",
    )


@question("How fast is fast enough?", "harder")
def mm1_speed(pick: Pick) -> Formula:
    return Formula(
        statement=r"Customers reach an M/M/1 queue at rate $\lambda$. What service rate $\mu$ makes the mean time in "
        "the system equal to $t$?",
        answer="λ + 1/t",
        point=lambda rng: {"λ": rng.uniform(0.5, 3), "t": rng.uniform(1.5, 4)},
        mistakes=[
            ("1/t", "That would do if nobody ever waited."),
            ("1/(λ + 1/t)", "That is the mean service time. The rate is one over it."),
            ("(λ + sqrt(λ^2 + 4λ/t))/2", "That makes the *wait* equal to $t$. Include the service."),
        ],
        hints=[r"Use Little's law on $E[N] = \rho/(1-\rho)$, and write the result in $\lambda$ and $\mu$."],
        solution=r"$E[T] = E[N]/\lambda = 1/(\mu - \lambda)$, so $\mu = \lambda + 1/t$. What sets the delay is the "
        "*spare* capacity. Twice the customers do not need twice the speed.",
    )


@question("The coach party", "harder")
def coach_party(pick: Pick) -> Number:
    size, each = pick(10, 8, 12, 6), pick(2, 1.5, 2.5, 3)
    return Number(
        statement=f"Exactly once an hour, {size} people file into a kiosk's queue, one just behind the other. Each "
        f"takes exactly {each} minutes. An arrival finds {num((size - 1) / 2)} others on average. What is the "
        "time-average number in the system?",
        answer=size * (size + 1) / 2 * each / 60,
        mistakes=[
            ((size - 1) / 2, "That would need PASTA, and these arrivals are not Poisson."),
            (size * (size - 1) / 2 * each / 60, "That is the number *waiting*."),
            (size * each / 60, "That is the share of time for which the kiosk is busy."),
        ],
        hints=["Add up their stays, and use Little's law."],
        solution=rf"Their stays are 1, 2, …, {size} services long, which adds up to "
        rf"{num(size * (size + 1) / 2 * each)} "
        "minutes in each hour. Divide by 60. The clock sees a much quieter kiosk than the customers do.",
    )


@question("Moments from a transform", "harder")
def transform_variance(pick: Pick) -> Number:
    d, m = pick(3, 2, 4, 1), pick(5, 6, 7)
    return Number(
        statement=rf"A service time, in minutes, has the transform $\tilde S(s) = e^{{-{d}s}}/(1 + {m}s)$. "
        r"Find $E[S^2]$.",
        answer=m**2 + (d + m) ** 2,
        unit="min²",
        mistakes=[
            (m**2, "That is the variance. Add $E[S]^2$."),
            (d**2 + 2 * m**2, "Second moments do not add. Variances do."),
            ((d + m) ** 2, "That is $E[S]^2$. Add the variance."),
        ],
        hints=["Differentiate twice at 0, or recognize the product as the transform of a sum."],
        solution=f"It is a constant {d} plus an exponential with mean {m}. So the mean is {d + m} and the variance "
        f"{m**2}, and $E[S^2] = {m**2} + {d + m}^2$.",
    )


@question("The area in Python", "harder")
def area_program(pick: Pick) -> Function:
    def mean_number(arrivals: list[float], departures: list[float], t: float) -> float:
        """The average of N over the time from 0 to t."""
        stays = [min(left, t) - came for came, left in zip(arrivals, departures, strict=True) if came < t]
        return sum(stays) / t

    def not_cut(arrivals: list[float], departures: list[float], t: float) -> float:
        return sum(left - came for came, left in zip(arrivals, departures, strict=True) if came < t) / t

    def latecomers(arrivals: list[float], departures: list[float], t: float) -> float:
        return sum(min(left, t) - came for came, left in zip(arrivals, departures, strict=True)) / t

    log = [1, 2, 8], [5, 7, 12]
    return Function(
        statement="Given each customer's times of arrival and departure, find the exact time-average number in the "
        "system up to time `t`. You do not need to build $N(t)$.",
        answer=mean_number,
        cases=[(*log, 20), (*log, 10), (*log, 6), ([0.25], [0.75], 2)],
        mistakes=[
            (not_cut, "A stay that runs past `t` counts only up to `t`."),
            (latecomers, "Someone who arrives after `t` adds nothing."),
        ],
        hints=["Count the area customer by customer."],
        solution="The area under $N$ is the total of the stays, each cut off at `t`.",
    )


@question("Only the exponential", "hard")
def only_memoryless(pick: Pick) -> Proof:
    product = r"Memorylessness says that $P(X > u + x \mid X > u) = P(X > x)$, which is $g(u + x) = g(u)\,g(x)$."
    differentiate = (
        r"Differentiate the equation for $g(u + x)$ in $x$, at $x = 0$. With $\lambda = -g'(0)$, that gives "
        r"$g'(u) = -\lambda g(u)$."
    )
    solve = r"The only solution of the differential equation with $g(0) = 1$ is $g(u) = e^{-\lambda u}$."
    positive = (
        r"A tail must fall to zero, and $e^{-\lambda u}$ does so only if $\lambda > 0$. So $X$ is exponential with "
        r"rate $\lambda$."
    )
    return Proof(
        statement="Let $g(x) = P(X > x)$ be differentiable, with $g(0) = 1$. Show that if $X$ is memoryless, then it "
        "is exponential.",
        steps=[product, differentiate, solve, positive],
        mistakes=[
            (
                "Memorylessness says that the time $u$ already spent makes no difference, which is $g(u + x) = g(x)$.",
                "It makes no difference *given* that $X$ has lasted until $u$. Without that condition, lasting "
                "longer is less likely.",
            ),
            (
                "$X$ is as likely to end in one short interval as in any other of that length, so $g'(u) = g'(0)$ "
                "for every $u$.",
                "That describes a uniform law. With no memory, the chance is the same only among those that have "
                "lasted so far, and they get fewer.",
            ),
            (
                "No probability is above 1, so $g$ is greatest at $x = 0$, and therefore $g'(0) = 0$.",
                "A maximum at the *end* of a range need not be flat. Try $g(x) = e^{-x}$.",
            ),
        ],
        hints=["Write memorylessness as an equation for $g(u + x)$.", "Differentiate in $x$, and then put $x = 0$."],
        solution=r"Memorylessness says that $g(u + x) = g(u)\,g(x)$. Differentiating in $x$ at $x = 0$ gives "
        r"$g'(u) = -\lambda g(u)$, where $\lambda = -g'(0)$. The only solution with $g(0) = 1$ is $e^{-\lambda u}$. "
        r"Since $g$ must fall to zero, $\lambda > 0$.",
    )


@question("Tea or coffee", "routine")
def tea_or_coffee(pick: Pick) -> Number:
    hourly, tea, minutes, coffees = pick(12, 15, 9), pick(25, 20, 30), pick(20, 15, 30), pick(7, 8, 9)
    q, everyone = tea / 100, hourly * minutes / 60
    return Number(
        statement=f"{hourly} customers an hour reach a cart as a Poisson process. Each wants tea with a chance of "
        f"{tea}%, independently of the others, and otherwise coffee. In the last {minutes} minutes, {coffees} came for "
        "coffee. What is the probability that nobody came for tea in that time?",
        answer=exp(-q * everyone),
        mistakes=[
            (
                (1 - q) ** coffees,
                f"That supposes that exactly {coffees} customers came in all. The total is not known.",
            ),
            (exp(-everyone), "That is the chance that nobody comes at all. Use the rate of the tea drinkers."),
        ],
        hints=["What kind of process do the tea drinkers form? What does the other stream tell you about it?"],
        solution="The two streams are independent Poisson processes, so the count for coffee does not matter. The "
        rf"count for tea has the mean ${num(q)} \times {num(everyone)} = {num(q * everyone)}$, and is zero with "
        rf"probability $e^{{-{num(q * everyone)}}} = {num(exp(-q * everyone))}$.",
    )
