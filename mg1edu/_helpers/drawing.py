"""What `.plot()` draws. It is imported only when called, since it loads Matplotlib."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

_POINTS = 200


def draw_time(law: Any, symbol: str, ax: Axes | None, tail: bool, upto: float | None, style: dict[str, Any]) -> Axes:
    """The cdf of a time, or its tail on a logarithmic scale."""
    t = np.linspace(0, upto or _time_range(law, 1e-3 if tail else 1e-2), _POINTS)
    ax = ax or plt.gca()
    ax.plot(t, law.sf(t) if tail else law.cdf(t), **style)
    return _labelled(ax, "Time t", f"P({symbol} {'>' if tail else '≤'} t)", tail)


def draw_count(law: Any, symbol: str, ax: Axes | None, tail: bool, upto: float | None, style: dict[str, Any]) -> Axes:
    """The pmf of a count, or its tail on a logarithmic scale."""
    if upto is None:
        upto = int(np.count_nonzero(law.sf(np.arange(_POINTS)) > (1e-3 if tail else 1e-2))) + 2
    n = np.arange(int(upto) + 1)
    ax = ax or plt.gca()
    ax.plot(n, law.sf(n) if tail else law.pmf(n), **{"marker": "o", "markersize": 4, "linewidth": 0.8, **style})
    ax.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return _labelled(ax, "Customers n", f"P({symbol} {'>' if tail else '='} n)", tail)


def _time_range(law: Any, share: float) -> float:
    """Where the time axis ends: within a factor of 2, the time that only `share` of the positive values exceed."""
    enough, t = share * law.sf(0), law._time_scale()
    for _ in range(10):  # a very heavy tail would squeeze everything else against the axis
        if law.sf(t) <= enough:
            break
        t *= 2
    return t


def _labelled(ax: Axes, x: str, y: str, tail: bool) -> Axes:
    ax.set(xlabel=x, ylabel=y, yscale="log" if tail else "linear")
    if not tail:
        ax.update_datalim([(0, 0)])
    return ax
