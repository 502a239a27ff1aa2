"""The dense phase: solving the constraints for their latest symbols, and substituting into them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...utils.progress import track
from ...utils.threads import thread_count, thread_map
from ...utils.types import Indices
from ..bit_blocks import BITS, BitBlocks, require_blocks, unit_blocks, zero_blocks
from .circuit import CONSTANT, SYMBOL, Circuit
from .dense import Echelon, row_basis
from .parts import Border
from .products import transposed_product

_BLOCKS_WORTH_THREADS = 20_000


class DenseSystem(NamedTuple):
    """Solved constraints. They and their pivots are gates of the whole circuit."""

    constraints: Indices
    pivots: Indices
    echelon: Echelon


class DensePhase:
    """The solved parts and border of a circuit.

    The methods take the whole circuit, or a part of it that has all the constraints.

    Attributes
    ----------
    rounds : list of list of DenseSystem
        Each round changes its pivots so that its constraints are 0.
    is_free : numpy.ndarray of bool
        For each gate before the constraints, whether it is a free symbol.
    """

    def __init__(self, circuit: Circuit, parts: list[Circuit], border: Border | None) -> None:
        self.is_free = circuit.kinds[: circuit.first_constraint] == SYMBOL
        self.is_free[CONSTANT] = False
        systems = [_eliminate(part) for part in parts]
        self.rounds = [systems]
        for system in systems:
            self.is_free[system.pivots] = False
        if border:
            last = self._eliminate_border(circuit, border)
            self.is_free[last.pivots] = False
            self.rounds += [[last], systems]  # the parts depend on the border's pivots

    def _eliminate_border(self, circuit: Circuit, border: Border) -> DenseSystem:
        """What the parts leave unsolved has one tile's worth of independent rows and columns."""
        # The rows: the long constraints, and a basis of those that their part left without a pivot.
        # These still depend on the shared symbols, and on nothing else.
        shared = np.flatnonzero(self.is_free[: border.last_shared + 1])
        blocks = zero_blocks(len(circuit))
        blocks[shared] = unit_blocks(len(shared))
        self.complete(circuit, blocks)
        blocks[: circuit.first_constraint] = 0
        blocks[border.long_constraints] = 0
        rows = np.append(border.long_constraints, row_basis(blocks).rows)

        # The columns: the latest free symbols in which those rows are independent.
        holders = self.trace_back(circuit, rows)
        free = np.flatnonzero(self.is_free)[::-1]
        pivots = free[row_basis(holders[free]).rows]
        echelon = Echelon()
        echelon.extend(transposed_product(holders[pivots], unit_blocks(len(pivots)))[: len(rows)])
        return DenseSystem(rows, pivots, echelon)

    def complete(self, circuit: Circuit, blocks: BitBlocks, start: int = 0) -> None:
        """Fill in `blocks`, which are 0 but for free symbols from `start` on, and the constant."""
        circuit.evaluate(blocks, start)
        for systems in self.rounds:
            first_change = len(circuit)
            for constraints, pivots, echelon in systems:
                sums = blocks[circuit.places(constraints)]
                if len(pivots) and sums.any():
                    echelon.solve(sums)
                    places = circuit.places(pivots)
                    blocks[places] ^= sums[: len(pivots)]
                    first_change = min(first_change, places.min())
            circuit.evaluate(blocks, first_change)

    def trace_back(self, circuit: Circuit, places: Indices) -> BitBlocks:
        """Transpose `complete`: give a free symbol bit i if the gate at ``places[i]`` holds it."""
        holders = zero_blocks(len(circuit))
        holders[places] = unit_blocks(len(places))
        circuit.trace_back(holders)
        for systems in reversed(self.rounds):
            through_pivots = zero_blocks(len(circuit))
            for constraints, pivots, echelon in systems:
                sums = zero_blocks(len(constraints))
                sums[: len(pivots)] = holders[circuit.places(pivots)]
                if sums.any():
                    echelon.solve_transposed(sums)
                    through_pivots[circuit.places(constraints)] = sums
            circuit.trace_back(through_pivots)
            holders ^= through_pivots
        return holders


def _eliminate(circuit: Circuit) -> DenseSystem:
    """Take a row for each constraint and a column for each symbol, the latest symbol first.

    So a pivot symbol is a sum of earlier free ones. Once every row has its pivot the other columns
    are never made, which makes a wide system as cheap as a square one.
    """
    rows = circuit.constraints
    columns = circuit.symbols[:0:-1]  # without the constant
    n_rows = len(rows)
    n_tiles = -(-len(columns) // BITS)
    threads = thread_count() if n_tiles * n_rows > _BLOCKS_WORTH_THREADS else 1
    likely_tiles = min(n_tiles, n_rows // BITS + 2)  # a square part, rounded up, and one more
    task = f"eliminating a dense {n_rows:,} × {len(columns):,} system"
    require_blocks((likely_tiles + threads) * n_rows + threads * len(circuit), task)
    buffers = [zero_blocks(len(circuit)) for _ in range(threads)]
    echelon = Echelon()
    pivots = [columns[:0]]

    def reduced_tile(symbols: Indices, blocks: BitBlocks) -> BitBlocks:
        # Columns only ever get earlier, so a buffer is still 0 before the first of them.
        blocks[symbols] = unit_blocks(len(symbols))
        circuit.evaluate(blocks, symbols[-1])
        blocks[symbols] = 0
        tile = zero_blocks(n_rows)
        tile[:] = blocks[-n_rows:]
        echelon.reduce(tile)
        return tile

    with thread_map(threads) as parallel_map:
        batches = _batches(circuit, echelon, columns, threads)
        for batch in track(batches, "eliminating", -(-likely_tiles // threads)):
            applied = len(echelon.operations)
            if applied > likely_tiles:
                require_blocks(2 * threads * n_rows, task)
            tiles = list(parallel_map(reduced_tile, batch, buffers))
            for symbols, tile in zip(batch, tiles, strict=True):
                echelon.reduce(tile, applied)
                pivots.append(symbols[echelon.extend(tile)])
    return DenseSystem(circuit.gates[rows], circuit.gates[np.concatenate(pivots)], echelon)


def _batches(
    circuit: Circuit, echelon: Echelon, columns: Indices, threads: int
) -> Iterator[list[Indices]]:
    """The columns of the next tiles, one for each thread, while a row has no pivot."""
    n_rows = len(circuit.constraints)
    width = BITS * threads
    fits_a_tile = n_rows <= BITS
    while len(columns) and echelon.rank < n_rows:
        rows_left = n_rows - echelon.rank
        # The last pivots may lie far apart, so find their columns instead of trying every tile.
        # That waits for one batch after they fit, since the next tile usually has them all.
        if fits_a_tile and len(columns) > width:
            holders = zero_blocks(len(circuit))
            holders[-rows_left:] = unit_blocks(rows_left)
            echelon.solve_transposed(holders[-n_rows:])
            circuit.trace_back(holders)
            columns = columns[row_basis(holders[columns]).rows]
        fits_a_tile = rows_left <= BITS
        batch, columns = columns[:width], columns[width:]
        yield [batch[start : start + BITS] for start in range(0, len(batch), BITS)]
