"""Proofs by adding clauses: a certificate, and the reason why a run's choice was fatal.

All indices refer to the whole formula. Apart from finding the clauses, the cost grows with the
size of the proof, so a proof in a formula of millions of variables is cheap to show.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import dijkstra

import xorsat_nx as xs
from xorsat_nx.arrays import System, as_system
from xorsat_nx.utils.compressed_rows import entries_of_rows, pointers, row_parities, row_sums
from xorsat_nx.utils.types import Bits, Indices, Mask
from xorsat_nx.utils.wording import counted

from ..style.text import clause_name, short_equation, variable_name
from .conflicts import ProofLine, clause_line
from .cycles import same_coins_ucp

_MOST_REORDERED = 100  # the most clauses for which a good order of reading is sought


@dataclass(frozen=True, eq=False)
class Proof:
    """Clauses whose current equations sum to ``variable = value``, or else to 0 = 1.

    A clause's current equation has its signs and the `known` variables on the right-hand side.
    """

    system: System
    clauses: Indices  # in the order of reading
    known: Mask
    values: Bits
    variable: int | None  # the one that does not cancel
    value: int
    t: int | None = None  # the iteration in which a run gave the variable the other value

    @property
    def size(self) -> int:
        """The number of clauses."""
        return len(self.clauses)

    @cached_property
    def variables(self) -> Indices:
        """The variables of the current equations, in increasing order."""
        return np.flatnonzero(self.system.variables_of(self.clauses) & ~self.known)

    @cached_property
    def piece(self) -> System:
        """The current equations as a formula of their own, with the names that they have here.

        Its rows are `clauses` and its columns are `variables`.
        """
        system = self.system
        members = system.indices[entries_of_rows(system.indptr, self.clauses)]
        indptr = pointers(system.indptr[self.clauses + 1] - system.indptr[self.clauses])
        left = ~self.known[members]
        return System(
            len(self.variables),
            pointers(row_sums(indptr, left)),
            np.searchsorted(self.variables, members[left]).astype(np.int32),
            system.rhs[self.clauses] ^ row_parities(indptr, self.values[members] * ~left),
            None,  # a proof shows no negations
            system.variable_names.select(self.variables),
            system.clause_names.select(self.clauses),
        )

    @property
    def choice(self) -> str:
        """The equation that gives the variable the other value."""
        return short_equation(self._left_side, 1 - self.value)

    @property
    def _left_side(self) -> list[str]:
        return [] if self.variable is None else [variable_name(self.system, self.variable)]

    @property
    def total(self) -> str:
        """The sum of the equations."""
        return short_equation(self._left_side, self.value)

    @property
    def headline(self) -> str:
        """What is proved."""
        if self.variable is None:
            return "The formula has no solution"
        if self.t is None:
            return f"Every solution has {self.total}"
        return f"The choice {self.choice} in iteration {self.t:,} was fatal"

    @property
    def detail(self) -> str:
        """How it is proved."""
        if self.size == 1:
            return f"The clause {clause_name(self.system, int(self.clauses[0]))} says {self.total}"
        clauses = counted(self.size, "clause")
        if self.t is None:
            return f"{clauses} sum to {self.total}"
        return f"Just before it, {clauses} summed to {self.total}"

    def lines(self) -> list[ProofLine]:
        """The clauses, each with its current equation and where that comes from."""
        clauses = self.clauses.tolist()
        return [clause_line(self.system, a, self.known, self.values) for a in clauses]


def certificate_proof(
    system: System, clauses: Indices, known: Mask | None = None, values: Bits | None = None
) -> Proof:
    """Add the clauses up, and refuse them unless at most one variable is left."""
    if known is None or values is None:
        known = np.zeros(system.n, bool)
        values = np.zeros(system.n, np.uint8)
    clauses = np.asarray(clauses, np.int64)
    distinct, counts = np.unique(clauses, return_counts=True)
    if len(distinct) < len(clauses):
        name = clause_name(system, int(distinct[np.argmax(counts)]))
        raise xs.FormulaError(f"the clause {name} appears more than once in clauses")
    proof = Proof(system, clauses, known, values, None, 0)
    piece = proof.piece
    left = proof.variables[np.bincount(piece.indices, minlength=piece.n) % 2 == 1].tolist()
    value = int(np.count_nonzero(piece.rhs)) % 2
    if len(left) > 1 or not (left or value):
        total = short_equation((variable_name(system, x) for x in left), value)
        raise xs.FormulaError(
            f"these clauses sum to {total}, but a certificate sums to 0 = 1 or to the value of "
            "one variable; unsat_certificate and null_certificate find such clauses"
        )
    variable = left[0] if left else None
    clauses = clauses[_reading_order(piece, np.searchsorted(proof.variables, left).tolist())]
    return Proof(system, clauses, known, values, variable, value)


def fatal_proof(run: xs.sparse.Run) -> Proof | None:
    """The certificate, in ``formula_at(doomed_at - 1)``, of the value that the run did not choose.

    None if the run made no fatal choice: it succeeded, or its formula has no solution. For BPGD,
    all that BP knows counts as substituted, as it does for UCP with the same coins.
    """
    if run.algorithm == "bpgd" and not run.success:
        run = same_coins_ucp(run)
    t = run.doomed_at
    clauses = run.fatal_certificate
    if t is None or clauses is None:
        return None
    proof = certificate_proof(as_system(run.formula), clauses, run.assigned_at < t, run.assignment)
    return replace(proof, t=t)


def _reading_order(piece: System, start: list[int]) -> list[int]:
    """Start at the variable that stays, and keep the sum so far as short as one step can.

    Nobody reads a long proof to its end, so its clauses are only sorted by their distance.
    """
    if piece.m > _MOST_REORDERED:
        root = start[0] if start else piece.n
        steps = dijkstra(adjacency(piece), indices=root, unweighted=True)[piece.n :]
        return list(np.argsort(steps, kind="stable").tolist())
    # A set of variables is an integer with a bit for each.
    waiting = {a: sum(1 << x for x in piece.row(a).tolist()) for a in range(piece.m)}
    total = sum(1 << x for x in start)
    order = []
    while waiting:
        a = min(waiting, key=lambda a: (not total & waiting[a], (total ^ waiting[a]).bit_count()))
        total ^= waiting.pop(a)
        order.append(a)
    return order


def adjacency(system: System) -> sp.csr_array:
    """The adjacency matrix of the factor graph, with the variables first."""
    matrix = sp.csr_matrix(system.matrix(), dtype=float)
    return sp.csr_array(sp.bmat([[None, matrix.T], [matrix, None]]))
