"""The data of a page. Its nodes are numbered in the order of the formula, variables first."""

from typing import Any

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import NO_CLAUSE, NumberedGraph, Record, as_system
from xorsat_nx.utils.types import Indices
from xorsat_nx.utils.wording import counted, odds_text, size_text

from ..layouts.drawable import MAX_EDGES
from ..layouts.positions import Positions
from ..scenes.cascades import MAX_VARIABLES, Cascades
from ..scenes.commentary import Commentary
from ..scenes.events import Event
from ..scenes.limits import Limits, run_curves
from ..scenes.message_views import MessageView
from ..scenes.replay import Replay
from ..scenes.runs import run_title, ucp_steps_note
from ..scenes.subjects import run_view
from ..scenes.view import View
from ..scenes.views import RUN_VIEWS
from ..style.text import marker_labels
from .appearance import appearance
from .contents import Contents, Sum
from .excerpt import excerpt
from .forest import forest
from .python_lines import python_lines
from .whole import whole

MAX_NODES = 10_000  # every view is computed for every time, which is quadratic
MAX_PLAYED = 500  # variables; every click takes an elimination
_NOT_HELD = -1  # the number of a node that the page leaves out


def fits_whole(run: sparse.Run) -> bool:
    """Whether the page draws the whole graph."""
    system = as_system(run.formula)
    return system.n + system.m <= MAX_NODES and len(system.indices) <= MAX_EDGES


def can_play(run: sparse.Run) -> bool:
    """Whether the reader can make the choices."""
    return fits_whole(run) and len(run.order) <= MAX_PLAYED


def page_data(
    run: sparse.Run, pos: Positions | None, limits: Limits | None, play: bool, reading: str | None
) -> dict[str, Any]:
    """Everything that the scripts read, ready for JSON. For `reading`, see `python_lines`."""
    system = as_system(run.formula)
    cascades = Cascades(run) if system.n <= MAX_VARIABLES else None
    replay = cascades.replay if cascades else Replay(run, NumberedGraph(system))
    frozen = replay.freezing_times
    curves = run_curves(frozen, limits)
    ucp = replay.ucp.record
    # These are the risky times of UCP, without a further elimination.
    risky = ucp.times[replay.ucp.is_free & (frozen.exact < ucp.times)]
    if fits_whole(run):
        contents = whole(replay, pos, shows_cycle=not play)
    else:
        contents = excerpt(replay, ucp, [curve.counts for curve in curves.values()])
    part = _Part(replay, contents)
    variables = contents.variables
    nodes = part.graph.nodes
    views = {
        name: _view(view)
        for name, view in RUN_VIEWS.items()
        if (contents.whole if view.has_graph else cascades)
    }
    default = run_view(None, run, pos=pos)
    return {
        "algorithm": run.algorithm,
        "runTitle": run_title(run),
        "size": size_text(system.n, system.m),
        "outcome": Commentary(replay).outcome(),
        "odds": _odds(run, risky),
        "caveat": ucp_steps_note(run),
        "omissions": contents.omissions,
        "n": system.n,
        "times": contents.times.tolist(),
        "captions": contents.captions,
        "events": [
            part.event(*pair) for pair in sorted(contents.events, key=lambda pair: pair[0].step)
        ],
        "fixed": {part.number[x]: part.sum(proof) for x, proof in contents.fixed.items()},
        "views": views,
        "view": default.name if cascades and not default.has_graph else next(iter(views), None),
        "forest": cascades and forest(cascades, variables, contents.times),
        "curves": {
            name: {
                **style,
                "counts": counts[contents.times].tolist(),
                "limit": None if limit is None else np.round(limit, 4).tolist(),
            }
            for name, (counts, style, limit) in curves.items()
        },
        "limits": limits and limits.label,
        "whole": contents.whole,
        "names": [str(node) for node in nodes],
        "labels": marker_labels(nodes),
        "edges": np.column_stack([part.graph.edges, part.graph.system.signs()]).tolist(),
        "rhs": part.graph.system.rhs.tolist(),
        "visits": replay.visited_at[variables].tolist(),
        "exact": frozen.exact[variables].tolist(),
        "bp": frozen.bp[variables].tolist(),
        "run": part.record(replay.record),
        "propagated": part.record(replay.propagated.record),
        "startsInGame": play,
        "python": python_lines(part.graph, reading) if can_play(run) else None,
        **appearance(),
    }


def _view(view: View) -> dict[str, Any]:
    """All that the scripts know of a view, apart from its scenes."""
    return {
        "title": view.title,
        "introduction": view.introduction,
        "hasGraph": view.has_graph,
        "looksAhead": view.looks_ahead,
        "showsValues": view.shows_values,
        "sender": isinstance(view, MessageView) and view.name.upper(),
    }


def _odds(run: sparse.Run, risky_times: Indices) -> str:
    if run.doomed_at == 0:
        return ""
    name = "BPGD" if run.algorithm == "bpgd" else "UCP"  # the two win with the same coins
    risky = len(risky_times)
    choices = counted(risky, "risky choice") if risky else "no risky choice"
    odds = f"In the run's order {name} makes {choices}, so it wins with probability"
    later = int(np.count_nonzero(risky_times > run.doomed_at)) if run.doomed_at else 0
    unmarked = f" The timeline leaves out the {counted(later, 'risky choice')} after the fatal one."
    return f"{odds} {odds_text(risky)}.{unmarked if later else ''}"


class _Part:
    """The nodes that a page holds, and their numbers on it."""

    def __init__(self, replay: Replay, contents: Contents) -> None:
        system = replay.system
        self._variables = contents.variables
        self._n = system.n
        has_variable = np.zeros(system.n, bool)
        has_variable[contents.variables] = True
        has_clause = np.zeros(system.m, bool)
        has_clause[contents.clauses] = True
        self.graph = NumberedGraph(system.restrict(has_variable, has_clause))
        kept = np.append(contents.variables, system.n + contents.clauses).tolist()
        self.number: dict[int | None, int] = {node: i for i, node in enumerate(kept)}

    def _clause(self, a: int) -> int | None:
        return None if a == NO_CLAUSE else self.number.get(self._n + a, _NOT_HELD)

    def sum(self, proof: Sum) -> dict[str, Any]:
        return proof._asdict() | {"clauses": list(map(self._clause, proof.clauses))}

    def event(self, event: Event, proof: Sum) -> dict[str, Any]:
        conflict = event.why.conflict.clauses if event.why else ()
        return {
            "kind": event.kind,
            "t": event.t,
            "text": event.text,
            "node": self.number.get(event.node),
            "sum": self.sum(proof),
            "among": list({*map(self._clause, conflict)}),
        }

    def record(self, record: Record) -> dict[str, Any]:
        return {
            "times": record.times[self._variables].tolist(),
            "steps": record.step_numbers()[self._variables].tolist(),
            "values": record.values[self._variables].tolist(),
            "reasons": [self._clause(a) for a in record.reasons[self._variables].tolist()],
        }
