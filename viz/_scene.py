"""A formula laid out as arrays, and the looks that its parts have at one moment."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from xorsat_nx import FormulaError, SparseFormula
from xorsat_nx.model.arguments import indices
from xorsat_nx.model.graph import nodes_on, require_node
from xorsat_nx.model.matrices import row_of_entries
from xorsat_nx.model.sparse_formula import System, unwrap
from xorsat_nx.model.types import Array, Node
from xorsat_nx.readwrite.files import as_sparse

from . import _looks as looks

Formula: TypeAlias = nx.Graph | SparseFormula

MAX_NODES, MAX_EDGES = 20_000, 100_000


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Nodes are numbered with the variables first, and edges follow ``system.indices``."""

    system: System

    @property
    def size(self) -> int:
        return self.system.n + self.system.m

    @cached_property
    def nodes(self) -> list[Node]:
        system = self.system
        variables = [system.variable_names[x] for x in range(system.n)]
        return variables + [system.clause_names[a] for a in range(system.m)]

    @cached_property
    def edges(self) -> Array:
        """Each edge's variable and clause."""
        clauses = self.system.n + row_of_entries(self.system.indptr)
        return np.column_stack([self.system.indices, clauses])

    def scene(self, variable: int = looks.VARIABLE) -> "Scene":
        return Scene(
            np.repeat(np.array([variable, looks.CLAUSE], np.int8), [self.system.n, self.system.m]),
            np.full(self.size, looks.NO_HALO, np.int8),
            np.full((len(self.edges), 2), looks.EDGE, np.int8),
        )


@dataclass(frozen=True, eq=False)
class Scene:
    """Indices into `LOOKS`."""

    nodes: Array
    halos: Array
    halves: Array  # of each edge: the one at its variable, and the one at its clause

    def flat(self) -> Array:
        return np.concatenate([self.nodes, self.halos, self.halves.ravel()])

    def looks_used(self) -> set[int]:
        return set(np.unique(self.flat()).tolist()) - {looks.NO_HALO}


def as_system(formula: Formula) -> System:
    if not isinstance(formula, nx.Graph | SparseFormula):
        raise FormulaError(
            f"a picture needs a graph or a SparseFormula, not {type(formula).__name__}"
        )
    return unwrap(as_sparse(formula))


def skeleton_of(formula: Formula, most_nodes: int = MAX_NODES) -> Skeleton:
    """Check that a formula is small enough to be seen."""
    system = as_system(formula)
    nodes, edges = system.n + system.m, len(system.indices)
    if nodes > most_nodes or edges > MAX_EDGES:
        raise FormulaError(
            f"{nodes:,} nodes and {edges:,} edges are too many to draw (the limits are "
            f"{most_nodes:,} and {MAX_EDGES:,}); draw a part: xs.sparse.neighborhood "
            "(--around), the core from two_core (--core), or one conflict (--conflict)"
        )
    return Skeleton(system)


def numbered(formula: Formula, nodes: list[Any], side: int, name: str) -> list[int]:
    """The indices of variables or of clauses, which are given as the formula's path gives them."""
    if isinstance(formula, SparseFormula):
        return list(indices(nodes, name, (formula.n_variables, formula.n_clauses)[side]).tolist())
    for node in nodes:
        require_node(formula, node, side, name)
    number = {node: i for i, node in enumerate(nodes_on(formula, side))}
    return [number[node] for node in nodes]
