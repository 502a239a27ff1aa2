"""A command runs the true BPGD, or says that the steps are UCP's."""

import pytest

import xorsat_nx as xs
from xorsat_nx.arrays import copies_ucp_from
from xorsat_nx.cli.runs import run_algorithm


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "coin_is_wrong", "stands_in"),
    [(200_000, True, False), (200_001, True, True), (200_001, False, False)],
)
def test_a_large_failed_run_is_announced(n, coin_is_wrong, stands_in, capsys):
    F = xs.sparse.from_clauses([[1, 2, 3], [2, 3]], n=n)
    seed = next(s for s in range(9) if xs.sparse.bpgd(F, seed=s).success != coin_is_wrong)
    run = run_algorithm(F, "bpgd", None, seed)
    assert ("UCP's" in capsys.readouterr().out) == stands_in
    assert bool(copies_ucp_from(run)) == stands_in


def test_the_command_makes_the_steps_of_bpgd():
    run = run_algorithm(xs.sparse.random_formula(150, 3.6, seed=0), "bpgd", "random", 0)
    on_graph = xs.bpgd(xs.random_formula(150, 3.6, seed=0), order="random", seed=0)
    assert run.assignment.tolist() == list(on_graph.assignment.values())
