"""The styles that the parts of a formula have at one moment."""

from dataclasses import dataclass

import numpy as np

from xorsat_nx.arrays import NumberedGraph, System
from xorsat_nx.utils.compressed_rows import row_sums
from xorsat_nx.utils.types import Array, Bits

from ..style import styles


@dataclass(frozen=True, eq=False)
class Scene:
    """The first three fields hold indices into `STYLES`."""

    nodes: Array
    halos: Array
    halves: Array  # of each edge: the one at its variable, and the one at its clause
    parities: Bits  # of each clause: what the literals that are drawn at it sum to

    def flat(self) -> Array:
        return np.concatenate([self.nodes, self.halos, self.halves.ravel()])

    def styles_used(self) -> set[int]:
        return set(np.unique(self.flat()).tolist()) - {styles.NO_HALO}


def plain_scene(factor_graph: NumberedGraph, variable: int = styles.VARIABLE) -> Scene:
    """Every variable in one style, with plain clauses and edges."""
    n, m = factor_graph.system.n, factor_graph.system.m
    return Scene(
        np.repeat(np.array([variable, styles.CLAUSE], np.int8), [n, m]),
        np.full(n + m, styles.NO_HALO, np.int8),
        np.full((len(factor_graph.edges), 2), styles.EDGE, np.int8),
        literal_parities(factor_graph.system),
    )


def literal_parities(system: System) -> Bits:
    """What the literals of each clause sum to. `system.rhs` is the sum of its variables."""
    return ((system.rhs + row_sums(system.indptr, system.signs())) % 2).astype(np.uint8)
