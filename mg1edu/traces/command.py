"""The `analyze` command."""

import argparse
import io
import json
import sys
from collections.abc import Callable
from pathlib import Path

from ..errors import CourseError
from ..files import write_whole
from .log import analyze_file

_PICTURES = (".png", ".svg", ".pdf")
_READING = {
    "arrival_unit": ("UNIT", "ns, us, ms, s, min, h or d (default: from the header)"),
    "service_unit": ("UNIT", "likewise"),
    "decimal": ("MARK", "point or comma"),
    "date_column": ("COLUMN", "the dates, if the arrival column has only times of day"),
    "date_order": ("ORDER", "dmy, mdy or ymd"),
    "date_format": ("FORMAT", "as for strptime, such as '%%d.%%m.%%Y %%H.%%M.%%S'"),
    "timezone": ("ZONE", "of timestamps that give no offset, such as Europe/Berlin"),
    "encoding": ("NAME", "such as cp1251 or shift_jis"),
    "sheet": ("NAME", "of an .xlsx file"),
}


def add_analyze(command: Callable[[str, str], argparse.ArgumentParser]) -> None:
    parser = command("analyze", "say whether M/G/1 fits a log of arrival times and service times")
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV or .xlsx, with a header")
    parser.add_argument("--arrival", required=True, metavar="COLUMN", help="timestamps, or times as numbers")
    parser.add_argument("--service", required=True, metavar="COLUMN", help="durations, without any waiting")
    parser.add_argument(
        "--utilization", type=float, metavar="RHO", help="take the service column as sizes, and scale them to this load"
    )
    parser.add_argument("--json", action="store_true", help="print the figures and the checks as JSON")
    parser.add_argument("--plot", type=Path, metavar="FILE", help=f"also draw the log, as {', '.join(_PICTURES)}")
    reading = parser.add_argument_group("settling what the file leaves open")
    for name, (metavar, summary) in _READING.items():
        reading.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=summary)
    reading.add_argument("--skip-bad-rows", action="store_true", help="leave them out, and say how many there were")
    parser.set_defaults(run=_analyze)


def _analyze(options: argparse.Namespace) -> None:
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        raise CourseError(f"--plot must end in one of {', '.join(_PICTURES)}; got {options.plot}")
    reading = {name: getattr(options, name) for name in (*_READING, "skip_bad_rows", "utilization")}
    try:
        analysis = analyze_file(options.file, options.arrival, options.service, **reading)
    except ValueError as error:
        raise CourseError(str(error)) from None
    if options.plot:
        analysis.plot().savefig(picture := io.BytesIO(), format=options.plot.suffix[1:].lower(), dpi=150)
        write_whole(options.plot, picture.getvalue())
    text = json.dumps(analysis.to_dict(), indent=2, allow_nan=False) if options.json else str(analysis)
    encoding = sys.stdout.encoding or "utf-8"  # a header may have letters that the terminal lacks
    print(text.encode(encoding, "backslashreplace").decode(encoding))
