"""The decimation rules of a sweep: named orders, and a user's own functions."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

import networkx as nx

import xorsat_nx as xs

from .. import FormulaError, SparseFormula, sparse
from ..arrays import ORDER_RULES
from ..utils.types import Node
from ..utils.validation import one_of
from ..utils.wording import brief

Choose: TypeAlias = Callable[[nx.Graph], tuple[Node, int | None]]
Rule: TypeAlias = str | Choose
Rules: TypeAlias = Rule | Iterable[Rule] | Mapping[str, Choose] | None


@dataclass(frozen=True)
class _Labelled:
    """A function under the name that a user gave it."""

    label: str
    choose: Choose

    def __call__(self, H: nx.Graph) -> tuple[Node, int | None]:
        return self.choose(H)


def name_of(rule: Rule) -> str:
    if isinstance(rule, _Labelled):
        return rule.label
    return rule if isinstance(rule, str) else getattr(rule, "__name__", "")


def checked_rules(rules: Rules) -> tuple[Rule, ...]:
    """Each rule once, sorted by name."""
    listed: list[Rule]
    if rules is None:
        listed = []
    elif isinstance(rules, Mapping):
        listed = [_labelled(label, rule) for label, rule in rules.items()]
    else:
        listed = [rules] if isinstance(rules, str) or not isinstance(rules, Iterable) else [*rules]
    by_name: dict[str, Rule] = {}
    for rule in listed:
        name = _function_name(rule) if callable(rule) else one_of(rule, "rule", ORDER_RULES)
        if by_name.setdefault(name, rule) != rule:
            raise FormulaError(
                f"two rules are called {name!r}; give a dict from a name to each function"
            )
    return tuple(by_name[name] for name in sorted(by_name))


def _labelled(label: str, rule: Rule) -> Rule:
    if callable(rule):
        return _Labelled(label, rule)
    if label != rule:
        raise FormulaError(
            f"rule[{brief(label)}] must be a function, or a named rule under its own name, "
            f"not {brief(rule)}"
        )
    return rule


def _function_name(choose: Choose) -> str:
    name = name_of(choose)
    if not (isinstance(name, str) and name and name.isprintable() and name == name.strip()):
        raise FormulaError(
            "a rule's function needs a name of one line; give a dict from that name to the function"
        )
    if name in ORDER_RULES:  # plots would give it the thresholds of the named rule
        raise FormulaError(f"{name!r} is one of the named rules; give your function another name")
    return name


def run_rule(F: SparseFormula, rule: Rule | None, seed: int) -> sparse.Run:
    """UCP under a rule. Without one, it visits the variables by their index."""
    if callable(rule):
        G = xs.from_sparse(F)
        run, column = xs.decimate(G, rule, seed=seed), {x: i for i, x in enumerate(xs.variables(G))}
        order = [column[x] for x in run.order]
        return sparse.unit_clause_propagation(F, order=order, coins=run.coins)
    visits = None if rule is None else sparse.decimation_order(F, rule, seed=seed)
    return sparse.unit_clause_propagation(F, order=visits, seed=seed)
