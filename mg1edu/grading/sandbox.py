"""How the child process is confined: by bubblewrap where it works, or else by Landlock.

With neither, no student code is run unless --no-sandbox is given.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from ..course import PACKAGE
from ..errors import CourseError

METHODS = ("bubblewrap", "landlock")
UNCONFINED = "none"
NO_RUN = "no-run"
MEMORY = 2 * 2**30
FILE_SIZE = 32 * 2**20
PROCESSES = 32

_SYSTEM = ("/usr", "/lib", "/lib64", "/bin", "/etc/ld.so.cache", "/etc/localtime", "/etc/alternatives", "/etc/fonts")
_NOT_FOR_STUDENTS = shutil.ignore_patterns("_course", "grading", "publishing")


@dataclass(frozen=True)
class Launch:
    command: list[str]
    environment: dict[str, str]
    settings: dict[str, Any]


class Sandbox:
    """The child sees Python and its packages, an empty folder of its own, and perhaps a copy of the library.

    The paths in `secrets` are hidden even inside those folders. So is the installed mg1edu, which holds solutions.
    """

    def __init__(self, method: str, stage: Path, secrets: Sequence[Path]) -> None:
        self.method = method
        self._child = Path(shutil.copy(Path(__file__).with_name("child.py"), stage))
        self._conversion = Path(shutil.copy(PACKAGE / "answers" / "plain_values.py", stage))
        self._library, self._copying, self._has_library = stage / "library", threading.Lock(), False
        self._python = Path(sys.executable).resolve()
        homes = [Path(home).resolve() for home in (sys.base_prefix, sys.prefix)]
        folders = [Path(entry).resolve() for entry in sys.path if entry]
        packages = [path for path in folders if path.name.endswith("-packages") and path.is_dir()]
        standard = [path for path in folders if path.is_relative_to(homes[0]) and path not in packages]
        self._path = [str(path) for path in standard + packages]
        roots = [*map(Path, _SYSTEM), self._python, *(home / "lib" for home in homes), *standard, *packages]
        self._roots = [root for root in dict.fromkeys(roots) if root.exists()]
        hidden = {path.resolve() for path in (PACKAGE, *(p / "mg1edu" for p in packages), *secrets) if path.exists()}
        self._secrets = [path for path in hidden if not any(other in path.parents for other in hidden)]
        # The limit on processes counts every thread that the user has, in any program.
        self._threads = sum(p.info["num_threads"] or 0 for p in psutil.process_iter(["num_threads"]))

    def _copy_library(self) -> None:
        """Done only when first needed, since most notebooks are marked without the library."""
        with self._copying:
            if not self._has_library:
                shutil.copytree(PACKAGE, self._library / "mg1edu", ignore=_NOT_FOR_STUDENTS, dirs_exist_ok=True)
                self._has_library = True

    def launch(self, scratch: Path, *, with_library: bool, cpu_seconds: int) -> Launch:
        if with_library:
            self._copy_library()
        extra = [self._child, self._conversion, *([self._library] if with_library else [])]
        command = [str(self._python), "-I", "-S", "-X", "utf8", str(self._child)]
        settings: dict[str, Any] = {
            "path": [*([str(self._library)] if with_library else []), *self._path],
            "limits": {
                "RLIMIT_AS": MEMORY,
                "RLIMIT_FSIZE": FILE_SIZE,
                "RLIMIT_CPU": cpu_seconds,
                "RLIMIT_CORE": 0,
                "RLIMIT_NPROC": self._threads + 8 * PROCESSES,
            },
            "landlock": None,
        }
        if self.method == "bubblewrap":
            command = [*self._bubblewrap(scratch, extra), *command]
        elif self.method == "landlock":
            readable = [path for root in (*self._roots, *extra) for path in self._without_secrets(root.resolve())]
            settings["landlock"] = {
                "list": [str(root) for root in (*self._roots, *extra) if root.is_dir()],
                "read": [*map(str, readable), "/dev/urandom"],
            }
        environment = {
            **dict.fromkeys(("HOME", "TMPDIR", "TEMP", "USERPROFILE", "MPLCONFIGDIR"), str(scratch)),
            **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"),
            **{name: os.environ[name] for name in ("SYSTEMROOT", "OPENBLAS_CORETYPE") if name in os.environ},
            "MPLBACKEND": "agg",
        }
        return Launch(command, environment, settings)

    def _bubblewrap(self, scratch: Path, extra: list[Path]) -> list[str]:
        words: list[object] = [shutil.which("bwrap"), "--unshare-all", "--die-with-parent", "--cap-drop", "ALL"]
        words += ["--dev", "/dev"]
        for root in (*self._roots, *extra):
            words += ["--ro-bind", root, root]
        # Mask a secret under every root that leads to it: /lib is often a link to /usr/lib.
        masks = {r / s.relative_to(r.resolve()) for r in self._roots for s in self._secrets if r.resolve() in s.parents}
        for mask in sorted(masks):
            words += ["--tmpfs", mask, "--remount-ro", mask] if mask.is_dir() else ["--ro-bind", os.devnull, mask]
        words += ["--bind", scratch, scratch, "--chdir", scratch, "--remount-ro", "/", "--remount-ro", "/dev"]
        return list(map(str, words))

    def _without_secrets(self, path: Path) -> Iterator[Path]:
        """Landlock can only allow, so a folder that holds a secret is allowed piece by piece."""
        if any(path in secret.parents for secret in self._secrets):
            for child in path.iterdir():
                if not child.is_symlink():
                    yield from self._without_secrets(child)
        elif path not in self._secrets:
            yield path


def works(method: str) -> bool:
    """Being installed is not enough: containers often forbid what bubblewrap needs."""
    if sys.platform != "linux":
        return False
    if method == "bubblewrap":
        trial = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "--dev", "/dev", "true"]
        return bool(shutil.which("bwrap")) and subprocess.run(trial, capture_output=True).returncode == 0
    import py_landlock

    try:
        return py_landlock.get_abi_version() >= 1
    except py_landlock.LandlockError:
        return False


@contextmanager
def open_sandbox(method: str | None, secrets: Sequence[Path]) -> Iterator[Sandbox | None]:
    """The named method; or, given None, the best that works here. None if student code is not to be run."""
    if method == NO_RUN:
        yield None
        return
    if method in METHODS and not works(method):
        raise CourseError(f"{method} does not work on this computer; leave out --sandbox to use what does")
    method = method or next(filter(works, METHODS), None)
    with tempfile.TemporaryDirectory(prefix="mg1edu-") as stage:
        yield Sandbox(method, Path(stage).resolve(), secrets) if method else None
