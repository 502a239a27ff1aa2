"""The record of a finished run."""

from dataclasses import dataclass

import numpy as np

from ..utils.compressed_rows import row_maxima
from ..utils.types import Bits, Indices, Mask
from .sparse_formula import System

NO_CLAUSE = -1


def places_in(order: Indices) -> Indices:
    """For each variable, its 1-based place in an order of all variables."""
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(1, len(order) + 1, dtype=np.int32)
    return places


@dataclass(frozen=True, eq=False)
class Record:
    """A finished run, by variable index."""

    system: System
    values: Bits
    times: Indices  # the iteration that assigned each variable
    reasons: Indices  # the clause that demanded its value, or NO_CLAUSE
    trail: Indices  # the variables in the order of their assignment
    # BP runs afresh in every iteration, so its reasons for two variables can rest on each other.
    reasons_from_bp: bool = False

    def step_numbers(self) -> Indices:
        """For each variable, the 1-based step that assigned it."""
        return places_in(self.trail)

    def closing_steps(self) -> Indices:
        """For each clause, the 1-based step that assigned its last variable; 0 if it is empty."""
        return row_maxima(self.system.indptr, self.step_numbers()[self.system.indices])

    def closing_times(self) -> Indices:
        """For each clause, the iteration that assigned its last variable; 0 if it is empty."""
        return row_maxima(self.system.indptr, self.times[self.system.indices])

    def conflict_times(self) -> Indices:
        """The iterations that assign the last variable of a violated clause."""
        return np.unique(self.closing_times()[self.system.violated(self.values)])

    def violating_variables(self) -> Mask:
        """The variables whose steps complete a violated clause."""
        is_violating = np.zeros(self.system.n + 1, bool)
        is_violating[self.closing_steps()[self.system.violated(self.values)]] = True
        return is_violating[self.step_numbers()]

    def forcing_clauses(self, clause: int, since: int, most: int | None = None) -> list[int]:
        """The clause, the clauses that forced its variables, and so on back to iteration `since`.

        The list stops after `most` clauses.
        """
        chain = [clause]
        seen = {clause, NO_CLAUSE}
        for a in chain:  # breadth first: the list grows as it is read
            for x in self.system.row(a).tolist():
                if self.times[x] < since:
                    continue
                reason = int(self.reasons[x])
                if reason not in seen:
                    seen.add(reason)
                    chain.append(reason)
            if most is not None and len(chain) >= most:
                return chain[:most]
        return chain

    def forcing_path(self, x: int) -> list[int]:
        """One path from an iteration's first step to x, as variable, clause, variable, ...

        Each clause forced the variable after it.
        """
        step_of = self.step_numbers()
        path = [x]
        while self.reasons[x] != NO_CLAUSE:
            a = int(self.reasons[x])
            row = self.system.row(a)
            premises = row[(self.times[row] == self.times[x]) & (step_of[row] < step_of[x])]
            if not premises.size:
                break
            x = int(premises[step_of[premises].argmin()])
            path += [a, x]
        return path[::-1]
