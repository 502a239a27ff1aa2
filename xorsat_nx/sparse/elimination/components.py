"""Connected components of a graph that is given as two arrays of ends."""

import numpy as np
import scipy.sparse as sp

from ...utils.types import Indices


def components(size: int, first: Indices, second: Indices) -> Indices:
    """A label for each of `size` nodes. The labels count up from 0."""
    from scipy.sparse.csgraph import connected_components

    graph = sp.coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
    labels: Indices = connected_components(graph, directed=False)[1]
    return labels


def first_members(labels: Indices) -> Indices:
    """For each node, the first node with its label."""
    first = np.empty(len(labels), np.int32)
    first[labels[::-1]] = np.arange(len(labels))[::-1]
    return first[labels]
