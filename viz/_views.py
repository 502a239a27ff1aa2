"""The scenes that show messages, the core, exact marginals and toxic cycles."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.model.arguments import brief, counted
from xorsat_nx.model.links import Link, toxic_blocks
from xorsat_nx.model.sparse_formula import wrap
from xorsat_nx.model.types import Array
from xorsat_nx.sparse._toxic_cycles import cyclic_links

from . import _looks as looks
from ._scene import Formula, Scene, Skeleton

# For each kind of message passing: the variables' attribute, and the look of each value.
VERDICTS: dict[str, tuple[str, Mapping[Any, int]]] = {
    "bp": ("bp_marginal", {0.5: looks.BP_HALF, **dict(enumerate(looks.BP_CERTAIN))}),
    "wp": ("wp_mark", looks.WP_MARKS),
}
MESSAGES: dict[str, Mapping[Any, int]] = {
    "bp": {0.5: looks.BP_SILENT, **dict(enumerate(looks.BP_MESSAGES))},
    "wp": looks.WP_MESSAGES,
}
PASSING = {"bp": "Belief Propagation", "wp": "Warning Propagation"}
PROPAGATE: dict[str, Callable[..., Any]] = {
    "bp": xs.sparse.belief_propagation,
    "wp": xs.sparse.warning_propagation,
}


def carried_view(G: Formula, skeleton: Skeleton) -> str:
    return next((view for view in ("bp", "wp", "core") if _carries(G, skeleton, view)), "plain")


def _carries(G: Formula, skeleton: Skeleton, view: str) -> bool:
    if isinstance(G, xs.SparseFormula):
        return False
    if view == "core":
        return len(G) > 0 and all("peel_round" in data for data in G.nodes.values())
    variables = skeleton.nodes[: skeleton.system.n]
    keys = {f"{view}_to_clause", f"{view}_to_variable"}
    return (
        len(variables) > 0
        and all(VERDICTS[view][0] in G.nodes[x] for x in variables)
        and all(keys <= data.keys() for data in G.edges.values())
    )


def view_of(G: Any, skeleton: Skeleton, view: str) -> tuple[Scene, str]:
    """A scene and its title. What G does not carry is computed."""
    F, n, m = wrap(skeleton.system), skeleton.system.n, skeleton.system.m
    if view in PASSING:
        if _carries(G, skeleton, view):
            scene = _carried_messages(G, skeleton, view)
        else:
            scene = passing_scene(skeleton, PROPAGATE[view](F))
        return scene, f"{PASSING[view]}: {tally(scene, skeleton, view)}"
    if view == "core":
        if _carries(G, skeleton, view):
            inside = np.array([G.nodes[node]["peel_round"] == 0 for node in skeleton.nodes])
        else:
            core = xs.sparse.two_core(F)
            inside = np.append(core.variables, core.clauses)
        sizes = f"{inside[:n].sum():,} of {n:,} variables, {inside[n:].sum():,} of {m:,} clauses"
        title = f"The 2-core: {sizes}" if inside.any() else "The 2-core is empty"
        return core_scene(skeleton, inside), title
    if view == "exact":
        return _exact_view(skeleton)
    if view == "toxic":
        return _toxic_view(skeleton)
    return skeleton.scene(), f"{counted(n, 'variable')}, {counted(m, 'clause')}"


def _carried_messages(G: nx.Graph, skeleton: Skeleton, kind: str) -> Scene:
    def look(table: Mapping[Any, int], data: Mapping[str, Any], key: str, owner: object) -> int:
        try:
            return table[data[key]]
        except (KeyError, TypeError):
            allowed = ", ".join(map(repr, sorted(table)))
            raise xs.FormulaError(
                f"{key} of {owner!r} must be one of {allowed}, not {brief(data[key])}"
            ) from None

    scene, nodes = skeleton.scene(), skeleton.nodes
    key, verdicts = VERDICTS[kind]
    for i, x in enumerate(nodes[: skeleton.system.n]):
        scene.nodes[i] = look(verdicts, G.nodes[x], key, x)
    for i, (x, a) in enumerate(skeleton.edges.tolist()):
        edge = nodes[x], nodes[a]
        for side, key in enumerate((f"{kind}_to_clause", f"{kind}_to_variable")):
            scene.halves[i, side] = look(MESSAGES[kind], G.edges[edge], key, edge)
    return scene


def passing_scene(skeleton: Skeleton, result: xs.sparse.Beliefs | xs.sparse.Warnings) -> Scene:
    if isinstance(result, xs.sparse.Beliefs):
        kind, verdicts = "bp", result.marginals
    else:
        kind, verdicts = "wp", result.marks
    scene, messages = skeleton.scene(), np.column_stack([result.to_clause, result.to_variable])
    for value, look in VERDICTS[kind][1].items():
        scene.nodes[: len(verdicts)][verdicts == value] = look
    for value, look in MESSAGES[kind].items():
        scene.halves[messages == value] = look
    return scene


def tally(scene: Scene, skeleton: Skeleton, kind: str) -> str:
    n = skeleton.system.n
    if kind == "bp":
        known = np.isin(scene.nodes, looks.BP_CERTAIN).sum()
        return f"{known:,} of {counted(n, 'variable')} known"
    counts = {mark: np.count_nonzero(scene.nodes == i) for mark, i in looks.WP_MARKS.items()}
    return "{n:,} null, {f:,} frozen, {u:,} uniform".format(**counts)


def core_scene(skeleton: Skeleton, inside: Array) -> Scene:
    scene, n = skeleton.scene(), skeleton.system.n
    scene.nodes[:n] = np.where(inside[:n], looks.CORE_VARIABLE, looks.PEELED_VARIABLE)
    scene.nodes[n:] = np.where(inside[n:], looks.CORE_CLAUSE, looks.PEELED_CLAUSE)
    scene.halves.T[:] = np.where(inside[skeleton.edges].all(axis=1), looks.CORE_EDGE, looks.FAINT)
    return scene


def exact_scene(skeleton: Skeleton, null: Array, known: Array, solution: Array | None) -> Scene:
    """`known` is what BP knows. Without a solution, null variables have no value to show."""
    scene, n = skeleton.scene(), skeleton.system.n
    if solution is None:
        fixed = np.where(known, looks.NULL_KNOWN, looks.NULL_MISSED)
        scene.nodes[:n] = np.where(null, fixed, looks.NOT_NULL)
    else:
        by_value = np.array([looks.EXACT_MISSED, looks.EXACT_KNOWN])
        scene.nodes[:n] = np.where(null, by_value[known.astype(int), solution], looks.EXACT_HALF)
    scene.halos[:n][null & ~known] = looks.MISJUDGED
    return scene


def _exact_view(skeleton: Skeleton) -> tuple[Scene, str]:
    F = wrap(skeleton.system)
    null, known = xs.sparse.null_variables(F), xs.sparse.belief_propagation(F).marginals != 0.5
    certificate = xs.sparse.unsat_certificate(F)
    if certificate is None:
        fixed, missed = counted(int(null.sum()), "variable"), (null & ~known).sum()
        title = f"Exact marginals: {fixed} fixed" + f", BP misses {missed:,}" * bool(null.any())
        return exact_scene(skeleton, null, known, xs.sparse.solve(F)), title
    scene = exact_scene(skeleton, null, known, None)
    scene.nodes[F.n_variables + certificate] = looks.CERTIFICATE
    verb = "sum to" if len(certificate) > 1 else "says"
    return scene, f"No solution: {counted(len(certificate), 'clause')} {verb} 0 = 1"


def _toxic_view(skeleton: Skeleton) -> tuple[Scene, str]:
    scene, blocks = skeleton.scene(), list(toxic_blocks(cyclic_links(wrap(skeleton.system))))
    light_up(scene, skeleton, blocks)
    count = sum(map(len, blocks))
    if is_one_cycle(blocks):
        return scene, f"A toxic cycle of length {count:,}"
    return scene, f"{count:,} clauses lie on toxic cycles" if count else "No toxic cycle"


def is_one_cycle(blocks: list[list[Link]]) -> bool:
    return len(blocks) == 1 and len({x for link in blocks[0] for x in link[1:3]}) == len(blocks[0])


def light_up(scene: Scene, skeleton: Skeleton, blocks: Iterable[list[Link]]) -> None:
    system = skeleton.system
    for a, *ends, _ in (link for block in blocks for link in block):
        scene.nodes[system.n + a], scene.nodes[ends] = looks.TOXIC_CLAUSE, looks.TOXIC_VARIABLE
        scene.halves[system.indptr[a] + np.searchsorted(system.row(a), ends)] = looks.TOXIC_EDGE
