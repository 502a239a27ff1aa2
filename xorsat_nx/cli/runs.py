"""The options that describe a run, and the run that they give."""

from argparse import _ActionsContainer

from .. import SparseFormula, sparse
from ..sparse.orders import ORDER_RULES
from .command import either
from .memory import RUN, require_room
from .output import report

ALGORITHMS = {
    "ucp": sparse.unit_clause_propagation,
    "bpgd": sparse.bpgd,
    "decimation": sparse.decimation_process,
}
_TRUE_BPGD_VARIABLES = 200_000  # after a conflict, BPGD takes more than linear time


def add_rule(parser: _ActionsContainer) -> None:
    parser.add_argument(
        "--rule",
        choices=ORDER_RULES,
        metavar="RULE",
        help=f"the order in which the run visits the variables: {either(ORDER_RULES)} "
        "(default: their own order)",
    )


def add_run(parser: _ActionsContainer) -> None:
    parser.add_argument(
        "--seed", type=int, default=0, help="the seed of the run's coins and rule (default: 0)"
    )
    add_rule(parser)


def run_ucp(F: SparseFormula, rule: str | None, seed: int) -> sparse.Run:
    require_room(F, RUN)
    return sparse.unit_clause_propagation(F, order=rule, seed=seed)


def run_algorithm(F: SparseFormula, name: str, rule: str | None, seed: int) -> sparse.Run:
    """The run. If UCP has stood in for BPGD beyond a conflict, the output says so."""
    from xorsat_viz.scenes.runs import ucp_steps_note

    if name == "bpgd" and F.n_variables <= _TRUE_BPGD_VARIABLES:
        return sparse.bpgd(F, order=rule, seed=seed, after_conflict="bp")
    run = ALGORITHMS[name](F, order=rule, seed=seed)
    if note := ucp_steps_note(run):
        report(f"Above {_TRUE_BPGD_VARIABLES:,} variables, unit propagation computes BPGD. {note}")
    return run
