"""Chapter 8's quick checks and exercises, in the order in which the chapter asks them."""

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 8


def two_classes_of(pick: Pick) -> tuple[str, tuple[float, float], tuple[float, float], tuple[float, float]]:
    """A description, and each class's size, load and share of E[R]."""
    sizes, loads = (pick(2, 1, 3), pick(10, 8, 12)), (pick(0.4, 0.3, 0.25), pick(0.3, 0.5, 0.45))
    text = (
        f"Urgent jobs take exactly {sizes[0]} min, and bring a load of {loads[0]}. Routine jobs take exactly "
        f"{sizes[1]} min, and bring a load of {loads[1]}. Both arrive as Poisson processes."
    )
    return text, sizes, loads, (loads[0] * sizes[0] / 2, loads[1] * sizes[1] / 2)


@question("What stays the same?", "quick")
def what_is_conserved(pick: Pick) -> Choice:
    return Choice(
        statement="A server changes from FIFO to serving the shortest job first. Which of these stays the same?",
        answer="The length of each busy period.",
        mistakes=[
            ("The mean number of jobs present.", "The same work is now held by fewer, larger jobs."),
            ("The mean wait.", "That holds only for orders that ignore size."),
            ("The longest wait.", "A large job can now be overtaken again and again."),
        ],
        hints=["Which of them can you read off the graph of $V(t)$?"],
        solution="A busy period ends when the work reaches zero, and the order cannot change the work.",
    )


@question("At the front of the line", "quick")
def first_class(pick: Pick) -> Number:
    text, _, loads, seeds = two_classes_of(pick)
    return Number(
        statement=f"{text} Urgent jobs go first, but never interrupt. What is their mean wait?",
        answer=sum(seeds) / (1 - loads[0]),
        unit="min",
        mistakes=[
            (seeds[0] / (1 - loads[0]), "An urgent job must also sit out a routine job that has begun."),
            (sum(seeds) / (1 - sum(loads)), "That is the FIFO wait. Routine jobs in line do not delay them."),
        ],
        hints=[r"For a constant service $d$, a class adds $\rho_k d/2$ to $E[R]$."],
        solution=rf"$E[R] = {num(seeds[0])} + {num(seeds[1])}$ min. Divide by $1 - \rho_1 = {num(1 - loads[0])}$.",
    )


@question("Who pays?", "quick")
def who_pays_check(pick: Pick) -> Number:
    first, second, saved = pick(0.2, 0.1, 0.15), pick(0.6, 0.5, 0.7), pick(9, 6, 12)
    return Number(
        statement=f"Two classes have loads of {first} and {second}. Giving the first priority, without interruptions, "
        f"cuts its mean wait by {saved} minutes. By how much does the mean wait of the second rise?",
        answer=saved * first / second,
        unit="min",
        mistakes=[
            (saved, "The waits are weighted by the loads."),
            (saved * second / first, "The class with the larger load moves less."),
        ],
        hints=[r"$\rho_1E[W_1] + \rho_2E[W_2]$ cannot change."],
        solution=rf"The rise times {second} must equal ${saved} \times {first}$.",
    )


@question("Share or queue?", "quick")
def share_or_queue(pick: Pick) -> Choice:
    return Choice(
        statement="For which of these does processor sharing give a lower mean time in the system than FIFO?",
        answer="Web requests whose standard deviation is three times their mean.",
        mistakes=[
            ("Packets that all have the same length.", "With $c^2 = 0$, sharing doubles the mean delay."),
            ("Calls with exponential lengths.", "With $c^2 = 1$, the two means are equal."),
            ("Any jobs, if the load is high enough.", "The load multiplies both delays by the same factor."),
        ],
        hints=["Compare $(1 + c^2)/2$ with 1."],
        solution="Sharing wins exactly when $c^2 > 1$, and here $c^2 = 9$.",
    )


@question("Three jobs by hand", "routine")
def three_jobs(pick: Pick) -> Number:
    big, middle = pick(10, 12, 14), pick(4, 5, 3)
    total = big + middle + 1
    return Number(
        statement=f"Jobs of {big}, {middle} and 1 minutes arrive at an empty server, at minutes 0, 1 and 2. What is "
        "their mean time in the system under SRPT?",
        answer=(total + middle + 1 + 1) / 3,
        unit="min",
        mistakes=[
            ((big + (big - 1) + (total - 1)) / 3, "That is shortest job first. SRPT interrupts."),
            ((big + (big + middle - 1) + (total - 2)) / 3, "That is FIFO."),
            ((total + middle + 2 + 3) / 3, "Those are the times of departure. Subtract the times of arrival."),
        ],
        hints=["Each newcomer here is smaller than what is left of the job in service."],
        solution=f"The third job stays for 1 minute. The second is interrupted by it, and stays for {middle + 1}. The "
        f"first leaves last, at minute {total}.",
    )


@question("A shared link", "routine")
def shared_download(pick: Pick) -> Number:
    size, speed, rho = pick(60, 90, 150), pick(5, 10, 6), pick(0.75, 0.6, 0.8)
    return Number(
        statement=f"Downloads share a link of {speed} MB a second equally. They start as a Poisson process, "
        "and keep it "
        f"busy {percent(rho)} of the time. On average, how long does a download of {size} MB take?",
        answer=size / speed / (1 - rho),
        unit="s",
        mistakes=[
            (size / speed, "That is with the link to itself."),
            (size / speed * rho / (1 - rho), "That is only the delay. Add the download's own time."),
        ],
        hints=["This is processor sharing. You do not need the law of the other sizes."],
        solution=f"Alone it needs {num(size / speed)} s. It gets, in effect, the spare share {num(1 - rho)} "
        "of the link.",
    )


@question("At the back of the line", "routine")
def second_class(pick: Pick) -> Number:
    text, _, loads, seeds = two_classes_of(pick)
    return Number(
        statement=f"{text} Urgent jobs go first, but never interrupt. What is the mean wait of a routine job?",
        answer=sum(seeds) / ((1 - loads[0]) * (1 - sum(loads))),
        unit="min",
        mistakes=[
            (sum(seeds) / (1 - sum(loads)), "That leaves out the urgent jobs that overtake it."),
            (sum(seeds) / ((1 - loads[0]) * (1 - loads[1])), r"$\sigma_2$ is the load of *both* classes."),
        ],
        hints=[r"$\sigma_1 = \rho_1$ and $\sigma_2 = \rho_1 + \rho_2$."],
        solution=rf"$E[R] = {num(sum(seeds))}$ min. Divide by ${num(1 - loads[0])} \times {num(1 - sum(loads))}$.",
    )


@question("With interruptions", "harder")
def interrupting_class(pick: Pick) -> Number:
    text, sizes, loads, seeds = two_classes_of(pick)
    wait = sum(seeds) / ((1 - loads[0]) * (1 - sum(loads)))
    return Number(
        statement=f"{text} Urgent jobs interrupt routine ones, which later resume. What is a routine job's mean time "
        "in the system?",
        answer=wait + sizes[1] / (1 - loads[0]),
        unit="min",
        mistakes=[
            (wait + sizes[1], "Its own service is interrupted too."),
            (wait + sizes[1] / (1 - sum(loads)), "Only *urgent* jobs can interrupt it."),
        ],
        hints=["The last class feels everyone's residual. What happens once its service has begun?"],
        solution=f"It waits {num(wait)} min to start, as it would without interruptions. Its service is then "
        f"stretched to ${sizes[1]}/{num(1 - loads[0])}$ min.",
    )


@question("Shortest first, uniform sizes", "harder")
def sjf_uniform(pick: Pick) -> Formula:
    return Formula(
        statement=r"Job sizes are uniform between 0 and 1, and the load is $\rho$. Find the mean wait of a job of size "
        "$x$ under shortest job first.",
        answer="ρ/(3(1 - ρ x^2)^2)",
        point=lambda rng: {"ρ": rng.uniform(0.2, 0.9), "x": rng.uniform(0.2, 0.9)},
        mistakes=[
            ("ρ/(3(1 - ρ x)^2)", "A share $x$ of the *jobs* are shorter, but they bring less of the *load*."),
            ("ρ/(3(1 - ρ x^2))", "There are two factors: one for the work found, and one for the work that overtakes."),
            ("ρ/(6(1 - ρ x^2)^2)", r"$E[S] = 1/2$, so $\lambda = 2\rho$."),
        ],
        hints=[r"Find $\lambda$, then $E[R]$, then $\rho(x)$."],
        solution=r"$\lambda = 2\rho$ and $E[S^2] = 1/3$, so $E[R] = \rho/3$. Also "
        r"$\rho(x) = \lambda x^2/2 = \rho x^2$. "
        r"The law has a density, so $\rho(x^-)$ is the same, and the wait is $(\rho/3)/(1 - \rho x^2)^2$.",
    )


@question("What priority gains", "harder")
def priority_gain(pick: Pick) -> Number:
    text, sizes, loads, seeds = two_classes_of(pick)
    first = sum(seeds) / (1 - loads[0])
    second = first / (1 - sum(loads))
    share = loads[0] / sizes[0] / (loads[0] / sizes[0] + loads[1] / sizes[1])
    return Number(
        statement=f"{text} Urgent jobs go first, but never interrupt. What is the mean wait over all jobs?",
        answer=share * first + (1 - share) * second,
        unit="min",
        mistakes=[
            (sum(seeds) / (1 - sum(loads)), "That is the mean weighted by *load*, which equals FIFO's. Count jobs."),
            ((first + second) / 2, "There are more urgent jobs than routine ones."),
        ],
        hints=["A class's arrival rate is its load over its size."],
        solution=f"The waits are {num(first)} and {num(second)} min, and {percent(share)} of jobs are "
        "urgent. FIFO would "
        f"give {num(sum(seeds) / (1 - sum(loads)))} min.",
    )


@question("Shortest first in Python", "harder")
def sjf_program(pick: Pick) -> Function:
    def sjf_waits(arrivals: list[float], services: list[float]) -> list[float]:
        """Each job's wait, in order of arrival, under shortest job first. No two times are equal."""
        waits, clock, left = [0.0] * len(arrivals), 0.0, list(range(len(arrivals)))
        while left:
            clock = max(clock, arrivals[left[0]])
            job = min((i for i in left if arrivals[i] <= clock), key=lambda i: services[i])
            left.remove(job)
            waits[job] = clock - arrivals[job]
            clock += services[job]
        return waits

    def in_order(arrivals: list[float], services: list[float], order: list[int]) -> list[float]:
        waits, clock = [0.0] * len(arrivals), 0.0
        for job in order:
            clock = max(clock, arrivals[job])
            waits[job], clock = clock - arrivals[job], clock + services[job]
        return waits

    def first_come(arrivals: list[float], services: list[float]) -> list[float]:
        return in_order(arrivals, services, list(range(len(arrivals))))

    def foresight(arrivals: list[float], services: list[float]) -> list[float]:
        return in_order(arrivals, services, sorted(range(len(arrivals)), key=services.__getitem__))

    return Function(
        statement="Write a simulator for shortest job first, without interruptions. The server never idles while a job "
        "is waiting.",
        answer=sjf_waits,
        cases=[([0, 1, 2], [5, 3, 1]), ([1, 2, 3, 4, 20, 21], [3.5, 6, 1, 2, 4, 0.5]), ([2], [1])],
        mistakes=[
            (first_come, "That is FIFO."),
            (foresight, "The server can choose only among jobs that have arrived."),
        ],
        hints=["Keep a clock. At each step, choose among the unserved jobs that have arrived by then."],
        solution="If nobody is waiting, move the clock on to the next arrival.",
    )


@question("Why short jobs first", "hard")
def swap_proof(pick: Pick) -> Proof:
    neighbours = (
        "If an order is not by decreasing ratio, then some job $i$ is just before a job $j$ with $c_i/s_i < c_j/s_j$."
    )
    waits = (
        "Swapping any job $i$ with the job $j$ just after it adds $s_j$ to the wait of $i$, takes $s_i$ from that of "
        "$j$, and changes no other wait."
    )
    cost = "Weight each change of wait by that job's cost. The swap changes the total by $c_is_j - c_js_i$."
    improve = (
        "For the pair with $c_i/s_i < c_j/s_j$, the change in the total is negative. So only an order by decreasing "
        "ratio can be best."
    )
    best = (
        "Among finitely many orders one is best, so it is by decreasing ratio. All such orders cost the same, since "
        "swapping tied neighbours changes the total by 0."
    )
    return Proof(
        statement="A batch of jobs is all present at time 0, and no more will come. A minute of waiting "
        "costs $c_i$ for "
        "job $i$, whose size is $s_i$. Show that the total cost is least when the jobs are served in decreasing order "
        "of $c_i/s_i$.",
        steps=[(neighbours, [waits, cost]), improve, best],
        mistakes=[
            (
                "Swapping any job $i$ with the job $j$ just after it adds $s_i$ to the wait of $i$, takes $s_j$ from "
                "that of $j$, and changes no other wait.",
                "No job waits for its own service. After the swap, whose service does $i$ have to sit through?",
            ),
            (
                "Swapping any two jobs, however far apart, leaves the total work the same, so it changes no wait but "
                "those of the two jobs.",
                "Think of a job between the two. It had one of them ahead of it and now has the other, whose size "
                "may differ.",
            ),
            (
                "The last job ends at the same time in every order, so the sum of the waits is the same in every "
                "order, and only their weights change.",
                "Try two jobs, of sizes 1 and 10. The work is fixed, but the waiting is not.",
            ),
        ],
        hints=["Swap two neighbours. Whose waits change?"],
        solution=r"Let $i$ be served just before $j$. Swapping them changes nobody else's wait. It adds "
        r"$s_j$ to the wait "
        r"of $i$, and takes $s_i$ from that of $j$, so the cost changes by $c_is_j - c_js_i$. That is negative exactly "
        r"when $c_j/s_j > c_i/s_i$. So any other order can be improved by a swap. With equal costs, this is shortest "
        "job first.",
    )
