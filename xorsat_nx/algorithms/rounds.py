"""The synchronous rounds of Belief and Warning Propagation.

A round visits only the nodes whose messages can have changed. That shortcut holds for these two
algorithms alone, so any other rule runs in `message_rules`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

import networkx as nx

from ..model.graph import CLAUSE, VARIABLE, nodes_on, ordered_copy, right_side
from ..utils.types import Node
from ..utils.validation import integer

Tally: TypeAlias = dict[Any, int]  # how many incoming messages have each value


@dataclass(frozen=True)
class Rules:
    """The rules of BP or WP. An update sees a tally of what all but its receiver have sent."""

    prefix: str  # starts the names of the edge attributes
    verdict_key: str  # names the attribute of the variables
    alphabet: tuple[Any, ...]  # the first value is every message of round 0
    to_variable: Callable[[Tally, int], Any]  # also given the clause's right-hand side
    to_clause: Callable[[Tally, Any], Any]  # also given the message of the round before
    verdict: Callable[[Tally], Any]  # from all messages that reach a variable


class MessagePassing:
    """Runs rules on a graph that it may change, with the messages as edge attributes."""

    def __init__(self, H: nx.Graph, rules: Rules) -> None:
        self.graph = H
        self.rules = rules
        self.to_clause = f"{rules.prefix}_to_clause"
        self.to_variable = f"{rules.prefix}_to_variable"
        self.rhs = {a: right_side(H, a) for a in nodes_on(H, CLAUSE)}
        self.edges = dict(H.adjacency())
        start = rules.alphabet[0]
        zeros = dict.fromkeys(rules.alphabet, 0)
        self.tally = {node: {**zeros, start: len(edges)} for node, edges in self.edges.items()}
        for a in self.rhs:
            for edge in self.edges[a].values():
                edge[self.to_clause] = edge[self.to_variable] = start

    def rounds(self) -> Iterator[None]:
        """Run the rounds until no message changes, and yield after each."""
        stale = set(self.graph)  # the nodes whose outgoing messages may change in the next round
        while changes := [change for node in stale for change in self._changes(node)]:
            stale = set()
            for receiver, edge, key, message in changes:
                tally = self.tally[receiver]
                old = edge[key]
                edge[key] = message
                tally[old] -= 1
                tally[message] += 1
                # The rules ask whether *no other* message has some value. Only a count that
                # passes between 0, 1 and 2 changes the answer, so the total work is linear.
                if tally[old] <= 1 or tally[message] <= 2:
                    stale.add(receiver)
            yield

    def _changes(self, node: Node) -> Iterator[tuple[Node, dict[str, Any], str, Any]]:
        """The messages that a node will send next round, where they differ from this round's."""
        is_clause = node in self.rhs
        heard = self.to_clause if is_clause else self.to_variable
        sent = self.to_variable if is_clause else self.to_clause
        for receiver, edge in self.edges[node].items():
            others = self.tally[node].copy()
            others[edge[heard]] -= 1
            if is_clause:
                message = self.rules.to_variable(others, self.rhs[node])
            else:
                message = self.rules.to_clause(others, edge[sent])
            if message != edge[sent]:
                yield receiver, edge, sent, message

    def annotated(self) -> nx.Graph:
        """The graph, with each variable's verdict on the current messages."""
        for x in nodes_on(self.graph, VARIABLE):
            self.graph.nodes[x][self.rules.verdict_key] = self.rules.verdict(self.tally[x])
        return self.graph

    def run(self, rounds: int | None = None) -> nx.Graph:
        for _ in islice(self.rounds(), rounds):
            pass
        return self.annotated()


def propagate(G: nx.Graph, rules: Rules, rounds: int | None) -> nx.Graph:
    if rounds is not None:
        # Each message changes at most once, so further rounds would be idle.
        rounds = min(integer(rounds, "rounds"), 2 * G.number_of_edges())
    return MessagePassing(ordered_copy(G), rules).run(rounds)


def each_round(passing: MessagePassing) -> Iterator[nx.Graph]:
    rounds = passing.rounds()
    next(rounds, None)  # round 1 counts even if it changes nothing
    yield passing.annotated().copy()
    for _ in rounds:
        yield passing.annotated().copy()
