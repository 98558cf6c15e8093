"""Does M/G/1 describe a real log? `analyze` takes arrays, and `analyze_file` a file.

| Step                          | Modules                                                              |
|-------------------------------|----------------------------------------------------------------------|
| A file to columns of cells    | `rows`, `records`, `outline`, `columns`, `cells`, `suggest`          |
| Cells to times                | `reading`, with `numerals`, `durations`, `units` and `layouts`       |
| Dates and times of day        | `moments`, with `dates`, `hours` and `daytime`                       |
| Times to customers            | `log` and `bad_rows`, or `arrays` and `objects`; then `customers`    |
| What the columns show         | `shapes`, `servers`, `closed`, `doubts`                              |
| Customers to a verdict        | `analysis`, `assumptions`, `findings`                                |
| Showing it                    | `report`, `drawing`, `command`                                       |
"""

from .analysis import Analysis, analyze, analyze_log
from .assumptions import FALSE_ALARM_RATE, Check
from .customers import Log
from .log import analyze_file, read_log

__all__ = ["FALSE_ALARM_RATE", "Analysis", "Check", "Log", "analyze", "analyze_file", "analyze_log", "read_log"]
