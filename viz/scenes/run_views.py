"""The views of a run at each iteration. Stills, movies and the explorer paint these same scenes."""

from functools import cached_property

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import NumberedGraph, wrap
from xorsat_nx.utils.types import Bits, Indices, Mask
from xorsat_nx.utils.validation import integer, one_of

from ..style import styles
from .replay import Replay
from .runs import run_title
from .scene import Scene, plain_scene, with_substituted
from .views import LOOKING_AHEAD, PROPAGATE, core_scene, exact_scene, passing_scene, summary

RUN_VIEWS = {
    "assignment": "Assignment",
    "bp": "BP messages",
    "wp": "WP marks",
    "core": "2-core",
    "exact": "Exact against BP",
}


def chosen_view(show: str | None, *runs: sparse.Run) -> str:
    """`show`, which is checked, or else the default view of these runs."""
    if show is None:
        return "bp" if all(run.algorithm == "bpgd" for run in runs) else "assignment"
    return one_of(show, "show", tuple(RUN_VIEWS))


def heaviest_scene(factor_graph: NumberedGraph) -> Scene:
    """A scene in which every node and edge takes the most room that a run can give it."""
    scene = plain_scene(factor_graph, styles.ASSIGNED[1])
    scene.nodes[scene.n :] = styles.UNIT
    scene.halos[: scene.n] = styles.FATAL
    scene.halves[:] = styles.BP_MESSAGES[1]
    return scene


class RunViews:
    """The scenes of one run."""

    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self._visited_at = np.argsort(replay.run.order) + 1

    def set_at(self, view: str) -> Indices:
        """For each variable, the iteration from which on a view substitutes its value."""
        return self._visited_at if view in LOOKING_AHEAD else self.replay.run.assigned_at

    def marks_toxic_clauses(self, view: str) -> bool:
        """UCP's cycles are not marked: they belong to a formula without the forced variables."""
        return view in LOOKING_AHEAD and self.replay.run.algorithm != "ucp"

    def scene(self, view: str, t: int) -> Scene:
        """What a view shows after iteration t."""
        replay = self.replay
        if view == "assignment":
            return replay.scene(*replay.steps_between(t - 1, t))
        is_set = self.set_at(view) <= t
        values = replay.record.values
        rest = NumberedGraph(replay.system.substitute(is_set, values))
        of_rest = self._scene_of_rest(view, t, rest, ~is_set)
        scene = with_substituted(of_rest, replay.factor_graph, is_set, values)
        replay.mark_risky_choices(scene, is_set)
        if self.marks_toxic_clauses(view):
            # The edges keep their messages, so only the squares show a cycle.
            clauses = [a for block in replay.toxic_after(t) for a, *_ in block]
            scene.nodes[scene.n :][clauses] = styles.TOXIC_CLAUSE
        if view in LOOKING_AHEAD:
            self._mark_next_variable(scene, t)
        return scene

    def still(self, show: str | None, t: int | None, drawn: Mask) -> tuple[Scene, str]:
        """The scene for the options of `draw`, and a title that counts the nodes in `drawn`."""
        run = self.replay.run
        n = len(run.order)
        view = chosen_view(show, run)
        t = n if t is None else integer(t, "t", most=n)
        scene = self.scene(view, t)
        return scene, f"{run_title(run)}, after iteration {t:,}\n{summary(scene, view, drawn)}"

    def _scene_of_rest(self, view: str, t: int, rest: NumberedGraph, left: Mask) -> Scene:
        """The scene of the formula `rest`, which has the variables in the mask `left`."""
        F = wrap(rest.system)
        if view == "core":
            core = sparse.two_core(F)
            return core_scene(rest, np.append(core.variables, core.clauses))
        if view != "exact":
            return passing_scene(rest, PROPAGATE[view](F))
        frozen = self.replay.freezing_times
        doomed_at = self.replay.run.doomed_at
        solution = self._solution[left] if doomed_at is None or t < doomed_at else None
        return exact_scene(rest, frozen.exact[left] <= t, frozen.bp[left] <= t, solution)

    @cached_property
    def _solution(self) -> Bits:
        """A solution that agrees with the run for as long as any does."""
        run = self.replay.run
        return sparse.decimation_process(run.formula, coins=run.coins, order=run.order).assignment

    def _mark_next_variable(self, scene: Scene, t: int) -> None:
        if t < scene.n:
            x = self.replay.run.order[t]
            is_missed = scene.halos[x] == styles.MISSED
            scene.halos[x] = styles.NEXT_AND_MISSED if is_missed else styles.NEXT
