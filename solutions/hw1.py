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
    mean, felt = students / (seminars + lectures), (seminars * small**2 + lectures * large**2) / students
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
                    solution=f"There are {students} students in {seminars + lectures} classes.",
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
                    solution=rf"The replies add up to ${seminars} \times {small}^2 + {lectures} \times {large}^2$, and "
                    f"there are {students} of them. With $S$ for a class's size, this is the length-biased mean, "
                    "$E[S^2]/E[S]$.",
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
                    solution="The survey's mean is the dean's times $1 + c^2$, so "
                    f"$c^2 = {num(felt)}/{num(mean)} - 1$.",
                ),
                carried="b/a - 1",
            ),
        ],
    )


@task("Variability from the outside")
def spot_checks(pick: Pick) -> Parts:
    mean, left, hourly = pick(3, 4, 5, 6), pick(4.5, 5.5, 6.5, 7, 8, 9.5), pick(5, 6, 7, 8, 9)
    second = 2 * mean * left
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
                    solution=rf"She measures $E[S_e] = E[S^2]/(2E[S])$, so $E[S^2] = 2 \times {mean} \times {left}$.",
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
                    solution=f"The variance is ${num(second)} - {mean}^2 = {num(second - mean**2)}$ min².",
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
                        ((hourly / 60 * mean) ** 2 * left, r"You applied the factor $\rho$ twice."),
                    ],
                    hints=["For what share of her visits is the machine in use?"],
                    solution=rf"$\rho = {num(hourly / 60 * mean)}$, and $E[R] = \rho \times {left}$ min.",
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
                    solution=rf"$E[S^2] = {num(of_short + of_long)}$ min², and $E[R] = \lambda E[S^2]/2$.",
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
                    solution=f"A long job now makes {pieces} triangles, each with $1/{pieces**2}$ of the old area. So "
                    f"the long jobs' part of $E[R]$, {num(rate * of_long / 2)} min, is divided by {pieces}. The short "
                    f"jobs still add {num(rate * of_short / 2)} min.",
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
        solution=rf"The mean becomes $m + {d}$ and the variance stays $v$, so $E[S_e] = (v + (m+{d})^2)/(2(m+{d}))$.",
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
        solution=f"The density is a triangle that falls to zero at {top}. The part to the right of $x$ is a similar "
        f"triangle, scaled by $1 - x/{top}$, so its area is $(1 - x/{top})^2$.",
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
    problem = Function(
        statement="You have a list of measured service times. Write a function that gives the probability that an "
        "observer who finds the server busy sees more than `x` of the service left.",
        answer=chance_over,
        cases=[([1, 1, 8], 3), *hidden],
        mistakes=[
            (whole_jobs, "That is the share of *whole* jobs that are longer than `x`."),
            (long_ones_met, "That is the chance of meeting a job longer than `x`. It may be nearly done."),
            (unbiased, "You gave each job an equal chance of being met. Weight it by its length."),
        ],
        hints=["For how much of a job's service is more than `x` still to go?"],
        solution="A job of size $s$ spends $\\max(s - x, 0)$ with more than $x$ to go. Divide the total by "
        "the busy time.",
    )
    return Parts("", [Part(problem, points=4)])
