"""Chapter 2's quick checks and exercises, in the order in which the chapter asks them."""

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 2

HALF_A_MEAN = "That is $E[S]/2$, which is right only for a constant time. Long ones are met more often."
VARIANCE_ONLY = r"You used the variance for $E[S^2]$. The second moment is $\operatorname{Var}(S) + E[S]^2$."
SD_NOT_SQUARED = "You added the standard deviation to $E[S]^2$. Square it first, to get the variance."
NOT_HALVED = "That is the *whole* length of the one you land in. On average, half of it is still to come."


@question("Which job do you meet?", "quick")
def which_job(pick: Pick) -> Number:
    short, long, rare = pick(2, 1, 3), pick(12, 15, 20, 10), pick(0.2, 0.1, 0.25)
    mean = (1 - rare) * short + rare * long
    return Number(
        statement=f"At another printer, {percent(rare)} of jobs take {long} minutes and the rest take {short}. "
        "You find it running. What is the probability that it is on a long job?",
        answer=rare * long / mean,
        mistakes=[
            (
                rare,
                "That is the long jobs' share of the *jobs*. You need their share of the printing *time*.",
            ),
            (long / (long + short), "You weighted by length, but forgot that short jobs are more common."),
            (1 - rare * long / mean, "That is the chance of a *short* job."),
        ],
        hints=["Take 100 jobs. How many minutes go to long jobs, and how many to all of them?"],
        solution=f"Of 100 jobs, the long ones take {num(100 * rare)} × {long} = {num(100 * rare * long)} minutes "
        f"and the short ones {num(100 - 100 * rare)} × {short} = {num(100 * (1 - rare) * short)}. The long "
        f"jobs' share of the time is {num(100 * rare * long)}/{num(100 * mean)}.",
    )


@question("Fewer, longer jobs", "quick")
def triangles(pick: Pick) -> Choice:
    m = pick(2, 3, 4, 5)
    return Choice(
        statement=f"Every job becomes {m} times as long, and the arrival rate is divided by {m}. The server "
        "is as busy as before. What happens to $E[R]$?",
        answer=f"It is multiplied by {m}.",
        mistakes=[
            (
                "It stays the same.",
                r"$\rho$ stays the same, but $E[R]$ depends on the *square* of the lengths.",
            ),
            (
                f"It is multiplied by {m * m}.",
                "Each triangle's area grows that much, but there are fewer of them.",
            ),
            (f"It is divided by {m}.", "There are fewer triangles, but each is both taller and wider."),
        ],
        hints=["What happens to the area of one triangle? And to the number of triangles in an hour?"],
        solution=rf"$E[S^2]$ is multiplied by {m * m} and $\lambda$ is divided by {m}, so $\lambda E[S^2]/2$ is "
        f"multiplied by {m}. At the same load, a few big jobs are more in the way than many small ones.",
    )


@question("Time left", "quick")
def time_left(pick: Pick) -> Number:
    mean, sd = pick(4, 5, 8, 10), pick(6, 3, 12, 7)
    second = mean**2 + sd**2
    return Number(
        statement=f"Phone calls last {mean} minutes on average, with a standard deviation of {sd} minutes. "
        "You find the line in use. What is the mean time until that call ends?",
        answer=second / (2 * mean),
        unit="min",
        mistakes=[
            (mean / 2, HALF_A_MEAN),
            (sd**2 / (2 * mean), VARIANCE_ONLY),
            ((mean**2 + sd) / (2 * mean), SD_NOT_SQUARED),
            (mean / 2 * (1 + sd / mean), "You used $c$ where the formula has $c^2$."),
            (second / mean, NOT_HALVED),
        ],
        hints=["You know that the line is busy, so you want $E[S_e]$.", rf"$E[S^2] = {sd}^2 + {mean}^2$."],
        solution=rf"$E[S^2] = {sd}^2 + {mean}^2 = {second}$ min², so "
        rf"$E[S_e] = {second}/(2 \times {mean}) = {num(second / (2 * mean))}$ min.",
    )


@question("Busy or not", "quick")
def busy_or_not(pick: Pick) -> Number:
    rho, excess = pick(0.4, 0.3, 0.7, 0.8), pick(6, 5, 9, 12)
    return Number(
        statement=f"A server is busy {percent(rho)} of the time. Customers who find it busy see, on average, "
        f"{excess} minutes of the current service left. What is the mean remaining service over *all* "
        "arrivals, which are Poisson?",
        answer=rho * excess,
        unit="min",
        mistakes=[
            (excess, r"That leaves out the factor $\rho$: those who find the server idle see zero."),
            (rho**2 * excess, r"You applied the factor $\rho$ twice. Once is enough."),
            (excess / rho, r"Adding customers who see zero must *lower* the mean. Multiply by $\rho$."),
            ((1 - rho) * excess, r"The chance of finding the server busy is $\rho$, not $1 - \rho$."),
        ],
        hints=["What do the other customers see?"],
        solution=rf"By PASTA a share {rho} of arrivals see a mean of {excess} min, and the rest see 0. "
        rf"So $E[R] = {rho} \times {excess} = {num(rho * excess)}$ min.",
    )


@question("A constant service", "quick")
def residual_tail(pick: Pick) -> Number:
    length, x = pick(10, 12, 15, 20), pick(3, 4, 2, 7)
    return Number(
        statement=f"A scan always takes exactly {length} minutes. You find the scanner in use. What is the "
        f"probability that more than {x} minutes of that scan remain?",
        answer=1 - x / length,
        mistakes=[
            (1, f"That is $P(S > {x})$, for a whole scan. Part of this one is already done."),
            (x / length, f"That is the chance that *less* than {x} minutes remain."),
            (1 / length, f"That is the height of the density. You need its area to the right of {x}."),
        ],
        hints=[rf"$\bar F(x) = 1$ for $x < {length}$, and 0 after that. Sketch $\bar F(x)/E[S]$."],
        solution=f"The density is flat, at $1/{length}$, from 0 to {length}. Its area to the right of {x} is "
        f"${length - x}/{length}$.",
    )


@question("The bus stop", "routine")
def bus_stop(pick: Pick) -> Number:
    short, long = pick(4, 5, 2, 6), pick(16, 25, 18, 14)
    mean, second = (short + long) / 2, (short**2 + long**2) / 2
    return Number(
        statement=f"The gap between buses is {short} minutes or {long} minutes, with equal probability. You "
        "reach the stop at a random moment. What is your mean wait for the next bus?",
        answer=second / (2 * mean),
        unit="min",
        mistakes=[
            (mean / 2, HALF_A_MEAN),
            (second / mean, NOT_HALVED),
            (mean, "The wait equals the mean gap only if $c^2 = 1$, as with exponential gaps."),
            ((second - mean**2) / (2 * mean), VARIANCE_ONLY),
        ],
        hints=[
            "Think of each gap as a service. This server is never idle.",
            f"The second moment is the average of ${short}^2$ and ${long}^2$.",
        ],
        solution=rf"""
        The gaps have mean {num(mean)} min and second moment $({short}^2 + {long}^2)/2 = {num(second)}$ min².
        You always land inside a gap, so the mean wait is

        $$E[S_e] = \frac{{{num(second)}}}{{2 \times {num(mean)}}} = {num(second / (2 * mean))} \text{{ min}}.$$

        The same number of buses, evenly spaced, would make it {num(mean / 2)} min.
        """,
    )


@question("The height of the sawtooth", "routine")
def sawtooth_mean(pick: Pick) -> Number:
    hourly, mean, sd = pick(9, 6, 8, 10), pick(4, 3, 5), pick(3, 2, 6)
    rate, second = hourly / 60, mean**2 + sd**2
    answer = rate * second / 2
    return Number(
        statement=f"{hourly} jobs an hour reach a machine. Service has a mean of {mean} minutes and a standard "
        f"deviation of {sd} minutes. Find $E[R]$, the mean remaining service at a random moment, counting zero "
        "when the machine is idle.",
        answer=answer,
        unit="min",
        mistakes=[
            (second / (2 * mean), r"That is $E[S_e]$, given a busy machine. The factor $\rho$ is missing."),
            (answer * rate * mean, r"You applied $\rho$ twice: $\lambda E[S^2]/2$ already contains it."),
            (rate * sd**2 / 2, VARIANCE_ONLY),
            (rate * (mean**2 + sd) / 2, SD_NOT_SQUARED),
            (rate * mean**2 / 2, "You used $E[S]^2$ for $E[S^2]$. Add the variance."),
            (2 * answer, "A triangle is *half* of its base times its height."),
        ],
        hints=["Put the arrival rate in jobs per minute.", r"$E[R] = \lambda E[S^2]/2$."],
        solution=rf"$\lambda = {num(rate)}$ per min and $E[S^2] = {sd}^2 + {mean}^2 = {second}$ min². So "
        rf"$E[R] = {num(rate)} \times {second}/2 = {num(answer)}$ min.",
    )


@question("From a log book", "routine")
def sawtooth_record(pick: Pick) -> Number:
    sizes, window = [pick(2, 3, 4), pick(10, 12, 14), pick(5, 6, 7), pick(1, 3)], pick(30, 40, 45)
    area, busy = sum(size**2 for size in sizes) / 2, sum(sizes)
    return Number(
        statement=f"In a window of {window} minutes, a server starts and finishes four jobs, which take "
        f"{sizes[0]}, {sizes[1]}, {sizes[2]} and {sizes[3]} minutes. It is idle for the rest of the window. "
        "What is the average of $R(t)$ over the whole window?",
        answer=area / window,
        unit="min",
        mistakes=[
            (area / busy, "You divided by the busy time. The idle minutes count too, with $R(t) = 0$."),
            (2 * area / window, "Each job makes a triangle, not a square."),
            (busy / 8, "That is half the mean job. It gives each job one vote, where each *minute* has one."),
            (area / 4, "That is the mean area of a triangle. Divide the total area by the time."),
        ],
        hints=[
            "Sketch the sawtooth. Does it matter when the jobs start?",
            "Average height is area over length.",
        ],
        solution=f"The triangles have a total area of $({' + '.join(f'{size}^2' for size in sizes)})/2 = "
        f"{num(area)}$ min², wherever they stand. Dividing by {window} min gives {num(area / window)} min.",
    )


@question("Two classes of job", "harder")
def two_classes(pick: Pick) -> Number:
    gap_1, gap_2, size_1, size_2 = pick(25, 20, 40), pick(30, 50, 60), pick(4, 8, 3), pick(16, 12, 10)
    load_1, load_2 = size_1 / gap_1, size_2 / gap_2
    share, by_count = load_1 / (load_1 + load_2), gap_2 / (gap_1 + gap_2)
    answer = (share * size_1 + (1 - share) * size_2) / 2
    return Number(
        statement=f"Two Poisson streams share a server. Small jobs come every {gap_1} minutes on average and "
        f"take exactly {size_1} minutes. Large jobs come every {gap_2} minutes on average and take exactly "
        f"{size_2}. Given that the server is busy, what is the mean remaining service?",
        answer=answer,
        unit="min",
        mistakes=[
            (
                (by_count * size_1 + (1 - by_count) * size_2) / 2,
                "You weighted the classes by their shares of the *arrivals*. Use their shares of the *load*.",
            ),
            (
                (load_1 + load_2) * answer,
                r"That is $E[R]$. You know that the server is busy, so divide by $\rho$.",
            ),
            ((size_1 + size_2) / 4, "You gave the two classes equal weights. Use their shares of the load."),
            (2 * answer, "These services are constant, not exponential, so on average half of one remains."),
        ],
        hints=[
            "For what share of the time is the server on a small job? And on a large one?",
            "Within a class the service is constant, so half of it remains on average.",
        ],
        solution=rf"""
        The two loads are ${size_1}/{gap_1} = {num(load_1)}$ and ${size_2}/{gap_2} = {num(load_2)}$. So a busy
        server is on a small job with probability {num(share)}, although small jobs are {percent(by_count)} of
        the arrivals. So $E[S_e]$ is

        $${num(share)} \times {num(size_1 / 2)} + {num(1 - share)} \times {num(size_2 / 2)}
        = {num(answer)}.$$

        You can also use $E[S^2]/(2E[S])$ for the merged stream. Those two moments *are* weighted by arrivals,
        and the formula supplies the length bias.
        """,
    )


@question("Service in stages", "harder")
def erlang_residual(pick: Pick) -> Formula:
    return Formula(
        statement="A service consists of $k$ stages, one after another. The stages are independent and "
        "exponential, and the whole service has mean $m$. (This is the *Erlang* law.) Find $E[S_e]$ in terms "
        "of $m$ and $k$.",
        answer="m(1+1/k)/2",
        point=lambda rng: {"m": rng.uniform(1, 9), "k": int(rng.integers(2, 12))},
        mistakes=[
            ("m/2", HALF_A_MEAN),
            ("m/(2k)", VARIANCE_ONLY),
            ("m(1+1/sqrt(k))/2", "You used $c$ where the formula has $c^2$."),
            ("m(k+1)/2", "That gives each *stage* a mean of $m$. Each has mean $m/k$."),
            ("m(1+1/k)", NOT_HALVED),
        ],
        hints=[
            "Each stage has mean $m/k$. An exponential's variance is the square of its mean.",
            "Variances of independent stages add. Find $c^2$.",
        ],
        solution=r"""
        The variance is $k(m/k)^2 = m^2/k$, so $c^2 = 1/k$ and

        $$E[S_e] = \frac{m}{2}\left(1 + \frac1k\right).$$

        One stage gives $m$, as memorylessness demands. Very many give $m/2$, as for a constant.
        """,
    )


@question("Time for a coffee?", "harder")
def coffee_break(pick: Pick) -> Number:
    short, long, rare, x = pick(4, 5, 6), pick(20, 15, 30), pick(0.25, 0.2, 0.1), pick(2, 3, 1)
    mean = (1 - rare) * short + rare * long
    area = (short - x) + rare * (long - short)
    return Number(
        statement=f"{percent(rare)} of jobs take {long} minutes, and the rest take {short}. You find the server "
        f"busy. What is the probability that the job in progress has more than {x} min to go?",
        answer=area / mean,
        mistakes=[
            (1, f"Every *whole* job is longer than {x} min, but this one is partly done."),
            (
                (1 - rare) * (1 - x / short) + rare * (1 - x / long),
                "You weighted the two sizes by their shares of the jobs. Use their shares of the time.",
            ),
            (rare * (long - x) / mean, f"A short job can also have more than {x} min to go."),
            (rare * long / mean, "That is the chance of meeting a long job. Now ask how much of the job is left."),
            (1 - area / mean, f"That is the chance that *less* than {x} min remain."),
        ],
        hints=[
            rf"Sketch $\bar F$. It is 1 up to {short}, and then {rare} up to {long}.",
            rf"You want the area under $\bar F$ to the right of {x}, as a share of its whole area.",
        ],
        solution=rf"""
        The whole area under $\bar F$ is $E[S] = {num(mean)}$. To the right of {x} lie two rectangles:

        $$({short} - {x}) \times 1 + ({long} - {short}) \times {rare} = {num(area)}.$$

        So the probability is ${num(area)}/{num(mean)} = {num(area / mean)}$.
        """,
    )


@question("The sawtooth in Python", "harder")
def residual_program(pick: Pick) -> Function:
    def residual_at(t: float, starts: list[float], sizes: list[float]) -> float:
        """R(t), if service i begins at starts[i] and lasts sizes[i]."""
        for start, size in zip(starts, sizes, strict=True):
            if start <= t < start + size:
                return start + size - t
        return 0

    def elapsed(t: float, starts: list[float], sizes: list[float]) -> float:
        return sum(t - a for a, s in zip(starts, sizes, strict=True) if a <= t < a + s)

    def never_idle(t: float, starts: list[float], sizes: list[float]) -> float:
        return max((a + s - t for a, s in zip(starts, sizes, strict=True) if a <= t), default=0)

    def misses_the_jump(t: float, starts: list[float], sizes: list[float]) -> float:
        return 0 if t in starts else residual_at(t, starts, sizes)

    log = ([1, 5, 9], [4, 2, 3])
    return Function(
        statement="A log lists when each service began and how long it took. Services do not overlap. Write a "
        "function that returns $R(t)$. At the very moment when a service begins, all of it remains.",
        answer=residual_at,
        cases=[*((t, *log) for t in (2, 5.5, 8, 0.5, 5, 9, 11.75, 20)), (3.0, [0.5], [10.0])],
        mistakes=[
            (elapsed, "That is the time *gone*. $R(t)$ is the time left."),
            (never_idle, "When the server is idle, $R(t)$ is zero. It never goes negative."),
            (misses_the_jump, "A service that begins exactly at $t$ is in progress: use `start <= t`."),
        ],
        hints=[
            "Look for a service with `start <= t < start + size`.",
            "If there is none, the server is idle.",
        ],
        solution="At most one service covers $t$, and what remains is the time to its end. To test the formula "
        "for $E[R]$, average your function over many random moments of a simulated run, whose log is `run.start` "
        "and `run.service`.",
    )


@question("Every moment of the residual", "hard")
def residual_moments(pick: Pick) -> Proof:
    area = (
        "In a service of length $S$, the time left runs from $S$ to 0 at unit speed. So the area under $R(t)^n$ is "
        "$S^{n+1}/(n+1)$."
    )
    average = (
        r"Over $M$ services, the busy-time average of $R(t)^n$ is $\sum_i S_i^{n+1}/(n+1)$ divided by $\sum_i S_i$."
    )
    limit = (
        "Divide both sums by $M$, and let $M$ grow. The law of large numbers gives $E[S_e^n] = E[S^{n+1}]/((n+1)E[S])$."
    )
    mean = (
        "Put $n = 1$ in the formula for $E[S_e^n]$, and split the second moment: "
        r"$E[S_e] = E[S]/2 + \operatorname{Var}(S)/(2E[S])$."
    )
    bound = (
        r"The term with the variance is positive unless $S$ is constant, when it is zero. So $E[S_e] \ge E[S]/2$, "
        "with equality only then."
    )
    return Proof(
        statement=r"""
        Show that, for $n = 1, 2, \ldots$,

        $$E[S_e^n] = \frac{E[S^{n+1}]}{(n+1)\,E[S]}.$$

        Deduce that $E[S_e] \ge E[S]/2$, with equality only for a constant service time.
        """,
        steps=[area, average, limit, mean, bound],
        mistakes=[
            (
                "In a service of length $S$, the graph of $R(t)^n$ is a triangle of height $S^n$. So for every $n$, "
                "the area under it is $S^{n+1}/2$.",
                "The graph is straight only for $n = 1$. For higher powers it sags, and the area needs an integral.",
            ),
            (
                "Over $M$ services, the busy-time average of $R(t)^n$ is the mean of the $M$ services' own averages, "
                "$S_i^n/(n+1)$.",
                "That gives each service the same weight. In an average over time, a service that lasts twice as "
                "long counts twice as much.",
            ),
            (
                "As $M$ grows, the law of large numbers takes the average of the $S_i$ to $E[S]$, and so that of the "
                "$S_i^{n+1}$ to $E[S]^{n+1}$.",
                "The mean of a power is not the power of the mean. Try services of 1 and 3, equally often, with "
                "$n = 1$.",
            ),
        ],
        hints=[
            "Either route works. On the first, draw $R(t)^n$ in place of $R(t)$.",
            r"A service of length $S$ now contributes the area $\int_0^S u^n\,du$. Divide by the *busy* time.",
        ],
        solution=r"""
        During a service of length $S$, the time left runs once through every value $u$ from $S$ down to 0, at
        unit speed. So the area under $R(t)^n$ is $\int_0^S u^n\,du = S^{n+1}/(n+1)$. Over $M$ services, the
        average of $R(t)^n$ during busy time is

        $$\frac{\sum_{i=1}^M S_i^{n+1}/(n+1)}{\sum_{i=1}^M S_i}.$$

        Divide the top and the bottom by $M$, and let $M$ grow. The law of large numbers gives the result.

        For $n = 1$, write $E[S^2] = E[S]^2 + \operatorname{Var}(S)$. Then
        $E[S_e] = E[S]/2 + \operatorname{Var}(S)/(2E[S])$. The last term is never negative, and it is zero only
        if $S$ is constant. The naive guess can be too low, but never too high.
        """,
    )


@question("A heavy tail", "hard")
def pareto_residual(pick: Pick) -> Number:
    shape, least = pick(1.5, 1.25, 1.75), pick(1, 2, 3)
    mean = shape * least / (shape - 1)
    median = least * (2 / shape) ** (1 / (shape - 1))
    return Number(
        statement=rf"No job is shorter than {least} s, and $P(S > x) = ({least}/x)^{{{shape}}}$ for "
        rf"$x \ge {least}$. This is a *Pareto* law, and its $E[S^2]$ is infinite, so $E[S_e]$ is infinite too. "
        "Find the **median** of $S_e$.",
        answer=median,
        unit="s",
        mistakes=[
            (
                least * 2 ** (1 / shape),
                r"That is the median of $S$ itself. $S_e$ has density $\bar F(x)/E[S]$.",
            ),
            (float("inf"), "The *mean* is infinite. But $S_e$ is always finite, and so is its median."),
            (mean / 2, rf"That would be right if $\bar F$ stayed at 1, but it falls after $x = {least}$."),
        ],
        hints=[
            rf"Find $E[S]$ as the area under $\bar F$. Remember the rectangle from 0 to {least}.",
            rf"For $m \ge {least}$, find the area to the right of $m$, and set it equal to $E[S]/2$.",
        ],
        solution=rf"""
        For $m \ge {least}$, the area under $\bar F$ to the right of $m$ is

        $$\int_m^\infty \left(\frac{{{least}}}{{x}}\right)^{{{shape}}} dx
        = {num(least / (shape - 1))}\left(\frac{{{least}}}{{m}}\right)^{{{num(shape - 1)}}}.$$

        Taking $m = {least}$ and adding the rectangle gives $E[S] = {num(mean)}$ s. Setting the area equal to half
        of that gives $m = {num(median)}$ s.

        The tail of $S_e$ falls like $x^{{-{num(shape - 1)}}}$, one power more slowly than that of $S$. That is
        why its mean is infinite although half of all residuals are so short.
        """,
    )
