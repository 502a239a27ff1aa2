"""Read-only views whose owner keeps them valid, so that no function has to check them again.

`decimate` calls a user's function in every step. If each `xs.variables(H)` in that function
checked the whole graph and then searched it for the variables, the run would be many times slower.

The fact is recorded on the view itself. A subclass of `networkx.Graph` could not carry it, because
networkx gives its class to every copy and subgraph, and those must be checked like any graph.
"""

from collections.abc import Iterable, Sequence

import networkx as nx

from ..utils.types import Node


def declare_checked(view: nx.Graph, sides: Sequence[Iterable[Node]]) -> None:
    """Record that the caller keeps this view a valid formula.

    `sides` holds the variables and the clauses in the graph's order. The caller keeps it current.
    """
    view._checked_sides = sides


def checked_sides(G: nx.Graph) -> Sequence[Iterable[Node]] | None:
    """The sides that were declared for G, or None if G is an ordinary graph."""
    return getattr(G, "_checked_sides", None)
