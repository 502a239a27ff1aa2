"""Movies of message passing."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain, pairwise

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.algorithms.message_rules import MOST_MESSAGE_ROUNDS
from xorsat_nx.arrays import Formula, NumberedGraph, wrap
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Mask
from xorsat_nx.utils.validation import integer, real
from xorsat_nx.utils.wording import brief, counted, plain_name

from ..drawing.figure import LegendAndTitle
from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.limits import Curve
from ..scenes.message_views import MessageView
from ..scenes.rules import changed_messages, read_rule, rule_scenes, rule_title, verdict_tally
from ..scenes.scene import Scene
from ..scenes.views import VIEWS
from ..style import palette, styles
from ..style.text import clause_text, listing, value_text
from .frames import END, Chart, Frame, MovieContent
from .movie import Movie
from .round_frames import PARAMETERS, paced_rounds, shown_rounds, span_text

_FIXED_POINT = "No message changes any more: this is the fixed point."


@documented(PARAMETERS)
def animate_messages(
    G: Formula,
    kind: str | xs.MessageRule = "bp",
    *,
    pos: Positions | None = None,
    chart: bool = False,
    max_frames: int = 120,
    rounds: int | None = None,
    tolerance: float = 0,
    legend: bool = True,
    title: str | None = None,
    math: bool | None = None,
) -> Movie:
    """Animate message passing round by round.

    Parameters
    ----------
    {formula}
    kind : {"bp", "wp"} or MessageRule, default "bp"
        Belief Propagation, Warning Propagation or a rule of your own. BP has something to pass only
        if there is a unit clause, so `substitute` some values first. The values of a rule get a
        legend if they are few, and a colour bar for the whole movie if they are real numbers.
    {pos}
    {chart}
    {max_frames}
    rounds : int, optional
        The last round to show. By default the movie runs until the messages have settled.
    tolerance : float, default 0
        How far a number may move in a round and still count as settled, as in `message_passing`.
        It has no effect on BP and WP, whose messages settle exactly.
    {legend}
    {title}
    {math}

    Returns
    -------
    Movie
        The movie, whose frames are rendered when it is shown or saved.

    See Also
    --------
    draw : Draw the messages of one round.
    animate_peeling : Animate the rounds of peeling.

    Examples
    --------
    >>> viz.animate_messages(xs.from_clauses([[1], [1, 2]]))
    Movie(Belief Propagation, 5 frames)
    """
    passing = VIEWS.get(kind) if isinstance(kind, str) else kind
    if not isinstance(passing, xs.MessageRule | MessageView):
        raise xs.FormulaError(f"kind must be one of bp, wp or an xs.MessageRule, not {brief(kind)}")
    LegendAndTitle(legend, title, math)
    factor_graph = drawable_graph(G)
    max_frames = integer(max_frames, "max_frames", least=2)
    rounds = None if rounds is None else integer(rounds, "rounds")
    tolerance = real(tolerance, "tolerance")
    points = place(factor_graph, pos)
    if isinstance(passing, MessageView):
        name = passing.algorithm
        frames, counts = _built_in(factor_graph, passing, rounds, max_frames)
    else:
        graph = xs.from_sparse(G) if isinstance(G, xs.SparseFormula) else G
        name = rule_title(passing.name)
        frames, counts = _by_rule(graph, factor_graph, passing, rounds, tolerance, max_frames)
    titles = [name if title is None else title]
    frames = paced_rounds(frames, max_frames)
    charts = [counts] if chart else []
    return Movie(MovieContent(factor_graph, points, titles, frames, charts, legend, math))


def _built_in(
    factor_graph: NumberedGraph, view: MessageView, rounds: int | None, max_frames: int
) -> tuple[list[Frame], Chart]:
    settled = view.propagate(wrap(factor_graph.system)).rounds
    last = settled if rounds is None else min(rounds, settled)
    shown = shown_rounds(last, max_frames)
    scenes = [view.scene(factor_graph, r) for r in shown]
    changes = []
    for i, (before, r) in enumerate(pairwise(shown)):
        old, new = scenes[i : i + 2]
        heard = old if before == r - 1 else view.scene(factor_graph, r - 1)
        edge, side = _message_to_explain(heard, new)
        explanation = _explain_message(factor_graph, heard, new, edge, side)
        changes.append(f"{_changes(new.halves != old.halves)}\n{explanation}")
        scenes[i + 1] = replace(new, picked=((edge, side),))
    states = [view.tally(scene, scene.everything) for scene in scenes]
    end = _FIXED_POINT if last == settled else _stopped(last)
    frames = _frames(shown, scenes, view.start, changes, states, end)
    return frames, _verdict_chart(shown, scenes)


def _by_rule(
    G: nx.Graph,
    factor_graph: NumberedGraph,
    rule: xs.MessageRule,
    rounds: int | None,
    tolerance: float,
    max_frames: int,
) -> tuple[list[Frame], Chart]:
    graphs = chain(
        [xs.message_passing(G, rule, rounds=0)],
        xs.iter_message_passing(G, rule, rounds=rounds, tolerance=tolerance),
    )
    results = [read_rule(H, factor_graph, rule.name) for H in graphs]
    moved = [changed_messages(old, new, tolerance) for old, new in pairwise(results)]
    if rounds is not None or len(moved) == MOST_MESSAGE_ROUNDS:
        end = _stopped(len(moved))
    elif tolerance:
        end = f"No message moves by more than {tolerance:g} any more."
    else:
        end = _FIXED_POINT
    shown = shown_rounds(len(moved), max_frames)
    scenes = rule_scenes(factor_graph, rule.name, [results[r] for r in shown])
    # A message that flips and flips back within one frame has changed all the same.
    changes = [_changes(np.any(moved[before:r], axis=0)) for before, r in pairwise(shown)]
    states = [
        verdict_tally(rule.name, results[r], scene) for r, scene in zip(shown, scenes, strict=True)
    ]
    frames = _frames(shown, scenes, value_text(rule.start), changes, states, end)

    if not any((scene.nodes == len(styles.STYLES)).any() for scene in scenes):  # no colour bar
        return frames, _verdict_chart(shown, scenes)
    counts = np.array([0, *(np.count_nonzero(each) for each in moved)])
    style = {"label": "changed in the round", "color": palette.INK, "lw": 2}
    return frames, Chart(
        "round", "messages", [Curve(counts, style)], heading="Messages that change"
    )


def _stopped(last: int) -> str:
    return f"The movie stops after round {last:,}."


def _changes(changed: Mask) -> str:
    """`changed` has a row for each edge: its message to the clause, and that to the variable."""
    to_clauses, to_variables = changed.sum(axis=0).tolist()
    sides = (to_variables, "variables"), (to_clauses, "clauses")
    sent = [f"{counted(count, 'message')} to {side}" for count, side in sides if count]
    return f"{' and '.join(sent) or 'no message'}."


def _message_to_explain(old: Scene, new: Scene) -> tuple[int, int]:
    """The edge and the sending side of a message that has changed, if possible a clause's."""
    sides, edges = np.nonzero((old.halves != new.halves).T)
    return int(edges[-1]), int(sides[-1])


def _explain_message(
    factor_graph: NumberedGraph, old: Scene, new: Scene, edge: int, side: int
) -> str:
    """A sentence on how a round of BP or WP has found one message."""
    ends = factor_graph.edges
    sender = ends[edge, side]
    receiver = ends[edge, 1 - side]

    def name(node: int) -> str:
        return plain_name(factor_graph.nodes[node])

    heard = [
        f"{styles.STYLES[old.halves[other, 1 - side]].badge} from {name(ends[other, 1 - side])}"
        for other in np.flatnonzero(ends[:, side] == sender)
        if other != edge
    ]
    subject = clause_text(factor_graph.system, sender - old.n) if side else name(sender)
    reason = f"has heard {listing(heard)}" if heard else "has no other neighbour"
    message = styles.STYLES[new.halves[edge, side]].badge
    return f"{subject} {reason}, so it sends {message} to {name(receiver)}."


def _frames(
    shown: list[int],
    scenes: list[Scene],
    start: str,
    changes: list[str],
    states: list[str],
    end: str,
) -> list[Frame]:
    opening = f"Every message starts as {start}. It colours its sender's half of an edge."
    frames = [Frame(scenes[:1], [opening], 0)]
    for i, (before, r) in enumerate(pairwise(shown)):
        old, new = scenes[i : i + 2]
        halos = np.where(new.nodes != old.nodes, styles.JUST_CHANGED, new.halos)
        caption = f"{span_text(before, r, 'change')} {changes[i]}\nNow: {states[i + 1]}."
        frames.append(Frame([replace(new, halos=halos)], [caption], r))
    last = replace(scenes[-1], picked=())
    return [*frames, Frame([last], [f"{end}\n{states[-1]}."], shown[-1], END)]


def _verdict_chart(shown: list[int], scenes: list[Scene]) -> Chart:
    """How many variables have each verdict, in the frame that is on screen in each round."""
    on_screen = np.searchsorted(shown, np.arange(shown[-1] + 1), side="right") - 1
    verdicts = np.array([scene.nodes[: scene.n] for scene in scenes])
    looks = np.unique(verdicts).tolist()
    curves = []
    for look, width in zip(looks, np.linspace(3.6, 1.2, len(looks)), strict=True):
        style = scenes[0].table[look]
        line = {"label": style.meaning, "color": style.stroke, "lw": width}
        curves.append(Curve((verdicts == look).sum(axis=1)[on_screen], line))
    return Chart("round", "variables", curves, heading="Variables in each state")
