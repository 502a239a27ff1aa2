"""The record of a finished run. Pickled runs name this module, so the class stays here."""

from dataclasses import dataclass

import numpy as np

from ..utils.compressed_rows import row_maxima
from ..utils.types import Array
from .sparse_formula import System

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
