"""Files as people have them give the right system, or an error that names the cause."""

import bz2
import gzip
import io
import lzma

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from reading import read

import xorsat_nx as xs

MATRIX, RHS = [[1, 1, 1, 0], [0, 1, 0, 1], [1, 0, 0, 1]], [1, 0, 1]
SYSTEM, HOMOGENEOUS = xs.SparseFormula(MATRIX, RHS), xs.SparseFormula(MATRIX)

X_LINES = "c three XORs\np cnf 4 3\nx1 2 3 0\nx -2 4 0\nx 1 4 0\n"
CNF = "p cnf 4 8\n1 2 3 0\n-1 -2 3 0\n-2 4 0\n3 -1 -2 0\n1 -2 -3 0\n-1 2 -3 0\n2 -4 0\n1 4 0\n"
CNF = CNF.replace("4 8", "4 9") + "-4 -1 0\n"
ALIST = "4 3\n2 3\n2 2 1 2\n3 2 2\n1 3\n1 2\n1 0\n2 3\n1 2 3\n2 4 0\n1 4 0\n"
MARKET = (
    "%%MatrixMarket matrix coordinate pattern general\n% a comment\n3 4 7\n"
    "1 1\n1 2\n1 3\n2 2\n2 4\n3 1\n3 4\n"
)
DENSE = "1 1 1 0\n0 1 0 1\n1 0 0 1\n"
SAMPLES = {
    "x lines": (X_LINES, SYSTEM),
    "cnf": (CNF, SYSTEM),
    "xnf": ("p xnf 4 3\n1+2+3 0\n-2+4 0\n1+4 0\n", SYSTEM),
    "equations": ("# three XORs\nx1 + x2 + x3 = 1\nx2 ⊕ x4 = 0\nx1 xor x4 = 1\n", SYSTEM),
    "alist": (ALIST, HOMOGENEOUS),
    "mtx": (MARKET, HOMOGENEOUS),
    "dense": (DENSE, HOMOGENEOUS),
}
SAVED_AS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without bom": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "capitals": lambda text: text.upper().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_each_text_format_however_it_was_saved(sample, saved_as):
    text, expected = SAMPLES[sample]
    assert read(SAVED_AS[saved_as](text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "x1 2 3 0\nx-2 4 0\nx1 4 0\n",
        "p cnf 4 0\nx1 2 3 0\nx-2 4 0\nx1 4 0\n",
        "p xnf 4 3\nx 1 2 3 0 x -2 4 0 x 1 4 0",
        "p cnf 4 3\nx 1 2\nc in between\n3 0\nc ind 1 2 0\nx -2 4 0\nx -1 -4 0\n%\n0\n",
        "p cnf 4 3\nx 1 2 3 4 4 0\nx 2 4 3 -3 0\nx 1 4 0\n",
        CNF.replace("-1 -2 3 0", "-1 -2 3").replace("-2 4 0", "-2 4"),
        b"c J\xe4rvi\n" + X_LINES.encode(),
    ],
)
def test_dimacs_in_the_wild(text):
    assert read(text) == SYSTEM


def test_an_x_line_without_its_0_may_end_in_a_right_hand_side():
    with pytest.warns(xs.FormulaWarning, match="line 2: .* not a right-hand side"):
        assert read("p cnf 4 3\nx 1 2 3\nx -2 4\nx 1 4 0\n") == SYSTEM


def test_edge_cases_of_dimacs():
    F = read("p cnf 5 3\nx 0\n-2 0\nx 1 0\n")
    assert (F.n_variables, F.rhs.tolist()) == (5, [1, 0, 1])
    assert F.matrix.toarray().sum(axis=1).tolist() == [0, 1, 1]


@pytest.mark.parametrize(
    "text",
    [
        "1,1,1,0\n0,1,0,1\n1,0,0,1\n",
        "1;1;1;0\n0;1;0;1\n1;0;0;1\n;;;\n",
        "1,0;1,0;1,0;0,0\n0,0;1,0;0,0;1,0\n1,0;0,0;0,0;1,0\n",
        "Parity checks\nv1,v2,v3,v4\n1,1,1,0\n0,1,0,1\n1,0,0,1\n",
        ",0,1,2,3\n0,1,1,1,0\n1,0,1,0,1\n2,1,0,0,1\n",
        'sep=;\n"1";"1";"1";"0"\n"0";"1";"0";"1"\n"1";"0";"0";"1"\n',
        "check,v1,v2,v3,v4\nc1,1,1,1,0\nc2,0,1,0,1\nc3,1,0,0,1 # the last\n",
        "1110\n0101\n1001\n",
        "[[1 1 1 0]\n [0 1 0 1]\n [1 0 0 1]]\n",
        DENSE.replace("1", "1.000e+00").replace(" 0", " 0.000e+00"),
        ALIST.replace(" 0", ""),
    ],
)
def test_matrices_from_spreadsheets_and_programs(text):
    assert read(text) == HOMOGENEOUS


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float32])
def test_what_scipy_and_numpy_save(layout, dtype):
    matrix = sp.coo_array(np.array(MATRIX, dtype)).asformat(layout)
    for save, content in ((sp.save_npz, matrix), (np.save, matrix.toarray())):
        save(file := io.BytesIO(), content)
        assert read(file.getvalue()) == HOMOGENEOUS


@pytest.mark.parametrize("content", [np.array(MATRIX), sp.coo_array(np.array(MATRIX, float))])
def test_what_scipy_writes_as_matrix_market(content):
    scipy.io.mmwrite(file := io.BytesIO(), content)
    assert read(file.getvalue()) == HOMOGENEOUS


@pytest.mark.parametrize("rhs", [RHS, "1\n0\n1\n", "1 0 1", "101", "b\r\n1\r\n0\r\n1\r\n"])
def test_a_matrix_takes_a_right_hand_side(rhs):
    assert read(ALIST, rhs=io.StringIO(rhs) if isinstance(rhs, str) else rhs) == SYSTEM


def test_an_alist_with_its_rows_first():
    rows_first = "3 4\n3 2\n3 2 2\n2 2 1 2\n1 2 3\n2 4 0\n1 4 0\n1 3\n1 2\n1 0\n2 3\n"
    assert read(rows_first, transpose=True) == HOMOGENEOUS
    with pytest.warns(xs.FormulaWarning, match=r"more checks \(4\) than variables \(3\)"):
        read(rows_first)


def test_a_count_that_fits_no_reading_is_a_warning():
    with pytest.warns(xs.FormulaWarning, match="declares 7 clauses, but the file holds 3"):
        assert read(X_LINES.replace("4 3", "4 7")) == SYSTEM


def test_or_clauses_are_refused_or_dropped():
    text = X_LINES.replace("4 3", "4 5") + "1 2 0\n-3 4 0\n"
    with pytest.raises(xs.FormulaError, match=r"2 OR clauses .* first on line 6"):
        read(text)
    with pytest.warns(xs.FormulaWarning, match="dropped 2 OR clauses"):
        assert read(text, xor_only=True) == SYSTEM


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("c only a comment\n", "line 1: 'c only a comment' begins neither"),
        ("Dear colleague,\nhere is the formula.\n", "line 1: 'dear colleague,'"),
        ("p cnf 4 3\nx 1 2 3 0\nx 1 2", "line 3: the file is cut off"),
        ("p cnf 4 1\nx 1 two 0\n", "line 2"),
        ("p cnf 4 1\nx 1 5 0\n", "line 2: variable 5 is beyond the 4"),
        ("p edge 4 1\ne 1 2\n", "line 1: expected the header"),
        ("p xnf 4 1\n1+2 3+4 0\n", "1 OR clause"),
        ("x1*x2 + x3 + 1\n", "line 1: .* is a product"),
        ("1 2 -1\n2 3 1\n1 3 -1\n", "format='ising'"),
        (DENSE.replace("0 1 0 1", "0 2 0 1"), "line 2, column 2: expected 0 or 1"),
        ("v1,v2,v3\nabout 1,0,1\n0,1,1\n", "line 2, column 1: .* 'about 1'"),
        ("v1,v2,v3\n,0,1\n0,1,1\n", "line 2, column 1: .* an empty cell"),
        ("#N/A,0,1,0\n0,1,1,0\n1,1,0,0\n", "line 1, column 1: .* '#n/a'"),
        ("nan nan nan nan\n" + DENSE, "line 1, column 1: .* 'nan'"),
        ("v1,v2,v3\n1,0,\n0,1,\n", "line 1: 3 columns are named"),
        (DENSE + "1 0\n", "line 4: the row has 2 cells"),
        (ALIST.replace("1 4 0", "1 3 0"), "line 11: the two halves"),
        (ALIST[:-6], "cut off"),
        (MARKET.replace("a comment", "Field: GF(7)"), r"line 2: .* GF\(7\)"),
        (MARKET[:-4], "7 entries are declared, but the file holds 6"),
        (MARKET.replace("3 4\n", "3 1\n"), "stored twice"),
        ("<html></html>", "neither GraphML nor GEXF"),
        ('{"nodes": [{"id": "x"}], "edges": []}', "node 'x' has none"),
        (gzip.compress(X_LINES.encode())[:-9], "damaged or cut off"),
        (b"\x89PNG\r\n\x1a\n\0\0", "binary"),
    ],
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        read(content)


def test_pickles_are_never_loaded():
    np.save(file := io.BytesIO(), np.array([[1, None]], object))
    with pytest.raises(xs.FormulaError, match="pickled"):
        read(file.getvalue())


def test_the_content_decides_and_not_the_extension(tmp_path):
    (tmp_path / "code.cnf").write_text(ALIST)
    assert xs.to_sparse(xs.read_formula(tmp_path / "code.cnf")) == HOMOGENEOUS


def test_x_lines_that_count_from_0_get_a_warning_or_a_refusal_that_says_so():
    doubt = "line 2: a 0 ends the x clause, .* count the variables from 1"
    with pytest.warns(xs.FormulaWarning, match=doubt):
        assert read("x 1 2 0\nx 1 0 2 0\n").n_clauses == 3
    with pytest.raises(xs.FormulaError, match=doubt):
        read("x 1 2 0\nx 0 1 2 0\n")
    assert read("x 10 20 0 x 1 0\n3 0\n").n_clauses == 3
