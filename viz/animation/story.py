"""The frames of a run's movie: which moments it shows, and which of them it stops to tell."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, starmap

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import NumberedGraph
from xorsat_nx.model.signed_graph import Link

from ..scenes.conflicts import value_of
from ..scenes.replay import Replay
from ..scenes.runs import ucp_steps_note
from ..scenes.scene import Scene, plain_scene
from ..scenes.view import View
from ..style import styles
from ..style.text import clause_text
from .episodes import Panel, Shot
from .frames import END, Frame, ProofPicture, choose_moments
from .narration import with_picked
from .pacing import FAST_FORWARD, Moment, paced, reading_time

DEFAULT_FRAMES = 120  # a movie that may have more goes on beyond the first contradiction
_MOST_TOLD_IN_FULL = 16  # variables
_PROOF_LEGEND = 1.5  # seconds, for the few marks that only a proof has
_RULE = "A square's unset circles must sum to 0 modulo 2, or to 1 if its corner is filled."
_FLIP = "Setting a circle to 1 flips the corners of its squares."
_LOST = f"{FAST_FORWARD} No solution is left."


class _WithoutCycles(Replay):
    """A movie shows just one toxic cycle, in an episode of its own."""

    def toxic_after(self, t: int) -> list[list[Link]]:
        return []


class Story:
    """One run, or two side by side."""

    def __init__(
        self, runs: Sequence[sparse.Run], graph: NumberedGraph, view: View, max_frames: int
    ) -> None:
        self._view = view
        self._graph = graph
        self._max_frames = max_frames
        self.panels = [Panel(_WithoutCycles(run, graph), view, len(runs) == 1) for run in runs]
        first = self.panels[0]
        second = self.panels[-1]
        # For each variable, the stop from which the runs give it different values.
        differs = first.replay.record.values != second.replay.record.values
        self._differs_from = np.where(differs, np.maximum(first.set_at, second.set_at), np.inf)
        self._parting = int(self._differs_from.min()) if differs.any() else -1

        self.cycle = first.cycle or second.cycle
        self._final = max(int(each.set_at.max(initial=0)) for each in self.panels)
        self._last = self._final
        self._essential = self._essential_stops()
        end = max(first.end, second.end)
        if max_frames > DEFAULT_FRAMES:
            for panel in self.panels:
                panel.episodes += panel.later_conflicts()
        elif end >= 0:
            self._last = max(end, self._parting)

    def _essential_stops(self) -> set[int]:
        """The stops that are always told. Of each kind of episode, that is the first."""
        firsts = [{e.kind: e.stop for e in reversed(panel.episodes)} for panel in self.panels]
        stops = {self._parting, *firsts[0].values(), *firsts[-1].values()}
        for panel in self.panels:  # the first free and the first forced step
            for mask in (panel.replay.is_free, ~panel.replay.is_free):
                stops.update(np.sort(panel.set_at[mask])[:1].tolist())
        if self._graph.system.n <= _MOST_TOLD_IN_FULL:
            fatal = min(first.get("fatal", self._final) for first in firsts)
            stops.update(range(fatal + 1))
        return stops

    def frames(self) -> list[Frame]:
        """The opening, the stops with their episodes, and the outcome."""
        episodes = [episode for panel in self.panels for episode in panel.episodes]
        every = range(1, self._last + 1)
        needed = self._essential.union(episode.stop for episode in episodes).intersection(every)
        # Three frames open and end the movie.
        room = self._max_frames - 3 - sum(len(episode.shots) for episode in episodes)
        stops = choose_moments(every, needed, room)
        moments = starmap(self._moment, pairwise([-1, *stops]))
        return paced([self._opening(), *moments, self._outcome()], self._max_frames)

    def _opening(self) -> Moment:
        """The rule with an example, what the view shows, and what holds before the first stop."""
        system = self._graph.system
        plain = plain_scene(self._graph, styles.UNASSIGNED)
        example = "."
        if system.m:
            a = int(system.rhs.argmax())  # one with a corner, if there is any
            example = f", such as {clause_text(system, a)}."
            plain = with_picked(plain, list(range(*system.indptr[a : a + 2])))
        rule = f"Circles are variables, and squares are clauses{example}\n{_RULE}"
        scenes = [panel.scene_after(0) for panel in self.panels]
        silence = [""] * (len(scenes) - 1)
        first = Frame([plain] * len(scenes), [rule, *silence], 0)
        second = Frame(scenes, [self._view.introduction, *silence], 0)
        return Moment([first, second, *self._after(0, second)])

    def _moment(self, before: int, stop: int) -> Moment:
        looks_ahead = self._view.looks_ahead
        t = self.panels[0].iteration(stop)
        told = [panel.told(before, stop) for panel in self.panels]
        scenes = [self._compared(scene, stop - looks_ahead) for scene, _ in told]
        captions = [caption for _, caption in told]
        if stop == 1:
            captions[0] += f"\n{_FLIP}"
        for scene, panel in zip(scenes, self.panels, strict=True):
            panel.mark_cycle(scene, stop)
        frame = Frame(scenes, captions, t - looks_ahead, clock=f"iteration {t:,}")
        lost = [panel.replay.is_lost_after(t) for panel in self.panels]
        short_captions = [_LOST if is_lost else FAST_FORWARD for is_lost in lost]
        frames = [frame, *self._after(stop, replace(frame, time=t))]
        return Moment(frames, short_captions, rank=0 if stop in self._essential else stop)

    def _after(self, stop: int, frame: Frame) -> Iterator[Frame]:
        """The frames that follow that of a stop. What two runs share is told once."""
        if stop == self._parting:
            x = np.lexsort((self.panels[0].replay.step_of, self._differs_from))[0]
            values = [value_of(each.replay.record, x) for each in self.panels]
            scenes = [self._compared(each.scene_after(stop), stop) for each in self.panels]
            captions = [f"The runs first differ: here {value}." for value in values]
            frame = replace(frame, scenes=scenes, captions=captions)
            yield frame
        said = set()
        for i, panel in enumerate(self.panels):
            for shot in (shot for e in panel.episodes if e.stop == stop for shot in e.shots):
                if shot.caption not in said:
                    new = [equation for equation in shot.equations if equation not in said]
                    said |= {shot.caption, *new}
                    yield _beside(frame, i, shot._replace(equations=new))

    def _outcome(self) -> Moment:
        scenes = []
        captions = []
        for panel in self.panels:
            replay = panel.replay
            n = replay.system.n
            scene = replay.scene(n, n) if self._view.shows_values else panel.scene_after(n)
            scenes.append(self._compared(scene, n))
            outcome = panel.commentary.outcome(is_brief=not panel.is_alone)
            captions.append(f"{outcome} {ucp_steps_note(replay.run)}".strip())
        time = self.panels[0].iteration(self._final)
        return Moment([Frame(scenes, captions, time, END, clock="the end: all are set")])

    def _compared(self, scene: Scene, stop: int) -> Scene:
        """Give a ring to each variable in which two runs differ after a stop."""
        halos = scene.halos[: scene.n]
        halos[(self._differs_from <= stop) & (halos != styles.FATAL)] = styles.DIFFERS
        return scene


def _beside(frame: Frame, panel: int, shot: Shot) -> Frame:
    """The frame with a shot in one panel. The other one keeps its scene, and is silent."""
    if shot.draw:
        seconds = reading_time([shot.caption, *shot.equations]) + _PROOF_LEGEND
        proof = ProofPicture(panel, shot.draw)
        return replace(frame, captions=[shot.caption], seconds=seconds, proof=proof)
    scenes = list(frame.scenes)
    scenes[panel] = shot.scene
    captions = [""] * len(scenes)
    captions[panel] = shot.caption
    return replace(frame, scenes=scenes, captions=captions)
