"""Bending edges around nodes, as thin elastic rods bend around pegs.

A bent edge is an offset from its straight chord, known at stations along the chord. The side on
which it passes each node gives every station a lowest and a highest offset. Between these bounds
the rod comes to rest, and edges that run alongside each other are then pushed apart.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices, Mask

from .geometry import Places, as_pairs, points_along, runs_of
from .rods import Rods

# Lengths are in units of the usual clearance.
_STEP = 0.25  # between two stations near a node
_COARSE_STATIONS = 24  # about this many stay on an edge that is far from all nodes
_WIDEST_OFFSET = 5.0
_MARGIN = 0.25  # kept from a node where there is room
_BORDER = 0.35  # beyond the outermost nodes
_LANE = 0.45  # kept from an edge that runs alongside
_LONG = 14.0  # an edge that is longer than this bends more softly
_PARTING = 0.8  # the pull away from an edge alongside, against a stiffness of 1
_PARTING_ROUNDS = 5
_MOST_PARTED = 800  # edges; more than these cannot be told apart anyway
# The offsets that a trial arc may have in each of its halves.
_BULGES = np.array([0, 0.5, -0.5, 1, -1, 1.6, -1.6, 2.3, -2.3, 3.2, -3.2])


@dataclass(frozen=True)
class _Obstacles:
    """The pairs of an edge and a node that is near its chord, ordered by edge."""

    edge: Indices
    at: Places  # along the chord, and across it
    radius: Floats


@dataclass(frozen=True)
class _Stations:
    """The points at which the offsets are known, ordered by edge and then along the chord."""

    edge: Indices
    along: Floats
    is_end: Mask
    low: Floats
    high: Floats


def bend(
    places: Places, edges: Indices, radii: Floats, chosen: Indices, fineness: int
) -> list[Places]:
    """A curve for each chosen edge, outside the discs of foreign nodes wherever that can be.

    A `fineness` of 1 suits discs of the usual size. A higher one has more stations, as tiny discs
    need, and takes longer ways round, as overlapping discs need.
    """
    # The unit is the radius of the larger discs, but tiny ones would ask for too many stations.
    large = float(np.percentile(radii[radii > 0], 70))
    unit = max(large, 1e-3 * float(abs(places - places[0]).max()))
    places = places / unit
    radii = radii / unit
    start, end = places[edges[chosen]].T
    length = np.maximum(abs(end - start), 1e-6)
    direction = np.exp(1j * np.angle(end - start))

    seen = (places - start[:, None]) / direction[:, None]  # each node, relative to each chord
    obstacles = _obstacles(seen, length, radii, edges[chosen])
    stations = _stations(obstacles, _sides(obstacles, length, fineness), length, _STEP / fineness)
    origins = start[stations.edge] + stations.along * direction[stations.edge]
    across = 1j * direction[stations.edge]
    low, high = np.clip(_on_page(places, radii, origins, across), stations.low, stations.high)
    margin = np.minimum(_MARGIN, 0.25 * (high - low))
    rods = Rods(stations.edge, stations.along, low + margin, high - margin)

    offsets = rods.at_rest()
    if len(edges) <= _MOST_PARTED and fineness == 1:
        segments = places[np.delete(edges, chosen, axis=0)]
        samples, segment = points_along(segments, _STEP)
        straight = samples, np.exp(1j * np.angle(np.diff(segments).ravel()))[segment]
        softness = np.maximum(length / _LONG, 1)[stations.edge]  # a long edge has long bends
        for _ in range(_PARTING_ROUNDS):
            push, urgency = _parting(origins + offsets * across, stations, across, *straight)
            offsets = rods.at_rest(_PARTING * urgency / softness**3, offsets + push)
    return np.split((origins + offsets * across) * unit, np.flatnonzero(np.diff(stations.edge)) + 1)


def _on_page(places: Places, radii: Floats, origins: Places, across: Places) -> list[Floats]:
    """The lowest and the highest offset within the box around all nodes, which a picture shows."""
    points = as_pairs(places)
    # Nodes in one row have an empty page above and below them.
    border = radii[:, None] + np.where(np.ptp(points, axis=0) < 1, _WIDEST_OFFSET, _BORDER)
    box = np.array([(points - border).min(axis=0), (points + border).max(axis=0)])
    # The tiny term avoids a division by 0.
    nearer, farther = np.sort((box[:, None] - as_pairs(origins)) / (as_pairs(across) + 1e-12), 0)
    return [nearer.max(axis=1), farther.min(axis=1)]


def _obstacles(seen: Places, length: Floats, radii: Floats, ends: Indices) -> _Obstacles:
    radii = 1.02 * radii + 0.005  # since the line between two stations cuts a corner
    reach = radii + _MARGIN
    near = (abs(seen.imag) < _WIDEST_OFFSET + reach) & (seen.real > -reach)
    near &= seen.real < length[:, None] + reach
    # No curve can leave out a disc that holds one of its ends.
    near &= (abs(seen) > radii) & (abs(seen - length[:, None]) > radii)
    near[np.arange(len(ends))[:, None], ends] = False
    edge, node = np.nonzero(near)
    return _Obstacles(edge, seen[near], radii[node])


def _sides(obstacles: _Obstacles, length: Floats, caution: float) -> Mask:
    """Whether to pass above each obstacle.

    Each edge tries many simple arcs, and takes its sides from the arc that costs least. An arc
    pays for turning, and `caution` times for cutting into obstacles.
    """
    edge = obstacles.edge
    across = obstacles.at.imag
    share = np.clip(obstacles.at.real / length[edge], 0, 1)
    # An arc is a sum of two bumps, one in each half of the chord.
    early = 4 * share * (1 - share) ** 2
    late = 4 * share**2 * (1 - share)
    least = np.full(len(length), np.inf)
    sides = across < 0
    for first in _BULGES:
        for second in _BULGES:
            arc = first * early + second * late
            depth = np.maximum(obstacles.radius + _MARGIN - abs(arc - across), 0)
            turning = first**2 + second**2 - first * second
            price_of_turning = 0.02 + 4 / length**2  # the same bulge is sharper on a short edge
            cost = caution * np.bincount(edge, depth**2, len(length)) + turning * price_of_turning
            sides = np.where((cost < least)[edge], arc > across, sides)
            least = np.minimum(least, cost)
    return sides


def _stations(
    obstacles: _Obstacles, passes_above: Mask, length: Floats, longest_step: float
) -> _Stations:
    # Even a short edge needs 8 steps to bend smoothly.
    steps = np.maximum(np.ceil(length / longest_step).astype(int), 8)
    step = length / steps
    first = (steps + 1).cumsum() - steps - 1
    edge, rank = runs_of(steps + 1)

    own = obstacles.edge
    at = obstacles.at
    begin = np.maximum(np.ceil((at.real - obstacles.radius) / step[own]).astype(int), 1)
    stop = np.minimum(
        np.floor((at.real + obstacles.radius) / step[own]).astype(int) + 1, steps[own]
    )
    obstacle, nth = runs_of(np.maximum(stop - begin, 0))
    nth += begin[obstacle]
    station = first[own[obstacle]] + nth
    above = passes_above[obstacle]
    gap = nth * step[own[obstacle]] - at.real[obstacle]
    height = np.sqrt(np.maximum(obstacles.radius[obstacle] ** 2 - gap**2, 0))
    high = np.full(len(edge), _WIDEST_OFFSET)
    low = -high
    np.maximum.at(low, station[above], (at.imag[obstacle] + height)[above])
    np.minimum.at(high, station[~above], (at.imag[obstacle] - height)[~above])
    closed = low > high  # where no way is left, the edge goes through the middle
    low[closed] = high[closed] = (low + high)[closed] / 2
    is_end = (rank == 0) | (rank == steps[edge])
    low[is_end] = high[is_end] = 0

    # Keep the stations within 3 steps of a node or an end. Elsewhere a few are enough.
    kept = np.convolve(is_end + np.bincount(station, minlength=len(edge)), np.ones(7), "same") > 0
    kept |= rank % np.maximum(steps // _COARSE_STATIONS, 1)[edge] == 0
    return _Stations(edge[kept], (rank * step[edge])[kept], is_end[kept], low[kept], high[kept])


def _parting(
    points: Places, stations: _Stations, across: Places, fixed: Places, fixed_heading: Places
) -> tuple[Floats, Floats]:
    """How far each station should move to leave the edges alongside it, and how urgently."""
    heading = np.exp(1j * np.angle(np.gradient(points)))
    owner = np.append(stations.edge, np.full(len(fixed), -1))
    free = np.append(~stations.is_end, np.ones(len(fixed), bool))
    points = np.append(points, fixed)
    heading = np.append(heading, fixed_heading)
    # With the heading as two more coordinates, only points of nearly parallel edges are close.
    coordinates = np.hstack([as_pairs(points), as_pairs(0.5 * heading**2)])
    pairs = KDTree(coordinates, balanced_tree=False).query_pairs(1.1 * _LANE, output_type="ndarray")
    pairs = pairs[(owner[pairs[:, 0]] != owner[pairs[:, 1]]) & free[pairs].all(axis=1)]
    apart = ((points[pairs[:, 0]] - points[pairs[:, 1]]) / heading[pairs[:, 1]]).imag
    away = (
        1j * heading[pairs[:, 1]] * np.where(apart < 0, -1, 1) * np.maximum(_LANE - abs(apart), 0)
    )
    station = pairs.T.ravel()
    away = np.append(away, -away)
    can_move = owner[station] >= 0
    station = station[can_move]
    away = away[can_move]
    push = (away / across[station]).real
    urgency = np.bincount(station, abs(away), len(stations.edge))
    total = np.bincount(station, push * abs(away), len(stations.edge))
    return total / np.maximum(urgency, 1e-9), np.minimum(urgency / _LANE, 1)
