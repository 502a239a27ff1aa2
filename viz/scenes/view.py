"""What a view is. Stills, movies and the explorer ask it for their scenes and their words."""

import numpy as np

from xorsat_nx.arrays import Formula, NumberedGraph
from xorsat_nx.utils.types import Indices, Mask
from xorsat_nx.utils.wording import counted, size_text

from ..style import styles
from .replay import Replay
from .scene import Scene, missed_variables, plain_scene


class View:
    """One way to show a formula or a run. Each view overrides what differs from a plain one."""

    name: str  # the value of `show`
    title = ""  # on the explorer's button
    introduction = ""  # explains the view at the start of a movie
    of_formulas = True
    of_runs = True
    has_graph = True  # whether it paints the factor graph; if not, its scenes come from `Cascades`
    # A view that looks ahead substitutes the first t variables of a run and no forced ones, because
    # UCP leaves no unit clause for BP to start from. It shows what is known of the next variable.
    looks_ahead = False
    shows_values = False  # whether it shows the run's own steps, and nothing of the formula left

    def scene(self, graph: NumberedGraph) -> Scene:
        """The view of a formula."""
        return plain_scene(graph)

    def summary(self, scene: Scene, drawn: Mask) -> str:
        """Count what a scene shows among the nodes in the mask `drawn`."""
        return size_text(drawn[: scene.n].sum(), drawn[scene.n :].sum())

    def carried(self, G: Formula, graph: NumberedGraph) -> Scene | None:
        """The scene of the annotations that G carries for this view, if it has any."""
        return None

    def picture(self, G: Formula, graph: NumberedGraph, drawn: Mask) -> tuple[Scene, str]:
        """A scene of the whole formula, and a title that counts the nodes in the mask `drawn`."""
        scene = self.carried(G, graph) or self.scene(graph)
        return scene, self.summary(scene, drawn)

    def open_cycle(self, graph: NumberedGraph) -> list[int] | None:
        """A cycle of the formula that its layout should keep open."""
        return None

    def verdict(self, scene: Scene, x: int, name: str) -> str:
        """What the view says of the variable x with this name, unless a message tells its value."""
        return f"{name} is {styles.STYLES[scene.nodes[x]].meaning}"

    def set_at(self, replay: Replay) -> Indices:
        """For each variable, the iteration from which on the view substitutes its value."""
        return replay.visited_at if self.looks_ahead else replay.run.assigned_at

    def run_scene(self, replay: Replay, t: int) -> Scene:
        """What the view shows after iteration t."""
        is_set = self.set_at(replay) <= t
        substitution = replay.substitution(is_set)
        scene = substitution.within_whole(self.scene_of_rest(replay, t, substitution.rest, ~is_set))
        replay.mark_risky_choices(scene, is_set)
        # UCP's cycles lie in a formula without forced values.
        if self.looks_ahead and replay.run.algorithm != "ucp":
            # The edges keep their messages, so only the squares show a cycle.
            clauses = [a for block in replay.toxic_after(t) for a, *_ in block]
            scene.nodes[scene.n :][clauses] = styles.TOXIC_CLAUSE
        if self.looks_ahead and t < scene.n:
            x = replay.run.order[t]
            scene.halos[x] = styles.NEXT_AND_MISSED if missed_variables(scene)[x] else styles.NEXT
        return scene

    def scene_of_rest(self, replay: Replay, t: int, rest: NumberedGraph, left: Mask) -> Scene:
        """The view of the formula after iteration t, which has the variables in the mask `left`."""
        return self.scene(rest)


def count(scene: Scene, drawn: Mask, *wanted: int) -> int:
    """How many of the nodes in the mask `drawn` have one of these styles."""
    return int(np.isin(scene.nodes[drawn], wanted).sum())


def share_text(scene: Scene, drawn: Mask, *wanted: int) -> str:
    """How many of the variables left have one of these styles, as in "3 of 8 variables"."""
    left = int(drawn[: scene.n].sum()) - count(scene, drawn, *styles.SET_EARLIER)
    return f"{count(scene, drawn, *wanted):,} of {counted(left, 'variable')}"
