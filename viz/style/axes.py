"""Checking, measuring and tidying a matplotlib axes."""

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import FormulaError
from xorsat_nx.utils.types import Floats
from xorsat_nx.utils.wording import brief


def checked_axes(ax: object) -> Axes:
    """`ax`, if it is one matplotlib axes."""
    if not isinstance(ax, Axes):
        raise FormulaError(f"ax must be one matplotlib Axes, not {type(ax).__name__}")
    return ax


def check_title(title: object) -> None:
    """Refuse what is neither a title nor None."""
    if not isinstance(title, str | None):
        raise FormulaError(f'title must be a string ("" for none), not {brief(title)}')


def size_in_points(ax: Axes) -> Floats:
    """The width and height that the axes may take, whatever its aspect ratio."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return np.multiply(box.size, 72 / ax.figure.dpi)


def run_layout(ax: Axes) -> None:
    """Let the figure's layout engine work now, and not only when the figure is rendered."""
    engine = ax.figure.figure.get_layout_engine()
    if engine:
        engine.execute(ax.figure.figure)


def tidy_chart(ax: Axes, xlabel: str, ylabel: str) -> None:
    """Label the two axes of a chart, and remove the frame at its top and right."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_xlabel(xlabel)
    ax.set_ylabel(ylabel)
