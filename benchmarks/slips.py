"""Plant twenty slips in a copy of the repository, one at a time, and see whether the tests catch each."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from .slips_everywhere import plant_everywhere
from .slips_inline import plant_inline

ROOT = Path(__file__).resolve().parent.parent
SIGN, FACTOR, LOAD, VARIANCE = "sign", "factor 2", "ρ for 1 − ρ", "variance for second moment"

_EQUATION = "tests/mathematics/test_equations.py::test_it_is_true_as_printed"
_QUESTION = "tests/keys/test_book_keys.py::test_a_second_route_leads_to_the_key"
_HOMEWORK = "tests/keys/test_homework_keys.py::test_a_second_route_reaches_the_key"


class NoLongerApplies(LookupError):
    pass


@dataclass(frozen=True)
class Slip:
    """`right` becomes `wrong` in the equation with the label `name`, or in the question with that id."""

    file: str
    name: str
    kind: str
    right: str
    wrong: str

    @property
    def test(self) -> str:
        if self.file.startswith("book/"):
            return f"{_EQUATION}[{self.name}]"
        return f"{_HOMEWORK if self.file.startswith('solutions/hw') else _QUESTION}[{self.name}]"

    def planted_in(self, text: str) -> str:
        display = rf"\$\$(?:(?!\$\$).)+\$\$ \({self.name}\)"
        function = rf"^def {self.name.replace('-', '_')}\(.*?(?=^@|\Z)"
        place = re.search(display if self.file.startswith("book/") else function, text, re.S | re.M)
        if not place or place[0].count(self.right) != 1:
            raise NoLongerApplies(f"{self.name} in {self.file} does not hold {self.right} exactly once")
        return text[: place.start()] + place[0].replace(self.right, self.wrong) + text[place.end() :]


SLIPS = (
    Slip("book/01-queue-from-scratch.md", "lindley", SIGN, "- G_i", "+ G_i"),
    Slip("book/02-residual-time.md", "mean-excess", VARIANCE, "E[S^2]", r"\operatorname{Var}(S)"),
    Slip("book/03-pollaczek-khinchine.md", "pk", FACTOR, r"2(1-\rho)", r"1-\rho"),
    Slip("book/04-supplementary-variables.md", "boundary", SIGN, r"+ \arrival", r"- \arrival"),
    Slip("book/04-supplementary-variables.md", "pk-transform", LOAD, r"(1 - \rho)", r"\rho\,"),
    Slip("book/05-departure-points.md", "step-second-derivative", FACTOR, "2K'", "K'"),
    Slip("book/06-busy-periods.md", "busy-transform", SIGN, r"- \lambda\tilde B", r"+ \lambda\tilde B"),
    Slip("book/07-waiting-time.md", "wait-variance", LOAD, r"3(1-\rho)", r"3\rho"),
    Slip("book/08-who-goes-next.md", "srpt-response", FACTOR, r"2\,(1", "(1"),
    Slip("book/08-who-goes-next.md", "ps-response", LOAD, r"1 - \rho", r"\rho"),
    Slip("book/09-vacations.md", "setup-wait", VARIANCE, "E[U^2]", r"\operatorname{Var}(U)"),
    Slip("book/10-real-server.md", "kingman", SIGN, "c_a^2 + c_s^2", "c_a^2 - c_s^2"),
    # A key that equals one of its question's listed mistakes is refused before any test compares it, so these do not.
    Slip("solutions/residual_time.py", "sawtooth-mean", FACTOR, "answer = rate * second / 2", "answer = rate * second"),
    Slip("solutions/pollaczek_khinchine.py", "machine-swap", VARIANCE, "= rho**2 * (1 + c**2)", "= rho**2 * c**2"),
    Slip("solutions/pollaczek_khinchine.py", "break-even-variance", SIGN, "- rho**2)\n", "+ rho**2)\n"),
    Slip("solutions/departure_points.py", "uniform-k", SIGN, 'answer="(1-exp', 'answer="(1+exp'),
    Slip("solutions/busy_periods.py", "busy-spread", LOAD, "= rho * d**2 / (1 - rho) ** 3", "= rho * d**2 / rho**3"),
    Slip("solutions/who_goes_next.py", "shared-download", LOAD, "=size / speed / (1 - rho)", "=size / speed / rho"),
    Slip("solutions/vacations.py", "slot-cost", FACTOR, "answer=d / (2 * (1 - rho))", "answer=d / (1 - rho)"),
    Slip("solutions/hw2.py", "resend", VARIANCE, "d**2 * (1 + p) / (1 - p) ** 2", "d**2 * p / (1 - p) ** 2"),
)


def copy_tracked_files(folder: Path) -> None:
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    for name in listed.stdout.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / name, folder / name)


def _python(folder: Path, *words: str) -> subprocess.CompletedProcess[str]:
    # Cached bytecode could outlive a slip that changes neither a file's size nor the second in which it was written.
    variables = {**os.environ, "PYTHONPATH": str(folder), "PYTHONDONTWRITEBYTECODE": "1", "PYTEST_ADDOPTS": ""}
    return subprocess.run(
        [sys.executable, *words], cwd=folder, env=variables, capture_output=True, encoding="utf-8", errors="replace"
    )


def verdict(folder: Path, test: str) -> str:
    """Run one test. Only a failed assertion is "caught": any other way of not passing is "CRASHED"."""
    report = folder / "report.xml"
    report.unlink(missing_ok=True)
    status = _python(folder, "-m", "pytest", f"--junitxml={report}", test).returncode
    if status == 0:
        return "SURVIVED"
    failure = ElementTree.parse(report).find(".//failure") if status == 1 and report.exists() else None
    asserted = failure is not None and failure.get("message", "").startswith(("assert ", "AssertionError"))
    return "caught" if asserted else "CRASHED"


def _try(slip: Slip, folder: Path) -> str:
    file = folder / slip.file
    original = file.read_text(encoding="utf-8")
    try:
        file.write_text(slip.planted_in(original), encoding="utf-8")
        return verdict(folder, slip.test)
    except NoLongerApplies:
        return "NO LONGER APPLIES"
    finally:
        file.write_text(original, encoding="utf-8")


def plant_twenty() -> bool:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary).resolve()
        copy_tracked_files(folder)
        imported = _python(folder, "-c", "import mg1edu; print(mg1edu.__file__)")
        if not Path(imported.stdout.strip()).is_relative_to(folder):
            raise SystemExit(f"The copy does not import its own mg1edu:\n{imported.stdout}{imported.stderr}")
        unchanged = _python(folder, "-m", "pytest", "-q", *(slip.test for slip in SLIPS))
        if unchanged.returncode:
            raise SystemExit(f"The tests must pass before a slip is planted:\n{unchanged.stdout}{unchanged.stderr}")
        print(f"Unchanged: {unchanged.stdout.splitlines()[-1]}\n")
        print(f"{'File':35} {'Slip':27} {'Outcome':9} Test")
        caught = 0
        for slip in SLIPS:
            outcome = _try(slip, folder)
            caught += outcome == "caught"
            print(f"{slip.file:35} {slip.kind:27} {outcome:9} {slip.test.partition('::')[2]}", flush=True)
    print(f"\n{caught} of {len(SLIPS)} caught")
    return caught == len(SLIPS)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.slips", description=__doc__)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--every", action="store_true", help="plant one at every place in every labelled formula")
    instead.add_argument("--inline", action="store_true", help="the same in sentences, tables, slides and solutions")
    asked = parser.parse_args()
    plant = plant_everywhere if asked.every else plant_inline if asked.inline else plant_twenty
    raise SystemExit(not plant())
