"""Building formulas from clauses and matrices, and moving between the two APIs."""

from __future__ import annotations

from collections.abc import Iterable, Set
from numbers import Integral
from typing import TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from ..utils import validation
from ..utils.capacity import MAX_VARIABLES, check_graph_size, require_memory
from ..utils.compressed_rows import pointers, row_of_entries, row_parities
from ..utils.docstrings import documented
from ..utils.errors import FormulaError, warn
from ..utils.types import MatrixLike
from ..utils.wording import brief
from .graph import CLAUSE, VARIABLE, nodes_on, right_side
from .guards import advice_on, takes_graph, takes_sparse
from .sparse_formula import (
    MATRIX_PARAMETERS,
    Names,
    SparseFormula,
    System,
    system_from_literals,
    unwrap,
    wrap,
)

Formula: TypeAlias = nx.Graph | SparseFormula

CLAUSE_PARAMETERS = {
    "literals": """clauses : iterable of iterables of int
    The literals of each clause, as in DIMACS: 3 is x3 and -3 is its negation. A variable that
    appears twice in a clause cancels.
parities : sequence of bits, optional
    For each clause, the value that the XOR of its literals must take. The default is 1.
n : int, optional
    The number of variables. The default is the largest number among the literals."""
}
_BYTES_PER_GRAPH_ELEMENT = 400  # a node or an edge with its attributes


@documented(CLAUSE_PARAMETERS)
def from_clauses(
    clauses: Iterable[Iterable[int]], parities: ArrayLike | None = None, *, n: int | None = None
) -> nx.Graph:
    """Build a formula from lists of literals.

    Parameters
    ----------
    {literals}

    Returns
    -------
    networkx.Graph
        The formula, with variables ``"x1"``, ``"x2"``, ... and clauses ``"a1"``, ``"a2"``, ...

    See Also
    --------
    from_matrix : Build a formula from a matrix.
    read_formula : Read a formula from a file.

    Examples
    --------
    >>> G = xs.from_clauses([[1, -2, 3], [2, 4]])
    >>> list(G["a1"]), G.edges["x2", "a1"]
    (['x1', 'x2', 'x3'], {'negated': True})
    """
    return system_to_graph(system_from_clauses(clauses, parities, n))


@documented(MATRIX_PARAMETERS)
def from_matrix(A: MatrixLike, b: MatrixLike | None = None) -> nx.Graph:
    """Build the formula ``A σ = b`` over GF(2).

    Parameters
    ----------
    {matrix}

    Returns
    -------
    networkx.Graph
        The formula, with variables ``"x1"``, ``"x2"``, ... and clauses ``"a1"``, ``"a2"``, ...

    See Also
    --------
    from_clauses : Build a formula from lists of literals.
    from_bipartite : Build a formula from any bipartite graph.
    SparseFormula : The same system for the sparse API.

    Examples
    --------
    >>> xs.solve(xs.from_matrix([[1, 1], [0, 1]], [0, 1]))
    {'x1': 1, 'x2': 1}
    """
    return from_sparse(SparseFormula(A, b))


@takes_graph
@documented()
def to_sparse(G: nx.Graph) -> SparseFormula:
    """Turn a graph into a `SparseFormula`.

    Parameters
    ----------
    {G}

    Returns
    -------
    SparseFormula
        The formula whose column i is ``variables(G)[i]`` and whose row j is ``clauses(G)[j]``. It
        remembers the labels and signs for `from_sparse`, but no other attribute of a node or edge.

    See Also
    --------
    from_sparse : Turn a `SparseFormula` into a graph.

    Examples
    --------
    >>> F = xs.to_sparse(xs.from_clauses([[1, -2], [2, 3]]))
    >>> F.matrix.toarray().tolist(), F.rhs.tolist()
    ([[1, 1, 0], [0, 1, 1]], [0, 1])
    """
    variables = nodes_on(G, VARIABLE)
    clauses = nodes_on(G, CLAUSE)
    column = {x: i for i, x in enumerate(variables)}
    rows = [
        sorted((column[x], int(edge.get("negated", False))) for x, edge in G.adj[a].items())
        for a in clauses
    ]
    return wrap(
        System(
            len(variables),
            pointers(np.array([len(row) for row in rows], np.int32)),
            np.array([i for row in rows for i, _ in row], np.int32),
            np.array([right_side(G, a) for a in clauses], np.uint8),
            np.array([negated for row in rows for _, negated in row], np.uint8),
            Names("x", variables),
            Names("a", clauses),
            G.graph.get("projected") is True,
        )
    )


@takes_sparse
@documented()
def from_sparse(F: SparseFormula, *, clauses: ArrayLike | Set[int] | None = None) -> nx.Graph:
    """Turn a `SparseFormula`, or a piece of it, into a graph.

    Parameters
    ----------
    {F}
    clauses : array_like of int or bool, optional
        The clauses to keep, as indices or as a mask. The graph then has only these clauses and
        their variables, under the names that they have in the whole formula.

    Returns
    -------
    networkx.Graph
        The formula as a factor graph.

    See Also
    --------
    to_sparse : Turn a graph into a `SparseFormula`.
    xorsat_nx.sparse.neighborhood : The graph around some variables of a large formula.

    Examples
    --------
    >>> F = xs.sparse.from_clauses([[1, 2], [3, 4]])
    >>> list(xs.from_sparse(F, clauses=[1]))
    ['x3', 'x4', 'a2']
    """
    system = unwrap(F)
    if clauses is not None:
        system = system.piece(validation.indices(clauses, "clauses", system.m))
    return system_to_graph(system)


def system_to_graph(system: System) -> nx.Graph:
    nodes = system.n + system.m
    edges = len(system.indices)
    check_graph_size(nodes, edges)
    task = f"a graph of {nodes:,} nodes and {edges:,} edges"
    require_memory(_BYTES_PER_GRAPH_ELEMENT * (nodes + edges), task, "use xs.sparse instead")
    variables = [system.variable_names[i] for i in range(system.n)]
    clauses = [system.clause_names[j] for j in range(system.m)]
    signs = system.signs()
    parities = system.rhs ^ row_parities(system.indptr, signs)
    G = nx.Graph(projected=True) if system.projected else nx.Graph()
    G.add_nodes_from(variables, bipartite=VARIABLE)
    G.add_nodes_from(
        (a, {"bipartite": CLAUSE, "parity": parity})
        for a, parity in zip(clauses, parities.tolist(), strict=True)
    )
    rows = row_of_entries(system.indptr).tolist()
    G.add_edges_from(
        (variables[i], clauses[j], {"negated": bool(sign)})
        for j, i, sign in zip(rows, system.indices.tolist(), signs.tolist(), strict=True)
    )
    return G


def system_from_clauses(clauses: object, parities: object, n: int | None) -> System:
    rows = [
        validation.items(clause, f"clauses[{j}]")
        for j, clause in enumerate(validation.items(clauses, "clauses"))
    ]
    most = MAX_VARIABLES if n is None else validation.integer(n, "n", most=MAX_VARIABLES)
    for j, row in enumerate(rows):
        for literal in row:
            whole = isinstance(literal, Integral) and not isinstance(literal, bool)
            if not whole or not 0 < abs(int(literal)) <= most:
                raise FormulaError(
                    f"clauses[{j}] holds {brief(literal)}, but a literal is an integer "
                    f"from 1 to {'' if n is None else 'n = '}{most:,} or the negative of one"
                )
    literals = np.array([literal for row in rows for literal in row], np.int64)
    m = len(rows)
    return system_from_literals(
        int(np.abs(literals).max(initial=0)) if n is None else most,
        pointers(np.array([len(row) for row in rows], np.int32)),
        literals,
        np.ones(m, np.uint8) if parities is None else validation.bits(parities, "parities", m),
    )


def warn_if_projected(formula: Formula) -> None:
    """Warn that counts of solutions ignore the projection that the formula's file asks for."""
    if isinstance(formula, SparseFormula):
        projected = unwrap(formula).projected
    else:
        projected = formula.graph.get("projected") is True
    if projected:
        warn(
            "the file asks for a projection ('c ind' or 'c p show'), but the solutions are "
            "counted over all variables"
        )


def as_graph(formula: Formula) -> nx.Graph:
    return from_sparse(formula) if isinstance(formula, SparseFormula) else formula


def as_sparse(formula: Formula) -> SparseFormula:
    return formula if isinstance(formula, SparseFormula) else to_sparse(formula)


def as_system(formula: Formula) -> System:
    if not isinstance(formula, nx.Graph | SparseFormula):
        raise FormulaError(
            f"a graph or a SparseFormula is needed, not {type(formula).__name__}"
            + advice_on(formula)
        )
    return unwrap(as_sparse(formula))
