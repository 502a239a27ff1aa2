"""What one panel of a run's movie shows and says of the run's steps."""

from dataclasses import replace
from itertools import product

import numpy as np

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.compressed_rows import row_of_entries
from xorsat_nx.utils.wording import counted

from ..scenes.commentary import Commentary
from ..scenes.conflicts import value_of
from ..scenes.replay import Replay
from ..scenes.scene import Scene, missed_variables
from ..scenes.view import View
from ..style import styles
from ..style.text import clause_name, clause_text, variable_name


class Narrator:
    """Tells one run in one view.

    A movie counts its *stops* from 1. They are the run's steps if the panel stands alone and shows
    values, and otherwise its iterations.
    """

    def __init__(self, replay: Replay, view: View, is_alone: bool) -> None:
        self.replay = replay
        self.view = view
        self.commentary = Commentary(replay)
        self.is_alone = is_alone
        self.by_steps = is_alone and view.shows_values
        self.set_at = replay.step_of if self.by_steps else view.set_at(replay)

    def iteration(self, stop: int) -> int:
        """The iteration to which a stop belongs."""
        return int(self.replay.time_of_step[stop]) if self.by_steps else stop

    def scene_after(self, stop: int) -> Scene:
        """What the view shows once a stop is over, with no variable picked out as the next."""
        if self.by_steps:
            return self.replay.scene(stop, stop - 1)
        return without_next(self.view.run_scene(self.replay, stop))

    def told(self, before: int, stop: int) -> tuple[Scene, str]:
        """The scene and the caption of a stop. The frame before it showed the stop `before`."""
        replay = self.replay
        if self.by_steps:
            return replay.scene(stop, before), self.commentary.describe(stop, before)
        if self.view.looks_ahead:
            return self._announced(stop)
        steps = self.commentary.describe_iterations(before, stop)
        if self.view.shows_values:
            return replay.scene(*replay.steps_between(before, stop)), steps
        scene = self.scene_after(stop)
        summary = f"{self.view.summary(scene, scene.everything)}."
        return scene, f"{steps} {summary}" if self.is_alone else summary

    def _announced(self, t: int) -> tuple[Scene, str]:
        """What is known of the variable that iteration t visits, and what becomes of it."""
        scene = self.view.run_scene(self.replay, t - 1)
        x = int(self.replay.run.order[t - 1])
        name = variable_name(self.replay.system, x)
        missed = missed_variables(scene)
        scene, knowledge = told_to(scene, self.replay.factor_graph, x, self.is_alone)
        knowledge = knowledge or self.view.verdict(scene, x, name)
        if missed.any() and not missed[x] and self.is_alone:
            knowledge = f"BP misses {counted(int(missed.sum()), 'fixed variable')}. {knowledge}"
        return scene, f"{knowledge}. {self._action(x, scene)}"

    def _action(self, x: int, scene: Scene) -> str:
        replay = self.replay
        algorithm = replay.run.algorithm
        value = value_of(replay.record, x)
        if replay.is_copied[x]:
            return self.commentary.reason(x)
        if replay.is_free[x]:
            # In a run of `decimate` it need not be a coin that chooses.
            return f"The run chooses {value}." if algorithm == "ucp" else f"A coin sets {value}."
        if algorithm == "bpgd" and scene.nodes[x] == styles.BP_CONTRADICTED:
            return f"By convention, {value}."
        return f"The run sets {value}."


def told_to(scene: Scene, graph: NumberedGraph, x: int, with_equation: bool) -> tuple[Scene, str]:
    """Pick out a message 0 and a message 1 to x, if it has them, and say what they tell it."""
    system = graph.system
    edges = {
        styles.BP_MESSAGES.index(scene.halves[edge, 1]): edge
        for edge in np.flatnonzero(system.indices == x).tolist()
        if scene.halves[edge, 1] in styles.BP_MESSAGES
    }
    senders = row_of_entries(system.indptr)
    name_of = clause_text if with_equation and len(edges) == 1 else clause_name
    claims = [
        f"{name_of(system, senders[edge])} tells {variable_name(system, x)} to be {value}"
        for value, edge in sorted(edges.items())
    ]
    return with_picked(scene, list(edges.values())), ", but ".join(claims)


def with_picked(scene: Scene, edges: list[int]) -> Scene:
    """The scene with a band beneath these edges."""
    return replace(scene, picked=tuple(product(edges, (0, 1))))


def without_next(scene: Scene) -> Scene:
    """Take the ring off the next variable, in place."""
    scene.halos[scene.halos == styles.NEXT] = styles.NO_HALO
    scene.halos[scene.halos == styles.NEXT_AND_MISSED] = styles.MISSED
    return scene
