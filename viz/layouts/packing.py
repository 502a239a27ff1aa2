"""Putting the components of a formula side by side, above a strip of its isolated nodes."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from xorsat_nx.utils.types import Floats

PAGE = 1.62  # width over height
# Lengths are in units of the least distance between two nodes.
_GAP = 1.3  # between components
_PITCH = 1.1  # between isolated nodes


def best_aspect(area: float, others: Sequence[Floats], isolated: int) -> float:
    """The width over height at which a component of this area fills a page with the others."""
    boxes = np.array([np.ptp(shape, axis=0) + _GAP for shape in others]).reshape(-1, 2)
    aspects = np.linspace(0.8, 2.1, 27)  # the candidates, in steps of 0.05
    heights = np.sqrt(area / aspects)
    # Packed boxes take about 15% more than their own area.
    beside = np.maximum(boxes[:, 0].max(initial=0), 1.15 * boxes.prod(axis=1).sum() / heights)
    widths = area / heights + beside
    page_heights = np.maximum(widths / PAGE, heights + _strip(isolated, widths))
    return float(aspects[page_heights.argmin()])


def packed(shapes: Sequence[Floats], outlines: Sequence[Floats], isolated: int) -> Floats:
    """The points of all shapes in their order, and then the points of the isolated nodes.

    Each shape takes the box around its outline, which may be the shape itself.
    """
    sizes = [np.ptp(outline, axis=0) for outline in outlines]
    corners = _corners([size + _GAP for size in sizes], isolated)
    moved = [
        (shape - outline.min(axis=0) + corner) * [1, -1]
        for shape, outline, corner in zip(shapes, outlines, corners, strict=True)
    ]
    width, height = np.add(corners, sizes).max(axis=0) if moved else (0, 0)
    columns = max(int(width / _PITCH) + 1, int(np.sqrt(PAGE * isolated)) + 1)
    row, column = np.divmod(np.arange(isolated), columns)
    indent = max(0, width - _PITCH * (min(columns, isolated) - 1)) / 2
    strip = np.column_stack([indent + _PITCH * column, -height - _GAP - _PITCH * row])
    return np.concatenate([*moved, strip])


def _strip(isolated: int, width: Floats | float) -> Floats:
    """The height that the isolated nodes add to a page of this width."""
    rows = np.ceil(_PITCH * isolated / width)
    return np.where(rows > 0, _GAP + _PITCH * (rows - 1), 0)


def _corners(boxes: list[Floats], isolated: int) -> list[Floats]:
    """Corners for the boxes, on the page width at which they come out largest."""
    if not boxes:
        return []
    cells = [np.ceil(2 * box).astype(int) for box in boxes]  # on a grid of half units
    widest = max(w for w, _ in cells)
    area = sum(w * h for w, h in cells)

    def on_page(width: int) -> tuple[float, list[Floats]]:
        """Drop each box where it lands lowest. Give the height of the page, and the corners."""
        skyline = np.zeros(width, int)
        corners = []
        for w, h in cells:
            floors = sliding_window_view(skyline, w).max(axis=1)
            x = int(floors.argmin())
            skyline[x : x + w] = floors[x] + h
            corners.append(np.array([x, floors[x]]) / 2)
        used = (np.flatnonzero(skyline)[-1] + 1) / 2
        return max(used / PAGE, float(skyline.max() / 2 + _strip(isolated, used))), corners

    # Try some widths around that of a page which the boxes would fill without a gap.
    start = max(widest, np.sqrt(area * PAGE))
    widths = {max(widest, int(start * factor)) for factor in np.linspace(0.9, 1.6, 15)}
    _, corners = min(map(on_page, sorted(widths)), key=lambda packing: packing[0])
    return corners
