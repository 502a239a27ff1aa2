"""Painting one scene with its labels as texts, which a PDF or an SVG keeps as such."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.transforms import offset_copy

from ..scenes.scene import Scene
from ..style.fonts import font_size, typeset
from ..style.palette import SLATE
from ..style.sizes import SMALLEST_TEXT
from ..style.theme import theme_of
from .canvas import Canvas
from .placement import Placement

_LABELS = 3  # a z-order, between those of the markers and the badges


def paint(ax: Axes, placement: Placement, scene: Scene, texts: Mapping[int, str]) -> None:
    """Add the artists. A label that has found no room is added as an invisible text."""
    canvas = Canvas(ax, placement, scene.table)
    inside, beside = canvas.show(scene)
    # A label beside its marker hides the edges behind it.
    backing = {"boxstyle": "round,pad=0.04", "fc": canvas.theme.ground, "lw": 0, "alpha": 0.8}
    for node, content in texts.items():
        x, y = placement.points[node]
        text = typeset(ax.text(x, y, content, clip_on=True, in_layout=False, zorder=_LABELS))
        text.set(ha="center", va="center_baseline", rotation_mode="anchor")
        if node not in placement.spots:
            text.set_visible(False)
            continue
        size, shift, angle = placement.spots[node]
        text.set(fontsize=size, rotation=angle, color=tuple((beside if shift else inside)[node]))
        if shift:
            moved = offset_copy(ax.transData, ax.figure.figure, shift.real, shift.imag, "points")
            text.set(transform=moved, bbox=backing)


def add_note(ax: Axes, placement: Placement, node: int, text: str) -> None:
    """Write a few words to the right of a node."""
    size = max(SMALLEST_TEXT, 0.8 * font_size())
    shift = placement.outer_widths[node] / 2 + size / 2, 0
    note = ax.annotate(text, tuple(placement.points[node]), shift, textcoords="offset points")
    typeset(note).set(size=size, va="center", color=theme_of(ax.figure)(SLATE), in_layout=False)
