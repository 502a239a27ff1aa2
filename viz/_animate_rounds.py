"""Movies of message passing and of peeling."""

from itertools import pairwise
from typing import Any

import numpy as np

import xorsat_nx as xs
from xorsat_nx.model.arguments import counted, integer, one_of
from xorsat_nx.model.sparse_formula import wrap
from xorsat_nx.model.types import Array

from . import _looks as looks
from ._curves import CURVES
from ._layout import Positions, place
from ._movie import Movie
from ._scene import Formula, skeleton_of
from ._script import END, PAUSE, STEADY, Chart, Frame, Script, choose_moments
from ._views import PASSING, PROPAGATE, core_scene, passing_scene, tally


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
    kind, skeleton = one_of(kind, "kind", PASSING), skeleton_of(G)
    max_frames, n = integer(max_frames, "max_frames", least=2), skeleton.system.n
    F, points = wrap(skeleton.system), place(skeleton, pos)
    propagate = PROPAGATE[kind]
    fixed_point = propagate(F)
    last = fixed_point.rounds
    rounds = choose_moments(range(last + 1), {0, last}, set(), max_frames - 1)
    scenes = [passing_scene(skeleton, propagate(F, rounds=r)) for r in rounds]

    start = "1/2" if kind == "bp" else "f"
    frames = [Frame(scenes[:1], [f"Every message starts as {start}."], 0, PAUSE)]
    for (before, r), (old, new) in zip(pairwise(rounds), pairwise(scenes), strict=True):
        new.halos[new.nodes != old.nodes] = looks.JUST_CHANGED
        to_clauses, to_variables = (new.halves != old.halves).sum(axis=0).tolist()
        sent = [
            f"{counted(count, 'message')} to {side}"
            for count, side in ((to_variables, "variables"), (to_clauses, "clauses"))
            if count
        ]
        when = (
            f"Round {r:,} changes" if r == before + 1 else f"Rounds {before + 1:,} to {r:,} change"
        )
        caption = f"{when} {' and '.join(sent)}.\nNow: {tally(new, skeleton, kind)}."
        frames.append(Frame([new], [caption], r, STEADY))
    end = passing_scene(skeleton, fixed_point)
    caption = (
        f"No message changes any more: this is the fixed point.\n{tally(end, skeleton, kind)}."
    )
    frames.append(Frame([end], [caption], last, END))

    shown = np.searchsorted(rounds, np.arange(last + 1), side="right") - 1
    curves: list[tuple[Array, dict[str, Any]]] = []
    for label, states in _CHARTED[kind].items():
        counts = np.array([np.isin(scene.nodes[:n], states).sum() for scene in scenes])
        color = looks.LOOKS[states[0]].stroke if kind == "wp" else CURVES["bp"]["color"]
        curves.append(
            (counts[shown], {"label": label, "color": color, "lw": 3.6 - 1.2 * len(curves)})
        )
    return Movie(
        Script(skeleton, points, [PASSING[kind]], frames, Chart("round", "variables", curves))
    )


_CHARTED: dict[str, dict[str, tuple[int, ...]]] = {
    "bp": {CURVES["bp"]["label"]: looks.BP_CERTAIN},
    "wp": {f"marked {mark}": (look,) for mark, look in looks.WP_MARKS.items()},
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
    skeleton, max_frames = skeleton_of(G), integer(max_frames, "max_frames", least=2)
    n, peeling = skeleton.system.n, xs.sparse.peel(wrap(skeleton.system))
    removed_in = np.concatenate([peeling.variables, peeling.clauses])
    last, in_core = int(removed_in.max(initial=0)), removed_in == 0

    def sizes(mask: Array) -> tuple[str, str]:
        return counted(int(mask[:n].sum()), "variable"), counted(int(mask[n:].sum()), "clause")

    rule = "Each round removes every variable that is in at most one clause, with that clause."
    frames = [Frame([skeleton.scene()], [rule], 0, PAUSE)]
    for before, r in pairwise(choose_moments(range(last + 1), {0, last}, set(), max_frames - 1)):
        scene, gone = skeleton.scene(), ~in_core & (removed_in <= before)
        peeled = core_scene(skeleton, ~gone)
        scene.nodes[gone] = peeled.nodes[gone]
        scene.halves[gone[skeleton.edges].any(axis=1)] = looks.FAINT
        going = (before < removed_in) & (removed_in <= r)
        scene.halos[going] = looks.BEING_PEELED
        when = (
            f"Round {r:,} removes" if r == before + 1 else f"Rounds {before + 1:,} to {r:,} remove"
        )
        caption = "{} {} of degree at most one, and {}.".format(when, *sizes(going))
        frames.append(Frame([scene], [caption], r, 1.3 * STEADY))
    core = "Every variable left is in two clauses or more: the 2-core has {} and {}."
    caption = (
        core.format(*sizes(in_core)) if in_core.any() else "Nothing is left: the 2-core is empty."
    )
    frames.append(Frame([core_scene(skeleton, in_core)], [caption], last, END))

    curves = []
    for label, part, color, width in (
        ("variables", peeling.variables, looks.SLATE, 3),
        ("clauses", peeling.clauses, looks.INK, 1.4),
    ):
        left = len(part) - np.cumsum(np.bincount(part[part > 0], minlength=last + 1))
        curves.append((left, {"label": label, "color": color, "lw": width}))
    chart = Chart("round", "nodes left", curves)
    return Movie(Script(skeleton, place(skeleton, pos), ["Peeling"], frames, chart))
