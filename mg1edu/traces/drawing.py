"""What `Analysis.plot()` draws. It is imported only when called, since it loads Matplotlib."""

import io

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._helpers.checks import Array
from ..palette import BLUE, GREEN, GREY, ORANGE
from .findings import Findings

_MOST_WINDOWS = 40


class _Canvas(Figure):
    def _repr_png_(self) -> bytes:
        """This figure is not made by pyplot, so a notebook needs this method to show it."""
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def draw(analysis: Findings) -> Figure:
    canvas = _Canvas(figsize=(8, 6.2), layout="constrained")
    (rate, gaps), (services, waits) = canvas.subplots(2, 2)
    run, unit = analysis.run, f" ({analysis.time_unit})" if analysis.time_unit else ""
    arrival = run.arrival if analysis.open_time is None else analysis.open_time
    clock = "Time" if analysis.open_time is None else "Open time"
    edges = np.linspace(0, arrival[-1], np.clip(analysis.rows // 20, 1, _MOST_WINDOWS) + 1)
    counts = np.histogram(arrival, edges)[0]

    def window_means(values: Array) -> Array:
        totals = np.histogram(arrival, edges, weights=values)[0]
        return np.where(counts > 0, totals / np.maximum(counts, 1), np.nan)  # an empty window is left blank

    rate.stairs(counts / edges[1], edges, baseline=None, color=BLUE, linewidth=1.6, label="Log")
    reach = 2 * np.sqrt(analysis.arrival_rate / edges[1])
    band = max(analysis.arrival_rate - reach, 0), analysis.arrival_rate + reach
    rate.axhspan(*band, color=GREY, alpha=0.25, linewidth=0, label="Steady Poisson, ±2 sd")
    rate.set_ylabel(f"Arrivals per {analysis.time_unit or 'unit of time'}")

    _gap_tail(gaps, np.diff(arrival) * analysis.arrival_rate)

    services.stairs(window_means(run.service), edges, baseline=None, color=BLUE, linewidth=1.6, label="Log")
    services.axhline(analysis.service_mean, color=ORANGE, linestyle="--", label="Overall mean")
    services.set_ylabel(f"Mean service time{unit}")

    waits.stairs(window_means(run.wait), edges, baseline=None, color=BLUE, linewidth=1.6, label="Replayed")
    if analysis.measured_wait is not None:
        waits.stairs(window_means(analysis.measured_wait), edges, baseline=None, color=GREY, label="Measured")
    if analysis.pk_mean_wait is not None:
        waits.axhline(analysis.pk_mean_wait, color=ORANGE, linestyle="--", label="P-K")
        waits.axhline(analysis.kingman_mean_wait, color=GREEN, linestyle=":", label="Kingman")
    waits.set_ylabel(f"Mean wait{unit}")

    for ax in (rate, services, waits):
        ax.set(xlabel=f"{clock} since the first arrival{unit}", ylim=(0, 1.05 * ax.get_ylim()[1]))
        ax.set_xlim(0, edges[-1])
        ax.locator_params(axis="x", nbins=5)
    for ax in canvas.axes:
        ax.spines[["top", "right"]].set_visible(False)
        ncols = 2 if ax is waits and analysis.measured_wait is not None else 3
        ax.legend(
            loc="lower left", bbox_to_anchor=(0, 1), ncols=ncols, frameon=False, borderaxespad=0.1, columnspacing=1
        )
    return canvas


def _gap_tail(ax: Axes, gaps: Array) -> None:
    """Exponential gaps give a straight line."""
    x = np.linspace(0, min(1.05 * gaps.max(), 12), 200)
    ax.plot(x, 1 - np.sort(gaps).searchsorted(x, "right") / gaps.size, color=BLUE, label="Log")
    ax.plot(x, np.exp(-x), color=ORANGE, linestyle="--", label="Poisson")
    ax.set(xlabel="Gap x, in mean gaps", ylabel="P(gap > x)", yscale="log", ylim=(0.5 / gaps.size, 1.2))
