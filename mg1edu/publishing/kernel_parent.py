"""The program that kernels.py runs. It loads the slow packages, and forks a kernel for each line that it is sent.

It runs no cell and loads nothing of mg1edu, so no kernel can see what another did, or an old copy of the library.
"""

import sys

if __name__ == "__main__":
    del sys.path[0]  # or a module in this folder could shadow a package of the same name

import contextlib
import gc
import importlib
import json
import os
import runpy

_SLOW = ("ipykernel.kernelapp", "matplotlib.figure", "matplotlib.backends.backend_svg", "scipy.stats", "markdown_it")
_LINE_TO_THE_BUILD = 0  # a socket, in place of the standard input


def wait_to_be_forked() -> list[str] | None:
    """In each child, the kernel's arguments. In the parent, None once the build has hung up."""
    for line in sys.stdin:
        if os.fork() == 0:
            return list(json.loads(line))
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    return None


def become_a_kernel(arguments: list[str]) -> None:
    os.setsid()  # before sending the pid, since the build signals a kernel's whole process group
    os.write(_LINE_TO_THE_BUILD, b"%d\n" % os.getpid())
    os.dup2(os.open(os.devnull, os.O_RDONLY), _LINE_TO_THE_BUILD)
    sys.modules["numpy"].random.seed()  # or every kernel would draw the same numbers
    sys.argv[1:] = arguments
    sys.path.insert(0, os.getcwd())  # as `python -m` does
    runpy.run_module("ipykernel_launcher", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    # Set before the imports, which read them. A kernel exits when the process JPY_PARENT_PID does.
    os.environ["JPY_PARENT_PID"] = str(os.getpid())
    os.environ["MPLBACKEND"] = os.environ.get("MPLBACKEND") or "module://matplotlib_inline.backend_inline"
    for name in _SLOW:
        importlib.import_module(name)
    gc.freeze()
    if arguments := wait_to_be_forked():
        become_a_kernel(arguments)
