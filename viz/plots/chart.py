"""The axes, the title and the labels that all plots share."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TypeVar

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties

from xorsat_nx import FormulaError
from xorsat_nx.utils.wording import brief

from ..style.axes import checked_axes, size_in_points, tidy_chart
from ..style.curves import THRESHOLD
from ..style.fonts import text_width, wrapped
from ..style.palette import INK, WHITE, is_dark
from ..style.sizes import SMALLEST_TEXT
from .legend import add_legend, readable_size

Value = TypeVar("Value")

TIME, DEGREE = "time θ = t / n", "average degree d"

PLOT_PARAMETERS = {
    "legend": """legend : bool, default True
    Whether to add a legend. Panels in one row share a legend if they have an entry in common.""",
    "title": """title : str, optional
    A title in place of the one that describes the plot. An empty string gives no title.""",
    "axes": """matplotlib.axes.Axes
    The axes with the plot.""",
    "k": """k : int
    The clause length, at least 3.""",
}


def chart_axes(ax: Axes | None, title: str | None) -> Axes:
    """The axes to draw on. Call this after all other checks, so that an error leaves no figure."""
    if not isinstance(title, str | None):
        raise FormulaError(f"title must be a string or None, not {brief(title)}")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=(7, 4.6), layout="constrained").add_subplot()
    if is_dark(checked_axes(ax).get_facecolor()):
        ax.set_facecolor(WHITE)
    return ax


def series(values: Sequence[Value]) -> list[tuple[Value, str, str]]:
    """A colour and a marker for each value of an ordered parameter.

    They come from a ramp, since each colour of the palette has its meaning already.
    """
    colors = matplotlib.colormaps["viridis"](np.linspace(0.05, 0.75, len(values)))
    return list(zip(values, map(to_hex, colors), cycle("os^Dv"), strict=False))


def text_size(ax: Axes) -> float:
    """The size of labels in points, which is smaller on small axes."""
    width, height = size_in_points(ax)
    return float(np.clip(min(width / 28, height / 20), 7.5, 10))


def mark_thresholds(ax: Axes, thresholds: Mapping[str, float]) -> None:
    """Draw a vertical line at each of these degrees, with its name at the top."""
    for name, d in thresholds.items():
        symbol = f"$d_{{\\mathrm{{{name}}}}}$"
        ax.axvline(d, label=f"_d_{name}", **THRESHOLD)
        ax.annotate(
            symbol,
            (d, 1),
            (-3, -1),
            xycoords=ax.get_xaxis_transform(),
            textcoords="offset points",
            ha="right",
            va="top",
            fontsize=readable_size(symbol, text_size(ax)),
            color=INK,
        )


def finish(
    ax: Axes, description: str, xlabel: str, ylabel: str, legend: bool, title: str | None
) -> Axes:
    """Label the axes in sizes that fit them, and never above those of the user's style."""
    (width, height), size = size_in_points(ax), text_size(ax)
    is_small = size < 9
    tidy_chart(ax, xlabel, ylabel)
    for axis, room in ((ax.xaxis, width), (ax.yaxis, height)):
        label_size = _within_style("axes.labelsize", size)
        axis.label.set(text=wrapped(axis.get_label_text(), room / label_size), fontsize=label_size)
        tick_size = _within_style("xtick.labelsize", size - 0.5 if is_small else size)
        axis.set_tick_params(which="both", labelsize=tick_size)
        if is_small:  # so that the labels fit matplotlib's default margins
            axis.labelpad = 2
            axis.set_tick_params(length=2, pad=1.5)
    title_size = _within_style("axes.titlesize", 1.2 * size)
    if title is None:
        title_size = max(min(title_size, width / text_width(description)), min(title_size, size))
        title = wrapped(description, width / title_size + 1e-6)
    ax.set_title(title, fontsize=title_size, pad=4 if is_small else None)
    if legend:
        add_legend(ax, _within_style("legend.fontsize", size - 0.5))
    return ax


def _within_style(setting: str, size: float) -> float:
    wanted = FontProperties(size=matplotlib.rcParams[setting]).get_size_in_points()
    return max(SMALLEST_TEXT, min(size, wanted))
