"""`mg1edu analyze` on long logs, from the start of the process; its false alarms and doubts. Linux only."""

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

import mg1edu as mg
from mg1edu.errors import CourseError
from mg1edu.traces import FALSE_ALARM_RATE, analyze, read_log
from mg1edu.traces.rows import LARGEST_FILE

from .driving import MG1EDU
from .grading import metered
from .report import Row

LOGS = 2000
START = datetime(2024, 3, 11)
COLUMNS = ("--arrival", "arrival_s", "--service", "service_s")
SPELLINGS: dict[str, Callable[[float, float], str]] = {
    "seconds": lambda at, length: f"{at:.6f},{length:.6f}",
    "ISO with offset": lambda at, length: f"{(START + timedelta(0, at)).isoformat()}+01:00,{length:.6f}",
    "local dates": lambda at, length: (
        f"{START + timedelta(0, at):%d.%m.%Y %H:%M:%S,%f};" + f"{length:.6f}".replace(".", ",")
    ),
}
LAWS = {
    "constant": mg.Deterministic(1),
    "exponential": mg.Exponential(mean=1),
    "lognormal": mg.LogNormal(mean=1, scv=10),
    "rare long jobs": mg.Discrete([0.5, 25.5], [0.98, 0.02]),
}


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        yield from _speed(Path(name))
        yield _refusal(Path(name) / "huge.csv")
        yield from _doubts(Path(name) / "log.csv")
    yield from _false_alarms()


def _speed(folder: Path) -> Iterator[Row]:
    run = mg.simulate(mg.MG1(arrival_rate=0.7, service=LAWS["exponential"]), 10**6, rng=1)
    for spelling, line in SPELLINGS.items():
        lines = list(map(line, run.arrival.tolist(), run.service.tolist()))
        header = "arrival_s;service_s" if ";" in lines[0] else "arrival_s,service_s"
        costs = []
        for rows in (10**5, 10**6):
            (folder / "log.csv").write_text("\n".join([header, *lines[:rows]]))
            command = (*MG1EDU, "analyze", "log.csv", *COLUMNS, "--date-order", "dmy")
            costs.append(np.median([metered(*command, cwd=folder) for _ in range(3)], axis=0))
        small, (cpu, wall, memory) = costs
        yield Row(f"a million rows, {spelling}", wall, "s", at_most=5, detail=f"CPU {cpu:.2f} s")
        yield Row("  memory", memory, "MB", at_most=1000)
        yield Row("  CPU time, over 100,000 rows", cpu / small[0], "×", at_most=11, detail=f"{small[0]:.2f} s")


def _refusal(path: Path) -> Row:
    with path.open("wb") as file:
        file.truncate(LARGEST_FILE + 1)
    result = subprocess.run([*MG1EDU, "analyze", str(path), *COLUMNS], capture_output=True, text=True)
    refused = result.returncode == 1 and "over the limit" in result.stderr
    return Row("a file one byte past the limit is refused", refused, "", at_least=1)


def _doubts(path: Path) -> Iterator[Row]:
    """How often a clean log is questioned, and how often a misread one is."""
    generator = np.random.default_rng(3)

    def doubted(arrival: np.ndarray, service: np.ndarray) -> bool:
        np.savetxt(path, np.column_stack([arrival, service]), "%.12g", ",", header="at,took", comments="")
        try:
            return bool(read_log(path, "at", "took").doubts)
        except CourseError:
            return True

    for rows in (30, 100, 1000):
        count = 0
        for law in list(LAWS.values()) * (LOGS // len(LAWS)):
            load, unit, digits = (generator.choice(some) for some in ([0.1, 0.5, 0.9, 1.3], [3, 40, 900], [0, 1, 2, 6]))
            run = mg.simulate(mg.MG1(arrival_rate=load, service=law), rows, rng=generator)
            order = generator.permutation(rows) if generator.random() < 0.25 else slice(None)
            count += doubted(*((unit * times[order]).round(digits) for times in (run.arrival, run.service)))
        yield Row(
            f"clean logs doubted, {rows:,} rows", 100 * count / LOGS, "%", at_most=0.5, detail=f"of {LOGS:,} logs"
        )

    queue = mg.MG1(arrival_rate=0.6 / 40, service=mg.Gamma(mean=40, scv=0.5))
    runs = [mg.simulate(queue, 150, rng=generator) for _ in range(200)]
    mistakes: dict[str, Callable[[mg.Run], tuple[np.ndarray, np.ndarray]]] = {
        "gaps as times": lambda run: (np.diff(run.arrival, prepend=0), run.service),
        "ends as services": lambda run: (run.arrival, run.departure),
        "responses as services": lambda run: (run.arrival, run.response),
        "ends as arrivals, with responses": lambda run: (run.departure, run.response),
    }
    for name, columns in mistakes.items():
        noticed = np.mean([doubted(*np.round(columns(run))) for run in runs])
        yield Row(f"noticed in 150 rows, {name}", 100 * float(noticed), "%", at_least=95, detail="of 200 logs")


def _false_alarms() -> Iterator[Row]:
    generator = np.random.default_rng(2)
    cases = [(name, rows, 0.0) for name in LAWS for rows in (100, 5000)] + [("exponential", 5000, 0.5)]
    for name, rows, tick in cases:
        queue, alarms = mg.MG1(arrival_rate=0.9, service=LAWS[name]), 0
        for _ in range(LOGS):
            run = mg.simulate(queue, rows, rng=generator)
            arrival = run.arrival // tick * tick if tick else run.arrival
            alarms += analyze(arrival, run.service).verdict == "does not fit"
        title = f"false alarms, {rows:,} rows, {'a coarse clock' if tick else name}"
        yield Row(title, 100 * alarms / LOGS, "%", at_most=100 * FALSE_ALARM_RATE, detail=f"of {LOGS:,} logs")
