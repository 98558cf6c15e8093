"""Chapter 9's figures."""

import numpy as np
from matplotlib.axes import Axes

from ..laws import Deterministic
from ..palette import BLUE, GREY, ORANGE
from ..prose import num
from ..scheduling import mean_wait
from ..simulation import replay, simulate
from ..theory import MG1
from .figure import figure


def _triangles(axes: Axes, starts: list[float], size: float, colour: str, label: str) -> None:
    for start in starts:
        name = label if start == starts[0] else None
        corners = [start, start, start + size], [0, size, 0]
        axes.fill(*corners, facecolor=(colour, 0.25), edgecolor=colour, label=name)


@figure(2.2)
def vacation_sawtooth(axes: Axes) -> str:
    """A sawtooth with no gaps: small triangles for services, and taller grey ones for the naps between them."""
    _triangles(axes, [4, 6, 8, 18, 20], 2, BLUE, "Services")
    _triangles(axes, [0, 10, 14, 22], 4, GREY, "Vacations")
    for start in (0, 10, 14, 22):
        axes.text(start + 1.2, 0.8, "$V$", ha="center")
    axes.plot([1.5, 3, 6.5, 16, 19], [-0.3] * 5, "^", color=ORANGE, label="Arrivals")
    axes.set(xlabel="Time (ms)", ylabel="Time left (ms)", xlim=(0, 26))
    return "Services of 2 ms and vacations of 4. Nobody comes during the second vacation, so a third follows it."


@figure(2.5)
def decomposition(axes: Axes) -> str:
    """Mean wait against load, with and without vacations. One curve is the other moved up by a constant."""
    loads, law, nap = np.linspace(0.01, 0.93, 50), Deterministic(2), Deterministic(10)
    axes.plot(loads, [mean_wait(MG1(rho / 2, law), vacation=nap) for rho in loads], label="Naps of 10 ms")
    axes.plot(loads, [mean_wait(MG1(rho / 2, law)) for rho in loads], "--", color=GREY, label="Always awake")
    marks = [0.1, 0.3, 0.5, 0.7, 0.85]
    measured = [simulate(MG1(rho / 2, law), 60_000, vacation=nap, rng=1).wait.mean() for rho in marks]
    axes.plot(marks, measured, "o", color=ORANGE, label="Simulation")
    axes.set(xlabel=r"Load $\rho$", ylabel="Mean wait (ms)", xlim=(0, 1), ylim=(0, None))
    return "Packets of 2 ms. The naps add the same delay at every load."


@figure(2.3)
def slotted_link(axes: Axes) -> str:
    """Five packets cross two links. Without slots, a packet starts as soon as the link is free. With slots it starts
    at a tick, and each slot that begins with no packet ready stays empty, as a vacation."""
    slot, arrivals, ticks = 2, [1.2, 4.6, 5.6, 7.6, 15.2], range(0, 19, 2)
    sizes = [slot] * len(arrivals)
    free, slotted = replay(arrivals, sizes), replay(arrivals, sizes, vacation=Deterministic(slot))

    def box(start: float, lane: int, name: str, colour: str) -> None:
        axes.broken_barh([(start, slot)], (lane - 0.3, 0.6), facecolor=(colour, 0.25), edgecolor=colour)
        axes.text(start + slot / 2, lane, name, ha="center", va="center")

    for number, arrival in enumerate(arrivals):
        axes.text(arrival, 2, str(number + 1), ha="center", va="bottom")
        box(free.start[number], 1, str(number + 1), BLUE)
        box(slotted.start[number], 0, str(number + 1), BLUE)
    for tick in ticks[:-1]:
        if not np.isclose(slotted.start, tick).any():
            box(tick, 0, "$V$", GREY)
    axes.plot(arrivals, [1.8] * len(arrivals), "v", color=ORANGE)
    axes.set_yticks([0, 1, 2], ["Slots", "No slots", "Arrivals"])
    axes.set(xlabel="Time (ms)", xticks=ticks, xlim=(0, 18.2), ylim=(-0.5, 2.5))
    return (
        f"Slots of {slot} ms, with the empty ones marked $V$. Packet 2 misses a tick, and starts "
        f"{num(slotted.start[1] - free.start[1])} ms later than it would without slots. It hands that delay on to "
        "packets 3 and 4."
    )


@figure(2.2)
def setup_sawtooth(axes: Axes) -> str:
    """Two cycles. Each has a level stretch while the server is off, a tall triangle for the set-up that an arrival
    starts, and then small triangles for the services."""
    axes.broken_barh([(0, 3), (13, 5)], (0, 4), facecolor="none", edgecolor=GREY, linestyle="--")
    _triangles(axes, [7, 9, 11, 22, 24], 2, BLUE, "Services")
    _triangles(axes, [3, 18], 4, GREY, "Set-ups")
    for x, name in (1.5, "Off"), (4.2, "$U$"), (15.5, "Off"), (19.2, "$U$"):
        axes.text(x, 0.8, name, ha="center")
    axes.plot([3, 5, 8.5, 18, 21], [-0.3] * 5, "^", color=ORANGE, label="Arrivals")
    axes.set(xlabel="Time (ms)", ylabel="Time left (ms)", xlim=(0, 26))
    return "Services of 2 ms and set-ups of 4. While the server is off, a whole set-up still lies ahead."


@figure(2.5)
def setup_cycle(axes: Axes) -> str:
    """The extra wait from a set-up time falls from the whole set-up, at low rates, towards half of it at high rates."""
    rates, law, setup = np.linspace(0.001, 0.45, 60), Deterministic(2), Deterministic(10)

    def extra(rate: float) -> float:
        return mean_wait(MG1(rate, law), setup=setup) - mean_wait(MG1(rate, law))

    axes.plot(1000 * rates, list(map(extra, rates)), label="Set-up of 10 ms")
    axes.axhline(5, linestyle="--", color=GREY, label="Naps of 10 ms")
    marks = [MG1(rate, law) for rate in (0.02, 0.1, 0.2, 0.3)]
    measured = [simulate(queue, 60_000, setup=setup, rng=1).wait.mean() - queue.wait.mean() for queue in marks]
    axes.plot([1000 * queue.arrival_rate for queue in marks], measured, "o", color=ORANGE, label="Simulation")
    axes.set(xlabel="Arrival rate (packets per second)", ylabel="Extra wait (ms)", ylim=(0, 11))
    return "A lone packet sits through the whole set-up. At higher rates, others arrive part-way through it."
