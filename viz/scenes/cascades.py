"""A run of any size as a forest. The variables that UCP sets in one iteration form one tree."""

import numpy as np

from xorsat_nx import FormulaError, sparse
from xorsat_nx.arrays import NumberedGraph, as_system
from xorsat_nx.model.signed_graph import find_cycle
from xorsat_nx.sparse.conflicts import links_before
from xorsat_nx.utils.wording import counted

from ..style import styles
from .conflicts import choice_at
from .replay import Replay, nth_latest
from .scene import Scene

MAX_VARIABLES = 200_000


class Cascades:
    """The forest of a run, and its scene at each time. All algorithms have UCP's forest."""

    def __init__(self, run: sparse.Run) -> None:
        system = as_system(run.formula)
        if system.n > MAX_VARIABLES:
            raise FormulaError(
                f"{system.n:,} variables are too many to draw as cascades (the limit is "
                f"{MAX_VARIABLES:,}); use plot_decimation, draw_matrix (--matrix) or explore"
            )
        self.replay = replay = Replay(run, NumberedGraph(system))
        self.ucp = ucp = replay.ucp
        self.order = ucp.record.trail  # each variable comes after its parent

        # A forced variable hangs on the last of the other variables of its clause.
        # A free choice has the reason -1, and so finds the appended 0.
        reasons = ucp.record.reasons
        step_before = np.append(nth_latest(system, ucp.step_of, 2), 0)[reasons]
        self.parents = np.where(step_before, self.order[step_before - 1], np.arange(system.n))
        # The iteration after which a variable's edge to its parent shows. A root has none.
        joined_at = np.append(ucp.pair_spans[0], 0)[reasons]
        self.joined_at = np.where(step_before, joined_at, system.n + 1)

        # For each violated clause, the iteration that violates it and its last variable.
        closing = replay.closing[replay.violated]
        self.violated_at = replay.time_of_step[closing]
        self.violators = np.append(-1, replay.record.trail)[closing]  # -1 for an empty clause
        # The run has UCP's toxic cycles for as long as it has UCP's values.
        first_conflict = ucp.run.conflict_times.min(initial=system.n)
        self._last_with_cycles = {"ucp": system.n, "bpgd": first_conflict}.get(run.algorithm, -1)

    def scene(self, t: int, reached: int | None = None) -> Scene:
        """The dots after iteration t. With `reached`, only so many of its variables are set yet.

        `halves` has each variable's edge to its parent, if it shows, and `halos` has its mark.
        """
        frozen = self.replay.freezing_times
        is_known = frozen.bp <= t
        if reached is not None:
            is_known = self.ucp.step_of <= self.ucp.steps_between(t - 1, t)[1] + reached
        settled = t if reached is None else t - 1  # what the iteration freezes shows at its end
        states = [frozen.bp < t, is_known, frozen.exact <= settled, frozen.wp <= settled]
        dots = np.select(states, np.array(styles.DOTS[:-1]), styles.DOTS[-1]).astype(np.int8)
        is_joined = self.joined_at <= np.where(is_known, t, settled)
        edges = np.where(is_joined, styles.TREE_EDGE, styles.NO_HALO).astype(np.int8)

        marks = np.full_like(dots, styles.NO_HALO)
        violators = self.violators[(self.violated_at <= t) & (self.violators >= 0)]
        marks[violators[is_known[violators]]] = styles.CONFLICT
        if self.replay.is_lost_after(t):
            marks[self.replay.fatal] = styles.FATAL_DOT
        return Scene(dots, marks, edges[:, None], np.zeros(0, np.uint8), loop=self.loop(t))

    def loop(self, t: int) -> tuple[int, ...]:
        """The variables of a toxic cycle that iteration t runs into, or else of one after it."""
        first = self.ucp.run.first_toxic_cycle
        if first is None or t < first[0]:
            return ()
        begins, ends = self.ucp.pair_spans
        for before, last in ((t, t), (t + 1, len(self.order))):
            if before <= self._last_with_cycles:
                pairs = np.flatnonzero((begins < before) & (before <= ends) & (ends <= last))
                if cycle := find_cycle(links_before(self.ucp.record, pairs, before)):
                    return tuple(cycle[::2])
        return ()

    def summary(self, t: int) -> str:
        """Count the states after iteration t, and name the marks."""
        earlier, now, missed, frozen, _ = (self.scene(t).nodes[:, None] == styles.DOTS).sum(axis=0)
        states = [f"{counted(earlier + now, 'variable')} known to BP"]
        if missed:
            states.append(f"{missed:,} fixed but missed")
        if frozen:
            states.append(f"{frozen:,} frozen")
        fatal = self.replay.run.doomed_at
        marks = []
        if self.replay.is_lost_after(t):
            marks.append(
                f"{choice_at(self.replay.run, fatal)} was fatal" if fatal else "no solution"
            )
        if loop := self.loop(t):
            marks.append(f"a toxic cycle of length {len(loop):,}")
        if violated := int(np.count_nonzero(self.violated_at <= t)):
            marks.append(f"{counted(violated, 'clause')} violated")
        return "; ".join([", ".join(states), *marks])
