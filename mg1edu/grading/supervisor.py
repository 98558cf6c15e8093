"""Run statements in a child process, and watch it from outside.

If a statement hangs or kills the child, the child is started again without that statement.
"""

import contextlib
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import psutil

from .sandbox import MEMORY, PROCESSES, Sandbox

MOST_RESTARTS = 10
BUDGET = 6
"""A notebook's whole run, restarts included, may take this many times the limit for one statement."""

_MOST_OUTPUT = 4 * 2**20
_START_SECONDS = 60

interrupted = threading.Event()
"""Set to make every run in progress stop at once."""


class GraderFailure(Exception):
    """The fault is ours or the machine's, so it must not cost the student anything."""


@dataclass
class Outcome:
    """What a run gave. `answers` go by the id of the part; `errors`, `timed_out` and `fatal` by statement index."""

    answers: dict[str, list[tuple[int, Any, str]]] = field(default_factory=dict)
    errors: dict[int, tuple[str, str]] = field(default_factory=dict)
    timed_out: set[int] = field(default_factory=set)
    fatal: set[int] = field(default_factory=set)
    finished: bool = False


def run_statements(
    sandbox: Sandbox, statements: Mapping[int, str], cases: Mapping[str, Any] | None, seconds: float
) -> Outcome:
    """With `cases`, functions are tried on them and the library is hidden."""
    outcome, deadline = Outcome(), time.monotonic() + BUDGET * seconds
    for _ in range(MOST_RESTARTS + 1):
        left_out = outcome.timed_out | outcome.fatal
        job = {"cases": cases, "statements": [item for item in statements.items() if item[0] not in left_out]}
        with tempfile.TemporaryDirectory(prefix="mg1edu-run-", ignore_cleanup_errors=True) as scratch:
            _run_once(sandbox, Path(scratch).resolve(), job, outcome, seconds, deadline)
        if outcome.finished or time.monotonic() > deadline:
            break
    return outcome


def _run_once(
    sandbox: Sandbox, scratch: Path, job: dict[str, Any], outcome: Outcome, seconds: float, deadline: float
) -> None:
    launch = sandbox.launch(scratch, with_library=job["cases"] is None, cpu_seconds=int(BUDGET * seconds) + 10)
    lines: queue.Queue[bytes] = queue.Queue()
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as complaints:
        given.write(json.dumps(job | launch.settings).encode())
        given.seek(0)
        pipes: dict[str, Any] = {"stdin": given, "stdout": subprocess.PIPE, "stderr": complaints}
        child = subprocess.Popen(launch.command, cwd=scratch, env=launch.environment, start_new_session=True, **pipes)
        threading.Thread(target=_relay, args=(child.stdout, lines), daemon=True).start()
        try:
            if _next_line(lines, child, time.monotonic() + _START_SECONDS) != b'["ready"]':
                complaints.seek(0)
                raise GraderFailure(f"Python did not start: {complaints.read()[-300:].decode(errors='replace')}")
            _follow(lines, child, {index for index, _ in job["statements"]}, outcome, seconds, deadline)
            if outcome.finished:  # let the child exit by itself, so that its CPU time is counted
                _next_line(lines, child, time.monotonic() + 0.5)
        finally:
            _kill(child)


def _follow(
    lines: "queue.Queue[bytes]",
    child: "subprocess.Popen[bytes]",
    indices: set[int],
    outcome: Outcome,
    seconds: float,
    deadline: float,
) -> None:
    current, due = -1, time.monotonic() + seconds
    while line := _next_line(lines, child, min(due, deadline)):
        try:
            message = json.loads(line)
        except (ValueError, RecursionError):
            continue
        match message:
            case ["start", int(index)] if index in indices:
                current, due = index, time.monotonic() + seconds
                outcome.errors.pop(current, None)
            case ["answer", str(part), value, str(failure)]:
                outcome.answers.setdefault(part, []).append((current, value, failure))
            case ["error", str(kind), str(detail)]:
                outcome.errors[current] = kind[:40], detail[:200]
            case ["done"]:
                outcome.finished = True
                return
    (outcome.timed_out if line is None else outcome.fatal).add(current)


def _relay(stream: IO[bytes], lines: "queue.Queue[bytes]") -> None:
    """Pass on lines until the end, or until there is too much; then pass on an empty one."""
    room = _MOST_OUTPUT
    with stream:
        while room > 0 and (line := stream.readline(room)):
            room -= len(line)
            lines.put(line.strip() or b"null")
    lines.put(b"")


def _next_line(lines: "queue.Queue[bytes]", child: "subprocess.Popen[bytes]", due: float) -> bytes | None:
    """None if time ran out; empty if the child ended or took more than its share of the machine."""
    while time.monotonic() < due:
        if interrupted.is_set():
            raise GraderFailure("the run was interrupted")
        with contextlib.suppress(queue.Empty):
            return lines.get(timeout=0.1)
        family = _family(child)
        with contextlib.suppress(psutil.Error):
            if len(family) > PROCESSES or sum(member.memory_info().rss for member in family) > MEMORY:
                return b""
    return None


def _family(child: "subprocess.Popen[bytes]") -> list[psutil.Process]:
    try:
        head = psutil.Process(child.pid)
        return [head, *head.children(recursive=True)]
    except psutil.Error:
        return []


def _kill(child: "subprocess.Popen[bytes]") -> None:
    family = _family(child)
    if sys.platform != "win32":
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    for member in family:
        with contextlib.suppress(psutil.Error):
            member.kill()
    child.wait()
