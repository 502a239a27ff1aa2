"""The cascades of a run for the page. Dots are numbered in the order in which UCP sets them."""

import json
import zlib
from base64 import b64encode
from typing import Any

import numpy as np

from xorsat_nx.utils.types import Indices

from ..layouts.cascades import forest_layout
from ..scenes.cascades import Cascades

_SPACING = 18  # between two dots; coordinates are rounded to whole numbers


def forest(cascades: Cascades, variables: Indices, times: Indices) -> dict[str, Any]:
    """The dots, and their marks at these times. The page holds the `variables` as nodes."""
    replay = cascades.replay
    order = cascades.order
    dot_of = np.argsort(order)
    points = np.rint(_SPACING * forest_layout(cascades.parents, order) * [1, -1]).astype(int)
    columns = {
        "x": points[:, 0],
        "y": points[:, 1],
        "parent": dot_of[cascades.parents],
        "joined": cascades.joined_at,
        **vars(replay.freezing_times),
    }
    dots = {name: column[order].tolist() for name, column in columns.items()}
    dots["name"] = [str(replay.system.variable_names[x]) for x in order.tolist()]
    has_dot = cascades.violators >= 0
    conflicts = cascades.violated_at[has_dot], dot_of[cascades.violators[has_dot]]
    dots["conflicts"] = np.column_stack(conflicts).tolist()
    # Every toxic cycle ends in a conflict, so none is left after the last.
    last = replay.run.conflict_times.max(initial=-1)
    early = times[times <= last].tolist()
    dots["loops"] = {t: dot_of[list(cascades.loop(t))].tolist() for t in early}
    packed = zlib.compress(json.dumps(dots, separators=(",", ":")).encode())
    return {
        "packed": b64encode(packed).decode(),
        "spacing": _SPACING,
        "corners": [points.min(axis=0, initial=0).tolist(), points.max(axis=0, initial=0).tolist()],
        "dotOf": dot_of[variables].tolist(),
    }
