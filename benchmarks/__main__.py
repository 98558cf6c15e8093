"""Run the benchmarks named on the command line, or all of them. Fails if a target is missed."""

import argparse
import importlib

NAMES = (
    "book",
    "explorers",
    "drawn",
    "programs",
    "grading",
    "distributions",
    "finite",
    "coverage",
    "simulation",
    "traces",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(NAMES)}")
names = parser.parse_args().names or NAMES
if unknown := set(names) - set(NAMES):
    parser.error(f"there is no benchmark called {unknown.pop()!r}")
missed = False
for name in names:
    for row in importlib.import_module(f"benchmarks.{name}").measure():
        print(row, flush=True)
        missed |= not row.met
raise SystemExit(missed)
