"""Synthetic logs for the tests of `analyze`, and the right figures for them, worked out without the library."""

import csv
import io
from pathlib import Path

import numpy as np
import openpyxl
import pytest

CASES = Path(__file__).parent / "cases" / "logs"


class Visit:
    """Whole seconds at a counter that opens at the time of day `opens`, with first-come servers."""

    def __init__(self, seed=1, rows=150, opens=8 * 3600, gap=60, load=0.65, servers=1, shape=2):
        rng = np.random.default_rng(seed)
        self.arrival = opens + np.ceil(rng.exponential(gap, rows)).cumsum().astype(int)
        self.service = np.ceil(rng.gamma(shape, load * servers * gap / shape, rows)).astype(int)
        self.start, free = self.arrival.copy(), np.zeros(servers, int)
        for i in range(rows):
            self.start[i] = max(self.arrival[i], free.min())
            free[free.argmin()] = self.start[i] + self.service[i]
        self.end = self.start + self.service
        self.response = self.end - self.arrival
        self.gaps = np.diff(self.arrival, prepend=opens)

    def assert_found(self, found, unit=1):
        """`found` is an analysis as a dictionary, with its times in multiples of `unit` seconds."""
        rate = (self.arrival.size - 1) / np.ptp(self.arrival)
        load = rate * self.service.mean()
        assert (found["rows"], found["doubts"]) == (self.arrival.size, [])
        assert found["utilization"] == pytest.approx(load)
        assert found["pk_mean_wait"] * unit == pytest.approx(rate * np.mean(self.service**2.0) / (2 * (1 - load)))
        assert found["replay_mean_wait"] * unit == pytest.approx(np.mean(self.start - self.arrival))


def clock(seconds):
    return f"{seconds // 3600 % 24:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def twelve_hour(seconds):
    return f"{(seconds // 3600 - 1) % 12 + 1}{clock(seconds)[2:]}"


def stopwatch(seconds):
    return f"{seconds // 60}:{seconds % 60:02}"


def dated(seconds):
    return str(np.datetime64("2025-03-30T00:00:00") + int(seconds)).replace("T", " ")


def table(columns, order=slice(None)):
    rows = np.array([list(cells) for cells in columns.values()], object).T[order]
    csv.writer(text := io.StringIO()).writerows([list(columns), *rows])
    return text.getvalue()


def workbook(columns):
    book = openpyxl.Workbook()
    for row in [list(columns), *zip(*columns.values(), strict=True)]:
        book.active.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()
