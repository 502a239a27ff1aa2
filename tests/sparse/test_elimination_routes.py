"""Block Lanczos, repeated clauses and borders, each on formulas that really take that route."""

import numpy as np
import oracles
import pytest
import scipy.sparse as sp

import xorsat_nx as xs
from xorsat_nx.model.sparse_formula import unwrap
from xorsat_nx.sparse.elimination import constraints, lanczos, parts, solver
from xorsat_nx.sparse.elimination.merging import triangulate
from xorsat_nx.sparse.elimination.solver import Elimination


@pytest.fixture(autouse=True)
def compile_at_once(monkeypatch):
    """At these sizes each kernel would first use up its budget for being interpreted."""
    monkeypatch.setenv("XORSAT_NX_JIT", "always")


def planted(A, flipped=()):
    b = A @ np.random.default_rng(0).integers(2, size=A.shape[1]) % 2
    b[list(flipped)] ^= 1
    return xs.SparseFormula(A, b)


def with_sum(A, rows):
    """Append the sum of some rows. Flipping its right-hand side leaves no solution."""
    return sp.vstack([A, sp.csr_array(A[rows].sum(axis=0)[None] % 2, dtype=int)], format="csr")


def regular(n, d, k, seed=1):
    return xs.sparse.regular_formula(n, d, k, seed=seed).matrix


def check_answers(F, rank, satisfiable):
    assert xs.sparse.rank(F) == rank
    assert xs.sparse.is_satisfiable(F) == satisfiable
    assert xs.sparse.count_solutions(F) == satisfiable << (F.n_variables - rank)
    if satisfiable:
        assert (F.matrix @ xs.sparse.solve(F) % 2 == F.rhs).all()
    else:
        with pytest.raises(xs.Unsatisfiable):
            xs.sparse.solve(F)


def forbid_elimination(patch):
    patch.setattr(constraints, "_eliminate", lambda _: pytest.fail("the dense phase ran"))


@pytest.fixture
def always_lanczos(monkeypatch):
    monkeypatch.setattr(solver, "beats_elimination", lambda _: True)


@pytest.mark.parametrize("satisfiable", [True, False])
@pytest.mark.parametrize(
    ("n", "d", "k"),
    [(300, 3, 3), (1500, 4, 4), (1500, 4, 8), (1500, 8, 4), (6000, 6, 6), (6000, 6, 5)],
)
def test_lanczos_solves_and_refutes_like_elimination(n, d, k, satisfiable, always_lanczos):
    A = with_sum(regular(n, d, k), [1, 50, 99])
    F = planted(A, [] if satisfiable else [-1])
    dense = Elimination.in_any_order(unwrap(F))
    assert dense.satisfiable == satisfiable
    assert n > 1500 or dense.rank == oracles.rank(A.toarray())
    with pytest.MonkeyPatch.context() as patch:
        forbid_elimination(patch)
        check_answers(F, dense.rank, satisfiable)


class Reached(Exception):
    """Stops a computation once its route is known."""


@pytest.mark.parametrize("cores", [1, 2])
@pytest.mark.parametrize(("n", "route"), [(600, "dense"), (6000, "dense"), (100_000, "Lanczos")])
def test_only_a_large_dense_phase_goes_to_lanczos(n, route, cores, monkeypatch):
    def reaching(name):
        def stop(_):
            raise Reached(name)

        return stop

    monkeypatch.setattr(lanczos, "thread_count", lambda: cores)
    monkeypatch.setattr(solver, "solve_by_lanczos", reaching("Lanczos"))
    monkeypatch.setattr(constraints, "_eliminate", reaching("dense"))
    F = planted(regular(n, 8, 8))
    for name in ("rank", "is_satisfiable", "solve", "count_solutions"):
        with pytest.raises(Reached, match=route):
            getattr(xs.sparse, name)(F)


@pytest.mark.parametrize("satisfiable", [True, False])
@pytest.mark.parametrize(("d", "k"), [(6, 7), (7, 6)], ids=["wide", "tall"])
def test_a_wrong_answer_of_lanczos_is_never_believed(d, k, satisfiable, monkeypatch):
    F = planted(with_sum(regular(840, d, k), [1, 2, 3]), [] if satisfiable else [-1])
    (part,) = Elimination.in_any_order(unwrap(F)).parts
    assert lanczos.solve_by_lanczos(part)[1].any() == satisfiable
    iterate = lanczos._iterate

    def spoilt(*args):
        rank, vectors, corrections = iterate(*args)
        vectors[1::2] = corrections[1::2] = 0
        return rank, vectors, corrections

    monkeypatch.setattr(lanczos, "_iterate", spoilt)
    assert lanczos.solve_by_lanczos(part) is None


@pytest.mark.slow
@pytest.mark.parametrize("satisfiable", [True, False])
def test_lanczos_gives_way_where_both_kernels_are_large(satisfiable, always_lanczos):
    half = sp.csr_array(np.random.default_rng(0).integers(2, size=(600, 600)))
    sums = half[1:] + half[:-1]
    sums.data %= 2
    A = sp.vstack([half, sums], format="csr")
    F = planted(sp.hstack([A, A], format="csr"), [] if satisfiable else [-1])
    (part,) = Elimination.in_any_order(unwrap(F)).parts
    assert lanczos.solve_by_lanczos(part) is None
    check_answers(F, oracles.rank(half.toarray()), satisfiable)


@pytest.mark.parametrize("copies", [2, 3])
@pytest.mark.parametrize("satisfiable", [True, False])
def test_repeated_clauses_leave_lanczos_its_work(copies, satisfiable, always_lanczos, monkeypatch):
    A = regular(3000, 8, 8)
    rank = Elimination.in_any_order(unwrap(planted(A))).rank
    forbid_elimination(monkeypatch)
    F = planted(sp.vstack([A] * copies, format="csr"), [] if satisfiable else [-1])
    check_answers(F, rank, satisfiable)


def test_a_formula_that_peels_still_does_with_every_clause_twice():
    A = xs.sparse.random_formula(2000, 2.2, seed=1).matrix
    elimination = Elimination.in_any_order(unwrap(planted(sp.vstack([A, A]))))
    assert (elimination.rank, elimination.satisfiable) == (A.shape[0], True)
    assert all(len(part.inputs) == 0 for part in elimination.parts)


def test_contradictory_units_need_no_dense_phase(always_lanczos, monkeypatch):
    forbid_elimination(monkeypatch)
    monkeypatch.setattr(solver, "solve_by_lanczos", lambda _: pytest.fail("Lanczos ran"))
    monkeypatch.setattr(solver, "_FEW_CONSTRAINTS", 0)
    unit = sp.eye_array(1, 3000, dtype=int)
    assert not xs.sparse.is_satisfiable(planted(sp.vstack([regular(3000, 6, 6), unit, unit]), [-1]))


def test_the_clause_0_equals_1_spares_all_other_clauses(monkeypatch):
    seen = []
    monkeypatch.setattr(
        solver, "triangulate", lambda *args: seen.append(args[0].m) or triangulate(*args)
    )
    F = planted(sp.vstack([regular(300, 6, 6), sp.csr_array((2, 300), dtype=int)]), [-1])
    check = xs.sparse.is_satisfiable(F), xs.sparse.count_solutions(F)
    assert (*check, xs.sparse.unsat_certificate(F).tolist()) == (False, 0, [301])
    assert set(seen) == {1}


BLOCK, N_BLOCKS = 24, 90


@pytest.fixture(scope="module")
def blocks():
    """Each block has a dependent row, which a shared variable turns into a constraint on it."""
    kinds = [with_sum(regular(BLOCK, 7, 7, seed)[2:], [0, 1, 2]) for seed in range(9)]
    return sp.block_diag(kinds * (N_BLOCKS // 9), format="csr")


def bordered(A, n_rows, n_columns):
    rng = np.random.default_rng(0)
    A = sp.hstack([A, sp.csr_array(rng.random((A.shape[0], n_columns)) < 0.1)], format="csr")
    return sp.vstack([sp.csr_array(rng.random((n_rows, A.shape[1])) < 0.1), A], format="csr")


@pytest.mark.parametrize(("n_rows", "n_columns"), [(1, 0), (0, 1), (5, 4), (250, 3)])
def test_blocks_with_a_border(blocks, n_rows, n_columns, monkeypatch):
    A = bordered(blocks, n_rows, n_columns)
    A = with_sum(A, np.arange(3, A.shape[0], 2)) if n_rows else A
    good, bad = planted(A), planted(A, [-1])
    elimination = Elimination.in_any_order(unwrap(good))
    assert elimination.border
    assert len(elimination.parts) > 2
    rank = oracles.rank(A.toarray())
    check_answers(good, rank, True)
    check_answers(bad, rank, False)
    with monkeypatch.context() as patch:  # as for larger blocks
        patch.setattr(solver, "beats_elimination", lambda _: True)
        check_answers(good, rank, True)
        check_answers(bad, rank, False)

    def results():
        return [
            xs.sparse.kernel_basis(good),
            xs.sparse.null_variables(good),
            xs.sparse.sample_solutions(good, 3, seed=1),
            xs.sparse.unsat_certificate(bad),
            xs.sparse.freezing_times(good, order=np.arange(A.shape[1])[::-1]).exact,
        ]

    with_border = results()
    monkeypatch.setattr(parts, "MANY_WIRES", np.inf)
    assert not Elimination.in_any_order(unwrap(good)).border
    for found, expected in zip(with_border, results(), strict=True):
        assert np.array_equal(found, expected)


def test_a_border_that_splits_nothing_is_not_set_aside():
    elimination = Elimination.in_any_order(unwrap(planted(bordered(regular(3000, 6, 6), 2, 2))))
    assert (elimination.border, len(elimination.parts)) == (None, 1)


def test_a_contradiction_in_any_part_is_found(blocks):
    assert len(Elimination.in_any_order(unwrap(planted(blocks))).parts) > 2
    for block in range(0, N_BLOCKS, 8):
        F = planted(blocks, [(BLOCK - 1) * block])
        assert not Elimination.in_any_order(unwrap(F)).satisfiable
        assert xs.sparse.unit_clause_propagation(F, seed=1).doomed_at == 0


@pytest.mark.parametrize("n_rows", [0, 3])
def test_an_assignment_satisfies_a_maximal_independent_set(blocks, n_rows):
    A = bordered(blocks, n_rows, n_rows)
    b = np.random.default_rng(0).integers(2, size=A.shape[0])
    elimination = Elimination(*triangulate(unwrap(xs.SparseFormula(A, b)), ()))
    holds = A @ elimination.assignment() % 2 == b
    assert not holds.all()
    assert oracles.rank(A[holds].toarray()) == oracles.rank(A.toarray())


def test_certificates_keep_the_sizes_of_release_6a47e93_where_columns_repeat():
    """Sweeps store these sizes, so the search must not drop the repeated rows of the transpose."""
    formulas = (xs.sparse.random_formula(400, 3.3, seed=seed) for seed in range(3))
    twins = (xs.SparseFormula(sp.hstack([F.matrix, F.matrix[:, :100]]), F.rhs) for F in formulas)
    assert [len(xs.sparse.unsat_certificate(F)) for F in twins] == [70, 100, 70]
