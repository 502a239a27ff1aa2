"""Quasi-cyclic codes, MATLAB's files and Ising terms, and the formats that are refused by name."""

import io
import itertools
import math
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from reading import outcome, read

import xorsat_nx as xs
from xorsat_nx.utils import capacity

BASE, SHIFTS = [[0, -1, 3, 1], [2, 6, -1, 0]], "0 -1 3 1\n2 6 -1 0\n"
H, G = np.array([[1, 1, 0], [0, 1, 1]]), np.array([[1, 0, 1], [1, 1, 1], [0, 0, 1]])


def lifted(base, size):
    blocks = [[np.roll(np.eye(size), s, axis=1) * (s >= 0) for s in row] for row in base]
    return xs.SparseFormula(np.block(blocks))


@pytest.mark.parametrize("name", [None, "code.qc", "code.txt"])
@pytest.mark.parametrize("pattern", ["", "\n0 1 1 1\n"])
def test_a_quasi_cyclic_code(name, pattern):
    assert read(f"# a code\n4 2 7\n\n{SHIFTS}{pattern}", name) == lifted(BASE, 7)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"# rhs: 100110\n4 2 3\n{SHIFTS}", {}),
        (f"{SHIFTS}# rhs: 100\n# 110\n", {"lifting_size": 3}),
        (f"% rhs: 100110\nP = {BASE}", {"lifting_size": 3}),
    ],
)
def test_a_quasi_cyclic_code_with_a_right_hand_side(text, options):
    assert read(text, **options) == xs.SparseFormula(lifted(BASE, 3).matrix, [1, 0, 0, 1, 1, 0])


@pytest.mark.parametrize("size", [1, 4, 7])
def test_a_base_matrix_with_its_lifting_size(size):
    printed = ("P = [0 -1 3 1;\n 2 6 -1 0];", repr(np.array(BASE)))
    for text in (SHIFTS, SHIFTS.replace(" ", ","), f"4 2 {size}\n{SHIFTS}", *printed):
        assert read(text, lifting_size=size) == lifted(BASE, size)
    assert read("1 2 3\n0 -1 1\n", lifting_size=size) == lifted([[1, 2, 3], [0, -1, 1]], size)


def mat(version="5", **arrays):
    scipy.io.savemat(file := io.BytesIO(), arrays, format=version, do_compression=True)
    return file.getvalue()


def npz(**arrays):
    np.savez(file := io.BytesIO(), **arrays)
    return file.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        mat(code=H),
        mat(code=H == 1),
        mat(code=sp.csc_array(H * 1.0), n=3, k=1, rate=0.5, title="a code"),
        mat("4", H=H * 1.0),
    ],
    ids=["dense", "logical", "sparse", "version 4"],
)
def test_a_matlab_file(content):
    assert read(content, "code.mat") == xs.SparseFormula(H)


@pytest.mark.parametrize("saved", [mat, npz])
def test_named_arrays(saved):
    assert read(saved(H=H, b=[[1], [0]])) == xs.SparseFormula(H, [1, 0])
    with pytest.raises(xs.FormulaError, match=r"Hx.* Hz.*matrix_name"):
        read(saved(Hx=H, Hz=G))
    with pytest.raises(xs.FormulaError, match="no matrix 'H', but Hx, Hz"):
        read(saved(Hx=H, Hz=G), matrix_name="H")


@pytest.mark.slow
@pytest.mark.parametrize("matrix", [H, sp.csc_array(H * 1.0)], ids=["dense", "sparse"])
def test_a_damaged_matlab_file_does_not_crash_scipy(matrix, monkeypatch):
    monkeypatch.setattr(capacity, "available_memory", lambda: 10**7)  # a damaged shape is huge
    scipy.io.savemat(file := io.BytesIO(), {"H": matrix, "title": "a code"})
    data = file.getvalue()
    outcomes = {
        type(outcome(data[:at] + byte + data[at + 1 :])[0])
        for at in range(128, len(data))
        for byte in (b"\0", b"\x08", b"\x7f")
    }
    assert outcomes == {xs.SparseFormula, xs.FormulaError}


@pytest.mark.parametrize("saved", [mat, npz])
@pytest.mark.parametrize(
    ("arrays", "matrix_name", "skipped"),
    [
        ({"A": H, "y": [1, 0]}, None, "y"),
        ({"A": H, "y": [1, 0]}, "A", "y"),
        ({"G": G, "H": H, "n": 3}, None, "G"),
        ({"Hx": G, "Hz": H, "s": [1, 0], "x": [1, 0, 1, 1]}, "Hz", "s"),
        ({"H": 2 * G, "code": H}, None, "H"),
        ({"H": H, "b": [1, 1], "rhs": [0, 0]}, None, "b"),
    ],
)
def test_no_array_is_skipped_silently(saved, arrays, matrix_name, skipped):
    with pytest.warns(xs.FormulaWarning, match=f"skipped {skipped};"):
        assert read(saved(**arrays), matrix_name=matrix_name) == xs.SparseFormula(H)


@pytest.mark.parametrize("saved", [mat, npz])
def test_other_matrices_get_no_warning_once_one_is_named(saved):
    content = saved(Hx=G, Hz=H, n=3, logical=[1, 0, 1, 1])
    assert outcome(content, matrix_name="Hz") == (xs.SparseFormula(H), [])


def test_arrays_beside_a_sparse_matrix():
    sp.save_npz(file := io.BytesIO(), sp.csr_array(H))
    parts = dict(np.load(io.BytesIO(file.getvalue())))
    with pytest.warns(xs.FormulaWarning, match="skipped y;"):
        assert read(npz(**parts, y=[0, 1], b=[1, 0])) == xs.SparseFormula(H, [1, 0])


@pytest.mark.filterwarnings("error")
def test_scipy_is_told_which_sparse_type_to_give(monkeypatch):
    def mmread(source, *, spmatrix=None):
        assert spmatrix is False  # scipy 1.18 warns otherwise
        return sp.coo_array(H)

    monkeypatch.setattr(scipy.io, "mmread", mmread)
    text = "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n"
    assert read(text) == xs.SparseFormula(H)


def test_the_solutions_of_ising_terms_are_the_states_of_least_energy():
    terms = [(0, 1, 4, -1), (1, 2, 1), (0, 2, 3, 1), (3, -1)]
    F = read("\n".join("\t".join(map(str, term)) for term in terms), format="ising")
    for bits in itertools.product((0, 1), repeat=5):
        energy = sum(J * math.prod((-1) ** bits[i] for i in sites) for *sites, J in terms)
        assert xs.sparse.is_solution(F, bits) == (energy == -len(terms))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SHIFTS, "lifting_size .* quasi-cyclic code"),
        ("3 -1 5 0\n-1 2 7 0\n", "lifting_size .* quasi-cyclic code"),
        (f"4 3 7\n{SHIFTS}", "declares a base matrix of 3 rows"),
        (f"4 2 7\n{SHIFTS}2 2 2 2\n", "only a puncturing pattern"),
        (f"4 2 7\n{SHIFTS}".replace("6 ", ""), "line 3: the row has 3 shifts"),
        (f"4 2 7\n{SHIFTS}".replace("6", "-2"), "line 3: a shift is at least 0"),
        ("3 3 3\n1 1 1\n2 3 1\n3 2 1\n", "format='qc'"),
        ("0 1 2 -1.0\n1 2 3 1.0\n", "format='ising'"),
        ("3 1 8\n1 3\n1 1 1\n3\n1 5\n1 7\n1 2\n1 5 2 7 3 2\n", r"non-binary alist over GF\(8\)"),
        ("3 1\n1 3\n1 1 1\n3\n1 5\n1 7\n1 2\n1 5 2 7 3 2\n", "line 3: .* non-binary"),
        ("3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n", "alist is .* in the short form"),
        ("3 2\n2 2\n1\n1 2\n2\n1 2\n2 3\n", "alist is .* in the short form"),
        ("p wcnf 2 1 9\n9 1 2 0\n", "weighted CNF"),
        ("c MaxSAT\n4 -1 0\nh 1 -2 0\n", "weighted CNF"),
        ("p cnf 2 1\nw 1 0.5\nx 1 2 0\n", "line 2: .* found 'w'"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "line 2: .* found 'a'"),
        ("p cnf 2 1\nx 1 2 0\np cnf 2 1\nx -1 2 0\n", "line 3: .* found 'p'"),
        ("x3\nx1\n", "line 1: 'x3' begins neither"),
        ("x1+1\nx2\n", "line 1: 'x1.1' begins neither"),
        ("x(1) + x(2) + 1\n", "line 1: expected .* or '=', found nothing"),
        ("2 3 M\n1 1 1\n2 3 1\n0 0 0\n", "expected 0 or 1, found '[23]'"),
        ("3 3 2\n1 1 1\n2 3 1\n3 2 1\n0 0 0\n", "expected 0 or 1, found '[23]'"),
        (b"\x80P\0\0\2\0\0\0\3\0\0\0", "pchk"),
        # scipy prints a sparse array with a title from version 1.14 on.
        ("<Compressed Sparse Row sparse array>\n  (0, 0)\t1\n", "neither GraphML nor GEXF"),
        ("  (0, 0)\t1\n  (1, 2)\t1\n", "line 1: expected the end of the file after the matrix"),
        (
            "H =\n\n  Columns 1 through 2\n\n  1 0\n\n  Column 3\n\n  1\n",
            "line 7, column 1: .* 'column'",
        ),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "version 7.3"),
        (mat(H=2 * H), r"A\[0, 0\] is 2"),
        (mat(title="a code"), r"no matrix, but title \(char\)"),
        (mat(H=H)[:-9], "damaged or cut off"),
        ("1 2 3\n2 3 4\n", "line 2, column 1: expected 0 or 1"),
        ("1 2 0\n0 2 0\n", "expected 0 or 1"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_refusal_names_what_the_file_is(content, cause):
    refusal, _ = outcome(content)
    assert isinstance(refusal, xs.FormulaError)
    assert re.search(cause, str(refusal))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (f"4 2 7\n{SHIFTS}", {"lifting_size": 8}, "declares the lifting size 7, but 8"),
        ("\n[[0, 3],\n\n [2]]", {"lifting_size": 4}, "line 4: the row has 1 shift"),
        (SHIFTS, {"format": "qc"}, "needs its lifting size"),
        ("\n", {"format": "equations"}, "it is empty"),
        (SHIFTS, {"lifting_size": 0}, "lifting_size must be an integer"),
        (SHIFTS, {"lifting_size": 10**9}, "more than the limit"),
        (mat(H=H), {"lifting_size": 2}, "applies to quasi-cyclic codes"),
        ("x 1 2 0\n", {"matrix_name": "H"}, r"applies to \.mat and \.npz"),
        ("x 1 2 0\n", {"transpose": True}, "applies to matrices"),
        ("0 1 2\n", {"format": "ising"}, "line 1: .* the coupling 1 or -1"),
        ("0\t1\t1\n\t2\t1\n", {"format": "ising"}, "line 2: a cell is empty"),
        ("0\t\t2\t1\n", {"format": "ising"}, "line 1: a cell is empty"),
        ("0,1,1\n#N/A,2,1\n", {"format": "ising"}, "line 2: .* '#n/a'"),
        ("0 1 1\n1 1 -1\n", {"format": "ising"}, "line 2: the term repeats an index"),
        ("0 1 1\n0 -1 1\n", {"format": "ising"}, "line 2: the index -1"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_options_that_do_not_fit_the_file(content, options, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        read(content, **options)


@pytest.mark.parametrize("name", [None, "f.cnf"])
@pytest.mark.parametrize("between", ["\n", " ", "\nc n = 3\n"])
def test_plain_clauses_need_no_header(name, between):
    assert read(between.join(["1 2 0", "-1 -2 0", "-3 0", ""]), name) == xs.SparseFormula(
        [[1, 1, 0], [0, 0, 1]], [1, 0]
    )


@pytest.mark.parametrize(
    ("xors", "is_advised"), [("", False), ("x 1 3 0\n", True), ("3 0\n", True)]
)
def test_xor_only_is_advised_only_where_xors_were_found(xors, is_advised):
    refusal, _ = outcome(f"p cnf 3 {1 + bool(xors)}\n1 2 0\n{xors}")
    assert "1 OR clause" in str(refusal)
    assert ("--xor-only" in str(refusal)) == is_advised


@pytest.mark.parametrize("line", ["c ind 1 2 0", "c p show 3 0", "C  IND 2 0"])
def test_a_projection_warns_where_solutions_are_counted(line):
    F = read(f"p cnf 3 1\n{line}\nx 1 2 3 0\n")
    assert xs.sparse.rank(F) == 1
    for count, formula in ((xs.sparse.count_solutions, F), (xs.count_solutions, xs.from_sparse(F))):
        with pytest.warns(xs.FormulaWarning, match="projection"):
            assert count(formula) == 4


@pytest.mark.parametrize("lines", ["c ind 1 2 0\nc ind 3 0", "c independent of the seed"])
def test_other_comments_ask_for_no_projection(lines):
    assert xs.sparse.count_solutions(read(f"p cnf 3 1\n{lines}\nx 1 2 3 0\n")) == 4


@pytest.mark.parametrize("saved", [mat, npz])
def test_a_warning_that_is_made_an_error_is_not_taken_for_damage(saved):
    with pytest.raises(xs.FormulaWarning, match="skipped y;"):
        read(saved(A=H, y=[1, 0]))
