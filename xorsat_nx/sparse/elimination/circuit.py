"""The sparse phase of elimination, recorded as a circuit of XOR gates."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp

from ...model.record import NO_CLAUSE, places_in
from ...model.sparse_formula import System
from ...utils.compressed_rows import entries_of_rows, pointers, row_of_entries
from ...utils.types import Bits, Indices, Mask
from ..bit_blocks import TERMS_AHEAD, BitBlocks, prefetch, sum_blocks, xor_blocks
from ..jit import Kernel
from .components import components

SYMBOL = 2  # the other kinds of gate are 0 and 1: the right-hand side of a clause
CONSTANT = 0  # the gate of the symbol that stands for 1


@dataclass(frozen=True, eq=False)
class Circuit:
    """Gates in order: the constant, the variables along the trail, then the constraints."""

    kinds: Bits
    indptr: Indices
    inputs: Indices  # earlier gates, never the constant
    gates: Indices  # each gate's number in the whole circuit
    first_constraint: int  # also in the whole circuit

    def __len__(self) -> int:
        return len(self.kinds)

    @property
    def symbols(self) -> Indices:
        """The places of the constant and of the symbols."""
        return np.flatnonzero(self.kinds == SYMBOL)

    @property
    def constraints(self) -> Indices:
        """The places of the constraints."""
        return np.flatnonzero(self.gates >= self.first_constraint)

    def places(self, gates: Indices) -> Indices:
        """Where these gates of the whole circuit are in this one."""
        return np.searchsorted(self.gates, gates)

    def upstream(self, places: Indices) -> Circuit:
        """The part of the circuit on which the gates at these places depend."""
        needed = np.zeros(len(self), bool)
        needed[CONSTANT] = needed[places] = True
        _mark_upstream(self.indptr, self.inputs, needed)
        return self.part(np.flatnonzero(needed), np.cumsum(needed, dtype=np.int32) - 1)

    def part(self, kept: Indices, new_place: Indices) -> Circuit:
        """The gates at the places `kept`, which must include all their inputs."""
        inputs = new_place.take(self.inputs.take(entries_of_rows(self.indptr, kept)))
        indptr = pointers(self.indptr[kept + 1] - self.indptr[kept])
        return Circuit(self.kinds[kept], indptr, inputs, self.gates[kept], self.first_constraint)

    def transposed(self) -> Circuit:
        """The transposed matrix, only to be evaluated: gate i moves to the place ``len(self) - i``.

        The constraints become the symbols, and the constant becomes the last gate.
        """
        size = len(self)
        odd = np.flatnonzero(self.kinds == 1)
        sources = size - np.append(self.inputs, np.full_like(odd, CONSTANT))
        targets = size - np.append(row_of_entries(self.indptr), odd)
        wires = sp.csr_array((np.ones(len(sources), bool), (sources, targets)), (size + 1,) * 2)
        kinds = np.zeros(size + 1, np.uint8)
        kinds[size - self.constraints] = SYMBOL
        indptr = wires.indptr.astype(np.int32)
        inputs = wires.indices.astype(np.int32)
        return replace(self, kinds=kinds, indptr=indptr, inputs=inputs)

    def components(self) -> Indices:
        """A label for each gate. Gates with different labels do not affect each other."""
        return components(len(self), row_of_entries(self.indptr), self.inputs)

    def evaluate(self, blocks: BitBlocks, start: int = 0) -> None:
        """Fill in the block of every gate from `start` on, given those of the symbols."""
        addends = np.stack([np.zeros_like(blocks[CONSTANT]), blocks[CONSTANT]])  # by kind of gate
        _evaluate(self.kinds, self.indptr, self.inputs, addends, blocks, int(start))

    def trace_back(self, blocks: BitBlocks) -> None:
        """Transpose `evaluate`: from 512 sums of gates, find the sums that hold each symbol."""
        _trace_back(self.indptr, self.inputs, blocks)


def build_circuit(system: System, trail: Indices, reasons: Indices) -> Circuit:
    """Make a gate of each variable on the trail, and of each clause that is no one's reason."""
    first_constraint = system.n + 1
    is_constraint = np.ones(system.m, bool)
    is_constraint[reasons[reasons != NO_CLAUSE]] = False
    clause_of_gate = np.concatenate([[NO_CLAUSE], reasons[trail], np.flatnonzero(is_constraint)])
    has_clause = clause_of_gate != NO_CLAUSE
    clauses = clause_of_gate[has_clause]

    kinds = np.full(len(has_clause), SYMBOL, np.uint8)
    kinds[has_clause] = system.rhs[clauses]
    gates = np.arange(len(kinds), dtype=np.int32)
    gate_of_variable = places_in(trail)

    # The inputs of a gate are the members of its clause, less the variable that the clause forces.
    lengths = np.zeros(len(kinds), np.int32)
    lengths[has_clause] = np.diff(system.indptr)[clauses]
    members = gate_of_variable.take(system.indices.take(entries_of_rows(system.indptr, clauses)))
    inputs = members.compress(members != np.repeat(gates, lengths))
    lengths[:first_constraint] -= has_clause[:first_constraint]
    return Circuit(kinds, pointers(lengths), inputs, gates, first_constraint)


@Kernel
def _mark_upstream(indptr: Indices, inputs: Indices, needed: Mask) -> None:
    for gate in range(len(needed) - 1, -1, -1):
        if needed[gate]:
            for entry in range(indptr[gate], indptr[gate + 1]):
                needed[inputs[entry]] = True


@Kernel
def _evaluate(
    kinds: Bits, indptr: Indices, inputs: Indices, addends: BitBlocks, blocks: BitBlocks, start: int
) -> None:
    for gate in range(start, len(kinds)):
        if kinds[gate] != SYMBOL:
            sum_blocks(blocks, gate, inputs, indptr[gate], indptr[gate + 1])
            xor_blocks(blocks, gate, blocks, gate, addends, kinds[gate])


@Kernel
def _trace_back(indptr: Indices, inputs: Indices, blocks: BitBlocks) -> None:
    for gate in range(len(blocks) - 1, -1, -1):
        for entry in range(indptr[gate], indptr[gate + 1]):
            if entry >= TERMS_AHEAD:
                prefetch(blocks, inputs[entry - TERMS_AHEAD])
            xor_blocks(blocks, inputs[entry], blocks, inputs[entry], blocks, gate)
