"""What a movie of a run shows and says at one moment, in one panel."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
from matplotlib.axes import Axes

from xorsat_nx import sparse
from xorsat_nx.utils.wording import counted, plain_name

from ..drawing.certificate import draw_certificate, draw_fatal_choice
from ..drawing.conflict import draw_conflict
from ..scenes.commentary import Commentary
from ..scenes.conflicts import Explanation, value_of
from ..scenes.cycles import edges_of
from ..scenes.events import Event
from ..scenes.proofs import Proof, certificate_proof, fatal_proof
from ..scenes.replay import Replay
from ..scenes.scene import Scene, missed_variables
from ..scenes.view import View
from ..style import styles
from ..style.text import clause_name, variable_name

OPENING = (
    "The goal: each square's circles must sum to 0 modulo 2, or to 1 if its corner is filled.\n"
    "Setting a circle to 1 flips the corners of its squares."
)


@dataclass(frozen=True)
class Panel:
    """One run at one moment."""

    time: int  # the iterations that the scene has behind it
    scene: Scene
    caption: str
    events: list[Event]
    # The kinds of the events, "free" or "forced" for the step, and "certain" or "missed" if BP is
    # certain of some variable or misses one.
    topics: set[str]
    is_lost: bool


class Narrator:
    """Tells one run in one view."""

    def __init__(self, replay: Replay, view: View) -> None:
        self.replay = replay
        self.view = view
        self.commentary = Commentary(replay)
        self.set_at = view.set_at(replay)
        shows_cycles = view.shows_cycles(replay)
        self.events = [e for e in self.commentary.events if shows_cycles or e.kind != "toxic"]

    def scene(self, t: int) -> Scene:
        """What the view shows after iteration t."""
        return self.view.run_scene(self.replay, t)

    @property
    def key_events(self) -> list[Event]:
        """The events that keep a frame of their own: all but the toxic cycles after the first."""
        cycles = [event for event in self.events if event.kind == "toxic"]
        return [event for event in self.events if event.kind != "toxic"] + cycles[:1]

    def scene_at_rest(self, t: int) -> Scene:
        """The state at the start (t = 0) or at the end (t = n), with no step picked out."""
        return self.replay.scene(t, t) if self.view.shows_values else self.scene(t)

    def shown_at(self, event: Event) -> int:
        """The time of the frame that tells an event."""
        # Such a frame announces the next iteration, but shows the cycles that exist already.
        if self.view.looks_ahead and event.kind != "toxic":
            return max(event.t - 1, 0)
        return event.t

    def after_steps(self, since: int, step: int) -> Panel:
        """The assignment at a step, with what has happened after the step `since`."""
        replay = self.replay
        events = self.commentary.events_between(since, step)
        t = int(replay.time_of_step[step])
        topics = {self._cause(replay.record.trail[step - 1])} if step else set()
        return self._panel(
            replay.scene(step, since), self.commentary.caption(step, since), t, events, topics
        )

    def after_iterations(self, before: int, t: int) -> Panel:
        """The view after iteration t. The frame before it showed the iteration `before`."""
        replay = self.replay
        if self.view.looks_ahead:
            return self._before_iteration(t + 1)
        step, since = replay.steps_between(before, t)
        events = self.commentary.events_between(since, step)
        topics = {self._cause(replay.run.order[t - 1])} if t else set()
        if self.view.shows_values:
            caption = self.commentary.iterations(before, t)
            return self._panel(replay.scene(step, since), caption, t, events, topics)
        scene = self.scene(t)
        events = [event for event in events if event.kind != "toxic"]
        news = " ".join(event.text for event in events)
        summary = self.view.summary(scene, scene.everything)
        lines = [f"{self.commentary.describe_iterations(before, t)} {summary}.", news]
        return self._panel(scene, "\n".join(lines).strip(), t, events, topics)

    def _before_iteration(self, t: int) -> Panel:
        """What is known of the variable that iteration t visits, and what becomes of it."""
        scene = self.scene(t - 1)
        x = int(self.replay.run.order[t - 1])
        events = [event for event in self.events if self.shown_at(event) == t - 1]
        cycles = [event.text for event in events if event.kind == "toxic"]
        outlook = [self._announced(event) for event in events if event.kind != "toxic"]
        lines = list(cycles)
        links = [link for event in events for link in event.links]
        named_edges = [edge for link in links for edge in edges_of(self.replay.system, link)]
        if outlook or not cycles:  # a new cycle has the caption to itself, if it can
            senders = self._senders(scene, x)
            knowledge = self._knowledge(scene, x, senders, is_brief=bool(outlook))
            lines += [f"{knowledge} {self._action(x)}", " ".join(outlook)]
            named_edges += senders.values()
        scene = replace(scene, picked=tuple(product(named_edges, (0, 1))))
        topics = {self._cause(x)}
        if missed_variables(scene).any():
            topics.add("missed")
        if np.isin(scene.nodes, styles.BP_CERTAIN).any():
            topics.add("certain")
        return self._panel(scene, "\n".join(lines).strip(), t - 1, events, topics)

    def _panel(
        self, scene: Scene, caption: str, t: int, events: list[Event], topics: set[str]
    ) -> Panel:
        topics = topics | {event.kind for event in events}
        return Panel(t, scene, caption, events, topics, self.replay.is_lost_after(t))

    def _cause(self, x: int) -> str:
        return "free" if self.replay.is_free[x] else "forced"

    def _announced(self, event: Event) -> str:
        if event.why is None or event.t == 0:
            return event.text
        violated = clause_name(self.replay.system, event.why.conflict.clauses[0])
        return f"Conflict: this iteration violates {violated}."

    def verdict(self, scene: Scene, x: int) -> str:
        """What a view says of a variable, as in "x3 has the BP marginal 1/2"."""
        return f"{variable_name(self.replay.system, x)} {self.view.verdict(scene, x)}"

    def _knowledge(self, scene: Scene, x: int, senders: dict[int, int], is_brief: bool) -> str:
        """What the view knows of x, and how that compares with the other variables."""
        verdict = self.verdict(scene, x)
        if missed := int(missed_variables(scene).sum()):
            count = f"BP misses {counted(missed, 'fixed variable')}"
            if missed_variables(scene)[x]:
                return f"{count}, including {variable_name(self.replay.system, x)}."
            return f"{count}. {verdict}."
        graph = self.replay.factor_graph
        names = {v: plain_name(graph.nodes[graph.edges[edge, 1]]) for v, edge in senders.items()}
        if len(names) == 2:
            return (
                f"{names[0]} sends the message 0, but {names[1]} sends 1. By convention, {verdict}."
            )
        for value, name in names.items():
            return f"{name} sends the message {value}, so {verdict}."
        certain = int(np.isin(scene.nodes, styles.BP_CERTAIN).sum())
        if certain and not is_brief:
            return f"BP is certain of {counted(certain, 'variable')}, but {verdict}."
        return f"{verdict}."

    def _senders(self, scene: Scene, x: int) -> dict[int, int]:
        """For each of the values 0 and 1, an edge along which a clause sends it to x."""
        return {
            styles.BP_MESSAGES.index(scene.halves[edge, 1]): edge
            for edge in np.flatnonzero(self.replay.system.indices == x).tolist()
            if scene.halves[edge, 1] in styles.BP_MESSAGES
        }

    def _action(self, x: int) -> str:
        algorithm = self.replay.run.algorithm
        value = value_of(self.replay.record, x)
        if self.replay.is_free[x]:
            # In a run of `decimate` it need not be a coin that chooses.
            return f"The run chooses {value}." if algorithm == "ucp" else f"A coin sets {value}."
        if algorithm == "decimation":
            return f"Every solution left has {value}."
        return f"The run sets {value}."

    def proof_of(self, event: Event) -> tuple[str, Callable[..., Axes]] | None:
        """The claim and the drawing of an event that is the run's loss or its first conflict."""
        run = self.replay.run
        if event.why and event.t == run.conflict_times[0]:
            return _claim(event.why), partial(draw_conflict, run, 0)
        if event.kind != "fatal":
            return None
        if proof := fatal_proof(run):
            return _claim(proof), partial(draw_fatal_choice, run)
        clauses = sparse.unsat_certificate(run.formula)
        if clauses is None:
            return None  # a run that was built by hand, and lost by a forced step
        proof = certificate_proof(self.replay.system, clauses)
        return _claim(proof), partial(draw_certificate, run.formula, clauses)


def _claim(proof: Explanation | Proof) -> str:
    return f"{proof.headline}. {proof.detail}."
