"""The styles that the parts of a formula have at one moment."""

from dataclasses import dataclass, replace

import numpy as np

from xorsat_nx.arrays import Names, NumberedGraph, System
from xorsat_nx.utils.compressed_rows import row_parities, row_sums
from xorsat_nx.utils.types import Array, Bits, Floats, Mask

from ..style import styles
from ..style.palette import COLOR_MAPS, rgb
from ..style.styles import Style


@dataclass(frozen=True)
class ColorScale:
    """How numbers become colours, and what their colour bar says."""

    label: str
    low: float
    high: float
    color_map: int = 0  # an index into `COLOR_MAPS`
    whole_numbers: bool = False

    def colors(self, numbers: Floats) -> Floats:
        """An RGBA row for each number. Numbers beyond the scale take the colour of its end."""
        shares = np.clip((numbers - self.low) / (self.high - self.low), 0, 1)
        stops = np.array([[*rgb(color), 1] for color in COLOR_MAPS[self.color_map]])
        return np.column_stack([np.interp(shares, [0, 0.5, 1], channel) for channel in stops.T])


@dataclass(frozen=True, eq=False)
class Scene:
    """The look of every node and edge. The first three fields hold indices into `table`."""

    nodes: Array
    halos: Array
    halves: Array  # for each edge, the half at its variable and the half at its clause
    parities: Bits  # for each clause, the right-hand side of what is drawn of it
    dashed: Mask | None = None  # the negated edges; then `parities` are sums of literals
    picked: tuple[tuple[int, int], ...] = ()  # the halves of edges that a movie's caption explains
    loop: tuple[int, ...] = ()  # in a scene of cascades, the variables of a toxic cycle

    # The rest shows a user's own values.
    own_styles: tuple[Style, ...] = ()
    node_colors: Floats | None = None  # RGBA in place of each style's fill, where it is not NaN
    half_colors: Floats | None = None  # the same for `halves`
    scales: tuple[ColorScale, ...] = ()
    explained: tuple[Style, ...] = ()  # further lines of the legend

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.nodes) - len(self.parities)

    @property
    def table(self) -> list[Style]:
        """The library's styles, and then the scene's own."""
        return [*styles.STYLES, *self.own_styles]

    @property
    def everything(self) -> Mask:
        """The mask of all nodes."""
        return np.ones(len(self.nodes), bool)

    def flat(self) -> Array:
        """The styles of the nodes, the halos and the halves of edges in one row."""
        return np.concatenate([self.nodes, self.halos, self.halves.ravel()])

    def styles_used(self) -> set[int]:
        """The indices of the styles that occur."""
        of_loop = [styles.TOXIC_LOOP] if self.loop else []
        return {*np.unique(self.flat()).tolist(), *of_loop} - {styles.NO_HALO}

    def part(self, nodes: Mask, edges: Mask) -> "Scene":
        """The scene of some of the nodes and edges."""
        return replace(
            self,
            nodes=self.nodes[nodes],
            halos=self.halos[nodes],
            halves=self.halves[edges],
            parities=self.parities[nodes[self.n :]],
            node_colors=None if self.node_colors is None else self.node_colors[nodes],
            half_colors=None if self.half_colors is None else self.half_colors[edges],
        )


def plain_scene(factor_graph: NumberedGraph, variable: int = styles.VARIABLE) -> Scene:
    """Every variable in one style, with plain clauses and edges."""
    system = factor_graph.system
    return Scene(
        np.repeat(np.array([variable, styles.CLAUSE], np.int8), [system.n, system.m]),
        np.full(factor_graph.size, styles.NO_HALO, np.int8),
        np.full((len(system.indices), 2), styles.EDGE, np.int8),
        system.rhs.copy(),
    )


def assigned_scene(factor_graph: NumberedGraph, is_set: Mask, values: Bits) -> Scene:
    """The values of the variables that are set, and what is left of each clause."""
    system = factor_graph.system
    scene = plain_scene(factor_graph, styles.UNASSIGNED)
    gone = is_set.take(system.indices)
    left = row_sums(system.indptr, ~gone)
    scene.halves.T[:] = np.where(gone, styles.GONE, styles.EDGE)
    substitute_parities(scene, system, values)
    scene.nodes[: system.n][is_set] = np.array(styles.ASSIGNED)[values[is_set]]
    scene.nodes[system.n :] = np.select(
        [left == 0, left == 1, (left == 2) & (np.diff(system.indptr) > 2)],
        [np.where(scene.parities, styles.VIOLATED, styles.SATISFIED), styles.UNIT, styles.PAIR],
        styles.CLAUSE,
    )
    return scene


class Substitution:
    """The formula that is left once some variables are set, and its place in the whole formula."""

    def __init__(self, factor_graph: NumberedGraph, is_set: Mask, values: Bits) -> None:
        self.is_set = is_set
        self._whole = factor_graph
        # With names of its own, the rest tells which clauses of this formula it has.
        system = replace(factor_graph.system, clause_names=Names("a"), negated=None)
        rest = system.substitute(is_set, values)
        self.rest = NumberedGraph(rest)
        self._clauses = np.asarray(rest.clause_names.original)
        self.nodes = np.append(np.flatnonzero(~is_set), system.n + self._clauses)
        self._edges = np.flatnonzero(~is_set.take(system.indices))
        self._violated = system.n + self._clauses[np.diff(rest.indptr) == 0]
        # The views have the colours of the values too, so the substituted values recede.
        self._earlier = np.take(styles.SET_EARLIER, values)

    def within_whole(self, of_rest: Scene) -> Scene:
        """A scene of the rest, with the substituted variables and the satisfied clauses."""
        scene = plain_scene(self._whole)
        scene.nodes[: scene.n] = self._earlier
        scene.nodes[scene.n :] = styles.SATISFIED
        scene.nodes[self.nodes] = of_rest.nodes
        scene.nodes[self._violated] = styles.VIOLATED
        scene.halos[self.nodes] = of_rest.halos
        scene.halves.fill(styles.GONE)
        for side in (0, 1):  # numpy fills columns much faster than short rows
            scene.halves[:, side][self._edges] = of_rest.halves[:, side]
        scene.parities.fill(0)
        scene.parities[self._clauses] = self.rest.system.rhs
        return scene


def focused(scene: Scene, factor_graph: NumberedGraph, clauses: list[int]) -> Scene:
    """The scene in which these clauses and their variables stay, and all else fades."""
    kept = np.isin(np.arange(len(scene.nodes)) - scene.n, clauses)
    edges = kept[factor_graph.edges[:, 1]]
    kept[factor_graph.edges[edges, 0]] = True
    faded = np.repeat(styles.FADED, [scene.n, len(scene.parities)])
    return replace(
        scene,
        nodes=np.where(kept, scene.nodes, faded),
        halos=np.where(kept, scene.halos, styles.NO_HALO),
        halves=np.where(edges[:, None], scene.halves, styles.GONE),
        parities=scene.parities * kept[scene.n :],
    )


def heaviest_scene(factor_graph: NumberedGraph) -> Scene:
    """A scene in which every node and edge takes the most room that a run can give it."""
    scene = plain_scene(factor_graph, styles.ASSIGNED[1])
    scene.nodes[scene.n :] = styles.UNIT
    scene.halos[: scene.n] = styles.FATAL
    scene.halves[:] = styles.BP_MESSAGES[1]
    return scene


def missed_variables(scene: Scene) -> Mask:
    """The nodes that a scene marks as fixed variables that BP misses."""
    return np.asarray((scene.halos == styles.MISSED) | (scene.halos == styles.NEXT_AND_MISSED))


def substitute_parities(scene: Scene, system: System, values: Bits) -> None:
    """Move the values of the variables whose edges have gone to the right-hand sides."""
    terms = values.take(system.indices) * (scene.halves[:, 1] == styles.GONE)
    scene.parities[:] = system.rhs ^ row_parities(system.indptr, terms)


def with_negations(scene: Scene, system: System) -> Scene:
    """The clauses as they were written: negated edges are dashed, and corners sum literals."""
    dashed = (system.signs() == 1) & (scene.halves[:, 1] != styles.GONE)
    parities = scene.parities ^ row_parities(system.indptr, dashed.astype(np.uint8))
    return replace(scene, dashed=dashed, parities=parities)
