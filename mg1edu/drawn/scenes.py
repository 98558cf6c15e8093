"""One function for each scene. Its defaults are the example of its chapter."""

from .._helpers import checks
from .scene import Scene

_SLIDERS = {"load": (0.1, 1.3), "scv": (0, 5), "capacity": (1, 10), "bus": (1, 10)}


def two_clerks(*, load: float = 0.8, mean: float = 1, scv: float = 4, unit: str = "min", seed: int = 1) -> Scene:
    """Two equally fast clerks with the same arrivals. One is steady, and the other has the variability `scv`.

    The arguments are those of `one_queue`.

    >>> two_clerks(load=0.9)
    <Live queue: Two clerks, equally fast, with the same arrivals>
    """
    description = (
        "Two lines of customers, whose size shows their work, with the same arrivals. The steady clerk's line stays "
        "short. At the erratic clerk's desk a crowd gathers behind each big customer, and the mean wait is longer."
    )
    title = "Two clerks, equally fast, with the same arrivals"
    return Scene("TwoClerks", title, description, _settings(load, mean, scv, unit, seed))


def one_queue(*, load: float = 0.8, mean: float = 4, scv: float = 1, unit: str = "min", seed: int = 1) -> Scene:
    """One queue, with the number present, and the mean wait as it settles on the formula's (Chapter 1).

    `load` is ρ, from 0.1 to 1.3. Service times are gamma, with the given `mean` in the given `unit`, and with the
    squared coefficient of variation `scv`, from 0 (constant) to 5. `seed` chooses the customers.

    >>> one_queue(load=0.9, mean=20, scv=0.5, unit="ms")
    <Live queue: A queue in motion>
    """
    description = (
        "Customers, whose size shows their work, walk in, line up, shrink as they are served, and leave. Below, the "
        "number present rises and falls, and the mean wait so far wanders and then settles on the formula's value."
    )
    return Scene("OneQueue", "A queue in motion", description, _settings(load, mean, scv, unit, seed))


def sawtooth(*, load: float = 0.6, mean: float = 2, scv: float = 2.25, unit: str = "min", seed: int = 1) -> Scene:
    """The residual time, drawn as the server works, with observers who land on it (Chapter 2).

    The arguments are those of `one_queue`, but nine jobs in ten are short and the tenth is long.

    >>> sawtooth(scv=0)
    <Live queue: The server draws the sawtooth>
    """
    description = (
        "Under a queue, each service draws a triangle as tall and as wide as the service is long. Observers land at "
        "random moments. Many of them hit the few big triangles, so the time left that they see is long."
    )
    return Scene("Sawtooth", "The server draws the sawtooth", description, _settings(load, mean, scv, unit, seed))


def tagged_customer(*, load: float = 5 / 6, mean: float = 5, scv: float = 1, unit: str = "min", seed: int = 1) -> Scene:
    """One customer's wait, split into the residual and the work in line (Chapter 3).

    The arguments are those of `one_queue`.

    >>> tagged_customer(load=0.5)
    <Live queue: What one customer waits for>
    """
    description = (
        "One customer in a queue is tagged. A bar shows their wait in pieces: what was left of the service in "
        "progress, and a whole service for each customer in line. A second bar averages both parts over all arrivals."
    )
    return Scene("TaggedCustomer", "What one customer waits for", description, _settings(load, mean, scv, unit, seed))


def moving_state(*, load: float = 2 / 3, mean: float = 8, scv: float = 0.5, unit: str = "min", seed: int = 1) -> Scene:
    """The state (N, X) on the flow diagram, and the share of time on each of its lines (Chapter 4).

    The arguments are those of `one_queue`.

    >>> moving_state(scv=1)
    <Live queue: The state on its diagram>
    """
    description = (
        "Under a queue, a dot moves on a stack of lines, one for each number present. It slides right as a service "
        "goes on, jumps up at an arrival, and drops to the left end of the line below at a departure. Bars show the "
        "share of time on each line, against the formula's."
    )
    return Scene("MovingState", "The state on its diagram", description, _settings(load, mean, scv, unit, seed))


def snapshots(*, load: float = 0.7, mean: float = 1, scv: float = 0, unit: str = "ms", seed: int = 1) -> Scene:
    """Snapshots at departures, which fill in the transition matrix and the stationary law (Chapter 5).

    The arguments are those of `one_queue`.

    >>> snapshots(load=0.9)
    <Live queue: A snapshot at each departure>
    """
    description = (
        "Each departure from a queue takes a snapshot of those left behind. Each pair of snapshots adds to one cell "
        "of a matrix, which fills in to match the formula's. It stays empty wherever the count would fall by two or "
        "more. Bars show how often each count is seen."
    )
    return Scene("Snapshots", "A snapshot at each departure", description, _settings(load, mean, scv, unit, seed))


def generations(*, load: float = 5 / 6, mean: float = 5, scv: float = 1, unit: str = "min", seed: int = 1) -> Scene:
    """A busy period as a growing family tree, and the mean head count of each generation (Chapter 6).

    The arguments are those of `one_queue`.

    >>> generations(load=0.5)
    <Live queue: The generations of a busy period>
    """
    description = (
        "Under a queue, a family tree grows: whoever arrives during a service is that customer's child. The busy "
        "period ends when the family dies out. On average, each generation is the one before it times the load."
    )
    title = "The generations of a busy period"
    return Scene("Generations", title, description, _settings(load, mean, scv, unit, seed))


def race(*, load: float = 0.6, mean: float = 2, scv: float = 2.25, unit: str = "min", seed: int = 1) -> Scene:
    """FIFO, shortest job first, processor sharing and SRPT, on the same jobs (Chapter 8).

    The arguments are those of `one_queue`, but nine jobs in ten are short and the tenth is long.

    >>> race(load=0.8)
    <Live queue: Four orders race on the same jobs>
    """
    description = (
        "Four servers get the same jobs. In order of arrival, and with shortest first, small jobs pile up behind a "
        "big one. With sharing and with SRPT they get past it. All four fall idle together, and SRPT has the least "
        "mean stay."
    )
    return Scene("Race", "Four orders race on the same jobs", description, _settings(load, mean, scv, unit, seed))


def scheduler(*, seed: int = 1) -> Scene:
    """A game: choose which of six jobs to serve, against SRPT (Chapter 8). `seed` chooses the jobs.

    >>> scheduler(seed=2)
    <Live queue: You against SRPT>
    """
    description = (
        "Six lettered jobs come to two servers. You choose whom the first one serves, and the second follows SRPT. "
        "A bar for each adds up the time that the jobs have stayed. Yours is never the shorter."
    )
    return Scene("Scheduler", "You against SRPT", description, _settings(1, 3, 0, "min", seed))


def sleeping_server(
    *, load: float = 0.2, mean: float = 2, scv: float = 0, nap: float = 10, unit: str = "ms", seed: int = 1
) -> Scene:
    """A server that naps whenever it is empty, beside one that stays awake (Chapter 9).

    Each nap lasts `nap`, in the given `unit`: 0, or from a quarter of a mean service to ten of them. The other
    arguments are those of `one_queue`.

    >>> sleeping_server(nap=4)
    <Live queue: The server sleeps>
    """
    description = (
        "Two servers get the same customers. One naps whenever it is empty, and customers gather while it sleeps. "
        "The naps fill the gaps in its sawtooth, and its mean wait is longer by half a nap."
    )
    settings = _settings(load, mean, scv, unit, seed)
    settings["nap"] = checks.non_negative("nap", nap) and _within("nap", nap, mean / 4, 10 * mean)
    return Scene("SleepingServer", "The server sleeps", description, settings)


def finite_room(
    *, load: float = 1.2, mean: float = 1, scv: float = 0, capacity: int = 4, unit: str = "ms", seed: int = 1
) -> Scene:
    """A room that turns away whoever finds it full, and settles at any load (Chapter 11).

    `capacity` is K, from 1 to 10, the one in service included. The other arguments are those of `one_queue`.

    >>> finite_room(load=0.9, capacity=3)
    <Live queue: A room that turns customers away>
    """
    description = (
        "Customers walk up to a room with a few marked places. When all are taken the door shuts, and newcomers turn "
        "back. The share who are lost settles on the formula's even in overload, and equals the share of time for "
        "which the room is full."
    )
    settings = _settings(load, mean, scv, unit, seed) | _count("capacity", capacity)
    return Scene("FiniteRoom", "A room that turns customers away", description, settings)


def batches(
    *, load: float = 0.6, mean: float = 2, scv: float = 0, bus: int = 6, unit: str = "min", seed: int = 1
) -> Scene:
    """The same load, brought singly and in batches (Chapter 12).

    Four batches in five are one customer, and the fifth is a minibus with `bus` of them, from 1 to 10. The other
    arguments are those of `one_queue`.

    >>> batches(bus=3)
    <Live queue: The same load, singly and in batches>
    """
    description = (
        "Two desks get equally many customers in the long run. At the first they come singly, and the line stays "
        "short. At the second, quiet spells are broken by a whole minibus at once, and the mean wait is far longer."
    )
    settings = _settings(load, mean, scv, unit, seed) | _count("bus", bus)
    return Scene("Batches", "The same load, singly and in batches", description, settings)


def shared_line(*, load: float = 0.8, mean: float = 10, unit: str = "min", seed: int = 1) -> Scene:
    """Four servers with a line each, and four with one shared line, given the same customers (Chapter 13).

    `load` is ρ for each server, and services are exponential. The other arguments are those of `one_queue`.

    >>> shared_line(load=0.9)
    <Live queue: Four lines, or one>
    """
    description = (
        "The same customers come to two sets of four servers. With a line each, one server often sits idle while "
        "customers wait for another. With one shared line that never happens. Fewer have to wait, and the mean wait "
        "is far shorter."
    )
    return Scene("SharedLine", "Four lines, or one", description, _settings(load, mean, 1, unit, seed))


def _count(name: str, value: int) -> dict[str, float]:
    return {name: _within(name, checks.whole(name, value, least=1), *_SLIDERS[name])}


def _settings(load: float, mean: float, scv: float, unit: str, seed: int) -> dict[str, float | str]:
    if not isinstance(unit, str):
        raise TypeError(f"unit must be a word such as 'min', got {unit!r}")
    return {
        "load": _within("load", load, *_SLIDERS["load"]),
        "mean": checks.positive("mean", mean),
        "scv": _within("scv", scv, *_SLIDERS["scv"]),
        "unit": unit,
        "seed": checks.whole("seed", seed, least=0),
    }


def _within(name: str, value: float, least: float, most: float) -> float:
    number = checks.real(name, value)
    if not least <= number <= most:
        raise ValueError(f"{name} must be within its slider's range, from {least:g} to {most:g}, got {value}")
    return number
