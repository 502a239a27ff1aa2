"""Connected components of a graph that is given as two arrays of ends.

scipy's function would first build and transpose a matrix, which takes several times as long.
"""

import numpy as np

from ...utils.types import Bits, Indices
from ..jit import Kernel


def components(size: int, first: Indices, second: Indices) -> Indices:
    """For each of `size` nodes, the first node of its component."""
    parent = np.arange(size, dtype=np.int32)
    _join(parent, first.astype(np.int32), second.astype(np.int32))
    return parent


def tied_values(n: int, x: Indices, y: Indices, rhs: Bits) -> Indices:
    """A label for each of n variables and each value, under the clauses ``x + y = rhs``.

    The value v of the variable i is the node 2i + v. Values that imply each other have the first
    of them as their label, so a contradiction gives both values of a variable the same label.
    """
    ends = np.append(2 * x, 2 * x + 1), np.append(2 * y + rhs, 2 * y + 1 - rhs)
    return components(2 * n, *ends).reshape(n, 2)


@Kernel
def _join(parent: Indices, first: Indices, second: Indices) -> None:
    """Union-find in which a parent always comes before its child, and every walk shortens paths."""
    for edge in range(len(first)):
        x, y = first[edge], second[edge]
        while parent[x] != parent[y]:
            if parent[x] < parent[y]:
                x, y = y, x
            above = parent[x]
            parent[x] = parent[y]
            x = above
    for node in range(len(parent)):
        parent[node] = parent[parent[node]]
