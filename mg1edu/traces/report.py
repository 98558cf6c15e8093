"""An analysis in plain words."""

import re
import textwrap

from .assumptions import FALSE_ALARM_RATE
from .findings import Findings

WIDTH = 76
_MARKS = {True: "pass", False: "FAIL", None: "?"}
_HEADLINES = {
    "fits": "M/G/1 fits this log: no test finds an assumption broken.",
    "does not fit": "M/G/1 does not fit this log.",
    "cannot tell": "This log cannot tell whether M/G/1 fits.",
}


def report(analysis: Findings) -> str:
    checks = [_wrap(check.message, f"  {_MARKS[check.passed]:6}") for check in analysis.checks.values()]
    alarm = f"Together, the tests raise a false alarm on at most {FALSE_ALARM_RATE:.0%} of true M/G/1 logs."
    blocks = [
        *_opening(analysis),
        "\n".join(checks),
        _figures(analysis),
        _wrap(f"{_comparison(analysis)} {alarm}"),
        "\n".join(_wrap(note, "Note: ") for note in analysis.notes),
    ]
    return "\n\n".join(filter(None, blocks))


def _opening(analysis: Findings) -> list[str]:
    if not analysis.doubts:
        return [_HEADLINES[analysis.verdict]]
    return [
        "There is no verdict yet: this log may not mean what it was taken to mean.",
        *(_wrap(doubt, "Doubt: ") for doubt in analysis.doubts),
        "Until that is settled, do not rely on what follows.",
    ]


def _wrap(text: str, lead: str = "") -> str:
    text = re.sub(r"(--[a-z-]+) ", "\\1\0", text)  # an option stays on one line with its value
    lines = textwrap.fill(text, WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead), break_on_hyphens=False)
    return lines.replace("\0", " ")


def _figures(analysis: Findings) -> str:
    unit = analysis.time_unit or ""

    def time(value: float | None) -> str:
        return "none" if value is None else f"{value:.4g} {unit}".strip()

    rows = {
        "Rows": f"{analysis.rows:,}",
        "Arrival rate": f"{analysis.arrival_rate:.4g} per {unit or 'unit of time'}",
        "Mean service time": time(analysis.service_mean),
        "SCV of the gaps": f"{analysis.interarrival_scv:.3g}",
        "SCV of the service times": f"{analysis.service_scv:.3g}",
        "Mean wait, measured": None if analysis.measured_mean_wait is None else time(analysis.measured_mean_wait),
        "Mean wait, replayed": time(analysis.replay_mean_wait),
        "Mean wait, P-K": time(analysis.pk_mean_wait),
        "Mean wait, Kingman": time(analysis.kingman_mean_wait),
    }
    return "\n".join(f"  {name:26}{value}" for name, value in rows.items() if value)


def _comparison(analysis: Findings) -> str:
    if (analysis.servers or 1) > 1:
        return "P-K and Kingman are for one server, and the replay shows what one server would have done alone."
    if not analysis.pk_mean_wait:
        return "P-K and Kingman need a utilization between 0 and 1."
    ratio = analysis.replay_mean_wait / analysis.pk_mean_wait
    text = f"Replayed through one first-come, first-served server, the mean wait is {ratio:.3g} times what P-K gives."
    if analysis.fits and not 0.8 < ratio < 1.25:
        text += " A mean wait settles slowly under a high load or with rare long jobs, so try a longer log."
    measured = analysis.measured_mean_wait
    if measured is not None and measured > 1.1 * analysis.replay_mean_wait + 1e-6 * analysis.service_mean:
        text += " The measured wait is longer than the replayed one: the server may pause while customers wait."
    return text
