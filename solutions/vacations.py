"""Chapter 9's quick checks and exercises, in the order in which the chapter asks them."""

from mg1edu.prose import num
from mg1edu.questions import Formula, Function, Number, Pick, Proof, question

CHAPTER = 9


@question("Random naps", "quick")
def nap_wait(pick: Pick) -> Number:
    wait, nap, rho = pick(7, 3, 5, 11), pick(4, 6, 10), pick(0.7, 0.6, 0.8)
    return Number(
        statement=rf"A queue with $\rho = {rho}$ has a mean wait of {wait} ms. The server starts taking "
        r"vacations, which "
        f"are exponential with mean {nap} ms. What is the mean wait now?",
        answer=wait + nap,
        unit="ms",
        mistakes=[
            (wait + nap / 2, "Half a vacation is right only if they are constant. These have no memory."),
            (
                wait + (1 - rho) * nap,
                r"The delay is handed on to later customers, which cancels the factor $1 - \rho$.",
            ),
            (wait + nap / (1 - rho), r"The factor $1 - \rho$ cancels: vacations fill only that share of the time."),
        ],
        hints=["What is the mean residual of an exponential?"],
        solution=f"$E[V^2]/(2E[V]) = {nap}$ ms, which adds to the {wait} ms.",
    )


@question("A slotted link", "quick")
def slot_cost(pick: Pick) -> Number:
    d, rho = pick(2, 4, 3, 5), pick(0.6, 0.75, 0.8, 0.4)
    return Number(
        statement=rf"A slotted link sends one packet in each slot of {d} ms, and packets arrive as a Poisson "
        rf"process with $\rho = {rho}$. What is the mean wait until a packet's slot begins?",
        answer=d / (2 * (1 - rho)),
        unit="ms",
        mistakes=[
            (rho * d / (2 * (1 - rho)), "That is M/D/1 without slots. A packet must also wait for a tick."),
            (d / (2 * (1 - rho)) + d, "That includes the sending."),
        ],
        hints=["Add half a slot to the M/D/1 wait."],
        solution=f"${num(rho * d / (2 * (1 - rho)))} + {num(d / 2)}$ ms.",
    )


@question("A cold start", "quick")
def cold_start(pick: Pick) -> Number:
    rate, u = pick(0.3, 0.15, 0.5, 0.25), pick(10, 6, 20)
    return Number(
        statement=f"Requests arrive as a Poisson process, at {rate} a second. The server switches off whenever it is "
        f"idle, and takes exactly {u} s to start. How much does that add to the mean wait?",
        answer=(2 * u + rate * u**2) / (2 * (1 + rate * u)),
        unit="s",
        mistakes=[
            (u, "Some requests arrive when the set-up is partly done."),
            (u / 2, "That is for vacations. The request that starts a set-up waits for all of it."),
        ],
        hints=["Use the second term of the formula, with $E[U^2] = E[U]^2$."],
        solution=rf"$({2 * u} + {rate} \times {u**2})/(2 \times {num(1 + rate * u)})$ s.",
    )


@question("Filing in the back room", "routine")
def filing_clerk(pick: Pick) -> Number:
    hourly, mean, short, long = pick(12, 8, 9), pick(3, 4), pick(2, 1, 3), pick(10, 12, 15)
    rho = hourly * mean / 60
    plain, extra = rho * mean / (1 - rho), (short**2 + long**2) / (2 * (short + long))
    return Number(
        statement=f"{hourly} customers an hour reach an M/M/1 desk, whose mean service is {mean} minutes. "
        "Whenever it is "
        f"empty, the clerk does a filing job, which takes {short} or {long} min with equal probability. If it is "
        "still empty, she does another. Find the mean wait.",
        answer=plain + extra,
        unit="min",
        mistakes=[
            (plain + (short + long) / 4, "That adds half a mean vacation. Long ones are met more often."),
            (extra, "Add the ordinary wait."),
        ],
        hints=["Find the two terms separately."],
        solution=f"The M/M/1 wait is {num(plain)} min, and the mean residual filing job is {num(extra)} min.",
    )


@question("Taking turns", "routine")
def time_division(pick: Pick) -> Number:
    m, d, rho = pick(8, 4, 10, 6), pick(1, 2, 0.5), pick(0.6, 0.8, 0.75)
    wait = m * d / (2 * (1 - rho))
    return Number(
        statement=f"{m} equal Poisson streams share a link, each owning one slot in {m}. A slot lasts {d} ms "
        "and carries "
        f"one packet, and the load is {rho}. What is a packet's mean time in the system?",
        answer=wait + d,
        unit="ms",
        mistakes=[
            (wait + m * d, "It waits as if its service took a round, but it is sent in one slot."),
            (wait / m + d, "A stream cannot use the others' slots, even when they are empty."),
            (wait, "That is the wait. Add the slot in which it is sent."),
        ],
        hints=["For one stream, the ticks are a whole round apart."],
        solution=rf"The wait is ${num(m * d)}/(2 \times {num(1 - rho)})$ ms. One common queue would give "
        f"{num(rho * d / (2 * (1 - rho)) + d)} ms in all.",
    )


@question("Was it worth switching off?", "harder")
def time_switched_off(pick: Pick) -> Number:
    hourly, mean, u = pick(6, 10, 12), pick(3, 2, 4), pick(15, 20, 8)
    rate = hourly / 60
    return Number(
        statement=f"{hourly} jobs an hour reach an oven as a Poisson process, and need {mean} minutes each on "
        f"average. It is switched off whenever it is empty. The next job switches it on, and it takes {u} minutes to "
        "heat up. For what share of the time is it off?",
        answer=(1 - rate * mean) / (1 + rate * u),
        mistakes=[
            (1 - rate * mean, "Part of the time without service goes on heating up."),
            (1 / (1 + rate * u), "That is its share of the time without service."),
        ],
        hints=[r"The share $1 - \rho$ is split between being off and heating. How long is each, in one cycle?"],
        solution=rf"Each cycle has {num(1 / rate)} min off, on average, and {u} min of heating. They split the share "
        rf"$1 - \rho = {num(1 - rate * mean)}$ in that ratio.",
    )


@question("An exponential set-up", "harder")
def exponential_setup(pick: Pick) -> Formula:
    return Formula(
        statement=r"The set-up time is exponential with mean $u$, and the arrival rate is $\lambda$. How "
        r"much does it add "
        "to the mean wait? Can you explain the result without algebra?",
        answer="u",
        point=lambda rng: {"u": rng.uniform(1, 9), "λ": rng.uniform(0.1, 2)},
        mistakes=[
            ("(2u + λ u^2)/(2(1 + λ u))", "That is for a constant set-up. An exponential has $E[U^2] = 2u^2$."),
            ("u/2", "An exponential has no memory."),
        ],
        hints=["$E[U^2] = 2u^2$."],
        solution=r"$(2u + 2\lambda u^2)/(2(1 + \lambda u)) = u$. Whether you start a set-up or walk in on one, a whole "
        "mean set-up lies ahead of you.",
    )


@question("Naps in Python", "harder")
def napping_program(pick: Pick) -> Function:
    def napping_waits(arrivals: list[float], services: list[float], nap: float) -> list[float]:
        """Each customer's wait. The first nap begins at time 0."""
        waits, free_at = [], 0.0
        for arrival, service in zip(arrivals, services, strict=True):
            while free_at < arrival:
                free_at += nap
            waits.append(free_at - arrival)
            free_at += service
        return waits

    def with_rule(arrivals: list[float], services: list[float], delay: float) -> list[float]:
        waits, free_at = [], 0.0
        for arrival, service in zip(arrivals, services, strict=True):
            free_at = free_at if free_at >= arrival else arrival + delay
            waits.append(free_at - arrival)
            free_at += service
        return waits

    def as_setup(arrivals: list[float], services: list[float], nap: float) -> list[float]:
        return with_rule(arrivals, services, nap)

    def light_sleeper(arrivals: list[float], services: list[float], nap: float) -> list[float]:
        return with_rule(arrivals, services, 0)

    return Function(
        statement="Simulate a FIFO server that takes naps of a fixed length whenever it finds the system empty.",
        answer=napping_waits,
        cases=[([1, 2, 15], [2, 2, 1], 4), ([0.5, 9.25, 9.5, 40], [1, 3, 2, 1], 3), ([7], [1], 2)],
        mistakes=[
            (as_setup, "That is a set-up time. A nap is already under way when the customer comes."),
            (light_sleeper, "An arrival does not wake the server."),
        ],
        hints=["Keep the time at which the server next looks at the queue. While nobody has come by then, add a nap."],
        solution="It is Lindley's recursion with one more loop.",
    )


@question("How rare are set-ups?", "hard")
def vacation_busy_period(pick: Pick) -> Proof:
    first_work = (
        "The set-up holds the server just as a service does, so an on period opens with $u + E[S]$ of work, on average."
    )
    stretch = r"Arrivals stretch the opening work by $1/(1-\rho)$, so an on period has the mean $(u + E[S])/(1-\rho)$."
    off = r"An off period ends at the next arrival, and the gaps are exponential, so it has the mean $1/\lambda$."
    cycle = r"Adding the means of an on period and an off period gives $(1 + \lambda u)/(\lambda(1-\rho))$ for a cycle."
    share = (
        r"A cycle has one set-up, so divide $u$ by the mean cycle. The share is $(1-\rho)\lambda u/(1 + \lambda u)$."
    )
    return Proof(
        statement="A server has a constant set-up time $u$. "
        r"Show that the mean time from the arrival that switches it on until it is next empty, an *on period*, is "
        r"$(u + E[S])/(1-\rho)$. Deduce that set-ups take up the share $(1-\rho)\lambda u/(1 + \lambda u)$ "
        r"of all time.",
        steps=[([first_work, stretch], off), cycle, share],
        mistakes=[
            (
                "The set-up is followed by an ordinary busy period, so an on period has the mean "
                r"$u + E[S]/(1-\rho)$.",
                "An ordinary busy period opens with one customer. By the end of the set-up, more may have come.",
            ),
            (
                "An off period starts part of the way through a gap, on average halfway, so it has the mean "
                r"$1/(2\lambda)$.",
                "Half the mean is the residual of a *constant* gap. What does an exponential gap remember?",
            ),
            (
                r"The server is serving for the share $\rho$ of all time, so it is switched off for the share "
                r"$1 - \rho$.",
                "This server does three things, not two. The set-ups also come out of the time in which it is not "
                "serving.",
            ),
        ],
        hints=[
            "Treat the set-up as extra work for the first customer.",
            r"A cycle also has an off period, of mean $1/\lambda$.",
        ],
        solution=r"The server starts with $u + S$ to get through, and arrivals stretch any work by "
        r"$1/(1-\rho)$. Adding "
        r"the off period, a cycle has the mean length $(1 - \rho + \lambda u + \rho)/(\lambda(1-\rho))$, which is "
        r"$(1 + \lambda u)/(\lambda(1-\rho))$. There is one set-up in each cycle, so divide $u$ by that. As the load "
        "rises, cycles lengthen and set-ups become rare, but each delays more customers.",
    )
