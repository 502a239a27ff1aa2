"""Movies of UCP, BPGD and the decimation process."""

from __future__ import annotations

from collections.abc import Sequence

import xorsat_nx as xs
from xorsat_nx.arrays import AnyRun, Formula, as_sparse_run, as_system
from xorsat_nx.utils.docstrings import documented
from xorsat_nx.utils.types import Seed
from xorsat_nx.utils.validation import integer
from xorsat_nx.utils.wording import brief

from ..drawing.cascades import forest_of
from ..drawing.figure import OPTIONS, LegendAndTitle
from ..layouts.drawable import drawable_graph
from ..layouts.positions import Positions, place
from ..scenes.limits import LIMITS_PARAMETER, LimitsOption, limits_for
from ..scenes.runs import run_title, run_to_show
from ..scenes.subjects import run_view
from .cascades import CascadeStory
from .episodes import Panel
from .frames import MovieContent
from .movie import Movie
from .run_chart import run_chart
from .story import DEFAULT_FRAMES, Story


@documented(OPTIONS | LIMITS_PARAMETER)
def animate(
    run: AnyRun | Formula,
    other: AnyRun | None = None,
    *,
    show: str | None = None,
    seed: Seed = None,
    pos: Positions | None = None,
    chart: bool | None = None,
    max_frames: int = DEFAULT_FRAMES,
    limits: LimitsOption = None,
    legend: bool = True,
    title: str | Sequence[str] | None = None,
    math: bool | None = None,
) -> Movie:
    """Animate a run of UCP, BPGD, the decimation process or a rule of your own.

    The movie explains the first choice and the first forced value. If the run fails, it proves
    that a choice was fatal, shows the toxic cycle if there is one, and ends at the first
    contradiction. Its last frame gives the outcome.

    Parameters
    ----------
    run : Run, sparse.Run, networkx.Graph or SparseFormula
        The run, in any order of the variables. For a formula, the movie shows a run of UCP on it.
    other : Run or sparse.Run, optional
        A second run on the same formula, which plays beside the first, iteration by iteration.
        Give both the same `seed` or `coins` to see where two algorithms first differ.
    show : {"assignment", "bp", "wp", "core", "exact", "cascades"}, optional
        The view, as in `draw` and in the explorer. The default is "bp" if all runs are of BPGD, and
        otherwise "assignment". With "bp", "wp" and "exact", each frame picks out the variable that
        comes next and tells what is known about it. Above 300 variables the default is "cascades",
        unless you give `other` or `pos`. That movie stops at each jump of the run, takes up to
        200,000 variables, and lasts at most 40 seconds.
    seed : int or numpy.random.Generator, optional
        Draws the coins if `run` is a formula. The default is 0.
    pos : dict, optional
        The point ``(x, y)`` of each node, as for `draw`. The default is a layout that keeps the
        run's toxic cycle open.
    chart : bool, optional
        Whether to chart how many variables are fixed, fixed as BP says, and frozen by WP. The
        assigned variables count too. The chart leaves out late iterations in which little happens.
        By default there is a chart only in the view "cascades", or if you give `limits`.
    max_frames : int, default 120
        A run with more steps than this takes several steps in a frame. Each event keeps its own
        frames, so the movie can have more. A failure with its proofs takes 70 to 130 seconds.
        Other steps pass in fast forward unless the movie stays within a minute, or
        ``max_frames / 2`` seconds if that is longer. Above 120 the movie goes on beyond the first
        contradiction.
    {limits}
    {legend}
    title : str or pair of str, optional
        A title in place of the algorithm and its rule, or one for each of two runs. An empty string
        gives no title.
    {math}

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
    >>> viz.animate(run).captions[4]
    'a1 (x1 ⊕ x2 = 1) forces x2 = 0.'
    """
    runs = [run_to_show(run, seed)]
    if other is not None:
        runs.append(as_sparse_run(other))
    if runs[0].formula != runs[-1].formula:
        raise xs.FormulaError("other must be a run on the same formula as run")
    view = run_view(show, *runs, pos=pos, other=other)
    max_frames = integer(max_frames, "max_frames", least=2)
    titles = _titles(runs, title)
    LegendAndTitle(legend, math=math)
    shown = [limits_for(as_system(each.formula), each.rule, limits) for each in runs]
    panels: list[Panel | CascadeStory]
    if view.has_graph:
        story = Story(runs, drawable_graph(runs[0].formula), view, max_frames)
        panels = list(story.panels)
        forest = None
        points = place(panels[0].replay.factor_graph, pos, story.cycle)
        frames = story.frames()
    else:
        trees = CascadeStory(runs[0], shown[0])
        panels = [trees]
        forest = forest_of(trees.cascades)
        points = forest.points
        frames = trees.frames(max_frames)
    if chart is None:
        chart = bool(limits or forest)
    charts = [
        run_chart(panel.replay, panel.events(), own)
        for panel, own in zip(panels, shown, strict=True)
        if chart
    ]
    graph = panels[0].replay.factor_graph
    return Movie(MovieContent(graph, points, titles, frames, charts, legend, math, forest))


def _titles(runs: Sequence[xs.sparse.Run], title: str | Sequence[str] | None) -> list[str]:
    names = [run_title(run) for run in runs]
    if title is None:
        if len(runs) == 2 and names[0] == names[1]:
            names = [f"{names[0]}, {which} run" for which in ("first", "second")]
        return names
    if isinstance(title, str):
        return [title, ""][: len(runs)]
    if not isinstance(title, Sequence) or [isinstance(t, str) for t in title] != [True] * len(runs):
        raise xs.FormulaError(f"title must be one string, or one for each run, not {brief(title)}")
    return list(title)
