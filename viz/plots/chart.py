"""What the plots share."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes

from ..style.axes import checked_axes, size_in_points, tidy_chart
from ..style.fonts import text_width
from ..style.palette import INK, WHITE, is_dark

TIME = "time θ = t / n"


def chart_axes(ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=(7, 4.6), layout="constrained").add_subplot()
    if is_dark(checked_axes(ax).get_facecolor()):
        ax.set_facecolor(WHITE)
    return ax


def series(values: Sequence[Any]) -> list[tuple[Any, Any, str]]:
    """A colour and a marker for each value of an ordered parameter.

    They come from a ramp, since each colour of the palette has its meaning already.
    """
    colors = matplotlib.colormaps["viridis"](np.linspace(0.05, 0.75, len(values)))
    return list(zip(values, map(tuple, colors), cycle("os^Dv"), strict=False))


def finish(ax: Axes, title: str, xlabel: str, ylabel: str, **legend: Any) -> Axes:
    tidy_chart(ax, xlabel, ylabel)
    width = size_in_points(ax)[0]
    ax.set_title(title, fontsize=min(12, width / text_width(title)))
    ax.legend(
        **{
            "frameon": False,
            "labelcolor": INK,
            "facecolor": WHITE,
            "fontsize": min(9.5, max(6, width / 36)),
            **legend,
        }
    )
    return ax
