"""The latest free symbol on which each variable depends, which is when it freezes."""

import numpy as np

from ...utils.compressed_rows import pointers
from ...utils.progress import track
from ...utils.types import Indices
from ..bit_blocks import BITS, WORDS, BitBlocks, lowest_bit, unit_blocks, unpack, zero_blocks
from ..jit import Kernel
from .circuit import CONSTANT, Circuit
from .short_sums import bound_latest_symbols
from .solver import Elimination, in_batches

_COST_OF_TRACING_BACK = 4  # against that of one pass forwards


def latest_free_symbols(elimination: Elimination) -> Indices:
    """A gate for the constant and for each variable along the trail; CONSTANT stands for none."""
    latest, is_exact = bound_latest_symbols(elimination.circuit, elimination.dense.is_free)
    gates = np.flatnonzero(~is_exact)
    if len(gates):
        circuit = elimination.circuit.upstream(np.append(gates, elimination.circuit.constraints))
        candidates = circuit.gates[circuit.gates <= latest[gates].max()]
        symbols = np.flatnonzero(elimination.dense.is_free[candidates])[::-1]
        latest[gates] = circuit.gates[_search(elimination, circuit, symbols, circuit.places(gates))]
    return latest


def _search(
    elimination: Elimination, circuit: Circuit, symbols: Indices, gates: Indices
) -> Indices:
    """Follow the symbols forwards from the latest, until tracing the open gates back is cheaper.

    Independent components share the passes: each has its own 512 symbols in every one.
    """
    labels = circuit.components() if len(symbols) > BITS else np.zeros(len(circuit), np.int32)
    grouped = symbols[np.argsort(labels[symbols], kind="stable")]
    group_starts = pointers(np.bincount(labels[symbols], minlength=labels.max() + 1))
    pass_of_symbol, bit = np.divmod(np.arange(len(grouped)) - group_starts[labels[grouped]], BITS)
    n_passes = int(pass_of_symbol.max(initial=-1)) + 1
    latest = np.full(len(gates), CONSTANT, np.int64)
    waiting = np.arange(len(gates))
    blocks = zero_blocks(len(circuit))
    for done in track(range(n_passes), "following the kernel", n_passes):
        cost_backwards = _COST_OF_TRACING_BACK * -(-len(waiting) // BITS)
        # The next pass may settle most gates, so first spend as much forwards as it would cost.
        if cost_backwards <= min(n_passes - done, done + _COST_OF_TRACING_BACK):
            for batch in in_batches(waiting, "tracing variables back"):
                holders = elimination.dense.trace_back(circuit, gates[batch])[symbols]
                latest[batch] = _first_holders(holders, symbols)[: len(batch)]
            break
        now = pass_of_symbol == done
        blocks[:] = 0
        blocks[grouped[now]] = unit_blocks(BITS)[bit[now]]
        elimination.dense.complete(circuit, blocks, grouped[now].min())
        lowest = np.empty(len(waiting), np.int64)
        _find_lowest_bits(blocks, gates[waiting], lowest)
        is_found = lowest >= 0
        found, waiting = waiting[is_found], waiting[~is_found]
        latest[found] = grouped[group_starts[labels[gates[found]]] + BITS * done + lowest[is_found]]
    return latest


def _first_holders(blocks: BitBlocks, symbols: Indices) -> Indices:
    """For each bit, the first symbol whose block has it."""
    seen = np.bitwise_or.accumulate(blocks)
    seen[1:] ^= seen[:-1].copy()
    rows = np.flatnonzero(seen.any(axis=1))
    bits, which = np.nonzero(unpack(seen[rows], BITS))
    first = np.full(BITS, CONSTANT, np.int64)
    first[bits] = symbols[rows[which]]
    return first


@Kernel
def _find_lowest_bits(blocks: BitBlocks, places: Indices, found: Indices) -> None:
    for i in range(len(places)):
        found[i] = -1
        for word in range(WORDS):
            if blocks[places[i], word]:
                found[i] = 64 * word + lowest_bit(blocks[places[i], word])
                break
