"""The scenes that show messages, the core, exact marginals and toxic cycles."""

from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any, cast

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, NumberedGraph, System, choices_of, wrap
from xorsat_nx.model.signed_graph import Link, toxic_blocks
from xorsat_nx.sparse.cycles import cyclic_links
from xorsat_nx.utils.types import Array, Bits, Indices, Mask
from xorsat_nx.utils.wording import brief, counted, size_text

from ..style import styles
from .rules import carries_messages, read_rule, rule_scenes, rule_title
from .scene import Scene, assigned_scene, nodes_left, plain_scene, with_substituted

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
VIEWS = ("plain", "bp", "wp", "core", "exact", "toxic")
# These views of a run substitute the first t variables and no forced ones, because UCP leaves no
# unit clause for BP to start from. They show what is known of the next variable before it is set.
LOOKING_AHEAD = ("bp", "wp", "exact")
_RULE_ROUNDS = "_message_rounds"  # ends the graph attribute that `message_passing` sets


def carried_view(G: Formula, factor_graph: NumberedGraph) -> str:
    """The view of the annotations that G carries. The rule that ran last comes first."""
    keys = map(str, reversed(G.graph)) if isinstance(G, nx.Graph) else ()
    rules = [key.removesuffix(_RULE_ROUNDS) for key in keys if key.endswith(_RULE_ROUNDS)]
    views = [name for name in rules if carries_messages(G, factor_graph, name, name)]
    views += [view for view in ("bp", "wp", "core") if _carries(G, factor_graph, view)]
    return views[0] if views else "plain"


def _carries(G: Formula, factor_graph: NumberedGraph, view: str) -> bool:
    if isinstance(G, xs.SparseFormula):
        return False
    if view == "core":
        return len(G) > 0 and all("peel_round" in data for data in G.nodes.values())
    return carries_messages(G, factor_graph, view, VERDICTS[view][0])


def view_of(G: Formula, factor_graph: NumberedGraph, view: str, drawn: Mask) -> tuple[Scene, str]:
    """A scene of the whole formula, and a title that counts the nodes in the mask `drawn`.

    The view is one of `VIEWS`, which is computed unless G carries it, or the name of a rule.
    """
    n = factor_graph.system.n
    size = size_text(drawn[:n].sum(), drawn[n:].sum())
    if carries_messages(G, factor_graph, view, view):  # a rule may even be called "bp"
        (scene,) = rule_scenes(factor_graph, view, [read_rule(G, factor_graph, view)])
        rounds = cast(nx.Graph, G).graph.get(view + _RULE_ROUNDS)
        after = f" after {counted(rounds, 'round')}" if isinstance(rounds, int) else ""
        return scene, f"{rule_title(view)}{after}: {size}"
    if view == "plain":
        return plain_scene(factor_graph), size
    if view == "exact":
        return _exact_view(factor_graph, drawn)
    if view == "toxic":
        return _toxic_view(factor_graph, drawn)
    if not _carries(G, factor_graph, view):
        scene = computed_scene(factor_graph, view)
    elif view == "core":
        nodes = cast(nx.Graph, G).nodes
        inside = np.array([nodes[node]["peel_round"] == 0 for node in factor_graph.nodes])
        scene = core_scene(factor_graph, inside)
    else:
        scene = _carried_messages(G, factor_graph, view)
    return scene, summary(scene, view, drawn)


def computed_scene(factor_graph: NumberedGraph, view: str) -> Scene:
    """The view "bp", "wp" or "core" of a formula."""
    F = wrap(factor_graph.system)
    if view == "core":
        core = xs.sparse.two_core(F)
        return core_scene(factor_graph, np.append(core.variables, core.clauses))
    return passing_scene(factor_graph, PROPAGATE[view](F))


def summary(scene: Scene, view: str, drawn: Mask | None = None) -> str:
    """Count what a view shows among the nodes in the mask `drawn`, or else among all."""
    drawn = np.ones(len(scene.nodes), bool) if drawn is None else drawn
    shown = scene.nodes[drawn]

    def count(*wanted: int) -> int:
        return int(np.isin(shown, wanted).sum())

    variables = shown[: np.count_nonzero(drawn[: scene.n])]
    left = variables[~np.isin(variables, styles.SET_EARLIER)]
    of_variables = f"of {counted(len(left), 'variable')}"
    if view == "assignment":
        violated = counted(count(styles.VIOLATED), "clause")
        return f"{count(*styles.ASSIGNED):,} {of_variables} assigned, {violated} violated"
    if view == "core":
        if styles.CORE_VARIABLE not in scene.nodes:
            return "The 2-core is empty"
        clauses = counted(count(styles.CORE_CLAUSE, styles.PEELED_CLAUSE), "clause")
        return (
            f"The 2-core: {count(styles.CORE_VARIABLE):,} {of_variables}, "
            f"{count(styles.CORE_CLAUSE):,} of {clauses}"
        )
    if view == "exact":
        fixed = count(styles.FIXED, *styles.FIXED_TO)
        missed = np.count_nonzero(missed_variables(scene) & drawn)
        text = f"Exact marginals: {counted(fixed, 'variable')} fixed"
        return f"{text}, BP misses {missed:,}" if fixed else text
    return f"{PASSING[view]}: {tally(left, view)}"


def missed_variables(scene: Scene) -> Mask:
    """The nodes that a scene marks as fixed variables that BP misses."""
    return np.isin(scene.halos, [styles.MISSED, styles.NEXT_AND_MISSED])


def state_view(
    state: xs.Decimation, factor_graph: NumberedGraph, view: str, drawn: Mask
) -> tuple[Scene, str]:
    """The values of a state, or a view of the formula that they leave. See `view_of`."""
    variables = factor_graph.nodes[: factor_graph.system.n]
    substituted = choices_of(state) if view in LOOKING_AHEAD else state.values
    is_set = np.array([x in substituted for x in variables], bool)
    values = np.array([substituted.get(x, 0) for x in variables], np.uint8)
    scene = assigned_scene(factor_graph, is_set, values)
    title = summary(scene, "assignment", drawn)
    if view in LOOKING_AHEAD:
        title = f"After {counted(len(substituted), 'choice')}"
    if view in ("plain", "assignment"):
        return scene, title
    rest = NumberedGraph(factor_graph.system.substitute(is_set, values))
    of_rest, detail = view_of(wrap(rest.system), rest, view, drawn[nodes_left(scene)])
    return with_substituted(of_rest, factor_graph, is_set, values), f"{title}\n{detail}"


def checked_view(G: Formula, factor_graph: NumberedGraph, show: str) -> str:
    """`show`, if it names a view or a rule whose results G carries."""
    if isinstance(show, str) and (show in VIEWS or carries_messages(G, factor_graph, show, show)):
        return show
    raise xs.FormulaError(
        f"show must be one of {', '.join(VIEWS)}, or the name of a rule that xs.message_passing "
        f"has run on this graph, not {brief(show)}"
    )


def _carried_messages(G: nx.Graph, factor_graph: NumberedGraph, kind: str) -> Scene:
    def style(table: Mapping[Any, int], data: Mapping[str, Any], key: str, owner: object) -> int:
        try:
            return table[data[key]]
        except (KeyError, TypeError):
            allowed = ", ".join(map(repr, sorted(table)))
            raise xs.FormulaError(
                f"{key} of {owner!r} must be one of {allowed}, not {brief(data[key])}"
            ) from None

    scene = plain_scene(factor_graph)
    nodes = factor_graph.nodes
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
    """The messages and verdicts of Belief or Warning Propagation."""
    verdicts: Array
    if isinstance(result, xs.sparse.Beliefs):
        kind = "bp"
        verdicts = result.marginals
    else:
        kind = "wp"
        verdicts = result.marks
    scene = plain_scene(factor_graph)
    messages = np.column_stack([result.to_clause, result.to_variable])
    for value, style in VERDICTS[kind][1].items():
        scene.nodes[: len(verdicts)][verdicts == value] = style
    for value, style in MESSAGES[kind].items():
        scene.halves[messages == value] = style
    return scene


def tally(variables: Array, kind: str) -> str:
    """Count the verdicts of BP or WP among these styles of variables."""
    if kind == "bp":
        known = np.isin(variables, styles.BP_CERTAIN).sum()
        return f"{known:,} of {counted(len(variables), 'variable')} seen to be fixed"
    counts = {mark: np.count_nonzero(variables == i) for mark, i in styles.WP_MARKS.items()}
    return "{n:,} null, {f:,} frozen, {u:,} uniform".format(**counts)


def core_scene(factor_graph: NumberedGraph, inside: Mask) -> Scene:
    """The nodes in the mask as the 2-core, and the others as peeled."""
    scene = plain_scene(factor_graph)
    n = scene.n
    scene.nodes[:n] = np.where(inside[:n], styles.CORE_VARIABLE, styles.PEELED_VARIABLE)
    scene.nodes[n:] = np.where(inside[n:], styles.CORE_CLAUSE, styles.PEELED_CLAUSE)
    scene.halves.T[:] = np.where(
        inside[factor_graph.edges].all(axis=1), styles.CORE_EDGE, styles.FAINT
    )
    return scene


def exact_scene(
    factor_graph: NumberedGraph, null: Mask, known: Mask, solution: Bits | None
) -> Scene:
    """The null variables, against those `known` to BP. Without a solution they show no value."""
    scene = plain_scene(factor_graph)
    fixed = styles.FIXED if solution is None else np.array(styles.FIXED_TO)[solution]
    scene.nodes[: scene.n] = np.where(null, fixed, styles.NOT_FIXED)
    scene.halos[: scene.n][null & ~known] = styles.MISSED
    return scene


def _exact_view(factor_graph: NumberedGraph, drawn: Mask) -> tuple[Scene, str]:
    F = wrap(factor_graph.system)
    null = xs.sparse.null_variables(F)
    known = xs.sparse.belief_propagation(F).marginals != 0.5
    certificate = xs.sparse.unsat_certificate(F)
    if certificate is None:
        scene = exact_scene(factor_graph, null, known, xs.sparse.solve(F))
        return scene, summary(scene, "exact", drawn)
    scene = exact_scene(factor_graph, null, known, None)
    clauses = scene.n + certificate
    scene.nodes[clauses] = styles.CERTIFICATE
    verb = "sum to" if len(certificate) > 1 else "says"
    title = f"No solution: {counted(len(certificate), 'clause')} {verb} 0 = 1"
    return scene, title + _how_many_drawn(drawn[clauses])


def _toxic_view(factor_graph: NumberedGraph, drawn: Mask) -> tuple[Scene, str]:
    scene = plain_scene(factor_graph)
    blocks = list(toxic_blocks(cyclic_links(wrap(factor_graph.system))))
    if not blocks:
        return scene, "No toxic cycle"
    light_up(scene, factor_graph, blocks)
    lit = drawn[scene.nodes == styles.TOXIC_CLAUSE]
    if is_one_cycle(blocks):
        return scene, f"A toxic cycle of length {len(lit):,}{_how_many_drawn(lit)}"
    return scene, f"{len(lit):,} clauses lie on toxic cycles{_how_many_drawn(lit)}"


def _how_many_drawn(clauses: Mask) -> str:
    return "" if clauses.all() else f" ({counted(int(clauses.sum()), 'clause')} drawn)"


def is_one_cycle(blocks: list[list[Link]]) -> bool:
    """Whether the toxic blocks are a single cycle, and not several that are joined."""
    return len(blocks) == 1 and len({x for link in blocks[0] for x in link[1:3]}) == len(blocks[0])


def light_up(scene: Scene, factor_graph: NumberedGraph, blocks: Iterable[list[Link]]) -> None:
    """Give the nodes and edges of toxic blocks their styles, in place."""
    system = factor_graph.system
    for link in chain(*blocks):
        a, x, y, _ = link
        scene.nodes[system.n + a] = styles.TOXIC_CLAUSE
        scene.nodes[[x, y]] = styles.TOXIC_VARIABLE
        scene.halves[edges_of(system, link)] = styles.TOXIC_EDGE


def edges_of(system: System, link: Link) -> Indices:
    """The two edges that a clause of a cycle has left."""
    a, x, y, _ = link
    return np.asarray(system.indptr[a] + np.searchsorted(system.row(a), [x, y]))
