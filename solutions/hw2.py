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
                    solution=rf"By PASTA it is $\rho = ({hourly}/60) \times {mean}$.",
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
                    solution=rf"$E[S^2] = 2(1-\rho)E[W]/\lambda$, with $\lambda = {num(rate)}$ per min.",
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
                    solution=rf"Now $\lambda = {num(up * rate)}$ and $\rho = {num(up * rho)}$, with $E[S^2]$ "
                    r"as before. "
                    f"The wait grows by {percent(later / wait - 1)}.",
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
                    solution=f"$E[S] = {d}/(1 - {p})$.",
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
                    solution=rf"The variance is ${d}^2 \times {p}/{num(1 - p)}^2 = {num(second - mean**2)}$. "
                    r"Add $E[S]^2$.",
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
                    solution=rf"$\rho = {num(rate * mean)}$, so P-K gives $E[W] = {num(wait)}$ ms. Add $E[S]$.",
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
                    solution=rf"The M/D/1 wait is ${rho} \times {short}/(2 \times {num(1 - rho)})$ s. Add {short} s.",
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
                    solution=rf"The rates are ${rho}/{short}$ and ${rho}/{long}$ per second, and the services are now "
                    rf"{num(short / 2)} s and {num(long / 2)} s. The load is still {rho}. Each kind adds its "
                    r"rate times "
                    rf"half its squared service to $E[R]$, which comes to {num(seed)} s. So "
                    rf"$E[W] = {num(seed / (1 - rho))}$ "
                    f"s, and the job's own service adds {num(short / 2)} s. Pooling has hurt the short jobs.",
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
                    solution=rf"$\rho$ and $c^2$ are unchanged, and $E[S]$ is divided by {k}. So it is $t/{k}$.",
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
                    solution=r"In $E[N] = \lambda E[T]$ the two changes cancel. It is the same film, run faster.",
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
        solution=r"A share $\rho$ of customers wait, and the rest add nothing to $E[W]$. So divide P-K by "
        r"$\rho$, to get "
        rf"${m}(1 + c^2)/(2(1-\rho))$. At light load it tends to $E[S_e]$, and not to zero.",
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
    problem = Function(
        statement="You have a list of measured service times, and a target for the mean wait in the same unit. Write "
        "a function that gives the highest Poisson arrival rate that meets the target.",
        answer=highest_rate,
        cases=[([1, 3], 5), *hidden],
        mistakes=[
            (variance_only, "You used the variance for $E[S^2]$."),
            (as_constant, "You squared the mean. Take the mean of the squares."),
            (gives_load, r"That is the load $\rho$. Divide by $E[S]$ for the rate."),
        ],
        hints=[r"$\lambda$ appears in P-K twice: once on top, and once inside $\rho$."],
        solution=r"With $w$ for the target, P-K says $2w(1 - \lambda E[S]) = \lambda E[S^2]$. So "
        r"$\lambda = 2w/(E[S^2] + 2wE[S])$.",
    )
    return Parts("", [Part(problem, points=4)])
