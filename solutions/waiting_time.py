"""Chapter 7's quick checks and exercises, in the order in which the chapter asks them."""

from math import exp, log

from scipy.optimize import brentq

from mg1edu.prose import num, percent
from mg1edu.questions import Choice, Formula, Function, Number, Pick, Proof, question

CHAPTER = 7

NO_ATOM = r"You left out the factor $\rho$. Some customers do not wait at all."


@question("A long wait in M/M/1", "quick")
def mm1_late(pick: Pick) -> Number:
    rho, mean, t = pick(0.8, 0.75, 0.6), pick(4, 5, 8), pick(30, 20, 25)
    decay = exp(-(1 - rho) * t / mean)
    return Number(
        statement=rf"An M/M/1 queue has $\rho = {rho}$ and a mean service of {mean} minutes. What share of customers "
        f"wait more than {t} minutes?",
        answer=rho * decay,
        mistakes=[(decay, NO_ATOM), (1 - rho * decay, "That is the share who wait *less*.")],
        hints=[r"$\mu - \lambda = (1 - \rho)/E[S]$."],
        solution=rf"$\mu - \lambda = {num((1 - rho) / mean)}$ per min, so the share is "
        rf"${rho}e^{{-{num((1 - rho) * t / mean)}}}$.",
    )


@question("The spread of the wait", "quick")
def wait_spread(pick: Pick) -> Number:
    d, rho = pick(3, 2, 6, 4), pick(0.6, 0.7, 0.75, 0.4)
    mean, extra = rho * d / (2 * (1 - rho)), rho * d**2 / (3 * (1 - rho))
    return Number(
        statement=rf"In an M/D/1 queue, services take {d} minutes and $\rho = {rho}$. Find the variance of the wait.",
        answer=mean**2 + extra,
        unit="min²",
        mistakes=[
            (2 * mean**2 + extra, "That is $E[W^2]$."),
            (mean**2, "That would hold for an exponential wait. There is a second term, with $E[S^3]$."),
            ((mean**2 + extra) ** 0.5, "That is the standard deviation."),
        ],
        hints=[rf"$E[S^3] = {d}^3$."],
        solution=f"$E[W] = {num(mean)}$, and the second term is {num(extra)}.",
    )


@question("A percentile", "quick")
def mm1_percentile_check(pick: Pick) -> Number:
    rho, mean = pick(0.7, 0.6, 0.75, 0.4), pick(10, 20, 8, 12)
    return Number(
        statement=rf"An M/M/1 server has $\rho = {rho}$ and a mean service of {mean} ms. Find the 95th percentile of "
        "the wait.",
        answer=mean / (1 - rho) * log(rho / 0.05),
        unit="ms",
        mistakes=[
            (mean / (1 - rho) * log(20), NO_ATOM),
            (mean / (1 - rho) * log(rho / 0.05, 10), "The logarithm is the natural one."),
        ],
        hints=[r"Solve $\rho e^{-(\mu - \lambda)t} = 0.05$."],
        solution=rf"$t = ({mean}/{num(1 - rho)})\ln({rho}/0.05)$.",
    )


@question("What went wrong?", "quick")
def which_tail(pick: Pick) -> Choice:
    return Choice(
        statement=r"Job sizes have a Pareto tail, and $\rho = 0.5$. One customer waits for a thousand mean "
        "services. What is the likeliest cause?",
        answer="One enormous job came before them.",
        mistakes=[
            ("A long run of jobs, each rather larger than usual.", "That is how long waits arise with *light* tails."),
            ("A sudden rush of arrivals.", "Poisson counts have a light tail, so a rush that large is far rarer."),
            ("Their own job was enormous.", "A customer's own service is no part of their wait."),
        ],
        hints=["How does a sum of heavy-tailed times become large?"],
        solution="The chance of many moderate excesses falls exponentially, and that of one huge job only as a power.",
    )


@question("A short wait in M/D/1", "routine")
def short_md1_wait(pick: Pick) -> Number:
    d, rho, share = pick(4, 2, 10, 8), pick(0.8, 0.6, 0.7), pick(0.75, 0.5, 0.9)
    return Number(
        statement=rf"In an M/D/1 queue, services take {d} minutes and $\rho = {rho}$. What share of customers wait "
        f"at most {num(share * d)} min?",
        answer=(1 - rho) * exp(rho * share),
        mistakes=[
            (1 - rho, "That is the share who do not wait at all."),
            (1 - rho * exp(-(1 - rho) * share), "That is the M/M/1 value."),
            (
                (1 - rho) * (1 + rho * share),
                "That stops the geometric sum after one residual. Two can be short enough.",
            ),
        ],
        hints=["Below one service time, Erlang's sum has a single term."],
        solution=rf"$(1-\rho)e^{{\lambda t}} = {num(1 - rho)}e^{{{num(rho * share)}}}$.",
    )


@question("On the back of an envelope", "routine")
def rule_of_thumb(pick: Pick) -> Number:
    rho, scv, mean = pick(0.95, 0.96, 0.98), pick(0.5, 2, 3), pick(2, 4, 5)
    wait = rho / (1 - rho) * (1 + scv) / 2 * mean
    return Number(
        statement=rf"A queue has $\rho = {rho}$, $E[S] = {mean}$ ms and $c^2 = {scv}$. Use $P(W > t) \approx "
        "e^{-t/E[W]}$ to estimate the 99th percentile of the wait.",
        answer=wait * log(100),
        unit="ms",
        mistakes=[(wait, "That is the mean."), (2 * wait, r"The logarithm is the natural one: $\ln 100$, not 2.")],
        hints=["Find the mean by P-K."],
        solution=rf"$E[W] = {num(wait)}$ ms, and the percentile is $\ln 100$ times that.",
    )


@question("Wait plus service", "routine")
def mm1_response_tail(pick: Pick) -> Formula:
    return Formula(
        statement="Find $P(T > t)$ for the M/M/1 queue.",
        answer="exp(-(μ - λ) t)",
        point=lambda rng: {"λ": rng.uniform(0.2, 0.9), "μ": rng.uniform(1, 2), "t": rng.uniform(0.5, 3)},
        mistakes=[
            ("(λ/μ) exp(-(μ - λ) t)", "That is the *wait*. Nobody's time in the system is zero."),
            ("(λ/μ) exp(-(μ - λ) t) + exp(-μ t)", "Tails do not add. Multiply the transforms."),
        ],
        hints=[r"Simplify $\tilde W(s)\tilde S(s)$, and recognize it."],
        solution=r"$\tilde T(s) = (\mu - \lambda)/(\mu - \lambda + s)$, so $T$ is exponential with rate "
        r"$\mu - \lambda$.",
    )


@question("A promise about the response", "harder")
def mm1_capacity(pick: Pick) -> Number:
    mean, target, miss = pick(10, 5, 8), pick(100, 80, 150, 120), pick(0.01, 0.05)
    return Number(
        statement=f"An M/M/1 server takes {mean} ms a request on average. {percent(1 - miss)} of requests must be "
        f"*finished* within {target} ms. What is the highest arrival rate?",
        answer=1000 * (1 / mean - log(1 / miss) / target),
        unit="per s",
        mistakes=[
            (1000 * (1 / mean - 1 / target), "That makes the *mean* meet the target."),
            (
                1000 / mean * brentq(lambda rho: rho * exp(-(1 - rho) * target / mean) - miss, 0, 1),
                "That is a promise about the wait. This one includes the service.",
            ),
        ],
        hints=[r"In M/M/1, the time in the system is exponential with rate $\mu - \lambda$."],
        solution=rf"We need $(\mu - \lambda) \times {target / 1000} = \ln {num(1 / miss)}$, with "
        rf"$\mu = {num(1000 / mean)}$ "
        "per second.",
    )


@question("Behind a giant", "harder")
def pareto_wait(pick: Pick) -> Number:
    rho, t = pick(0.8, 0.75, 0.9), pick(10, 8, 12)
    return Number(
        statement=rf"Service times, in seconds, have the tail $\bar F(x) = (1 + x/4)^{{-3}}$, so $E[S] = 2$. With "
        rf"$\rho = {rho}$, what does the one-big-job approximation give for $P(W > {10 * t})$?",
        answer=rho / (1 - rho) * (1 + 2.5 * t) ** -2,
        mistakes=[
            (rho / (1 - rho) * (1 + 2.5 * t) ** -3, "That uses the tail of $S$. You need that of the residual."),
            ((1 + 2.5 * t) ** -2, r"That is for one residual. There are $\rho/(1-\rho)$ on average."),
        ],
        hints=[r"Integrate $\bar F/E[S]$ from $t$ upwards."],
        solution=rf"$P(S_e > t) = (1 + t/4)^{{-2}}$. Multiply by $\rho/(1-\rho) = {num(rho / (1 - rho))}$. "
        "The rule is only a limit for large $t$, and here the true tail is still well above it.",
    )


@question("The slope of the tail", "hard")
def two_stage_wait(pick: Pick) -> Number:
    stage, rho = pick(4, 2, 5, 1), pick(0.6, 0.4, 0.8, 0.7)
    a = rho / 2
    root = (2 - a - (a * a + 4 * a) ** 0.5) / 2
    return Number(
        statement=rf"A service is two exponential stages, each of mean {stage} min, and $\rho = {rho}$. Far out, "
        r"$P(W > t)$ falls like $e^{-\theta t}$, where $s = -\theta$ is the negative $s$ nearest to 0 at which "
        r"the bottom of $\tilde W(s)$ vanishes. Find $\theta$.",
        answer=root / stage,
        unit="per min",
        mistakes=[
            ((1 - rho) / (2 * stage), "That is the M/M/1 rate. Steadier service makes the tail fall faster."),
            ((2 - a - root) / stage, "That is the other root. The one nearer to 0 dies out last."),
        ],
        hints=[
            rf"Set the bottom of $\tilde W$ to zero, with $y = {stage}\theta$ and $a = \rho/2$.",
            "Cancel the root $y = 0$. A quadratic is left.",
        ],
        solution=rf"With $y = {stage}\theta$ and $a = {num(a)}$, the bottom vanishes when $(y + a)(1 - y)^2 = a$. "
        rf"Dividing by $y$ leaves $y^2 - (2 - a)y + 1 - 2a = 0$, whose smaller root is {num(root)}. Divide by {stage}.",
    )


@question("Erlang's sum, done properly", "harder")
def erlang_program(pick: Pick) -> Function:
    def md1_tail(rho: float, t: float) -> float:
        """P(W > t) in M/D/1, with services of length 1, as a float."""
        from decimal import Decimal, localcontext
        from math import factorial

        with localcontext(prec=100):
            total = Decimal(0)
            for k in range(int(t) + 1):
                y = Decimal(rho) * (Decimal(t) - k)
                total += ((-y) ** k if k else 1) * y.exp() / factorial(k)
            return float(1 - (1 - Decimal(rho)) * total)

    def in_floats(rho: float, t: float) -> float:
        from math import factorial

        return 1 - (1 - rho) * sum((rho * (k - t)) ** k * exp(rho * (t - k)) / factorial(k) for k in range(int(t) + 1))

    def gives_cdf(rho: float, t: float) -> float:
        return 1 - md1_tail(rho, t)

    return Function(
        statement="Make Erlang's formula work for waits of up to 60 service times, by keeping more digits. Python's "
        "`decimal` module can keep as many as you ask for.",
        answer=md1_tail,
        cases=[(0.9, 0.5), (0.5, 2.5), (0.9, 30.25), (0.95, 59.5)],
        mistakes=[(in_floats, "The huge terms have cancelled all 16 digits away."), (gives_cdf, "That is the cdf.")],
        otherwise="Return a `float`, not a `Decimal`. If only the long waits are wrong, some step is still done in "
        "floats, or with too few digits.",
        hints=[
            "Set `decimal.getcontext().prec = 100`, and convert `rho` and `t` with `Decimal` before any arithmetic.",
            "`Decimal` refuses $0^0$, which is the first term's power at $t = 0$. Take it to be 1.",
        ],
        solution="You need as many extra digits as the largest term has before its point.",
    )


@question("P-K once more", "hard")
def mean_from_transform(pick: Pick) -> Proof:
    service_series = (
        "Expand $e^{-sS}$ and take means. With $m_n = E[S^n]$, that gives "
        r"$\tilde S(s) = 1 - m_1s + m_2s^2/2 - m_3s^3/6 + \cdots$."
    )
    cancel = (
        r"Put the series for $\tilde S$ into $\tilde W$, and cancel $(1-\rho)s$. That leaves "
        r"$1/(1 + as - bs^2 + \cdots)$, where $a = \lambda m_2/(2(1-\rho))$ and $b = \lambda m_3/(6(1-\rho))$."
    )
    invert = (
        r"Expanding $1/(1 + x)$ with $x = as - bs^2 + \cdots$ gives $\tilde W(s) = 1 - as + (a^2 + b)s^2 + \cdots$."
    )
    wait_series = r"Expand $e^{-sW}$ and take means. That gives $\tilde W(s) = 1 - E[W]s + E[W^2]s^2/2 - \cdots$."
    compare = r"Comparing the two series for $\tilde W$ gives $E[W] = a$ and $\operatorname{Var}(W) = a^2 + 2b$."
    return Proof(
        statement=r"Derive the mean and the variance of the wait from $\tilde W(s)$, by expanding it in powers of $s$.",
        steps=[([service_series, cancel, invert], wait_series), compare],
        mistakes=[
            (
                "A transform generates moments. With $m_n = E[S^n]$, that gives "
                r"$\tilde S(s) = 1 + m_1s + m_2s^2/2 + m_3s^3/6 + \cdots$.",
                r"That is the series of $E[e^{sS}]$, the moment generating function. $\tilde S(s)$ must *fall* as $s$ "
                "grows.",
            ),
            (
                "Expand $e^{-sW}$ and take means. That gives "
                r"$\tilde W(s) = 1 - E[W]s + \operatorname{Var}(W)s^2/2 - \cdots$.",
                "The series holds the means of the powers of $W$. A variance is not a second moment, unless the mean "
                "is zero.",
            ),
            (
                r"Expanding $1/(1 + x)$ with $x = as - bs^2 + \cdots$ gives $\tilde W(s) = 1 - as + bs^2 + \cdots$.",
                "You stopped at $1 - x$. The next term, $x^2$, also has a part in $s^2$.",
            ),
        ],
        hints=[
            r"Write $m_n = E[S^n]$, so that $\tilde S(s) = 1 - m_1s + m_2s^2/2 - m_3s^3/6 + \cdots$.",
            "Cancel $s$ from the top and the bottom. That disposes of the $0/0$.",
        ],
        solution=r"""
        The bottom is $s$ times $1 - \rho + \lambda m_2s/2 - \lambda m_3s^2/6 + \cdots$. So

        $$\tilde W(s) = \frac{1}{1 + as - bs^2 + \cdots},$$

        where $a = \lambda m_2/(2(1-\rho))$ and $b = \lambda m_3/(6(1-\rho))$. That expands to
        $1 - as + (a^2 + b)s^2 + \cdots$. Comparing with $1 - E[W]s + E[W^2]s^2/2$ gives $E[W] = a$ and
        $E[W^2] = 2a^2 + 2b$. So the variance is $a^2 + 2b$.
        """,
    )
