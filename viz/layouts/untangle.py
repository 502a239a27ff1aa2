"""Moving nodes in jumps, so that edges pass neither through other nodes nor over each other."""

import numpy as np

from xorsat_nx.utils.types import Floats, Indices

from .geometry import Places, confined

_OPTIONS = 14  # places that a node tries at once, the first of which is its own
_CLEARANCE = 0.45  # where nodes are 1 apart
_NEAR = 1.1  # two nodes that are closer than this crowd each other
_JUMP = 1.5  # the longest jump without heat; full heat doubles it

# Costs, against 1 for a crossing.
_GRAZE = 0.7  # for an edge that touches a node
_LENGTH = 0.6  # for each unit of an edge's length
_CROWDING = 3.0


def jump(
    places: Places,
    edges: Indices,
    movers: Indices,
    corner: complex,
    heat: float,
    rng: np.random.Generator,
) -> Places:
    """Move each of the `movers`, of which no two are adjacent, to the best of a few random places.

    The places lie within ±`corner`. With `heat`, from 0 to 1, a node looks farther and sometimes
    takes a worse place.
    """
    if not len(movers):
        return places
    spokes = np.concatenate([edges, edges[:, ::-1]])
    spokes = spokes[np.isin(spokes[:, 0], movers)]
    movers, mover = np.unique(spokes[:, 0], return_inverse=True)

    # Half of the options lie around the node, and half around one of its neighbours.
    shape = len(movers), _OPTIONS
    around = np.tile(places[movers, None], _OPTIONS)
    shuffled = rng.permutation(len(spokes))
    around[mover[shuffled], _OPTIONS // 2 :] = places[spokes[shuffled, 1], None]
    lengths = (_JUMP + _JUMP * heat) * np.sqrt(rng.random(shape))  # uniform over a disc
    directions = np.exp(2j * np.pi * rng.random(shape))
    options = confined(around + lengths * directions, corner)
    options[:, 0] = places[movers]

    apart = options.astype(np.complex64) - places.astype(np.complex64)[:, None, None]
    overlap = np.maximum(_NEAR - abs(apart), 0) ** 2
    overlap[movers, np.arange(len(movers))] = 0
    costs = _CROWDING * (2 - 1.5 * heat) * overlap.sum(axis=0)  # hot nodes may squeeze past
    np.add.at(costs, mover, _spoke_costs(options[mover], spokes, places, edges))
    # Staying is a little cheaper, so that a tidy part stays as it is.
    costs[:, 0] -= 0.15
    # With heat, the noise lets a node take a worse place now and then.
    best = (costs - 0.35 * heat * rng.gumbel(size=shape)).argmin(axis=1)
    moved = places.copy()
    moved[movers] = options[np.arange(len(movers)), best]
    return moved


def _spoke_costs(options: Places, spokes: Indices, places: Places, edges: Indices) -> Floats:
    """What each spoke costs from each option: its length, its crossings and the nodes it touches.

    A spoke is an edge from a node that jumps to one that stays.
    """
    anchors = np.broadcast_to(places[spokes[:, 1], None], options.shape)
    length = abs(options - anchors)
    heading = np.exp(1j * np.angle(options - anchors))
    across = _left_of(places, anchors, heading)
    along = _left_of(places, (anchors + options) / 2, 1j * heading)
    present = (np.arange(len(places))[:, None, None] != spokes).all(axis=2)
    grazed = (abs(across) < _CLEARANCE) & (abs(along) < length.astype(np.float32) / 2)
    grazes = (grazed & present[..., None]).sum(axis=0, dtype=np.int16)

    start, end = places[edges].T
    is_left = across > 0
    crosses = is_left[edges[:, 0]] != is_left[edges[:, 1]]
    sides = _left_of(np.column_stack([anchors[:, 0], options]), start, end - start) > 0
    sides = np.moveaxis(sides, 2, 0)
    crosses &= (sides[..., 1:] != sides[..., :1]) & present[edges].all(axis=1)[..., None]
    return np.asarray(crosses.sum(axis=0, dtype=np.int16) + _GRAZE * grazes + _LENGTH * length)


def _left_of(places: Places, origins: Places, headings: Places) -> Floats:
    """For each place and each line, how far it lies to the line's left, times |heading|."""
    rows = np.stack([places.real, places.imag, np.ones(places.shape)], axis=-1)
    columns = np.stack([-headings.imag, headings.real, -(origins * headings.conj()).imag])
    subscripts = "pi,ijk->pjk" if places.ndim == 1 else "pqi,ij->pqj"
    # A matrix product would wake the threads of BLAS, which then spin on a busy machine.
    return np.asarray(np.einsum(subscripts, rows.astype(np.float32), columns.astype(np.float32)))
