"""Reading a picture back from its artists, in pixels."""

from itertools import combinations

import numpy as np
from matplotlib.colors import to_hex
from scipy.spatial.distance import pdist


def collections(ax, name):
    return [each for each in ax.collections if each.get_label() == f"_{name}"]


def markers(ax, name):
    """The centres of the variables or the clauses, and their width with the outline."""
    (collection,) = collections(ax, name)
    centres = ax.transData.transform(np.asarray(collection.get_offsets()).reshape(-1, 2))
    points = np.sqrt(collection.get_sizes()) + np.array(collection.get_linewidths())
    return centres, np.resize(points, (len(centres), 1)) * ax.figure.dpi / 72


def texts(ax):
    return [text for text in ax.texts if text.get_visible() and text.get_text()]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def segments(ax):
    """Each line's two ends, colour and whether it is dashed."""
    return [
        (start, end, to_hex(lines.get_color()[0]), lines.get_linestyle()[0][1] is not None)
        for lines in collections(ax, "edges")
        for start, end in lines.get_segments()
    ]


def names_at(ax):
    """A function from a point to the label of the node there."""
    labels = {tuple(np.round(text.get_position(), 6)): text.get_text() for text in ax.texts}
    return lambda point: labels.get(tuple(np.round(point, 6)))


def assert_tidy(ax):
    """No two markers or texts overlap, and all lie within the axes and clear of the legend."""
    ax.figure.canvas.draw()
    (circles, diameter), (squares, side) = markers(ax, "variables"), markers(ax, "clauses")
    for centres, widths, metric in ((circles, diameter, "euclidean"), (squares, side, "chebyshev")):
        first, second = np.triu_indices(len(centres), 1)
        assert (pdist(centres, metric) > (widths[first, 0] + widths[second, 0]) / 2).all()
    gaps = np.maximum(np.abs(circles[:, None] - squares) - side / 2, 0)
    assert (np.linalg.norm(gaps, axis=2) > diameter / 2).all()

    level = [text for text in texts(ax) if text.get_rotation() == 0]
    boxes = [text.get_window_extent() for text in level]
    for (a, first), (b, second) in combinations(zip(level, boxes, strict=True), 2):
        assert not first.padded(-0.5).overlaps(second), (a, b)

    corners = [
        circles - diameter / 2,
        circles + diameter / 2,
        squares - side / 2,
        squares + side / 2,
    ]
    corners = np.concatenate(
        corners + [text.get_window_extent().get_points() for text in texts(ax)]
    )
    assert (corners >= ax.bbox.min).all() and (corners <= ax.bbox.max).all()
    page = ax.figure.canvas.figure.bbox.padded(1)
    for artist in filter(None, (ax.title, ax.get_legend())):
        assert all(page.contains(*corner) for corner in artist.get_window_extent().get_points())
    if ax.get_legend():
        key = ax.get_legend().get_window_extent()
        assert key.y1 < corners[:, 1].min(initial=np.inf)
        assert key.width <= ax.bbox.width + 1
