"""The small package that the site offers to students, so that a downloaded chapter runs in Colab or any Jupyter.

It is the library, less whatever builds the book or marks homework, and the part of the course that the chapters use.
It has the same name as the full package, so pip replaces one with the other and never mixes their files.
"""

import base64
import csv
import hashlib
import io
import zipfile
from collections.abc import Mapping
from importlib.metadata import distribution, version
from pathlib import Path

from ..course import PACKAGE
from .fingerprint import files_in

REQUIREMENTS = (
    "anywidget>=0.9",
    "ipython>=7.34",
    "ipywidgets>=7.7",
    "latex2mathml>=3.77",
    "markdown-it-py>=3",
    "matplotlib>=3.9",
    "mdit-py-plugins>=0.4",
    "numpy>=2",
    "openpyxl>=3.1",
    "plotly>=5.24",
    "python-dateutil>=2.9",
    "scipy>=1.15",
    "traitlets>=5",
    "tzdata",
)
"""No minimum may be above the version that Colab has: upgrading a package under a running kernel can crash it."""

_LEFT_OUT = ("grading", "homework", "ipynb.py", "publishing", "slides")
_TAG = "py3-none-any"


def write_student_wheel(course_files: Mapping[str, bytes], folder: Path) -> Path:
    """Write the wheel into `folder`, in place of any earlier one. The same files always give the same bytes.

    `course_files` maps a path in the course to its content.
    """
    files = _library() | {f"mg1edu/_course/{name}": content for name, content in course_files.items()}
    description = _description()
    # pip skips a version that it has already, so the version has to change with the content.
    content_mark = hashlib.sha256(_record(files | description)).hexdigest()[:8]
    release = f"{version('mg1edu').partition('+')[0]}+student.h{content_mark}"
    description["METADATA"] += f"Version: {release}\n".encode()

    info = f"mg1edu-{release}.dist-info"
    files |= {f"{info}/{name}": content for name, content in description.items()}
    files[f"{info}/RECORD"] = _record(files) + f"{info}/RECORD,,\n".encode()

    folder.mkdir(parents=True, exist_ok=True)
    for earlier in folder.glob("mg1edu-*+student.*.whl"):
        earlier.unlink()
    wheel = folder / f"mg1edu-{release}-{_TAG}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # dated 1980, whenever it is made
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain file, on Unix
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def _library() -> dict[str, bytes]:
    kept = (file for file in files_in(PACKAGE) if file.relative_to(PACKAGE).parts[0] not in _LEFT_OUT)
    files = {f"mg1edu/{file.relative_to(PACKAGE).as_posix()}": file.read_bytes() for file in kept}
    return files | {"mg1edu/homework/__init__.py": Path(__file__).with_name("no_homework.py.txt").read_bytes()}


def _description() -> dict[str, bytes]:
    """The files that describe a wheel to pip, apart from its version and its list of contents."""
    metadata = [
        "Metadata-Version: 2.1",
        "Name: mg1edu",
        "Summary: The part of mg1edu that runs the chapters' notebooks",
        "Requires-Python: >=3.11",
        *(f"Requires-Dist: {requirement}" for requirement in REQUIREMENTS),
    ]
    return {
        "LICENSE": (distribution("mg1edu").read_text("licenses/LICENSE") or "").encode(),
        "METADATA": "".join(f"{line}\n" for line in metadata).encode(),
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: mg1edu\nRoot-Is-Purelib: true\nTag: {_TAG}\n".encode(),
        "entry_points.txt": b"[console_scripts]\nmg1edu = mg1edu.cli:main\n",
    }


def _record(files: Mapping[str, bytes]) -> bytes:
    """Each file's name, hash and size, as a wheel's RECORD lists them."""
    rows = csv.writer(text := io.StringIO(), lineterminator="\n")
    for name, content in files.items():
        checksum = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        rows.writerow([name, f"sha256={checksum}", len(content)])
    return text.getvalue().encode()
