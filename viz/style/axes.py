"""Checking, measuring and tidying a matplotlib axes."""

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError
from xorsat_nx.utils.types import Array


def checked_axes(ax: object) -> Axes:
    if not isinstance(ax, Axes):
        raise FormulaError(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    return ax


def size_in_points(ax: Axes) -> Array:
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return np.array([72 * side / ax.figure.dpi for side in (box.width, box.height)])


def tidy_chart(ax: Axes, xlabel: str, ylabel: str) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_xlabel(xlabel)
    ax.set_ylabel(ylabel)
