"""Synchronous message passing by a user's own rule, with messages of any kind."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from numbers import Number
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from ..model.graph import CLAUSE, VARIABLE, nodes_on, ordered_copy
from ..model.guards import takes_graph
from ..utils.docstrings import documented
from ..utils.errors import FormulaError, warn
from ..utils.types import Node
from ..utils.validation import integer, real
from ..utils.wording import brief, counted
from .read_only import ReadOnlyFormula

Message: TypeAlias = Any
Inboxes: TypeAlias = dict[Node, dict[Node, Message]]  # by receiver, then by sender

MOST_MESSAGE_ROUNDS = 1_000
_PARAMETERS = {
    "passing": f"""rule : MessageRule
    How the messages and the verdicts are computed.
rounds : int, optional
    How many rounds to run. By default they run until no message moves by more than `tolerance`.
    If you give no `rounds` and messages still move after {MOST_MESSAGE_ROUNDS:,} rounds, the
    function stops and issues a `FormulaWarning`.
tolerance : float
    How far a number may move in a round and still count as settled. Tuples, lists, arrays, dicts
    and dataclasses are compared entry by entry, and all other values must be equal.""",
}


@dataclass(frozen=True)
class MessageRule:
    """A message passing algorithm, given by its first message and three functions.

    Each function receives a read-only view G of the formula and a dict `incoming`, which maps
    each sender to its message of the round before. A message can be any value. The functions must
    not change the messages that they receive.

    Parameters
    ----------
    name : str
        Names the results: the edge attributes ``<name>_to_clause`` and ``<name>_to_variable``,
        and the variable attribute ``<name>``.
    start : any value
        Every message of round 0.
    to_clause : callable
        ``to_clause(G, x, a, incoming)`` returns the message from the variable x to the clause a.
        `incoming` holds the messages from the other clauses of x.
    to_variable : callable
        ``to_variable(G, a, x, incoming)`` returns the message from the clause a to the variable x.
        `incoming` holds the messages from the other variables of a.
    verdict : callable
        ``verdict(G, x, incoming)`` returns the result for the variable x. `incoming` holds the
        latest messages from all of its clauses.

    See Also
    --------
    message_passing : Run a rule on a formula.

    Examples
    --------
    This rule counts the variables of a tree.

    >>> size = xs.MessageRule(
    ...     "size",
    ...     start=0,
    ...     to_clause=lambda G, x, a, incoming: 1 + sum(incoming.values()),
    ...     to_variable=lambda G, a, x, incoming: sum(incoming.values()),
    ...     verdict=lambda G, x, incoming: 1 + sum(incoming.values()),
    ... )
    >>> xs.message_passing(xs.from_clauses([[1, 2, 3], [3, 4]]), size).nodes["x1"]["size"]
    4
    """

    name: str
    start: Message
    to_clause: Callable[[nx.Graph, Node, Node, dict[Node, Message]], Message]
    to_variable: Callable[[nx.Graph, Node, Node, dict[Node, Message]], Message]
    verdict: Callable[[nx.Graph, Node, dict[Node, Message]], Message]

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name:
            raise FormulaError(f"name must be a non-empty string, not {brief(self.name)}")
        if self.name in ("bipartite", "parity"):
            raise FormulaError(f"name cannot be {self.name!r}, an attribute of the formula itself")
        for function in ("to_clause", "to_variable", "verdict"):
            given = getattr(self, function)
            if not callable(given):
                raise FormulaError(f"{function} must be a function, not {brief(given)}")

    def __repr__(self) -> str:
        return f"MessageRule({self.name!r}, start={brief(self.start)})"


@takes_graph
@documented(_PARAMETERS)
def message_passing(
    G: nx.Graph, rule: MessageRule, *, rounds: int | None = None, tolerance: float = 0
) -> nx.Graph:
    """Run a message passing rule of your own in synchronous rounds.

    Each round computes every message in both directions from the messages of the round before.

    Parameters
    ----------
    {G}
    {passing}

    Returns
    -------
    networkx.Graph
        A copy with the verdict ``<name>`` on the variables, and the messages ``<name>_to_clause``
        and ``<name>_to_variable`` on the edges. The graph attribute ``<name>_message_rounds`` is
        the number of the round that it shows.

    See Also
    --------
    iter_message_passing : The graph after each round.
    belief_propagation : A built-in rule, which updates only the messages that change.

    Examples
    --------
    Which variables do the unit clauses force?

    >>> forced = xs.MessageRule(
    ...     "forced",
    ...     start=False,
    ...     to_clause=lambda G, x, a, incoming: any(incoming.values()),
    ...     to_variable=lambda G, a, x, incoming: all(incoming.values()),
    ...     verdict=lambda G, x, incoming: any(incoming.values()),
    ... )
    >>> H = xs.message_passing(xs.from_clauses([[1], [1, 2], [2, 3, 4]]), forced)
    >>> nx.get_node_attributes(H, "forced")
    {'x1': True, 'x2': True, 'x3': False, 'x4': False}
    """
    passing = _Passing(G, rule, rounds, tolerance)
    for _ in passing.rounds():
        pass
    return passing.annotated()


@takes_graph
@documented(_PARAMETERS)
def iter_message_passing(
    G: nx.Graph, rule: MessageRule, *, rounds: int | None = None, tolerance: float = 0
) -> Iterator[nx.Graph]:
    """Run a message passing rule of your own, round by round.

    Parameters
    ----------
    {G}
    {passing}

    Returns
    -------
    iterator of networkx.Graph
        ``message_passing(G, rule, rounds=r)`` for r = 1, 2, ... The last graph is the one that
        `message_passing` returns for the same arguments.

    See Also
    --------
    message_passing : Give only the final graph.

    Examples
    --------
    >>> def halve(G, sender, receiver, incoming):
    ...     return sum(incoming.values()) / 2
    >>> rule = xs.MessageRule("h", 1.0, halve, halve, lambda G, x, heard: sum(heard.values()))
    >>> G = xs.from_clauses([[1, 2], [1, 2]])
    >>> [H.nodes["x1"]["h"] for H in xs.iter_message_passing(G, rule, tolerance=0.2)]
    [1.0, 0.5, 0.25]
    """
    passing = _Passing(G, rule, rounds, tolerance)
    return (passing.annotated() for _ in passing.rounds())


class _Passing:
    """The messages of the current round."""

    def __init__(
        self, G: nx.Graph, rule: MessageRule, rounds: int | None, tolerance: float
    ) -> None:
        if not isinstance(rule, MessageRule):
            raise FormulaError(f"rule must be an xs.MessageRule, not {brief(rule)}")
        self.wanted = None if rounds is None else integer(rounds, "rounds")
        self.tolerance = real(tolerance, "tolerance")
        self.rule = rule
        self.graph = ReadOnlyFormula(ordered_copy(G)).view
        self.round = 0
        start = _protected(rule.start)
        self.inboxes: Inboxes = {
            node: dict.fromkeys(neighbours, start) for node, neighbours in self.graph.adjacency()
        }

    def rounds(self) -> Iterator[None]:
        """Run the rounds, and yield after each."""
        while self.round != self.wanted:
            old = self.inboxes
            new = self._next_round()
            settled = self.wanted is None and not message_moved(old, new, self.tolerance)
            if settled and self.round and not message_moved(old, new, 0):
                return  # the round before was the fixed point
            self.inboxes = new
            self.round += 1
            yield
            if settled:
                return
            if self.wanted is None and self.round == MOST_MESSAGE_ROUNDS:
                pairs = ((old[v][u], new[v][u]) for v in new for u in new[v])
                moving = sum(message_moved(*pair, self.tolerance) for pair in pairs)
                warn(
                    f"the rule {self.rule.name!r} has not settled: round {self.round:,} still "
                    f"moved {counted(moving, 'message')} by more than {self.tolerance:g}; "
                    "give rounds= or a larger tolerance="
                )
                return

    def _next_round(self) -> Inboxes:
        sent: Inboxes = {node: {} for node in self.inboxes}
        for side, update in ((VARIABLE, self.rule.to_clause), (CLAUSE, self.rule.to_variable)):
            for sender in nodes_on(self.graph, side):
                for receiver in self.inboxes[sender]:
                    others = self.inboxes[sender].copy()
                    del others[receiver]
                    sent[receiver][sender] = _protected(
                        update(self.graph, sender, receiver, others)
                    )
        return sent

    def annotated(self) -> nx.Graph:
        H = ordered_copy(self.graph)
        name = self.rule.name
        H.graph[f"{name}_message_rounds"] = self.round
        for x in nodes_on(self.graph, VARIABLE):
            H.nodes[x][name] = self.rule.verdict(self.graph, x, self.inboxes[x].copy())
            for a, edge in H.adj[x].items():
                edge[f"{name}_to_clause"] = self.inboxes[a][x]
                edge[f"{name}_to_variable"] = self.inboxes[x][a]
        return H


def _protected(message: Message) -> Message:
    """Several receivers read one message, so ``message *= ...`` must not change an array."""
    if isinstance(message, np.ndarray):
        message = message.copy()
        message.flags.writeable = False
    return message


def message_moved(old: Message, new: Message, tolerance: float) -> bool:
    """Tell whether a message changed. Its numbers may move by `tolerance` without counting."""
    if old is new:
        return False
    old, new = _plain(old), _plain(new)
    if isinstance(old, Number) and isinstance(new, Number):
        return _number_moved(old, new, tolerance)
    if isinstance(old, tuple | list) and isinstance(new, tuple | list):
        pairs = zip(old, new, strict=False)
        return len(old) != len(new) or any(message_moved(a, b, tolerance) for a, b in pairs)
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return old.keys() != new.keys() or any(
            message_moved(old[k], new[k], tolerance) for k in old
        )
    return bool(old != new)


def _number_moved(old: Message, new: Message, tolerance: float) -> bool:
    if old == new or (old != old and new != new):  # infinity and NaN can settle too
        return False
    return not abs(new - old) <= tolerance  # unlike ">", this counts a change to or from NaN


def _plain(message: Message) -> Message:
    """Turn an array or a dataclass into the number, list or dict that it holds."""
    if hasattr(message, "tolist"):
        return message.tolist()
    if is_dataclass(message):
        return {field.name: getattr(message, field.name) for field in fields(message)}
    return message
