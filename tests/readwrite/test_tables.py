"""A table's right-hand side is used wherever it stands, and no line of bits is skipped silently."""

import io
import itertools
import re

import numpy as np
import pandas as pd
import pytest
import scipy.io
from reading import outcome, read

import xorsat_nx as xs
from xorsat_nx.readwrite import streams

MATRIX, RHS = [[1, 1, 0], [0, 1, 1], [1, 0, 1], [1, 1, 1]], [1, 0, 0, 1]
SYSTEM, HOMOGENEOUS = xs.SparseFormula(MATRIX, RHS), xs.SparseFormula(MATRIX)
DENSE = "1 1 0\n0 1 1\n1 0 1\n1 1 1\n"
MARKET = "%%MatrixMarket matrix array integer general\n{}\n4 3\n" + "\n".join("101111010111")


def frame(names=("x1", "x2", "x3"), rhs="rhs", place=3):
    table = pd.DataFrame(MATRIX, columns=names)
    table.insert(place, rhs, RHS)
    return table


@pytest.mark.parametrize("mark", ["", "#", "# ", "%  ", "// "])
@pytest.mark.parametrize("place", range(4))
def test_a_named_column_wherever_it_stands_and_however_it_is_spaced(mark, place):
    separators = [",", ", ", ";", " ", "\t", " | "]
    for name in ("RHS", "b", "parity"):
        table = frame(rhs=name, place=place)
        names, rows = list(table), table.to_numpy().astype(str).tolist()
        for in_names, in_rows in itertools.product(separators, separators):
            lines = [mark + in_names.join(names), *map(in_rows.join, rows)]
            assert read("\n".join(lines)) == SYSTEM, lines


@pytest.mark.parametrize("names", [range(3), range(1, 4), ["p", "q", "r"], ["sun", "rain", "fog"]])
@pytest.mark.parametrize("place", [0, 1, 3])
def test_what_pandas_saves_and_prints(names, place):
    table = frame(list(names), place=place)
    for text in (table.to_csv(), table.to_csv(index=False), table.to_csv(sep="\t"), str(table)):
        assert read(text) == SYSTEM, text


@pytest.mark.parametrize("rows", [1, 2, 4])
def test_the_printed_index_of_pandas_is_no_variable(rows):
    text = str(pd.DataFrame(MATRIX[:rows], columns=["p", "q", "r"]))
    assert read(text) == xs.SparseFormula(MATRIX[:rows])


@pytest.mark.parametrize(
    "note",
    [
        "rhs: 1001",
        "RHS=1001",
        "  rhs :\t1 0 0 1",
        "rhs 1,0,0,1",
        "b = [1, 0, 0, 1]",
        "syndrome: 1001",
    ],
)
def test_a_right_hand_side_in_a_comment(note):
    for text in (MARKET.format("%" + note), f"#{note}\n{DENSE}", f"{DENSE}# {note}"):
        assert read(text) == SYSTEM, text
    assert read(f"# {note}\n{MATRIX}") == SYSTEM


@pytest.mark.parametrize("note", ["# rhs: 1 0", "# rhs 1 0", "# b = 1 0", "rhs: 1 0", "# rhs: 10"])
@pytest.mark.parametrize("rows", [[[1, 1, 0], [0, 1, 1]], [[1, 1], [0, 1]]])
def test_a_stated_right_hand_side_does_not_name_the_columns(note, rows):
    text = "\n".join([note, *(" ".join(map(str, row)) for row in rows)])
    result, _ = outcome(text)
    assert result == xs.SparseFormula(rows, [1, 0]) or (
        isinstance(result, xs.FormulaError) and note[0] != "#"
    )


@pytest.mark.parametrize(
    "heading",
    ["Parity check matrix", "# parity of rows", "# seed 1, run 0", "4 3", "Hamming (7,4)", "a,b,c"],
)
def test_titles_and_remarks_are_skipped(heading):
    assert read(f"{heading}\n{DENSE}") == HOMOGENEOUS


@pytest.mark.parametrize(
    "text",
    [
        "Check matrix:\n0,1\n1,1\n",
        "p = 0.1\n0 1\n1 1\n",
        "n = 2;\nH = [0 1; 1 1];\n",
        "0 1\n# lower half of the matrix\n1 1\n",
        "\tvar 1\tvar 2\nrow 1\t0\t1\nrow 2\t1\t1\n",
        "id,p,q\n0,0,1\n1,1,1\n",
    ],
)
def test_words_beside_a_tiny_matrix(text):
    assert read(text) == xs.SparseFormula([[0, 1], [1, 1]])


@pytest.mark.parametrize("row", ["{},{},{}", "{}.0 {}.0 {}.0", "r{i},{},{},{}", "{i}\t{}\t{}\t{}"])
def test_a_table_of_many_blocks_is_checked_to_its_last_line(monkeypatch, row):
    monkeypatch.setattr(streams, "_BLOCK", 40)
    heading = row.format("x1", "x2", "x3", i="").replace(".0", "")
    lines = [heading, *(row.format(*bits, i=i) for i, bits in enumerate(20 * MATRIX))]
    assert read("\n".join(lines) + "\n") == xs.SparseFormula(20 * MATRIX)
    for wrong in (2, 11, "?"):
        lines[70] = row.format(0, wrong, 1, i=69)
        with pytest.raises(xs.FormulaError, match="line 71"):
            read("\n".join(lines) + "\n")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("# 1 0 1\n" + DENSE, "line 1: skipped 1 comment with bits"),
        (MARKET.format("% 1001"), "line 2: skipped 1 comment with bits"),
        ("rain,sun,\n" + DENSE, "line 1: 'rain,sun,' has one name too few"),
        ("l,l,0\n" + DENSE, "line 1: 'l,l,0' holds bits"),
        ("x2,x1,x3\n" + DENSE, "the variables are numbered by position"),
        ("x0,x1,x2\n" + DENSE, "line 1: the variables are numbered by position"),
        ("# x0 x1 x2\n" + DENSE, "line 1: the variables are numbered by position"),
        (f"b = np.ones(4)\nA = {MATRIX}", "line 1: .* speaks of a right-hand side"),
        (pd.DataFrame(MATRIX, ["r1", "r2", "r3", "b"]).to_csv(), "line 5: the row 'b' is read as"),
        ("# the last column is the rhs\n" + DENSE, "speaks of a right-hand side"),
        (DENSE.replace("1\n", "1\n\n", 1), "line 3: the rows go on after this blank line"),
    ],
)
def test_doubts_are_warnings(text, doubt):
    with pytest.warns(xs.FormulaWarning, match=doubt):
        assert read(text) == HOMOGENEOUS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x1,x2,x3,rhs\n" + DENSE.replace(" ", ",").replace("\n", ",\n"), "4 columns are named"),
        ("# p,q,r,parity\n" + DENSE, "4 columns are named"),
        ("p,q,r,parity\n" + DENSE, "4 columns are named"),
        ("x1,x2\n1,1,0\n1,0,1\n", "2 columns are named"),
        ("rhs,x1,parity\n" + DENSE, "two columns are named as the right-hand side"),
        ("# rhs: 101\n" + DENSE, "has 3 bits, but the matrix has 4 rows"),
        (MARKET.format("%rhs: 1021"), "line 2: .* names a right-hand side"),
        ("# rhs: 1001\n" + frame().to_csv(), "a column already holds"),
        ("H: 1 1 0\n0 1 1\n", "line 1: .* holds bits, but is no row"),
        (",0,1\n1,0,1\n0,0,1\n", "line 1, column 1: .* an empty cell"),
        ("...01\n011\n101\n", "line 1: the matrix is elided"),
        ("11nan\n011\n101\n", "line 1: .* holds bits, but is no row"),
        (f"H\n{DENSE}G\n{DENSE}", "line 6: a second matrix"),
        (f"# name: H\n{DENSE}\n# name: G\n{DENSE}", "line 7: a second matrix"),
        (f"# rows: 5\n{DENSE}", "does not fit the 4 × 3 matrix"),
        ("1 1 0 1\n0 1 1 | 0\n", "line 2: .* in every row, or in none"),
        ("[1 1 0 | 1]\n[0 1 1 0]", "line 2: .* in every row, or in none"),
        ("Lamps\n1 1 | 0 1\n0 1 | 1 0\n", "line 2, column 1: .* '1 1'"),
        ("rhs p q | r\n1 1 0 | 1\n", "two columns are named as the right-hand side"),
        ("variables,rhs\n1 2,1\n2 3,1\n", "line 2, column 1: .* a column of its own"),
        ("sum,p,q\nodd,1,0\neven,1,1\n", "line 2, column 1: .* 'odd'"),
        ("0001 0000\n0000 0001\n", "line 1, column 1: .* '0001'"),
        ("0011 0000\n0110 0000\n", "line 1, column 1: .* '0011'"),
        ("# x1,x2,x3,rhs\n[[1 1 0], [0 1 1]]", "4 columns are named"),
        ("GF = galois.GF(3)\nGF([[1, 0], [1, 1]])", r"line 1: .* over GF\(3\)"),
        ("GF([[1, 0], [1, 1]], order=3)", r"over GF\(3\)"),
        ("[[NaN, 1], [0, 1]]", "line 1, column 1: .* 'nan'"),
        ("B = np.transpose([[1, 1, 0], [0, 1, 1]])", "'np.transpose' may change the matrix"),
        ("np.array(kernel([[1, 1, 0], [0, 1, 1]]))", "'kernel' may change the matrix"),
        ("Transpose[{{1, 1, 0}, {0, 1, 1}}]", "line 1"),
        ("np.array([[1, 1, 0], [0, 1, 1]]).T", "expected the end of the file"),
        ("int H[2][3] = {1,1,0, 0,1,1};", "a flat list does not say where its rows end"),
        ("[1 1\n0 1]\n[1 0\n0 1]", "line 3: a second matrix"),
        ("[1 1 0; 0 1 1]'", "expected the end of the file"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "wrapper",
    [
        "H = sp.csr_matrix(np.array({}, dtype=np.uint8))",
        "matrix(GF(2), {})",
        "galois.GF(2)({})",
        "Out[7]: tensor({})",
        "const H = {};",
    ],
)
def test_wrappers_that_leave_a_matrix_as_it_is(wrapper):
    assert read(wrapper.format(MATRIX)) == HOMOGENEOUS


@pytest.mark.parametrize("rhs", ["[1 0\n 0 1]", "b = [1; 0; 0; 1];", "[\n 1,\n 0,\n 0,\n 1\n]"])
def test_a_printed_right_hand_side(rhs):
    assert read(DENSE, rhs=io.StringIO(rhs)) == SYSTEM


def test_minus_one_is_one_only_in_a_file_that_declares_the_field():
    with pytest.raises(xs.FormulaError, match="is -1"):
        read(signed := MARKET.format("% a remark").replace("\n1", "\n-1", 2))
    assert read(signed.replace("a remark", "Field: GF(2)")) == HOMOGENEOUS


@pytest.mark.parametrize("heading", ["", "Three lamps", "x y z | b", "# x1,x2,x3", "p q r = rhs"])
@pytest.mark.parametrize("row", ["{}", "[{}]", "({})", "| {} |", "{} // a check"])
def test_a_bar_or_an_equals_sign_marks_the_right_hand_side(heading, row):
    for separator, bar in itertools.product([" ", ",", "\t", ""], [" | ", "|", " = ", " │ "]):
        rows = (separator.join(map(str, a)) + f"{bar}{b}" for a, b in zip(MATRIX, RHS, strict=True))
        text = "\n".join([heading, *map(row.format, rows)])
        assert outcome(text) == (SYSTEM, []), text


ROWS = frame().to_numpy()
ALL_VARIABLES = xs.SparseFormula(ROWS)


@pytest.mark.parametrize("body", [frame().to_csv(index=False, header=False), str(ROWS)])
@pytest.mark.parametrize("mark", ["", "# "])
@pytest.mark.parametrize(
    ("names", "expected", "doubt"),
    [
        ("x1,x2,x3,y", SYSTEM, None),
        ("rain,sun,fog,rhs", SYSTEM, None),
        ("x1,x2,y1,y2", ALL_VARIABLES, None),
        ("w,x,y,z", ALL_VARIABLES, None),
        ("z,v1,v2,y", SYSTEM, "'y' is read as the right-hand side"),
        ("x1,x2,z,y", ALL_VARIABLES, "'y' is read as a variable"),
        ("x1,x2,x3,b1", ALL_VARIABLES, "'b1' is read as a variable"),
        ("rain,sun,fog,wet", ALL_VARIABLES, "'wet' is read as a variable"),
        ("result rain sun fog", ALL_VARIABLES, "'result' is read as a variable"),
    ],
)
def test_names_that_leave_a_doubt_get_one_warning_whose_advice_works(
    body, mark, names, expected, doubt
):
    text = f"{mark}{names}\n{body}"
    formula, warnings = outcome(text)
    assert formula == expected
    assert [doubt in warning for warning in warnings] == ([True] if doubt else [])
    if doubt:
        assert outcome(f"# rhs: 0\n{text}") == (ALL_VARIABLES, [])
    if expected is ALL_VARIABLES:
        assert outcome(text, rhs=RHS) == (xs.SparseFormula(ROWS, RHS), [])


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("variables,rhs\nx1 x2,1\nx2 x3,1\n", "line 2: 'x1 x2' is skipped as the name of a row"),
        ("x1,x2\n0,1,1\n1,0,1\n", "line 1: the first column has no name, and is skipped"),
    ],
)
def test_a_skipped_column_that_may_hold_entries_gets_a_warning(text, doubt):
    with pytest.warns(xs.FormulaWarning, match=doubt):
        read(text)


def saved(save, **arrays):
    save(file := io.BytesIO(), **arrays)
    return file.getvalue()


WITH_RHS = {
    "bar": "1 1 0 | 1\n0 1 1 | 0\n",
    "bar in brackets": "[1 1 0 | 1; 0 1 1 | 0]",
    "header": frame().to_csv(),
    "doubtful header": "z,x2,x3,y\n1,1,0,1\n",
    "comment": f"# rhs: 1001\n{DENSE}",
    "mtx": MARKET.format("% rhs: 1001"),
    "alist": "# rhs: 1\n2 1\n1 2\n1 1\n2\n1\n1\n1 2\n",
    "qc": "# rhs: 01\n2 1 2\n0 -1\n",
    "npz": saved(np.savez, H=MATRIX, rhs=RHS),
    "mat": saved(lambda file, **arrays: scipy.io.savemat(file, arrays), H=MATRIX, b=RHS),
    "dimacs": "x 1 2 0\n",
    "equations": "x + y = 1\n",
}


@pytest.mark.parametrize("place", WITH_RHS)
def test_no_option_drops_the_right_hand_side_of_a_file(place):
    formula, _ = outcome(WITH_RHS[place])
    assert formula.rhs.any()
    for option in ({"transpose": True}, {"rhs": [0] * formula.n_clauses}):
        refusal, _ = outcome(WITH_RHS[place], **option)
        assert isinstance(refusal, xs.FormulaError)
        assert re.search("transpose n?or rhs applies", str(refusal))


@pytest.mark.parametrize("row", ["{} {} {}   {}", "{} {} {}\t{}", "{},{},{}, {}", "[{} {} {}  {}]"])
def test_a_last_column_that_is_set_apart_gets_a_warning_whose_advice_works(row):
    text = "\n".join(row.format(*bits) for bits in ROWS)
    formula, [warning] = outcome(text)
    assert formula == ALL_VARIABLES
    assert "line 1: the column after the gap is read as a variable" in warning
    assert outcome(f"# rhs: 0\n{text}") == (ALL_VARIABLES, [])
    assert outcome(f"x1 x2 x3 rhs\n{text}") == (SYSTEM, [])


@pytest.mark.parametrize(
    "text",
    [
        "H = [1 1 0; ...\n 0 1 1; ...\n 1 0 ...\n 1; 1 1 1];",
        "[1|1 0]\n[0|1 1]\n[1|0 1]\n[1|1 1]",
    ],
)
def test_continued_lines_and_a_bar_between_blocks(text):
    assert outcome(text) == (HOMOGENEOUS, [])


def test_dots_on_a_line_of_their_own_stand_for_missing_rows():
    assert isinstance(outcome("H = [1 1 0;\n ...\n 1 1 1];")[0], xs.FormulaError)
