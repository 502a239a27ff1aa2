"""Placing each variable between its clauses, when only the clauses have positions."""

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.utils.types import Floats

from .geometry import Places, as_complex, as_pairs, distance_to_segment, nearest

_MOST_EDGES_AVOIDED = 1500
# In units of the way from the middle to a clause: first along that line, and then beside it.
_SHIFTS = np.array([0, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5]) + np.array(
    [[0], [0.3j], [-0.3j], [0.6j], [-0.6j]]
)
_AROUND = np.exp(2j * np.pi * np.arange(16) / 16)


def between_clauses(factor_graph: NumberedGraph, clauses: Floats) -> Floats:
    """The points of all nodes. A variable leaves the middle only to keep clear of others."""
    n = factor_graph.system.n
    edges = factor_graph.edges
    places = as_complex(np.vstack([np.zeros((n, 2)), clauses]))
    gaps = nearest(clauses)
    gaps = gaps[np.isfinite(gaps) & (gaps > 0)]
    unit = float(np.median(gaps)) / 2 if len(gaps) else 1.0

    degree = np.bincount(edges[:, 0], minlength=n)
    np.add.at(places, edges[:, 0], places[edges[:, 1]] / degree[edges[:, 0]])
    a_clause = np.zeros(n, int)
    a_clause[edges[:, 0]] = edges[:, 1]
    # Isolated variables go into rows below the clauses.
    loose = np.flatnonzero(degree == 0)
    left, bottom = clauses.min(axis=0)
    # A row holds at least 10, however narrow the clauses lie.
    columns = max(10, int(np.ptp(clauses[:, 0]) / unit))
    row, column = np.divmod(np.arange(len(loose)), columns)
    places[loose] = left + unit * column + 1j * (bottom - unit * (row + 2))

    middle = places[n:].mean()
    tree = KDTree(as_pairs(places))
    avoided = edges if len(edges) <= _MOST_EDGES_AVOIDED else edges[:0]
    # The variables of the highest degree choose first.
    for x in np.flatnonzero(degree)[np.argsort(-degree[degree > 0], kind="stable")]:
        way = places[a_clause[x]] - places[x]
        if degree[x] == 1:
            outwards = np.exp(1j * np.angle(places[x] - middle))
            options = places[x] + unit * outwards * _AROUND
            detours = abs(_AROUND - 1) / 4
        else:
            options = places[x] + _SHIFTS.ravel() * (way if abs(way) > unit / 2 else unit)
            detours = abs(_SHIFTS.real.ravel()) / 2 + abs(_SHIFTS.imag.ravel())
        # Only the 30 nearest nodes are likely to be in the way.
        near = tree.query(as_pairs(places[x : x + 1])[0], min(30, len(places)))[1]
        room = _room(options, places[near[near != x]], places[avoided[avoided[:, 0] != x]])
        # Room beyond 0.7 units is worth nothing more, and a detour costs 0.4 for each unit.
        scores = np.minimum(room / unit, 0.7) - 0.4 * detours
        places[x] = options[np.argmax(scores)]
    return as_pairs(places)


def _room(options: Places, nodes: Places, segments: Places) -> Floats:
    """The room around each option. An edge may come about twice as near as a node."""
    to_nodes = abs(options - nodes[:, None]).min(axis=0, initial=np.inf)
    to_edges = distance_to_segment(options, *segments.T[..., None]).min(axis=0, initial=np.inf)
    return np.asarray(np.minimum(to_nodes, 2 * to_edges + 0.3 * to_nodes))
