"""Movies of message passing and of peeling."""

from itertools import pairwise
from typing import Any

import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, wrap
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.validation import integer, one_of
from xorsat_nx.utils.wording import counted

from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.scene import plain_scene
from ..scenes.views import PASSING, PROPAGATE, core_scene, passing_scene, tally
from ..style import palette, styles
from ..style.curves import CURVES
from .frames import END, PAUSE, STEADY, Chart, Frame, MovieContent, choose_moments
from .movie import Movie


def animate_messages(
    G: Formula, kind: str = "bp", *, pos: Positions | None = None, max_frames: int = 120
) -> Movie:
    """Animate Belief or Warning Propagation, round by round to the fixed point.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
        BP has something to pass only if there is a unit clause, so `substitute` some values.
    kind : {"bp", "wp"}
    pos : dict, optional
    max_frames : int
        Beyond it, a frame takes several rounds.

    Returns
    -------
    Movie

    Examples
    --------
    >>> viz.animate_messages(xs.from_clauses([[1], [1, 2]]))
    Movie(Belief Propagation, 5 frames)
    """
    kind, factor_graph = one_of(kind, "kind", PASSING), drawable_graph(G)
    max_frames, n = integer(max_frames, "max_frames", least=2), factor_graph.system.n
    F, points = wrap(factor_graph.system), place(factor_graph, pos)
    propagate = PROPAGATE[kind]
    fixed_point = propagate(F)
    last = fixed_point.rounds
    rounds = choose_moments(range(last + 1), {0, last}, set(), max_frames - 1)
    scenes = [passing_scene(factor_graph, propagate(F, rounds=r)) for r in rounds]

    start = "1/2" if kind == "bp" else "f"
    frames = [Frame(scenes[:1], [f"Every message starts as {start}."], 0, PAUSE)]
    for (before, r), (old, new) in zip(pairwise(rounds), pairwise(scenes), strict=True):
        new.halos[new.nodes != old.nodes] = styles.JUST_CHANGED
        to_clauses, to_variables = (new.halves != old.halves).sum(axis=0).tolist()
        sent = [
            f"{counted(count, 'message')} to {side}"
            for count, side in ((to_variables, "variables"), (to_clauses, "clauses"))
            if count
        ]
        when = (
            f"Round {r:,} changes" if r == before + 1 else f"Rounds {before + 1:,} to {r:,} change"
        )
        caption = f"{when} {' and '.join(sent)}.\nNow: {tally(new, factor_graph, kind)}."
        frames.append(Frame([new], [caption], r, STEADY))
    end = passing_scene(factor_graph, fixed_point)
    caption = (
        f"No message changes any more: this is the fixed point.\n{tally(end, factor_graph, kind)}."
    )
    frames.append(Frame([end], [caption], last, END))

    shown = np.searchsorted(rounds, np.arange(last + 1), side="right") - 1
    curves: list[tuple[Array, dict[str, Any]]] = []
    for label, states in _CHARTED[kind].items():
        counts = np.array([np.isin(scene.nodes[:n], states).sum() for scene in scenes])
        color = styles.STYLES[states[0]].stroke if kind == "wp" else CURVES["bp"]["color"]
        curves.append(
            (counts[shown], {"label": label, "color": color, "lw": 3.6 - 1.2 * len(curves)})
        )
    return Movie(
        MovieContent(
            factor_graph, points, [PASSING[kind]], frames, Chart("round", "variables", curves)
        )
    )


_CHARTED: dict[str, dict[str, tuple[int, ...]]] = {
    "bp": {CURVES["bp"]["label"]: styles.BP_CERTAIN},
    "wp": {f"marked {mark}": (style,) for mark, style in styles.WP_MARKS.items()},
}


def animate_peeling(G: Formula, *, pos: Positions | None = None, max_frames: int = 120) -> Movie:
    """Animate peeling, round by round down to the 2-core.

    Parameters
    ----------
    G : networkx.Graph or SparseFormula
    pos : dict, optional
    max_frames : int
        Beyond it, a frame takes several rounds.

    Returns
    -------
    Movie

    Examples
    --------
    >>> viz.animate_peeling(xs.from_clauses([[1, 2], [1, -2], [2, 3]])).captions[-1]
    'Every variable left is in two clauses or more: the 2-core has 2 variables and 2 clauses.'
    """
    factor_graph, max_frames = drawable_graph(G), integer(max_frames, "max_frames", least=2)
    n, peeling = factor_graph.system.n, xs.sparse.peel(wrap(factor_graph.system))
    removed_in = np.concatenate([peeling.variables, peeling.clauses])
    last, in_core = int(removed_in.max(initial=0)), removed_in == 0

    def sizes(mask: Array) -> tuple[str, str]:
        return counted(int(mask[:n].sum()), "variable"), counted(int(mask[n:].sum()), "clause")

    rule = "Each round removes every variable that is in at most one clause, with that clause."
    frames = [Frame([plain_scene(factor_graph)], [rule], 0, PAUSE)]
    for before, r in pairwise(choose_moments(range(last + 1), {0, last}, set(), max_frames - 1)):
        scene, gone = plain_scene(factor_graph), ~in_core & (removed_in <= before)
        peeled = core_scene(factor_graph, ~gone)
        scene.nodes[gone] = peeled.nodes[gone]
        scene.halves[gone[factor_graph.edges].any(axis=1)] = styles.FAINT
        going = (before < removed_in) & (removed_in <= r)
        scene.halos[going] = styles.BEING_PEELED
        when = (
            f"Round {r:,} removes" if r == before + 1 else f"Rounds {before + 1:,} to {r:,} remove"
        )
        caption = "{} {} of degree at most one, and {}.".format(when, *sizes(going))
        frames.append(Frame([scene], [caption], r, 1.3 * STEADY))
    core = "Every variable left is in two clauses or more: the 2-core has {} and {}."
    caption = (
        core.format(*sizes(in_core)) if in_core.any() else "Nothing is left: the 2-core is empty."
    )
    frames.append(Frame([core_scene(factor_graph, in_core)], [caption], last, END))

    curves = []
    for label, part, color, width in (
        ("variables", peeling.variables, palette.SLATE, 3),
        ("clauses", peeling.clauses, palette.INK, 1.4),
    ):
        left = len(part) - np.cumsum(np.bincount(part[part > 0], minlength=last + 1))
        curves.append((left, {"label": label, "color": color, "lw": width}))
    chart = Chart("round", "nodes left", curves)
    return Movie(MovieContent(factor_graph, place(factor_graph, pos), ["Peeling"], frames, chart))
