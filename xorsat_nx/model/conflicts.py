"""Explaining the conflicts of a finished run, on either path."""

from dataclasses import dataclass

import numpy as np

from .links import Cycle, Link, find_cycle, suspect_links
from .matrices import entries_of_rows, pointers, row_maxima, row_parities, row_sums
from .results import Conflict
from .sparse_formula import System
from .types import Array

NO_CLAUSE = -1


@dataclass(frozen=True, eq=False)
class Record:
    """A finished run, by variable index."""

    system: System
    values: Array
    times: Array  # the iteration that assigned each variable
    reasons: Array  # the clause that demanded its value, or NO_CLAUSE
    trail: Array  # the variables in the order of their assignment

    def step_numbers(self) -> Array:
        """For each variable, the 1-based step that assigned it."""
        step_of = np.empty(self.system.n, np.int32)
        step_of[self.trail] = np.arange(1, self.system.n + 1)
        return step_of

    def closing_steps(self) -> Array:
        """For each clause, the 1-based step that assigned its last variable; 0 if it is empty."""
        return row_maxima(self.system.indptr, self.step_numbers()[self.system.indices])

    def forcing_clauses(self, clause: int, since: int, most: int | None = None) -> list[int]:
        """The clause, then those that forced its variables from iteration `since` on."""
        chain, seen = [clause], {clause, NO_CLAUSE}
        for a in chain:  # breadth first: the list grows as it is read
            for x in self.system.row(a).tolist():
                if self.times[x] >= since and (reason := int(self.reasons[x])) not in seen:
                    seen.add(reason)
                    chain.append(reason)
            if most is not None and len(chain) >= most:
                return chain[:most]
        return chain


def explain_conflicts(record: Record) -> tuple[Conflict, ...]:
    """A conflict for each iteration that violates a clause."""
    violated = record.system.violated(record.values)
    if not violated.any():
        return ()
    # An iteration closes a clause when it assigns its last variable. Sort the clauses by that
    # variable's step, so that the first violated one has the plainest history.
    last_step = record.closing_steps()
    closed_at = np.append(0, record.times[record.trail])[last_step]
    relevant = np.flatnonzero(np.isin(closed_at, closed_at[violated]))
    relevant = relevant[np.argsort(last_step[relevant], kind="stable")]

    conflicts = []
    for closed in np.split(relevant, np.flatnonzero(np.diff(closed_at[relevant])) + 1):
        t = int(closed_at[closed[0]])
        chain = record.forcing_clauses(int(closed[violated[closed]][0]), t)
        cycle = None
        if t > 0 and len(closed) > 1:
            cycle = _cycle_among(record, np.sort(chain), t) or _cycle_among(
                record, np.sort(closed), t
            )
        if cycle and chain[0] not in cycle[1::2]:
            chain = record.forcing_clauses(next(a for a in cycle[1::2] if violated[a]), t)
        conflicts.append(Conflict(t, tuple(chain), cycle))
    return tuple(conflicts)


def links_before(record: Record, clauses: Array, t: int) -> list[Link]:
    """Of the clauses that had two variables left before iteration t, those that may be toxic."""
    system = record.system
    indptr = pointers(system.indptr[clauses + 1] - system.indptr[clauses])
    members = system.indices[entries_of_rows(system.indptr, clauses)]
    left = record.times[members] >= t
    rhs = system.rhs[clauses] ^ row_parities(indptr, record.values[members] * ~left)
    binary = row_sums(indptr, left) == 2
    ends = members[left & np.repeat(binary, np.diff(indptr))].reshape(-1, 2)
    return suspect_links(clauses[binary], ends, rhs[binary])


def _cycle_among(record: Record, clauses: Array, t: int) -> Cycle | None:
    return find_cycle(links_before(record, clauses, t))
