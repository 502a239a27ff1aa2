"""Decimation one choice at a time, with undo."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import networkx as nx

from ..model.graph import VARIABLE, nodes_on, ordered_copy, require_node, substitute
from ..model.guards import check_graph
from ..model.results import Step
from ..utils.docstrings import documented
from ..utils.errors import FormulaError
from ..utils.randomness import toss_coins
from ..utils.types import Node, Seed
from ..utils.validation import is_bit
from ..utils.wording import brief, counted
from .read_only import Change, ReadOnlyFormula
from .run import Run, finish_run
from .unit_clause_propagation import Propagation, unit_clause_propagation


class _Choice(NamedTuple):
    """What one choice did, which is all that it takes to undo it."""

    steps: list[Step]
    changes: list[Change]
    violated_before: int


@documented()
class Decimation:
    """A decimation in which you make the free choices, and can take them back.

    It starts by propagating the formula's own unit clauses. Assigning and undoing take time in
    proportion to what they change, so a backtracking search can use one state throughout.

    Parameters
    ----------
    {G}

    See Also
    --------
    decimate : Let a function make every choice.
    xorsat_viz.draw : Draw the state.
    xorsat_viz.explore : Make the choices by clicking.

    Examples
    --------
    >>> state = xs.Decimation(xs.from_clauses([[1, 2, 3], [2, 3]]))
    >>> _ = state.assign("x1", 1)
    >>> _ = state.assign("x2", 0)
    >>> dict(state.values), state.violated
    ({'x1': 1, 'x2': 0, 'x3': 0}, ['a2'])
    >>> state.undo()
    >>> state.undo()
    >>> _ = state.assign("x1", 0)
    >>> xs.equations(state.formula), state.finish(seed=1).success
    (['x2 ⊕ x3 = 1', 'x2 ⊕ x3 = 1'], True)
    """

    def __init__(self, G: nx.Graph) -> None:
        check_graph(G, "Decimation")
        self._graph = ordered_copy(G)
        # A lookup turns an equal value, such as a numpy string, into the graph's own node.
        self._variables = {x: x for x in nodes_on(self._graph, VARIABLE)}
        self._propagation = Propagation(self._graph)
        self._values = {x: step.value for x, step in self._propagation.steps.items()}
        self._rest = ReadOnlyFormula(substitute(self._graph, self._values))
        self._violated = [a for a in self._propagation.left if self._propagation.is_violated(a)]
        self._choices: list[_Choice] = []

    @property
    def formula(self) -> nx.Graph:
        """A read-only view of the simplified formula, as `substitute` would give it.

        The view follows the state, so use ``formula.copy()`` to keep or to change it. Attributes
        that do not define the formula can be set on the view, but never reach a run.
        """
        return self._rest.view

    @property
    def values(self) -> Mapping[Node, int]:
        """A read-only view of the values so far, in the order in which they were assigned."""
        return MappingProxyType(self._values)

    @property
    def violated(self) -> list[Node]:
        """The clauses that the values violate, the earliest first."""
        return self._violated.copy()

    def assign(self, variable: Node, value: int) -> tuple[Step, ...]:
        """Give a variable a value, and propagate the unit clauses as UCP does.

        Parameters
        ----------
        variable : node
            A variable that has no value yet.
        value : int
            The value, 0 or 1.

        Returns
        -------
        tuple of Step
            The free step, and then the steps that it forced. Their iteration is one more than the
            number of variables that had a value before.

        Raises
        ------
        FormulaError
            If the variable or the value cannot be used. The state then stays as it was.
        """
        require_node(self._graph, variable, VARIABLE, "variable")
        x = self._variables[variable]
        if x in self._values:
            raise FormulaError(
                f"{brief(x)} was already assigned in iteration {self._propagation.steps[x].t}; "
                "xs.variables lists the variables that are left in the simplified formula"
            )
        if not is_bit(value):
            raise FormulaError(f"the value of {brief(x)} must be 0 or 1, not {brief(value)}")

        steps = self._propagation.choose(len(self._values) + 1, x, int(value))
        changes = self._rest.substitute(steps)
        self._choices.append(_Choice(steps, changes, len(self._violated)))
        self._values.update((step.variable, step.value) for step in steps)
        touched = dict.fromkeys(a for step in steps for a in self._graph.adj[step.variable])
        self._violated += filter(self._propagation.is_violated, touched)
        return tuple(steps)

    def undo(self) -> None:
        """Take back the last `assign`, with all that it forced.

        Raises
        ------
        FormulaError
            If no choice is left to take back.
        """
        if not self._choices:
            raise FormulaError("there is no choice to undo")
        choice = self._choices.pop()
        for step in choice.steps:
            self._propagation.take_back(step)
            del self._values[step.variable]
        self._rest.revert(choice.changes)
        del self._violated[choice.violated_before :]

    @documented()
    def finish(self, *, seed: Seed = None) -> Run:
        """Run UCP with these choices, and with coins for the rest. The state stays as it is.

        Parameters
        ----------
        {seed}

        Returns
        -------
        Run
            The run, whose `rule` is "given". It visits the variables that have values first, and
            then the others in the formula's order.
        """
        coins = toss_coins(len(self._variables), seed, None)
        for choice in self._choices:
            free = choice.steps[0]
            coins[free.t - 1] = free.value
        order = [*self._values, *(x for x in self._variables if x not in self._values)]
        return unit_clause_propagation(self._graph, order=order, coins=coins)

    def __getstate__(self) -> tuple[nx.Graph, list[Step]]:
        """A copy or a pickle replays the choices, so it shares no changing data with this state."""
        return self._graph, [choice.steps[0] for choice in self._choices]

    def __setstate__(self, state: tuple[nx.Graph, list[Step]]) -> None:
        G, free_steps = state
        Decimation.__init__(self, G)
        for step in free_steps:
            self.assign(step.variable, step.value)

    def __repr__(self) -> str:
        assigned = f"{len(self._values):,} of {counted(len(self._variables), 'variable')} assigned"
        return f"Decimation({assigned}, {counted(len(self._violated), 'clause')} violated)"


def run_by_choices(
    G: nx.Graph, choose: Callable[[nx.Graph], tuple[Node, int | None]], seed: Seed, rule: str
) -> Run:
    """Decimate to the end. `choose` gives each free variable, and its value or None for a coin."""
    state = Decimation(G)
    state._rest.skip_copies()  # `choose` cannot assign, so nothing changes during its loops
    coins = toss_coins(len(state._variables), seed, None)
    while len(state.values) < len(coins):
        done = len(state.values)
        x, value = choose(state.formula)
        if value is not None:
            coins[done] = value
        state.assign(x, coins[done])
    steps = state._propagation.steps
    return finish_run("ucp", state._graph, list(steps), coins, list(steps.values()), rule)
