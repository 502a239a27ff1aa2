"""Toxic cycles: the one behind a conflict of BPGD, and their look in a scene."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from xorsat_nx import Conflict, sparse
from xorsat_nx.arrays import NumberedGraph, record_of
from xorsat_nx.model.signed_graph import Link, toxic_blocks
from xorsat_nx.sparse.conflicts import links_before

from ..style import styles
from .scene import Scene


def same_coins_ucp(run: sparse.Run) -> sparse.Run:
    """UCP with the run's order and coins. It sets at once what BPGD knows but has yet to visit."""
    return sparse.unit_clause_propagation(run.formula, coins=run.coins, order=run.order)


def echo_note(run: sparse.Run, conflict: Conflict) -> str:
    """A sentence if a conflict of BPGD goes back to a toxic cycle, and otherwise nothing.

    It does if the violated clause lies on a cycle that UCP runs into after the same values. The
    contradiction can also mislead BP into violating another clause. So if UCP has violated just
    one clause by BPGD's first conflict, that clause is the cause.
    """
    if run.algorithm != "bpgd":
        return ""
    ucp = record_of(same_coins_ucp(run))
    closed_at = ucp.closing_times()
    violated = np.flatnonzero(ucp.system.violated(ucp.values) & (closed_at <= conflict.t))
    cause = conflict.clauses[0]
    if len(violated) == 1 and conflict.t == run.conflict_times[0]:
        cause = violated[0]
    t = closed_at[cause]
    if t == 0 or (run.assignment != ucp.values)[run.order[:t]].any():
        return ""
    blocks = toxic_blocks(links_before(ucp, np.flatnonzero(closed_at == t), t))
    if any(link[0] == cause for block in blocks for link in block):
        return f"It is a late echo of a toxic cycle that BP's messages entered in iteration {t:,}"
    return ""


def is_one_cycle(blocks: list[list[Link]]) -> bool:
    """Whether the toxic blocks are a single cycle, and not several that are joined."""
    return len(blocks) == 1 and len({x for link in blocks[0] for x in link[1:3]}) == len(blocks[0])


def light_up(scene: Scene, factor_graph: NumberedGraph, blocks: Iterable[list[Link]]) -> None:
    """Give the nodes and edges of toxic blocks their styles, in place."""
    system = factor_graph.system
    for a, x, y, _ in chain(*blocks):
        scene.nodes[system.n + a] = styles.TOXIC_CLAUSE
        scene.nodes[[x, y]] = styles.TOXIC_VARIABLE
        edges = system.indptr[a] + np.searchsorted(system.row(a), [x, y])
        scene.halves[edges] = styles.TOXIC_EDGE
