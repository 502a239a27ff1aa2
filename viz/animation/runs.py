"""Movies of UCP, BPGD and the decimation process."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, Formula, as_sparse_run, free_variables
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Seed
from xorsat_nx.utils.validation import integer
from xorsat_nx.utils.wording import brief

from ..drawing.figure import OPTIONS, LegendAndTitle
from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.conflicts import value_of
from ..scenes.limits import LIMITS_PARAMETER, LimitsOption, limits_for
from ..scenes.replay import Replay
from ..scenes.runs import run_title, run_to_show, ucp_steps_note
from ..scenes.scene import Scene
from ..style import styles
from ..style.curves import CURVES
from .evidence import story_scene
from .frames import END, PAUSE, QUICK, STEADY, Chart, Frame, MovieContent, choose_moments
from .movie import Movie


@documented(OPTIONS | LIMITS_PARAMETER)
def animate(
    run: AnyRun | Formula,
    other: AnyRun | None = None,
    *,
    seed: Seed = None,
    pos: Positions | None = None,
    chart: bool = True,
    max_frames: int = 120,
    limits: LimitsOption = None,
    legend: bool = True,
    title: str | Sequence[str] | None = None,
) -> Movie:
    """Animate a run of UCP, BPGD, the decimation process or a rule of your own.

    Parameters
    ----------
    run : Run, sparse.Run, networkx.Graph or SparseFormula
        The run, in any order of the variables. For a formula, the movie shows a run of UCP on it.
    other : Run or sparse.Run, optional
        A second run on the same formula, which plays beside the first, iteration by iteration.
        Give both the same `seed` or `coins` to see where two algorithms first differ.
    seed : int or numpy.random.Generator, optional
        Draws the coins if `run` is a formula. The default is 0.
    pos : dict, optional
        The point ``(x, y)`` of each node, as for `draw`. The default is a layout that keeps the
        run's first toxic cycle open.
    chart : bool, default True
        Whether to chart how many variables are fixed, fixed as BP says, and frozen by WP. The
        assigned variables count too. The chart leaves out late iterations in which little happens.
    max_frames : int, default 120
        A run with more steps than this takes several steps in a frame. The start, the end, the
        fatal choice and every conflict keep their own frames, so the movie can be longer.
    {limits}
    {legend}
    title : str or pair of str, optional
        A title in place of the algorithm and its rule, or one for each of two runs. An empty string
        gives no title.

    Returns
    -------
    Movie
        The movie, whose frames are rendered when it is shown or saved.

    See Also
    --------
    explore : Step through a run in a web page.
    draw_conflict : Draw why a run failed.
    animate_messages : Animate the rounds of message passing.

    Examples
    --------
    >>> run = xs.unit_clause_propagation(xs.from_clauses([[1, 2]]), coins=[1, 1])
    >>> viz.animate(run).captions[2]
    'a1 (x1 ⊕ x2 = 1) forces x2 = 0.'
    """
    runs = [run_to_show(run, seed), *([] if other is None else [as_sparse_run(other)])]
    if runs[0].formula != runs[-1].formula:
        raise xs.FormulaError("other must be a run on the same formula as run")
    max_frames, titles = integer(max_frames, "max_frames", least=2), _titles(runs, title)
    legend = LegendAndTitle(legend).legend
    factor_graph = drawable_graph(runs[0].formula)
    replays = [Replay(each, factor_graph) for each in runs]
    charts = [_chart(replay, limits) for replay in replays if chart]
    points = place(factor_graph, pos, replays[0].first_cycle or replays[-1].first_cycle)
    frames = (_alone if other is None else _side_by_side)(replays, max_frames)
    return Movie(MovieContent(factor_graph, points, titles, frames, charts, legend))


def _titles(runs: Sequence[xs.sparse.Run], title: str | Sequence[str] | None) -> list[str]:
    names = [run_title(run) for run in runs]
    if title is None:
        if len(runs) == 2 and names[0] == names[1]:
            names = [f"{names[0]}, {which} run" for which in ("first", "second")]
        return [
            f"{name}\n{ucp_steps_note(run)}".strip() for name, run in zip(names, runs, strict=True)
        ]
    if isinstance(title, str):
        return [title, ""][: len(runs)]
    if not isinstance(title, Sequence) or [isinstance(t, str) for t in title] != [True] * len(runs):
        raise xs.FormulaError(f"title must be one string, or one for each run, not {brief(title)}")
    return list(title)


def _chart(replay: Replay, limits: LimitsOption) -> Chart:
    run = replay.run
    counts = decimation_curves(run.formula, order=run.order)
    curves = [(getattr(counts, name), style) for name, style in CURVES.items()]
    # An unsatisfiable formula is lost before any choice.
    events = [(event.kind, event.t) for event in replay.events if event.t or event.kind != "fatal"]
    # Late iterations tell little: BP knows most variables, and nearly all that are fixed.
    n = replay.system.n
    is_busy = (counts.bp < 0.8 * n) | (np.maximum(counts.wp, counts.exact) - counts.bp > 0.05 * n)
    end = 1.3 * max([1, *np.flatnonzero(is_busy), *(t for _, t in events)]) + 2
    shown = limits_for(replay.system, run.rule, limits)
    return Chart("iteration", "variables", curves, events, shown, end)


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
        scene, caption = story_scene(replay, step, since, replay.caption(step, since))
        seconds = PAUSE if step in notable | {0} else seconds
        frames.append(Frame([scene], [caption], int(replay.time_of_step[step]), seconds))
    return [
        *frames,
        Frame([story_scene(replay, n, n)[0]], [replay.outcome()], frames[-1].time, END),
    ]


def _side_by_side(replays: Sequence[Replay], most: int) -> list[Frame]:
    first, second = (replay.record for replay in replays)
    n = first.system.n
    apart_from = np.where(
        first.values != second.values, np.maximum(first.times, second.times), n + 1
    )
    parting = int(apart_from.min(initial=n + 1))
    events = [event for replay in replays for event in replay.events]
    last = max(int(replay.time_of_step[-1]) for replay in replays)
    notable = {0, parting if parting <= last else 0} | {event.t for event in events}
    needed = {0, last, min(parting, last)} | {event.t for event in events if event.kind != "toxic"}

    def compared(scene: Scene, t: int) -> Scene:
        scene.halos[:n][(apart_from <= t) & (scene.halos[:n] != styles.FATAL)] = styles.DIFFERS
        return scene

    frames = []
    times = choose_moments(range(last + 1), needed, notable, most - 1)
    for before, t in pairwise([-1, *times]):
        scenes, captions = [], []
        for replay in replays:
            step, since = replay.steps_between(before, t)
            scene, caption = story_scene(replay, step, since, replay.iterations(before, t))
            if t == parting:
                here = value_of(replay.record, int(apart_from.argmin()))
                caption = f"The runs first differ: here {here}. {caption}"
            scenes.append(compared(scene, t))
            captions.append(caption)
        frames.append(Frame(scenes, captions, t, PAUSE if t in notable else STEADY))
    ends = [compared(story_scene(replay, n, n)[0], last) for replay in replays]
    return [*frames, Frame(ends, [replay.outcome() for replay in replays], last, END)]
