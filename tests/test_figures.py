"""A figure takes short cuts on its way to SVG, and must come out as Matplotlib itself would save it."""

import io
import re

import matplotlib as mpl
import numpy as np

from mg1edu.plots import figure
from mg1edu.plots.figure import _STYLE, _WIDTHS


def paths(svg):
    """The points of every outline, and where each letter or image is put."""
    numbers = re.findall(r"-?\d+\.?\d*", " ".join(re.findall(r' (?:d|transform)="([^"]*)"', svg)))
    return np.array(numbers, dtype=float)


def test_a_figure_is_computed_once_and_looks_at_each_width_as_savefig_has_it():
    calls = []

    @figure(1.5, 1)
    def trial(top, bottom):
        """Two curves and a grid."""
        calls.append(1)
        top.semilogy([1, 2, 3], [1, 30, 900], label=r"$\lambda^2$")
        top.plot([1, 3], [5, 5], label="A level")
        bottom.imshow([[0, 1], [2, 3]], aspect="auto")
        bottom.set(xlabel=r"Load $\rho$", ylabel="Row")
        return "The caption."

    drawings = re.findall(r"<svg.*?</svg>", trial()._repr_html_())
    assert len(calls) == 1
    for drawing, width in zip(drawings, _WIDTHS.values(), strict=True):
        with mpl.rc_context(_STYLE):
            trial().render(width)[0].savefig(saved := io.StringIO(), format="svg", transparent=True)
        np.testing.assert_allclose(paths(drawing), paths(saved.getvalue()), atol=0.01)  # the page keeps two decimals
        assert "#ffffff" not in drawing
