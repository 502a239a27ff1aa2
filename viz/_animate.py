"""Movies of UCP, BPGD and the decimation process."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

import xorsat_nx as xs
from xorsat_nx.algorithms.run import as_sparse_run
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.model.arguments import integer

from . import _looks as looks
from ._conflict import AnyRun
from ._curves import CURVES
from ._explanation import value_of
from ._history import History
from ._layout import Positions, place
from ._movie import Movie
from ._scene import Scene, skeleton_of
from ._script import END, PAUSE, QUICK, STEADY, Chart, Frame, Script, choose_moments
from ._wording import ALGORITHMS


def animate(
    run: AnyRun,
    other: AnyRun | None = None,
    *,
    pos: Positions | None = None,
    chart: bool = True,
    max_frames: int = 120,
) -> Movie:
    """Animate a run of UCP, BPGD or the decimation process.

    Parameters
    ----------
    run : Run or sparse.Run
    other : Run or sparse.Run, optional
        A second run on the same formula, to play beside the first, iteration by iteration.
        Give both the same `seed` or `coins` to see where two algorithms part.
    pos : dict, optional
        As for `draw`.
    chart : bool
        Follow the three freezing curves beside the graph.
    max_frames : int
        A longer run takes several steps in a frame. The start, the end, the fatal choice and
        every conflict keep their frames, even beyond this number.

    Returns
    -------
    Movie

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2]]), coins=[1, 1])
    >>> viz.animate(run).captions[2]
    'a1 is down to one variable and forces x2 = 0.'
    """
    runs = [as_sparse_run(each) for each in ((run,) if other is None else (run, other))]
    if runs[0].formula != runs[-1].formula:
        raise xs.FormulaError("other must be a run on the same formula as run")
    max_frames = integer(max_frames, "max_frames", least=2)
    skeleton = skeleton_of(runs[0].formula)
    histories = [History(each, skeleton) for each in runs]
    points = place(skeleton, pos, histories[0].first_cycle or histories[-1].first_cycle)
    frames = (_alone if other is None else _side_by_side)(histories, max_frames)

    progress = None
    if chart:
        counts = decimation_curves(runs[0].formula, order=runs[0].order)
        curves = [(getattr(counts, name), style) for name, style in CURVES.items()]
        events = [(event.kind, event.t) for history in histories for event in history.events]
        events = [event for event in events if event != ("fatal", 0)]  # unsatisfiable: no choice
        progress = Chart("iteration", "variables assigned or frozen", curves, events)
    titles = [ALGORITHMS[each.algorithm] for each in runs]
    return Movie(Script(skeleton, points, titles, frames, progress))


def _alone(histories: Sequence[History], most: int) -> list[Frame]:
    (history,) = histories
    n, events = history.system.n, history.events
    needed = {0, n} | {event.step for event in events if event.kind != "toxic"}
    notable = {event.step for event in events}
    # A merged frame reads best if it ends with an iteration.
    steps = choose_moments(history.last_step.tolist(), needed, notable, most - 1)
    steps = choose_moments(range(n + 1), set(steps), set(), most - 1)
    frames = []
    for since, step in pairwise([-1, *steps]):
        is_choice = step > 0 and history.run._free[history.record.trail[step - 1]]
        seconds = STEADY if is_choice or step - since > 1 else QUICK
        frames.append(
            Frame(
                [history.scene(step, since)],
                [history.caption(step, since)],
                int(history.time_of_step[step]),
                PAUSE if step in notable | {0} else seconds,
            )
        )
    return [*frames, Frame([history.scene(n, n)], [history.outcome()], n, END)]


def _side_by_side(histories: Sequence[History], most: int) -> list[Frame]:
    first, second = (history.record for history in histories)
    n = first.system.n
    apart_from = np.where(
        first.values != second.values, np.maximum(first.times, second.times), n + 1
    )
    parting = int(apart_from.min(initial=n + 1))
    events = [event for history in histories for event in history.events]
    needed = {0, n, min(parting, n)} | {event.t for event in events if event.kind != "toxic"}
    notable = {0, parting} | {event.t for event in events}

    def scene(history: History, step: int, since: int, t: int) -> Scene:
        scene = history.scene(step, since)
        scene.halos[:n][(apart_from <= t) & (scene.halos[:n] != looks.FATAL)] = looks.DIFFERS
        return scene

    frames = []
    for before, t in pairwise([-1, *choose_moments(range(n + 1), needed, notable, most - 1)]):
        scenes, captions = [], []
        for history in histories:
            scenes.append(scene(history, *history.steps_between(before, t), t))
            captions.append(history.iterations(before, t))
            if t == parting:
                here = value_of(history.record, int(apart_from.argmin()))
                captions[-1] = f"The runs part: here {here}. {captions[-1]}"
        frames.append(Frame(scenes, captions, t, PAUSE if t in notable else STEADY))
    ends = [scene(history, n, n, n) for history in histories]
    return [*frames, Frame(ends, [history.outcome() for history in histories], n, END)]
