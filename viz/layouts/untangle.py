"""Moving single nodes so that edges pass neither under other nodes nor over each other."""

import numpy as np

from xorsat_nx.utils.types import Array

_SWEEPS, _CANDIDATES = 8, 40
_CLEARANCE, _EDGE_LENGTH = 0.5, 1.25  # where nodes are 1 apart
_GRAZE, _CROSSING, _STRETCH, _SQUEEZE, _DRIFT = 3.0, 0.3, 0.1, 12.0, 0.09  # costs


def untangle(points: Array, edges: Array, pinned: Array, rng: np.random.Generator) -> Array:
    """Points are complex numbers here. No move brings two of them closer than 1."""
    home = points[:, 0] + 1j * points[:, 1]
    places = home.copy()
    for reach in np.geomspace(3, 0.4, _SWEEPS):
        for node in rng.permutation(np.setdiff1d(np.arange(len(places)), pinned)):
            moves = reach * rng.random(_CANDIDATES) * np.exp(2j * np.pi * rng.random(_CANDIDATES))
            options = places[node] + moves
            free = np.abs(options[:, None] - np.delete(places, node)).min(axis=1) >= 1
            options = np.append(places[node], options[free])
            costs = _tangle(options, node, places, edges)
            if costs[0] > 0.1:  # a tidy part keeps its symmetry
                costs += _strain(options, node, places, edges)
                places[node] = options[
                    np.argmin(costs + _DRIFT * np.abs(options - home[node]) ** 2)
                ]
    return np.column_stack([places.real, places.imag])


def _neighbours(node: int, edges: Array) -> tuple[Array, Array]:
    own = np.asarray((edges == node).any(axis=1))
    return edges[own].sum(axis=1) - node, edges[~own]


def _tangle(options: Array, node: int, places: Array, edges: Array) -> Array:
    neighbours, others = _neighbours(node, edges)
    start, end = places[others.T]
    # The node against the other edges, then its own edges against the other nodes.
    grazes = _overlap(options[:, None] - start, end - start).sum(axis=1)
    spokes = (options[:, None] - places[neighbours])[..., None]
    seen = (places - places[neighbours][:, None]) / spokes
    seen[..., node] = 0
    grazes += _overlap(seen * np.abs(spokes), np.abs(spokes)).sum(axis=(1, 2))
    first, second = seen[..., others[:, 0]], seen[..., others[:, 1]]
    straddles = first.imag * second.imag < 0
    at = (first * second.conj()).imag / np.where(straddles, first.imag - second.imag, 1)
    crossings = (straddles & (at > 0) & (at < 1)).sum(axis=(1, 2))
    costs: Array = _GRAZE * grazes + _CROSSING * crossings
    return costs


def _overlap(point: Array, segment: Array) -> Array:
    """From 0 to 1: how deep a point lies in the lane of a segment that starts at the origin."""
    relative = point / segment
    depth = np.maximum(1 - np.abs(relative.imag) * np.abs(segment) / _CLEARANCE, 0)
    overlap: Array = depth * (np.abs(relative.real - 0.5) < 0.499)
    return overlap


def _strain(options: Array, node: int, places: Array, edges: Array) -> Array:
    excess = np.abs(options[:, None] - places[_neighbours(node, edges)[0]]) - _EDGE_LENGTH
    strain: Array = np.where(excess > 0, _STRETCH * excess, _SQUEEZE * excess**2).sum(axis=1)
    return strain
