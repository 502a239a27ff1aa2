"""Movies of UCP, BPGD and the decimation process."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, as_sparse_run, free_variables
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.utils.validation import integer

from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.conflicts import value_of
from ..scenes.replay import Replay
from ..scenes.scene import Scene
from ..style import styles
from ..style.curves import CURVES
from ..style.text import ALGORITHMS
from .frames import END, PAUSE, QUICK, STEADY, Chart, Frame, MovieContent, choose_moments
from .movie import Movie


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
    factor_graph = drawable_graph(runs[0].formula)
    replays = [Replay(each, factor_graph) for each in runs]
    points = place(factor_graph, pos, replays[0].first_cycle or replays[-1].first_cycle)
    frames = (_alone if other is None else _side_by_side)(replays, max_frames)

    progress = None
    if chart:
        counts = decimation_curves(runs[0].formula, order=runs[0].order)
        curves = [(getattr(counts, name), style) for name, style in CURVES.items()]
        events = [(event.kind, event.t) for replay in replays for event in replay.events]
        events = [event for event in events if event != ("fatal", 0)]  # unsatisfiable: no choice
        progress = Chart("iteration", "variables assigned or frozen", curves, events)
    titles = [ALGORITHMS[each.algorithm] for each in runs]
    return Movie(MovieContent(factor_graph, points, titles, frames, progress))


def _alone(replays: Sequence[Replay], most: int) -> list[Frame]:
    (replay,) = replays
    n, events = replay.system.n, replay.events
    needed = {0, n} | {event.step for event in events if event.kind != "toxic"}
    notable = {event.step for event in events}
    # A merged frame reads best if it ends with an iteration.
    steps = choose_moments(replay.last_step.tolist(), needed, notable, most - 1)
    steps = choose_moments(range(n + 1), set(steps), set(), most - 1)
    frames = []
    for since, step in pairwise([-1, *steps]):
        is_choice = step > 0 and free_variables(replay.run)[replay.record.trail[step - 1]]
        seconds = STEADY if is_choice or step - since > 1 else QUICK
        frames.append(
            Frame(
                [replay.scene(step, since)],
                [replay.caption(step, since)],
                int(replay.time_of_step[step]),
                PAUSE if step in notable | {0} else seconds,
            )
        )
    return [*frames, Frame([replay.scene(n, n)], [replay.outcome()], n, END)]


def _side_by_side(replays: Sequence[Replay], most: int) -> list[Frame]:
    first, second = (replay.record for replay in replays)
    n = first.system.n
    apart_from = np.where(
        first.values != second.values, np.maximum(first.times, second.times), n + 1
    )
    parting = int(apart_from.min(initial=n + 1))
    events = [event for replay in replays for event in replay.events]
    needed = {0, n, min(parting, n)} | {event.t for event in events if event.kind != "toxic"}
    notable = {0, parting} | {event.t for event in events}

    def scene(replay: Replay, step: int, since: int, t: int) -> Scene:
        scene = replay.scene(step, since)
        scene.halos[:n][(apart_from <= t) & (scene.halos[:n] != styles.FATAL)] = styles.DIFFERS
        return scene

    frames = []
    for before, t in pairwise([-1, *choose_moments(range(n + 1), needed, notable, most - 1)]):
        scenes, captions = [], []
        for replay in replays:
            scenes.append(scene(replay, *replay.steps_between(before, t), t))
            captions.append(replay.iterations(before, t))
            if t == parting:
                here = value_of(replay.record, int(apart_from.argmin()))
                captions[-1] = f"The runs part: here {here}. {captions[-1]}"
        frames.append(Frame(scenes, captions, t, PAUSE if t in notable else STEADY))
    ends = [scene(replay, n, n, n) for replay in replays]
    return [*frames, Frame(ends, [replay.outcome() for replay in replays], n, END)]
