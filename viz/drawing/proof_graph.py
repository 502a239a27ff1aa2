"""The graph of a proof, as a part of its diagram."""

from functools import cached_property

import numpy as np
import scipy.sparse as sp
from matplotlib.ticker import MaxNLocator
from scipy.sparse.csgraph import connected_components, dijkstra

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Indices

from ..layouts.geometry import Places, as_complex, as_pairs, spacing
from ..layouts.positions import place
from ..layouts.routes import MAX_ROUTED
from ..scenes.proofs import Proof, adjacency
from ..style import palette, styles
from ..style.fonts import text_width
from ..style.sizes import MARKER_SHARE
from ..style.text import clause_name, variable_name
from .diagram import SMALL_MARKER, Diagram, Line, Mark, Note
from .labels import Labels

# A long proof with at most this many nodes at each distance shows best in a free layout.
_THIN = 16
_MOST_BARS = 40
_LABELLED_FROM = 3.5  # the distance between the nodes
_SWEEPS = 12


class ProofGraph:
    """Nodes are numbered as in `NumberedGraph`, for the formula `Proof.piece`."""

    def __init__(self, proof: Proof) -> None:
        self.proof, self.piece, self.graph = proof, proof.piece, NumberedGraph(proof.piece)
        # The variable that does not cancel, or else the first clause.
        self.root = self.piece.n
        if proof.variable is not None:
            self.root = int(np.searchsorted(proof.variables, proof.variable))

    def variable_style(self, x: int) -> int:
        """The style of a variable, which either cancels or is proved to have a value."""
        return styles.PROVED[self.proof.value] if x == self.root else styles.CANCELS

    @cached_property
    def places(self) -> Places:
        """A layout in which the nodes are at least 1 apart."""
        points = place(self.graph, None)
        return as_complex(points) / min(spacing(points), 2)

    def _mark(self, node: int, at: complex) -> Mark:
        if node >= self.piece.n:
            a = node - self.piece.n
            return Mark(clause_name(self.piece, a), at, styles.CLAUSE, parity=self.piece.rhs[a])
        is_fatal = node == self.root and self.proof.t is not None
        halo = styles.FATAL if is_fatal else styles.NO_HALO
        return Mark(variable_name(self.piece, node), at, self.variable_style(node), halo)

    def add(self, diagram: Diagram, places: Places, distance: float) -> None:
        """Add the nodes at these places, with markers that suit the distance between them."""
        piece, marks = self.piece, list(map(self._mark, range(len(places)), places.tolist()))
        diagram.variables, diagram.marker = marks[: piece.n], MARKER_SHARE * distance
        no_values = np.zeros(piece.n, np.uint8)
        for a, mark in enumerate(marks[piece.n :]):
            ends = {x: (x, styles.EDGE) for x in piece.row(a).tolist()}
            diagram.add_clause(mark, piece, a, ends, no_values)
        names = {node: mark.name for node, mark in enumerate(marks)}
        if distance < _LABELLED_FROM:
            names = {self.root: names[self.root]}
        diagram.labels = Labels(names, np.where(np.arange(len(marks)) == self.root, 3, 1))

    def fill(self, diagram: Diagram, corner: complex, size: complex) -> None:
        """Fill the box with this lower left corner.

        A large proof has a column of nodes for each distance from the root. Where these find no
        room, each column becomes a bar.
        """
        counts, nodes = np.bincount(self._layers), self.graph.size
        has_room = (size.real - 6) / len(counts) >= 0.7 and (size.imag - 5) / counts.max() >= 0.3
        if nodes > MAX_ROUTED and has_room:
            self._add_layers(diagram, *self._add_axis(diagram, corner, size))
        elif nodes > MAX_ROUTED and (counts.max() > _THIN or nodes > size.real * size.imag):
            self._add_bars(diagram, *self._add_axis(diagram, corner, size))
        else:
            options = []
            for turn in (1, 1j):
                places, extent = centred(turn * self.places)
                fits = (size.real - 1.2) / (extent.real + 1), (size.imag - 1.2) / (extent.imag + 1)
                options.append((min(*fits, 5), places))
            distance, places = max(options, key=lambda option: option[0])
            self.add(diagram, distance * places + corner + size / 2, distance)

    @cached_property
    def _adjacency(self) -> sp.csr_array:
        return adjacency(self.piece)

    @cached_property
    def _layers(self) -> Indices:
        """How many edges each node is from the root. Clauses that could be dropped come last."""
        steps = dijkstra(self._adjacency, indices=self.root, unweighted=True)
        if np.isinf(steps).any():
            _, firsts = np.unique(connected_components(self._adjacency)[1], return_index=True)
            further = dijkstra(self._adjacency, indices=firsts, unweighted=True, min_only=True)
            steps = np.where(np.isinf(steps), steps[np.isfinite(steps)].max() + 2 + further, steps)
        return np.asarray(steps, np.int64)

    def _add_axis(
        self, diagram: Diagram, corner: complex, size: complex
    ) -> tuple[complex, complex]:
        """Name the root and the axis. Give the root's place, and the width and height after it."""
        name, depth = self._mark(self.root, 0).name, int(self._layers.max())
        left = text_width(name, True) + 2.2
        start = corner + complex(left, (size.imag + 3.2) / 2)
        size -= complex(left + 0.8, 5.4)
        foot = start.real + 1j * (corner.imag + 3)
        diagram.lines.append(Line(foot, foot + size.real, palette.SLATE, 0.08))
        caption = f"distance from {name}, in clauses"
        caption = caption if text_width(caption) <= size.real else "distance"
        diagram.notes += [
            Note(start - 1.7, name, align="right", bold=True),
            Note(foot + size.real / 2 - 2.3j, caption, color=palette.SLATE),
        ]
        for tick in MaxNLocator(int(size.real / 7) + 1, integer=True).tick_values(0, depth / 2):
            if 0 <= 2 * tick <= depth:
                at = foot + 2 * tick / depth * size.real
                diagram.lines.append(Line(at, at - 0.35j, palette.SLATE, 0.08))
                diagram.notes.append(Note(at - 1j, f"{int(tick):,}", color=palette.SLATE))
        return start, size

    def _add_layers(self, diagram: Diagram, start: complex, size: complex) -> None:
        """A column for each distance. Each node moves towards its neighbours, to uncross edges."""
        layers, counts = self._layers, np.bincount(self._layers)
        heights, degrees = np.zeros(len(layers)), np.maximum(self._adjacency.sum(axis=1), 1)
        for sweep in range(_SWEEPS):
            for layer in range(len(counts))[:: -1 if sweep % 2 else 1]:
                nodes = np.flatnonzero(layers == layer)
                pull = (self._adjacency @ heights / degrees)[nodes]
                ranks = np.arange(len(nodes))
                heights[nodes[pull.argsort(kind="stable")]] = ranks - (len(nodes) - 1) / 2
        across, along = size.imag / counts.max(), size.real / (len(counts) - 1)
        places = start + along * layers + 1j * across * heights
        self.add(diagram, places, min(1.25 * across, along, 2))
        diagram.labels = False
        if self.root < self.piece.n:
            root = diagram.variables[self.root]
            diagram.variables[self.root] = root._replace(
                diameter=min(0.9 * SMALL_MARKER, 1.1 * along)
            )

    def _add_bars(self, diagram: Diagram, start: complex, size: complex) -> None:
        """A bar for each distance, as high as there are clauses."""
        layers, depth = self._layers[self.piece.n :], int(self._layers.max())
        span = 2 * -(-depth // (2 * _MOST_BARS))  # the layers that share a bar
        counts, along = np.bincount(layers // span), size.real / depth
        for bar, count in enumerate(counts.tolist()):
            middle = start + along * min(span * bar + layers.min() + span / 2 - 1, depth)
            half = 0.5j * max((size.imag - 2.5) * count / counts.max(), 0.1)
            diagram.lines.append(
                Line(middle - half, middle + half, palette.GREY, 0.8 * along * span)
            )
            if bar == counts.argmax():
                diagram.notes.append(Note(middle + half + 0.8j, f"{count:,}", color=palette.SLATE))
        where = "at that distance" if span == 2 else f"at {span // 2:,} distances"
        diagram.explained = (styles.Style("edge", f"clauses {where}", palette.GREY, 5),)
        side = diagram.variables if self.root < self.piece.n else diagram.clauses
        side.append(self._mark(self.root, start))


def centred(places: Places) -> tuple[Places, complex]:
    """The places with the middle of their box at the origin, and the extent of that box."""
    points = as_pairs(places)
    low, high = complex(*points.min(axis=0)), complex(*points.max(axis=0))
    return places - (low + high) / 2, high - low
