"""The toxic cycles of a run: the first that forms, and the one behind a conflict of BPGD."""

import numpy as np

from xorsat_nx import Conflict, sparse
from xorsat_nx.arrays import System, record_of
from xorsat_nx.model.signed_graph import Cycle, find_cycle, toxic_blocks
from xorsat_nx.sparse.conflicts import links_before
from xorsat_nx.sparse.cycles import suspect_links
from xorsat_nx.utils.compressed_rows import row_maxima, row_of_entries
from xorsat_nx.utils.types import Bits, Indices


def first_toxic_cycle(system: System, times: Indices, values: Bits) -> tuple[int, Cycle] | None:
    """The first t, and a toxic cycle that is there once the variables with times up to t are set.

    A clause has two variables left during one span of time. If the clauses whose spans meet a
    period form no toxic cycle even together, the whole period is skipped. Otherwise it is halved.
    """
    in_order = system.indices[np.lexsort((times[system.indices], row_of_entries(system.indptr)))]
    lengths = np.diff(system.indptr)
    clauses = np.flatnonzero(lengths >= 2)
    row_ends = system.indptr[clauses + 1]
    last = in_order[row_ends - 1]
    second_last = in_order[row_ends - 2]
    # A clause of two variables has no third last, and its span begins at once.
    begins = times[in_order[row_ends - 3]] * (lengths[clauses] > 2)
    ends = times[second_last]
    pairs = np.sort(np.column_stack([second_last, last]))
    sides = system.violated(values)[clauses] ^ values[second_last] ^ values[last]

    def search(rows: Indices, start: int, stop: int) -> tuple[int, Cycle] | None:
        rows = rows[(begins[rows] <= stop) & (ends[rows] > start)]
        cycle = find_cycle(suspect_links(clauses[rows], pairs[rows], sides[rows]))
        if cycle is None:
            return None
        if start == stop:
            return start, cycle
        middle = (start + stop) // 2
        return search(rows, start, middle) or search(rows, middle + 1, stop)

    return search(np.flatnonzero(begins < ends), 0, int(begins.max(initial=0)))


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
    closed_at = row_maxima(ucp.system.indptr, ucp.times[ucp.system.indices])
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
