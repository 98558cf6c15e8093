"""The files in a download, and the notebooks in any zip among them. Nothing is unpacked to disk."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO

from ..errors import CourseError
from .filenames import Origin, Sender, read_names
from .notebook import NotANotebook

MOST_FILES = 20_000
LARGEST_FILE = 20 * 2**20
LARGEST_DOWNLOAD = 4 * 2**30
MOST_IN_A_ZIP = 10
"""Notebooks and further zips in one student's zip."""

_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\._[^/]*$|\.ipynb_checkpoints/|\.DS_Store$|Thumbs\.db$|desktop\.ini$)")
_WANTED = re.compile(r"\.(ipynb|zip)$", re.I)
_CROWDED = f"is a zip with more than the limit of {MOST_IN_A_ZIP} notebooks and zips in it"
_UNREADABLE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


@dataclass(frozen=True)
class File:
    name: str
    size: int
    opener: Callable[[], IO[bytes]]
    sender: Sender | None = None
    order: tuple[float, ...] = ()
    """Greater for a later upload."""
    late: bool = False
    is_receipt: bool = False
    reply: str = ""
    """How a file's name must start for the platform to hand it to the sender."""
    fault: str = ""

    def read(self) -> bytes:
        limit = f"the limit is {LARGEST_FILE // 2**20} MB"
        if self.fault:
            raise NotANotebook(self.fault)
        if self.size > LARGEST_FILE:
            advice = "hand in the notebook alone" if _is_zip(self) else "clearing its outputs should help"
            raise NotANotebook(f"is {self.size / 2**20:.0f} MB, and {limit}; {advice}")
        try:
            with self.opener() as stream:
                return stream.read(LARGEST_FILE)  # a zip can understate a size
        except _UNREADABLE as error:
            raise NotANotebook(f"cannot be read ({error})") from None


@contextmanager
def open_submissions(source: Path, leave_out: Path) -> Iterator[list[File]]:
    """`source` is a zip, a folder or one notebook. Files under `leave_out` are the grader's own."""
    if not source.exists():
        raise CourseError(f"{source} does not exist; name the zip or folder of submissions")
    if source.is_dir() or source.suffix.lower() == ".ipynb":
        yield _checked(source, _in_folder(source, leave_out.resolve()))
        return
    if source.stat().st_size > LARGEST_DOWNLOAD:
        raise _too_large(source, source.stat().st_size)
    try:
        archive = zipfile.ZipFile(source)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise CourseError(f"{source} is not a zip file, or was cut short; download it again") from None
    with archive:
        entries = (entry for entry in archive.infolist() if not entry.is_dir())
        yield _checked(source, ((_name(e), e.file_size, e.date_time, partial(_unzip, archive, e)) for e in entries))


Entry = tuple[str, int, tuple[float, ...], Callable[[], IO[bytes]]]


def _name(entry: zipfile.ZipInfo) -> str:
    """macOS writes names in UTF-8 without saying so, and Windows may write backslashes."""
    name = entry.filename.replace("\\", "/")
    with suppress(UnicodeError):
        return name if entry.flag_bits & 0x800 else name.encode("cp437").decode()
    return name


def _unzip(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # other methods cannot cap a read
        raise OSError("it is compressed in an unusual way")
    if entry.flag_bits & 1:
        raise OSError("it has a password")
    return archive.open(entry)


def _in_folder(source: Path, leave_out: Path) -> Iterator[Entry]:
    folder = source if source.is_dir() else source.parent
    for path in source.rglob("*") if source.is_dir() else [source]:
        if (path.is_file() or path.is_symlink()) and not path.parent.resolve().is_relative_to(leave_out):
            status = path.lstat()
            yield path.relative_to(folder).as_posix(), status.st_size, (status.st_mtime,), partial(_open_plain, path)


def _open_plain(path: Path) -> IO[bytes]:
    if path.is_symlink():
        raise OSError("it is a link to another file")
    return path.open("rb")


def _too_large(source: Path, size: int) -> CourseError:
    return CourseError(f"{source} holds over {size / 2**30:.1f} GB, and the limit is {LARGEST_DOWNLOAD // 2**30} GB")


def _checked(source: Path, entries: Iterator[Entry]) -> list[File]:
    kept: list[Entry] = []
    total = 0
    for name, size, saved, opener in entries:
        name = name.replace("\\", "/").encode("utf-8", "replace").decode()
        if not _CLUTTER.search(name):
            kept.append((name, size, saved, opener))
            total += size
        if len(kept) > MOST_FILES:
            raise CourseError(f"{source} holds more than the limit of {MOST_FILES:,} files")
        if total > LARGEST_DOWNLOAD:
            raise _too_large(source, total)
    if not kept:
        raise CourseError(f"{source} holds no files")
    origins = read_names([name for name, *_ in kept])
    files = [_file(entry, origin) for entry, origin in zip(kept, origins, strict=True)]
    if any(file.sender and file.sender.platform == "Brightspace" for file in files):
        files = [file for file in files if file.sender or PurePosixPath(file.name).name != "index.html"]
    return sorted((inner for file in files for inner in _unzipped(file)), key=lambda file: file.name)


def _file(entry: Entry, origin: Origin | None) -> File:
    name, size, saved, opener = entry
    if not origin:
        return File(name, size, opener, order=saved)
    return File(name, size, opener, origin.sender, origin.order or saved, origin.late, origin.is_receipt, origin.reply)


def _is_zip(file: File) -> bool:
    return file.name.lower().endswith(".zip")


def _unzipped(file: File) -> list[File]:
    """The file, or if it is a zip, the notebooks in it. A bad zip is one student's fault, and stops no one else."""
    try:
        inside = list(islice(_notebooks_in(file, depth=2), MOST_IN_A_ZIP + 1))
    except NotANotebook as error:
        return [replace(file, fault=str(error))]
    return [replace(file, fault=_CROWDED)] if len(inside) > MOST_IN_A_ZIP else inside


def _notebooks_in(file: File, depth: int) -> Iterator[File]:
    """Each notebook keeps the zip's sender, since the student, not the platform, chose the names inside."""
    if not _is_zip(file):
        yield file
        return
    if not depth:
        raise NotANotebook("is a zip inside two others, which is too deep")
    try:
        with zipfile.ZipFile(io.BytesIO(file.read())) as archive:
            entries = [e for e in archive.infolist() if _WANTED.search(e.filename) and not _CLUTTER.search(_name(e))]
    except _UNREADABLE:
        raise NotANotebook("is a damaged zip, or not one at all") from None
    if not 0 < len(entries) <= MOST_IN_A_ZIP:
        raise NotANotebook(_CROWDED if entries else "is a zip with no notebook in it")
    for entry in entries:
        name, opener = f"{file.name}/{_name(entry)}", partial(_open_inside, file, entry)
        inner = replace(file, name=name, size=entry.file_size, opener=opener, order=file.order + entry.date_time)
        try:
            yield from _notebooks_in(inner, depth - 1)
        except NotANotebook as error:  # a zip of data beside the notebook must not hide it
            yield replace(inner, fault=str(error))


def _open_inside(file: File, entry: zipfile.ZipInfo) -> IO[bytes]:
    """The student's zip is read again each time, so that only one is in memory."""
    return _unzip(zipfile.ZipFile(io.BytesIO(file.read())), entry)
