"""Distances and crossings in the plane, whose points are complex numbers here."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from xorsat_nx.utils.types import Floats, Indices, Mask

Places: TypeAlias = NDArray[np.complexfloating]


def as_complex(points: Floats) -> Places:
    """Rows (x, y) as numbers x + iy."""
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def as_pairs(places: Places) -> Floats:
    """Numbers x + iy as rows (x, y)."""
    return np.ascontiguousarray(places, complex).view(float).reshape(*places.shape, 2)


def nearest(points: Floats) -> Floats:
    """How far each point is from the nearest other one."""
    return np.asarray(KDTree(points).query(points, 2)[0][:, 1])


def spacing(points: Floats) -> float:
    """The least distance between two of the points."""
    return float(nearest(points).min(initial=np.inf))


def confined(places: Places, corner: complex) -> Places:
    """Draw the places into the box ±`corner`, whose sides are rounded.

    Along a straight side the nodes would line up, and an edge between two would meet the others.
    """
    # The outline is x⁶ + y⁶ = 1. Products are faster than numpy's fifth power.
    x, y = places.real / corner.real, places.imag / corner.imag
    x5, y5 = x * (x * x) ** 2, y * (y * y) ** 2
    reach = np.maximum(x5 * x + y5 * y, 1) ** (1 / 6)
    # Along the normal of the outline, or else the nodes would creep away from the corners.
    normal = (x5 / corner.real + 1j * y5 / corner.imag) / reach**5
    return np.asarray(places - (reach - 1) * normal / (abs(normal) ** 2 + 1e-12))


def runs_of(counts: Indices) -> tuple[Indices, Indices]:
    """For items in consecutive groups of these sizes: each item's group, and its rank there."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (counts.cumsum() - counts)[group]


def distance_to_segment(place: Places, start: Places, end: Places) -> Floats:
    """How far each place is from the nearest point of its segment. The arrays broadcast."""
    along = end - start
    offset = place - start
    share = (offset * along.conj()).real / np.maximum(along.real**2 + along.imag**2, 1e-300)
    return np.asarray(np.abs(offset - np.clip(share, 0, 1) * along))


def points_along(lines: Iterable[Places], step: float) -> tuple[Places, Indices]:
    """Points `step` apart along the lines, and the line of each. A very long line gets only 500."""
    samples: list[Places] = [np.empty(0, complex)]
    for line in lines:
        travelled = np.append(0, abs(np.diff(line)).cumsum())
        stops = np.arange(0, travelled[-1], max(step, travelled[-1] / 500))
        samples.append(np.interp(stops, travelled, line))
    owners = np.repeat(np.arange(-1, len(samples) - 1), [len(each) for each in samples])
    return np.concatenate(samples), owners


def lines_touching(lines: Iterable[Places], edges: Indices, places: Places, radii: Floats) -> Mask:
    """Which lines, straight or bent, enter the disc of a node at which they do not end."""
    touching = np.zeros(len(edges), bool)
    for i, (line, ends) in enumerate(zip(lines, edges, strict=True)):
        bulge = distance_to_segment(line, line[:1], line[-1:]).max()
        near = distance_to_segment(places, line[:1], line[-1:]) < radii + bulge
        near[ends] = False
        distances = distance_to_segment(places[near, None], line[:-1], line[1:])
        touching[i] = (distances < radii[near, None]).any()
    return touching


def count_crossings(places: Places, edges: Indices) -> int:
    """How many pairs of straight edges cross. To share an end is not to cross."""
    start, end = places[edges].T
    # For each pair, on which side of the first edge's line the two ends of the second lie.
    sides = ((places[edges] - start[:, None, None]) / (end - start)[:, None, None]).imag
    divides = sides.prod(axis=2) < -1e-12
    return int((divides & divides.T).sum()) // 2
