"""The run that a movie or a page shows, and what it is called."""

from math import inf

from xorsat_nx import FormulaError, Run, sparse
from xorsat_nx.arrays import AnyRun, Formula, as_sparse_run, as_system, copies_ucp_from, wrap
from xorsat_nx.sparse.orders import ORDER_RULES
from xorsat_nx.utils.types import Seed
from xorsat_nx.utils.wording import plain_name

from ..style.text import ALGORITHMS


def run_to_show(subject: AnyRun | Formula, seed: Seed) -> sparse.Run:
    """The run itself, or else UCP's run on the formula. Without a seed, the seed is 0."""
    if not isinstance(subject, Run | sparse.Run):
        return sparse.unit_clause_propagation(
            wrap(as_system(subject)), seed=0 if seed is None else seed
        )
    if seed is not None:
        raise FormulaError("seed applies to a formula; a run has its coins already")
    return as_sparse_run(subject)


def run_title(run: AnyRun) -> str:
    """The algorithm and its rule, as in "Unit Clause Propagation, peeling order"."""
    name = ALGORITHMS[run.algorithm]
    if run.rule is None:
        return name
    if run.rule in (*ORDER_RULES, "given"):
        return f"{name}, {run.rule} order"
    return f"{name}, rule “{plain_name(run.rule)}”"


def ucp_steps_note(run: AnyRun, t: float = inf) -> str:
    """A sentence if a run of `sparse.bpgd` has copied UCP by iteration t, and otherwise nothing."""
    first = copies_ucp_from(run)
    return f"From iteration {first:,} on, the steps are UCP's." if first and first <= t else ""
