"""Proofs by adding clauses: a certificate, and the reason why a run's choice was fatal.

All indices refer to the whole formula, unless they are said to be those of `Proof.piece`.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import dijkstra

import xorsat_nx as xs
from xorsat_nx.arrays import System, as_system
from xorsat_nx.utils.types import Bits, Floats, Indices, Mask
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
        rows = system.matrix()[self.clauses]
        left = rows[:, self.variables]
        return System(
            len(self.variables),
            left.indptr,
            left.indices,
            (system.rhs[self.clauses] + rows @ (self.values * self.known)) % 2,
            None,  # a proof shows no negations
            system.variable_names.select(self.variables),
            system.clause_names.select(self.clauses),
        )

    @cached_property
    def root(self) -> int:
        """In the graph of `piece`, the variable that does not cancel, or else the first clause."""
        if self.variable is None:
            return self.piece.n
        return int(np.searchsorted(self.variables, self.variable))

    @cached_property
    def adjacency(self) -> sp.csr_array:
        """The adjacency matrix of the graph of `piece`, with the variables first."""
        matrix = self.piece.matrix()
        return sp.block_array([[None, matrix.T], [matrix, None]], format="csr", dtype=float)

    def distances(self) -> Floats:
        """How many edges each node of that graph is from the root."""
        return np.asarray(dijkstra(self.adjacency, indices=self.root, unweighted=True))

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
    proof = replace(proof, variable=left[0] if left else None, value=value)
    return replace(proof, clauses=clauses[_reading_order(proof)])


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


def _reading_order(proof: Proof) -> Indices:
    """Start at the variable that stays, and keep the sum so far as short as one step can.

    Nobody reads a long proof to its end, so its clauses are only sorted by their distance.
    """
    piece = proof.piece
    if piece.m > _MOST_REORDERED:
        return proof.distances()[piece.n :].argsort(kind="stable")
    # A set of variables is an integer with a bit for each.
    waiting = {a: sum(1 << x for x in piece.row(a).tolist()) for a in range(piece.m)}
    total = 1 << proof.root  # if that is a clause, no equation has its bit
    order = []
    while waiting:
        a = min(waiting, key=lambda a: (not total & waiting[a], (total ^ waiting[a]).bit_count()))
        total ^= waiting.pop(a)
        order.append(a)
    return np.array(order)
