"""The elimination behind every exact result: a sparse phase, then a dense one."""

from __future__ import annotations

import threading
from collections.abc import Iterator

import numpy as np

from ...model.conflicts import NO_CLAUSE
from ...model.sparse_formula import System
from ...utils.compressed_rows import row_of_entries
from ...utils.errors import Unsatisfiable
from ...utils.limits import require_memory
from ...utils.progress import track
from ...utils.threads import thread_count, thread_map
from ...utils.types import Array
from .._columns import by_column
from .._jit import Kernel
from .._peeling import peel_system
from .._propagation import inactivate
from . import dense
from .bit_blocks import BITS, BYTES, ONE, WORDS, lowest_bit, unit_lines, unpack, zero_lines
from .circuit import CONSTANT, SYMBOL, Circuit, build_circuit

NO_SYMBOL = -1
_LINES_WORTH_THREADS = 20_000


class Elimination:
    """A system solved for its free symbols.

    The dense matrix has a row for each constraint and a column for each symbol that one may
    depend on, the latest symbol first and the constant last. So a pivot symbol is a sum of
    earlier free ones, and the system is unsatisfiable exactly if the constant is a pivot.
    `reduced` costs more here and makes each walk through the kernel cheap.
    """

    def __init__(self, system: System, trail: Array, reasons: Array, reduced: bool) -> None:
        self.n, self.trail = system.n, trail
        self.circuit = build_circuit(system, trail, reasons)
        self._eliminate(reduced)
        is_free = self.circuit.kinds == SYMBOL
        is_free[self.columns[self.pivots]] = False
        self.satisfiable = bool(is_free[CONSTANT])
        self.free = np.flatnonzero(is_free[1:]) + 1
        self.nullity = len(self.free)
        self.rank = system.n - self.nullity

    @classmethod
    def in_any_order(cls, system: System, reduced: bool = False) -> Elimination:
        """Peel, then choose the symbols of the core so that the dense phase is small."""
        rounds, peeled, taken = peel_system(system)
        in_core, core_clause = rounds.variables == 0, rounds.clauses == 0
        core_trail, core_reasons = inactivate(system.restrict(in_core, core_clause))
        core_variables = np.flatnonzero(in_core)
        reasons = np.empty(system.n, np.int32)
        reasons[peeled] = taken
        reasons[in_core] = np.append(np.flatnonzero(core_clause), NO_CLAUSE)[core_reasons]
        free = taken == NO_CLAUSE
        trail = np.concatenate([core_variables[core_trail], peeled[free], peeled[~free][::-1]])
        return cls(system, trail, reasons, reduced)

    def _eliminate(self, reduced: bool) -> None:
        n_rows = len(self.circuit) - self.n - 1
        part = self.circuit.upstream(np.arange(self.n + 1, len(self.circuit)))
        symbols = np.flatnonzero(part.kinds == SYMBOL)[::-1]
        self.columns = part.gates[symbols]
        n_tiles = -(-len(symbols) // BITS)
        threads = thread_count() if n_tiles * n_rows > _LINES_WORTH_THREADS else 1
        buffers = max(threads * len(part), 2 * len(self.circuit))
        require_memory(
            BYTES * ((n_tiles + 2) * n_rows + buffers),
            f"eliminating a dense {n_rows:,} × {len(symbols):,} system",
            "take a smaller formula, or use peeling and message passing, which need no elimination",
        )
        self.tiles = zero_lines(n_tiles, n_rows)
        local = threading.local()

        def fill(index: int) -> None:
            if not hasattr(local, "lines"):
                local.lines = zero_lines(len(part))
            block = symbols[BITS * index : BITS * (index + 1)]
            local.lines[block] = unit_lines(len(block))
            part.evaluate(local.lines)
            self.tiles[index] = local.lines[len(part) - n_rows :]
            local.lines[block] = 0

        with thread_map(threads) as parallel_map:
            list(track(parallel_map(fill, range(n_tiles)), "collecting constraints", n_tiles))
            self.pivots = dense.eliminate(self.tiles, reduced, parallel_map)

    def complete(self, circuit: Circuit, symbols: Array, given: Array, lines: Array) -> Array:
        """Fill `lines` for the gates of a circuit, from lines for some free symbols (others 0)."""
        column_lines = zero_lines(BITS * len(self.tiles))
        found, place = _locate(self.columns[::-1], symbols)
        column = len(self.columns) - 1 - place
        column_lines[column] = given[found]
        nonzero = np.zeros(WORDS * len(self.tiles), np.int64)
        np.bitwise_or.at(nonzero, column >> 6, ONE << (column & 63))
        if len(column):
            dense.back_substitute(self.tiles, self.pivots, column_lines, nonzero)

        found, place = _locate(circuit.gates, self.columns[self.pivots])
        lines[circuit.kinds == SYMBOL] = 0
        lines[place] = column_lines[self.pivots[found]]
        found, place = _locate(circuit.gates, symbols)
        lines[place] = given[found]
        circuit.evaluate(lines)
        return lines

    def vectors(self, symbols: Array, given: Array, count: int) -> Array:
        """The first `count` of the 512 assignments that `complete` makes, as rows of bits."""
        lines = self.complete(self.circuit, symbols, given, zero_lines(len(self.circuit)))
        return self.by_variable(unpack(lines[1 : self.n + 1], count))

    def require_solution(self) -> None:
        if not self.satisfiable:
            raise Unsatisfiable("the formula has no solution; unsat_certificate shows why")

    def solutions(self, free_lines: Array, count: int) -> Array:
        self.require_solution()
        given = np.vstack([np.full(WORDS, -1, np.int64), free_lines])
        return self.vectors(np.append(CONSTANT, self.free), given, count)

    def solution(self, free_values: Array | int = 0) -> Array:
        lines = zero_lines(self.nullity)
        lines[:, 0] = free_values
        solution: Array = self.solutions(lines, 1)[0]
        return solution

    def by_variable(self, along_trail: Array) -> Array:
        step_of = np.empty(self.n, np.int32)
        step_of[self.trail] = np.arange(self.n)
        return np.take(along_trail, step_of, axis=-1)

    def latest_free_symbols(self, gates: Array) -> Array:
        """For each gate, the latest free symbol on which it depends, or NO_SYMBOL."""
        part = self.circuit.upstream(gates)
        symbols = self.free[np.isin(self.free, np.append(part.gates, self.columns))][::-1]
        latest = np.full(len(gates), NO_SYMBOL, np.int64)
        places, lines = np.searchsorted(part.gates, gates), zero_lines(len(part))
        for block in blocks(symbols, "following the kernel"):
            self.complete(part, block, unit_lines(len(block)), lines)
            if not _note_first_symbols(lines, places, block.copy(), latest):
                break
        return latest

    def null_mask(self) -> Array:
        # Random kernel vectors clear most variables at once. Those left are checked against a
        # whole basis, so chance decides the time alone and never the result.
        given = random_lines(np.random.default_rng(0), self.nullity)
        lines = self.complete(self.circuit, self.free, given, zero_lines(len(self.circuit)))
        null = ~np.asarray(lines[1 : self.n + 1].any(axis=1))
        del lines
        if null.any():
            null[null] = self.latest_free_symbols(np.flatnonzero(null) + 1) == NO_SYMBOL
        return self.by_variable(null)


def contradiction(system: System) -> Array:
    """Clauses that sum to 0 = 1, or none if there are none: solve Aᵀy = 0 with bᵀy = 1.

    The solution is basic, so no clause can be dropped.
    """
    rounds = peel_system(system)[0]
    core = system.restrict(rounds.variables == 0, rounds.clauses == 0)
    colptr, clauses = by_column(core, row_of_entries(core.indptr))
    entries = np.append(clauses, np.flatnonzero(core.rhs)).astype(np.int32)
    rhs = np.append(np.zeros(core.n), 1).astype(np.uint8)
    dual = System(core.m, np.append(colptr, len(entries)).astype(np.int32), entries, rhs)
    elimination = Elimination.in_any_order(dual)
    chosen = elimination.solution() if elimination.satisfiable else np.zeros(core.m, bool)
    return np.flatnonzero(rounds.clauses == 0).compress(chosen)


def random_lines(rng: np.random.Generator, count: int) -> Array:
    return rng.bit_generator.random_raw((count, WORDS)).view(np.int64)


def blocks(items: Array, label: str) -> Iterator[Array]:
    starts = range(0, len(items), BITS)
    return (items[start : start + BITS] for start in track(starts, label, len(starts)))


def _locate(ascending: Array, wanted: Array) -> tuple[Array, Array]:
    """Which of the wanted values occur, and where those do."""
    place = np.minimum(np.searchsorted(ascending, wanted), len(ascending) - 1)
    found = ascending[place] == wanted
    return found, place[found]


@Kernel
def _note_first_symbols(lines: Array, places: Array, symbols: Array, latest: Array) -> int:
    """Give each open gate the symbol of its line's lowest bit; count those that stay open."""
    still_open = 0
    for i in range(len(places)):
        for word in range(WORDS):
            if latest[i] != NO_SYMBOL:
                break
            if lines[places[i], word]:
                latest[i] = symbols[64 * word + lowest_bit(lines[places[i], word])]
        if latest[i] == NO_SYMBOL:
            still_open += 1
    return still_open
