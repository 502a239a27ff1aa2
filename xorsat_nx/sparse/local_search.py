"""Searches that flip one variable at a time, to violate fewer clauses.

The random numbers come from numpy, so a kernel takes the same steps compiled and interpreted.
"""

from collections.abc import Iterator

import numpy as np

from ..model.sparse_formula import System
from ..utils.compressed_rows import row_sums
from ..utils.types import Array, Bits, Floats, Indices
from .columns import by_column
from .jit import Kernel

_LAST_BETA = 5
# If every tie were flipped, the violated clauses of a ring would move in step and never meet.
_CHANCE_OF_TIE = 0.97
_LEVELS = 2**16  # of one draw; with more bits, drawing would take a fifth of the time


def search(
    system: System, values: Bits, method: str, passes: int, rng: np.random.Generator
) -> Iterator[tuple[Indices, Indices]]:
    """Make passes of "greedy", "walk" or "anneal", which change `values` in place.

    Each gives the variables that it flipped, and the number of violated clauses before the first
    flip and after each one. The search ends at a solution, or where greedy finds nothing to flip.
    """
    n = system.n
    violated = system.violated(values)
    colptr, clauses = by_column(system)
    # Compiled code checks a signed index for being negative, which would take half of the time.
    rows = system.indptr.view(np.uint32), system.indices.view(np.uint32)
    columns = colptr.view(np.uint32), clauses.view(np.uint32)
    flips = np.empty(n, np.int32)
    counts = np.full(n + 1, violated.sum())
    state = *rows, *columns, values, flips, counts

    if method == "walk":
        ranking = np.argsort(~violated, kind="stable")
        places = np.argsort(ranking)
    else:
        costs = np.where(violated, -1, 1).astype(np.int8)
        losses = row_sums(colptr, costs[clauses])
        each_loss = np.arange(-1, np.diff(colptr).max(initial=0) + 1)
        # Each pass multiplies the chances exp(-β loss) by this. Greedy keeps only improvements.
        cooling = np.exp(-_LAST_BETA / passes * each_loss) if method == "anneal" else each_loss < 0
        chances = _LEVELS * np.where(each_loss, 1, _CHANCE_OF_TIE)

    for _ in range(passes):
        if method == "walk":
            made = _walk_once(*state, ranking, places, rng.random((n, 2)))
        else:
            chances *= cooling
            draws = rng.bit_generator.random_raw(n // 4 + 1).view(np.uint16)  # four in a word
            made = _flip_in_turn(*state, costs, losses, chances, draws)
        yield flips[:made], counts[: made + 1]
        counts[0] = counts[made]
        if not counts[0] or (method == "greedy" and not made):
            return


@Kernel
def _flip_in_turn(
    indptr: Array,
    indices: Array,
    colptr: Array,
    clauses: Array,
    values: Bits,
    flips: Indices,
    counts: Indices,
    costs: Indices,
    losses: Indices,
    chances: Floats,
    draws: Array,
) -> int:
    """Flip each variable whose draw is below the chance for its loss. Count the flips.

    Flipping a clause changes the count by its cost, 1 or -1. The loss of a variable is the sum of
    its clauses' costs. `chances` begins at the loss -1, which stands for every improvement.
    """
    made = 0
    count = counts[0]
    thresholds = np.rint(chances).astype(np.int32)
    for x in range(len(values)):
        if draws[x] < thresholds[max(losses[x] + 1, 0)] and count:
            count += losses[x]
            for i in range(colptr[x], colptr[x + 1]):
                a = clauses[i]
                cost = -costs[a]
                costs[a] = cost
                for j in range(indptr[a], indptr[a + 1]):
                    losses[indices[j]] += 2 * cost
            values[x] ^= 1
            flips[made] = x
            counts[made + 1] = count
            made += 1
    return made


@Kernel
def _walk_once(
    indptr: Array,
    indices: Array,
    colptr: Array,
    clauses: Array,
    values: Bits,
    flips: Indices,
    counts: Indices,
    ranking: Indices,
    places: Indices,
    draws: Floats,
) -> int:
    """For each pair of draws, flip a random variable of a random violated clause. Count the flips.

    `ranking` lists the violated clauses before the others, and `places` is its inverse.
    """
    made = 0
    count = counts[0]
    for attempt in range(len(draws)):
        if not count:
            break
        chosen = ranking[int(draws[attempt, 0] * count)]
        members = indices[indptr[chosen] : indptr[chosen + 1]]
        if not len(members):  # 0 = 1
            continue
        x = members[int(draws[attempt, 1] * len(members))]
        for a in clauses[colptr[x] : colptr[x + 1]]:
            # The clause swaps places with the one at the border, and the border moves past it.
            was_violated = places[a] < count
            border = count - 1 if was_violated else count
            count += -1 if was_violated else 1
            other = ranking[border]
            ranking[places[a]], ranking[border] = other, a
            places[other], places[a] = places[a], border
        values[x] ^= 1
        flips[made] = x
        counts[made + 1] = count
        made += 1
    return made
