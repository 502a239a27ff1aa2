"""Decorators that check the formula handed to a public function."""

from collections.abc import Callable
from functools import wraps
from os import PathLike
from typing import Any, ParamSpec, TypeVar

import networkx as nx

from ..utils.capacity import require_memory
from ..utils.errors import FormulaError, warn
from ..utils.types import Node
from ..utils.validation import is_bit
from ..utils.wording import brief, counted
from .checked_views import checked_sides
from .sparse_formula import SparseFormula

P = ParamSpec("P")
R = TypeVar("R")

_SPARSE_TWINS = {
    "variables": "F.n_variables",
    "clauses": "F.n_clauses",
    "rhs": "F.rhs",
    "to_sparse": "it as it is, or xs.from_sparse",
    "Decimation": "xs.from_sparse first",
    "decimate": "xs.from_sparse first, or xs.sparse.decimation_order",
    "message_passing": "xs.from_sparse first",
    "iter_message_passing": "xs.from_sparse first",
}
_GRAPH_TWINS = {
    "from_sparse": "it as it is, or xs.to_sparse",
    "neighborhood": "xs.sparse.neighborhood(xs.to_sparse(G), ...)",
}
# A file of a few bytes can declare millions of variables, which cost nothing until they are used.
_LEAST_BYTES_PER_VARIABLE = 20
_WITHOUT_WORKING_ARRAYS = (
    "equations",
    "from_sparse",
    "is_solution",
    "neighborhood",
    "subformula",
    "substitute",
    "violated_clauses",
    "write_formula",
)
_FROM_BIPARTITE = "xs.from_bipartite makes a formula of any bipartite graph"


def advice_on(value: object, api: str = "xs") -> str:
    """The end of an error message, which says how to get a formula from what was given instead."""
    if hasattr(value, "formula_at"):
        return "; for a run, pass run.formula or run.formula_at(t)"
    if hasattr(value, "formula"):
        return "; pass its attribute formula"
    if isinstance(value, str | PathLike):
        return f"; use {api}.read_formula for a file, or xs.from_equations for a text"
    if hasattr(value, "shape") or isinstance(value, list):
        return f"; for a matrix use {api}.from_matrix(A, b), and for clauses {api}.from_clauses"
    return ""


def check_graph_type(G: object, function: str) -> None:
    if isinstance(G, SparseFormula):
        twin = _SPARSE_TWINS.get(function, f"xs.sparse.{function}")
        raise FormulaError(f"xs.{function} takes a graph; for a SparseFormula use {twin}")
    if not isinstance(G, nx.Graph):
        raise FormulaError(f"G must be a networkx Graph, not {type(G).__name__}{advice_on(G)}")
    if G.is_directed() or G.is_multigraph():
        raise FormulaError(
            f"G must be an undirected simple Graph, not a {type(G).__name__}; {_FROM_BIPARTITE}"
        )


def check_formula(G: nx.Graph) -> None:
    """Raise unless every node and edge of the simple graph G follows the model."""
    if checked_sides(G):
        return
    side = {}
    weightless = []
    for node, data in G.nodes(data=True):
        side[node] = data.get("bipartite")
        if not is_bit(side[node]):
            found = f"has bipartite={brief(side[node])}" if "bipartite" in data else "has none"
            raise FormulaError(
                "every node needs the attribute bipartite, 0 for a variable or 1 for a clause, "
                f"but node {node!r} {found}; {_FROM_BIPARTITE}"
            )
    for node, neighbours in G.adjacency():
        for other, edge in neighbours.items():
            if side[other] == side[node]:
                kind = "clauses" if side[node] else "variables"
                raise FormulaError(
                    f"the edge between {node!r} and {other!r} joins two {kind}; {_FROM_BIPARTITE}"
                )
            if side[node] and "weight" in edge and is_bit(edge["weight"]) and not edge["weight"]:
                weightless.append((other, node))
        if side[node]:
            check_clause(G, node)
    if weightless:
        x, a = weightless[0]
        warn(
            f"the graph has {counted(len(weightless), 'edge')} of weight 0, the first between "
            f"{x!r} and {a!r}, and every edge counts as a literal; if these are the stored zeros "
            "of a sparse matrix, remove them or use xs.from_matrix"
        )


def check_clause(G: nx.Graph, a: Node) -> None:
    parity = G.nodes[a].get("parity", 1)
    if not is_bit(parity):
        raise FormulaError(f"the parity of clause {a!r} must be 0 or 1, not {brief(parity)}")
    for x, edge in G.adj[a].items():
        if not is_bit(edge.get("negated", False)):
            raise FormulaError(
                f"negated on the edge between {x!r} and {a!r} must be True or False, "
                f"not {brief(edge['negated'])}"
            )


def check_graph(G: Any, function: str) -> None:
    check_graph_type(G, function)
    check_formula(G)


def _check_sparse(F: Any, function: str) -> None:
    if isinstance(F, nx.Graph):
        twin = _GRAPH_TWINS.get(function, f"xs.{function}")
        raise FormulaError(f"this {function} takes a SparseFormula; for a graph use {twin}")
    if not isinstance(F, SparseFormula):
        advice = advice_on(F, "xs.sparse")
        raise FormulaError(f"F must be a SparseFormula, not {type(F).__name__}{advice}")
    if function not in _WITHOUT_WORKING_ARRAYS:
        require_memory(
            _LEAST_BYTES_PER_VARIABLE * F.n_variables,
            f"{function} on {F.n_variables:,} variables",
            "renumber the variables if most are in no clause, or use a larger machine",
        )


def _guarded(
    function: Callable[P, R], parameter: str, check: Callable[[Any, str], None]
) -> Callable[P, R]:
    @wraps(function)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> R:
        if args or parameter in kwargs:
            check(args[0] if args else kwargs[parameter], function.__name__)
        return function(*args, **kwargs)

    return guarded


def takes_graph(function: Callable[P, R]) -> Callable[P, R]:
    """Check that the first argument, G, is a formula."""
    return _guarded(function, "G", check_graph)


def takes_sparse(function: Callable[P, R]) -> Callable[P, R]:
    """Check that the first argument, F, is a `SparseFormula`."""
    return _guarded(function, "F", _check_sparse)
