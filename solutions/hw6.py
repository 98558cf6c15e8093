"""Homework on Chapters 8 to 10."""

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick

TITLE = "Homework 6: Scheduling, vacations and real logs"


@task("Selling a fast lane")
def fast_lane(pick: Pick) -> Parts:
    rho, wait, share = pick(0.8, 0.85, 0.9), pick(12, 16, 20, 24, 30), pick(0.3, 0.35, 0.4, 0.45)
    fast = wait * (1 - rho) / (1 - share * rho)
    return Parts(
        f"An M/G/1 queue has a load of {rho} and a mean wait of {wait} minutes. It sells a pass to {percent(share)} of "
        "its customers, chosen at random. Pass holders go first, but never interrupt.",
        [
            Part(
                Number(
                    statement="What is the mean residual time $E[R]$?",
                    answer=wait * (1 - rho),
                    unit="min",
                    mistakes=[(wait * (1 - rho) / rho, "That is $E[S_e]$, given a busy server.")],
                    hints=["Read P-K backwards."],
                    solution=rf"""
                    We are not told the service law, but the wait before the pass was sold tells us enough. P-K says
                    $E[W] = E[R]/(1 - \rho)$, so read it backwards:

                    $$ E[R] = {wait} \times (1 - {rho}) = {num(wait * (1 - rho))}. $$

                    The pass does not change this. The same services are given, each without a break, so the sawtooth
                    has the same triangles in another order.

                    Reread Chapter 8, “Priorities”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="What is a pass holder's mean wait?",
                    answer=fast,
                    unit="min",
                    mistakes=[
                        (share * fast, "They must also sit out the services of those without a pass."),
                        (wait * (1 - rho), "They also wait for other pass holders."),
                    ],
                    hints=["What load do the pass holders bring?"],
                    solution=rf"""
                    A pass holder waits for the service in progress, whoever has it, and then for the pass holders who
                    are already in line. So the whole of $E[R]$ counts, but only the pass holders' load stretches it.

                    They are chosen at random, so their services are like everyone's, and their share of the load is
                    their share of the customers:

                    $$ \rho_1 = {share} \times {rho} = {num(share * rho, 5)}. $$

                    Their mean wait is $E[R]/(1 - \rho_1)$, with $E[R]$ from (a):

                    $$ E[W_1] = \frac{{{num(wait * (1 - rho), 5)}}}{{1 - {num(share * rho, 5)}}} = {num(fast)}. $$

                    Reread Chapter 8, “Priorities”.
                    """,
                ),
                carried=f"a/{1 - share * rho!r}",
            ),
            Part(
                Number(
                    statement="What is everyone else's mean wait?",
                    answer=fast / (1 - rho),
                    unit="min",
                    mistakes=[
                        (wait, "Somebody has to pay for the time that pass holders save."),
                        (2 * wait - fast, "The two groups are not of equal size."),
                    ],
                    hints=["Use the priority formula, or the conservation law."],
                    solution=rf"""
                    The others wait for all the work that they find, and also for the pass holders who arrive in the
                    meantime. The priority formula has a factor for each:

                    $$ E[W_2] = \frac{{E[R]}}{{(1 - \rho_1)(1 - \rho)}}. $$

                    That is the answer to (b), divided by $1 - \rho$:

                    $$ E[W_2] = \frac{{{num(fast, 5)}}}{{1 - {rho}}} = {num(fast / (1 - rho))}. $$

                    As a check, the pass only moves waiting from some customers to others, so the mean over everyone
                    should be what it was:

                    $$ {share} \times {num(fast, 5)} + {num(1 - share)} \times {num(fast / (1 - rho), 5)} = {wait}. $$

                    Reread Chapter 8, “Somebody pays”.
                    """,
                ),
                points=2,
                carried=f"b/{1 - rho!r}",
            ),
        ],
    )


@task("Who prefers sharing?")
def sharing_threshold(pick: Pick) -> Parts:
    m = pick(2, 4, 6, 8, 10)
    problem = Formula(
        statement=rf"In an M/G/1 queue with load $\rho$, jobs have a mean size of {m} s and coefficient of variation "
        "$c$. Below what size, in seconds, does a job have a shorter mean stay under processor sharing than under "
        "FIFO?",
        answer=f"{m}(1 + c^2)/2",
        point=lambda rng: {"c": rng.uniform(0.3, 2.5), "ρ": rng.uniform(0.3, 0.9)},
        mistakes=[
            (f"{m}", "That holds only when $c = 1$."),
            (f"ρ*{m}(1 + c^2)/2", "Under FIFO a job needs its own service, as well as the wait."),
        ],
        hints=[r"Set $x/(1-\rho)$ equal to $x + E[W]$."],
        solution=rf"""
        Write down the mean stay of a job of size $x$ under each rule. Sharing stretches it to $x/(1 - \rho)$. Under
        FIFO it has the same mean wait as everyone, and then its own service. So sharing is better when

        $$ \frac{{x}}{{1 - \rho}} < x + E[W]. $$

        Take $x$ from both sides, and write out P-K with a mean size of {m}:

        $$ \frac{{\rho}}{{1 - \rho}}\,x < \frac{{\rho}}{{1 - \rho}} \times \frac{{{m}(1 + c^2)}}{{2}}. $$

        The load factor cancels, so at any load the jobs that prefer sharing are those smaller than

        $$ \frac{{{m}(1 + c^2)}}{{2}}. $$

        That is $E[S_e]$, the mean of what is left of a service in progress.

        Reread Chapter 8, “Processor sharing”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("Housekeeping")
def housekeeping(pick: Pick) -> Parts:
    quick, slow, rare = pick(1, 2, 3), pick(30, 40, 50, 60), pick(0.02, 0.04, 0.05, 0.1)
    slow -= slow % quick  # so that (b) leaves no shorter piece over
    mean, second = (1 - rare) * quick + rare * slow, (1 - rare) * quick**2 + rare * slow**2
    return Parts(
        "Whenever the server of an M/G/1 queue finds nothing to do, it runs a housekeeping task to the end, and then "
        f"looks again. {percent(rare)} of these tasks take {slow} ms, and the rest take {quick} ms.",
        [
            Part(
                Number(
                    statement="How much does housekeeping add to the mean wait?",
                    answer=second / (2 * mean),
                    unit="ms",
                    mistakes=[(mean / 2, "That is half a mean task. Long ones are met more often.")],
                    hints=["The tasks are vacations."],
                    solution=rf"""
                    The server takes one task after another for as long as the queue is empty, so the tasks are
                    vacations. Whatever the load, vacations add their own mean residual to the wait, $E[V^2]/(2E[V])$.

                    For the two moments, weight each length, and then each squared length, by its share of the tasks:

                    $$ E[V] = {num(1 - rare, 5)} \times {quick} + {rare} \times {slow} = {num(mean, 5)}, $$

                    $$ E[V^2] = {num(1 - rare, 5)} \times {quick}^2 + {rare} \times {slow}^2 = {num(second, 5)}. $$

                    So the added wait is

                    $$ \frac{{{num(second, 5)}}}{{2 \times {num(mean, 5)}}} = {num(second / (2 * mean))}. $$

                    That is far more than half of a mean task, because an arrival is more likely to land in a long one.

                    Reread Chapter 9, “The sawtooth, with the gaps filled in”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement=f"The long tasks are cut into pieces of {quick} ms, and the server looks at "
                    "the queue after "
                    "each piece. By what factor does that divide the added wait?",
                    answer=second / mean / quick,
                    mistakes=[(second / mean / quick / 2, "A constant vacation adds *half* of its length.")],
                    hints=["All vacations are now the same."],
                    solution=rf"""
                    The server now looks at the queue after every {quick} ms of housekeeping, so every vacation has that
                    length. There are no long ones to land in, and the mean residual is half a vacation:

                    $$ \frac{{{quick}^2}}{{2 \times {quick}}} = {num(quick / 2)}. $$

                    The factor is the old added wait, from (a), divided by the new:

                    $$ \frac{{{num(second / (2 * mean), 5)}}}{{{num(quick / 2)}}} = {num(second / mean / quick)}. $$

                    The server still spends all of its spare time on housekeeping, so just as much of it gets done.

                    Reread Chapter 9, “Slotted links”.
                    """,
                ),
                carried=f"2*a/{quick}",
            ),
        ],
    )


@task("Reading a log")
def log_summary(pick: Pick) -> Parts:
    rho, mean, sd, gaps = pick(0.8, 0.85, 0.9), pick(4, 5, 8, 10), pick(2, 3, 6), pick(1.5, 2, 2.5)
    scv, scale = (sd / mean) ** 2, rho / (1 - rho) * mean / 2
    wait = scale * (gaps**2 + scv)
    return Parts(
        f"In a log, services have a mean of {mean} ms and a standard deviation of {sd} ms. The load is {rho}. The gaps "
        f"between arrivals are independent, with a standard deviation of {gaps} times their mean.",
        [
            Part(
                Number(
                    statement="Estimate the mean wait with Kingman's approximation.",
                    answer=wait,
                    unit="ms",
                    mistakes=[
                        (scale * (1 + scv), "That is P-K. These arrivals are not Poisson."),
                        (scale * (gaps + sd / mean), "The formula has the *squares* of the coefficients."),
                    ],
                    hints=["Find $c_a^2$ and $c_s^2$."],
                    solution=rf"""
                    Poisson gaps have a standard deviation equal to their mean. These vary more, so P-K would promise
                    too short a wait. Kingman's approximation puts the gaps' own $c_a^2$ in the place of P-K's 1:

                    $$ E[W] \approx \frac{{\rho}}{{1 - \rho}} \cdot \frac{{c_a^2 + c_s^2}}{{2}} \cdot E[S]. $$

                    Each $c$ is a standard deviation divided by its mean. So $c_a^2 = {gaps}^2 = {num(gaps**2, 5)}$ for
                    the gaps, and $c_s^2 = ({sd}/{mean})^2 = {num(scv, 5)}$ for the services. The estimate is

                    $$ \frac{{{rho}}}{{1 - {rho}}} \times \frac{{{num(gaps**2, 5)} + {num(scv, 5)}}}{{2}} \times {mean}
                    = {num(wait)}. $$

                    Reread Chapter 10, “Bursts, and Kingman's approximation”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="By the same approximation, what share of that wait would remain if every service took "
                    "exactly the mean?",
                    answer=gaps**2 / (gaps**2 + scv),
                    mistakes=[
                        (0.5, "Half is for going from M/M/1 to M/D/1. Here the arrivals cause most of the wait.")
                    ],
                    hints=["Only the variability factor changes."],
                    solution=rf"""
                    Constant services have $c_s^2 = 0$. The load, the mean service and the arrivals are as they were, so
                    those factors cancel when we divide the new wait by the old. Only the variability is left:

                    $$ \frac{{c_a^2 + 0}}{{c_a^2 + c_s^2}}
                    = \frac{{{num(gaps**2, 5)}}}{{{num(gaps**2, 5)} + {num(scv, 5)}}}
                    = {num(gaps**2 / (gaps**2 + scv))}. $$

                    So more than half of the wait would remain. It is the arrivals that need taming.

                    Reread Chapter 10, “Bursts, and Kingman's approximation”.
                    """,
                )
            ),
        ],
    )


@task("Off, or just dozing?")
def start_up(pick: Pick) -> Parts:
    u = pick(2, 4, 6, 8, 10)
    problem = Formula(
        statement=r"Jobs arrive as a Poisson process, at rate $\lambda$ per second, and their services alone make the "
        rf"load $\rho$. The server switches off when it is empty, and the next arrival starts a set-up of {u} s. How "
        "many set-ups are there per second, in the long run?",
        answer=f"λ(1 - ρ)/(1 + {u}λ)",
        point=lambda rng: {"λ": rng.uniform(0.1, 1), "ρ": rng.uniform(0.2, 0.8)},
        mistakes=[
            ("λ(1 - ρ)", "Some who find no service in progress find a set-up already under way."),
            (f"λ/(1 + {u}λ)", "No set-up starts while the server is serving."),
        ],
        hints=["A set-up starts whenever an arrival finds the server off."],
        solution=rf"""
        A set-up starts whenever an arrival finds the server off, so first find the share of time for which it is off.

        It is not serving for the share $1 - \rho$ of the time. Each such spell is a wait for the next arrival, with the
        mean $1/\lambda$, and then a set-up of {u} s. So the part of that time which it spends off is

        $$ \frac{{1/\lambda}}{{1/\lambda + {u}}} = \frac{{1}}{{1 + {u}\lambda}}. $$

        By PASTA, arrivals find it off as often as the clock does. So multiply the arrival rate by both shares:

        $$ \lambda \times (1 - \rho) \times \frac{{1}}{{1 + {u}\lambda}}
        = \frac{{\lambda(1 - \rho)}}{{1 + {u}\lambda}}. $$

        Reread Chapter 9, “Set-up times”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("The best order of classes")
def best_order(pick: Pick) -> Parts:
    def least_mean_wait(rates: list[float], sizes: list[float]) -> float:
        """The least mean wait over all jobs. Class k has Poisson rate rates[k] and constant size sizes[k]."""
        residual = sum(rate * size**2 for rate, size in zip(rates, sizes, strict=True)) / 2
        total, above = 0.0, 0.0
        for size, rate in sorted(zip(sizes, rates, strict=True)):
            total += rate * residual / ((1 - above) * (1 - above - rate * size))
            above += rate * size
        return total / sum(rates)

    def first_come(rates: list[float], sizes: list[float]) -> float:
        pairs = list(zip(rates, sizes, strict=True))
        return sum(rate * size**2 for rate, size in pairs) / (2 * (1 - sum(rate * size for rate, size in pairs)))

    def not_averaged(rates: list[float], sizes: list[float]) -> float:
        return least_mean_wait(rates, sizes) * sum(rates)

    def commonest_first(rates: list[float], sizes: list[float]) -> float:
        residual = sum(rate * size**2 for rate, size in zip(rates, sizes, strict=True)) / 2
        total, above = 0.0, 0.0
        for rate, size in sorted(zip(rates, sizes, strict=True), reverse=True):
            total += rate * residual / ((1 - above) * (1 - above - rate * size))
            above += rate * size
        return total / sum(rates)

    def sizes(*doublings: int) -> list[float]:
        return [round(pick.between(1, 1.8) * 2**doubling / 4, 2) for doubling in doublings]

    def case(sizes: list[float], lightest: float, heaviest: float) -> tuple[list[float], list[float]]:
        shares = [pick.between(1, 2) for _ in sizes]
        shares[sizes.index(min(sizes))] /= 16  # or ranking by rate would give the best order too
        scale = pick.between(lightest, heaviest) / sum(shares)
        return [float(f"{scale * share / size:.3g}") for share, size in zip(shares, sizes, strict=True)], sizes

    hidden = [
        case(sizes(3), 0.4, 0.8),  # one class, and nothing to rank
        case(sizes(0, 1, 3, 5), 0.5, 0.8),  # already in the best order
        case(sizes(5, 3, 2, 0), 0.5, 0.8),  # in the worst
        case(sizes(4, 1) * 2 + sizes(0), 0.5, 0.8),  # classes of equal size
        case(sizes(2, 0, 4), 0.1, 0.2),  # a light load
        case(sizes(3, 5, 1, 2), 0.9, 0.95),  # a heavy one
        *(case(sizes(*((3 * i + count) % 7 for i in range(count))), 0.5, 0.85) for count in (2, 3, 4, 5, 6, 7)),
    ]
    rare, common, long, short = 0.03, 0.27, 11, 1
    example: tuple[list[float], list[float]] = [rare, common], [long, short]
    left, top, load = (rare * long**2 + common * short**2) / 2, common * short, common * short + rare * long
    w1, w2 = left / (1 - top), left / ((1 - top) * (1 - load))
    problem = Function(
        statement="Several classes share a server that never interrupts. Write a function that ranks them in the best "
        "order of priority, and returns the mean wait over all jobs.",
        answer=least_mean_wait,
        cases=[example, *hidden],
        mistakes=[
            (first_come, "That is FIFO, or the mean weighted by load. Weight the classes by their arrivals."),
            (not_averaged, "That is the mean number waiting. Divide by the total rate."),
            (commonest_first, "You put the commonest class first. A class's size decides its place, not its rate."),
        ],
        hints=["Which classes should go first? Then keep a running total of the load above."],
        solution=rf"""
        Of two neighbours in line, the one who goes first adds their own size to the other's wait. So the total wait is
        least when the shorter goes first: rank the classes by size, whatever their rates.

        With $\sigma_k$ for the load of class $k$ and all those above it, the priority formula is

        $$ E[W_k] = \frac{{E[R]}}{{(1 - \sigma_{{k-1}})(1 - \sigma_k)}}. $$

        So go down the ranking with a running total of the load. Every *job* counts once in the mean, so weight each
        class's wait by its arrival rate.

        In the example, jobs of size {long} come at the rate {rare}, and jobs of size {short} at the rate {common}. Each
        class adds its rate times half its squared size to $E[R]$:

        $$ \frac{{{rare} \times {long}^2 + {common} \times {short}^2}}{{2}} = {num(left, 5)}. $$

        The jobs of size {short} go first, with the load ${common} \times {short} = {num(top, 5)}$. The others bring the
        total to ${num(top, 5)} + {rare} \times {long} = {num(load, 5)}$. So

        $$ E[W_1] = \frac{{{num(left, 5)}}}{{1 - {num(top, 5)}}} = {num(w1, 5)}, $$

        $$ E[W_2] = \frac{{{num(left, 5)}}}{{(1 - {num(top, 5)})(1 - {num(load, 5)})}} = {num(w2, 5)}, $$

        and the mean over all jobs is

        $$ \frac{{{common} \times {num(w1, 5)} + {rare} \times {num(w2, 5)}}}{{{common} + {rare}}}
        = {num(least_mean_wait(*example))}. $$

        Reread Chapter 8, “Priorities”.
        """,
    )
    return Parts("", [Part(problem, points=4)])
