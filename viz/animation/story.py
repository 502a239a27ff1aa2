"""The frames of a run's movie: which moments it shows, and which of them it stops to tell."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from xorsat_nx.utils.types import Indices

from ..scenes.conflicts import value_of
from ..scenes.scene import Scene
from ..style import styles
from .frames import END, Frame, ProofPicture, choose_moments
from .narration import OPENING, Narrator, Panel
from .pacing import BRISK, FAST_FORWARD, HURRIED, Moment, paced

_LOST = f"{FAST_FORWARD} No solution is left."
_PROOF_SECONDS = 6.0
# After the proofs, a movie tells the first moment with each of these topics while its time lasts.
_TOPICS = ("missed", "lucky", "forced", "toxic", "certain", "free")


class Story:
    """One run, or two side by side. A stop is a list with a panel for each run."""

    def __init__(self, narrators: Sequence[Narrator]) -> None:
        self._narrators = narrators
        self._looks_ahead = narrators[0].view.looks_ahead
        self._n = narrators[0].replay.system.n
        self._last = max(int(narrator.set_at.max(initial=0)) for narrator in narrators)
        self._differs_from = self._times_of_differences()

    def _times_of_differences(self) -> Indices:
        """For each variable, when two runs have given it different values, or else n + 1."""
        first = self._narrators[0]
        second = self._narrators[-1]
        differs = first.replay.record.values != second.replay.record.values
        return np.where(differs, np.maximum(first.set_at, second.set_at), self._n + 1)

    def frames(self, max_frames: int) -> list[Frame]:
        """The opening, the stops with their proofs, and the end."""
        narrators = self._narrators
        failed_runs = sum(not narrator.replay.run.success for narrator in narrators)
        room = max_frames - 2 - 2 * failed_runs  # a failed run has two proofs
        if len(narrators) == 1 and narrators[0].view.shows_values:
            stops = self._step_by_step(room)
        else:
            stops = self._iteration_by_iteration(room)

        scenes = [narrator.scene_at_rest(0) for narrator in narrators]
        opening = Frame(scenes, [OPENING, ""][: len(narrators)], 0)
        scenes = [
            self._compared(narrator.scene_at_rest(self._n), self._n) for narrator in narrators
        ]
        outcomes = [narrator.commentary.outcome() for narrator in narrators]
        end = Frame(scenes, outcomes, self._last, END, clock="the end")
        moments = [Moment([opening]), *map(self._moment, stops), Moment([end])]
        return paced(moments, _by_importance(moments, stops), max_frames)

    def _step_by_step(self, room: int) -> list[list[Panel]]:
        (narrator,) = self._narrators
        replay = narrator.replay
        needed = {event.step for event in narrator.key_events}
        notable = {event.step for event in narrator.events}
        # A frame with several steps reads best if it ends with an iteration.
        steps = choose_moments(set(replay.last_step.tolist()) - {0}, needed, notable, room)
        steps = choose_moments(range(1, self._n + 1), set(steps), set(), room)
        return [[narrator.after_steps(since, step)] for since, step in pairwise([-1, *steps])]

    def _iteration_by_iteration(self, room: int) -> list[list[Panel]]:
        narrators = self._narrators
        times = range(self._last) if self._looks_ahead else range(1, self._last + 1)
        parting = int(self._differs_from.min(initial=self._n + 1))
        parting -= self._looks_ahead  # such a frame announces the next iteration
        needed = {each.shown_at(event) for each in narrators for event in each.key_events}
        if parting in times:
            needed.add(parting)
        notable = {each.shown_at(event) for each in narrators for event in each.events}
        if self._looks_ahead and not self._n:
            return []  # there is no variable to announce

        stops = []
        for before, t in pairwise([-1, *choose_moments(times, needed, notable, room)]):
            panels = [narrator.after_iterations(before, t) for narrator in narrators]
            panels = [replace(panel, scene=self._compared(panel.scene, t)) for panel in panels]
            stops.append(list(map(self._parting, panels, narrators)) if t == parting else panels)
        return stops

    def _compared(self, scene: Scene, t: int) -> Scene:
        """Give a ring to each variable in which two runs differ after iteration t."""
        halos = scene.halos[: self._n]
        halos[(self._differs_from <= t) & (halos != styles.FATAL)] = styles.DIFFERS
        return scene

    def _parting(self, panel: Panel, narrator: Narrator) -> Panel:
        value = value_of(narrator.replay.record, int(self._differs_from.argmin()))
        caption = f"The runs first differ: here {value}. {panel.caption}"
        return replace(panel, caption=caption, topics=panel.topics | {"parting"})

    def _moment(self, panels: Sequence[Panel]) -> Moment:
        scenes = [panel.scene for panel in panels]
        captions = [panel.caption for panel in panels]
        frame = Frame(scenes, captions, panels[0].time, clock=self._clock(panels[0]))
        short_captions = [_LOST if panel.is_lost else FAST_FORWARD for panel in panels]
        pace = HURRIED if any(panel.is_lost for panel in panels) else BRISK
        return Moment([frame, *self._proofs(frame, panels)], short_captions, pace)

    def _clock(self, panel: Panel) -> str:
        t = panel.time
        if not self._looks_ahead:
            return f"iteration {t:,}"
        if len(self._narrators) > 1:
            return f"before iteration {t + 1:,}"
        # The verdict can be read off every frame, also in fast forward.
        (narrator,) = self._narrators
        verdict = narrator.verdict(panel.scene, narrator.replay.run.order[t])
        return f"before iteration {t + 1:,}: {verdict}"

    def _proofs(self, frame: Frame, panels: Sequence[Panel]) -> Iterator[Frame]:
        for i, (narrator, panel) in enumerate(zip(self._narrators, panels, strict=True)):
            for claim, draw in filter(None, map(narrator.proof_of, panel.events)):
                proof = ProofPicture(i, draw)
                yield Frame(frame.scenes, [claim], frame.time, _PROOF_SECONDS, "the proof", proof)


def _by_importance(moments: Sequence[Moment], stops: Sequence[list[Panel]]) -> Iterator[set[int]]:
    """Groups of the moments that are worth telling. The stops follow the opening."""
    topics = {i: set().union(*(p.topics for p in stop)) for i, stop in enumerate(stops, start=1)}

    def about(topic: str) -> list[int]:
        return [i for i in topics if topic in topics[i]]

    end = len(moments)
    first_conflict = min(about("conflict"), default=end)
    yield set(about("parting"))
    yield from ({i} for i, moment in enumerate(moments) if len(moment.told) > 1)
    yield from ({i for i in about(topic)[:1] if i < first_conflict} for topic in _TOPICS)
    yield from ({i} for i in about("lucky"))
    # If there is time, every step is told up to the fatal choice, and then up to the conflict.
    yield set(range(min(about("fatal"), default=end)))
    yield set(range(first_conflict))
