"""Where the movie of a run pauses: for the first forced value, for each event and for its proof."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import sparse
from xorsat_nx.arrays import NO_CLAUSE
from xorsat_nx.utils.types import Indices

from ..drawing.certificate import draw_certificate, draw_fatal_choice
from ..drawing.conflict import draw_conflict
from ..drawing.toxic_cycle import draw_toxic_cycle
from ..scenes.conflicts import Chain, clause_line, explain
from ..scenes.events import conflict, risky_choices
from ..scenes.proofs import certificate_proof, fatal_proof
from ..scenes.replay import Replay
from ..scenes.scene import Scene, assigned_scene, focused
from ..scenes.view import View
from ..scenes.views import VIEWS
from ..style import styles
from ..style.text import clause_name, clause_text, listing, variable_name
from .narration import Narrator, told_to, without_next

_MOST_NAMED = 6  # clauses in a caption
_MOST_READ = 8  # equations of a proof; nobody reads on in a longer one
_SPREADING = (
    "A variable passes what it knows on to its other clauses, so BP can learn more values.\n"
    "A message colours the half of the edge at its sender."
)
_TOXIC = "The cycle is toxic: its equations sum to 0 = 1, so no values satisfy them all."
_CHAIN = "From the top down, one value forces the next, until a clause is violated."


class Shot(NamedTuple):
    """One frame of an episode. With `draw`, that picture of a proof takes the scene's place."""

    scene: Scene
    caption: str
    draw: Callable[..., Axes] | None = None
    equations: Sequence[str] = ()  # what there is to read in the proof


class Episode(NamedTuple):
    """The frames that follow a stop."""

    kind: str  # a key of `EVENT_MARKERS`, or "lesson"
    stop: int
    shots: list[Shot]


class Panel(Narrator):
    """A run with its episodes. What BP knows counts as known, so BPGD has the proofs of UCP."""

    def __init__(self, replay: Replay, view: View, is_alone: bool) -> None:
        super().__init__(replay, view, is_alone)
        self._system = replay.system
        self._graph = replay.factor_graph
        self._ucp = self.replay.propagated
        self._record = self._ucp.record
        self._is_guided = self.replay.run.algorithm == "bpgd"
        # The toxic cycle that the first contradiction runs into, as variable, clause, variable, ...
        self.cycle: list[int] = []
        self._formed = 0  # the stop after which it is there
        self.end = -1  # the stop of the first contradiction

        self.episodes = [*self._risky_choices(), *self._first_forced_value()]
        if not self._ucp.run.success:
            self._conflict = explain(self._ucp.run, self._record, 0).conflict
            if self._conflict.cycle:
                self.cycle = self._conflict.cycle
                self.episodes.append(self._toxic_cycle())
            shots = self._contradiction() if self._is_guided else self._first_conflict()
            self.episodes.append(Episode("conflict", self.end, shots))

    def later_conflicts(self) -> Iterator[Episode]:
        """The conflicts that come after the story."""
        for index in range(len(self.replay.run.conflict_times)):
            event = conflict(self.replay, index)
            stop = event.step if self.by_steps else event.t
            if stop > self.end:
                shot = Shot(self.scene_after(stop), event.text)
                yield Episode("conflict", stop, [shot])

    def events(self) -> list[tuple[str, int]]:
        """The kind and the iteration of each episode."""
        return [(episode.kind, self.iteration(episode.stop)) for episode in self.episodes]

    def mark_cycle(self, scene: Scene, stop: int) -> None:
        """Keep the squares of the toxic cycle red until the contradiction, in place."""
        for a in self.cycle[1::2]:
            if self._formed < stop <= self.end and scene.nodes[scene.n + a] != styles.VIOLATED:
                scene.nodes[scene.n + a] = styles.TOXIC_CLAUSE

    def _stop(self, variables: Indices) -> int:
        """The stop by which all these variables are set."""
        return int(self.set_at[variables].max(initial=0))

    def _names(self, clauses: list[int]) -> str:
        return listing((clause_name(self._system, a) for a in sorted(clauses)), _MOST_NAMED)

    def _risky_choices(self) -> Iterator[Episode]:
        """The lucky choices, and the fatal one with its proof."""
        for event in risky_choices(self.replay):
            stop = self._stop(self.replay.run.order[: event.t])
            proof = self._proof_of_loss() if event.kind == "fatal" else []
            yield Episode(event.kind, stop, [Shot(self.scene_after(stop), event.text), *proof])

    def _first_forced_value(self) -> Iterator[Episode]:
        """The first clause that has one variable left, and what BP makes of it."""
        system = self._system
        record = self._record
        for x in record.trail[record.reasons[record.trail] != NO_CLAUSE][:1]:
            a = record.reasons[x]
            name = variable_name(system, x)
            value = record.values[x]
            origin = clause_line(system, a, np.arange(system.n) != x, record.values).origin
            left = f"{clause_text(system, a)} has only {name} left{origin and ', '}{origin}."
            stop = self._stop(np.setdiff1d(system.row(a), x))
            scene = self.scene_after(stop)
            if np.isin(scene.halves, styles.BP_MESSAGES).any():
                meaning = f"“you must be {value}”"
                lesson = f"So it sends {name} the message {value}, which means {meaning}."
                spreading = [Shot(scene, _SPREADING)]
            else:
                lesson = f"Such a unit clause forces its variable: {name} must be {value}."
                spreading = []
                before = self._ucp.step_of[x] - 1
                scene = self._ucp.scene(before, before)
            close_up = Shot(focused(scene, self._graph, [a]), f"{left}\n{lesson}")
            yield Episode("lesson", stop, [close_up, *spreading])

    def _proof_of_loss(self) -> list[Shot]:
        """Why the fatal choice was wrong, or else why the formula has no solution."""
        run = self._ucp.run
        if proof := fatal_proof(run):
            draw = partial(draw_fatal_choice, run)
        elif (clauses := sparse.unsat_certificate(run.formula)) is not None:
            proof = certificate_proof(self._system, clauses)
            draw = partial(draw_certificate, run.formula, clauses)
        else:
            return []  # a run that was built by hand, and lost by a forced step
        summed = proof.clauses.tolist()
        t = proof.t or 0
        scene = self._in_place(summed, t, styles.CLAUSE, styles.PROOF_EDGE)
        claim = f"Together, {self._names(summed)} show that {proof.total}."
        is_shown_as_set = np.isin(scene.nodes[: scene.n], styles.SET_EARLIER)
        if (self.replay.record.times[is_shown_as_set] >= t).any():
            claim += " What BP knows counts as set."
        added = f"Add them up: variables cancel in pairs, and {proof.total} remains."
        if t:
            who = "BP" if self._is_guided else "the run"
            claim += f"\nBut {who} asks one clause at a time, "
            claim += "and with two or more unknown variables none can tell a value."
            added += f" So the choice {proof.choice} has lost the run."
            scene.halos[proof.variable] = styles.FATAL
        if proof.size == 1:
            return [Shot(scene, f"{proof.detail}.")]
        return [Shot(scene, claim), Shot(scene, added, draw, self._equations(summed, t))]

    def _toxic_cycle(self) -> Episode:
        """The cycle when it forms, first in place and then as a ring of equations."""
        clauses = self.cycle[1::2]
        t = int(self._ucp.pair_spans[0][clauses].max())
        self._formed = int(self.replay.last_step[t]) if self.by_steps else t
        scene = self._in_place(clauses, t + 1, styles.TOXIC_CLAUSE, styles.TOXIC_EDGE)
        values = dict(enumerate(self._record.values.tolist()))
        draw = partial(draw_toxic_cycle, self._ucp.run.formula, self.cycle, values=values)
        forms = f"Now {self._names(clauses)} have two unknown variables each, and form a cycle."
        ring = Shot(scene, _TOXIC, draw, self._equations(clauses, t + 1))
        return Episode("toxic", self._formed, [Shot(scene, forms), ring])

    def _first_conflict(self) -> list[Shot]:
        """The violated clause. Unless a toxic cycle has explained it, its chain follows."""
        event = conflict(self.replay, 0)
        self.end = event.step if self.by_steps else event.t
        chain = sorted(Chain(self._record, self._conflict).clauses)
        scene = self.replay.scene(event.step, self.replay.steps_between(event.t - 1, event.t)[1])
        self.mark_cycle(scene, self.end)
        shots = [Shot(focused(scene, self._graph, chain + self.cycle[1::2]), event.text)]
        if len(chain) > 1 and not self.cycle:
            draw = partial(draw_conflict, self._ucp.run, 0)
            shots.append(Shot(scene, _CHAIN, draw, self._equations(chain, event.t)))
        return shots

    def _contradiction(self) -> list[Shot]:
        """A variable to which BP first sends both values. An empty clause sends nothing."""
        self.end = self._conflict.t
        scene = without_next(VIEWS["bp"].run_scene(self.replay, self.end))
        self.mark_cycle(scene, self.end)
        for x in [*self.cycle[::2], *range(scene.n)]:
            if scene.nodes[x] == styles.BP_CONTRADICTED:
                scene, claims = told_to(scene, self._graph, x, with_equation=False)
                senders = [self._graph.edges[edge, 1] - scene.n for edge, _ in scene.picked]
                clauses = [*senders, *self._conflict.clauses, *self.cycle[1::2]]
                entry = "run into the cycle, and " if self.cycle else ""
                caption = f"BP's messages {entry}contradict each other:\n{claims}."
                return [Shot(focused(scene, self._graph, clauses), caption)]
        return []

    def _in_place(self, clauses: list[int], t: int, clause: int, edge: int) -> Scene:
        """Some clauses in these styles, with what is known before iteration t. All else fades."""
        values = self._record.values
        known = self._record.times < t
        scene = assigned_scene(self._graph, known, values)
        scene.nodes[: scene.n][known] = np.take(styles.SET_EARLIER, values[known])
        scene.nodes[scene.n :] = clause
        scene.halves[~known[self._system.indices]] = edge
        return focused(scene, self._graph, clauses)

    def _equations(self, clauses: list[int], t: int) -> list[str]:
        """The lines of a proof, with what is known before iteration t."""
        known = self._record.times < t
        lines = [
            clause_line(self._system, a, known, self._record.values) for a in clauses[:_MOST_READ]
        ]
        return [f"{line.premise} {line.origin}" for line in lines]
