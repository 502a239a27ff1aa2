"""The scenes of a user's `MessageRule`, whose messages and verdicts can be any values."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from numbers import Real
from string import ascii_uppercase
from typing import NamedTuple, cast

import networkx as nx
import numpy as np

from xorsat_nx.algorithms.message_rules import message_moved
from xorsat_nx.arrays import Formula, NumberedGraph
from xorsat_nx.utils.types import Array, Floats, Mask
from xorsat_nx.utils.wording import counted, plain_name

from ..style import palette, styles
from ..style.styles import Style
from ..style.text import value_text
from .scene import ColorScale, Scene, plain_scene

MOST_VALUES = len(palette.FURTHER)  # the most values that a legend tells apart
_OTHER = "other"
# Values differ in weight as well as in colour. The first two weights are also those of 0 and 1.
_LINE_WEIGHTS = (2.2, 3.8, 1.4, 3.0, 1.8, 3.4, 2.6, 1.1)


class Results(NamedTuple):
    """What a rule has left on a graph, in the order of a `NumberedGraph`."""

    verdicts: list[object]
    # For each edge, the message to its clause and then the message to its variable.
    messages: list[object]


def carries_messages(G: Formula, factor_graph: NumberedGraph, name: str, verdict: str) -> bool:
    """Whether every edge has both messages of this name, and every variable the `verdict`."""
    if not isinstance(G, nx.Graph):
        return False
    variables = factor_graph.nodes[: factor_graph.system.n]
    keys = {f"{name}_to_clause", f"{name}_to_variable"}
    return (
        len(variables) > 0
        and all(verdict in G.nodes[x] for x in variables)
        and all(keys <= data.keys() for data in G.edges.values())
    )


def read_rule(G: nx.Graph, factor_graph: NumberedGraph, name: str) -> Results:
    """The results of the rule of this name, from the attributes of G."""
    nodes = factor_graph.nodes
    keys = (f"{name}_to_clause", f"{name}_to_variable")
    edges = (G.edges[nodes[x], nodes[a]] for x, a in factor_graph.edges.tolist())
    verdicts = [G.nodes[x][name] for x in nodes[: factor_graph.system.n]]
    return Results(verdicts, [data[key] for data in edges for key in keys])


def rule_title(name: str) -> str:
    """What a drawing or a movie of this rule is called."""
    return f"The rule “{plain_name(name)}”"


def is_number(value: object) -> bool:
    """Whether a value has a place on a colour bar. Truth values, infinities and NaN have none."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    try:
        return math.isfinite(value)
    except OverflowError:  # a rule that counts can outgrow every float
        return False


def scale_of(label: str, numbers: Floats, color_map: int) -> ColorScale:
    """A scale that spans the finite numbers."""
    finite = numbers[np.isfinite(numbers)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)
    if high - low <= 1e-12 * abs(high):  # all numbers are equal, but a scale needs a width
        low -= max(0.5, abs(low) / 2)
        high += max(0.5, abs(high) / 2)
    return ColorScale(label, low, high, color_map, bool((finite % 1 == 0).all()))


def rule_scenes(factor_graph: NumberedGraph, name: str, rounds: Sequence[Results]) -> list[Scene]:
    """A scene for each round. A value has the same look in all of them."""
    name = plain_name(name)
    verdicts = _Values(value for results in rounds for value in results.verdicts)
    messages = _Values(value for results in rounds for value in results.messages)
    looks = _looks(list(verdicts.listed.values()), list(messages.listed.values()))
    of_verdicts, of_messages = _scales(name, verdicts.numbers, messages.numbers)

    # Each list of styles begins with the one for the numbers on the colour bar.
    own = [Style("variable", "variable", palette.SLATE, 1)]
    for text in verdicts.listed.values():
        color, weight, badge = looks[text]
        stroke = color or palette.SLATE
        fill = palette.tint(color, 0.4) if color else palette.WHITE
        weight = min(weight, 2.6)  # a heavier outline would crowd the marker
        own.append(Style("variable", f"{name} = {text}", stroke, weight, fill, badge))
    first_message = len(styles.STYLES) + len(own)
    own.append(Style("edge", "", palette.GREY, 2.2))
    for text in messages.listed.values():
        color, weight, _ = looks[text]
        own.append(Style("edge", f"message {text}", color or palette.GREY, weight))

    # A scale that the verdicts and the messages share is listed once.
    scales = tuple(dict.fromkeys(filter(None, (of_verdicts, of_messages))))
    scenes = []
    for r in range(len(rounds)):
        scene = plain_scene(factor_graph)
        node_colors = np.full((factor_graph.size, 4), np.nan)
        codes, node_colors[: factor_graph.system.n] = verdicts.of_round(r, len(rounds), of_verdicts)
        nodes = np.append(len(styles.STYLES) + codes, scene.nodes[factor_graph.system.n :])
        codes, half_colors = messages.of_round(r, len(rounds), of_messages)
        scenes.append(
            replace(
                scene,
                nodes=nodes,
                halves=first_message + codes.reshape(-1, 2),
                own_styles=tuple(own),
                node_colors=node_colors,
                half_colors=half_colors.reshape(-1, 2, 4),
                scales=scales,
            )
        )
    return scenes


def changed_messages(old: Results, new: Results, tolerance: float) -> Mask:
    """For each edge, whether its message to the clause and its message to the variable changed."""
    pairs = zip(old.messages, new.messages, strict=True)
    return np.array([message_moved(*pair, tolerance) for pair in pairs], bool).reshape(-1, 2)


def verdict_tally(name: str, results: Results, scene: Scene) -> str:
    """How many variables have each verdict, or else the range of the verdicts."""
    looks = scene.nodes[: len(results.verdicts)]
    on_scale = np.flatnonzero(looks == len(styles.STYLES)).tolist()
    listed = sorted(Counter(looks[looks != len(styles.STYLES)].tolist()).items())
    parts = [(count, scene.table[look].meaning) for look, count in listed]
    if on_scale:
        numbers = np.array([results.verdicts[x] for x in on_scale], float)
        low, high = f"{numbers.min():.3g}", f"{numbers.max():.3g}"
        span = f"= {low}" if low == high else f"from {low} to {high}"
        parts.insert(0, (len(on_scale), f"{plain_name(name)} {span}"))
    texts = [f"{counted(count, 'variable')} with {state}" for count, state in parts[:1]]
    texts += [f"{count:,} with {state}" for count, state in parts[1:]]
    return ", ".join(texts) or "no variables"


def key_of(value: object) -> Hashable:
    """Something to compare and count a value by, be it a list, an array or NaN."""
    if isinstance(value, float | np.floating) and math.isnan(value):
        return float, "nan"
    try:
        hash(value)
    except TypeError:
        plain = value.tolist() if isinstance(value, np.ndarray) else value
        return "unhashable", type(value).__name__, repr(plain)
    return value


class _Values:
    """The verdicts or the messages of all rounds: numbers for a colour bar, others for a legend."""

    def __init__(self, given: Iterable[object]) -> None:
        values = list(given)
        self.numbers = np.array([value if is_number(value) else np.nan for value in values], float)
        distinct = np.unique(self.numbers[~np.isnan(self.numbers)])
        # A few short numbers read better in a legend than on a colour bar.
        if len(distinct) <= MOST_VALUES and (distinct == np.round(distinct, 2)).all():
            self.numbers[:] = np.nan
        places = np.flatnonzero(np.isnan(self.numbers)).tolist()
        keys = [key_of(values[i]) for i in places]
        examples = {key: values[i] for key, i in zip(keys, places, strict=True)}
        if len(examples) > MOST_VALUES:
            common = Counter(keys).most_common(MOST_VALUES - 1)
            examples = {key: examples[key] for key, _ in common}
        self.listed = _texts(examples)
        code = {key: i for i, key in enumerate(self.listed, start=1)}
        if any(key not in code for key in keys):
            self.listed[object()] = _OTHER  # a key that no value of the user's can equal
        self.codes = np.zeros(len(values), np.int16)
        self.codes[places] = [code.get(key, len(self.listed)) for key in keys]

    def of_round(self, r: int, rounds: int, scale: ColorScale | None) -> tuple[Array, Floats]:
        """The codes and the colours of the values in round r.

        A value in `listed` has its place there as its code, counted from 1. Any other value has
        the code 0, and a colour on the scale.
        """
        codes = np.split(self.codes, rounds)[r]
        numbers = np.split(self.numbers, rounds)[r]
        return codes, scale.colors(numbers) if scale else np.full((len(codes), 4), np.nan)


def _texts(examples: dict[Hashable, object]) -> dict[Hashable, str]:
    """A different text for each value, with the numbers first and in their order."""
    texts = {key: value_text(value) for key, value in examples.items()}
    if len(set(texts.values())) < len(texts):
        texts = {key: plain_name(repr(value)) for key, value in examples.items()}
    numbers = sorted(cast(float, key) for key in texts if isinstance(key, Real))
    others = sorted((key for key in texts if key not in numbers), key=texts.__getitem__)
    return {key: texts[key] for key in [*numbers, *others]}


def _looks(verdicts: list[str], messages: list[str]) -> dict[str, tuple[str, float, str]]:
    """The colour, weight and badge of each value.

    One value that tells nothing, such as None or 0.5, gets a thin line and no colour.
    """
    texts = list(dict.fromkeys(verdicts + messages))
    looks = {"0": (palette.SKY, 2.2, "0"), "1": (palette.ORANGE, 3.8, "1")}
    looks |= {"False": (palette.SKY, 2.2, "F"), "True": (palette.ORANGE, 3.8, "T")}
    silent = next((text for text in (_OTHER, "None", "0.5") if text in texts), None)
    looks = {text: looks[text] for text in texts if text in looks}
    if len({color for color, _, _ in looks.values()}) < len(looks):  # both 1 and True occur
        looks = {}
    further = [text for text in texts if text not in looks and text != silent]
    taken = {*texts, *(badge for _, _, badge in looks.values())}
    weights = _LINE_WEIGHTS[2:] if looks else _LINE_WEIGHTS
    for i, text in enumerate(further):
        badge = text
        if len(text.strip().removeprefix("-")) != 1:
            badge = next(c for c in text + ascii_uppercase if c.isalpha() and c not in taken)
            taken.add(badge)
        # When the colours run out, a message takes one that no other message has.
        sent = {looks[other][0] for other in messages if other in looks}
        spare = palette.FURTHER[i:] or [color for color in palette.FURTHER if color not in sent]
        looks[text] = spare[0], weights[i % len(weights)], badge
    return looks if silent is None else looks | {silent: ("", 0.9, "")}


def _scales(
    name: str, verdicts: Floats, messages: Floats
) -> tuple[ColorScale | None, ColorScale | None]:
    """The scales of the verdicts and of the messages: one for both if their ranges are alike."""
    first = second = None
    if not np.isnan(verdicts).all():
        first = _rule_scale(name, verdicts, 0)
    if not np.isnan(messages).all():
        second = _rule_scale("messages", messages, 0 if first is None else 1)
    if first is None or second is None:
        return first, second
    both = _rule_scale(f"{name} and messages", np.append(verdicts, messages), 0)
    # The ranges are alike if each fills at least a quarter of the common scale.
    if 4 * min(first.high - first.low, second.high - second.low) >= both.high - both.low:
        return both, both
    return first, second


def _rule_scale(label: str, numbers: Floats, color_map: int) -> ColorScale:
    """Probabilities get 1/2 in the middle of their scale, and signed numbers get 0."""
    scale = scale_of(label, numbers, color_map)
    if 0 <= scale.low <= 0.5 <= scale.high <= 1:
        reach = max(0.5 - scale.low, scale.high - 0.5)
        if reach > 0.25:  # the numbers are spread widely enough for the whole scale from 0 to 1
            reach = 0.5
        return replace(scale, low=0.5 - reach, high=0.5 + reach)
    if scale.low < 0 < scale.high:
        reach = max(-scale.low, scale.high)
        return replace(scale, low=-reach, high=reach)
    return scale
