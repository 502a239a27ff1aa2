"""The elimination behind every exact result. The package's docstring has its words and steps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...model.record import places_in
from ...model.sparse_formula import System
from ...utils.errors import Unsatisfiable
from ...utils.progress import track
from ...utils.types import Array, Bits, Indices, Mask
from ..bit_blocks import BITS, BitBlocks, random_blocks, unit_blocks, unpack, zero_blocks
from ..columns import by_column
from ..peeling import peel_system
from .circuit import CONSTANT, build_circuit
from .constraints import DensePhase
from .lanczos import beats_elimination, solve_by_lanczos
from .merging import CYCLE_MERGERS, MERGERS, triangulate
from .parts import split
from .short_sums import solve_short_constraints

_FEW_CONSTRAINTS = 8 * BITS  # their dense phase takes a few passes, whatever the formula


class Elimination:
    """A system solved for its free symbols. The dense phase runs when it is first needed.

    Each constraint is solved for its latest symbol, so every other variable is a sum of free
    symbols that come before it on the trail. Gate i + 1 is the i-th variable of the trail.
    """

    def __init__(self, system: System, trail: Indices, reasons: Indices, few: int = 0) -> None:
        """Up to `few` constraints all go to the dense phase, even the short ones."""
        self.system = system
        self.n = system.n
        self.trail = trail
        circuit = build_circuit(system, trail, reasons)
        self.circuit, self._is_consistent = solve_short_constraints(circuit, few)
        self.parts, self.border = split(self.circuit)

    @classmethod
    def in_any_order(cls, system: System) -> Elimination:
        """Choose the symbols so that the dense phase is small."""
        return cls(*triangulate(system, MERGERS), _FEW_CONSTRAINTS)

    @classmethod
    def narrowed(cls, system: System) -> tuple[Elimination, int]:
        """Keep only some solutions, if there are any, where that is faster than keeping all.

        Block Lanczos fixes the symbols of each large part. Also gives the nullity that is lost,
        which means nothing if there is no solution.
        """
        false_clauses = _false_clauses(system)
        if len(false_clauses):
            system = system.piece(false_clauses)
        elimination = cls.in_any_order(system)
        lost = 0
        if elimination.border or not elimination._is_consistent:  # a border needs every solution
            return elimination, lost
        for part in elimination.parts.copy():
            answer = solve_by_lanczos(part) if beats_elimination(part) else None
            if answer:
                rank, values = answer
                symbols = part.gates[part.symbols[1:]]
                elimination.circuit.kinds[symbols] = values[1:]  # they become constants
                elimination.parts.remove(part)
                lost += len(symbols) - rank
        return elimination, lost

    @cached_property
    def dense(self) -> DensePhase:
        return DensePhase(self.circuit, self.parts, self.border)

    @cached_property
    def free(self) -> Indices:
        return np.flatnonzero(self.dense.is_free)

    @property
    def nullity(self) -> int:
        return len(self.free)

    @property
    def rank(self) -> int:
        return self.n - self.nullity

    @cached_property
    def satisfiable(self) -> bool:
        """An assignment meets every constraint if any does, so substituting one decides."""
        if self._is_consistent and len(self.circuit.constraints):
            return not self.system.violated(self.assignment()).any()
        return self._is_consistent

    def assignment(self, free_values: Bits | int = 0) -> Bits:
        """Values that satisfy a maximal independent set of the clauses of `system`."""
        return self.vectors(self.free, np.reshape(free_values, (-1, 1)), 1, constant=1).ravel()

    def solution(self, free_values: Bits | int = 0) -> Bits:
        if self._is_consistent:
            values = self.assignment(free_values)
            if not self.system.violated(values).any():
                return values
        raise Unsatisfiable("the formula has no solution; unsat_certificate shows why")

    def vectors(self, symbols: Indices, given: Array, count: int, constant: int = 0) -> Bits:
        """The first `count` of 512 assignments, from blocks for some free symbols (others 0).

        With the constant 0 they are kernel vectors, and with 1 they are solutions if any are.
        """
        blocks = self._variable_blocks(symbols, given, constant)
        return unpack(self.by_variable(blocks), count)

    def _variable_blocks(self, symbols: Indices, given: Array, constant: int = 0) -> BitBlocks:
        blocks = zero_blocks(len(self.circuit))
        blocks[CONSTANT] = -constant  # -1 has every bit
        blocks[symbols] = given
        self.dense.complete(self.circuit, blocks)
        return blocks[1 : self.n + 1]

    def by_variable(self, along_trail: Array) -> Array:
        return np.take(along_trail, places_in(self.trail) - 1, axis=0)

    def null_mask(self) -> Mask:
        """The variables that are 0 in every kernel vector."""
        is_whole_basis = self.nullity <= BITS
        rng = np.random.default_rng(0)
        null = np.ones(self.n, bool)
        while True:
            given = (
                unit_blocks(self.nullity) if is_whole_basis else random_blocks(rng, self.nullity)
            )
            null &= ~self._variable_blocks(self.free, given).any(axis=1)
            # Random vectors are checked, so chance decides the time alone and never the result.
            if is_whole_basis or not null.any() or self._are_null(null):
                return self.by_variable(null)

    def _are_null(self, along_trail: Mask) -> bool:
        gates = np.flatnonzero(along_trail) + 1
        if len(gates) <= BITS:
            return not self.dense.trace_back(self.circuit, gates)[self.free].any()
        # Setting variables to 0 keeps the whole kernel exactly if they are null.
        rest = self.system.restrict(~self.by_variable(along_trail), np.ones(self.system.m, bool))
        return nullity_of(rest) == self.nullity


def nullity_of(system: System) -> int:
    elimination, lost = Elimination.narrowed(replace(system, rhs=np.zeros_like(system.rhs)))
    return elimination.nullity + lost


def contradiction(system: System) -> Indices:
    """Clauses that sum to 0 = 1, or none if there are none: solve Aᵀy = 0 with bᵀy = 1.

    The solution is basic, so no clause can be dropped. Sweeps store its size, so the trail, which
    decides it, must stay as released.
    """
    false_clauses = _false_clauses(system)
    if len(false_clauses):
        return false_clauses[:1]
    rounds = peel_system(system)[0]
    core = system.restrict(rounds.variables == 0, rounds.clauses == 0)
    colptr, clauses = by_column(core)
    dual = with_odd_clause(core.m, colptr, clauses, np.flatnonzero(core.rhs))
    chosen = Elimination(*triangulate(dual, CYCLE_MERGERS), _FEW_CONSTRAINTS).assignment()
    clauses = np.flatnonzero(rounds.clauses == 0).compress(chosen)
    return clauses[:0] if dual.violated(chosen).any() else clauses


def with_odd_clause(n: int, indptr: Indices, indices: Indices, last: Indices | int) -> System:
    """The system in which these rows sum to 0, and a last row of the variables `last` to 1."""
    entries = np.append(indices, last).astype(np.int32)
    rhs = np.zeros(len(indptr), np.uint8)
    rhs[-1] = 1
    return System(n, np.append(indptr, len(entries)).astype(np.int32), entries, rhs)


def _false_clauses(system: System) -> Indices:
    """The clauses 0 = 1."""
    return np.flatnonzero(system.rhs > np.diff(system.indptr))


def in_batches(items: Indices, label: str) -> Iterator[Indices]:
    starts = range(0, len(items), BITS)
    return (items[start : start + BITS] for start in track(starts, label, len(starts)))
