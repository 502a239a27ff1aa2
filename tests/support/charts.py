"""Reading the data of a plot back from its artists."""

import numpy as np
from matplotlib.colors import to_hex


def line(ax, label):
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return found


def points(ax, label):
    """The x and the y of a line."""
    return np.asarray(line(ax, label).get_xydata()).T


def color(ax, label):
    return to_hex(line(ax, label).get_color())


def bars(ax, label):
    """The x, the y, and the lower and upper ends of a series with error bars."""
    (found,) = (each for each in ax.containers if each.get_label() == label)
    ends = np.array(found.lines[2][0].get_segments())[:, :, 1]
    return np.array([*found.lines[0].get_xydata().T, *ends.T])


def shaded(ax, label):
    """The intervals of θ that are shaded under this label."""
    spans = (each for each in ax.patches if each.get_label() == label)
    return [(each.get_x(), each.get_x() + each.get_width()) for each in spans]


def thresholds(ax):
    """The name at the top of each vertical line, with the line's x."""
    places = [each.get_xdata()[0] for each in ax.lines if each.get_label().startswith("_threshold")]
    assert [text.xy[0] for text in ax.texts] == places
    return {text.get_text(): text.xy[0] for text in ax.texts}


def entries(legend):
    return [text.get_text().replace("\n", " ") for text in legend.get_texts()]


def legend(ax):
    return entries(ax.get_legend())
