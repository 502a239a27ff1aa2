"""The scenes that show messages, the core, exact marginals and toxic cycles."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, Link, NumberedGraph, cyclic_links, toxic_blocks, wrap
from xorsat_nx.utils.types import Array
from xorsat_nx.utils.wording import brief, counted

from ..style import styles
from .scene import Scene, plain_scene

# For each kind of message passing: the variables' attribute, and the style of each value.
VERDICTS: dict[str, tuple[str, Mapping[Any, int]]] = {
    "bp": ("bp_marginal", {0.5: styles.BP_HALF, **dict(enumerate(styles.BP_CERTAIN))}),
    "wp": ("wp_mark", styles.WP_MARKS),
}
MESSAGES: dict[str, Mapping[Any, int]] = {
    "bp": {0.5: styles.BP_SILENT, **dict(enumerate(styles.BP_MESSAGES))},
    "wp": styles.WP_MESSAGES,
}
PASSING = {"bp": "Belief Propagation", "wp": "Warning Propagation"}
PROPAGATE: dict[str, Callable[..., Any]] = {
    "bp": xs.sparse.belief_propagation,
    "wp": xs.sparse.warning_propagation,
}


def carried_view(G: Formula, factor_graph: NumberedGraph) -> str:
    return next((view for view in ("bp", "wp", "core") if _carries(G, factor_graph, view)), "plain")


def _carries(G: Formula, factor_graph: NumberedGraph, view: str) -> bool:
    if isinstance(G, xs.SparseFormula):
        return False
    if view == "core":
        return len(G) > 0 and all("peel_round" in data for data in G.nodes.values())
    variables = factor_graph.nodes[: factor_graph.system.n]
    keys = {f"{view}_to_clause", f"{view}_to_variable"}
    return (
        len(variables) > 0
        and all(VERDICTS[view][0] in G.nodes[x] for x in variables)
        and all(keys <= data.keys() for data in G.edges.values())
    )


def view_of(G: Any, factor_graph: NumberedGraph, view: str) -> tuple[Scene, str]:
    """A scene and its title. What G does not carry is computed."""
    F, n, m = wrap(factor_graph.system), factor_graph.system.n, factor_graph.system.m
    if view in PASSING:
        if _carries(G, factor_graph, view):
            scene = _carried_messages(G, factor_graph, view)
        else:
            scene = passing_scene(factor_graph, PROPAGATE[view](F))
        return scene, f"{PASSING[view]}: {tally(scene, factor_graph, view)}"
    if view == "core":
        if _carries(G, factor_graph, view):
            inside = np.array([G.nodes[node]["peel_round"] == 0 for node in factor_graph.nodes])
        else:
            core = xs.sparse.two_core(F)
            inside = np.append(core.variables, core.clauses)
        sizes = f"{inside[:n].sum():,} of {n:,} variables, {inside[n:].sum():,} of {m:,} clauses"
        title = f"The 2-core: {sizes}" if inside.any() else "The 2-core is empty"
        return core_scene(factor_graph, inside), title
    if view == "exact":
        return _exact_view(factor_graph)
    if view == "toxic":
        return _toxic_view(factor_graph)
    return plain_scene(factor_graph), f"{counted(n, 'variable')}, {counted(m, 'clause')}"


def _carried_messages(G: nx.Graph, factor_graph: NumberedGraph, kind: str) -> Scene:
    def style(table: Mapping[Any, int], data: Mapping[str, Any], key: str, owner: object) -> int:
        try:
            return table[data[key]]
        except (KeyError, TypeError):
            allowed = ", ".join(map(repr, sorted(table)))
            raise xs.FormulaError(
                f"{key} of {owner!r} must be one of {allowed}, not {brief(data[key])}"
            ) from None

    scene, nodes = plain_scene(factor_graph), factor_graph.nodes
    key, verdicts = VERDICTS[kind]
    for i, x in enumerate(nodes[: factor_graph.system.n]):
        scene.nodes[i] = style(verdicts, G.nodes[x], key, x)
    for i, (x, a) in enumerate(factor_graph.edges.tolist()):
        edge = nodes[x], nodes[a]
        for side, key in enumerate((f"{kind}_to_clause", f"{kind}_to_variable")):
            scene.halves[i, side] = style(MESSAGES[kind], G.edges[edge], key, edge)
    return scene


def passing_scene(
    factor_graph: NumberedGraph, result: xs.sparse.Beliefs | xs.sparse.Warnings
) -> Scene:
    if isinstance(result, xs.sparse.Beliefs):
        kind, verdicts = "bp", result.marginals
    else:
        kind, verdicts = "wp", result.marks
    scene, messages = (
        plain_scene(factor_graph),
        np.column_stack([result.to_clause, result.to_variable]),
    )
    for value, style in VERDICTS[kind][1].items():
        scene.nodes[: len(verdicts)][verdicts == value] = style
    for value, style in MESSAGES[kind].items():
        scene.halves[messages == value] = style
    return scene


def tally(scene: Scene, factor_graph: NumberedGraph, kind: str) -> str:
    n = factor_graph.system.n
    if kind == "bp":
        known = np.isin(scene.nodes, styles.BP_CERTAIN).sum()
        return f"{known:,} of {counted(n, 'variable')} known"
    counts = {mark: np.count_nonzero(scene.nodes == i) for mark, i in styles.WP_MARKS.items()}
    return "{n:,} null, {f:,} frozen, {u:,} uniform".format(**counts)


def core_scene(factor_graph: NumberedGraph, inside: Array) -> Scene:
    scene, n = plain_scene(factor_graph), factor_graph.system.n
    scene.nodes[:n] = np.where(inside[:n], styles.CORE_VARIABLE, styles.PEELED_VARIABLE)
    scene.nodes[n:] = np.where(inside[n:], styles.CORE_CLAUSE, styles.PEELED_CLAUSE)
    scene.halves.T[:] = np.where(
        inside[factor_graph.edges].all(axis=1), styles.CORE_EDGE, styles.FAINT
    )
    return scene


def exact_scene(
    factor_graph: NumberedGraph, null: Array, known: Array, solution: Array | None
) -> Scene:
    """`known` is what BP knows. Without a solution, null variables have no value to show."""
    scene, n = plain_scene(factor_graph), factor_graph.system.n
    if solution is None:
        fixed = np.where(known, styles.NULL_KNOWN, styles.NULL_MISSED)
        scene.nodes[:n] = np.where(null, fixed, styles.NOT_NULL)
    else:
        by_value = np.array([styles.EXACT_MISSED, styles.EXACT_KNOWN])
        scene.nodes[:n] = np.where(null, by_value[known.astype(int), solution], styles.EXACT_HALF)
    scene.halos[:n][null & ~known] = styles.MISJUDGED
    return scene


def _exact_view(factor_graph: NumberedGraph) -> tuple[Scene, str]:
    F = wrap(factor_graph.system)
    null, known = xs.sparse.null_variables(F), xs.sparse.belief_propagation(F).marginals != 0.5
    certificate = xs.sparse.unsat_certificate(F)
    if certificate is None:
        fixed, missed = counted(int(null.sum()), "variable"), (null & ~known).sum()
        title = f"Exact marginals: {fixed} fixed" + f", BP misses {missed:,}" * bool(null.any())
        return exact_scene(factor_graph, null, known, xs.sparse.solve(F)), title
    scene = exact_scene(factor_graph, null, known, None)
    scene.nodes[F.n_variables + certificate] = styles.CERTIFICATE
    verb = "sum to" if len(certificate) > 1 else "says"
    return scene, f"No solution: {counted(len(certificate), 'clause')} {verb} 0 = 1"


def _toxic_view(factor_graph: NumberedGraph) -> tuple[Scene, str]:
    scene, blocks = (
        plain_scene(factor_graph),
        list(toxic_blocks(cyclic_links(wrap(factor_graph.system)))),
    )
    light_up(scene, factor_graph, blocks)
    count = sum(map(len, blocks))
    if is_one_cycle(blocks):
        return scene, f"A toxic cycle of length {count:,}"
    return scene, f"{count:,} clauses lie on toxic cycles" if count else "No toxic cycle"


def is_one_cycle(blocks: list[list[Link]]) -> bool:
    return len(blocks) == 1 and len({x for link in blocks[0] for x in link[1:3]}) == len(blocks[0])


def light_up(scene: Scene, factor_graph: NumberedGraph, blocks: Iterable[list[Link]]) -> None:
    system = factor_graph.system
    for a, *ends, _ in (link for block in blocks for link in block):
        scene.nodes[system.n + a], scene.nodes[ends] = styles.TOXIC_CLAUSE, styles.TOXIC_VARIABLE
        scene.halves[system.indptr[a] + np.searchsorted(system.row(a), ends)] = styles.TOXIC_EDGE
