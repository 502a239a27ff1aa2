"""Exact linear algebra on a graph. The sparse API computes it, and this module adds the names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import networkx as nx

from .. import sparse
from ..model.convert import to_sparse
from ..model.graph import CLAUSE, VARIABLE, nodes_on, require_node
from ..model.guards import takes_graph
from ..utils.capacity import require_memory
from ..utils.docstrings import documented
from ..utils.types import Array, Node, Seed

_BYTES_PER_DICT_ENTRY = 60


def by_variable(G: nx.Graph, rows: Iterable[Array]) -> list[dict[Node, Any]]:
    """Turn each array with an entry for every variable into a dict."""
    names = nodes_on(G, VARIABLE)
    rows = list(rows)
    task = f"a list of {len(rows):,} dicts"
    require_memory(_BYTES_PER_DICT_ENTRY * len(rows) * len(names), task, "use xs.sparse")
    return [dict(zip(names, row.tolist(), strict=True)) for row in rows]


@takes_graph
@documented()
def rank(G: nx.Graph) -> int:
    """Give the rank of the check matrix over GF(2).

    Parameters
    ----------
    {G}

    Returns
    -------
    int
        The largest number of linearly independent clauses.

    Raises
    ------
    FormulaError
        If the elimination would not fit into memory. Every exact function checks this.

    See Also
    --------
    nullity : The number of variables less the rank.
    xorsat_nx.sparse.rank : The same function on arrays.

    Examples
    --------
    >>> xs.rank(xs.from_clauses([[1, 2], [2, 3], [3, 1]]))
    2
    """
    return sparse.rank(to_sparse(G))


@takes_graph
@documented()
def nullity(G: nx.Graph) -> int:
    """Give the dimension of the check matrix's kernel: the number of variables less the rank.

    Parameters
    ----------
    {G}

    Returns
    -------
    int
        The dimension. A satisfiable formula has ``2 ** nullity`` solutions.

    See Also
    --------
    rank : The number of independent clauses.
    kernel_basis : A basis of the kernel.
    xorsat_nx.sparse.nullity : The same function on arrays.

    Examples
    --------
    >>> xs.nullity(xs.from_clauses([[1, 2, 3], [3, 4]]))
    2
    """
    return sparse.nullity(to_sparse(G))


@takes_graph
@documented()
def count_solutions(G: nx.Graph) -> int:
    """Count the solutions.

    Parameters
    ----------
    {G}

    Returns
    -------
    int
        ``2 ** nullity(G)``, or 0 if the formula is unsatisfiable. Python refuses to print an
        integer of over 4,300 digits.

    See Also
    --------
    is_satisfiable : Whether there is any solution.
    sample_solutions : Some solutions at random.
    xorsat_nx.sparse.count_solutions : The same function on arrays.

    Examples
    --------
    >>> xs.count_solutions(xs.from_clauses([[1, 2, 3], [3, 4]]))
    4
    """
    return sparse.count_solutions(to_sparse(G))


@takes_graph
@documented()
def is_satisfiable(G: nx.Graph) -> bool:
    """Tell whether there is a solution.

    Parameters
    ----------
    {G}

    Returns
    -------
    bool
        True if some assignment satisfies every clause.

    See Also
    --------
    solve : One solution.
    unsat_certificate : Why there is none.
    xorsat_nx.sparse.is_satisfiable : The same function on arrays.

    Examples
    --------
    >>> xs.is_satisfiable(xs.from_clauses([[1, 2], [2, 3], [3, 1]]))
    False
    """
    return sparse.is_satisfiable(to_sparse(G))


@takes_graph
@documented()
def kernel_basis(G: nx.Graph) -> list[dict[Node, int]]:
    """Give a basis of the kernel. Adding a kernel vector to a solution gives a solution.

    Parameters
    ----------
    {G}

    Returns
    -------
    list of dict
        ``nullity(G)`` vectors, each with 0 or 1 for every variable.

    See Also
    --------
    nullity : The number of vectors in the basis.
    null_variables : The variables that are 0 in all of them.
    xorsat_nx.sparse.kernel_basis : The same function on arrays.

    Examples
    --------
    >>> xs.kernel_basis(xs.from_clauses([[1, 2], [3]]))
    [{'x1': 1, 'x2': 1, 'x3': 0}]
    """
    return by_variable(G, sparse.kernel_basis(to_sparse(G)))


@takes_graph
@documented()
def solve(G: nx.Graph) -> dict[Node, int]:
    """Find a solution.

    The result is only promised to be valid. Which solution it is may differ between releases, and
    for a very large formula between machines.

    Parameters
    ----------
    {G}

    Returns
    -------
    dict
        0 or 1 for every variable.

    Raises
    ------
    Unsatisfiable
        If the formula has no solution.

    See Also
    --------
    sample_solutions : Uniformly random solutions.
    unsat_certificate : Why there is no solution.
    xorsat_nx.sparse.solve : The same function on arrays.

    Examples
    --------
    >>> xs.solve(xs.from_clauses([[1, 2], [2]]))
    {'x1': 0, 'x2': 1}
    """
    return by_variable(G, [sparse.solve(to_sparse(G))])[0]


@takes_graph
@documented()
def sample_solutions(G: nx.Graph, size: int, *, seed: Seed = None) -> list[dict[Node, int]]:
    """Draw independent, uniformly random solutions.

    The results are only promised to be valid and uniform. A seed repeats them within a release,
    but they may differ between releases.

    Parameters
    ----------
    {G}
    size : int
        How many solutions to draw.
    {seed}

    Returns
    -------
    list of dict
        Each solution gives every variable 0 or 1.

    Raises
    ------
    Unsatisfiable
        If the formula has no solution.

    See Also
    --------
    solve : One solution, which is faster to find.
    count_solutions : How many there are.
    xorsat_nx.sparse.sample_solutions : The same function on arrays.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [3, 4]])
    >>> [xs.is_solution(G, s) for s in xs.sample_solutions(G, 2, seed=1)]
    [True, True]
    """
    return by_variable(G, sparse.sample_solutions(to_sparse(G), size, seed=seed))


@takes_graph
@documented()
def unsat_certificate(G: nx.Graph) -> list[Node] | None:
    """Find clauses that sum to 0 = 1.

    Parameters
    ----------
    {G}

    Returns
    -------
    list of nodes or None
        The clauses, of which none can be dropped, or None if the formula is satisfiable.

    See Also
    --------
    null_certificate : Clauses that fix one variable.
    xorsat_viz.draw_certificate : Draw how the clauses cancel.
    xorsat_nx.sparse.unsat_certificate : The same function on arrays.

    Examples
    --------
    >>> xs.unsat_certificate(xs.from_clauses([[1, 2], [2, 3], [1, -2]]))
    ['a1', 'a3']
    """
    rows = sparse.unsat_certificate(to_sparse(G))
    names = nodes_on(G, CLAUSE)
    return None if rows is None else [names[j] for j in rows]


@takes_graph
@documented()
def null_certificate(G: nx.Graph, x: Node) -> list[Node] | None:
    """Find clauses that sum to an equation in x alone. None of them can be dropped.

    Parameters
    ----------
    {G}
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
@documented()
def null_variables(G: nx.Graph) -> set[Node]:
    """Find the variables that are 0 in every kernel vector: all solutions agree on them.

    Parameters
    ----------
    {G}

    Returns
    -------
    set of nodes
        The null variables.

    See Also
    --------
    null_certificate : Why a variable is null.
    exact_marginals : The values that the null variables take.
    xorsat_nx.sparse.null_variables : The same function on arrays.

    Examples
    --------
    >>> xs.null_variables(xs.from_clauses([[1, 2, 3], [1, 2]]))
    {'x3'}
    """
    (null,) = by_variable(G, [sparse.null_variables(to_sparse(G))])
    return {x for x in null if null[x]}


@takes_graph
@documented()
def exact_marginals(G: nx.Graph) -> dict[Node, float]:
    """Give each variable's probability of being 1 in a uniformly random solution.

    Parameters
    ----------
    {G}

    Returns
    -------
    dict
        0, 1/2 or 1 for every variable.

    Raises
    ------
    Unsatisfiable
        If the formula has no solution.

    See Also
    --------
    belief_propagation : The marginals that BP estimates.
    null_variables : The variables whose marginal is not 1/2.
    xorsat_nx.sparse.exact_marginals : The same function on arrays.

    Examples
    --------
    >>> xs.exact_marginals(xs.from_clauses([[1, 2, 3], [1, 2]]))
    {'x1': 0.5, 'x2': 0.5, 'x3': 0.0}
    """
    return by_variable(G, [sparse.exact_marginals(to_sparse(G))])[0]


@takes_graph
@documented()
def determined_by_boundary(G: nx.Graph, x: Node, depth: int) -> bool:
    """Tell whether the values of the variables at distance ``2 * depth`` from x fix x.

    These variables are the boundary. Reconstruction means that a boundary of any fixed depth fixes
    many variables that are not null, in the limit of large formulas.

    Parameters
    ----------
    {G}
    x : node
        The variable.
    depth : int
        The number of clauses between x and the boundary.

    Returns
    -------
    bool
        True if all solutions that agree on the boundary agree on x.

    See Also
    --------
    warning_propagation : Marks the variables that a deep boundary fixes in the limit of large n.
    null_variables : The variables that need no boundary to be fixed.
    xorsat_nx.sparse.determined_by_boundary : The same function on arrays.

    Notes
    -----
    On a finite formula the boundary shrinks once the depth nears the formula's diameter, and in
    the end it is empty. Then the answer is True only for a null variable, even if WP marks x as
    frozen. While the neighbourhood of x is a tree, the answer is True exactly if WP marks x
    ``"n"`` or ``"f"`` after ``2 * depth - 1`` rounds.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2, 3], [2, 4, 5]])
    >>> xs.determined_by_boundary(G, "x1", 1), xs.determined_by_boundary(G, "x1", 2)
    (True, False)
    """
    require_node(G, x, VARIABLE, "x")
    return sparse.determined_by_boundary(to_sparse(G), nodes_on(G, VARIABLE).index(x), depth)
