"""Formulas built from networkx graphs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from numbers import Real

import networkx as nx

from ..model.graph import CLAUSE, VARIABLE, node_order, remove_annotations
from ..utils.errors import FormulaError, warn
from ..utils.types import Node
from ..utils.validation import bit, bits, is_bit
from ..utils.wording import brief, counted


def tseitin_formula(
    graph: nx.Graph, *, charges: Mapping[Node, int] | Sequence[int] | None = None
) -> nx.Graph:
    """Build the Tseitin formula of a graph: a variable for each edge and a clause for each node.

    The clause of a node says that the edges at the node sum to its charge. The formula is
    satisfiable exactly if the charges of every connected component have an even sum.

    Parameters
    ----------
    graph : networkx.Graph
        Any graph, directed or not, with or without parallel edges. Directions are ignored. A
        self-loop meets its node twice and cancels, so its variable is in no clause.
    charges : dict or sequence of bits, optional
        The charge of each node, as a sequence in node order or as a dict, in which a missing node
        has the charge 0. By default only the first node has the charge 1, which makes the formula
        unsatisfiable.

    Returns
    -------
    networkx.Graph
        A formula whose clauses are the nodes of `graph`, and whose variables are its edges as
        ``graph.edges`` lists them: ``(u, v)``, or ``(u, v, key)`` in a multigraph. If a node
        already has such a name, the variable is called ``("edge", (u, v))``. Attributes are not
        copied.

    See Also
    --------
    from_bipartite : Read a bipartite graph as the factor graph itself.
    unsat_certificate : The clauses of a component whose charges have an odd sum.

    Examples
    --------
    >>> G = xs.tseitin_formula(nx.cycle_graph("abc"))
    >>> xs.variables(G), xs.clauses(G), xs.is_satisfiable(G)
    ([('a', 'b'), ('a', 'c'), ('b', 'c')], ['a', 'b', 'c'], False)
    >>> xs.count_solutions(xs.tseitin_formula(nx.cycle_graph("abc"), charges={"a": 1, "c": 1}))
    2
    """
    _require_graph(graph, "graph")
    nodes = node_order(graph)
    if charges is None:
        charges = dict.fromkeys(nodes[:1], 1)
    charge = _bits_by_node(charges, nodes, "charges", "a node of the graph")

    ends = {}
    for edge in _edges_in_order(graph, nodes):
        x: Node = edge
        while x in graph or x in ends:  # the name is taken
            x = ("edge", x)
        ends[x] = edge[:2]
    G = nx.Graph()
    G.add_nodes_from(ends, bipartite=VARIABLE)
    G.add_nodes_from((a, {"bipartite": CLAUSE, "parity": charge.get(a, 0)}) for a in nodes)
    G.add_edges_from(
        (x, a, {"negated": False}) for x, (u, v) in ends.items() if u != v for a in (u, v)
    )
    return G


def from_bipartite(
    B: nx.Graph,
    *,
    clauses: Iterable[Node] | Hashable | None = None,
    parity: int | Mapping[Node, int] | Sequence[int] | None = None,
) -> nx.Graph:
    """Turn any bipartite networkx graph into a formula, with a literal for each edge.

    Parallel edges cancel in pairs, since x ⊕ x = 0. An edge of weight 0 is no literal, and an edge
    with ``negated=True`` is a negated one. Directions are ignored.

    Parameters
    ----------
    B : networkx.Graph
        A bipartite graph or multigraph.
    clauses : collection of nodes, or one value, optional
        The nodes that become clauses, or the value of the attribute ``bipartite`` that marks
        them, which is 1 by default. All other nodes become variables. networkx's
        ``from_biadjacency_matrix`` marks the *rows* with 0, so a check matrix needs ``clauses=0``.
    parity : int, dict or sequence of bits, optional
        What the XOR of each clause's literals must be. One bit applies to every clause, a dict
        gives it by clause, and a sequence in the order of the clauses. If this argument gives a
        clause no parity, the clause keeps its own attribute ``parity``, or else has the parity 0.

    Returns
    -------
    networkx.Graph
        A formula with the names and attributes of B, except for messages, marks and peeling
        rounds. The nodes keep their order, unless `clauses` lists the clauses in another order.

    Warns
    -----
    FormulaWarning
        If a weight is even but not 0. Such an edge counts as one literal, although it may stand
        for parallel edges that cancel. The function also warns if `parity` is a single bit and
        a clause's own attribute ``parity`` has the other value. A dict or a sequence replaces the
        attribute without a warning.

    See Also
    --------
    from_matrix : A formula straight from a check matrix.
    configuration_formula : A random formula in which no edges cancel, so that degrees are exact.
    tseitin_formula : A formula from a graph that need not be bipartite.

    Notes
    -----
    Before version 0.2.0, one bit for `parity` applied only to the clauses without an attribute
    ``parity``. To get that result, pass a dict of those clauses::

        parity={a: 1 for a in clauses if "parity" not in B.nodes[a]}

    Examples
    --------
    >>> B = nx.MultiGraph([("a", "x"), ("a", "y"), ("a", "z"), ("a", "z")])
    >>> G = xs.from_bipartite(B, clauses=["a"], parity=1)
    >>> xs.variables(G), list(G["a"]), xs.rhs(G, "a")
    (['x', 'y', 'z'], ['x', 'y'], 1)
    """
    _require_graph(B, "B")
    nodes = node_order(B)
    chosen = _clause_nodes(B, nodes, CLAUSE if clauses is None else clauses)
    if parity is None:
        given = {}
    elif isinstance(parity, Iterable):
        given = _bits_by_node(parity, list(chosen), "parity", "a clause")
    else:
        given = _one_parity(B, chosen, bit(parity, "parity"))

    G = nx.Graph()
    G.graph.update(B.graph)
    G.add_nodes_from((x, {**B.nodes[x], "bipartite": VARIABLE}) for x in nodes if x not in chosen)
    for a in chosen:
        own = given.get(a, B.nodes[a].get("parity", 0))
        data = {**B.nodes[a], "bipartite": CLAUSE, "parity": bit(own, f"the parity of {a!r}")}
        G.add_nodes_from([(a, data)])

    even_weights = []
    for u, v, data in B.edges(data=True):
        weight = data.get("weight", 1)
        if weight == 0:
            continue
        if (u in chosen) == (v in chosen):
            kind = "clauses" if u in chosen else "variables"
            raise FormulaError(
                f"the edge between {u!r} and {v!r} joins two {kind}; check clauses=, or use "
                "xs.tseitin_formula for a graph that is not bipartite"
            )
        if isinstance(weight, Real) and weight % 2 == 0:
            even_weights.append((u, v, weight))
        negated = bit(data.get("negated", False), f"negated on the edge between {u!r} and {v!r}")
        if G.has_edge(u, v):  # x ⊕ x = 0 and x ⊕ ¬x = 1
            a = u if u in chosen else v
            G.nodes[a]["parity"] ^= negated ^ G.edges[u, v]["negated"]
            G.remove_edge(u, v)
        else:
            G.add_edges_from([(u, v, {**data, "negated": bool(negated)})])
    if even_weights:
        u, v, weight = even_weights[0]
        warn(
            f"the edge between {u!r} and {v!r} has the even weight {brief(weight)} and counts as "
            "one literal; if weights count parallel edges, reduce them modulo 2 first"
        )
    remove_annotations(G)
    return G


def _require_graph(graph: object, name: str) -> None:
    if not isinstance(graph, nx.Graph):
        raise FormulaError(f"{name} must be a networkx graph, not {type(graph).__name__}")


def _edges_in_order(graph: nx.Graph, nodes: list[Node]) -> list[tuple[Node, ...]]:
    """A subgraph view would list its edges, and their ends, differently in each process."""
    return list(graph.edges(nodes, keys=True) if graph.is_multigraph() else graph.edges(nodes))


def _clause_nodes(B: nx.Graph, nodes: list[Node], clauses: object) -> dict[Node, None]:
    """The clauses, as the keys of a dict so that they keep their order."""
    if isinstance(clauses, Iterable) and not isinstance(clauses, str | bytes):
        named = list(clauses)
        for a in named:
            if a not in B:
                raise FormulaError(f"clauses holds {brief(a)}, which is not a node of B")
        if isinstance(clauses, Set):
            named = [a for a in nodes if a in clauses]
        return dict.fromkeys(named)
    for node in nodes:
        if "bipartite" not in B.nodes[node]:
            raise FormulaError(
                f"node {node!r} has no attribute bipartite; list the clause nodes in clauses="
            )
    marked = dict.fromkeys(a for a in nodes if B.nodes[a]["bipartite"] == clauses)
    if not marked and (B.number_of_edges() or not is_bit(clauses)):
        raise FormulaError(
            f"no node has bipartite={brief(clauses)}; "
            "give clauses= the value that marks the clauses, or a list of them"
        )
    return marked


def _one_parity(B: nx.Graph, clauses: dict[Node, None], parity: int) -> dict[Node, int]:
    differing = [a for a in clauses if B.nodes[a].get("parity", parity) != parity]
    if differing:
        warn(
            f"parity={parity} replaces the attribute parity of "
            f"{counted(len(differing), 'clause')}, such as {differing[0]!r}; "
            "give parity a dict of just the clauses that you want to set"
        )
    return dict.fromkeys(clauses, parity)


def _bits_by_node(values: object, nodes: list[Node], name: str, kind: str) -> dict[Node, int]:
    if not isinstance(values, Mapping):
        return dict(zip(nodes, bits(values, name, len(nodes)).tolist(), strict=True))
    known = set(nodes)
    for node in values:
        if node not in known:
            raise FormulaError(f"{name} holds {brief(node)}, which is not {kind}")
    return {node: bit(value, f"{name}[{node!r}]") for node, value in values.items()}
