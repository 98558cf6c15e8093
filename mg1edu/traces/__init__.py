"""Does M/G/1 describe a real log? `analyze` takes arrays, and `analyze_file` a file.

Each column has a role: "arrival", "start" and "end" are moments (readings of a clock), and "gaps", "service" and
"response" are durations. A shape is a set of roles that is enough to describe a queue. A layout is a way to write a
time, such as "mm:ss". A doubt is a sign that a column was given in the wrong role or unit.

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
