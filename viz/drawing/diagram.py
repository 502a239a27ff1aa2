"""A diagram whose nodes and texts are placed by hand, and scale together."""

from dataclasses import dataclass, field

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx.arrays import Names, NumberedGraph, System
from xorsat_nx.utils.types import Array, Node

from ..scenes.scene import plain_scene
from ..style import palette
from ..style.fonts import text_width
from .canvas import Canvas
from .figure import axes_for, frame_box, natural_inches, set_title
from .legend import add_legend

FONT = 0.25  # of the equations, in units; a marker has a diameter of 0.62
_LARGEST_UNIT = 64  # points
_ALIGNED_AT = {"left": 0, "center": 0.5, "right": 1}


@dataclass(frozen=True)
class Note:
    at: complex
    text: str
    size: float = FONT
    color: str = palette.INK
    align: str = "center"
    bold: bool = False
    turn: complex = 1  # the direction of writing

    @property
    def extent(self) -> complex:
        return self.size * complex(
            text_width(self.text, self.bold), 1.25 * len(self.text.split("\n"))
        )

    def corners(self) -> list[complex]:
        width, height, start = self.extent.real, self.extent.imag, _ALIGNED_AT[self.align]
        return [
            self.at + self.turn * complex((x - start) * width, y * height)
            for x in (0, 1)
            for y in (-0.5, 0.5)
        ]


@dataclass
class Diagram:
    """Places are complex numbers. A node is known by its index in the formula."""

    variables: dict[int, tuple[Node, complex, int]] = field(default_factory=dict)
    clauses: dict[int, tuple[Node, complex, int]] = field(default_factory=dict)
    edges: dict[tuple[int, int], tuple[int, bool]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def join(self, system: System, a: int, x: int, style: int) -> None:
        entry = system.indptr[a] + np.searchsorted(system.row(a), x)
        self.edges[a, x] = style, system.negated is not None and bool(system.negated[entry])

    def draw(self, ax: Axes | None, headline: str, detail: str) -> Axes:
        variables = dict(sorted(self.variables.items()))
        clauses = dict(sorted(self.clauses.items()))
        edges = dict(sorted(self.edges.items()))
        rows, columns = np.array(list(edges), int).reshape(-1, 2).T
        system = System(
            len(variables),
            np.append(np.searchsorted(rows, list(clauses)), len(rows)).astype(np.int32),
            np.asarray(np.searchsorted(list(variables), columns), np.int32),
            np.zeros(len(clauses), np.uint8),
            np.array([negated for _, negated in edges.values()], np.uint8),
            *(Names("", [name for name, _, _ in side.values()]) for side in (variables, clauses)),
        )
        factor_graph, nodes = NumberedGraph(system), [*variables.values(), *clauses.values()]
        scene = plain_scene(factor_graph)
        scene.nodes[:] = [style for _, _, style in nodes]
        scene.halves.T[:] = [style for style, _ in edges.values()]
        points = _plane([at for _, at, _ in nodes])

        corners = _plane([corner for note in self.notes for corner in note.corners()])
        reach = np.concatenate([points - 0.6, points + 0.6, corners - 0.2, corners + 0.2])
        low, high = reach.min(axis=0), reach.max(axis=0)
        ax = axes_for(ax, natural_inches(high - low, 0.75, (13, 12)))
        # Within [-1, 1] like a layout, so that the two can share axes.
        middle, unit = (low + high) / 2, 2 / (high - low).max()
        below = add_legend(ax, scene.styles_used(), bool(system.signs().any()))
        frame_box(ax, (high - low) * unit, below, _LARGEST_UNIT / unit)
        set_title(ax, headline, detail)
        canvas = Canvas(ax, factor_graph, (points - middle) * unit, labels=True, unit=unit)
        for note in self.notes:
            canvas.note(
                (_plane([note.at])[0] - middle) * unit,
                note.text,
                note.size,
                ha=note.align,
                color=note.color,
                rotation=np.angle(note.turn, deg=True),
                rotation_mode="anchor",
                fontweight="bold" if note.bold else "normal",
            )
        canvas.show(scene)
        canvas.resize()
        return ax


def _plane(places: list[complex]) -> Array:
    return np.array([(at.real, at.imag) for at in places]).reshape(-1, 2)
