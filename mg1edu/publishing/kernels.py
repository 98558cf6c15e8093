"""Start a build's kernels quickly, by forking them from one process that has loaded SciPy, Matplotlib and IPython.

Otherwise each kernel would spend three seconds loading those. Such a fork is safe only on Linux.
"""

import json
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO
from unittest.mock import patch

import psutil
from jupyter_client.launcher import launch_kernel

_USUAL_COMMAND = [sys.executable, "-m", "ipykernel_launcher"]
_FEWEST_NOTEBOOKS = 3


class _Kernel(psutil.Process):
    """As much of `subprocess.Popen` as Jupyter uses, for a process that is not our own child."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        with suppress(psutil.NoSuchProcess):
            if self.is_running() and self.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    def wait(self, timeout: float | None = None) -> int:
        return 0  # Jupyter calls this only once `poll` has said that the kernel is gone


@contextmanager
def _parent(options: dict[str, Any]) -> Iterator[TextIO]:
    """Start kernel_parent.py, and yield a connection to it. It exits when the connection is closed."""
    ours, its = socket.socketpair()
    with its:
        program = [sys.executable, str(Path(__file__).with_name("kernel_parent.py"))]
        process = subprocess.Popen(program, stdin=its.fileno(), start_new_session=True, **options)
    with process, suppress(ConnectionError), ours, ours.makefile("rw", encoding="ascii") as line:
        yield line


@contextmanager
def quick_kernels(notebooks: int) -> Iterator[None]:
    """In this context Jupyter's kernels are forked, if there are enough `notebooks` to make that quicker."""
    parents: dict[str, TextIO] = {}

    def launch(command: list[str], **options: Any) -> Any:
        if command[:3] == _USUAL_COMMAND:
            # Packages read the working folder and environment as they load, so each set of options gets a parent.
            if (setting := repr(options)) not in parents:
                parents[setting] = stack.enter_context(_parent(options))
            with suppress(ConnectionError):
                print(json.dumps(command[3:]), file=parents[setting], flush=True)
                if pid := parents[setting].readline():
                    return _Kernel(int(pid))
        return launch_kernel(command, **options)  # the usual way; if the parent failed, this shows why

    with ExitStack() as stack:
        if sys.platform == "linux" and notebooks >= _FEWEST_NOTEBOOKS:
            stack.enter_context(patch("jupyter_client.provisioning.local_provisioner.launch_kernel", launch))
        yield
