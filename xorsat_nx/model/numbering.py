"""The nodes and edges of a formula by number."""

from dataclasses import dataclass
from functools import cached_property
from numbers import Number
from typing import Any

import numpy as np

from ..utils.compressed_rows import row_of_entries
from ..utils.types import Indices, Node
from ..utils.validation import indices, items
from .convert import Formula
from .graph import VARIABLE, nodes_on, not_in_formula, require_node
from .sparse_formula import SparseFormula, System, unwrap


@dataclass(frozen=True, eq=False)
class NumberedGraph:
    """Nodes are numbered with the variables first, and edges follow ``system.indices``."""

    system: System

    @property
    def size(self) -> int:
        return self.system.n + self.system.m

    @cached_property
    def nodes(self) -> list[Node]:
        variables = [self.system.variable_names[x] for x in range(self.system.n)]
        return variables + [self.system.clause_names[a] for a in range(self.system.m)]

    @cached_property
    def edges(self) -> Indices:
        """Each edge's variable and clause."""
        clauses = self.system.n + row_of_entries(self.system.indptr)
        return np.column_stack([self.system.indices, clauses])


def numbered(formula: Formula, nodes: Any, side: int, name: str) -> list[int]:
    """The indices of variables or of clauses. A `SparseFormula` takes indices as well as names."""
    nodes = items(nodes, name)
    if isinstance(formula, SparseFormula):
        system = unwrap(formula)
        names = system.variable_names if side == VARIABLE else system.clause_names
        count = system.n if side == VARIABLE else system.m
        found = []
        for node in nodes:
            index = node if isinstance(node, Number | np.bool_) else names.find(node, count)
            if index is None:
                raise not_in_formula(node, side, name)
            found.append(index)
        return list(indices(found, name, count).tolist())
    for node in nodes:
        require_node(formula, node, side, name)
    number = {node: i for i, node in enumerate(nodes_on(formula, side))}
    return [number[node] for node in nodes]


def named_cycle(cycle: list[int] | None, variables: Any, clauses: Any) -> list[Node] | None:
    """Replace the indices in ``[variable, clause, variable, clause, ...]`` by their names."""
    if cycle is None:
        return None
    return [clauses[index] if i % 2 else variables[index] for i, index in enumerate(cycle)]
