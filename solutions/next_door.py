"""Chapter 13's quick checks and exercises, in the order in which the chapter asks them."""

from math import exp, factorial, sqrt

from mg1edu.prose import num
from mg1edu.questions import Formula, Function, Number, Pick, Proof, question

CHAPTER = 13

WHOLE_STAY = "That is the time in the system. The wait leaves out the customer's own service."


def loss(servers: int, load: float) -> float:
    return load**servers / factorial(servers) / sum(load**n / factorial(n) for n in range(servers + 1))


def delay(servers: int, load: float) -> float:
    rho, lost = load / servers, loss(servers, load)
    return lost / (1 - rho + rho * lost)


@question("From the root to the wait", "quick")
def wait_from_the_root(pick: Pick) -> Number:
    # Each root is that of gaps of this constant length, to three figures.
    gap, mean, sigma = pick((8, 6, 0.546), (10, 7, 0.467), (6, 5, 0.686), (5, 3, 0.324), (10, 9, 0.807))
    rho, answer = mean / gap, mean * sigma / (1 - sigma)
    return Number(
        statement=f"Parts reach a machine exactly every {gap} minutes, and need exponential services with a mean of "
        rf"{mean} minutes. The root of this G/M/1 queue's equation is $\sigma = {sigma}$. What is the mean wait "
        "before service?",
        answer=answer,
        unit="min",
        mistakes=[
            (mean * rho / (1 - rho), r"That is M/M/1. These arrivals find what $\sigma$ says, and not $\rho$."),
            (answer + mean, WHOLE_STAY),
            (mean * rho / (1 - sigma), "You used the mean number over *time*. Arrivals find fewer than that."),
        ],
        hints=[r"An arrival finds $\sigma/(1 - \sigma)$ parts on average, and each needs a whole mean service."],
        solution=rf"$E[W] = E[S]\,\sigma/(1 - \sigma) = {mean} \times {sigma}/{num(1 - sigma)} = {num(answer)}$ min.",
    )


@question("The gaps going out", "quick")
def gaps_going_out(pick: Pick) -> Number:
    rho, mean, sd = pick(0.6, 0.8, 0.7), pick(4, 5), pick(8, 10, 2)
    scv = (sd / mean) ** 2
    answer = 1 - rho**2 + rho**2 * scv
    return Number(
        statement=rf"An M/G/1 queue has $\rho = {rho}$. Its services have a mean of {mean} minutes and a standard "
        f"deviation of {sd}. Find $c_d^2$, the squared coefficient of variation of the gaps between departures.",
        answer=answer,
        mistakes=[
            (1 - rho + rho * scv, r"The weight of the services is $\rho^2$, and not $\rho$."),
            (1 - rho**2 + rho**2 * sd / mean, "You used $c_s$. Square it."),
            (scv, "That is for a server who never rests. Some gaps include an idle period."),
            (1, "The departures are Poisson only if the services are exponential."),
        ],
        hints=["It is a weighted average of the arrivals' variability, which is 1, and that of the services."],
        solution=rf"$c_s^2 = ({sd}/{mean})^2 = {num(scv)}$, so $c_d^2 = 1 - {num(rho**2)} + {num(rho**2)} \times "
        rf"{num(scv)} = {num(answer)}$.",
    )


@question("An empty reading room", "quick")
def empty_reading_room(pick: Pick) -> Number:
    rate, short, long = pick(3, 2, 4), pick(10, 20), pick(70, 50, 60)
    load = rate * (short + long) / 120
    return Number(
        statement=f"Readers enter a library as a Poisson process, {rate} an hour, and there is a seat for everyone. "
        f"Each stays for {short} minutes or for {long}, with equal probability. In the steady state, what is the "
        "probability that the library is empty?",
        answer=exp(-load),
        mistakes=[
            (
                (exp(-rate * short / 60) + exp(-rate * long / 60)) / 2,
                "That is the chance that nobody arrives during one stay. Here only the *mean* stay matters.",
            ),
            (1 / (1 + load), "That is for a single seat, with everyone else turned away."),
            (1 - exp(-load), "That is the chance that *somebody* is there."),
        ],
        hints=["This is M/G/∞. Find the offered load, with the rate and the stay in the same unit."],
        solution=rf"The mean stay is {num((short + long) / 2)} minutes, so $r = {rate} \times "
        rf"{num((short + long) / 2)}/60 = {num(load)}$. The number is Poisson, and $p_0 = e^{{-r}} = "
        f"{num(exp(-load))}$.",
    )


@question("Charging points", "quick")
def charging_points(pick: Pick) -> Number:
    rate, minutes = pick((4, 30), (2, 45), (6, 25), (3, 20), (3, 36))
    load = rate * minutes / 60
    return Number(
        statement=f"A garage has 3 charging points. Cars come as a Poisson process, {rate} an hour, and charge for "
        f"exactly {minutes} minutes. A driver who finds every point taken goes elsewhere. What share of the drivers "
        "is lost?",
        answer=loss(3, load),
        mistakes=[
            (delay(3, load), "That is Erlang C, for drivers who wait. These leave."),
            (loss(3, load / 3), "The formula takes the total load, and not the load on each point."),
            (exp(-load) * load**3 / 6, "That is the Poisson probability of 3. Rescale, since the states stop at 3."),
        ],
        hints=["Erlang B holds for any service law. Start from $b_0 = 1$, and add one point at a time."],
        solution=rf"The offered load is $r = {num(load)}$. The recursion $b_m = r\,b_{{m-1}}/(m + r\,b_{{m-1}})$ "
        f"gives $b_1 = {num(loss(1, load))}$, $b_2 = {num(loss(2, load))}$ and $b_3 = {num(loss(3, load))}$.",
    )


@question("Cut, then polish", "routine")
def cut_then_polish(pick: Pick) -> Number:
    gap, first, second = pick(10, 12, 15), pick(6, 5, 7), pick(8, 9, 4)
    one, two = (mean / (1 - mean / gap) for mean in (first, second))
    return Number(
        statement=f"Stones reach a workshop as a Poisson process, one every {gap} minutes on average. Each queues "
        f"for the one cutter, and then for the one polisher. Their times are independent and exponential, with means "
        f"of {first} and {second} minutes. How long does a stone spend in the workshop, on average?",
        answer=one + two,
        unit="min",
        mistakes=[
            (one + two - first - second, "Those are the two waits. Add the two services."),
            (one + second, "Stones queue for the polisher too: the cutter does not space them out."),
            (max(one, two), "That is only the slower station. A stone spends time at both."),
        ],
        hints=["What does Burke's theorem say about the stones that reach the polisher?"],
        solution="The cutter's departures are Poisson, at the rate of the arrivals. So each station is M/M/1, with "
        rf"$E[T] = E[S]/(1 - \rho)$. The loads are {num(first / gap)} and {num(second / gap)}, and the total is "
        f"${num(one)} + {num(two)} = {num(one + two)}$ minutes.",
    )


@question("A help line", "routine")
def help_line(pick: Pick) -> Number:
    (rate, mean), limit = pick((24, 6), (30, 4), (27, 5), (25, 6)), pick(2, 3, 1)
    load = rate * mean / 60
    decay, waits = (3 - load) / mean, delay(3, load)
    answer = waits * exp(-decay * limit)
    return Number(
        statement=f"A help line has 3 agents and one queue. Calls come as a Poisson process, {rate} an hour, and last "
        f"an exponential time with a mean of {mean} minutes. Nobody hangs up. What share of all callers wait for "
        f"more than {limit} min?",
        answer=answer,
        mistakes=[
            (waits, "That is the share who wait at all."),
            (exp(-decay * limit), "That is the share *of those who wait*. Some callers are answered at once."),
            (loss(3, load) * exp(-decay * limit), "You used Erlang B. These callers wait, so turn it into Erlang C."),
            (waits * exp(-decay * limit / 3), r"All three agents move the line: the rate is $3\mu - \lambda$."),
        ],
        hints=[
            "Find Erlang B by the recursion, and turn it into Erlang C.",
            r"Those who wait do so for an exponential time, with rate $m\mu - \lambda$.",
        ],
        solution=rf"$r = {num(load)}$ and $\rho = {num(load / 3)}$. Then $b_3 = {num(loss(3, load))}$, and $q_3 = "
        rf"b_3/(1 - \rho + \rho\,b_3) = {num(waits)}$. Since $3\mu - \lambda = {num(decay)}$ per minute, the share "
        rf"is ${num(waits)}\,e^{{-{num(decay * limit)}}} = {num(answer)}$.",
    )


@question("Two passport desks", "routine")
def passport_desks(pick: Pick) -> Number:
    (rate, mean), sd = pick((16, 6), (12, 8), (21, 5), (18, 6)), pick(3, 2, 9)
    load, scv = rate * mean / 60, (sd / mean) ** 2
    rho, waits = load / 2, delay(2, load)
    exponential = waits * mean / (2 - load)
    answer = exponential * (1 + scv) / 2
    return Number(
        statement=f"Two passport desks share one line. Travellers come as a Poisson process, {rate} an hour. A check "
        f"has a mean of {mean} minutes and a standard deviation of {sd}. Estimate the mean wait by the Lee–Longton "
        "approximation, which scales the M/M/2 wait for variability.",
        answer=answer,
        unit="min",
        mistakes=[
            (exponential, "That is the M/M/2 wait. Now allow for the variability of the checks."),
            (exponential * (1 + sd / mean) / 2, "You used $c$. The factor needs $c^2$."),
            (rho / (1 - rho) * mean * (1 + scv) / 2, "That is P-K for a desk with a line of its own."),
            (answer + mean, WHOLE_STAY),
        ],
        hints=[r"The M/M/2 wait is Erlang C divided by $2\mu - \lambda$.", "Multiply by the same factor as in P-K."],
        solution=rf"$r = {num(load)}$, so $b_2 = {num(loss(2, load))}$ and $q_2 = {num(waits)}$. The M/M/2 wait is "
        rf"$q_2\,E[S]/(2 - r) = {num(exponential)}$ minutes. With $c^2 = {num(scv)}$, the factor $(1 + c^2)/2$ makes "
        f"it about {num(answer, 3)} minutes. This is an approximation, but at so high a load it is a good one.",
    )


@question("Taking turns", "harder")
def taking_turns(pick: Pick) -> Number:
    rate, mean = pick((15, 6), (20, 4), (12, 8), (12, 5), (24, 3), (14, 6))
    ratio = rate * mean / 60  # the whole stream's rate, over one printer's
    rho, sigma = ratio / 2, (1 + 2 * ratio - sqrt(1 + 4 * ratio)) / 2
    answer = mean * sigma / (1 - sigma)
    return Number(
        statement=f"Jobs come as a Poisson process, {rate} an hour, and are dealt to two printers strictly in turn. "
        f"Each printer has its own queue, and exponential services with a mean of {mean} minutes. Find the exact "
        "mean wait before service.",
        answer=answer,
        unit="min",
        mistakes=[
            (
                mean * rho / (1 - rho),
                "That is for dealing by the toss of a coin. Taking turns makes the gaps steadier.",
            ),
            (0.75 * mean * rho / (1 - rho), "That is Kingman's approximation. This queue can be solved exactly."),
            (answer + mean, WHOLE_STAY),
            (delay(2, ratio) * mean / (2 - ratio), "That is for one shared line. Here each printer has its own."),
        ],
        hints=[
            "At one printer, a gap is the sum of two exponential gaps. So it is a G/M/1 queue.",
            r"The equation for $\sigma$ is a cubic, and you know one of its roots.",
        ],
        solution=rf"""
        Let $\lambda$ be the rate of the whole stream, and $r = \lambda/\mu = {num(ratio)}$. One printer's gaps have
        the transform $(\lambda/(\lambda + s))^2$, so $\sigma\,(r + 1 - \sigma)^2 = r^2$.

        Dividing out the root 1 leaves $\sigma^2 - (1 + 2r)\,\sigma + r^2 = 0$. Its root below 1 is
        $\sigma = {num(sigma)}$, and $E[W] = E[S]\,\sigma/(1 - \sigma) = {num(answer)}$ minutes.
        """,
    )


@question("Since opening time", "harder")
def since_opening(pick: Pick) -> Number:
    rate, (longest, now) = pick(30, 20, 45), pick((4, 1), (3, 2), (5, 2), (6, 2), (4, 3))
    answer = rate * (now - now**2 / (2 * longest))
    return Number(
        statement=f"A museum opens empty, and has room for everyone. Visitors come as a Poisson process, {rate} an "
        f"hour, and each stays for an independent time that is uniform between 0 and {longest} hours. What is the "
        f"variance of the number inside, {now} h after it opens?",
        answer=answer,
        mistakes=[
            (rate * longest / 2, "That is the steady state, which the museum has not reached yet."),
            (rate * now, "That counts everyone who has come. Some have left."),
            (rate * now * (1 - now / longest), "Only the very first visitors need to have stayed as long as that."),
            (sqrt(answer), "That is the standard deviation."),
        ],
        hints=[
            "Someone who came a time $x$ ago is still inside with probability $P(S > x)$.",
            "What is the law of the number inside? How is its variance related to its mean?",
        ],
        solution=rf"The number is Poisson, so its variance equals its mean. That is $\lambda\int_0^t \bar F(x)\,dx = "
        rf"{rate}\int_0^{now} (1 - x/{longest})\,dx = {num(answer)}$.",
    )


@question("Two slow servers", "harder")
def two_slow_servers(pick: Pick) -> Formula:
    return Formula(
        statement="Poisson arrivals with exponential jobs can go to one fast server, or to one line for two servers "
        r"that are each half as fast. Either way the load on a server is $\rho < 1$. Find the mean time in the system "
        r"with the two slow servers, divided by that with the fast one, in terms of $\rho$.",
        answer="2/(1+rho)",
        point=lambda rng: {"ρ": rng.uniform(0.1, 0.9)},
        mistakes=[
            ("2 rho/(1+rho)", "That is the ratio of the *waits*. Add each system's own service time."),
            ("2", "That is for two slow servers with a line each. These share one."),
            ("(1+rho)/2", "That is upside down: the slow servers go on top."),
            ("1/(1+rho)", "A slow server takes twice as long over a job as the fast one."),
        ],
        hints=[
            r"With two servers $r = 2\rho$. Show that Erlang C is $2\rho^2/(1 + \rho)$.",
            r"If a slow server has rate $\mu$, the fast one has rate $2\mu$, and $\lambda = 2\mu\rho$.",
        ],
        solution=r"""
        Let a slow server have rate $\mu$. With $r = 2\rho$, Erlang B is $b_2 = 2\rho^2/(1 + 2\rho + 2\rho^2)$, and
        so $q_2 = 2\rho^2/(1 + \rho)$. The mean time in the system is

        $$ \frac{q_2}{2\mu(1 - \rho)} + \frac1\mu = \frac{1}{\mu(1 - \rho^2)}. $$

        For the fast server it is $1/(2\mu(1 - \rho))$, so the ratio is $2/(1 + \rho)$. The fast server always wins:
        by a factor of 2 when jobs come alone, and by hardly anything when both slow servers are always busy.
        """,
    )


@question("How many lines?", "harder")
def lines_program(pick: Pick) -> Function:
    def lines_needed(rate: float, mean: float, target: float) -> int:
        """The fewest lines whose loss is at most `target`."""
        load, lines, lost = rate * mean, 0, 1.0
        while lost > target:
            lines += 1
            lost = load * lost / (lines + load * lost)
        return lines

    def one_short(rate: float, mean: float, target: float) -> int:
        return lines_needed(rate, mean, target) - 1

    def one_over(rate: float, mean: float, target: float) -> int:
        return lines_needed(rate, mean, target) + 1

    def mean_as_rate(rate: float, mean: float, target: float) -> int:
        return lines_needed(rate, 1 / mean, target)

    return Function(
        statement="Calls reach an exchange as a Poisson process, `rate` a minute, and last `mean` minutes on average. "
        "A call that finds every line busy is lost. Write a function that returns the fewest lines for which the "
        "share lost is at most `target`, a number between 0 and 1. It must cope with thousands of lines.",
        answer=lines_needed,
        cases=[(2, 3, 0.01), (0.1, 0.5, 0.1), (10, 4, 0.5), (1, 2, 1e-12), (400, 5, 0.001)],
        tolerance=1e-9,
        mistakes=[
            (one_short, "That is the last number of lines that *misses* the target."),
            (one_over, "That is one line too many. Stop as soon as the target is met."),
            (mean_as_rate, "The offered load is the rate *times* the mean."),
        ],
        hints=[
            "The share lost is Erlang B. Its powers and factorials overflow, but its recursion does not.",
            "With no lines every call is lost. Add lines until the loss is small enough.",
        ],
        solution=r"The offered load is $r = \lambda E[S]$. Start from $b_0 = 1$, and apply "
        r"$b_m = r\,b_{m-1}/(m + r\,b_{m-1})$ until the target is met. Every $b_m$ is a probability, so nothing "
        "overflows.",
    )


@question("Just one root", "hard")
def just_one_root(pick: Pick) -> Proof:
    return Proof(
        statement=r"""
        In a G/M/1 queue, the gap $G$ between arrivals has a finite mean, the service rate is $\mu$, and
        $\rho = 1/(\mu E[G]) < 1$. Let $g(z) = E[e^{-\mu(1 - z)G}] - z$. Prove that $g$ has exactly one zero with
        $0 < z < 1$. You may differentiate inside the expectation.
        """,
        hints=[
            "Find the sign of $g$ at 0, and its value and its slope at 1.",
            "How many zeros can a function have if its second derivative is positive?",
        ],
        steps=[
            (
                r"At the left end, $g(0) = E[e^{-\mu G}]$ is positive.",
                r"At the right end, $g(1) = 0$ and $g'(1) = 1/\rho - 1 > 0$, so $g$ is negative just below 1.",
            ),
            r"Since $g$ is continuous and takes both of these signs, it has a zero $\sigma$ between 0 and 1.",
            r"Suppose that it has another there, besides this $\sigma$. Counting $z = 1$, that makes three zeros.",
            r"Rolle's theorem, applied to these three and then to $g'$, gives a point between them where $g'' = 0$.",
            r"But at that point $g''(z) = E[(\mu G)^2 e^{-\mu(1 - z)G}] > 0$. So there is no second zero below 1.",
        ],
        mistakes=[
            (
                r"Taking the mean inside, $g(z) = e^{-\mu(1 - z)E[G]} - z$.",
                "The mean of an exponential is not the exponential of the mean, unless the gap is constant.",
            ),
            (
                r"At the right end, $g(1) = 0$ and $g'(1) = \rho - 1 < 0$.",
                r"Differentiating brings down $\mu G$, whose mean is $1/\rho$ and not $\rho$.",
            ),
            (
                "The function $g$ decreases all the way from 0 to 1, so it has at most one zero.",
                "It does not: it dips below zero, and then rises back to $g(1) = 0$.",
            ),
        ],
        solution=r"""
        **There is a zero.** $g(0) = E[e^{-\mu G}] > 0$. At the other end, $g(1) = 0$ and
        $g'(1) = \mu E[G] - 1 = 1/\rho - 1 > 0$, so $g$ is negative just below 1. Being continuous, it has a zero
        $\sigma$ in between.

        **There is no other.** With a second one, and with $z = 1$, there would be three. By Rolle's theorem $g'$
        would then vanish twice, and $g''$ once, at some $z < 1$. But $g''(z) = E[(\mu G)^2 e^{-\mu(1 - z)G}]$ is
        positive, since $E[G] > 0$ means that the gap is not always zero.
        """,
    )
