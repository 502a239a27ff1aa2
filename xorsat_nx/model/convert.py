"""Building formulas from clauses and matrices, and moving between the two paths."""

from collections.abc import Iterable
from numbers import Integral
from typing import TypeAlias

import networkx as nx
import numpy as np

from ..utils import validation
from ..utils.compressed_rows import pointers, row_of_entries, row_parities
from ..utils.errors import FormulaError, warn
from ..utils.limits import MAX_VARIABLES, check_graph_size
from ..utils.wording import brief
from .graph import CLAUSE, VARIABLE, nodes_on, right_side
from .guards import takes_graph, takes_sparse
from .sparse_formula import Names, SparseFormula, System, system_from_literals, unwrap, wrap

Formula: TypeAlias = nx.Graph | SparseFormula


def from_clauses(
    clauses: Iterable[Iterable[int]], parities: object = None, *, n: int | None = None
) -> nx.Graph:
    """Build a formula from lists of literals.

    Parameters
    ----------
    clauses : iterable of iterables of int
        Literals as in DIMACS: 3 is x3 and -3 its negation. A repeated variable cancels.
    parities : sequence of bits, optional
        What the XOR of each clause's literals must be; 1 by default.
    n : int, optional
        The number of variables; by default the largest that occurs.

    Returns
    -------
    networkx.Graph
        With variables ``"x1"``, ``"x2"``, ... and clauses ``"a1"``, ``"a2"``, ...

    Examples
    --------
    >>> G = xs.from_clauses([[1, -2, 3], [2, 4]])
    >>> list(G["a1"]), G.edges["x2", "a1"]
    (['x1', 'x2', 'x3'], {'negated': True})
    """
    return system_to_graph(system_from_clauses(clauses, parities, n))


def from_matrix(A: object, b: object = None) -> nx.Graph:
    """Build the formula ``A σ = b``.

    Parameters
    ----------
    A : array_like or scipy sparse array or matrix
        One row for each clause, with entries 0 and 1.
    b : sequence of bits, optional
        The right-hand side; 0 by default.

    Returns
    -------
    networkx.Graph

    Examples
    --------
    >>> xs.solve(xs.from_matrix([[1, 1], [0, 1]], [0, 1]))
    {'x1': 1, 'x2': 1}
    """
    return from_sparse(SparseFormula(A, b))


@takes_graph
def to_sparse(G: nx.Graph) -> SparseFormula:
    """Turn a graph into a `SparseFormula`.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    SparseFormula
        Column i is ``variables(G)[i]`` and row j is ``clauses(G)[j]``. It remembers the
        labels and signs for `from_sparse`, but no other attribute.
    """
    variables, clauses = nodes_on(G, VARIABLE), nodes_on(G, CLAUSE)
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
def from_sparse(F: SparseFormula, *, clauses: object = None) -> nx.Graph:
    """Turn a `SparseFormula`, or a piece of it, into a graph.

    Parameters
    ----------
    F : SparseFormula
    clauses : sequence of int or boolean mask, optional
        Keep only these clauses and their variables, under the names that they have in the whole.

    Returns
    -------
    networkx.Graph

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
    check_graph_size(system.n + system.m, len(system.indices))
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
                    f"from 1 to {'n = ' * (n is not None)}{most:,} or the negative of one"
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
    """Call this where solutions are counted."""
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
        raise FormulaError(f"a graph or a SparseFormula is needed, not {type(formula).__name__}")
    return unwrap(as_sparse(formula))
