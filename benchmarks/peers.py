"""The same queues in SimPy, Ciw and most-queue. Each function serves n customers and returns the mean response.

Service is exponential with mean 1. With priorities, two classes arrive equally often.
"""

import io
import random
from collections.abc import Callable, Generator
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from typing import Any

import numpy as np

from mg1edu._helpers.checks import Array

try:
    import ciw
    import simpy
    from most_queue.sim.base import QsSim
    from most_queue.sim.priority import PriorityQueueSimulator
    from most_queue.sim.single_server_disciplines import ProcessorSharingSim
    from most_queue.sim.size_based import SizeBasedQsSim
except ModuleNotFoundError as error:
    raise SystemExit(
        f"This benchmark compares with other simulators, and {error.name} is not installed. Run\n"
        "    python -m pip install -r benchmarks/requirements.txt"
    ) from None

LOAD = 0.8
Room = tuple[int, int]
"""The servers, and the waiting places."""


def _simpy(discipline: str, n: int) -> float:
    env, draw, responses = simpy.Environment(), random.Random(1), list[float]()
    server = {"fifo": simpy.Resource, "priority": simpy.PriorityResource}.get(discipline, simpy.PreemptiveResource)(env)

    def customer() -> Generator[Any, Any, None]:
        came, left = env.now, draw.expovariate(1)
        rank = {} if discipline == "fifo" else {"priority": (draw.random() < 0.5, came)}
        while left:
            with server.request(**rank) as turn:
                began = None
                try:
                    yield turn
                    began = env.now
                    yield env.timeout(left)
                    left = 0
                except simpy.Interrupt:
                    left -= 0 if began is None else env.now - began
        responses.append(env.now - came)

    def source() -> Generator[Any, Any, None]:
        for _ in range(n):
            yield env.timeout(draw.expovariate(LOAD))
            env.process(customer())

    env.process(source())
    env.run()
    return float(np.mean(responses))


def _simpy_room(servers: int, places: int, n: int) -> float:
    env, draw, responses = simpy.Environment(), random.Random(1), list[float]()
    counter = simpy.Resource(env, servers)

    def customer() -> Generator[Any, Any, None]:
        came = env.now
        with counter.request() as turn:
            yield turn
            yield env.timeout(draw.expovariate(1))
        responses.append(env.now - came)

    def source() -> Generator[Any, Any, None]:
        for _ in range(n):
            yield env.timeout(draw.expovariate(servers * LOAD))
            if counter.count + len(counter.queue) < servers + places:
                env.process(customer())

    env.process(source())
    env.run()
    return float(np.mean(responses))


def _ciw_model(discipline: str, gaps: list[Any], services: list[Any], room: Room | None = None) -> Any:
    names = [f"Class {k}" for k in range(len(gaps))]
    options: dict[str, Any] = {"number_of_servers": [float("inf") if discipline == "ps" else 1]}
    if room:
        options = {"number_of_servers": [room[0]], "queue_capacities": [room[1]]}
    if "priority" in discipline:
        ranks = {name: k for k, name in enumerate(names)}
        options["priority_classes"] = ranks if discipline == "priority" else (ranks, ["resume"])
    if discipline == "lifo":
        options["service_disciplines"] = [ciw.disciplines.LIFO]
    network = ciw.create_network(
        arrival_distributions={name: [law] for name, law in zip(names, gaps, strict=True)},
        service_distributions={name: [law] for name, law in zip(names, services, strict=True)},
        **options,
    )
    return ciw.Simulation(network, node_class=ciw.PSNode if discipline == "ps" else ciw.Node)


def _ciw(discipline: str, n: int, room: Room | None = None) -> float:
    classes = 2 if "priority" in discipline else 1
    ciw.seed(1)
    gaps = ciw.dists.Exponential(LOAD * (room[0] if room else 1) / classes)
    model = _ciw_model(discipline, [gaps] * classes, [ciw.dists.Exponential(1)] * classes, room)
    model.simulate_until_max_customers(n, method="Arrive" if room else "Finish")
    return float(np.mean([done.exit_date - done.arrival_date for done in model.get_all_records(only=["service"])]))


def ciw_departures(
    discipline: str, arrival: Array, service: Array, priority: Array, room: Room | None = None
) -> dict[int, float]:
    """When Ciw lets each of the given customers go, by their index. Those whom it turns away are left out."""
    end = arrival[-1] + service.sum() + 1

    class Given(ciw.dists.Distribution):
        def sample(self, t: Any = None, ind: Any = None) -> float:
            return float(service[ind.id_number - 1])

    gaps = [
        ciw.dists.Sequential([*np.diff(arrival[priority == k], prepend=0).tolist(), 2 * end])
        for k in np.unique(priority)
    ]
    model = _ciw_model(discipline, gaps, [Given() for _ in gaps], room)
    model.simulate_until_max_time(end)
    return {done.id_number - 1: done.exit_date for done in sorted(model.get_all_records(only=["service"]))}


def _most_queue(discipline: str, n: int) -> float:
    if "priority" in discipline:
        model = PriorityQueueSimulator(1, 2, "NP" if discipline == "priority" else "PR")
        model.set_sources([{"type": "M", "params": LOAD / 2}] * 2)
        model.set_servers([{"type": "M", "params": 1.0}] * 2)
    else:
        makers: dict[str, Callable[[], Any]] = {
            "fifo": lambda: QsSim(1, verbose=False),
            "ps": ProcessorSharingSim,
            "srpt": lambda: SizeBasedQsSim(1, "SRPT", verbose=False),
        }
        model = makers[discipline]()
        model.set_sources(LOAD, "M")
        model.set_servers(1.0, "M")
    return _mean_response(model, n)


def _most_queue_room(servers: int, places: int, n: int) -> float:
    model = QsSim(servers, buffer=places, verbose=False)
    model.set_sources(servers * LOAD, "M")
    model.set_servers(1.0, "M")
    return _mean_response(model, n)


def _mean_response(model: Any, n: int) -> float:
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        moments = np.array(model.run(n).v)
    return float(moments[..., 0].mean())


def peers(discipline: str) -> dict[str, Callable[[int], float]]:
    """Those that have the discipline built in."""
    found = {"most-queue": _most_queue}
    if discipline != "srpt":
        found["Ciw"] = _ciw
    if discipline not in ("srpt", "ps"):
        found["SimPy"] = _simpy
    return {name: partial(run, discipline) for name, run in found.items()}


def peers_with_a_room(room: Room) -> dict[str, Callable[[int], float]]:
    """First come first served, with the load `LOAD` for each server."""
    return {
        "most-queue": partial(_most_queue_room, *room),
        "Ciw": partial(_ciw, "fifo", room=room),
        "SimPy": partial(_simpy_room, *room),
    }
