"""Set up mg1edu in .venv, then run it. Needs nothing but Python.

python3 run.py                 build the book if it is stale, and serve it
python3 run.py test            run every test, on every core
python3 run.py test --quick    the short run: no browser, no build, and a sample of each sweep
python3 run.py ARGS            run `mg1edu ARGS`
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import IO, List

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STATE = VENV / "mg1edu-setup.txt"
UNFINISHED = "unfinished"
# A worker takes a whole file, whose tests may share a course, in the order that tests/conftest.py sets.
ON_EVERY_CORE = ["-n", "logical", "--dist", "loadfile", "--no-loadscope-reorder"]


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def wanted_state() -> str:
    """A .venv holds absolute paths, so moving the folder counts as a change."""
    pins = (ROOT / "requirements.txt").read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    return "{}\n{}".format(hashlib.sha256(pins).hexdigest(), ROOT)


def saved_state() -> str:
    return STATE.read_text(encoding="utf-8") if STATE.is_file() else ""


def is_ready() -> bool:
    # Installing the students' package by hand removes the project, so it has to be put back.
    replaced = any(any(VENV.glob(lib + "/site-packages/mg1edu-*+student*")) for lib in ("lib/*", "Lib"))
    return PYTHON.exists() and saved_state() == wanted_state() and not replaced


def lock(handle: IO[str]) -> None:
    """Wait for any other set-up. The system frees the lock if that one is killed."""
    if sys.platform == "win32":
        import msvcrt

        while True:
            try:
                return msvcrt.locking(handle.fileno(), msvcrt.LK_LOCK, 1)
            except OSError:  # it gives up every ten seconds
                say("Waiting for another set-up to finish.")
    else:
        import fcntl

        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say("Waiting for another set-up to finish.")
            fcntl.flock(handle, fcntl.LOCK_EX)


def step(command: List[str], failure: str) -> None:
    if subprocess.call(command, cwd=str(ROOT), stdout=sys.stderr) != 0:
        sys.exit(failure + " Then run this command again.")


def is_sound() -> bool:
    """Whether .venv can be updated in place. A half-installed package looks whole to pip."""
    state = saved_state()
    if state == UNFINISHED:
        say("The last set-up did not finish, so it is starting afresh.")
        return False
    if not PYTHON.exists() or (state and state.partition("\n")[2] != str(ROOT)):
        return False
    probe = "import pip, sys; sys.exit(sys.version_info < {})".format(OLDEST_PYTHON)
    return subprocess.call([str(PYTHON), "-c", probe], stderr=subprocess.DEVNULL) == 0


def set_up() -> None:
    sound = is_sound()
    if not sound and VENV.exists():
        if not saved_state() and any(VENV.iterdir()):
            sys.exit(
                "{} was not made by run.py, and lacks pip or Python {}.{}. "
                "Move or delete it, then run this command again.".format(VENV, *OLDEST_PYTHON)
            )
        shutil.rmtree(str(VENV))
    say("Setting up {}. This needs the network once, and takes a few minutes.".format(VENV))
    VENV.mkdir(exist_ok=True)
    STATE.write_text(UNFINISHED, encoding="utf-8")
    if not sound:
        step(
            [sys.executable, "-m", "venv", str(VENV)],
            "Python could not make a virtual environment. On Debian or Ubuntu, install python3-venv.",
        )
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    step(
        [*install, "--no-compile", "-r", "requirements.txt"],
        "pip could not install the packages; its reason is above. Check the network and the free disk space.",
    )
    # pip would compile on one core, and the packages' own tests too. A file that fails here is compiled on import.
    compiling = [str(PYTHON), "-m", "compileall", "-qq", "-j", "0", "-x", r"site-packages.*[/\\]tests[/\\]"]
    subprocess.call([*compiling, str(VENV)], stderr=subprocess.DEVNULL)
    step([*install, "--no-build-isolation", "-e", "."], "pip could not install mg1edu; its reason is above.")
    STATE.write_text(wanted_state(), encoding="utf-8")
    fetch_runtime()


def fetch_runtime() -> None:
    """The book builds without the page's Python, so this may fail, and the next start does not try again."""
    try:
        failed = subprocess.call([str(PYTHON), "-P", "-m", "mg1edu", "runtime"], stdout=sys.stderr) != 0
    except KeyboardInterrupt:
        sys.exit("\nThe set-up is complete but for the page's Python. To fetch that: python3 run.py runtime")
    if failed:
        say("Going on without it: programs cannot run on the page. To try again: python3 run.py runtime")


def hand_over(arguments: List[str]) -> None:
    if arguments[:1] == ["test"]:
        os.chdir(str(ROOT))
        for threads in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            os.environ.setdefault(threads, "1")  # the workers fill the cores, so NumPy's own threads would only spin
        command = [str(PYTHON), "-m", "pytest", *ON_EVERY_CORE, *arguments[1:]]
    else:
        os.environ.setdefault("MG1EDU_COURSE", str(ROOT))
        command = [str(PYTHON), "-P", "-m", "mg1edu", *arguments]
    if os.name == "nt":  # where exec would return to the prompt at once
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def main() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            "mg1edu needs Python {}.{} or newer, and this is Python {}.{}. Install a newer one from "
            "python.org and run this file with it.".format(*(OLDEST_PYTHON + sys.version_info[:2]))
        )
    try:
        if not is_ready():
            (ROOT / "_build").mkdir(exist_ok=True)
            with (ROOT / "_build" / "setup.lock").open("a") as handle:
                lock(handle)
                if not is_ready():
                    set_up()
    except KeyboardInterrupt:
        sys.exit("\nThe set-up was interrupted. Run this command again, and it will start afresh.")
    except OSError as error:
        sys.exit("The set-up failed: {}".format(error))
    hand_over(sys.argv[1:])


if __name__ == "__main__":
    main()
