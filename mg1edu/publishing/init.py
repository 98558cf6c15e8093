"""`mg1edu init`: copy the course out of the package."""

import shutil
from pathlib import Path

from ..course import CONTENTS, MANUAL, stock_course
from ..errors import CourseError


def init(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise CourseError(f"{folder} is a file; name a folder")
    if taken := [name for name in (*CONTENTS, *MANUAL) if (folder / name).exists()]:
        raise CourseError(f"{folder} already has {', '.join(taken)}; nothing was copied. Name a new folder.")
    stock = stock_course()
    for name in (*CONTENTS, *MANUAL):
        for file in [stock / name, *(stock / name).rglob("*")]:
            relative = file.relative_to(stock)
            if file.is_file() and not {"__pycache__", ".ipynb_checkpoints"} & set(relative.parts):
                (folder / relative).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / relative)  # not the permissions: a package may be read-only
    print(f"The course is in {folder}. Go there and run `mg1edu serve`.")
