"""Homework on Chapter 2."""

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick

TITLE = "Homework 1: Residual time"


@task("Two views of a timetable")
def class_sizes(pick: Pick) -> Parts:
    seminars, small = pick(*range(8, 20)), pick(10, 12, 14, 15, 18)
    lectures, large = pick(2, 3, 4), pick(90, 110, 120, 150, 180)
    students = seminars * small + lectures * large
    squares = seminars * small**2 + lectures * large**2
    mean, felt = students / (seminars + lectures), squares / students
    return Parts(
        f"A department runs {seminars} seminars of {small} students each, and {lectures} lectures of {large} each. "
        "Every student takes exactly one class.",
        [
            Part(
                Number(
                    statement="The dean averages over classes. What mean class size does she report?",
                    answer=mean,
                    mistakes=[((small + large) / 2, "There are more seminars than lectures. Count each class once.")],
                    hints=["Divide the students among the classes."],
                    solution=rf"""
                    The dean counts each class once, whatever its size, so she shares all the students among all the
                    classes. There are ${seminars} + {lectures} = {seminars + lectures}$ classes, and the number of
                    students is

                    $$ {seminars} \times {small} + {lectures} \times {large} = {students}. $$

                    With $S$ for the size of a class, her mean is

                    $$ E[S] = \frac{{{students}}}{{{seminars + lectures}}} = {num(mean)}. $$

                    Reread Chapter 2, “You do not meet an average job”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="A survey asks every student how big their class is. What is the mean reply?",
                    answer=felt,
                    mistakes=[
                        (mean, "That is the dean's figure. A large class sends in more replies."),
                        (felt / 2, "Nothing is halved here: a student reports the whole class."),
                    ],
                    hints=["A class of size $x$ sends in $x$ replies, each saying $x$."],
                    solution=rf"""
                    The survey counts each student once, so a class of size $x$ sends in $x$ replies, and each of them
                    says $x$. That class adds $x^2$ to the total of the replies:

                    $$ {seminars} \times {small}^2 + {lectures} \times {large}^2 = {squares}. $$

                    There is one reply for each of the {students} students, so the mean reply is

                    $$ \frac{{{squares}}}{{{students}}} = {num(felt)}. $$

                    This is the length-biased mean, $E[S^2]/E[S]$. It is above the dean's {num(mean)} because the big
                    classes are where the students are.

                    Reread Chapter 2, “Second route: which service did you interrupt?”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="From those two means alone, find $c^2$ for the class sizes.",
                    answer=felt / mean - 1,
                    mistakes=[
                        (felt / mean, "That ratio is $1 + c^2$: a second moment, not a variance."),
                        ((felt / mean - 1) ** 0.5, "That is $c$. The question asks for $c^2$."),
                    ],
                    hints=["Write $E[S^2]/E[S]$ in terms of $E[S]$ and $c^2$."],
                    solution=rf"""
                    The survey's mean holds $E[S^2]$, and so it knows about the spread. A second moment is the variance
                    plus the squared mean, and the variance is $c^2 E[S]^2$, so

                    $$ \frac{{E[S^2]}}{{E[S]}} = E[S]\,(1 + c^2). $$

                    The left side is the survey's mean, and $E[S]$ is the dean's. Their ratio is therefore $1 + c^2$,
                    and

                    $$ c^2 = \frac{{{num(felt, 5)}}}{{{num(mean, 5)}}} - 1 = {num(felt / mean - 1)}. $$

                    Reread Chapter 2, “Second route: which service did you interrupt?”.
                    """,
                ),
                carried="b/a - 1",
            ),
        ],
    )


@task("Variability from the outside")
def spot_checks(pick: Pick) -> Parts:
    mean, left, hourly = pick(3, 4, 5, 6), pick(4.5, 5.5, 6.5, 7, 8, 9.5), pick(5, 6, 7, 8, 9)
    second, rho = 2 * mean * left, hourly / 60 * mean
    return Parts(
        f"A cash machine has {hourly} users an hour, who take {mean} minutes each on average. An inspector calls at "
        f"random moments. Whenever she finds it in use, she times how long that user still needs: {left} minutes, "
        "on average.",
        [
            Part(
                Number(
                    statement="What is $E[S^2]$, the second moment of a user's time?",
                    answer=second,
                    unit="min²",
                    mistakes=[
                        (mean * left, "On average she sees *half* of the service that she interrupts."),
                        (120 * left / hourly, r"She times only busy moments, so she measures $E[S_e]$, not $E[R]$."),
                    ],
                    hints=["Which of the two mean residual times does she measure?"],
                    solution=rf"""
                    She starts her watch only when the machine is in use. So her {left} minutes are the mean time left
                    *given* a busy server, in which the arrival rate plays no part:

                    $$ E[S_e] = \frac{{E[S^2]}}{{2E[S]}}. $$

                    We know everything here but $E[S^2]$, so multiply both sides by $2E[S]$:

                    $$ E[S^2] = 2 \times {mean} \times {left} = {num(second)}. $$

                    Reread Chapter 2, “Second route: which service did you interrupt?”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="What is the standard deviation of a user's time?",
                    answer=(second - mean**2) ** 0.5,
                    unit="min",
                    mistakes=[
                        (second**0.5, "$E[S^2]$ is not the variance. Subtract $E[S]^2$ first."),
                        (left, "That is the mean time left, which the inspector measured."),
                        (second - mean**2, "That is the variance. Take its square root."),
                    ],
                    hints=["The variance is $E[S^2] - E[S]^2$."],
                    solution=rf"""
                    The second moment from (a) is the variance *plus* the squared mean. So take the squared mean away:

                    $$ \operatorname{{Var}}(S) = {num(second, 5)} - {mean}^2 = {num(second - mean**2, 5)}. $$

                    That is in min². The standard deviation is its square root, which is in minutes again:

                    $$ \sqrt{{{num(second - mean**2, 5)}}} = {num((second - mean**2) ** 0.5)}. $$

                    Reread Chapter 2, “First route: the sawtooth”.
                    """,
                ),
                carried=f"sqrt(a - {mean**2})",
            ),
            Part(
                Number(
                    statement="If she also wrote down 0 whenever the machine was free, what would her average be?",
                    answer=hourly / 60 * second / 2,
                    unit="min",
                    mistakes=[
                        (left, r"The zeros bring the average down, by the factor $\rho$."),
                        (rho**2 * left, r"You applied the factor $\rho$ twice."),
                    ],
                    hints=["For what share of her visits is the machine in use?"],
                    solution=rf"""
                    She calls at random moments, so the share of her calls that find the machine in use is the share of
                    time for which it is in use. With the rate in users per minute, that is

                    $$ \rho = \frac{{{hourly}}}{{60}} \times {mean} = {num(rho, 5)}. $$

                    Those calls average {left} minutes, and all the others give 0. So the average over all of them is
                    $E[R] = \rho\,E[S_e]$:

                    $$ E[R] = {num(rho, 5)} \times {left} = {num(rho * left)}. $$

                    Reread Chapter 2, “Why the two answers differ”.
                    """,
                ),
                carried=f"{hourly}/60*a/2",
            ),
        ],
    )


@task("Cutting up the long jobs")
def split_jobs(pick: Pick) -> Parts:
    hourly, short, rare = pick(6, 8, 9, 10), pick(1, 1.5, 2), pick(0.1, 0.15, 0.2)
    long, pieces = pick(12, 15, 18, 20), pick(2, 3, 4, 5)
    rate, of_short, of_long = hourly / 60, (1 - rare) * short**2, rare * long**2
    before, after = rate * (of_short + of_long) / 2, rate * (of_short + of_long / pieces) / 2
    return Parts(
        f"A printer gets {hourly} jobs an hour. {percent(rare)} of them take {long} minutes, and the rest take "
        f"{short} min. An urgent page can jump the queue, but must wait for the job in progress, if there is one.",
        [
            Part(
                Number(
                    statement="An urgent page comes at a random moment. What is its mean wait?",
                    answer=before,
                    unit="min",
                    mistakes=[
                        (
                            (of_short + of_long) / (2 * ((1 - rare) * short + rare * long)),
                            r"That assumes a busy printer. It may be idle, so the factor $\rho$ is needed.",
                        ),
                        (rate * ((1 - rare) * short + rare * long) ** 2 / 2, "You used $E[S]^2$ for $E[S^2]$."),
                    ],
                    hints=["This is the mean height of the sawtooth."],
                    solution=rf"""
                    The page waits for what is left of the job in progress, or not at all if the printer is idle. The
                    mean of that is the mean height of the sawtooth, $E[R] = \lambda E[S^2]/2$.

                    For the second moment, square each size first, and then weight it by its share of the jobs:

                    $$ E[S^2] = {num(1 - rare, 5)} \times {short}^2 + {rare} \times {long}^2
                    = {num(of_short + of_long, 5)}. $$

                    The sizes are in minutes, so the rate must be in jobs per minute, which is ${hourly}/60$. Then

                    $$ E[R] = \frac{{{hourly}}}{{60}} \times \frac{{{num(of_short + of_long, 5)}}}{{2}}
                    = {num(before)}. $$

                    Reread Chapter 2, “First route: the sawtooth”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement=f"Each long job is now printed as {pieces} equal jobs, and the urgent page can slip in "
                    "between them. What is its mean wait now?",
                    answer=after,
                    unit="min",
                    mistakes=[
                        (
                            rate * (of_short + of_long / pieces**2) / 2,
                            "The triangles are smaller, but each long job now makes several of them.",
                        ),
                        (before, "The load is the same, but the triangles are not."),
                    ],
                    hints=["What happens to the area that one long job adds to the sawtooth?"],
                    solution=rf"""
                    A job of size $s$ adds a triangle of area $s^2/2$ to the sawtooth, so ask what the cut does to the
                    triangles. A long job now makes {pieces} of them, each with a side of
                    ${long}/{pieces} = {num(long / pieces, 5)}$ min. Their area is

                    $$ {pieces} \times \frac{{{num(long / pieces, 5)}^2}}{{2}} = {num(long**2 / pieces / 2, 5)}, $$

                    where it was ${long}^2/2 = {num(long**2 / 2, 5)}$. A short job still adds
                    ${short}^2/2 = {num(short**2 / 2, 5)}$. So the mean area that one arriving job brings is

                    $$ {num(1 - rare, 5)} \times {num(short**2 / 2, 5)} + {rare} \times {num(long**2 / pieces / 2, 5)}
                    = {num(after / rate, 5)}. $$

                    The mean height is the area added per minute, so multiply by the rate of jobs:

                    $$ E[R] = \frac{{{hourly}}}{{60}} \times {num(after / rate, 5)} = {num(after)}. $$

                    The printer does the same work as before, yet the wait has fallen from {num(before)} min.

                    Reread Chapter 2, “First route: the sawtooth”.
                    """,
                ),
                points=2,
                carried=f"a*{after / before!r}",
            ),
        ],
    )


@task("A fixed overhead")
def overhead(pick: Pick) -> Parts:
    d = pick(2, 3, 4, 5, 6)
    problem = Formula(
        statement=f"Jobs have mean $m$ and variance $v$, in minutes and min². A new rule adds a check of exactly {d} "
        "minutes to every service. Find the new $E[S_e]$, in minutes.",
        answer=f"(v + (m+{d})^2)/(2(m+{d}))",
        point=lambda rng: {"m": rng.uniform(1, 9), "v": rng.uniform(1, 30)},
        mistakes=[
            (f"(v + m^2)/(2m) + {d}/2", "Residuals do not add: the check also changes which services are met."),
            (f"(v + m^2 + {d}^2)/(2(m+{d}))", "Second moments do not add. The cross term is missing."),
            (f"v/(2(m+{d}))", "You used the variance for the second moment."),
        ],
        hints=["What does adding a constant do to the mean? And to the variance?"],
        solution=rf"""
        The mean residual is $E[S^2]/(2E[S])$, so we need the first two moments of the new service, $S$. Adding a
        constant moves every service by the same amount. The mean becomes $m + {d}$, while the spread about the mean
        does not change: the variance is still $v$.

        A second moment is the variance plus the squared mean, so

        $$ E[S^2] = v + (m + {d})^2. $$

        Divide that by twice the new mean:

        $$ E[S_e] = \frac{{v + (m + {d})^2}}{{2(m + {d})}}. $$

        Reread Chapter 2, “Second route: which service did you interrupt?”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("What is left of a uniform service")
def uniform_residual(pick: Pick) -> Parts:
    top = pick(6, 8, 10, 12, 14, 16, 20)
    problem = Formula(
        statement=f"Service times are uniform between 0 and {top} minutes. You find the server busy. Find the "
        f"probability that more than $x$ minutes remain, for $0 < x < {top}$.",
        answer=f"(1 - x/{top})^2",
        point=lambda rng: {"x": rng.uniform(0.5, top / 2)},  # near the top, a rounded 1/top would be refused
        mistakes=[
            (f"1 - x/{top}", "That is $P(S > x)$, for a whole service."),
            (f"2(1 - x/{top})/{top}", "That is the density of $S_e$. Integrate it from $x$ upwards."),
            (f"1 - (1 - x/{top})^2", "That is the chance that *less* than $x$ remains."),
        ],
        hints=[r"The density of $S_e$ is $\bar F(x)/E[S]$. Sketch it."],
        solution=rf"""
        The time left, $S_e$, has the density $\bar F(u)/E[S]$. A uniform service has its mean in the middle, at
        {num(top / 2)} minutes, and its tail falls in a straight line from 1 to 0. So, up to {top},

        $$ f_e(u) = \frac{{1 - u/{top}}}{{{num(top / 2)}}}. $$

        The chance that more than $x$ remains is the area under this line from $x$ to {top}. That is a triangle, with
        the base ${top} - x$ and the height $f_e(x)$. Half the base times the height is

        $$ \frac{{{top} - x}}{{2}} \times \frac{{1 - x/{top}}}{{{num(top / 2)}}}
        = \left(1 - \frac{{x}}{{{top}}}\right)^2. $$

        As a check, this is 1 at $x = 0$, and 0 at $x = {top}$.

        Reread Chapter 2, “The whole distribution”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("From measurements")
def long_delay(pick: Pick) -> Parts:
    def chance_over(sizes: list[float], x: float) -> float:
        """P(more than x remains | the server is busy), if each of `sizes` is equally likely."""
        return sum(max(size - x, 0) for size in sizes) / sum(sizes)

    def whole_jobs(sizes: list[float], x: float) -> float:
        return sum(size > x for size in sizes) / len(sizes)

    def long_ones_met(sizes: list[float], x: float) -> float:
        return sum(size for size in sizes if size > x) / sum(sizes)

    def unbiased(sizes: list[float], x: float) -> float:
        return sum(1 - x / size for size in sizes if size > x) / len(sizes)

    def times(count: int, low: float, high: float) -> list[float]:
        return [pick.between(low, high) for _ in range(count)]

    # No result is 0 or 1, which a guess would earn.
    tied, cut = times(1, 3, 5) * 2, times(1, 2, 4)[0]
    hidden = [
        (times(1, 5, 9), cut),  # a constant service
        (times(5, 4, 20), cut),  # every job is longer than x
        (times(4, 0.2, 1.9) + times(1, 20, 60), cut),  # only one is
        (times(2, 6, 12) + tied + times(2, 0.5, 2), tied[0]),  # x is one of the sizes
        (tied + times(2, 6, 15) + tied, times(1, 1, 2)[0]),  # each repeat counts
        (times(3, 5, 14) + times(3, 0.01, 0.1), cut),  # some jobs need almost nothing
    ]
    for count, scale in ((10, 1), (11, 0.2), (12, 3), (13, 1), (14, 10), (16, 0.5)):
        sizes = times(3, 0.2 * scale, 2 * scale) + times(count - 4, scale, 9 * scale) + times(1, 8 * scale, 30 * scale)
        hidden.append((sizes, times(1, 2 * scale, 6 * scale)[0]))
    sample: list[float] = [1, 1, 8]
    over = 3
    problem = Function(
        statement="You have a list of measured service times. Write a function that gives the probability that an "
        "observer who finds the server busy sees more than `x` of the service left.",
        answer=chance_over,
        cases=[(sample, over), *hidden],
        mistakes=[
            (whole_jobs, "That is the share of *whole* jobs that are longer than `x`."),
            (long_ones_met, "That is the chance of meeting a job longer than `x`. It may be nearly done."),
            (unbiased, "You gave each job an equal chance of being met. Weight it by its length."),
        ],
        hints=["For how much of a job's service is more than `x` still to go?"],
        solution=rf"""
        The observer comes at a random busy moment, so the probability is a share of the busy *time*, and not a share of
        the jobs. Lay the jobs end to end. One of size $s$ has more than $x$ to go for the first $s - x$ of its service,
        or never if $s \le x$. So add up $\max(s - x, 0)$ over the jobs, and divide by their total length.

        In the example the sizes are {sample}, and $x = {over}$. Each job adds its own stretch to the top, and its whole
        length to the bottom:

        $$ \frac{{{" + ".join(num(max(size - over, 0)) for size in sample)}}}{{{" + ".join(map(num, sample))}}}
        = {num(chance_over(sample, over))}. $$

        Reread Chapter 2, “The whole distribution”.
        """,
    )
    return Parts("", [Part(problem, points=4)])
