"""`mg1edu lab`: JupyterLab, on the reader's own copies of the chapters and the practice homework."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from ..course import COURSE_VARIABLE, LECTURES
from ..errors import CourseError
from .build import build
from .serve import HOST, listen

WORK_FOLDER = "my-notebooks"


def copy_notebooks(source: Path, folder: Path) -> None:
    """Copy the notebooks that `folder` lacks. None is overwritten, since it may hold the reader's work."""
    folder.mkdir(exist_ok=True)
    for notebook in sorted(source.glob("*.ipynb")):
        if not (folder / notebook.name).exists():
            shutil.copyfile(notebook, folder / notebook.name)


def lab(course: Path, *, port: int | None = None, open_browser: bool = True, lectures: bool = False) -> None:
    """With `lectures`, start in the lecture notebooks themselves: what is saved there changes the decks."""
    if port:
        listen(course, port).server_close()  # fail now, and plainly, if the port is taken
    for source in (build(course) / "book", course / "exercises"):
        copy_notebooks(source, course / WORK_FOLDER)
    print(f"Your notebooks are in {course / WORK_FOLDER}. Delete one to get a fresh copy.", flush=True)
    if (course / LECTURES).is_dir():
        print(f"The lectures are in {course / LECTURES}.", flush=True)
    command = [
        *(sys.executable, "-P", "-m", "jupyterlab", f"--ip={HOST}", f"--ServerApp.root_dir={course}"),
        f"--LabApp.default_url=/lab/tree/{LECTURES if lectures else WORK_FOLDER}",
        # Each of these three would otherwise call out to the internet.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        *([] if port is None else [f"--port={port}", "--ServerApp.port_retries=0"]),
        *([] if open_browser else ["--no-browser"]),
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    environment = os.environ | {COURSE_VARIABLE: str(course), "JUPYTER_PREFER_ENV_PATH": "1"}
    server = subprocess.Popen(command, env=environment)
    # JupyterLab gets Ctrl+C from the terminal too, and asks before it stops.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    if server.wait():
        raise CourseError("JupyterLab stopped with an error; its reason is above")
