import pickle

import numpy as np
import pytest
import scipy.sparse as sp

import xorsat_nx as xs

DENSE = np.array([[1, 0, 1, 1], [0, 0, 0, 0], [0, 1, 1, 0]])


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia", "dok", "lil"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float32])
@pytest.mark.parametrize("index_dtype", [np.int32, np.int64])
def test_every_scipy_format(layout, kind, dtype, index_dtype):
    source = sp.csr_array(DENSE.astype(dtype))
    source.indices, source.indptr = (a.astype(index_dtype) for a in (source.indices, source.indptr))
    F = xs.SparseFormula(getattr(sp, f"{layout}_{kind}")(source), [1, 0, 1])
    assert isinstance(F.matrix, sp.csr_array)
    assert (F.matrix.indptr.tolist(), F.matrix.indices.tolist()) == ([0, 3, 3, 5], [0, 2, 3, 1, 2])
    assert xs.sparse.count_solutions(F) == 4


def test_unsorted_indices_and_stored_zeros_are_cleaned_on_a_copy():
    A = sp.csr_array(([1, 0, 1], [2, 1, 0], [0, 3]), shape=(1, 3))
    assert xs.SparseFormula(A).matrix.indices.tolist() == [0, 2]
    assert A.indices.tolist() == [2, 1, 0]


@pytest.mark.parametrize(
    ("field", "at", "value"),
    [("indices", 0, 99), ("indices", 1, -1), ("indptr", 1, 99), ("indptr", 3, 0), ("indptr", 3, 9)],
)
def test_corrupt_indices_never_reach_a_kernel(field, at, value):
    A = sp.csr_array(DENSE)
    getattr(A, field)[at] = value
    with pytest.raises(xs.FormulaError, match="corrupt"):
        xs.SparseFormula(A)


def test_a_duplicate_entry_is_not_reduced_mod_2():
    with pytest.raises(xs.FormulaError, match="stored twice"):
        xs.SparseFormula(sp.coo_array(([1, 1], ([0, 0], [1, 1]))))


def test_a_formula_cannot_be_changed_afterwards():
    original = xs.SparseFormula(DENSE)
    for F in (original, pickle.loads(pickle.dumps(original))):
        for array in (F.matrix.indices, F.matrix.indptr, F.rhs):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 1
        F.matrix.indices = np.full(5, 99)
        assert xs.SparseFormula(DENSE) == F
