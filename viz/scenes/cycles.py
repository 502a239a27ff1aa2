"""The toxic cycles of a run: the first that forms, and the one behind a conflict of BPGD."""

import numpy as np

from xorsat_nx import Conflict, sparse
from xorsat_nx.arrays import System
from xorsat_nx.model.signed_graph import Cycle, find_cycle
from xorsat_nx.sparse.cycles import suspect_links
from xorsat_nx.utils.compressed_rows import row_of_entries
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

    It does if its violated clause lies on a cycle that UCP met after the same values. It also does
    if it is the first conflict, and such a cycle is all that UCP has met by then.
    """
    if run.algorithm != "bpgd":
        return ""
    ucp = same_coins_ucp(run)
    earlier = [met for met in ucp.conflicts if met.t <= conflict.t]
    has_one_cause = len(earlier) == 1 and conflict.t == run.conflict_times[0]
    differs = (run.assignment != ucp.assignment)[run.order]
    for met in earlier:
        is_cause = met.cycle and (has_one_cause or conflict.clauses[0] in met.cycle[1::2])
        if is_cause and not differs[: met.t].any():
            return f"It is a late echo of the toxic cycle that UCP meets in iteration {met.t:,}"
    return ""
