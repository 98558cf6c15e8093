"""Homework on Chapter 3."""

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick

TITLE = "Homework 2: The Pollaczek–Khinchine mean"


@task("Next year's queue")
def forecast(pick: Pick) -> Parts:
    hourly, mean = pick(9, 10, 11, 12), pick(3, 3.2, 3.5, 3.8)
    wait, growth = pick(8, 9, 11, 12, 14), pick(0.2, 0.15, 0.1)
    rate, up = hourly / 60, 1 + growth
    rho = rate * mean
    second = 2 * (1 - rho) * wait / rate
    later = up * rate * second / (2 * (1 - up * rho))
    return Parts(
        f"Customers reach a post office counter as a Poisson process, {hourly} an hour. A service takes {mean} minutes "
        f"on average, and the mean wait before service is {wait} minutes. Nobody has measured the variance.",
        [
            Part(
                Number(
                    statement="What share of customers have to wait?",
                    answer=rho,
                    mistakes=[(1 - rho, "That is the share who are served at once.")],
                    hints=["By PASTA, it is the share of time for which the counter is busy."],
                    solution=rf"""
                    A customer has to wait exactly when they find the counter busy. Poisson arrivals see time averages
                    (PASTA), so the share who do is the share of time for which it is busy, $\rho = \lambda E[S]$.

                    The service is in minutes, so the rate must be in customers per minute:

                    $$ \rho = \frac{{{hourly}}}{{60}} \times {mean} = {num(rho)}. $$

                    Reread Chapter 1, “Poisson arrivals see time averages”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="What must $E[S^2]$ be?",
                    answer=second,
                    unit="min²",
                    mistakes=[
                        (second - mean**2, "That is the variance. The second moment also includes $E[S]^2$."),
                        (2 * (1 - rho) * (wait - mean) / rate, "The figure given is the wait: no service is in it."),
                        (2 * mean**2, "That would be so for exponential service. Use the measured wait."),
                    ],
                    hints=["Solve P-K for $E[S^2]$."],
                    solution=rf"""
                    P-K ties the mean wait to $E[S^2]$, and here it is the wait that has been measured. So start from

                    $$ E[W] = \frac{{\lambda E[S^2]}}{{2(1-\rho)}}, $$

                    and get $E[S^2]$ alone: multiply by $2(1-\rho)$, and divide by $\lambda$. With $\rho$ from (a), and
                    the rate per minute,

                    $$ E[S^2] = \frac{{2 \times (1 - {num(rho, 5)}) \times {wait}}}{{{hourly}/60}} = {num(second)}. $$

                    Reread Chapter 3, “Closing the loop”.
                    """,
                ),
                carried=f"2*(1 - a)*{wait}*60/{hourly}",
            ),
            Part(
                Number(
                    statement=f"Next year, {percent(growth)} more customers will come, and services will be as they "
                    "are now. What will the mean wait be?",
                    answer=later,
                    unit="min",
                    mistakes=[
                        (up * wait, r"The wait is not proportional to $\lambda$, because $1 - \rho$ shrinks too."),
                        (later / up, r"$\lambda$ is on top of the formula as well."),
                        (later + mean, "That is the time in the system. The wait stops when service starts."),
                    ],
                    hints=[r"$E[S^2]$ stays as it is. Which two things change?"],
                    solution=rf"""
                    The services do not change, so $E[S^2]$ is still that of (b). The arrival rate grows by the factor
                    {num(up)}, and it comes into P-K twice: on top, and inside the load. Per minute,

                    $$ \lambda = {num(up)} \times \frac{{{hourly}}}{{60}} = {num(up * rate, 5)}, $$

                    and the new load is

                    $$ \rho = {num(up * rate, 5)} \times {mean} = {num(up * rho, 5)}. $$

                    That is still below 1, so P-K applies:

                    $$ E[W] = \frac{{{num(up * rate, 5)} \times {num(second, 5)}}}{{2 \times (1 - {num(up * rho, 5)})}}
                    = {num(later)}. $$

                    So {percent(growth)} more customers make the wait {percent(later / wait - 1)} longer, because the
                    spare capacity, $1 - \rho$, shrinks as well.

                    Reread Chapter 3, “Load times variability”.
                    """,
                ),
                points=2,
                carried=f"{up!r}*{hourly}/60*b/(2*(1 - {up!r}*a))",
            ),
        ],
    )


@task("Try, try again")
def resend(pick: Pick) -> Parts:
    d, p, per_second = pick(2, 2.5, 3, 4), pick(0.15, 0.2, 0.25, 0.3), pick(100, 120, 140, 150)
    rate, mean, second = per_second / 1000, d / (1 - p), d**2 * (1 + p) / (1 - p) ** 2
    wait = rate * second / (2 * (1 - rate * mean))
    return Parts(
        f"{per_second} packets a second reach a radio link as a Poisson process. One transmission takes {d} ms, and "
        f"fails with probability {p}, independently of all others. A failed packet is sent again at once, until it "
        "gets through. (The number of tries is geometric: if each fails with probability $p$, it has mean $1/(1-p)$ "
        "and variance $p/(1-p)^2$.)",
        [
            Part(
                Number(
                    statement="Treat all the tries for one packet as its service. What is $E[S]$?",
                    answer=mean,
                    unit="ms",
                    mistakes=[(d * (1 + p), "A second try can fail too."), (d / p, f"{p} is the chance of *failure*.")],
                    hints=["Multiply the mean number of tries by the time for one."],
                    solution=rf"""
                    The link is tied up until the packet gets through, so to those behind it all of its tries are one
                    service. With $n$ tries, that takes ${d}n$ ms. The mean number of tries is $1/(1-p)$, where
                    $p = {p}$ is the chance of failure. So

                    $$ E[S] = \frac{{{d}}}{{1 - {p}}} = {num(mean)}. $$

                    Reread Chapter 3, “What you wait for”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="What is $E[S^2]$?",
                    answer=second,
                    unit="ms²",
                    mistakes=[
                        (second - mean**2, "That is the variance. Add $E[S]^2$."),
                        (mean**2, "The number of tries varies, so the service is not constant."),
                        (d * p / (1 - p) ** 2 + mean**2, f"Multiplying by {d} multiplies a variance by ${d}^2$."),
                    ],
                    hints=["Find the variance of $S$ first."],
                    solution=rf"""
                    We are given the variance of the number of tries, so go by way of the variance of $S$. Multiplying a
                    random number by {d} multiplies its variance by ${d}^2$:

                    $$ \operatorname{{Var}}(S) = {d}^2 \times \frac{{{p}}}{{(1 - {p})^2}}
                    = {num(second - mean**2, 5)}. $$

                    The second moment is the variance plus the square of the mean from (a):

                    $$ E[S^2] = {num(second - mean**2, 5)} + {num(mean, 5)}^2 = {num(second)}. $$

                    Reread Chapter 2, “First route: the sawtooth”.
                    """,
                ),
                carried=f"{second - mean**2!r} + a^2",
            ),
            Part(
                Number(
                    statement="What is the mean time from a packet's arrival until it has got through?",
                    answer=wait + mean,
                    unit="ms",
                    mistakes=[
                        (wait, "That is only the wait before its first try."),
                        (wait + d, "Its own service includes its own failed tries."),
                    ],
                    hints=["Put the rate in packets per millisecond."],
                    solution=rf"""
                    A packet first waits for the link, and then has its own service, failed tries and all. So we want
                    $E[W] + E[S]$.

                    The times are in ms, so the rate must be in packets per ms: ${per_second}/1000 = {num(rate, 5)}$.
                    The load is

                    $$ \rho = {num(rate, 5)} \times {num(mean, 5)} = {num(rate * mean, 5)}. $$

                    That is below 1, so P-K gives the wait, as $\lambda E[S^2]$ over $2(1-\rho)$:

                    $$ E[W] = \frac{{{num(rate, 5)} \times {num(second, 5)}}}{{2 \times (1 - {num(rate * mean, 5)})}}
                    = {num(wait, 5)}. $$

                    Now add the packet's own service:

                    $$ E[T] = {num(wait, 5)} + {num(mean, 5)} = {num(wait + mean)}. $$

                    Reread Chapter 3, “One formula, four quantities”.
                    """,
                ),
                points=2,
                carried=f"a + {rate!r}*b/(2*(1 - {rate!r}*a))",
            ),
        ],
    )


@task("One fast server, or two slow ones?")
def pooling(pick: Pick) -> Parts:
    short, long, rho = pick(1, 2, 3), pick(30, 36, 40, 48, 60), pick(0.4, 0.5, 0.6, 0.7, 0.75)
    apart = short + rho * short / (2 * (1 - rho))
    seed = rho * (short + long) / 8
    shared = short / 2 + seed / (1 - rho)
    return Parts(
        f"Short jobs take exactly {short} s, and long ones exactly {long} s. Each kind arrives as a Poisson process, "
        f"and has a server of its own, which is busy {percent(rho)} of the time.",
        [
            Part(
                Number(
                    statement="What is the mean time in the system for a short job?",
                    answer=apart,
                    unit="s",
                    mistakes=[
                        (apart - short, "That is the wait. Add the job's own service."),
                        (short / (1 - rho), "That is M/M/1. These services are constant."),
                    ],
                    hints=["Its queue is M/D/1."],
                    solution=rf"""
                    With a server of their own, the short jobs never meet a long one. Their queue is M/D/1, where every
                    service is the same, $d$. Then $E[S^2] = d^2$, and the top of P-K is $\lambda d^2 = \rho d$:

                    $$ E[W] = \frac{{{rho} \times {short}}}{{2 \times (1 - {rho})}} = {num(apart - short, 5)}. $$

                    The time in the system also has the job's own service in it:

                    $$ E[T] = {num(apart - short, 5)} + {short} = {num(apart)}. $$

                    Reread Chapter 3, “The best case, and the lack of a worst”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="The two servers are replaced by one that is twice as fast, with a single queue, first "
                    "come first served. What is the mean time in the system for a short job now?",
                    answer=shared,
                    unit="s",
                    mistakes=[
                        (apart / 2, "Short jobs now also wait behind long ones."),
                        (
                            short / 2 + 4 * seed / (1 - rho),
                            "Twice the speed halves every service, inside $E[S^2]$ too.",
                        ),
                        (short / 2 + 2 * seed / (1 - rho), "Halving a service divides its square by 4, not by 2."),
                    ],
                    hints=[r"Find each kind's arrival rate. Then $\lambda E[S^2]$ is a sum over the two kinds."],
                    solution=rf"""
                    Two Poisson streams together are a Poisson stream, so this is one M/G/1 queue. We need its load and
                    its mean residual.

                    Each old server had the load {rho}, and a rate is a load divided by a service time. So the rates are
                    ${rho}/{short}$ and ${rho}/{long}$ per second. The new server halves the services, to
                    {num(short / 2)} s and {num(long / 2)} s. It gets twice the work and does it twice as fast, so its
                    load is still {rho}.

                    Each kind adds its rate times half its squared service to $E[R]$. The short jobs add

                    $$ \frac{{{rho}}}{{{short}}} \times \frac{{{num(short / 2)}^2}}{{2}} = {num(rho * short / 8, 5)}, $$

                    and the long ones add

                    $$ \frac{{{rho}}}{{{long}}} \times \frac{{{num(long / 2)}^2}}{{2}} = {num(rho * long / 8, 5)}. $$

                    In a single queue both kinds have the same mean wait, $E[R]/(1-\rho)$:

                    $$ E[W] = \frac{{{num(rho * short / 8, 5)} + {num(rho * long / 8, 5)}}}{{1 - {rho}}}
                    = {num(seed / (1 - rho), 5)}. $$

                    A short job then needs its own service:

                    $$ E[T] = {num(seed / (1 - rho), 5)} + {num(short / 2)} = {num(shared)}. $$

                    That is worse than the {num(apart)} s of (a). The server is faster, but short jobs now get stuck
                    behind long ones.

                    Reread Chapter 3, “Closing the loop”.
                    """,
                ),
                points=3,
            ),
        ],
    )


@task("More customers, more speed")
def scaling(pick: Pick) -> Parts:
    k = pick(2, 3, 4, 5)
    return Parts(
        f"In an M/G/1 queue, the mean time in the system is $t$. The arrival rate is then multiplied by {k}, and every "
        f"service time is divided by {k}.",
        [
            Part(
                Formula(
                    statement="What is the mean time in the system now?",
                    answer=f"t/{k}",
                    point=lambda rng: {"t": rng.uniform(1, 20)},
                    mistakes=[
                        ("t", "The load is the same, but the time scale is not."),
                        (f"t/{k * k}", r"$E[S^2]$ is divided by that much, but $\lambda$ has grown."),
                    ],
                    hints=["Which of the three factors of P-K changes?"],
                    solution=rf"""
                    Write P-K as a product, so that each factor can be looked at alone, and add the service:

                    $$ E[T] = \left(\frac{{\rho}}{{1-\rho}} \cdot \frac{{1 + c^2}}{{2}} + 1\right) E[S]. $$

                    The load $\rho = \lambda E[S]$ stays as it was, since one factor is multiplied by {k} and the other
                    is divided by {k}. So does $c^2$, since the mean and the standard deviation shrink together. That
                    leaves only the last factor, $E[S]$, which is divided by {k}. So the new mean time is

                    $$ E[T] = \frac{{t}}{{{k}}}. $$

                    Reread Chapter 3, “Load times variability”.
                    """,
                )
            ),
            Part(
                Choice(
                    statement="What happens to the mean number in the system?",
                    answer="It stays the same.",
                    mistakes=[
                        (f"It is divided by {k}.", "Each customer stays less long, but more of them come."),
                        (f"It is multiplied by {k}.", "More customers come, but each stays less long."),
                        ("It depends on the service law.", "The *change* is the same for every law."),
                    ],
                    hints=["Use Little's law."],
                    solution=rf"""
                    The mean number stays the same. Little's law turns a time into a number, $E[N] = \lambda E[T]$, so
                    before the change it was $\lambda t$. Now {k} times as many customers come, and by (a) each stays
                    $1/{k}$ as long:

                    $$ E[N] = {k}\lambda \times \frac{{t}}{{{k}}} = \lambda t. $$

                    Nothing here used the service law. It is the same film run {k} times as fast, and every frame shows
                    as many customers as it did before.

                    Reread Chapter 3, “One formula, four quantities”.
                    """,
                )
            ),
        ],
    )


@task("For those who do wait")
def unlucky_wait(pick: Pick) -> Parts:
    m = pick(2, 4, 6, 8, 10)
    problem = Formula(
        statement=rf"An M/G/1 queue has load $\rho$. Its service time has mean {m} minutes and coefficient "
        r"of variation "
        "$c$. Find the mean wait, in minutes, of just those customers who find the server busy.",
        answer=f"{m}(1 + c^2)/(2(1 - ρ))",
        point=lambda rng: {"ρ": rng.uniform(0.2, 0.9), "c": rng.uniform(0.3, 2.5)},
        mistakes=[
            (f"{m}ρ(1 + c^2)/(2(1 - ρ))", "That is the mean over everyone, including those who wait 0."),
            (f"{m}(1 + c^2)/2", "That is only the residual service. Others may be in line."),
            (f"{m}(1 + c)/(2(1 - ρ))", "The formula has $c^2$, not $c$."),
        ],
        hints=["$E[W]$ is an average of this and of zero. With what weights?"],
        solution=rf"""
        P-K averages over everyone, so split the customers into two groups. By PASTA, a share $\rho$ find the server
        busy; call their mean wait $w$. The others wait 0. So

        $$ E[W] = \rho\,w + (1 - \rho) \times 0. $$

        In terms of $c$, and with a mean service of {m} minutes, P-K says

        $$ E[W] = \frac{{\rho}}{{1-\rho}} \times \frac{{1 + c^2}}{{2}} \times {m}. $$

        Set the two equal, and cancel $\rho$:

        $$ w = \frac{{{m}(1 + c^2)}}{{2(1-\rho)}}. $$

        At light load this tends to $E[S_e]$, and not to zero: whoever does wait must sit out the rest of a service.

        Reread Chapter 3, “Load times variability”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("How many can we take?")
def capacity(pick: Pick) -> Parts:
    def highest_rate(sizes: list[float], target: float) -> float:
        """The arrival rate at which E[W] equals `target`, if each of `sizes` is equally likely."""
        mean = sum(sizes) / len(sizes)
        second = sum(size**2 for size in sizes) / len(sizes)
        return 2 * target / (second + 2 * target * mean)

    def with_second_moment(sizes: list[float], target: float, times_mean_squared: float, variance: float) -> float:
        mean = sum(sizes) / len(sizes)
        return 2 * target / (times_mean_squared * mean**2 + variance + 2 * target * mean)

    def variance_only(sizes: list[float], target: float) -> float:
        mean = sum(sizes) / len(sizes)
        return with_second_moment(sizes, target, 0, sum((size - mean) ** 2 for size in sizes) / len(sizes))

    def as_constant(sizes: list[float], target: float) -> float:
        return with_second_moment(sizes, target, 1, 0)

    def gives_load(sizes: list[float], target: float) -> float:
        return highest_rate(sizes, target) * sum(sizes) / len(sizes)

    def times(count: int, low: float, high: float) -> list[float]:
        return [round(pick.between(low, high), 2) for _ in range(count)]

    def case(sizes: list[float], low: float, high: float) -> tuple[list[float], float]:
        return sizes, times(1, low, high)[0]

    hidden = [
        case(times(1, 2, 9), 1, 9),  # a constant service
        case(times(6, 2, 20), 0.1, 0.5),  # a target so strict that the server is nearly always idle
        case(times(4, 0.2, 1) + times(2, 4, 9), 40, 90),  # one so loose that the load is nearly 1
        case(times(9, 0.2, 2) + times(1, 40, 90), 3, 20),  # one long job makes most of E[S^2]
        case(times(1, 1, 2) * 4 + times(2, 5, 12), 1, 9),  # each repeat counts
        case([0, *times(3, 2, 14), 0, *times(2, 0.5, 2)], 1, 9),  # some jobs need nothing
        *(
            case(times(count - 3, 0.2 * scale, 4 * scale) + times(3, 4 * scale, 12 * scale), scale, 12 * scale)
            for count, scale in ((8, 1), (10, 0.1), (11, 3), (12, 1), (14, 8), (16, 0.5))
        ),
    ]
    one, other, goal = 1, 3, 5
    m1, m2 = (one + other) / 2, (one**2 + other**2) / 2
    problem = Function(
        statement="You have a list of measured service times, and a target for the mean wait in the same unit. Write "
        "a function that gives the highest Poisson arrival rate that meets the target.",
        answer=highest_rate,
        cases=[([one, other], goal), *hidden],
        mistakes=[
            (variance_only, "You used the variance for $E[S^2]$."),
            (as_constant, "You squared the mean. Take the mean of the squares."),
            (gives_load, r"That is the load $\rho$. Divide by $E[S]$ for the rate."),
        ],
        hints=[r"$\lambda$ appears in P-K twice: once on top, and once inside $\rho$."],
        solution=rf"""
        The mean wait rises with the arrival rate, so the highest rate allowed is the one at which it equals the target,
        $w$. The rate is in P-K twice, since $\rho = \lambda E[S]$. Set $E[W] = w$, and clear the fraction:

        $$ 2w\,(1 - \lambda E[S]) = \lambda E[S^2]. $$

        This is linear in $\lambda$, so no search is needed. Collect its terms on one side, and divide:

        $$ \lambda = \frac{{2w}}{{E[S^2] + 2w\,E[S]}}. $$

        In the example the sizes are {one} and {other}, and $w = {goal}$. Their mean is
        $({one} + {other})/2 = {num(m1, 5)}$, and the mean of their squares is $({one}^2 + {other}^2)/2 = {num(m2, 5)}$.
        So

        $$ \lambda = \frac{{2 \times {goal}}}{{{num(m2, 5)} + 2 \times {goal} \times {num(m1, 5)}}}
        = {num(highest_rate([one, other], goal))}. $$

        Reread Chapter 3, “Closing the loop”.
        """,
    )
    return Parts("", [Part(problem, points=4)])
