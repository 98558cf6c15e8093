"""Homework on Chapters 11 to 13."""

from math import exp, log

from mg1edu.homework import Part, Parts, task
from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick

TITLE = "Homework 7: Finite rooms, batches and several servers"


@task("One at the dock, one in the yard")
def loading_dock(pick: Pick) -> Parts:
    # At these loads the loss is large, so that rounding the working does not move it much.
    hourly, mean = pick((12, 7), (12, 9), (15, 7), (15, 8), (18, 6), (9, 12), (9, 13), (6, 14), (6, 18), (6, 20))
    unload = round(mean * pick(0.5, 0.4, 0.6, 0.7))
    rate, fixed = hourly / 60, mean - unload
    rho, empty = rate * mean, exp(-rate * fixed) / (1 + rate * unload)
    just_one = empty * (rate * fixed + rate * unload / (1 + rate * unload))
    loss = 1 - 1 / (empty + rho)
    wait = loss / (rate * (1 - loss))
    return Parts(
        f"Vans reach a loading dock as a Poisson process, {hourly} an hour. Each holds the dock for exactly {fixed} "
        f"min of paperwork, and then for an exponential time with a mean of {unload} min to unload. One more van can "
        "wait in the yard. A van that finds the yard taken is lost.",
        [
            Part(
                Number(
                    statement="What share of the vans that are served leave the dock and the yard both empty?",
                    answer=empty,
                    mistakes=[
                        (exp(-rho), "That is for a constant service. Average over the time to unload."),
                        (1 / (1 + rho), "That is for an exponential service. The paperwork is constant."),
                        (empty / (empty + rho), r"That is $p_0$, the share of *time*. Departures see $\pi_0$."),
                    ],
                    hints=["How many vans are present when a service starts? What must happen during it?"],
                    solution=rf"""
                    The room is $K = 2$, so a departure leaves 0 or 1 behind. Either way, the next service starts with
                    the yard free. It leaves the system empty if no van comes while it lasts, so $\pi_0 = k_0$.

                    Vans come at the rate ${hourly}/60 = {num(rate)}$ a minute. None may come during the paperwork,
                    which has the chance $e^{{-\lambda d}}$ for a fixed time $d$. Then the unloading must end before the
                    next van comes, which has the chance $1/(1 + \lambda u)$ for an exponential time with mean $u$. So

                    $$ \pi_0 = \frac{{e^{{-{num(rate)} \times {fixed}}}}}{{1 + {num(rate)} \times {unload}}}
                    = {num(empty)}. $$

                    Reread Chapter 11, “The chain with a ceiling”.
                    """,
                )
            ),
            Part(
                Number(
                    statement="What share of all vans are lost?",
                    answer=loss,
                    mistakes=[
                        (1 - empty, r"That is $\pi_1$. No departure ever leaves the room full."),
                        (1 - empty - just_one, "That is the share of *services* during which some van is lost."),
                        (1 - loss, "That is the share that get in."),
                        (1 - 1 / rho, "That is the floor, which only a very large room comes near."),
                        (rho / (1 + rho), "That is a room for one. Here a second van can wait."),
                        (rho**2 / (1 + rho + rho**2), "That is M/M/1/2. These services are not exponential."),
                    ],
                    hints=["How many vans arrive, on average, from one departure to the next?"],
                    solution=rf"""
                    Count the arrivals from one departure to the next. The mean number during the service is the offered
                    load,

                    $$ \rho = {num(rate)} \times ({fixed} + {unload}) = {num(rho)}. $$

                    With the probability $\pi_0$ from (a), one more had to come to start that service. For all these
                    $\pi_0 + \rho$ arrivals there is one departure, and the rest are lost:

                    $$ p_2 = 1 - \frac{{1}}{{{num(empty, 5)} + {num(rho)}}} = {num(loss)}. $$

                    Reread Chapter 11, “Departures no longer see time averages”.
                    """,
                ),
                carried=f"1 - 1/(a + {num(rho)})",
            ),
            Part(
                Number(
                    statement="What is the mean wait in the yard, over all the vans that get in?",
                    answer=wait,
                    unit="min",
                    mistakes=[
                        (loss / rate, "That counts the lost vans as waiting for no time. Divide by the throughput."),
                        (mean / 2, "That is half a service. Find the mean number waiting, and use Little's law."),
                        (wait + mean, "That is the whole stay, with the time at the dock."),
                        (wait / (1 - empty), "That leaves out the vans that find the dock free, and do not wait."),
                        (
                            (mean**2 + unload**2) / (2 * mean),
                            "That is $E[S_e]$. But some vans find the dock free, and only the *first* to come during "
                            "a service gets in.",
                        ),
                    ],
                    hints=["For what share of the time is the yard taken? Then use Little's law."],
                    solution=rf"""
                    The yard holds one van when the room is full, and none otherwise. By PASTA, the room is full for the
                    share of time $p_2$ that we found in (b). So $E[N_Q] = p_2$.

                    Little's law turns this into a wait. Lost vans never enter the yard, so the rate to use is the
                    throughput, $\gamma = \lambda(1 - p_2)$:

                    $$ E[W] = \frac{{{num(loss, 5)}}}{{{num(rate)} \times (1 - {num(loss, 5)})}} = {num(wait)}. $$

                    The dock is overloaded, and yet the wait is less than one mean service. The lost vans pay for that.

                    Reread Chapter 11, “The wait of those who get in”.
                    """,
                ),
                points=2,
                carried=f"b/({num(rate)}*(1 - b))",
            ),
        ],
    )


@task("An item, or the whole order?")
def whole_order(pick: Pick) -> Parts:
    most, each, rho = pick(5, 7, 9, 11), pick(3, 6, 9), pick(0.6, 0.4, 0.8)
    size, ahead = (most + 1) // 2, (most - 1) / 3
    gap = size * each / rho
    singly, within = rho * each / (2 * (1 - rho)), ahead * each
    wait = singly + within / (1 - rho)
    done = wait - within + size * each
    return Parts(
        f"Orders reach an engraver as a Poisson process, one every {num(gap)} minutes on average. An order is equally "
        f"likely to hold any number of items from 1 to {most}. She takes the orders in turn, and engraves one item at "
        f"a time, in exactly {each} minutes.",
        [
            Part(
                Number(
                    statement="What is the mean wait of an *item*, until its own engraving starts?",
                    answer=wait,
                    unit="min",
                    mistakes=[
                        (singly, "That is the wait if the items came singly."),
                        (wait - within, "That is until its *order* is started. Other items of it may go first."),
                        (singly + within, r"Companions delay later orders too. Divide their work by $1 - \rho$."),
                        (
                            singly + (size - 1) / 2 * each / (1 - rho),
                            "An item is not in an average order. Large orders hold more of the items.",
                        ),
                    ],
                    hints=["Find the load, and the mean number of its own order that go before a random item."],
                    solution=rf"""
                    The items come in batches, of mean size $(1 + {most})/2 = {size}$. So the load is

                    $$ \rho = \frac{{{size} \times {each}}}{{{num(gap)}}} = {rho}. $$

                    If they came singly, this would be M/D/1, and P-K would give a wait of

                    $$ \frac{{{rho} \times {each}}}{{2 \times (1 - {rho})}} = {num(singly, 5)}. $$

                    A random item is more likely to be in a large order. The mean number of its companions that go first
                    is $E[H(H-1)]/(2E[H])$, which for sizes uniform on $1, \ldots, n$ is $(n - 1)/3$:

                    $$ E[J] = \frac{{{most} - 1}}{{3}} = {num(ahead, 5)}. $$

                    The queue amplifies their work by $1/(1 - \rho)$, as it does the residual. So

                    $$ E[W] = {num(singly, 5)} + \frac{{{num(ahead, 5)} \times {each}}}{{1 - {rho}}} = {num(wait)}. $$

                    Reread Chapter 12, “Adding the two parts”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="An order is posted as soon as its last item is done. What is the mean time from the "
                    "arrival of an *order* until it is posted?",
                    answer=done,
                    unit="min",
                    mistakes=[
                        (wait + each, "That is the mean stay of an item. An order stays until its last item is done."),
                        (wait + size * each, "An item's wait already has some of its own order's work in it."),
                        (wait - within, "That is until the order is started. Add its own work."),
                    ],
                    hints=["Which part of an item's wait is the wait of its order?"],
                    solution=rf"""
                    An item waits until its order is started, and then for the companions ahead of it. Take that second
                    part away from (a), and the wait of the order is left:

                    $$ E[W_b] = {num(wait, 5)} - {num(ahead, 5)} \times {each} = {num(wait - within, 5)}. $$

                    P-K gives the same, if you call a whole order one job. Then comes the order's own work. We are now
                    averaging over orders, so there is no length bias, and the mean size is {size}:

                    $$ {num(wait - within, 5)} + {size} \times {each} = {num(done)}. $$

                    Reread Chapter 12, “A batch is one long job”.
                    """,
                ),
                carried=f"a + {size * each - within!r}",
            ),
        ],
    )


@task("Repairs that run to time")
def steady_repairs(pick: Pick) -> Parts:
    work, between = pick(3, 2, 4, 5), pick(20, 25, 40, 50)
    spare = f"(1 - {work}λ(1 + r/{between}))"
    failures = num(work / between)
    problem = Formula(
        statement=r"Jobs reach a machine as a Poisson process, at rate $\lambda$ per minute, and need a mean of "
        f"{work} minutes of work. It fails only while working, at random, once in {between} minutes of work on "
        "average. After a repair, the job resumes. Repairs are exponential with a mean of $r$ minutes, and the queue "
        "is stable. By how many minutes would the mean wait fall if every repair took exactly $r$?",
        answer=f"{failures}λ r^2/(2{spare})",
        point=lambda rng: {"λ": rng.uniform(0.3, 0.6) / work, "r": rng.uniform(4, 10)},
        mistakes=[
            (f"{failures}λ r^2/(2(1 - {work}λ))", "The load must include the time spent on repairs."),
            (f"{failures}λ r^2/{spare}", "A constant repair still has $E[Z^2] = r^2$, and P-K has a 2 below."),
            (f"λ r^2/({2 * between}{spare})", r"A job meets $\alpha E[S]$ failures on average, and not $\alpha$."),
        ],
        hints=["Use P-K on the completion time. Which term of its second moment changes?"],
        solution=rf"""
        Call the completion time the job, and this is an M/G/1 queue. Failures come at the rate $\alpha = 1/{between}$.
        The mean repair does not change, so neither does the load:

        $$ \rho = \lambda E[S_c] = {work}\lambda\left(1 + \frac{{r}}{{{between}}}\right). $$

        The second moment of the completion time is

        $$ (1 + \alpha E[Z])^2 E[S^2] + \alpha E[S] E[Z^2]. $$

        Its first term stays as it is, which is why we need not know $E[S^2]$. In the second, $\alpha E[S]$ is
        ${work}/{between} = {failures}$, and $E[Z^2]$ falls from $2r^2$ to $r^2$. So the second moment falls by
        ${failures} r^2$. P-K multiplies that by $\lambda/(2(1 - \rho))$, and the wait falls by

        $$ \frac{{{failures}\lambda r^2}}{{2\left(1 - {work}\lambda\left(1 + \frac{{r}}{{{between}}}\right)\right)}}. $$

        Reread Chapter 12, “A server that breaks down”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("How far apart to book")
def booking_gap(pick: Pick) -> Parts:
    mean, sigma = pick(12, 8, 15, 20, 25), pick(0.3, 0.15, 0.2, 0.25, 0.35, 0.4)
    gap = -mean * log(sigma) / (1 - sigma)
    rho = mean / gap
    return Parts(
        f"A vet's consultations are exponential, with a mean of {mean} minutes. She books her patients at equal gaps, "
        f"and all come on time. She chooses the gap so that, in the long run, {percent(sigma)} of them have to wait.",
        [
            Part(
                Number(
                    statement="How long is the gap?",
                    answer=gap,
                    unit="min",
                    mistakes=[
                        (mean / sigma, r"That makes $\rho$ the chance of waiting, as if the arrivals were Poisson."),
                        (-mean * log(sigma), "The patient before may have had to wait too, and so started late."),
                        (-mean * log(1 - sigma) / sigma, r"$\sigma$ is the share who wait, not the share who do not."),
                    ],
                    hints=[r"You know the root $\sigma$. Solve its equation for the gap."],
                    solution=rf"""
                    This is a G/M/1 queue, in which the chance of having to wait is the root $\sigma$. A constant gap
                    $d$ has the transform $e^{{-sd}}$, so the root satisfies

                    $$ \sigma = e^{{-\mu(1 - \sigma)d}}. $$

                    To find $\sigma$ from $d$ we would have to iterate. But we know $\sigma$ and want $d$, so take
                    logarithms. With $1/\mu = {mean}$,

                    $$ d = \frac{{{mean} \times \ln(1/{sigma})}}{{1 - {sigma}}} = {num(gap)}. $$

                    Reread Chapter 13, “A geometric law”.
                    """,
                ),
                points=2,
            ),
            Part(
                Number(
                    statement="Averaged over *time*, how many patients are present, waiting or being seen?",
                    answer=rho / (1 - sigma),
                    mistakes=[
                        (sigma / (1 - sigma), "That is what arrivals find. They are not Poisson, so PASTA fails."),
                        (rho / (1 - rho), "That is M/M/1. Appointments make the queue shorter."),
                        (rho * sigma / (1 - sigma), "That leaves out the patient who is being seen."),
                    ],
                    hints=["Find the mean stay, and use Little's law."],
                    solution=rf"""
                    A patient finds a geometric number present, and stays for their services and one more. That stay has
                    the mean $1/(\mu - \mu\sigma)$:

                    $$ E[T] = \frac{{{mean}}}{{1 - {sigma}}} = {num(mean / (1 - sigma), 5)}. $$

                    Little's law does not need Poisson arrivals. One patient comes in each gap, so divide by (a):

                    $$ E[N] = \frac{{{num(mean / (1 - sigma), 5)}}}{{{num(gap, 5)}}} = {num(rho / (1 - sigma))}. $$

                    Arrivals find only {num(sigma / (1 - sigma))} on average. Each comes at the end of a gap, when the
                    vet has had the longest time to catch up.

                    Reread Chapter 13, “The wait, and the clock's view”.
                    """,
                ),
                carried=f"{mean}/({num(1 - sigma)}*a)",
            ),
        ],
    )


@task("The reserve boat")
def reserve_boat(pick: Pick) -> Parts:
    mean = pick(3, 2, 4, 5, 6)
    r = f"({mean}λ)"
    first, both = f"({r}/(1 + {r}))", f"({r}^2/(2 + 2{r} + {r}^2))"
    problem = Formula(
        statement=r"Calls for a harbour's two pilot boats come as a Poisson process, at rate $\lambda$ per hour. "
        f"Trips are independent, with a mean of {mean} hours and an unknown law. The main boat takes every call that "
        "finds it free. The reserve takes a call only if the main boat is out, and a call that finds both out is "
        "lost. For what share of the time is the reserve out?",
        answer=f"{r}*({first} - {both})",
        point=lambda rng: {"λ": rng.uniform(0.4, 2.5) / mean},
        mistakes=[
            (f"{r}*(1 - {both})/2", "That is the mean of the two boats. The main one does more than half of the work."),
            (f"{r}^2/(1 + {r} + {r}^2)", "The calls that overflow are not Poisson: they come while a boat is out."),
            (both, "That is when *both* are out. The reserve may still be out after the main boat is back."),
            (f"{first} - {both}", "That is the share of the *calls* that the reserve takes."),
        ],
        hints=["The main boat by itself is a loss system, and so are the two together. What load does each carry?"],
        solution=rf"""
        The offered load is $r = {mean}\lambda$. The main boat takes no notice of the reserve, so it is a loss system
        with one server. The two together are a loss system with two. Erlang's formula holds for every law of the trips,
        and gives the shares of calls that these two systems turn away:

        $$ b_1 = \frac{{r}}{{1 + r}}, $$

        $$ b_2 = \frac{{r^2}}{{2 + 2r + r^2}}. $$

        On average $r(1 - b_2)$ boats are out, and the main boat accounts for $r(1 - b_1)$ of that carried load. The
        rest, $r(b_1 - b_2)$, is the reserve's. It is one boat, so this is the share of time for which it is out:

        $$ \frac{{{mean**2}\lambda^2}}{{1 + {mean}\lambda}}
        - \frac{{{mean**3}\lambda^3}}{{2 + {2 * mean}\lambda + {mean**2}\lambda^2}}. $$

        Reread Chapter 13, “Erlang's loss formula”.
        """,
    )
    return Parts("", [Part(problem, points=2)])


@task("Several agents, and a few lines to hold on")
def on_hold(pick: Pick) -> Parts:
    def mean_time_on_hold(rate: float, mean: float, agents: int, lines: int) -> float:
        """The mean wait of the callers who get in. A call takes up a line while it waits and while it is served."""
        weights = [1.0]
        for n in range(1, lines + 1):
            weights.append(weights[-1] * rate * mean / min(n, agents))
        p = [weight / sum(weights) for weight in weights]
        waiting = sum((n - agents) * p[n] for n in range(agents, lines + 1))
        return waiting / (rate * (1 - p[lines]))

    def over_all_calls(rate: float, mean: float, agents: int, lines: int) -> float:
        weights = [1.0]
        for n in range(1, lines + 1):
            weights.append(weights[-1] * rate * mean / min(n, agents))
        return mean_time_on_hold(rate, mean, agents, lines) * (1 - weights[-1] / sum(weights))

    def lines_only_for_waiting(rate: float, mean: float, agents: int, lines: int) -> float:
        return mean_time_on_hold(rate, mean, agents, agents + lines)

    def whole_stay(rate: float, mean: float, agents: int, lines: int) -> float:
        return mean_time_on_hold(rate, mean, agents, lines) + mean

    def one_fast_agent(rate: float, mean: float, agents: int, lines: int) -> float:
        return mean_time_on_hold(rate, mean / agents, 1, lines)

    def case(agents: int, places: int, lightest: float, heaviest: float) -> tuple[float, float, int, int]:
        mean = round(pick.between(2, 9), 2)
        return float(f"{agents * pick.between(lightest, heaviest) / mean:.3g}"), mean, agents, agents + places

    team = pick(*range(2, 13))
    hidden = [
        case(1, 4, 0.6, 0.9),  # M/M/1/K
        case(4, 1, 0.6, 0.9),  # only one can hold
        case(2, 2, 0.2, 0.35),  # a light load
        case(3, 5, 3, 5),  # a heavy overload
        (team / 4, 4.0, team, team + pick(*range(2, 10))),  # a load of exactly 1 on each agent
        case(30, 12, 0.9, 1.1),  # large, but not so large that powers and factorials overflow
        *(case(agents, 2 + 3 * agents % 7, 0.75, 1.4) for agents in (2, 3, 5, 6, 8, 12)),
    ]
    example = rate, mean, agents, lines = 0.5, 6, 2, 4
    load = rate * mean
    w2, w3, w4 = (load * (load / agents) ** power for power in (1, 2, 3))
    problem = Function(
        statement="Calls reach a help desk as a Poisson process, `rate` a minute, and need exponential services of "
        "`mean` minutes on average. There are `agents` servers with one queue, and room for `lines` calls in all, "
        "counting those in service. A call that finds no line free is lost. Write a function that returns the mean "
        "wait before service, in minutes, over all the calls that get in. The load on each agent may be 1 or more.",
        answer=mean_time_on_hold,
        cases=[example, *hidden],
        mistakes=[
            (over_all_calls, "That counts the lost calls as waiting for no time. Divide by the throughput."),
            (lines_only_for_waiting, "The calls in service take up lines too."),
            (whole_stay, "That is the whole stay. Count only the calls that are waiting."),
            (one_fast_agent, "That is one fast server. With $n$ calls present, at most $n$ agents are at work."),
        ],
        hints=["Balance the crossings to get each $p_n$ from the one before. Then use Little's law."],
        solution=rf"""
        With $n$ calls present and $m$ agents, $\min(n, m)$ are at work. Balancing the crossings shows that each $p_n$
        is $r/\min(n, m)$ times the one before, where $r$ is the offered load. So start from a weight of 1, stop when
        the lines are full, and scale. The list is finite, so this works at any load.

        With $n$ present, $n - m$ are waiting, if that is positive. Average this to get $E[N_Q]$. Then use Little's law
        with the throughput, $\lambda(1 - p_K)$, as in any finite room.

        In the example, the offered load is ${rate} \times {mean} = {num(load)}$, and there are {agents} agents and
        {lines} lines. The weights of 0 to {lines} calls are 1, {num(load)}, {w2}, {w3} and {w4}. The scale cancels in
        Little's law, so we can use the weights as they are. The top counts the calls that wait, and the bottom has the
        states in which a call gets in:

        $$ \frac{{1 \times {w3} + 2 \times {w4}}}{{{rate} \times (1 + {num(load)} + {w2} + {w3})}}
        = {num(mean_time_on_hold(*example))}. $$

        Reread Chapter 13, “Erlang's loss formula”.
        """,
    )
    return Parts("", [Part(problem, points=4)])
