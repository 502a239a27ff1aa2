"""The sparse phase of elimination, recorded as a circuit of XOR gates.

A *symbol* is a variable that propagation had to choose. Every other variable is the sum of
earlier ones, by its forcing clause. A clause that forced nothing is a *constraint*: its sum,
right-hand side included, must be 0. Evaluating the circuit on lines follows 512 assignments of
the symbols at once.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model.conflicts import NO_CLAUSE
from ...model.sparse_formula import System
from ...utils.compressed_rows import entries_of_rows, pointers
from ...utils.types import Array
from .._jit import Kernel
from .bit_blocks import prefetch, xor_lines

SYMBOL = 2  # the other kinds of gate are 0 and 1: the right-hand side of a clause
CONSTANT = 0  # the gate of the symbol that stands for 1
_AHEAD = 24


@dataclass(frozen=True, eq=False)
class Circuit:
    """Gates in order: the constant, the variables along the trail, then the constraints."""

    kinds: Array
    indptr: Array
    inputs: Array  # all the variables of a gate's clause, its own included
    gates: Array  # each gate's number in the whole circuit

    def __len__(self) -> int:
        return len(self.kinds)

    def upstream(self, gates: Array) -> Circuit:
        """The part of the whole circuit on which these gates depend."""
        needed = np.zeros(len(self), bool)
        needed[CONSTANT] = needed[gates] = True
        _mark_upstream(self.indptr, self.inputs, needed)
        kept = np.flatnonzero(needed)
        renumbered = np.cumsum(needed, dtype=np.int32) - 1
        inputs = renumbered[self.inputs[entries_of_rows(self.indptr, kept)]]
        return Circuit(self.kinds[kept], pointers(np.diff(self.indptr)[kept]), inputs, kept)

    def evaluate(self, lines: Array) -> None:
        """Fill in the line of every gate from those of the symbols."""
        _evaluate(self.kinds, self.indptr, self.inputs, lines)

    def holds_latest_symbol(self) -> Array:
        """For each gate, whether its sum includes the last symbol chosen before it."""
        holds = np.zeros(len(self), bool)
        _trace_latest_symbol(self.kinds, self.indptr, self.inputs, holds)
        return holds


def build_circuit(system: System, trail: Array, reasons: Array) -> Circuit:
    reason_of_gate = np.append(NO_CLAUSE, reasons[trail])
    unused = np.ones(system.m, bool)
    unused[reasons[reasons != NO_CLAUSE]] = False
    clause_of_gate = np.append(reason_of_gate, np.flatnonzero(unused))
    computed = clause_of_gate != NO_CLAUSE
    rows = clause_of_gate[computed]

    kinds = np.full(len(computed), SYMBOL, np.uint8)
    kinds[computed] = system.rhs[rows]
    lengths = np.zeros(len(computed), np.int32)
    lengths[computed] = np.diff(system.indptr)[rows]
    gate_of_variable = np.empty(system.n, np.int32)
    gate_of_variable[trail] = np.arange(1, system.n + 1)
    inputs = gate_of_variable[system.indices[entries_of_rows(system.indptr, rows)]]
    return Circuit(kinds, pointers(lengths), inputs, np.arange(len(kinds)))


@Kernel
def _mark_upstream(indptr: Array, inputs: Array, needed: Array) -> None:
    for gate in range(len(needed) - 1, -1, -1):
        if needed[gate]:
            for entry in range(indptr[gate], indptr[gate + 1]):
                needed[inputs[entry]] = True


@Kernel
def _evaluate(kinds: Array, indptr: Array, inputs: Array, lines: Array) -> None:
    for gate in range(len(kinds)):
        if kinds[gate] != SYMBOL:
            xor_lines(lines, gate, lines, gate, lines, gate)
            if kinds[gate]:
                xor_lines(lines, gate, lines, gate, lines, CONSTANT)
            for entry in range(indptr[gate], indptr[gate + 1]):
                if entry + _AHEAD < len(inputs):
                    prefetch(lines, inputs[entry + _AHEAD])
                if inputs[entry] != gate:
                    xor_lines(lines, gate, lines, gate, lines, inputs[entry])


@Kernel
def _trace_latest_symbol(kinds: Array, indptr: Array, inputs: Array, holds: Array) -> None:
    latest = CONSTANT
    for gate in range(1, len(kinds)):
        if kinds[gate] == SYMBOL:
            latest, holds[gate] = gate, True
        for entry in range(indptr[gate], indptr[gate + 1]):
            if latest <= inputs[entry] < gate:
                holds[gate] ^= holds[inputs[entry]]
