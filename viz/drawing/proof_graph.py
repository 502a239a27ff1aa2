"""The graph of a proof, as a part of its diagram."""

from functools import cached_property

import numpy as np
from matplotlib.ticker import MaxNLocator

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Floats, Indices
from xorsat_nx.utils.wording import plain_name

from ..layouts.geometry import Places, as_complex, as_pairs, spacing
from ..layouts.positions import place
from ..layouts.routes import MAX_ROUTED
from ..scenes.proofs import Proof
from ..style import palette, styles
from ..style.sizes import MARKER_SHARE, MAX_LABELLED
from .diagram import Diagram, Mark, PlacedText, Stroke, extent_of

_MOST_BARS = 40
_SWEEPS = 12  # over the columns, to uncross edges
_LEAST_SPACING, _WIDEST_SPACING = 1.5, 5.0  # between neighbouring nodes
_LEAST_ROOT = 1.2  # the diameter of the root, which must hold its sign
_LEAST_COLUMN = 0.7 + 0.15j  # the width of a column of nodes, and the height of a node in it


class ProofGraph:
    """Nodes are numbered as in `NumberedGraph`, for the formula `Proof.piece`."""

    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.piece = proof.piece
        self.graph = NumberedGraph(proof.piece)
        self.root = proof.root

    def variable_style(self, x: int) -> int:
        """The style of a variable, which either cancels or is proved to have a value."""
        if x != self.root:
            return styles.CANCELS
        value = self.proof.value
        return styles.FIXED_TO[value] if self.proof.t is None else styles.ASSIGNED[1 - value]

    @cached_property
    def _places(self) -> Places:
        """A layout around the origin, in which the nodes are at least 1 apart."""
        points = place(self.graph, None)
        return as_complex(points) / min(spacing(points), 2)

    def _mark(self, node: int, at: complex, shift: complex | None) -> Mark:
        """In a large graph only the root has a name."""
        is_named = node == self.root or self.graph.size <= MAX_LABELLED
        n = self.piece.n
        name = plain_name(self.graph.nodes[node]) if is_named else ""
        if node >= n:
            return Mark(name, at, styles.CLAUSE, side=self.piece.rhs[node - n], name_shift=shift)
        halo = styles.FATAL if node == self.root and self.proof.t is not None else styles.NO_HALO
        return Mark(name, at, self.variable_style(node), halo, name_shift=shift)

    def _add(self, diagram: Diagram, places: Places, marker: float, shift: complex | None) -> None:
        """Add the graph, with its names at `shift`."""
        n = self.piece.n
        marks = [self._mark(node, at, shift) for node, at in enumerate(places.tolist())]
        marks[self.root] = marks[self.root]._replace(diameter=max(marker, _LEAST_ROOT))
        diagram.marker = marker
        diagram.variables = marks[:n]
        diagram.clauses = marks[n:]
        diagram.edges = [(x, a - n, styles.EDGE) for x, a in self.graph.edges.tolist()]

    def add_left_of(self, diagram: Diagram, right: complex, marker: float) -> None:
        """Add the graph upright, with the root on top and its right side at `right`."""
        places = 1j * self._places * marker / MARKER_SHARE
        places = places if places[self.root].imag >= 0 else -places
        self._add(diagram, places + right - places.real.max() - marker / 2, marker, 0)

    def fill(self, diagram: Diagram, corner: complex, size: complex) -> None:
        """Fill the box with this lower left corner.

        A large proof has a column of nodes for each distance from the root. Where these find no
        room, each column becomes a bar.
        """
        if self.graph.size <= MAX_ROUTED:
            places = self._places * (1 if size.real > size.imag else 1j)
            # The outermost markers reach beyond their places.
            extent = np.ptp(as_pairs(places), axis=0) + 1.2
            distance = min(size.real / extent[0], size.imag / extent[1], _WIDEST_SPACING)
            if distance >= _LEAST_SPACING or self.graph.size <= MAX_LABELLED:
                places = distance * places + corner + size / 2
                self._add(diagram, places, MARKER_SHARE * distance, None)
                return
        name = plain_name(self.graph.nodes[self.root])
        counts = np.bincount(self._layers)
        shift = extent_of(name).real / 2 + 1.3
        # The root's name takes room on the left, the axis below, and the largest count above.
        start = corner + complex(2 * shift, size.imag / 2 + 1.4)
        size = size - 2 * shift - 0.8 - 4.6j
        self._add_axis(diagram, start.real + 1j * (corner.imag + 3), size.real, name)
        along, across = size.real / (len(counts) - 1), size.imag / counts.max()
        if along >= _LEAST_COLUMN.real and across >= _LEAST_COLUMN.imag:
            places = start + along * self._layers + 1j * across * self._heights
            self._add(diagram, places, min(0.8 * across, MARKER_SHARE * along, 1.2), -shift)
        else:
            self._add_bars(diagram, start, size)
            side = diagram.variables if self.root < self.piece.n else diagram.clauses
            side.append(self._mark(self.root, start, -shift))

    @cached_property
    def _layers(self) -> Indices:
        """How many edges each node is from the root. Clauses that could be dropped come last."""
        steps = self.proof.distances()
        apart = np.isinf(steps)
        steps[apart] = steps[~apart].max() + 2 + (np.flatnonzero(apart) >= self.piece.n)
        return np.asarray(steps, np.int64)

    @cached_property
    def _heights(self) -> Floats:
        """Each node's place in its column. It moves towards its neighbours, to uncross edges."""
        neighbors = self.proof.adjacency
        layers = self._layers
        heights = np.zeros(len(layers))
        degrees = np.maximum(neighbors.sum(axis=1), 1)
        for sweep in range(_SWEEPS):
            for layer in range(layers.max() + 1)[:: -1 if sweep % 2 else 1]:
                nodes = np.flatnonzero(layers == layer)
                order = (neighbors @ heights / degrees)[nodes].argsort(kind="stable")
                heights[nodes[order]] = np.arange(len(nodes)) - (len(nodes) - 1) / 2
        return heights

    def _add_axis(self, diagram: Diagram, foot: complex, width: float, name: str) -> None:
        depth = int(self._layers.max())
        caption = f"distance from {name}, in clauses"
        caption = caption if extent_of(caption).real <= width else "distance"
        diagram.strokes.append(Stroke(foot, foot + width, palette.SLATE, 0.08))
        diagram.texts.append(
            PlacedText(foot + width / 2 - 2.3j, caption, 1, palette.SLATE, "center")
        )
        # A tick needs 7 font sizes. A step through a clause is two edges long.
        for tick in MaxNLocator(int(width / 7) + 1, integer=True).tick_values(0, depth / 2):
            if 0 <= 2 * tick <= depth:
                at = foot + 2 * tick / depth * width
                diagram.strokes.append(Stroke(at, at - 0.35j, palette.SLATE, 0.08))
                diagram.texts.append(
                    PlacedText(at - 1j, f"{tick:,.0f}", 1, palette.SLATE, "center")
                )

    def _add_bars(self, diagram: Diagram, start: complex, size: complex) -> None:
        """A bar for each distance, as high as there are clauses."""
        layers = self._layers[self.piece.n :]
        depth = int(self._layers.max())
        span = 2 * -(-depth // (2 * _MOST_BARS))  # the layers that share a bar
        counts = np.bincount(layers // span)
        along = size.real / depth
        for bar, count in enumerate(counts.tolist()):
            middle = start + along * min(span * bar + layers.min() + span / 2 - 1, depth)
            half = 0.5j * max((size.imag - 1.5) * count / counts.max(), 0.1)
            diagram.strokes.append(
                Stroke(middle - half, middle + half, palette.GREY, 0.8 * along * span)
            )
            if bar == counts.argmax():
                top = middle + half + 0.8j
                diagram.texts.append(PlacedText(top, f"{count:,}", 1, palette.SLATE, "center"))
        where = "at that distance" if span == 2 else f"at {span // 2:,} distances"
        diagram.explained = [styles.Style("edge", f"clauses {where}", palette.GREY, 5)]
