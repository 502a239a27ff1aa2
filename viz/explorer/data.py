"""The data of a page. Its nodes are numbered in the order of the formula, variables first."""

from typing import Any

import numpy as np

from xorsat_nx import sparse
from xorsat_nx.arrays import NO_CLAUSE, NumberedGraph, Record, as_system, free_variables, record_of
from xorsat_nx.experiments import decimation_curves
from xorsat_nx.utils.types import Node
from xorsat_nx.utils.wording import counted, odds_text, size_text

from ..layouts.drawable import MAX_EDGES
from ..layouts.positions import Positions
from ..scenes.commentary import Commentary
from ..scenes.cycles import same_coins_ucp
from ..scenes.limits import Limits
from ..scenes.replay import Replay
from ..scenes.runs import run_title, ucp_steps_note
from ..style.curves import CURVES
from ..style.text import marker_labels
from .appearance import appearance
from .contents import Contents, Fact
from .excerpt import excerpt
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
    run: sparse.Run, pos: Positions | None, limits: Limits | None, play: bool
) -> dict[str, Any]:
    """Everything that the scripts read, ready for JSON."""
    system = as_system(run.formula)
    replay = Replay(run, NumberedGraph(system))
    frozen = replay.freezing_times
    counts = vars(decimation_curves(frozen))
    ucp_run = run if run.algorithm == "ucp" else same_coins_ucp(run)
    ucp = record_of(ucp_run)
    # This is len(ucp_run.risky_times), without a further elimination.
    risky = np.count_nonzero(free_variables(ucp_run) & (frozen.exact < ucp.times))
    if fits_whole(run):
        contents = whole(replay, pos, shows_cycle=not play)
    else:
        contents = excerpt(replay, ucp, [counts[name] for name in CURVES])
    part = _Part(replay, contents)
    variables = contents.variables
    nodes = part.graph.nodes
    return {
        "algorithm": run.algorithm,
        "runTitle": run_title(run),
        "size": size_text(system.n, system.m),
        "outcome": Commentary(replay).outcome(),
        "odds": "" if run.doomed_at == 0 else _odds(int(risky)),
        "caveat": ucp_steps_note(run),
        "omissions": contents.omissions,
        "n": system.n,
        "times": contents.times.tolist(),
        "captions": contents.captions,
        "facts": [part.fact(fact) for fact in sorted(contents.facts, key=lambda fact: fact.t)],
        "curves": {
            name: {
                **style,
                "counts": counts[name][contents.times].tolist(),
                # Both coordinates of a limit's points are shares of n.
                "limit": limits and np.round([limits.theta, limits.shares[name]], 4).T.tolist(),
            }
            for name, style in CURVES.items()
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
        "ucp": part.record(ucp),
        "startsInGame": play,
        "python": list(map(_in_python, nodes, range(system.n))) if can_play(run) else None,
        **appearance(),
    }


def _odds(risky: int) -> str:
    choices = counted(risky, "risky choice") if risky else "no risky choice"
    return (
        f"In the run's order UCP makes {choices}, so it wins with probability {odds_text(risky)}."
    )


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
        self._number = {node: i for i, node in enumerate(kept)}

    def _clause(self, a: int) -> int | None:
        return None if a == NO_CLAUSE else self._number.get(self._n + a, _NOT_HELD)

    def fact(self, fact: Fact) -> dict[str, Any]:
        return fact._asdict() | {
            "node": self._number.get(fact.node),
            "proof": list(map(self._clause, fact.proof)),
            "among": list(map(self._clause, fact.among)),
        }

    def record(self, record: Record) -> dict[str, Any]:
        return {
            "times": record.times[self._variables].tolist(),
            "steps": record.step_numbers()[self._variables].tolist(),
            "values": record.values[self._variables].tolist(),
            "reasons": [self._clause(a) for a in record.reasons[self._variables].tolist()],
        }


def _in_python(variable: Node, index: int) -> str:
    """An expression for a variable of the graph G."""
    return repr(variable) if type(variable) in (str, int) else f"xs.variables(G)[{index}]"
