"""The folded cell of a posted notebook, which carries the questions and the code that shows them."""

import base64
import hashlib
import io
import json
import zipfile
from dataclasses import replace
from functools import cache

from ..course import PACKAGE
from .portable.paper import FORMAT, Release, pack

_CARRIED = ("errors.py", "answers/*.py", "answers/*.json", "homework/portable/*.py")

# "@title" is what folds a cell in Colab.
_CELL = '''\
# @title Run this cell as it is. It holds the questions, and needs nothing installed.
try:
    import numpy as np  # for you to use, if it is there
except ImportError:
    pass


def open_homework(homework, release, variables, questions, zipped_code):
    import base64, importlib, io, sys, tempfile, zipfile

    if sys.version_info < (3, 10):
        raise SystemExit("This homework needs Python 3.10 or newer.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        zipfile.ZipFile(io.BytesIO(base64.b64decode(zipped_code))).extractall(folder)
        sys.path.insert(0, folder)
        try:
            posted = importlib.import_module("{package}.homework.portable.posted")
        finally:
            sys.path.remove(folder)
    return posted.open_sheet(homework, release, variables, questions)


hw = open_homework({homework}, "{release}", globals(), """
{questions}""", """
{code}""")'''


def opening_cell(release: Release) -> str:
    package, code = _zipped_code()
    homework = json.dumps(release.homework, ensure_ascii=False)
    questions = pack(replace(release, format=FORMAT))  # `mg1edu key` may be given a release of an older format
    return _CELL.format(homework=homework, release=release.code, questions=questions, package=package, code=code)


@cache
def _zipped_code() -> tuple[str, str]:
    """The name and the base64 zip of the code that the cell carries.

    The name includes a hash of the code, so it cannot clash with an installed copy.
    """
    paths = [path for pattern in _CARRIED for path in sorted(PACKAGE.glob(pattern))]
    files = {"__init__.py": b"", "homework/__init__.py": b""}
    files |= {path.relative_to(PACKAGE).as_posix(): path.read_bytes() for path in paths}
    package = f"homework_{hashlib.sha256(b''.join(files.values())).hexdigest()[:8]}"
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, source in files.items():
            archive.writestr(zipfile.ZipInfo(f"{package}/{name}"), source, zipfile.ZIP_DEFLATED)
    return package, base64.encodebytes(content.getvalue()).decode()
