"""The rank and a solution of a large part, in quadratic time and linear memory, by block Lanczos.

The matrix M is never made: a pass through the circuit multiplies it, or its transpose, with 512
vectors. Take M to be the tall one of the two. With A = MᵀM, the iteration builds a space U on which
the form uᵀAv is regular, so that M loses no vector of U. The kernel of M lies in the A-orthogonal
complement of U. That complement is nearly always small, and then the last 512 vectors V span it.

Solutions lie on one side of M and refutations on the other. On the short side V holds them. On the
long side, 64 random *probes* are corrected from U until they are wrong only within the complement,
so that some sum of them is right. The span, the solution and the refutation are each checked, so
chance decides only whether there is a result, and never what it is.
"""

from collections.abc import Callable
from functools import partial
from operator import call
from typing import NamedTuple, TypeAlias

import numpy as np

from ...utils.progress import track
from ...utils.threads import thread_count, thread_map
from ...utils.types import Indices, Mask
from ..bit_blocks import BITS, BitBlocks, random_blocks, unit_blocks, zero_blocks
from .circuit import CONSTANT, Circuit
from .dense import row_basis
from .products import add_product, product, transposed_product

Operator: TypeAlias = Callable[[BitBlocks], BitBlocks]

_COST_OF_AN_INPUT = 10  # it is seldom in a cache
_PRODUCTS_OF_LANCZOS = 7  # three, and two transposed ones that cost twice as much


def beats_elimination(circuit: Circuit) -> bool:
    """Compare the likely costs of one tile, in additions of blocks."""
    n_rows = len(circuit.constraints)
    tiles = min(n_rows, len(circuit.symbols)) / BITS
    if tiles < 2:
        return False
    one_pass = _COST_OF_AN_INPUT * len(circuit.inputs)
    one_product = 64 * BITS * tiles  # a table lookup for each byte of each row
    # Elimination reduces a tile by half of the others, whose rows shrink as pivots are found.
    dense = (one_pass + one_product * (n_rows / BITS - tiles / 3) / 2) / thread_count()
    return 2 * one_pass + _PRODUCTS_OF_LANCZOS * one_product / min(thread_count(), 2) < dense


def solve_by_lanczos(circuit: Circuit) -> tuple[int, Mask] | None:
    """The rank, and values for `circuit.symbols` that solve the constraints; None if unproved.

    Refuted constraints get the values 0, and their rank may be too high by one.
    """
    symbols = circuit.symbols
    rows = circuit.constraints
    size = len(circuit)
    blocks = zero_blocks(size + 1)

    def multiply(gates: Circuit, given: Indices, wanted: Indices, vectors: BitBlocks) -> BitBlocks:
        blocks[given] = vectors
        gates.evaluate(blocks)
        return np.take(blocks, wanted, axis=0, out=zero_blocks(len(wanted)), mode="clip")

    # The constant counts as a symbol, so the right-hand side is the first column of the matrix.
    forwards = partial(multiply, circuit, symbols, rows)
    backwards = partial(multiply, circuit.transposed(), size - rows, size - symbols)

    def left_sides(sums_of_rows: BitBlocks) -> BitBlocks:
        sides = backwards(sums_of_rows)
        sides[CONSTANT] = 0
        return sides

    has_rhs = (circuit.kinds == 1).any()
    probes = zero_blocks(max(len(rows), len(symbols)))
    if has_rhs:  # otherwise 0 is a solution
        probes[:, 0] = np.random.default_rng(1).bit_generator.random_raw(len(probes))
    # The iteration runs on the shorter side, and its corrections serve the longer one.
    if len(symbols) < len(rows):
        rank, solutions, corrections = _iterate(forwards, backwards, left_sides(probes))
        refutations = probes ^ forwards(corrections)
    else:
        rank, refutations, corrections = _iterate(left_sides, forwards, forwards(probes))
        solutions = probes ^ left_sides(corrections)

    # Keep the sums that violate no row. Those in which the constant, row 0, is 1 are solutions.
    solutions = _cancel(solutions, forwards(solutions))
    first_solution = unit_blocks(BITS)[row_basis(solutions[:1]).bits].sum(axis=0)  # as a mask
    # A refutation is a sum of rows in which every symbol cancels, and the constant does not.
    sums = backwards(refutations)
    is_refuted = _cancel(sums[:1], sums[1:]).any()
    is_solved = first_solution.any() or not has_rhs
    if rank is None or not (is_solved or is_refuted):
        return None
    return rank, (solutions & first_solution).any(axis=1)


def _cancel(vectors: BitBlocks, images: BitBlocks) -> BitBlocks:
    """Sums of the 512 vectors, which span all those sums in which their images cancel."""
    basis = row_basis(images)
    return vectors ^ product(vectors, product(basis.recipes, images[basis.rows]))


class _Choice(NamedTuple):
    """Which of the 512 vectors V join U."""

    size: int
    mask: BitBlocks
    gram: BitBlocks  # VᵀAV
    inverse: BitBlocks  # of the chosen part of `gram`
    overlap: BitBlocks  # the part of the chosen vectors' images that lies in the older U


def _iterate(
    matrix: Operator, transposed: Operator, targets: BitBlocks
) -> tuple[int | None, BitBlocks, BitBlocks]:
    """The rank if it is proved, the last V, and the Z in U with UᵀAZ = Uᵀ `targets`.

    A pass through the circuit takes one core, so a second one works beside it.
    """
    size = len(targets)
    targets = targets[:, :1].copy()  # only their first word is in use
    vectors, earlier, corrections = (zero_blocks(size) for _ in range(3))
    vectors[:] = random_blocks(np.random.default_rng(0), size)
    dimension = 0  # of U
    half = matrix(vectors)  # MV
    with thread_map(min(thread_count(), 2)) as parallel_map:
        for _ in track(range(size + 1), "block Lanczos", size // BITS + 2):
            tasks = partial(_images, transposed, half), partial(_choose, half, earlier)
            (images, square), choice = parallel_map(call, tasks)
            if choice.size == 0:
                break
            dimension += choice.size
            # The next vectors are the images of the chosen ones and the others, less their U.
            products_with_next = (square & choice.mask) | (choice.gram & ~choice.mask)
            advance = partial(_advance, product(choice.inverse, products_with_next), choice.mask)
            shares = (np.array_split(each, 2) for each in (images, vectors, choice.overlap))
            list(parallel_map(advance, *shares))
            remember = partial(_remember, vectors, choice, earlier, targets, corrections)
            vectors = images
            _, half = parallel_map(call, [remember, partial(matrix, vectors)])
    spans_all = dimension + len(row_basis(vectors).rows) == size
    return dimension + len(row_basis(half).rows) if spans_all else None, vectors, corrections


def _images(transposed: Operator, half: BitBlocks) -> tuple[BitBlocks, BitBlocks]:
    """From MV, give AV and (AV)ᵀAV."""
    images = transposed(half)
    return images, transposed_product(images, images)


def _choose(half: BitBlocks, earlier: BitBlocks) -> _Choice:
    """A symmetric matrix is regular on the rows and columns of a row basis."""
    gram = transposed_product(half, half)
    taken = row_basis(gram).rows
    units = unit_blocks(BITS)[taken]
    mask = np.bitwise_or.reduce(units)
    inverse = product(row_basis(gram[taken] & mask).recipes, units)
    return _Choice(len(taken), mask, gram, inverse, product(earlier, gram & mask))


def _advance(
    factors: BitBlocks, mask: BitBlocks, images: BitBlocks, vectors: BitBlocks, overlap: BitBlocks
) -> None:
    """Turn a share of the rows of the images into those of the next vectors."""
    images &= mask
    images ^= vectors & ~mask
    images ^= overlap
    add_product(images, vectors, factors)


def _remember(
    vectors: BitBlocks,
    choice: _Choice,
    earlier: BitBlocks,
    targets: BitBlocks,
    corrections: BitBlocks,
) -> None:
    """Keep all that is needed of the chosen vectors, in `earlier` and `corrections`.

    An image meets an older vector of U only through that vector's own image, which is still in V.
    So each column of `earlier` sums the dual vectors since that column was last chosen.
    """
    earlier &= ~choice.mask
    add_product(earlier, vectors, choice.inverse)
    if targets.any():
        # Selecting by the narrow targets, and transposing afterwards, takes an eighth of the time.
        factors = product(transposed_product(targets, vectors), choice.inverse)
        add_product(corrections, vectors, transposed_product(factors, unit_blocks(BITS)))
