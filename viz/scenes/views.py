"""The table of all views, and those that show values, the core, fixed variables and cycles."""

from typing import cast

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, NumberedGraph, wrap
from xorsat_nx.model.signed_graph import toxic_blocks
from xorsat_nx.sparse.cycles import cyclic_links
from xorsat_nx.utils.types import Bits, Mask
from xorsat_nx.utils.wording import counted

from ..style import styles
from .cycles import is_one_cycle, light_up
from .message_views import Beliefs, Warnings
from .replay import Replay
from .scene import Scene, missed_variables, plain_scene
from .view import View, count, share_text


class Plain(View):
    name = "plain"
    of_runs = False


class Assignment(View):
    name = "assignment"
    title = "Assignment"
    introduction = (
        "To find a solution, the run sets one variable after the other. If no clause forces a "
        "value, it makes a free choice, as by tossing a coin."
    )
    of_formulas = False
    shows_values = True

    def run_scene(self, replay: Replay, t: int) -> Scene:
        return replay.scene(*replay.steps_between(t - 1, t))

    def summary(self, scene: Scene, drawn: Mask) -> str:
        violated = counted(count(scene, drawn, styles.VIOLATED), "clause")
        return f"{share_text(scene, drawn, *styles.ASSIGNED)} assigned, {violated} violated"


class Core(View):
    name = "core"
    title = "2-core"
    introduction = (
        "The 2-core is what stays if every variable that is in at most one clause is removed "
        "with that clause, again and again."
    )

    def scene(self, graph: NumberedGraph) -> Scene:
        core = xs.sparse.two_core(wrap(graph.system))
        return core_scene(graph, np.append(core.variables, core.clauses))

    def carried(self, G: Formula, graph: NumberedGraph) -> Scene | None:
        if isinstance(G, xs.SparseFormula) or not G:
            return None
        if not all("peel_round" in data for data in G.nodes.values()):
            return None
        nodes = cast(nx.Graph, G).nodes
        return core_scene(graph, np.array([nodes[v]["peel_round"] == 0 for v in graph.nodes]))

    def summary(self, scene: Scene, drawn: Mask) -> str:
        if styles.CORE_VARIABLE not in scene.nodes:
            return "The 2-core is empty"
        clauses = counted(count(scene, drawn, styles.CORE_CLAUSE, styles.PEELED_CLAUSE), "clause")
        return (
            f"The 2-core: {share_text(scene, drawn, styles.CORE_VARIABLE)}, "
            f"{count(scene, drawn, styles.CORE_CLAUSE):,} of {clauses}"
        )


class Exact(View):
    name = "exact"
    title = "Exact against BP"
    introduction = (
        "A variable is fixed if it has the same value in all solutions that are left. Belief "
        "Propagation (BP) sees only the values that clauses force one by one."
    )
    looks_ahead = True

    def picture(self, G: Formula, graph: NumberedGraph, drawn: Mask) -> tuple[Scene, str]:
        F = wrap(graph.system)
        null = xs.sparse.null_variables(F)
        known = xs.sparse.belief_propagation(F).marginals != 0.5
        certificate = xs.sparse.unsat_certificate(F)
        if certificate is None:
            scene = _exact_scene(graph, null, known, xs.sparse.solve(F))
            return scene, self.summary(scene, drawn)
        scene = _exact_scene(graph, null, known, None)
        clauses = scene.n + certificate
        scene.nodes[clauses] = styles.CERTIFICATE
        verb = "sum to" if len(certificate) > 1 else "says"
        title = f"No solution: {counted(len(certificate), 'clause')} {verb} 0 = 1"
        return scene, title + _how_many_drawn(drawn[clauses])

    def scene_of_rest(self, replay: Replay, t: int, rest: NumberedGraph, left: Mask) -> Scene:
        if replay.is_lost_after(t):
            return plain_scene(rest, styles.NO_SOLUTION)
        frozen = replay.freezing_times
        solution = replay.nearest_solution[left]
        return _exact_scene(rest, frozen.exact[left] <= t, frozen.bp[left] <= t, solution)

    def summary(self, scene: Scene, drawn: Mask) -> str:
        if count(scene, scene.everything, styles.NO_SOLUTION, styles.VIOLATED):
            return "No solution is left"
        fixed = count(scene, drawn, styles.FIXED, *styles.FIXED_TO)
        missed = np.count_nonzero(missed_variables(scene) & drawn)
        text = f"Exact marginals: {counted(fixed, 'variable')} fixed"
        return f"{text}, BP misses {missed:,}" if fixed else text

    def verdict(self, scene: Scene, x: int, name: str) -> str:
        if scene.nodes[x] == styles.NO_SOLUTION:
            return "No solution is left"
        if scene.nodes[x] == styles.NOT_FIXED:
            return f"{name} is not fixed"
        if missed_variables(scene)[x]:
            return f"{name} is fixed, but BP misses that"
        return f"{name} is fixed, and BP sees that"


class Toxic(View):
    name = "toxic"
    of_runs = False

    def picture(self, G: Formula, graph: NumberedGraph, drawn: Mask) -> tuple[Scene, str]:
        scene = plain_scene(graph)
        blocks = list(toxic_blocks(cyclic_links(wrap(graph.system))))
        if not blocks:
            return scene, "No toxic cycle"
        light_up(scene, graph, blocks)
        lit = drawn[scene.nodes == styles.TOXIC_CLAUSE]
        if is_one_cycle(blocks):
            return scene, f"A toxic cycle of length {len(lit):,}{_how_many_drawn(lit)}"
        return scene, f"{len(lit):,} clauses lie on toxic cycles{_how_many_drawn(lit)}"

    def open_cycle(self, graph: NumberedGraph) -> list[int] | None:
        return xs.sparse.find_toxic_cycle(wrap(graph.system))


class Trees(View):
    name = "cascades"
    title = "Cascades"
    introduction = (
        "Each dot is a variable. A tree holds the variables that one choice forces, and time runs "
        "from left to right. An edge is a clause with at most two variables left."
    )
    of_formulas = False
    has_graph = False


VIEWS = {
    view.name: view
    for view in (Plain(), Assignment(), Beliefs(), Warnings(), Core(), Exact(), Toxic(), Trees())
}
FORMULA_VIEWS = {name: view for name, view in VIEWS.items() if view.of_formulas}
RUN_VIEWS = {name: view for name, view in VIEWS.items() if view.of_runs}


def core_scene(graph: NumberedGraph, inside: Mask) -> Scene:
    """The nodes in the mask as the 2-core, and the others as peeled."""
    scene = plain_scene(graph)
    n = scene.n
    scene.nodes[:n] = np.where(inside[:n], styles.CORE_VARIABLE, styles.PEELED_VARIABLE)
    scene.nodes[n:] = np.where(inside[n:], styles.CORE_CLAUSE, styles.PEELED_CLAUSE)
    scene.halves.T[:] = np.where(inside[graph.edges].all(axis=1), styles.CORE_EDGE, styles.FAINT)
    return scene


def _exact_scene(graph: NumberedGraph, null: Mask, known: Mask, solution: Bits | None) -> Scene:
    """The null variables, against those `known` to BP. Without a solution they show no value."""
    scene = plain_scene(graph)
    fixed = styles.FIXED if solution is None else np.array(styles.FIXED_TO)[solution]
    scene.nodes[: scene.n] = np.where(null, fixed, styles.NOT_FIXED)
    scene.halos[: scene.n][null & ~known] = styles.MISSED
    return scene


def _how_many_drawn(clauses: Mask) -> str:
    return "" if clauses.all() else f" ({counted(int(clauses.sum()), 'clause')} drawn)"
