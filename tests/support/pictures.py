"""Reading a picture back from its artists, in pixels."""

from collections import defaultdict, namedtuple
from itertools import combinations, cycle
from unittest import mock

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.offsetbox import DrawingArea
from scipy.spatial.distance import pdist

Edge = namedtuple("Edge", "line colors dashed")  # the colours are those at its two ends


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


def node_points(ax):
    """The centres of the variables and then those of the clauses."""
    return np.concatenate([markers(ax, "variables")[0], markers(ax, "clauses")[0]])


def edges(ax):
    """Each edge that is drawn, by the numbers of its two nodes, with the lower number first."""
    points, found, halves = node_points(ax), {}, defaultdict(list)

    def nearest(point):
        return int(np.hypot(*(points - point).T).argmin())

    pieces = []
    for lines in collections(ax, "edges"):
        looks = cycle(lines.get_color()), cycle(lines.get_linestyle())
        for line, color, (_, dashes) in zip(lines.get_segments(), *looks, strict=False):
            pieces.append((ax.transData.transform(line), to_hex(color), dashes is not None))
    for piece in pieces:
        halves[tuple(piece[0][0].round(5))].append(piece)
    for start, group in halves.items():
        # Two halves start at one point, which is not the middle of a node.
        if len(group) == 2 and not np.allclose(start, points[nearest(start)]):
            (first, near, dashed), (second, far, also_dashed) = group
            assert dashed == also_dashed
            wholes = [(np.vstack([first[::-1], second[1:]]), (near, far), dashed)]
        else:
            wholes = [(line, (color, color), dashed) for line, color, dashed in group]
        for line, colors, dashed in wholes:
            way = 1 if nearest(line[0]) < nearest(line[-1]) else -1
            ends = (nearest(line[0]), nearest(line[-1]))[::way]
            assert ends not in found
            found[ends] = Edge(line[::way], colors[::way], dashed)
    return found


def assert_tidy(ax):
    """No two markers or texts overlap, and all lie within the axes and clear of the legend."""
    # Texts are still placed and measured. Only turning their letters into pixels is left out.
    with mock.patch.object(RendererAgg, "draw_text", lambda *args, **options: None):
        ax.figure.canvas.draw()
    (circles, diameter), (squares, side) = markers(ax, "variables"), markers(ax, "clauses")
    for centres, widths, metric in ((circles, diameter, "euclidean"), (squares, side, "chebyshev")):
        first, second = np.triu_indices(len(centres), 1)
        assert (pdist(centres, metric) > (widths[first, 0] + widths[second, 0]) / 2).all()
    gaps = np.maximum(np.abs(circles[:, None] - squares) - side / 2, 0)
    assert (np.linalg.norm(gaps, axis=2) > diameter / 2).all()

    level = [text for text in texts(ax) if text.get_rotation() == 0]
    low, high = np.reshape(
        [t.get_window_extent().get_points() for t in level], (-1, 2, 2)
    ).swapaxes(0, 1)
    meet = ((low[:, None] + 0.5 <= high) & (low <= high[:, None] - 0.5)).all(axis=2)
    assert not [(level[i], level[j]) for i, j in np.argwhere(np.triu(meet, 1))]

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


def assert_swatches_differ(ax):
    """No two lines of the legend have the same shapes in the same colours."""
    seen = []
    for area in ax.get_legend().findobj(DrawingArea):
        seen.append([
            (str(line.get_marker()), line.get_linestyle(), line.get_linewidth(), *colors)
            for line in area.get_children()
            for colors in [map(to_hex, (line.get_mfc(), line.get_mec(), line.get_color()))]
        ])  # fmt: skip
    assert len(seen) == len(legend(ax)) and all(a != b for a, b in combinations(seen, 2))


def column():
    """An axes in a figure as large as a paper's column."""
    return Figure(figsize=(3.4, 3), layout="constrained").add_subplot()


def painted(collection, part):
    """The fill or the outline of each marker, as a hex colour."""
    colors = getattr(collection, f"get_{part}color")()
    return [to_hex(color) for color in np.resize(colors, (len(collection.get_offsets()), 4))]


def nodes_under(ax, name):
    """The numbers of the nodes at which a collection, such as the halos, paints something."""
    points = node_points(ax)
    return {int(np.hypot(*(points - at).T).argmin()) for at in markers(ax, name)[0]}


def meanings(ax, name):
    """For each variable, clause or halo, the lines of the legend whose marker has its colours."""
    key, (collection,) = ax.get_legend(), collections(ax, name)
    shape = "s" if name == "clauses" else "o"
    lines = defaultdict(list)
    for text, handle in zip(legend(ax), key.legend_handles, strict=True):
        # The key of the filled corner is a plain clause too, but names no state.
        if handle.get_marker() == shape and text not in ("right-hand side 1", "literals sum to 1"):
            lines[to_hex(handle.get_mfc()), to_hex(handle.get_mec())].append(text)
    looks = zip(painted(collection, "face"), painted(collection, "edge"), strict=True)
    return [lines[look] for look in looks]


def line_meanings(ax):
    """The line of the legend for each colour of a solid edge."""
    entries = zip(legend(ax), ax.get_legend().legend_handles, strict=True)
    return {to_hex(line.get_color()): text for text, line in entries if line.get_linestyle() == "-"}


def color_bars(ax):
    """For each colour bar's label, a function from a number to about the RGB that it gets."""

    def reader(bar):
        mesh, (low, high) = bar.collections[-1], bar.get_xlim()
        return lambda number: pytest.approx(mesh.cmap((number - low) / (high - low))[:3], abs=0.01)

    return {bar.get_ylabel(): reader(bar) for bar in ax.child_axes}
