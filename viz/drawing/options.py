"""The colours, sizes and labels that a user gives to `draw`."""

import math
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from matplotlib.colors import is_color_like, to_rgba
from matplotlib.typing import ColorType

from xorsat_nx import FormulaError
from xorsat_nx.arrays import Formula, Names, NumberedGraph, System
from xorsat_nx.utils.types import Floats, Node
from xorsat_nx.utils.validation import real
from xorsat_nx.utils.wording import brief, plain_name

from ..scenes.rules import MOST_VALUES, is_number, key_of, scale_of
from ..scenes.scene import Scene
from ..style import palette
from ..style.sizes import FEW, MAX_LABELLED
from ..style.styles import NO_HALO, Kind, Style
from ..style.text import marker_labels, value_text
from ..style.theme import Theme
from .emphasis import highlighted
from .labels import Labels

# A Mapping's key type is invariant, so `Node` would refuse a dict with string keys.
Colors: TypeAlias = ColorType | Mapping[Any, ColorType | float]
Sizes: TypeAlias = float | str | Mapping[Any, float]
LabelChoice: TypeAlias = bool | Mapping[Any, object] | Collection[Node]

# For the decorator `documented`.
PROOF_LABELS = {
    "labels": """labels : bool, dict or collection of nodes, optional
    Which markers get a label, as in `draw`. A text in a dict also replaces the node's name in the
    equations and in the title."""
}


@dataclass(frozen=True)
class Options:
    """Reads the options for the `drawn` part of the formula G."""

    G: Formula | None
    whole: NumberedGraph
    drawn: NumberedGraph
    theme: Theme

    def colored(self, scene: Scene, node_color: Colors | None, edge_color: Colors | None) -> Scene:
        """The scene with the user's colours, and with the colour bars and legend lines for them."""
        if node_color is not None:
            scene, colors = self._colors(scene, node_color, "node_color")
            scene = replace(scene, node_colors=_over(colors, scene.node_colors))
        if edge_color is not None:
            scene, colors = self._colors(scene, edge_color, "edge_color")
            colors = np.repeat(colors[:, None], 2, axis=1)
            scene = replace(scene, half_colors=_over(colors, scene.half_colors))
        return scene

    def areas(self, node_size: Sizes | None) -> Floats | None:
        """Each marker's size in points², or NaN where it is left to the drawing."""
        if node_size is None:
            return None
        sizes = self._given(node_size, "node_size")
        if sizes is None:
            if not is_number(node_size):
                raise _no_form("node_size", "a number", node_size)
            return np.full(self.drawn.size, real(node_size, "node_size"))
        areas = np.full(self.drawn.size, np.nan)
        for i, size in sizes.items():
            areas[i] = real(size, f"the node_size of {self.drawn.nodes[i]!r}")
        return areas

    def labels(self, choice: LabelChoice | None, scene: Scene, center: int | None) -> Labels:
        """The texts, and which matter most: the nodes chosen, then those in some special state.

        `Labels` says what each importance allows.
        """
        importance = np.array([style.importance for style in scene.table])[scene.nodes]
        importance[scene.halos != NO_HALO] = 2
        if center is not None:
            importance[center] = 2
        if choice is not None:
            texts = self.texts(choice, wrap=True)
            # A few labels that were asked for by name may cover other nodes. Many would hide all.
            is_named = len(texts) <= FEW and not isinstance(choice, Integral | np.bool_)
            return Labels(texts, np.maximum(importance, 3 if is_named else 1))
        if self.drawn.size <= MAX_LABELLED:
            return Labels(self.texts(True, wrap=True), importance)
        groups = highlighted(scene) | (importance == 2), importance == 2
        few = next((np.flatnonzero(group).tolist() for group in groups if group.sum() <= FEW), [])
        return Labels(names_of(self.drawn, few, wrap=True), np.full(self.drawn.size, 3), placed={})

    def texts(self, choice: LabelChoice, wrap: bool = False) -> dict[int, str]:
        """The text of each node that the option `labels` chooses."""
        if isinstance(choice, Integral | np.bool_):
            return names_of(self.drawn, range(self.drawn.size if choice else 0), wrap)
        if isinstance(choice, Mapping) and not isinstance(choice, nx.reportviews.NodeView):
            given = self._by_key(choice, "labels")
            return {i: plain_name(given[i]) for i in sorted(given) if str(given[i])}
        if isinstance(choice, Iterable) and not isinstance(choice, str | bytes):
            named = list(choice)
            if all(isinstance(node, Hashable) for node in named):
                chosen = self._by_key(dict.fromkeys(named, True), "labels")
                return names_of(self.drawn, sorted(chosen), wrap)
        raise FormulaError(
            "labels must be True, False, a dict of texts by node or a list of nodes, "
            f"not {brief(choice)}"
        )

    def _colors(self, scene: Scene, option: Colors, name: str) -> tuple[Scene, Floats]:
        """An RGBA row for each node or edge, which is NaN for those that keep their look."""
        count = len(self.drawn.edges) if name == "edge_color" else self.drawn.size
        colors = np.full((count, 4), np.nan)
        given = self._given(option, name)
        if given is None:
            if not _is_color(option):
                raise _no_form(name, "a colour", option)
            colors[:] = to_rgba(option)  # type: ignore[arg-type]
            return scene, colors
        places = list(given)
        values = list(given.values())
        label = plain_name(option) if isinstance(option, str) else name.replace("_color", "s")
        if all(map(_is_color, values)):
            colors[places] = np.reshape([to_rgba(value) for value in values], (-1, 4))
        elif all(map(is_number, values)):
            numbers = np.array(values, float)
            scale = scale_of(label, numbers, len(scene.scales) % len(palette.COLOR_MAPS))
            colors[places] = scale.colors(numbers)
            scene = replace(scene, scales=(*scene.scales, scale))
        elif isinstance(option, str) or all(isinstance(v, bool | np.bool_) for v in values):
            kind: Kind = "variable" if min(places) < self.drawn.system.n else "clause"
            kind = "edge" if name == "edge_color" else kind
            used = len(scene.explained)
            lines, colors[places] = _categories(label, values, kind, used, self.theme)
            scene = replace(scene, explained=(*scene.explained, *lines))
        else:
            odd = [value for value in values if not _is_color(value) and not is_number(value)]
            cause = f"{brief(odd[0])} is neither" if odd else "it mixes the two"
            raise FormulaError(f"{name} must hold colours or finite numbers, but {cause}")
        return scene, colors

    def _given(self, option: object, name: str) -> dict[int, Any] | None:
        """The values of a dict or of an attribute by number, and None for any other option."""
        if isinstance(option, Mapping):
            return self._by_key(option, name)
        if not isinstance(option, str) or not isinstance(self.G, nx.Graph):
            return None
        of_edges = name == "edge_color"
        values = (nx.get_edge_attributes if of_edges else nx.get_node_attributes)(self.G, option)
        return self._by_key(values, name) if values else None

    def _by_key(self, values: Mapping[Any, Any], name: str) -> dict[int, Any]:
        """Keys that are not drawn are passed over, as in `pos`, unless all are unknown."""
        number = _numbers(self.drawn, name)
        found = {number[key]: value for key, value in values.items() if key in number}
        if len(values) and not found and _numbers(self.whole, name).keys().isdisjoint(values):
            kind = "an edge" if name == "edge_color" else "a node"
            first = next(iter(values))
            raise FormulaError(f"{name} names {brief(first)}, which is not {kind} of the formula")
        return {i: value for i, value in found.items() if not _is_missing(value)}


def names_of(
    factor_graph: NumberedGraph, nodes: Sequence[int], wrap: bool = False
) -> dict[int, str]:
    """The labels of the nodes with these numbers. With `wrap`, long ones take two lines."""
    labels = marker_labels((factor_graph.nodes[i] for i in nodes), wrap)
    return dict(zip(nodes, labels, strict=True))


def relabelled(system: System, labels: LabelChoice | None) -> tuple[System, set[str] | None]:
    """For a proof: the formula with the user's texts as names, and the names that markers get."""
    if labels is None or isinstance(labels, bool):
        return system, set() if labels is False else None
    whole = NumberedGraph(system)
    texts = Options(None, whole, whole, Theme(palette.WHITE)).texts(labels)
    names = [texts.get(i, node) for i, node in enumerate(whole.nodes)]
    variables = Names("", names[: system.n])
    clauses = Names("", names[system.n :])
    return replace(system, variable_names=variables, clause_names=clauses), set(texts.values())


def _numbers(factor_graph: NumberedGraph, name: str) -> dict[Hashable, int]:
    """The number of each node, or for `edge_color` of each edge, with its ends in either order."""
    nodes = factor_graph.nodes
    if name != "edge_color":
        return {node: i for i, node in enumerate(nodes)}
    ends = enumerate((nodes[x], nodes[a]) for x, a in factor_graph.edges.tolist())
    return {edge: i for i, (x, a) in ends for edge in ((x, a), (a, x))}


def _categories(
    label: str, values: list[Any], kind: Kind, used: int, theme: Theme
) -> tuple[list[Style], Floats]:
    """A line of the legend for each distinct value, and the colour of each value."""
    texts = {key_of(value): value_text(value) for value in values}
    if len(texts) > MOST_VALUES:
        raise FormulaError(
            f"the attribute {label!r} has {len(texts):,} different values that are neither "
            f"colours nor numbers, but a legend tells at most {MOST_VALUES} apart"
        )
    ordered = enumerate(sorted(texts, key=texts.__getitem__), start=used)
    color = {key: palette.FURTHER[i % MOST_VALUES] for i, key in ordered}
    lines = [
        Style(kind, f"{label} = {texts[key]}", own if kind == "edge" else palette.SLATE, 1, own)
        for key, own in color.items()
    ]
    return lines, np.array([to_rgba(theme(color[key_of(value)])) for value in values])


def _is_color(value: Any) -> bool:
    return not is_number(value) and is_color_like(value)


def _is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float | np.floating) and math.isnan(value))


def _over(colors: Floats, earlier: Floats | None) -> Floats:
    return colors if earlier is None else np.where(np.isnan(colors), earlier, colors)


def _no_form(name: str, single: str, option: object) -> FormulaError:
    owner = "edge" if name == "edge_color" else "node"
    return FormulaError(
        f"{name} must be {single}, a dict by {owner} or the name of an attribute that some "
        f"{owner} has, not {brief(option)}"
    )
