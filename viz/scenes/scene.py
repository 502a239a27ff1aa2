"""The styles that the parts of a formula have at one moment."""

from dataclasses import dataclass

import numpy as np

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Array

from ..style import styles


@dataclass(frozen=True, eq=False)
class Scene:
    """Indices into `STYLES`."""

    nodes: Array
    halos: Array
    halves: Array  # of each edge: the one at its variable, and the one at its clause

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
    )
