"""Dense elimination over GF(2) by the method of Four Russians.

A matrix is an array ``tiles[tile, row, word]``: each tile holds 512 columns of all rows, in one
piece of memory. A *panel* is 64 columns. Its pivots are found on a single word of each row. Its
row operations are then replayed on every later tile, with eight tables of the 256 sums of eight
pivot rows: 128 KB that stay in the cache while the tile streams past.
"""

import threading
from functools import partial
from typing import NamedTuple

import numpy as np

from ...utils.progress import track
from ...utils.threads import Mapper
from ...utils.types import Array
from .._jit import Kernel
from .bit_blocks import BITS, ONE, WORDS, lowest_bit, xor_lines, xor_lookups, zero_lines

_scratch = threading.local()


class _Panel(NamedTuple):
    rank: int  # pivots before this panel
    pivot_bits: int
    pivot_rows: Array  # where the new pivot rows come from
    recipes: Array  # for each pivot bit, which of those rows sum to its reduced row
    selectors: Array  # for each row, the reduced rows to add to it


def eliminate(tiles: Array, reduced: bool, parallel_map: Mapper) -> Array:
    """Bring the matrix into (reduced) row echelon form, and give each row's pivot column."""
    n_tiles, n_rows, _ = tiles.shape
    pivots: list[int] = []
    for index in track(range(n_tiles), "eliminating", min(n_tiles, -(-n_rows // BITS))):
        panels = []
        for word in range(WORDS):
            rows, recipes = np.zeros(64, np.int64), np.zeros(64, np.int64)
            selectors = np.zeros(n_rows, np.int64)
            rank = len(pivots)
            bits = int(_find_pivots(tiles[index], word, rank, reduced, rows, recipes, selectors))
            if bits:
                pivots += [BITS * index + 64 * word + b for b in range(64) if bits >> b & 1]
                panels.append(_Panel(rank, bits, rows[: len(pivots) - rank], recipes, selectors))
                _replay(panels[-1:], reduced, tiles[index])
        if panels:
            list(parallel_map(partial(_replay, panels, reduced), tiles[index + 1 :]))
        if len(pivots) == n_rows:
            break
    return np.array(pivots, np.int64)


def _replay(panels: list[_Panel], reduced: bool, tile: Array) -> None:
    if not hasattr(_scratch, "tables"):
        _scratch.tables = zero_lines(8 * 256)
    for rank, bits, rows, recipes, selectors in panels:
        _tabulate(tile, rank, np.int64(bits), rows, recipes, _scratch.tables)
        _add_selected(tile, 0 if reduced else rank, selectors, _scratch.tables)


@Kernel
def _find_pivots(
    tile: Array, word: int, rank: int, reduced: bool, rows: Array, recipes: Array, selectors: Array
) -> np.int64:
    """Grow a reduced basis of one word of the rows from `rank` on; give its leading bits."""
    basis = np.zeros(64, np.int64)
    leading = np.int64(0)
    count = 0
    for row in range(rank, len(tile)):
        rest, recipe = tile[row, word], ONE << count
        known = rest & leading
        while known:
            bit = lowest_bit(known)
            known ^= ONE << bit
            rest ^= basis[bit]
            recipe ^= recipes[bit]
        if rest:
            bit = lowest_bit(rest)
            for other in range(bit):
                if basis[other] >> bit & 1:
                    basis[other] ^= rest
                    recipes[other] ^= recipe
            basis[bit], recipes[bit], rows[count] = rest, recipe, row
            leading |= ONE << bit
            count += 1
            if count == 64:
                break
    if count:
        for row in range(0 if reduced else rank, len(tile)):
            selectors[row] = tile[row, word] & leading
        for i in range(count):  # as `_tabulate` will swap the rows
            selectors[rows[i]] = selectors[rank + i]
            selectors[rank + i] = 0
    return leading


@Kernel
def _tabulate(
    tile: Array, rank: int, pivot_bits: np.int64, rows: Array, recipes: Array, tables: Array
) -> None:
    """Move the pivot rows up, reduce them and tabulate their sums. Entry 0 of a table stays 0."""
    for i in range(len(rows)):
        here, there = rank + i, rows[i]
        if here != there:
            xor_lines(tile, here, tile, here, tile, there)
            xor_lines(tile, there, tile, here, tile, there)
            xor_lines(tile, here, tile, here, tile, there)
    for bit in range(64):
        if pivot_bits >> bit & 1:
            table, half = 256 * (bit >> 3), 1 << (bit & 7)
            entry = table + half
            xor_lines(tables, entry, tables, table, tables, table)
            recipe = recipes[bit]
            while recipe:
                i = lowest_bit(recipe)
                recipe ^= ONE << i
                xor_lines(tables, entry, tables, entry, tile, rank + i)
            for lower in range(1, half):  # sums with a non-pivot bit are garbage, never selected
                xor_lines(tables, entry + lower, tables, entry, tables, table + lower)
    for bit in range(64):
        if pivot_bits >> bit & 1:
            xor_lines(tile, rank, tables, 256 * (bit >> 3) + (1 << (bit & 7)), tables, 0)
            rank += 1


@Kernel
def _add_selected(tile: Array, first: int, selectors: Array, tables: Array) -> None:
    for row in range(first, len(tile)):
        if selectors[row]:
            xor_lookups(tile, row, tables, selectors[row])


@Kernel
def back_substitute(tiles: Array, pivots: Array, values: Array, nonzero: Array) -> None:
    """Give the pivot columns the lines of `values` that satisfy every row.

    `nonzero` has a bit for each column whose line may be other than 0; it grows on the way.
    """
    for row in range(len(pivots) - 1, -1, -1):
        pivot = pivots[row]
        for word in range(pivot >> 6, len(nonzero)):
            if nonzero[word]:
                terms = tiles[word >> 3, row, word & 7] & nonzero[word]
                while terms:
                    bit = lowest_bit(terms)
                    terms ^= ONE << bit
                    xor_lines(values, pivot, values, pivot, values, 64 * word + bit)
        for word in range(WORDS):
            if values[pivot, word]:
                nonzero[pivot >> 6] |= ONE << (pivot & 63)
