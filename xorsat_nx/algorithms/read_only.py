"""The read-only view of a formula that a user's own functions receive."""

from collections.abc import Callable, Reversible
from itertools import takewhile
from typing import Any, NoReturn

import networkx as nx

from ..model.graph import CLAUSE, VARIABLE, nodes_on
from ..model.results import Step
from ..utils.errors import FormulaError
from ..utils.types import Node


class _ReadOnlyAttributes(dict[str, Any]):
    """The attributes of a node, an edge or a graph. Any copy of them is a plain dict."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise FormulaError("the formula that a rule sees is read-only; change a copy of it instead")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Callable[..., dict[str, Any]], tuple[dict[str, Any]]]:
        return dict, (dict(self),)


class ReadOnlyFormula:
    """Takes over a private graph, and shows it through `view` without ever copying it."""

    def __init__(self, H: nx.Graph) -> None:
        self._graph = H
        self._sides = [dict.fromkeys(nodes_on(H, side)) for side in (VARIABLE, CLAUSE)]
        # networkx's own views protect the nodes and edges, but not their attributes.
        H.graph = _ReadOnlyAttributes(H.graph)
        for node, data in H._node.items():
            H._node[node] = _ReadOnlyAttributes(data)
        for a in self._sides[CLAUSE]:
            for x, data in H._adj[a].items():
                H._adj[a][x] = H._adj[x][a] = _ReadOnlyAttributes(data)
        self.view: nx.Graph = H.copy(as_view=True)
        self.view.__networkx_cache__ = None  # whatever networkx cached would go stale
        self.view._checked_sides = self._sides  # spares each call the check of the whole graph

    def catch_up(self, steps: Reversible[Step]) -> None:
        """Substitute the last steps of a run, which are those whose variables are still here."""
        for step in takewhile(lambda step: step.variable in self._graph, reversed(steps)):
            self._assign(step.variable, step.value)

    def _assign(self, x: Node, value: int) -> None:
        """Substitute a value as `substitute` does, in time proportional to the degree of x."""
        H = self._graph
        edges = H._adj[x]
        self._remove(x, VARIABLE)
        for a, edge in edges.items():
            parity = int(H._node[a].get("parity", 1)) ^ value ^ int(edge.get("negated", False))
            if parity or H._adj[a]:
                dict.__setitem__(H._node[a], "parity", parity)
            else:
                self._remove(a, CLAUSE)

    def _remove(self, node: Node, side: int) -> None:
        self._graph.remove_node(node)
        del self._sides[side][node]
