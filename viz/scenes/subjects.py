"""The view that `show` chooses for a formula, a run or a `Decimation`, and the scene of a still."""

import networkx as nx
import numpy as np

import xorsat_nx as xs
from xorsat_nx.arrays import Formula, NumberedGraph, choices_of, wrap
from xorsat_nx.utils.types import Mask
from xorsat_nx.utils.validation import integer, one_of
from xorsat_nx.utils.wording import brief, counted

from .message_views import RULE_ROUNDS, RuleView
from .replay import Replay
from .rules import carries_messages
from .runs import run_title, ucp_steps_note
from .scene import Scene, Substitution, assigned_scene
from .view import View
from .views import FORMULA_VIEWS, RUN_VIEWS, VIEWS

_MOST_FOR_GRAPH = 300  # variables; the factor graph of a larger run is a mere texture


def formula_view(G: Formula, graph: NumberedGraph, show: str | None) -> View:
    """The view or the rule `show`. By default, that of G's annotations, the latest rule first."""
    if show is None:
        keys = map(str, reversed(G.graph)) if isinstance(G, nx.Graph) else ()
        rules = [key.removesuffix(RULE_ROUNDS) for key in keys if key.endswith(RULE_ROUNDS)]
    else:
        rules = [show] if isinstance(show, str) else []
    for name in rules:
        if carries_messages(G, graph, name, name):  # a rule may even be called "bp"
            return RuleView(name)
    if show is None:
        carried = (view for view in FORMULA_VIEWS.values() if view.carried(G, graph))
        return next(carried, VIEWS["plain"])
    if rules and show in FORMULA_VIEWS:
        return VIEWS[show]
    if rules and show in RUN_VIEWS:
        raise xs.FormulaError(f"the view {show!r} shows a run, so pass one, as xs.bpgd gives")
    raise xs.FormulaError(
        f"show must be one of {', '.join(FORMULA_VIEWS)}, or the name of a rule that "
        f"xs.message_passing has run on this graph, not {brief(show)}"
    )


def run_view(show: str | None, *runs: xs.sparse.Run, **graph_options: object) -> View:
    """The view `show`, or else the default view of these runs.

    Only a factor graph has the `graph_options`. They are None unless the user has given them.
    """
    for_graph = [name for name, value in graph_options.items() if value is not None]
    if show is None and len(runs[0].order) > _MOST_FOR_GRAPH and not for_graph:
        show = "cascades"
    if show is None:
        show = "bp" if all(run.algorithm == "bpgd" for run in runs) else "assignment"
    view = VIEWS[one_of(show, "show", tuple(RUN_VIEWS))]
    if for_graph and not view.has_graph:
        raise xs.FormulaError(
            f"{for_graph[0]} needs a factor graph, and the view {show!r} has none"
        )
    return view


def run_picture(replay: Replay, view: View, t: int | None, drawn: Mask) -> tuple[Scene, str]:
    """The scene for the option `t` of `draw`, and a title that counts the nodes in `drawn`."""
    n = replay.system.n
    t = n if t is None else integer(t, "t", most=n)
    scene = view.run_scene(replay, t)
    title = f"{run_title(replay.run)}, after iteration {t:,}\n{view.summary(scene, drawn)}"
    return scene, f"{title}\n{ucp_steps_note(replay.run, t)}".strip()


def state_picture(
    state: xs.Decimation, graph: NumberedGraph, show: str | None, drawn: Mask
) -> tuple[Scene, str]:
    """The values of a state, or a view of the formula that they leave."""
    of_values = VIEWS["assignment"]
    show = one_of("plain" if show is None else show, "show", (*FORMULA_VIEWS, of_values.name))
    view = of_values if show == "plain" else VIEWS[show]
    variables = graph.nodes[: graph.system.n]
    substituted = choices_of(state) if view.looks_ahead else state.values
    is_set = np.array([x in substituted for x in variables], bool)
    values = np.array([substituted.get(x, 0) for x in variables], np.uint8)
    scene = assigned_scene(graph, is_set, values)
    title = of_values.summary(scene, drawn)
    if view.shows_values:
        return scene, title
    if view.looks_ahead:
        title = f"After {counted(len(substituted), 'choice')}"
    substitution = Substitution(graph, is_set, values)
    rest = substitution.rest
    of_rest, detail = view.picture(wrap(rest.system), rest, drawn[substitution.nodes])
    return substitution.within_whole(of_rest), f"{title}\n{detail}"
