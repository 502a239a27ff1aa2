"""The views of a run at each iteration. Stills, movies and the explorer paint these same scenes."""

from functools import cached_property

from xorsat_nx import sparse
from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Bits, Mask
from xorsat_nx.utils.validation import integer, one_of

from ..style import styles
from .replay import Replay
from .runs import run_title
from .scene import Scene, plain_scene, with_substituted
from .views import LOOKING_AHEAD, computed_scene, exact_scene, summary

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


class RunView:
    """The scenes of one run in one view."""

    def __init__(self, replay: Replay, view: str) -> None:
        self.replay = replay
        self.view = view
        self.looks_ahead = view in LOOKING_AHEAD
        # For each variable, the iteration from which on the view substitutes its value.
        self.set_at = replay.visited_at if self.looks_ahead else replay.run.assigned_at
        # UCP's cycles are not marked: they belong to a formula without the forced variables.
        self.marks_toxic_clauses = self.looks_ahead and replay.run.algorithm != "ucp"

    def scene(self, t: int) -> Scene:
        """What the view shows after iteration t."""
        replay = self.replay
        if self.view == "assignment":
            return replay.scene(*replay.steps_between(t - 1, t))
        is_set = self.set_at <= t
        values = replay.record.values
        rest = NumberedGraph(replay.system.substitute(is_set, values))
        of_rest = self._scene_of_rest(t, rest, ~is_set)
        scene = with_substituted(of_rest, replay.factor_graph, is_set, values)
        replay.mark_risky_choices(scene, is_set)
        if self.marks_toxic_clauses:
            # The edges keep their messages, so only the squares show a cycle.
            clauses = [a for block in replay.toxic_after(t) for a, *_ in block]
            scene.nodes[scene.n :][clauses] = styles.TOXIC_CLAUSE
        if self.looks_ahead and t < scene.n:
            x = replay.run.order[t]
            is_missed = scene.halos[x] == styles.MISSED
            scene.halos[x] = styles.NEXT_AND_MISSED if is_missed else styles.NEXT
        return scene

    def still(self, t: int | None, drawn: Mask) -> tuple[Scene, str]:
        """The scene for the option `t` of `draw`, and a title that counts the nodes in `drawn`."""
        n = self.replay.system.n
        t = n if t is None else integer(t, "t", most=n)
        scene = self.scene(t)
        headline = f"{run_title(self.replay.run)}, after iteration {t:,}"
        return scene, f"{headline}\n{summary(scene, self.view, drawn)}"

    def _scene_of_rest(self, t: int, rest: NumberedGraph, left: Mask) -> Scene:
        """The scene of the formula `rest`, which has the variables in the mask `left`."""
        if self.view != "exact":
            return computed_scene(rest, self.view)
        frozen = self.replay.freezing_times
        solution = None if self.replay.is_lost_after(t) else self._solution[left]
        return exact_scene(rest, frozen.exact[left] <= t, frozen.bp[left] <= t, solution)

    @cached_property
    def _solution(self) -> Bits:
        """A solution that agrees with the run for as long as any does."""
        run = self.replay.run
        return sparse.decimation_process(run.formula, coins=run.coins, order=run.order).assignment
