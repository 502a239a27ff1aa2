"""Letting the nodes of a component slide apart, off the edges and into a box."""

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices

from .geometry import Places, as_pairs, confined, distance_to_segment, spacing

# Lengths are in units of the least distance between two nodes.
EDGE_LENGTH = 1.3
_REACH = 1.75  # of the soft push between two nodes
_HARD_REACH = 1.13  # of the hard push
_CLEARANCE = 0.56  # between a node and a foreign edge
# A search for near nodes and edges serves this many steps, so it looks a little beyond the reach.
_STEPS_PER_SEARCH = 8
# The other factors below weigh the forces against each other, or scale a force to a step.


def settle(
    places: Places, edges: Indices, ring: Indices, corner: complex, steps: int, firmness: float
) -> Places:
    """Follow the forces for some steps, within ±`corner`.

    `firmness`, from 0 to 1, is how hard edges and nodes push each other. The nodes of `ring` are
    drawn to a regular polygon, which the others leave.
    """
    velocity = np.zeros(len(places), complex)
    for step in range(steps):
        if step % _STEPS_PER_SEARCH == 0:
            pairs = _close_pairs(places, _REACH + 0.2)
            lanes = _nodes_near_edges(places, edges) if firmness else np.empty((0, 3), int)
        force = _between_nodes(places, pairs) + _along_edges(places, edges)
        force += firmness * _off_edges(places, lanes)
        # A node keeps 70% of its velocity, which damps any swinging.
        velocity = 0.7 * velocity + 0.07 * force
        # No node moves by more than 0.2 in a step, so that none overshoots.
        velocity /= np.maximum(abs(velocity) / 0.2, 1)
        places = confined(places + velocity, corner)
        if len(ring):
            places += _opening(places, ring)
    return places


def parted(places: Places) -> Floats:
    """Move the closest nodes at least 1 apart, since they set the size of all markers."""
    # If 100 steps are not enough, the whole shape is enlarged instead.
    for _ in range(100):
        pairs = _close_pairs(places, 1)
        if not len(pairs):
            break
        places = places + 0.06 * _between_nodes(places, pairs)
    return as_pairs(places) / min(spacing(as_pairs(places)), 1)


def _close_pairs(places: Places, distance: float) -> Indices:
    return np.asarray(KDTree(as_pairs(places)).query_pairs(distance, output_type="ndarray"))


def _summed(nodes: Indices, forces: Places, size: int) -> Places:
    return np.bincount(nodes, forces.real, size) + 1j * np.bincount(nodes, forces.imag, size)


def _opposed(pairs: Indices, forces: Places, size: int) -> Places:
    """Apply each force to the first node of its pair, and the opposite to the second."""
    return _summed(pairs.T.ravel(), np.append(forces, -forces), size)


def _between_nodes(places: Places, pairs: Indices) -> Places:
    """A soft push that spreads the nodes evenly, and a hard one that keeps them apart."""
    # Here and below, a tiny term gives a direction to two points that coincide.
    apart = places[pairs[:, 0]] - places[pairs[:, 1]] + 1e-9 * (1 + 1j)
    distance = abs(apart)
    push = 0.6 * np.maximum(_REACH - distance, 0) + 8 * np.maximum(_HARD_REACH - distance, 0)
    return _opposed(pairs, apart * (push / distance), len(places))


def _along_edges(places: Places, edges: Indices) -> Places:
    """A long edge pulls no harder than a short one, or else it would crowd the middle."""
    apart = places[edges[:, 0]] - places[edges[:, 1]] + 1e-9
    length = abs(apart)
    hardest_pull = 0.22 * (len(places) / len(edges)) ** 2  # weaker where edges are many
    push = np.maximum(2 * (EDGE_LENGTH - length), -hardest_pull)
    return _opposed(edges, apart * (push / length), len(places))


def _nodes_near_edges(places: Places, edges: Indices) -> Indices:
    """Rows of a node and the two ends of a foreign edge that passes near it."""
    places = places.astype(np.complex64)
    near = distance_to_segment(places, *places[edges].T[..., None]) < _CLEARANCE + 0.3
    near[np.arange(len(edges))[:, None], edges] = False
    edge, node = np.nonzero(near)
    return np.column_stack([node, edges[edge]])


def _off_edges(places: Places, lanes: Indices) -> Places:
    """Push each node away from the edge beside it, and the edge's two ends the other way."""
    node, start, end = places[lanes].T
    share: Floats = np.clip(((node - start) / (end - start + 1e-9)).real, 0, 1)
    away = node - start - share * (end - start) + 1e-9j
    push = 4 * away * np.maximum(_CLEARANCE / abs(away) - 1, 0)
    forces = np.concatenate([push, (share - 1) * push, -share * push])
    return _summed(lanes.T.ravel(), forces, len(places))


def _opening(places: Places, ring: Indices) -> Places:
    """The way to the nearest regular polygon for the ring's nodes, and out of it for the others."""
    away = places - places[ring].mean() + 1e-9
    radius = EDGE_LENGTH / 2 / np.sin(np.pi / len(ring))
    ways: Places = away * np.maximum((radius + 1) / abs(away) - 1, 0)
    turns = np.exp(2j * np.pi * np.arange(len(ring)) / len(ring))
    # The polygon runs clockwise or anticlockwise, whichever is nearer to the ring as it lies.
    turns = max(turns, turns.conj(), key=lambda way: abs(np.vdot(way, away[ring])))
    ways[ring] = radius * turns * np.exp(1j * np.angle(np.vdot(turns, away[ring]))) - away[ring]
    return ways
