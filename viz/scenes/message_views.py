"""The views that show messages: those of BP, of WP, and of a user's own rule."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, cast

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, NumberedGraph, wrap
from xorsat_nx.utils.types import Array, Mask
from xorsat_nx.utils.wording import brief, counted

from ..style import styles
from .rules import carries_messages, read_rule, rule_scenes, rule_title
from .scene import Scene, plain_scene
from .view import View, count, share_text

RULE_ROUNDS = "_message_rounds"  # ends the graph attribute that `message_passing` sets


class MessageView(View, ABC):
    """The messages and the verdicts of a built-in kind of message passing."""

    looks_ahead = True
    algorithm: str
    start: str  # the message that every edge has at first
    propagate: Callable[..., Any]
    # The verdicts are the attribute `node_key` of a variable, and `result_key` of a sparse result.
    node_key: str
    result_key: str
    verdicts: ClassVar[Mapping[Any, int]]  # the style of each value
    messages: ClassVar[Mapping[Any, int]]

    def scene(self, graph: NumberedGraph, rounds: int | None = None) -> Scene:
        result = self.propagate(wrap(graph.system), rounds=rounds)
        scene = plain_scene(graph)
        scene.nodes[: scene.n] = _styles(self.verdicts, getattr(result, self.result_key))
        scene.halves[:, 0] = _styles(self.messages, result.to_clause)
        scene.halves[:, 1] = _styles(self.messages, result.to_variable)
        return _with_contradictions(scene, graph)

    def summary(self, scene: Scene, drawn: Mask) -> str:
        return f"{self.algorithm}: {self.tally(scene, drawn)}"

    @abstractmethod
    def tally(self, scene: Scene, drawn: Mask) -> str:
        """Count the verdicts among the nodes in the mask `drawn`."""

    def carried(self, G: Formula, graph: NumberedGraph) -> Scene | None:
        if not carries_messages(G, graph, self.name, self.node_key):
            return None
        G = cast(nx.Graph, G)
        scene = plain_scene(graph)
        nodes = graph.nodes
        for i, x in enumerate(nodes[: scene.n]):
            scene.nodes[i] = _style(self.verdicts, G.nodes[x], self.node_key, x)
        for i, (x, a) in enumerate(graph.edges.tolist()):
            edge = nodes[x], nodes[a]
            for side, key in enumerate((f"{self.name}_to_clause", f"{self.name}_to_variable")):
                scene.halves[i, side] = _style(self.messages, G.edges[edge], key, edge)
        return _with_contradictions(scene, graph)


class Beliefs(MessageView):
    name = "bp"
    title = "BP messages"
    introduction = (
        "To find a solution, the run sets one variable after the other. In Belief Propagation "
        "(BP), clauses advise it by messages to their variables."
    )
    algorithm = "Belief Propagation"
    start = "1/2"
    propagate = staticmethod(xs.sparse.belief_propagation)
    node_key = "bp_marginal"
    result_key = "marginals"
    verdicts: ClassVar = {0.5: styles.BP_HALF, **dict(enumerate(styles.BP_CERTAIN))}
    messages: ClassVar = {0.5: styles.BP_SILENT, **dict(enumerate(styles.BP_MESSAGES))}

    def tally(self, scene: Scene, drawn: Mask) -> str:
        if contradicted := count(scene, drawn, styles.BP_CONTRADICTED):
            return f"{counted(contradicted, 'variable')} receiving both 0 and 1"
        return f"{share_text(scene, drawn, *styles.BP_CERTAIN)} seen to be fixed"

    def verdict(self, scene: Scene, x: int, name: str) -> str:
        return f"No message tells {name} its value"


class Warnings(MessageView):
    name = "wp"
    title = "WP marks"
    introduction = (
        "Warning Propagation (WP) marks a variable null (n) if clauses force it one by one, frozen "
        "(f) if cycles hold it in place, and otherwise uniform (u)."
    )
    algorithm = "Warning Propagation"
    start = "f"
    propagate = staticmethod(xs.sparse.warning_propagation)
    node_key = "wp_mark"
    result_key = "marks"
    verdicts = styles.WP_MARKS
    messages = styles.WP_MESSAGES

    def tally(self, scene: Scene, drawn: Mask) -> str:
        counts = {mark: count(scene, drawn, i) for mark, i in self.verdicts.items()}
        return "{n:,} null, {f:,} frozen, {u:,} uniform".format(**counts)


class RuleView(View):
    """What a `MessageRule` has left on a graph."""

    def __init__(self, name: str) -> None:
        self.name = name

    def picture(self, G: Formula, graph: NumberedGraph, drawn: Mask) -> tuple[Scene, str]:
        (scene,) = rule_scenes(graph, self.name, [read_rule(G, graph, self.name)])
        rounds = cast(nx.Graph, G).graph.get(self.name + RULE_ROUNDS)
        after = f" after {counted(rounds, 'round')}" if isinstance(rounds, int) else ""
        return scene, f"{rule_title(self.name)}{after}: {self.summary(scene, drawn)}"


def _styles(table: Mapping[Any, int], values: Array) -> Array:
    """The style of each value. Sums are several times faster than assignments through masks."""
    return np.asarray(sum(np.int8(style) * (values == value) for value, style in table.items()))


def _with_contradictions(scene: Scene, graph: NumberedGraph) -> Scene:
    """Mark the variables to which one clause sends BP's message 0, and another one 1."""
    receivers = (graph.system.indices.compress(scene.halves[:, 1] == s) for s in styles.BP_MESSAGES)
    zeros, ones = (np.bincount(each, minlength=scene.n) for each in receivers)
    scene.nodes[np.flatnonzero(zeros * ones)] = styles.BP_CONTRADICTED
    return scene


def _style(table: Mapping[Any, int], data: Mapping[str, Any], key: str, owner: object) -> int:
    try:
        return table[data[key]]
    except (KeyError, TypeError):
        allowed = ", ".join(map(repr, sorted(table)))
        raise xs.FormulaError(
            f"{key} of {owner!r} must be one of {allowed}, not {brief(data[key])}"
        ) from None
