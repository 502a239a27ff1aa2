"""The pickle of a movie. It names its styles, so their numbers can change between releases."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from xorsat_nx import FormulaError

from ..scenes.scene import Scene
from ..style import styles
from .frames import Frame, MovieContent

_VERSION = 1


def stored(content: MovieContent) -> dict[str, Any]:
    """The state of a pickled movie."""
    numbers = _style_numbers()
    names = sorted(numbers, key=numbers.__getitem__)
    return {"version": _VERSION, "styles": names, "content": content}


def restored(state: dict[str, Any]) -> MovieContent:
    """The inverse of `stored`."""
    if state["version"] > _VERSION:
        raise FormulaError("a later version of xorsat-nx pickled this movie; upgrade to open it")
    content: MovieContent = state["content"]
    return replace(content, frames=renumbered(content.frames, state["styles"]))


def renumbered(frames: Sequence[Frame], names: Sequence[str]) -> list[Frame]:
    """The frames with today's numbers of the styles, which they number in the order of `names`."""
    numbers = _style_numbers()
    table = [numbers[name] for name in names]
    return [
        replace(frame, scenes=[_in_numbers(scene, table) for scene in frame.scenes])
        for frame in frames
    ]


def _style_numbers() -> dict[str, int]:
    """The number of each style by its name in `styles`, such as "UNIT" or "ASSIGNED.1"."""
    numbers: dict[str, int] = {}
    for name, value in vars(styles).items():
        if type(value) is tuple:
            value = dict(enumerate(value))
        if name.isupper() and isinstance(value, dict):
            numbers |= {f"{name}.{key}": number for key, number in value.items()}
        elif isinstance(value, int) and value != styles.NO_HALO:
            numbers[name] = value
    return numbers


def _in_numbers(scene: Scene, table: Sequence[int]) -> Scene:
    own = len(styles.STYLES) + np.arange(len(scene.own_styles))
    numbers = np.array([*table, *own, styles.NO_HALO])  # NO_HALO is -1, and so stays as it is
    return replace(
        scene, nodes=numbers[scene.nodes], halos=numbers[scene.halos], halves=numbers[scene.halves]
    )
