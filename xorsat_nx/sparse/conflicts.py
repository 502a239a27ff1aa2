"""Explaining the conflicts of a finished run, and the values that it could not choose."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..model.numbering import named_cycle
from ..model.record import NO_CLAUSE, Record
from ..model.results import Conflict
from ..model.signed_graph import Cycle, Link, find_cycle
from ..model.sparse_formula import System, wrap
from ..utils.compressed_rows import entries_of_rows, pointers, row_parities, row_sums
from ..utils.types import Indices, Mask, Node
from .certificates import null_certificate
from .cycles import suspect_links
from .derivation import derive


def explain_conflicts(
    record: Record, only: int | None = None, names: tuple[Sequence[Node], ...] = ()
) -> tuple[Conflict, ...]:
    """A conflict for each iteration that violates a clause, or for the iteration `only`.

    `names` are those of the variables and of the clauses. Without them, conflicts hold indices.
    """
    violated = record.system.violated(record.values)
    if not violated.any():
        return ()
    variables, clauses = names or (range(record.system.n), range(record.system.m))
    # An iteration closes a clause when it assigns its last variable. Sort the clauses by that
    # variable's step, so that the first violated one has the plainest history.
    last_step = record.closing_steps()
    closed_at = record.closing_times()
    relevant = np.flatnonzero(np.isin(closed_at, closed_at[violated] if only is None else only))
    relevant = relevant[np.argsort(last_step[relevant], kind="stable")]

    conflicts = []
    for closed in np.split(relevant, np.flatnonzero(np.diff(closed_at[relevant])) + 1):
        t = int(closed_at[closed[0]])
        first = int(closed[violated[closed]][0])
        if record.reasons_from_bp:
            later = partial(_derived_chain, record, first, t, clauses)
            conflicts.append(Conflict(t, later, None))  # type: ignore[arg-type]
            continue
        chain = record.forcing_clauses(first, t)
        cycle = None
        if t > 0 and len(closed) > 1:
            cycle = _cycle_among(record, np.intersect1d(chain, closed), t)
            cycle = cycle or _cycle_among(record, np.sort(closed), t)
        if cycle and first not in cycle[1::2]:
            chain = record.forcing_clauses(next(a for a in cycle[1::2] if violated[a]), t)
        named = tuple(clauses[a] for a in chain)
        conflicts.append(Conflict(t, named, named_cycle(cycle, variables, clauses)))
    return tuple(conflicts)


def _derived_chain(
    record: Record, violated: int, t: int, names: Sequence[Node]
) -> tuple[Node, ...]:
    """A pickled `Conflict` can name this function, so it must keep its name and its arguments."""
    inferences = derive(record, t, violated, range(record.system.m)).values()
    clauses = [violated, *(a for a, _ in inferences if a != NO_CLAUSE)]
    return tuple(names[a] for a in dict.fromkeys(clauses))


def links_before(record: Record, clauses: Indices, t: int) -> list[Link]:
    """Of the clauses that had two variables left before iteration t, those that may be toxic."""
    system = record.system
    indptr = pointers(system.indptr[clauses + 1] - system.indptr[clauses])
    members = system.indices[entries_of_rows(system.indptr, clauses)]
    left = record.times[members] >= t
    rhs = system.rhs[clauses] ^ row_parities(indptr, record.values[members] * ~left)
    binary = row_sums(indptr, left) == 2
    ends = members[left & np.repeat(binary, np.diff(indptr))].reshape(-1, 2)
    return suspect_links(clauses[binary], ends, rhs[binary])


def _cycle_among(record: Record, clauses: Indices, t: int) -> Cycle | None:
    return find_cycle(links_before(record, clauses, t))


def certificate_given(system: System, x: int, known: Mask) -> Indices | None:
    """The null certificate of x once the `known` variables have values, whatever these are.

    The result is that of `null_certificate` on the simplified formula, by the indices of `system`.
    """
    if known[x]:
        return None
    left = row_sums(system.indptr, ~known[system.indices]) > 0
    simplified = wrap(system.restrict(~known, left))
    clauses = null_certificate(simplified, int(np.count_nonzero(~known[:x])))
    return None if clauses is None else np.flatnonzero(left)[clauses]
