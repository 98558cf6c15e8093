"""Made-up downloads and exports, for the tests of each platform."""

import csv
import io
import zipfile

CANVAS_HEAD = "Student,ID,SIS User ID,SIS Login ID,Section"


def canvas(*marks, column="Homework 1 (8)", maximum="10"):
    """Students s1, s2, ... with user ids 11, 12, ... and these marks for the homework."""
    rows = [f"{CANVAS_HEAD},Notes,Quiz (7),{column},Homework 1 Current Score,Override Score"]
    rows.append(f"    Points Possible,,,,,,5,{maximum},(read only),")
    rows += [f'"Sample, N{n}",{10 + n},s{n},n{n},A,note,4,{mark},50,90' for n, mark in enumerate(marks, start=1)]
    return "\n".join(rows) + "\n"


def canvas_files(course, count):
    """Each scores 16 of 20."""
    return {f"samplen{n}_{10 + n}_{900 + n}_hw1.ipynb": course.quick(f"s{n}") for n in range(1, count + 1)}


def statuses(course, files, roster=None, **options):
    return {name: row["status"] for name, row in course.grade(files, roster, run=False, **options).items()}


def upload(course, files, roster, **options):
    """The rows of the file to upload."""
    course.grade(files, roster, run=False, **options)
    return list(csv.reader(io.StringIO(course.text("gradebook.csv"))))


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def returned(course):
    """For each name in feedback.zip, the ID whose page it is."""
    pages = {path.read_bytes(): path.stem for path in (course.out / "feedback").iterdir()}
    with zipfile.ZipFile(course.out / "feedback.zip") as archive:
        return {name: pages[archive.read(name)] for name in archive.namelist()}
