"""Chapter 12's quick checks and exercises, in the order in which the chapter asks them."""

import math

from mg1edu.prose import num, percent
from mg1edu.questions import Formula, Function, Number, Pick, Proof, question

CHAPTER = 12


@question("Ahead of you", "quick")
def ahead_in_the_batch(pick: Pick) -> Number:
    small, large = pick(2, 1, 3), pick(8, 9, 12, 10)
    mean, pairs = (small + large) / 2, (small * (small - 1) + large * (large - 1)) / 2
    return Number(
        statement=f"Half of the groups at a ticket desk are of size {small}, and half of size {large}. Members are "
        "served one by one. For a random *customer*, how many of their own group go before them, on average?",
        answer=pairs / (2 * mean),
        mistakes=[
            ((mean - 1) / 2, "That is for a group of average size. More than half of the customers are in large ones."),
            (pairs / mean, "That counts all of their companions. On average, half of those go first."),
            (pairs / (2 * mean) + 1, "That is their place in the group. Do not count the customer."),
        ],
        hints=["Take one group of each size, and list how many are ahead of each member."],
        solution=f"$E[H] = {num(mean)}$ and $E[H(H-1)] = {num(pairs)}$, so $E[J] = {num(pairs)}/{num(2 * mean)}$.",
    )


@question("Lumps of lost time", "quick")
def completion_spread(pick: Pick) -> Number:
    work, between, repair = pick(4, 5, 3, 6), pick(50, 40, 100), pick(10, 20, 8)
    stretched, failures = work * (1 + repair / between), work / between
    return Number(
        statement=f"A job needs exactly {work} minutes of work. The machine fails at random, once in {between} minutes "
        f"of work on average. A repair takes exactly {repair} minutes, and the job then resumes. What is the second "
        "moment of the time from the job's start to its end?",
        answer=stretched**2 + failures * repair**2,
        unit="min²",
        mistakes=[
            (
                stretched**2,
                "That is the square of the mean. The number of repairs varies, though their length does not.",
            ),
            (failures * repair**2, "That is the variance. Add the square of the mean."),
            (work**2 + failures * repair**2, "The repairs raise the mean too, so stretch the first term."),
        ],
        hints=[rf"$\alpha = 1/{between}$. A constant repair has $E[Z^2] = E[Z]^2$."],
        solution=rf"The mean is {num(stretched)} min, and the variance is $\alpha E[S]E[Z^2] = {num(failures)} \times "
        rf"{repair**2}$. So $E[S_c^2] = {num(stretched**2)} + {num(failures * repair**2)}$.",
    )


@question("Back of the line", "quick")
def back_of_the_line(pick: Pick) -> Number:
    hourly, work, q = pick(6, 5, 4), pick(5, 4, 6), pick(0.25, 0.4, 0.3)
    rate = hourly / 60
    rho, mean, square = rate * work / (1 - q), work / (1 - q), work**2 * (1 + q) / (1 - q) ** 2
    wait = rate * square / (2 * (1 - rho))
    return Number(
        statement=f"{hourly} jobs an hour reach one server as a Poisson process. An attempt takes exactly {work} "
        f"minutes, and fails with probability {q}. A failed job goes to the back of the line, as often as it must. "
        "What is the mean time from a job's arrival until it leaves for good?",
        answer=wait + mean,
        unit="min",
        mistakes=[
            (
                (rho * work / (2 * (1 - rho)) + work) / (1 - q),
                "That treats the returning jobs as Poisson arrivals, which they are not.",
            ),
            (wait, "Add the job's own attempts."),
            (rate * work**2 / (2 * (1 - rate * work)) + mean, "Other jobs fail too, and that raises the load."),
        ],
        hints=["The mean would be the same if a failed job were served again at once."],
        solution=rf"With rework at once, $E[S_c] = {num(mean)}$, $E[S_c^2] = {num(square)}$ and $\rho = {num(rho)}$. "
        f"P-K gives a wait of {num(wait)} min, to which we add $E[S_c]$.",
    )


@question("Letting work gather", "quick")
def gathering_delay(pick: Pick) -> Number:
    hourly, rho, m = pick(12, 6, 10, 15), pick(0.7, 0.6, 0.8), pick(5, 4, 7, 3)
    extra = (m - 1) * 30 / hourly
    return Number(
        statement=rf"An M/G/1 queue has {hourly} arrivals an hour and $\rho = {rho}$. From now on, once the system is "
        f"empty, the server stays off until {m} customers are present. By how much does the mean wait rise?",
        answer=extra,
        unit="min",
        mistakes=[
            (2 * extra, "Only the first to come waits for all the others. The last waits for none."),
            (m * 30 / hourly, "The last to come starts the server at once, so a threshold of 1 must add nothing."),
            ((1 - rho) * extra, r"The delay is handed on to later customers, which cancels the factor $1 - \rho$."),
        ],
        hints=["How many more arrivals must each of those who find it off wait for?"],
        solution=f"On average they wait for $(m-1)/2 = {num((m - 1) / 2)}$ gaps of {num(60 / hourly)} min, and the "
        "mean wait of all customers rises by the same amount.",
    )


@question("The packets of a message", "routine")
def packets_of_a_message(pick: Pick) -> Number:
    rate, size, d = pick(50, 40, 30), pick(4, 3, 5), pick(3, 2, 3.5)
    rho = rate * size * d / 1000
    singly, company = rho * d / (2 * (1 - rho)), (size - 1) * d / (1 - rho)
    return Number(
        statement=f"{rate} messages a second reach a link as a Poisson process. Each is a batch of packets, whose "
        f"number is geometric on 1, 2, … with mean {size}. Packets are sent in order, and each takes exactly {d} ms. "
        "What is a packet's mean wait before it starts to be sent?",
        answer=singly + company,
        unit="ms",
        mistakes=[
            (singly, "That is for packets that come singly."),
            (singly + company / 2, "That is for messages of one fixed size. A packet tends to be in a long one."),
            (singly + rho * company, "That is the wait of a message's first packet. Add the wait within the message."),
            (singly + (1 - rho) * company, r"The work of those ahead in the batch is amplified by $1/(1-\rho)$ too."),
        ],
        hints=["Find the rate of packets, and the load.", "A geometric batch has $E[J] = E[H] - 1$."],
        solution=rf"There are {rate * size} packets a second, so $\rho = {num(rho)}$. Singly they would wait "
        rf"{num(singly)} ms. With $E[J] = {size - 1}$, batches add ${size - 1} \times {d}/{num(1 - rho)}$ ms.",
    )


@question("A failed inspection", "routine")
def failed_inspection(pick: Pick) -> Number:
    hourly, mean, sd, q = pick(4, 3), pick(9, 8, 7, 10), pick(3, 4, 2), pick(0.2, 0.1, 0.25)
    rate, once = hourly / 60, mean**2 + sd**2
    rho, square = rate * mean / (1 - q), once / (1 - q) + 2 * q * mean**2 / (1 - q) ** 2
    factor = rate / (2 * (1 - rho))
    return Number(
        statement=f"{hourly} parts an hour reach a grinder as a Poisson process. One pass has a mean of {mean} minutes "
        f"and a standard deviation of {sd}. After any pass, {percent(q)} of parts fail inspection, and get another "
        "independent pass at once. Find a part's mean wait before its first pass.",
        answer=factor * square,
        unit="min",
        mistakes=[
            (factor * once / (1 - q) ** 2, "That stretches every part alike. The number of passes varies too."),
            (factor * once / (1 - q), "The square of a sum also has the products of different passes."),
            (rate * square / (2 * (1 - rate * mean)), "Rework raises the load too."),
        ],
        hints=["Find the two moments of the whole time for which a part holds the grinder."],
        solution=rf"$E[S^2] = {once}$, so $E[S_c^2] = {num(once / (1 - q))} + {num(square - once / (1 - q))}$. "
        rf"Also $E[S_c] = {num(mean / (1 - q))}$ and $\rho = {num(rho)}$. Put these into P-K, with "
        rf"$\lambda = {hourly}/60$.",
    )


@question("A machine that jams", "routine")
def jamming_machine(pick: Pick) -> Number:
    hourly, mean, hours, repair = pick(6, 5, 4), pick(6, 7, 5), pick(4, 5, 3), pick(40, 30, 45)
    rate, alpha = hourly / 60, 1 / (60 * hours)
    stretch = 1 + alpha * repair
    rho, smooth, lumps = rate * mean * stretch, 2 * (stretch * mean) ** 2, 2 * alpha * mean * repair**2
    factor = rate / (2 * (1 - rho))
    return Number(
        statement=f"{hourly} jobs an hour reach a machine as a Poisson process, and need exponential work with a mean "
        f"of {mean} minutes. It fails only while working, at random, once in {hours} hours of work on average. Repairs "
        f"are exponential with a mean of {repair} minutes, and the job then resumes. Find the mean wait before a job "
        "is first started.",
        answer=factor * (smooth + lumps),
        unit="min",
        mistakes=[
            (factor * smooth, "That is a slower machine that never fails. Add the term in $E[Z^2]$."),
            (factor * (smooth + lumps / 2), "An exponential repair has $E[Z^2] = 2E[Z]^2$."),
            (rate * (smooth + lumps) / (2 * (1 - rate * mean)), "Repairs raise the load too."),
        ],
        hints=["Work in minutes, and find the two moments of the completion time."],
        solution=rf"$\alpha = 1/{60 * hours}$ a minute, so $1 + \alpha E[Z] = {num(stretch)}$ and $\rho = {num(rho)}$. "
        rf"$E[S_c^2] = {num(smooth)} + {num(lumps)}$. Put these into P-K, with $\lambda = {hourly}/60$.",
    )


@question("The cheapest threshold", "harder")
def cheapest_threshold(pick: Pick) -> Number:
    hourly, mean, start, holding = pick(5, 4, 6), pick(9, 8, 6), pick(45, 60, 80), pick(4, 5, 3)
    rho = hourly * mean / 60
    starts = start * hourly * (1 - rho)

    def cost(m: int, starts: float = starts) -> float:
        return starts / m + holding * (m - 1) / 2

    def cheapest(starts: float) -> int:
        return min(range(1, 50), key=lambda m: cost(m, starts))

    root, best = math.sqrt(2 * starts / holding), cheapest(starts)
    other = best + 1 if best < root else best - 1
    if math.isclose(cost(other), cost(best)):
        other = best  # a tie has no one answer, and a mistake that equals the key has the numbers drawn again
    return Number(
        statement=f"An M/M/1 furnace gets {hourly} jobs an hour, with a mean service of {mean} minutes. It goes off "
        f"when empty, and starts at once when $m$ jobs are present. A start costs €{start}, and every job in the "
        f"system, waiting or in service, costs €{holding} an hour. Which $m$ has the lowest mean cost an hour?",
        answer=best,
        tolerance=0,
        mistakes=[
            (other, "That is next to $m^*$, but so is another whole number. Work out the cost of both."),
            (cheapest(start * hourly), "A cycle has a busy part too, so starts are rarer than $\\lambda/m$."),
        ],
        hints=[
            "Starts come at the rate $\\lambda(1-\\rho)/m$.",
            "Find $m^*$, and try the whole numbers on either side.",
        ],
        solution=rf"$\rho = {num(rho)}$, so the costs that depend on $m$ are ${num(starts)}/m + {holding}(m-1)/2$ an "
        rf"hour, and $m^* = {num(root, 3)}$. They come to {num(cost(best))} at $m = {best}$, and to {num(cost(other))} "
        f"at $m = {other}$.",
    )


@question("Pairs at a kiosk", "harder")
def pairs_at_a_kiosk(pick: Pick) -> Number:
    hourly, d = pick(10, 9, 12, 8), pick(2, 1.5, 2.25)
    batches = hourly * d / 60
    rho = 2 * batches
    p_1 = (1 - rho) * math.expm1(batches)
    return Number(
        statement=f"Customers reach a kiosk in pairs, and {hourly} pairs an hour come as a Poisson process. They are "
        f"served one at a time, for exactly {d} minutes each. For what share of the time is exactly one customer "
        "present?",
        answer=p_1,
        mistakes=[
            ((1 - rho) * math.expm1(rho), "That is for single arrivals. A service sees nobody come if no *pair* does."),
            ((1 - batches) * math.expm1(batches), "The load counts both members of a pair."),
            ((1 - rho) * math.exp(batches) / 2, "That is the share of *departures* that leave one behind."),
        ],
        hints=[
            "The transform has the same form as for single arrivals, so $p_1 k_0 = p_0(1 - k_0)$.",
            "$k_0$ is the chance that no pair comes during a service.",
        ],
        solution=rf"$\rho = {num(rho)}$, so $p_0 = {num(1 - rho)}$. A service sees {num(batches)} pairs on average, so "
        f"$k_0 = e^{{-{num(batches)}}}$. The first step of the recursion gives $p_1 = p_0(1 - k_0)/k_0$.",
    )


@question("Batches in Python", "harder")
def batch_wait_program(pick: Pick) -> Function:
    def mean_wait_in_batches(arrivals: list[float], batches: list[list[float]]) -> float:
        """The mean wait of a customer."""
        waits, free_at = [], 0.0
        for arrival, services in zip(arrivals, batches, strict=True):
            free_at = max(free_at, arrival)
            for service in services:
                waits.append(free_at - arrival)
                free_at += service
        return sum(waits) / len(waits)

    def by_batch(arrivals: list[float], batches: list[list[float]]) -> list[list[float]]:
        waits, free_at = [], 0.0
        for arrival, services in zip(arrivals, batches, strict=True):
            wait = max(free_at - arrival, 0)
            waits.append([wait + sum(services[:j]) for j in range(len(services))])
            free_at = arrival + wait + sum(services)
        return waits

    def batches_count_alike(arrivals: list[float], batches: list[list[float]]) -> float:
        return sum(sum(waits) / len(waits) for waits in by_batch(arrivals, batches)) / len(batches)

    def firsts_only(arrivals: list[float], batches: list[list[float]]) -> float:
        return sum(waits[0] for waits in by_batch(arrivals, batches)) / len(batches)

    def with_service(arrivals: list[float], batches: list[list[float]]) -> float:
        return mean_wait_in_batches(arrivals, batches) + sum(map(sum, batches)) / sum(map(len, batches))

    return Function(
        statement="Batch `i` reaches one server at the clock time `arrivals[i]`, and `batches[i]` lists its members' "
        "service times. The server is idle at first, and serves everyone in the order listed. Return the mean, over "
        "all customers, of the wait before a customer's own service begins.",
        answer=mean_wait_in_batches,
        cases=[
            ([0, 3, 20], [[2, 2, 2], [1], [4, 1]]),
            ([1.5, 2, 2.5, 9], [[1], [3, 0.5, 1, 2], [2], [1, 1]]),
            ([5], [[3]]),
        ],
        mistakes=[
            (batches_count_alike, "That gives each batch the same weight. A large batch holds more of the customers."),
            (firsts_only, "That is the mean wait of a batch. Later members also wait for their companions."),
            (with_service, "That includes the customer's own service."),
        ],
        hints=["Keep the time at which the server is next free, and move it on after each member."],
        solution="It is Lindley's recursion, with a gap of zero between the members of a batch.",
    )


@question("A tagged customer in a batch", "hard")
def tagged_in_a_batch(pick: Pick) -> Proof:
    return Proof(
        statement=r"Batches arrive as a Poisson process, bringing $\lambda$ customers per unit of time to one FIFO "
        r"server, with $\rho = \lambda E[S] < 1$. A random customer has $J$ members of their own batch ahead. Without "
        r"treating a batch as one job, show that $(1-\rho)E[W] = \lambda E[S^2]/2 + E[J]\,E[S]$. Take $E[W]$ to be "
        r"finite, and sizes and services to be independent. "
        r"Write $R$ and $N_Q$ for the remaining service and the number waiting at a random moment.",
        steps=[
            (
                [
                    (
                        "A customer waits for the rest of the service that their batch finds, and for a whole service "
                        "for each customer whom it finds waiting and each of the $J$.",
                        "Batches are Poisson, and their sizes are independent of the queue. So a random customer's "
                        "batch finds time averages.",
                    ),
                    r"Taking means of the parts of the wait, $E[W] = E[R] + (E[N_Q] + E[J])\,E[S]$.",
                ],
                r"Services begin at rate $\lambda$, each a triangle of area $S^2/2$, so $E[R] = \lambda E[S^2]/2$.",
                r"By Little's law for the customers in line, $E[N_Q] = \lambda E[W]$.",
            ),
            r"Substituting for both time averages, $E[W] = \lambda E[S^2]/2 + \rho\,E[W] + E[J]\,E[S]$.",
            r"Since $E[W]$ is finite, we may subtract $\rho\,E[W]$ from both sides, which gives the result.",
        ],
        mistakes=[
            (
                "Customers arrive as a Poisson process, so the mean number in line ahead of one is $E[N_Q]$.",
                "Only the batches are Poisson. A customer also has companions ahead.",
            ),
            (
                r"By Little's law, $E[N_Q]$ is the rate of batches times $E[W]$.",
                "$N_Q$ counts customers, so it goes with the rate of customers.",
            ),
            (
                "Each customer whom the batch finds waiting has a length-biased service, of mean $E[S^2]/E[S]$.",
                "Their services have not begun, so they are ordinary ones.",
            ),
        ],
        hints=["List what a tagged customer waits for.", "Who sees time averages: the customer, or the batch?"],
        solution=r"The tagged customer's batch sees time averages, by PASTA. So $E[W] = E[R] + E[N_Q]E[S] + E[J]E[S]$. "
        r"The sawtooth never needed Poisson arrivals, so $E[R] = \lambda E[S^2]/2$ still, and Little's law gives "
        r"$E[N_Q]E[S] = \rho\,E[W]$. Move that term to the left.",
    )


@question("Starting from scratch", "hard")
def start_from_scratch(pick: Pick) -> Formula:
    return Formula(
        statement="A job needs exactly $d$ of unbroken work. Failures strike as a Poisson process of rate $a$ while "
        "the server works. Each is followed by a repair of mean $r$, and then the job starts again *from the "
        "beginning*. Find the mean time from its first start to its end.",
        answer="(exp(a d) - 1)(1/a + r)",
        point=lambda rng: {"a": rng.uniform(0.2, 0.8), "d": rng.uniform(1, 4), "r": rng.uniform(0.5, 3)},
        mistakes=[
            ("d (1 + a r)", "That is for a job that resumes where it stopped."),
            ("d exp(a d) + (exp(a d) - 1) r", "An attempt that fails is cut short, so it lasts less than $d$."),
            ("(exp(a d) - 1)/a", "That is the time spent working. Add the repairs."),
        ],
        hints=[
            "An attempt succeeds with probability $e^{-ad}$. How many fail, on average?",
            "Failures come at rate $a$ per unit of work, so the mean number of failures is $a$ times the mean work.",
        ],
        solution="The number of attempts is geometric with mean $e^{ad}$, so $e^{ad} - 1$ fail on average. Failures "
        "come at rate $a$ while the server works, so the mean time spent working is that number over $a$. Each failure "
        "also brings a repair of mean $r$. The total grows exponentially with $d$, which is why long computations "
        "save checkpoints.",
    )
