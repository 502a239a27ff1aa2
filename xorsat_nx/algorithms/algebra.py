"""Exact linear algebra on a graph. The sparse path does the work; this gives it names."""

from collections.abc import Iterable
from typing import Any

import networkx as nx

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import CLAUSE, VARIABLE, nodes_on, require_node
from ..model.guards import takes_graph
from ..utils.limits import require_memory
from ..utils.types import Array, Node, Seed

_BYTES_PER_DICT_ENTRY = 60


def by_variable(G: nx.Graph, rows: Iterable[Array]) -> list[dict[Node, Any]]:
    names, rows = nodes_on(G, VARIABLE), list(rows)
    task = f"a list of {len(rows):,} dicts"
    require_memory(_BYTES_PER_DICT_ENTRY * len(rows) * len(names), task, "use xs.sparse")
    return [dict(zip(names, row.tolist(), strict=True)) for row in rows]


@takes_graph
def rank(G: nx.Graph) -> int:
    """Give the rank of the check matrix over GF(2).

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    int

    Examples
    --------
    >>> xs.rank(xs.from_clauses([[1, 2], [2, 3], [3, 1]]))
    2
    """
    return sparse.rank(to_sparse(G))


@takes_graph
def nullity(G: nx.Graph) -> int:
    """Give the dimension of the check matrix's kernel: the number of variables less the rank.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    int
    """
    return sparse.nullity(to_sparse(G))


@takes_graph
def count_solutions(G: nx.Graph) -> int:
    """Count the solutions.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    int
        ``2 ** nullity(G)``, or 0.
    """
    return sparse.count_solutions(to_sparse(G))


@takes_graph
def is_satisfiable(G: nx.Graph) -> bool:
    """Tell whether there is a solution.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    bool
    """
    return sparse.is_satisfiable(to_sparse(G))


@takes_graph
def kernel_basis(G: nx.Graph) -> list[dict[Node, int]]:
    """Give a basis of the kernel. Adding a kernel vector to a solution gives a solution.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    list of dict
        ``nullity(G)`` vectors, each with 0 or 1 for every variable.

    Examples
    --------
    >>> xs.kernel_basis(xs.from_clauses([[1, 2], [3]]))
    [{'x1': 1, 'x2': 1, 'x3': 0}]
    """
    return by_variable(G, sparse.kernel_basis(to_sparse(G)))


@takes_graph
def solve(G: nx.Graph) -> dict[Node, int]:
    """Find a solution, the same one every time.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    dict
        0 or 1 for every variable.

    Raises
    ------
    Unsatisfiable
    """
    return by_variable(G, [sparse.solve(to_sparse(G))])[0]


@takes_graph
def sample_solutions(G: nx.Graph, size: int, *, seed: Seed = None) -> list[dict[Node, int]]:
    """Draw independent, uniformly random solutions.

    Parameters
    ----------
    G : networkx.Graph
    size : int
        How many.
    seed : optional
        What `numpy.random.default_rng` takes.

    Returns
    -------
    list of dict

    Raises
    ------
    Unsatisfiable
    """
    return by_variable(G, sparse.sample_solutions(to_sparse(G), size, seed=seed))


@takes_graph
def unsat_certificate(G: nx.Graph) -> list[Node] | None:
    """Find clauses that sum to 0 = 1.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    list of nodes or None
        None if the formula is satisfiable.

    Examples
    --------
    >>> xs.unsat_certificate(xs.from_clauses([[1, 2], [2, 3], [1, -2]]))
    ['a1', 'a3']
    """
    rows, names = sparse.unsat_certificate(to_sparse(G)), nodes_on(G, CLAUSE)
    return None if rows is None else [names[j] for j in rows]


@takes_graph
def null_certificate(G: nx.Graph, x: Node) -> list[Node] | None:
    """Find clauses that sum to an equation in x alone. None of them can be dropped.

    Parameters
    ----------
    G : networkx.Graph
        The formula.
    x : node
        The variable.

    Returns
    -------
    list of nodes or None
        The clauses, or None if x is not null. The sum of their right-hand sides is the value of
        x in every solution.

    See Also
    --------
    null_variables : Every variable that has a certificate.
    unsat_certificate : Clauses that sum to 0 = 1.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [1, 2], [2, 4]])
    >>> xs.null_certificate(G, "x3"), xs.null_certificate(G, "x4")
    (['a1', 'a2'], None)
    """
    require_node(G, x, VARIABLE, "x")
    rows = sparse.null_certificate(to_sparse(G), nodes_on(G, VARIABLE).index(x))
    names = nodes_on(G, CLAUSE)
    return None if rows is None else [names[j] for j in rows]


@takes_graph
def null_variables(G: nx.Graph) -> set[Node]:
    """Find the variables that are 0 in every kernel vector: all solutions agree on them.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    set of nodes

    Examples
    --------
    >>> xs.null_variables(xs.from_clauses([[1, 2, 3], [1, 2]]))
    {'x3'}
    """
    (null,) = by_variable(G, [sparse.null_variables(to_sparse(G))])
    return {x for x in null if null[x]}


@takes_graph
def exact_marginals(G: nx.Graph) -> dict[Node, float]:
    """Give each variable's probability of being 1 in a uniformly random solution.

    Parameters
    ----------
    G : networkx.Graph

    Returns
    -------
    dict
        0, 1/2 or 1 for every variable.

    Raises
    ------
    Unsatisfiable
    """
    return by_variable(G, [sparse.exact_marginals(to_sparse(G))])[0]


@takes_graph
def determined_by_boundary(G: nx.Graph, x: Node, depth: int) -> bool:
    """Tell whether the values of the variables at distance ``2 * depth`` from x fix x.

    Reconstruction means that this holds at every depth for a variable that is not null.

    Parameters
    ----------
    G : networkx.Graph
    x : node
        A variable.
    depth : int
        The number of clauses between x and the boundary.

    Returns
    -------
    bool

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [2, 4, 5]])
    >>> xs.determined_by_boundary(G, "x1", 1), xs.determined_by_boundary(G, "x1", 2)
    (True, False)
    """
    require_node(G, x, VARIABLE, "x")
    return sparse.determined_by_boundary(to_sparse(G), nodes_on(G, VARIABLE).index(x), depth)
