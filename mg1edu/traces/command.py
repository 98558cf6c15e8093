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
_COLUMNS = {
    "arrival": "when each customer came: timestamps, times of day or numbers",
    "gaps": "the times between arrivals, in place of --arrival",
    "service": "durations, without any waiting",
    "start": "when each service began",
    "end": "when each customer left; without --start, one first-come server is assumed",
    "response": "durations from arriving to leaving; one first-come server is assumed",
}
_READING = {
    "closed": ("TIME", "leave out longer gaps between arrivals as closed time, such as 2h"),
    "arrival_unit": ("UNIT", "ns, us, ms, s, min, h, d, or a layout: h:mm, mm:ss, hhmm, hhmmss, mmss, h.mm, m.ss"),
    "service_unit": ("UNIT", "likewise, for --service and --response (default: from the header)"),
    "decimal": ("MARK", "point or comma"),
    "date_column": ("COLUMN", "the dates, if the arrival column has only times of day"),
    "date_order": ("ORDER", "dmy, mdy or ymd"),
    "date_format": ("FORMAT", "as for strptime, such as '%%d.%%m.%%Y %%H.%%M.%%S'"),
    "days": ("HOW_MANY", "one or several, if times with no dates go backwards"),
    "timezone": ("ZONE", "of timestamps that give no offset, such as Europe/Berlin"),
    "encoding": ("NAME", "such as cp1251 or shift_jis"),
    "sheet": ("NAME", "of an .xlsx file"),
}


def add_analyze(command: Callable[[str, str], argparse.ArgumentParser]) -> None:
    parser = command("analyze", "say whether M/G/1 fits a log of arrival times and service times")
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, .xlsx, JSON Lines or an access log")
    columns = parser.add_argument_group("columns, by header or by number (name none to have them listed)")
    for name, summary in _COLUMNS.items():
        columns.add_argument(f"--{name}", metavar="COLUMN", help=summary)
    parser.add_argument(
        "--utilization", type=float, metavar="RHO", help="take the service column as sizes, and scale them to this load"
    )
    parser.add_argument("--json", action="store_true", help="print the figures and the checks as JSON")
    parser.add_argument("--plot", type=Path, metavar="FILE", help=f"also draw the log, as {', '.join(_PICTURES)}")
    reading = parser.add_argument_group("settling what the file leaves open")
    for name, (metavar, summary) in _READING.items():
        reading.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=summary)
    reading.add_argument("--skip-bad-rows", action="store_true", help="leave them out, and say how many there were")
    reading.add_argument("--as-given", action="store_true", help="do not doubt that the columns mean what you say")
    parser.set_defaults(run=_analyze)


def _analyze(options: argparse.Namespace) -> None:
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        raise CourseError(f"--plot must end in one of {', '.join(_PICTURES)}; got {options.plot}")
    reading = {
        name: getattr(options, name) for name in (*_COLUMNS, *_READING, "skip_bad_rows", "as_given", "utilization")
    }
    try:
        analysis = analyze_file(options.file, **reading)
    except ValueError as error:
        raise CourseError(str(error)) from None
    if options.plot:
        analysis.plot().savefig(picture := io.BytesIO(), format=options.plot.suffix[1:].lower(), dpi=150)
        write_whole(options.plot, picture.getvalue())
    text = json.dumps(analysis.to_dict(), indent=2, allow_nan=False) if options.json else str(analysis)
    encoding = sys.stdout.encoding or "utf-8"  # a header may have letters that the terminal lacks
    print(text.encode(encoding, "backslashreplace").decode(encoding))
