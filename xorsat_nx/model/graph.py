"""A formula as a factor graph: its parts, its solutions and substitution."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping

import networkx as nx

from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.types import Label, Node
from ..utils.validation import bit, items
from ..utils.wording import brief
from .checked_views import checked_sides
from .guards import check_clause, check_graph_type, takes_graph

VARIABLE, CLAUSE = 0, 1
_NODE_ANNOTATIONS = ("bp_marginal", "wp_mark", "peel_round")
_EDGE_ANNOTATIONS = ("bp_to_clause", "bp_to_variable", "wp_to_clause", "wp_to_variable")
# This ends the name of the graph attribute that `message_passing` sets.
_RULE_SUFFIX = "_message_rounds"
_PARAMETERS = {
    "assignment": """assignment : dict
    The value, 0 or 1, of every variable. Other keys are ignored, so the assignment of a whole
    formula can be tried on a piece of it."""
}


@takes_graph
@documented()
def variables(G: nx.Graph) -> list[Node]:
    """List the variables of a formula.

    Parameters
    ----------
    {G}

    Returns
    -------
    list of nodes
        The variables in the graph's order. A subgraph view keeps the order of the whole graph.

    See Also
    --------
    clauses : List the clauses.

    Examples
    --------
    >>> xs.variables(xs.from_clauses([[1, -3]]))
    ['x1', 'x2', 'x3']
    """
    return nodes_on(G, VARIABLE)


@takes_graph
@documented()
def clauses(G: nx.Graph) -> list[Node]:
    """List the clauses of a formula.

    Parameters
    ----------
    {G}

    Returns
    -------
    list of nodes
        The clauses in the graph's order.

    See Also
    --------
    variables : List the variables.
    rhs : The right-hand side of a clause.

    Examples
    --------
    >>> xs.clauses(xs.from_clauses([[1, -3], [2]]))
    ['a1', 'a2']
    """
    return nodes_on(G, CLAUSE)


@documented()
def rhs(G: nx.Graph, a: Node) -> int:
    """Give the value that the XOR of a clause's variables must take.

    Parameters
    ----------
    {G}
    a : node
        A clause of the formula.

    Returns
    -------
    int
        The clause's parity, flipped once for each negated literal.

    See Also
    --------
    to_sparse : The matrix and the right-hand side of the whole formula.

    Examples
    --------
    >>> xs.rhs(xs.from_clauses([[1, -2]]), "a1")
    0
    """
    check_graph_type(G, "rhs")
    require_node(G, a, CLAUSE, "a")
    check_clause(G, a)
    return right_side(G, a)


@takes_graph
@documented(_PARAMETERS)
def violated_clauses(G: nx.Graph, assignment: Mapping[Label, int]) -> list[Node]:
    """List the clauses that an assignment violates.

    Parameters
    ----------
    {G}
    {assignment}

    Returns
    -------
    list of nodes
        The violated clauses, in the graph's order.

    See Also
    --------
    is_solution : Tell whether no clause is violated.

    Examples
    --------
    >>> G = xs.from_clauses([[1, 2], [1, -2]])
    >>> xs.violated_clauses(G, {"x1": 1, "x2": 0})
    ['a2']
    """
    _check_values(assignment, "assignment")
    for x in nodes_on(G, VARIABLE):
        if x not in assignment:
            raise FormulaError(f"assignment gives no value to the variable {x!r}")
    return [
        a
        for a in nodes_on(G, CLAUSE)
        if sum(int(assignment[x]) for x in G.adj[a]) % 2 != right_side(G, a)
    ]


@takes_graph
@documented(_PARAMETERS)
def is_solution(G: nx.Graph, assignment: Mapping[Label, int]) -> bool:
    """Tell whether an assignment satisfies every clause.

    Parameters
    ----------
    {G}
    {assignment}

    Returns
    -------
    bool
        True if no clause is violated.

    See Also
    --------
    violated_clauses : List the clauses that are violated.
    solve : Find a solution.

    Examples
    --------
    >>> xs.is_solution(xs.from_clauses([[1, 2]]), {"x1": 1, "x2": 0})
    True
    """
    return not violated_clauses(G, assignment)


@takes_graph
@documented()
def substitute(G: nx.Graph, values: Mapping[Label, int]) -> nx.Graph:
    """Replace some variables by values.

    Parameters
    ----------
    {G}
    values : dict
        The value, 0 or 1, of each variable to replace.

    Returns
    -------
    networkx.Graph
        The formula on the other variables. A clause that loses all its variables is removed if it
        holds, and stays as 0 = 1 if it does not. Messages, marks and peeling rounds are removed,
        because they described the old formula.

    See Also
    --------
    unit_clause_propagation : Also set the variables that the values force.

    Examples
    --------
    >>> H = xs.substitute(xs.from_clauses([[1, 2], [1]]), {"x1": 1})
    >>> list(H), xs.rhs(H, "a1")
    (['x2', 'a1'], 0)
    """
    _check_values(values, "values")
    for x in values:
        require_node(G, x, VARIABLE, "values")
    H = ordered_copy(G)
    assign_in_place(H, values)
    remove_annotations(H)
    return H


@takes_graph
@documented()
def subformula(G: nx.Graph, clauses: Iterable[Node]) -> nx.Graph:
    """Cut out some clauses, whole, with their variables.

    Parameters
    ----------
    {G}
    clauses : iterable of nodes
        The clauses to keep. They stay in the graph's order.

    Returns
    -------
    networkx.Graph
        A copy of these clauses and their variables, with the same names and attributes. Unlike
        ``G.subgraph``, it never cuts a variable out of a clause.

    See Also
    --------
    substitute : Replace some variables by values.
    Run.formula_at : What a run has left of some clauses.

    Examples
    --------
    >>> xs.equations(xs.subformula(xs.from_clauses([[1, 2], [2, 3, 4]]), ["a2"]))
    ['x2 ⊕ x3 ⊕ x4 = 1']
    """
    keep: set[Node] = set()
    for a in items(clauses, "clauses"):
        require_node(G, a, CLAUSE, "clauses")
        keep.update([a], G.adj[a])
    return ordered_copy(G, keep)


def assign_in_place(H: nx.Graph, values: Mapping[Label, int]) -> None:
    for x, value in values.items():
        for a, edge in H.adj[x].items():
            literal = int(value) ^ int(edge.get("negated", False))
            H.nodes[a]["parity"] = int(H.nodes[a].get("parity", 1)) ^ literal
        H.remove_node(x)
    satisfied = [a for a in nodes_on(H, CLAUSE) if not H.adj[a] and not right_side(H, a)]
    H.remove_nodes_from(satisfied)


def right_side(G: nx.Graph, a: Node) -> int:
    negations = sum(int(edge.get("negated", False)) for edge in G.adj[a].values())
    return (int(G.nodes[a].get("parity", 1)) + negations) % 2


def node_order(G: nx.Graph) -> list[Node]:
    # A small subgraph view iterates over a set, in an order that changes from process to
    # process. The graph behind it has the order that makes seeded runs repeatable.
    base = G
    while getattr(base, "_graph", None) is not None:
        base = base._graph
    return list(G) if base is G else [node for node in base if node in G]


def nodes_on(G: nx.Graph, side: int) -> list[Node]:
    """The variables or the clauses, in the graph's order."""
    if sides := checked_sides(G):
        return list(sides[side])
    side_of = dict(G.nodes(data="bipartite"))
    return [node for node in node_order(G) if side_of[node] == side]


def ordered_copy(G: nx.Graph, keep: Container[Node] | None = None) -> nx.Graph:
    """A plain copy in which every node lists its neighbours in node order.

    Ties then break alike in both APIs, however G was built, saved or relabelled.
    """
    rank = {v: i for i, v in enumerate(node_order(G)) if keep is None or v in keep}
    H = nx.Graph()
    H.graph.update(G.graph)
    H.add_nodes_from((node, G.nodes[node]) for node in rank)
    for a in rank:
        if G.nodes[a]["bipartite"] == CLAUSE:
            edges = G.adj[a]
            members = sorted((x for x in edges if x in rank), key=rank.__getitem__)
            H.add_edges_from((a, x, edges[x]) for x in members)
    return H


def remove_annotations(H: nx.Graph) -> None:
    node_keys = list(_NODE_ANNOTATIONS)
    edge_keys = list(_EDGE_ANNOTATIONS)
    for key in list(H.graph):
        if isinstance(key, str) and key.endswith(_RULE_SUFFIX):
            del H.graph[key]
            rule = key.removesuffix(_RULE_SUFFIX)
            node_keys.append(rule)
            edge_keys += [f"{rule}_to_clause", f"{rule}_to_variable"]
    for _, data in H.nodes(data=True):
        for key in node_keys:
            data.pop(key, None)
    for _, _, data in H.edges(data=True):
        for key in edge_keys:
            data.pop(key, None)


def require_node(G: nx.Graph, node: object, side: int, argument: str) -> None:
    if node not in G or G.nodes[node].get("bipartite") != side:
        raise not_in_formula(node, side, argument)


def not_in_formula(node: object, side: int, argument: str) -> FormulaError:
    kind = "clause" if side == CLAUSE else "variable"
    return FormulaError(f"{argument}: {brief(node)} is not a {kind} of the formula")


def _check_values(values: object, name: str) -> None:
    if not isinstance(values, Mapping):
        raise FormulaError(f"{name} must be a dict from variables to 0 or 1, not {brief(values)}")
    for x, value in values.items():
        bit(value, f"{name}[{x!r}]")
