"""Matrices and graphs from other libraries are taken as they are meant, or the fault is named."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import xorsat_nx as xs

A, B = [[1, 1, 0], [0, 1, 1]], [1, 0]
SYSTEM = xs.from_clauses([[1, 2], [2, 3]], B)
COLUMN = np.array([B]).T


def field(order):
    """An array type that tells its field as those of the galois package do."""
    return type("Field", (np.ndarray,), {"order": order, "characteristic": order})


@pytest.mark.parametrize(
    "matrix",
    [
        np.array(A, object),
        np.array([[True, 1.0, np.False_], [0, Fraction(1), np.uint8(1)]], object),
        np.array(A).view(field(2)),
        np.ma.array(A),
        *(pd.DataFrame(A).astype(dtype) for dtype in ("Int64", "boolean", "Float32", object)),
    ],
)
def test_matrices_of_bits(matrix):
    assert xs.SparseFormula(matrix, B) == xs.to_sparse(SYSTEM)


@pytest.mark.parametrize(
    "b",
    [
        COLUMN,
        COLUMN.T,
        COLUMN.tolist(),
        COLUMN.astype(object),
        sp.csc_array(COLUMN),
        sp.csr_matrix(COLUMN).todense(),
        pd.Series(B, dtype="boolean"),
        pd.DataFrame(COLUMN, dtype="Int8"),
        iter(B),
    ],
)
def test_right_hand_sides(b):
    assert xs.SparseFormula(A, b) == xs.to_sparse(SYSTEM)


@pytest.mark.parametrize(
    ("matrix", "b", "message"),
    [
        (np.array(A).view(field(3)), B, r"A is over GF\(3\).*numpy.asarray\(A\)"),
        (list(np.array(A).view(field(3))), B, r"A is over GF\(3\)"),
        (A, np.array(B).view(field(5)), r"b is over GF\(5\)"),
        (pd.DataFrame([[1, 0], [None, 1]], dtype="Int64"), B, r"A\[1, 0\] .*(<NA>|nan)"),
        (A, pd.Series([True, None], dtype="boolean"), r"b\[1\] .*<NA>"),
        (np.array([[1, "0"]], object), None, r"A\[0, 1\] must be a number"),
        (np.array([[1, 0.5]], object), None, r"A\[0, 1\] is 0.5"),
        ([[1, 10**30]], None, "far too large"),
        (np.ma.masked_equal(A, 0), B, "masked"),
        (np.eye(4), [[1, 0], [0, 1]], r"one row or column, not of shape \(2, 2\)"),
    ],
)
def test_other_entries_are_refused(matrix, b, message):
    with pytest.raises(xs.FormulaError, match=message):
        xs.from_matrix(matrix, b)


def test_a_column_named_rhs_is_not_silently_a_variable():
    with pytest.warns(xs.FormulaWarning, match=r"b=A\['rhs'\]"):
        xs.from_matrix(pd.DataFrame(A, columns=["x1", "x2", "rhs"]))


def test_edges_of_weight_zero_warn():
    H = sp.csr_array(([1, 0, 1], [0, 1, 1], [0, 2, 3]))
    with pytest.warns(xs.FormulaWarning, match="1 edge of weight 0, the first between 0 and 3"):
        xs.rank(nx.bipartite.from_biadjacency_matrix(H))
    H.eliminate_zeros()
    assert xs.rank(nx.bipartite.from_biadjacency_matrix(H)) == 2


def test_from_biadjacency_matrix_gives_the_transposed_system_as_the_manual_says():
    G = nx.bipartite.from_biadjacency_matrix(sp.csr_array(A))
    assert xs.to_sparse(G) == xs.SparseFormula(np.transpose(A), [1, 1, 1])


@pytest.mark.parametrize("graph", [nx.MultiGraph(SYSTEM), nx.DiGraph(SYSTEM), nx.path_graph(4)])
def test_the_refusal_of_another_graph_names_the_remedy(graph):
    with pytest.raises(xs.FormulaError, match=r"xs\.from_bipartite"):
        xs.rank(graph)


def test_the_refusal_of_a_bare_matrix_names_the_remedy():
    with pytest.raises(xs.FormulaError, match=r"xs\.from_matrix"):
        xs.rank(sp.csr_array(A))
    with pytest.raises(xs.FormulaError, match=r"xs\.sparse\.from_matrix"):
        xs.sparse.rank(sp.csr_array(A))
