"""The read-only view of a formula that a user's own functions receive."""

from collections.abc import Callable, Iterable, Iterator, Mapping, MutableMapping
from typing import Any, TypeAlias

import networkx as nx

from ..model.checked_views import declare_checked
from ..model.graph import CLAUSE, VARIABLE, nodes_on
from ..model.results import Step
from ..utils.errors import FormulaError
from ..utils.types import Node

_DEFINING_KEYS = ("bipartite", "parity", "negated")


class _GuardedAttributes(dict[str, Any], MutableMapping[str, Any]):
    """The attributes of a node or an edge, of which those that define the formula cannot change.

    The others can, as in networkx's own views: `nx.display` stores its layout there. Any copy is a
    plain dict.
    """

    __slots__ = ()
    # The methods of dict would bypass `__setitem__` and `__delitem__`.
    clear = MutableMapping.clear
    pop = MutableMapping.pop
    popitem = MutableMapping.popitem
    setdefault = MutableMapping.setdefault
    update = MutableMapping.update
    __ior__ = None  # type: ignore[assignment]

    def __setitem__(self, key: str, value: object) -> None:
        super().__setitem__(_changeable(key), value)

    def __delitem__(self, key: str) -> None:
        super().__delitem__(_changeable(key))

    def __reduce__(self) -> tuple[Callable[..., dict[str, Any]], tuple[dict[str, Any]]]:
        return dict, (dict(self),)


def _changeable(key: str) -> str:
    if key in _DEFINING_KEYS:
        raise FormulaError("this view of the formula is read-only; change a copy of it instead")
    return key


class _InGraphOrder(dict[Node, Any]):
    """A dict by node, in which an entry that is put back returns to its old place.

    Sorting waits until somebody iterates, which takes linear time anyway. A loop runs over a copy
    of the keys, so that it may assign and undo.
    """

    loops_over_copy = True
    # The methods of dict would bypass `__iter__`, and with it the sorting.
    keys = Mapping.keys  # type: ignore[assignment]
    values = Mapping.values  # type: ignore[assignment]
    items = Mapping.items  # type: ignore[assignment]

    def __init__(self, entries: dict[Node, Any]) -> None:
        super().__init__(entries)
        self._original_order = list(entries)
        self._is_sorted = True

    def put_back(self, node: Node, value: object) -> None:
        if node not in self:  # a new key lands at the end
            self._is_sorted = False
        self[node] = value

    def __iter__(self) -> Iterator[Node]:
        if not self._is_sorted:
            self._is_sorted = True
            for node in filter(self.__contains__, self._original_order):
                self[node] = self.pop(node)  # moves the entry to the end
        nodes = super().__iter__()
        return iter(list(nodes)) if self.loops_over_copy else nodes


Change: TypeAlias = tuple[_InGraphOrder, Node, object]  # an entry, with the value that it had


class ReadOnlyFormula:
    """Takes over a private graph, and shows it through `view` without ever copying it.

    It replaces the two tables in which networkx keeps a graph, `_node` and `_adj`, by tables that
    refuse changes to the formula and that keep their order when a change is undone.
    """

    def __init__(self, H: nx.Graph) -> None:
        self._sides = [_InGraphOrder(dict.fromkeys(nodes_on(H, s))) for s in (VARIABLE, CLAUSE)]
        # networkx's own views protect the nodes and edges, but not their attributes.
        for a in self._sides[CLAUSE]:
            for x, data in H._adj[a].items():
                # Both directions of an edge share one dict.
                H._adj[a][x] = H._adj[x][a] = _GuardedAttributes(data)
            H._adj[a] = _InGraphOrder(H._adj[a])
        attributes = {node: _GuardedAttributes(data) for node, data in H._node.items()}
        H._node = self._attributes = _InGraphOrder(attributes)
        H._adj = self._edges = _InGraphOrder(H._adj)
        self.view: nx.Graph = H.copy(as_view=True)
        self.view.__networkx_cache__ = None  # whatever networkx cached would go stale
        declare_checked(self.view, self._sides)

    def substitute(self, steps: Iterable[Step]) -> list[Change]:
        """Do what `xs.substitute` does, in time proportional to the degrees of the variables.

        The result lists the changes, which `revert` takes to undo them.
        """
        changes: list[Change] = []

        def remove(node: Node, *tables: _InGraphOrder) -> None:
            for table in tables:
                value = table.pop(node)
                changes.append((table, node, value))

        for step in steps:
            x = step.variable
            for a, edge in self._edges[x].items():
                remove(x, self._edges[a])
                data = self._attributes[a]
                literal = step.value ^ int(edge.get("negated", False))
                parity = int(data.get("parity", 1)) ^ literal
                if parity or self._edges[a]:
                    changes.append((self._attributes, a, data))
                    self._attributes[a] = _GuardedAttributes(data, parity=parity)
                else:  # the clause has become 0 = 0
                    remove(a, self._attributes, self._edges, self._sides[CLAUSE])
            remove(x, self._attributes, self._edges, self._sides[VARIABLE])
        return changes

    def skip_copies(self) -> None:
        """Let loops run over the tables themselves, so that ``next(iter(view))`` copies nothing.

        This is safe only if the formula never changes during a loop over the view.
        """
        for table in (self._attributes, self._edges, *self._sides):
            table.loops_over_copy = False

    def revert(self, changes: list[Change]) -> None:
        for table, node, value in reversed(changes):
            table.put_back(node, value)
