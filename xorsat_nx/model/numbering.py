"""The nodes and edges of a formula by number."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..utils.compressed_rows import row_of_entries
from ..utils.types import Indices, Node
from ..utils.validation import indices
from .convert import Formula
from .graph import nodes_on, require_node
from .sparse_formula import SparseFormula, System


@dataclass(frozen=True, eq=False)
class NumberedGraph:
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
    def edges(self) -> Indices:
        """Each edge's variable and clause."""
        clauses = self.system.n + row_of_entries(self.system.indptr)
        return np.column_stack([self.system.indices, clauses])


def numbered(formula: Formula, nodes: list[Node], side: int, name: str) -> list[int]:
    """The indices of variables or of clauses, which are given as the formula's API gives them."""
    if isinstance(formula, SparseFormula):
        return list(indices(nodes, name, (formula.n_variables, formula.n_clauses)[side]).tolist())
    for node in nodes:
        require_node(formula, node, side, name)
    number = {node: i for i, node in enumerate(nodes_on(formula, side))}
    return [number[node] for node in nodes]
