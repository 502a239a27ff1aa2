"""What students type and what the library prints is read rightly, or refused with its line."""

import io
import itertools

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import outcome, read
from strategies import formulas

import xorsat_nx as xs


@pytest.mark.parametrize(
    "text",
    [
        "x + y = 1; y + z = 0",
        "x⊕y=1\ny⊕z=0\n",
        "x ^ y == 1;\r\n\r\ny == z;",
        "x XOR y = True # they differ\n# a remark\ny xor z = false",
        "¬x + y = 0; ~y = !z",
        "x = y + 1, \n 0 = z + y.",
        "x + y ≡ 1 (mod 2); y + z + x + x + 1 = 1 mod 2",
        ["y + x = 1", "z + y = 0"],
        "(1) x - y = 1\n(2) y − z = 0\n(mod 2)",
        "Exercise 3\n==========\n1. x != y\n2) not (y + z) ≠ 0 in GF(2)",
        "Solve for x, y and z:\n[1] (x + y) % 2 == 1, [2] (y ^ z) & 1 == 0",
        "1*x + 1·y + 0*z = 1 % first\n0*x + y*1 + 1*(z + 1) = 1 // second\n// c3: x = z",
        "(1 + x) = y\nnot y xor z = 1",
        "(a) x + y = 1\n(b) y + z = 0",
        "(i) x + y = 1, (ii) y + z = 0",
        "• x ⨁ y = 1\n* y ⨁ z = 0",
        "⎧ (1) x + y = 1\n⎩ (2) y + z = 0",
        "{x + y = 1, y + z = 0}",
        "x + y = 1 (1)\ny = z   (2)",
        "x + y = 1 (mod 2)  (2.1)\ny = z (second lamp)",
        "x + # it goes on\n\n y =\n 1\ny xor\nz = 0",
        "x + y     = 1\n  + y + z = 0",
        "1x + 1y + 0z = 1\n0 = 0x + 1y+1z",
        "x + y = 1 % 1st check\ny + z = 0 % 2nd check",
        "```\nx + y = 1\ny + z = 0\n```\nIs x fixed?",
    ],
)
def test_ways_to_type_one_system(text):
    G = xs.from_equations(text)
    assert (xs.variables(G), xs.clauses(G)) == (["x", "y", "z"], ["a1", "a2"])
    assert xs.to_sparse(G) == xs.SparseFormula([[1, 1, 0], [0, 1, 1]], [1, 0])
    assert outcome(text if isinstance(text, str) else "\n".join(text)) == (xs.to_sparse(G), [])


SUMS = st.recursive(
    st.sampled_from(["p", "q", "r", "0", "1"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            ["{} + {}", "{} - {}", "({}) ^ ({})", "~({})", "(not ({}) % 2)", "0*({})", "({})*1"]
        ).map("({})".format),
        inner,
        inner,
    ),
    max_leaves=6,
)


@settings(max_examples=60)
@given(left=SUMS, right=SUMS, relation=st.sampled_from(["==", "!="]))
def test_python_agrees_on_the_meaning(left, right, relation):
    equation = f"{left} % 2 {relation} {right} % 2"
    G = xs.from_equations(["variables: p q r", equation])
    for bits in itertools.product((0, 1), repeat=3):
        values = dict(zip("pqr", bits, strict=True))
        assert xs.is_solution(G, values) == eval(equation, {}, values)


@pytest.mark.parametrize("style", ["unicode", "ascii"])
@settings(max_examples=40)
@given(G=formulas())
def test_printed_equations_are_read_back_without_the_isolated_variables(style, G):
    H = xs.from_equations(xs.equations(G, style=style))
    assert xs.equations(H) == xs.equations(G)
    assert xs.variables(H) == [x for x in xs.variables(G) if G[x]]


ODD_NAMES = [
    0,
    1,
    17,
    (0, 1),
    "my var",
    "",
    "v1v2",
    "x²",
    "a + b",
    "¬x",
    "#1",
    "a;b",
    "a: b",
    "xor",
    "not",
    "mod2",
    "mat[0]",
    "a//b",
    "5 % 3",
    "mod 3",
    "True",
    "a\nb",
    "\x1b\u2028",
    '"\\',
]


@pytest.mark.parametrize("name", ODD_NAMES)
def test_a_name_that_is_no_word_is_quoted_and_comes_back_as_a_string(name):
    G = nx.relabel_nodes(xs.from_clauses([[1, 2]]), {"x1": name})
    H = xs.from_equations(xs.equations(G))
    assert (set(H["a1"]), xs.rhs(H, "a1")) == ({str(name), "x2"}, 1)
    G = nx.relabel_nodes(G, {name: str(name)})
    assert xs.equations(xs.read_formula(io.StringIO(written(G)))) == xs.equations(G)


def test_names_and_their_order():
    G = xs.from_equations("x10 + x2 = x[1]; β + x' = r1c2")
    assert xs.variables(G) == ["r1c2", "x'", "x2", "x10", "x[1]", "β"]
    G = xs.from_equations("x₁₀ + x₂ = x[0,1] + y(3)")
    assert xs.variables(G) == ["x₂", "x₁₀", "x[0,1]", "y(3)"]
    G = xs.from_equations("variables: z, xy, y, x\nfirst: x + xy = 1\nx = ¬y")
    assert (xs.variables(G), xs.clauses(G)) == (["z", "xy", "y", "x"], ["first", "a2"])
    assert G.edges["y", "a2"]["negated"]


def test_clauses_do_not_take_the_names_of_variables():
    G = xs.from_equations("a1 + a2 = 1; a2 = 0")
    assert (xs.solve(G), xs.clauses(G)) == ({"a1": 1, "a2": 0}, ["a_1", "a_2"])


def test_the_sum_under_a_proof_is_checked_and_is_no_clause():
    proof = "a3: x1 ⊕ x2 = 1\na7: x2 = 1\nsum: x1 = 0\n"
    assert xs.clauses(xs.from_equations(proof)) == ["a3", "a7"]
    for wrong in ("x1 = 1", "x2 = 0"):
        with pytest.raises(xs.FormulaError, match="line 3: this is not the sum"):
            xs.from_equations(proof.replace("x1 = 0", wrong))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("x*y + z = 1", r"'x\*y' is a product"),
        ("z + x y = 1", "found 'y' in 'z \\+ x y = 1'; an equation looks like"),
        ("x ∧ y = 1", "is a product"),
        ("xy + z = 1", "is a product"),
        ("x1x2 = 1", "is a product"),
        ("x1x2x3 = 1", "is a product"),
        ("x_1x_2 = 1", "is a product"),
        ("y + x₁x₂ = 1", "'x₁x₂' is a product"),
        ("x² + y = 1", "is a product"),
        ("(x + 1)*(y + 1) = 0", "is a product"),
        ("x + y = 1 in GF(3)", "the equation is mod 3"),
        ("(x + y) % 3 == 1", "the equation is mod 3"),
        ("(mod 3)", "the equation is mod 3"),
        ("(x + y = 1", r"expected '\+' or '\)', found '='"),
        ("2*x + y = 1", "found '2'"),
        ("x + y = 1 (3)", r"'\(3\)' may be part of the equation"),
        ("(y) x + z = 1", r"'\(y\)' may be part of the equation"),
        ("x + z = 1  (y)", r"'\(y\)' may be part of the equation"),
        ("x = y (1)", r"found '\('"),
        ("x = 1  (a xor b)", r"found '\('"),
        ("(a)x = 1", "found 'x'"),
        ("x ^ y = 0x1", "found '0x1'"),
        ("x = +1", r"found '\+'"),
        ("x = y -- parity", "found '--'"),
        ("top-left + y = 1", "a hyphen after a word"),
        ("...", r"found '\.\.\.'"),
        ("Second part", "found 'part'"),
        pytest.param("(" * 2000 + "x", "nested too deeply", id="deep"),
        ("x + y + 1", "or '=', found nothing"),
        ("x = y = 1", "the end of the equation, found '='"),
        ("x + y = 1 (mod 3)", "the equation is mod 3"),
        ("x + y = 2", "expected a name, 0 or 1, found '2'"),
        ("2x + y = 1", "found '2x'"),
        ("x + y =", "found nothing"),
        (r"x_{1} \oplus x_{4} = 1", "LaTeX is not read"),
        ("x: y = 1", "the name 'x' is used twice"),
    ],
)
def test_refusals_name_the_line(line, cause):
    with pytest.raises(xs.FormulaError, match=f"line 2: .*{cause}"):
        xs.from_equations(["x + y = 0", line])


def test_other_mistakes():
    with pytest.raises(xs.FormulaError, match="line 1: 'x1x2' is a product"):
        xs.from_equations("variables: x1x2")
    with pytest.raises(xs.FormulaError, match="line 2: z is not among the variables"):
        xs.from_equations("variables: x y\nx + z = 1")
    with pytest.raises(xs.FormulaError, match="line 1: expected names, found '3'"):
        xs.from_equations("variables: 3\nx = 1")
    for wrong in (3, [[1, 2]], b"x = 1"):
        with pytest.raises(xs.FormulaError, match="equations must be"):
            xs.from_equations(wrong)


def written(G):
    xs.write_formula(G, file := io.StringIO(), format="equations")
    return file.getvalue()


def test_a_file_keeps_names_their_order_and_isolated_variables():
    G = nx.relabel_nodes(xs.from_clauses([[1, -3], []], n=3), {"x1": "Wet road", "x2": "Unused"})
    assert written(G) == 'variables: "Wet road" Unused x3\n"Wet road" + x3 = 0\n0 = 1\n'
    H = xs.read_formula(io.StringIO(written(G)))
    assert (xs.variables(H), xs.to_sparse(H)) == (xs.variables(G), xs.to_sparse(G))


def test_a_file_says_that_other_labels_become_strings():
    G = xs.tseitin_formula(nx.cycle_graph(3))
    with pytest.warns(xs.FormulaWarning, match="read back as strings"):
        assert read(written(G)) == xs.to_sparse(G)
    with pytest.raises(xs.FormulaError, match="two read the same"):
        written(nx.relabel_nodes(xs.from_clauses([[1, 2]]), {"x1": 7, "x2": "7"}))


@pytest.mark.parametrize(
    "text",
    [
        "c + d = 1",
        "rain = ~sun  # and that is all:",
        "x0 + x1 = 1",
        "x[0] ^ x[1] == 1",
        "p + cnf = 1  # p cnf 2 1",
        '(0, 1): "(0, 0)" ⊕ "(1, 1)" = 1',
        "0: h + x = 1\n# 1 0 1",
        "x + y = 1 (mod 2)",
        b"# J\xe4rvi\nx + y = 1",
    ],
)
def test_equations_are_not_taken_for_another_format(text):
    assert read(text) == xs.SparseFormula([[1, 1]], [1])


@pytest.mark.parametrize("text", ["x0 + x1 = 1\nx1 + x2", "x = 1\nx*y = 0", "x = 1\nso\ny = 0"])
def test_a_file_with_a_fault_is_still_told_to_be_equations(text):
    with pytest.raises(xs.FormulaError, match=r"line 2: .*(or '='|product)"):
        read(text)


@pytest.mark.parametrize(
    "text",
    ["x1\nx = 1", "rain xor sun\nx = 1", "rain or sun\nx = 1", "a + b:\nx = 1", "Some prose"],
)
def test_only_words_above_an_equation_are_a_title(text):
    with pytest.raises(xs.FormulaError, match="line 1: expected"):
        xs.from_equations(text)


@pytest.mark.parametrize(
    ("text", "names", "doubt"),
    [
        ("x1 + y = 1\nX1 = 0", "X1 x1 y", "line 2: 'X1' and 'x1' are read as two"),
        ("x_1 + x1 = 1", "x1 x_1", "'x1' and 'x_1'"),
        ("x₁ = 1\nx[1] = 1", "x₁ x[1]", "'x₁' and 'x[1]'"),
        ("p + q = 1\np' = 1", "p p' q", "write ~x for 'not x'"),
        ("p + q = T", "T p q", "line 1: 'T' only stands alone"),
        ("p = 1\np + q = odd", "odd p q", "line 2: 'odd' only stands alone"),
        ("p = vrai\nq = vrai", "p q vrai", "'vrai' only stands alone"),
    ],
)
def test_a_list_of_the_variables_settles_doubtful_names(text, names, doubt):
    formula, [warning] = outcome(text)
    assert doubt in warning
    assert outcome(f"variables: {names}\n{text}") == (formula, [])


@pytest.mark.parametrize("text", ["x_1_11 + x_11_1 = 1", "x + y = z", "x = t; t + y = 1"])
def test_plain_names_get_no_warning(text):
    assert outcome(text)[1] == []


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("-x + y = 1", "line 1: a leading minus changes nothing"),
        ("x implies y\nx + y = 1", "line 1: 'x implies y' names a variable, but is skipped"),
        ("x + y = 1\nAlso x is true.", "line 2: 'Also x is true.' names a variable"),
        ("(x) + y = 1", r"line 1: \(x\) is read as a variable"),
    ],
)
def test_what_may_be_logic_gets_a_warning(text, doubt):
    with pytest.warns(xs.FormulaWarning, match=doubt):
        assert read(text) == xs.SparseFormula([[1, 1]], [1])


def test_names_in_a_legacy_code_page_stay_apart():
    data = 'größe + grüße + "€" = 1'.encode("cp1252")
    for file in (io.BytesIO(data), io.StringIO(data.decode(errors="surrogateescape"))):
        assert xs.variables(xs.read_formula(file)) == ["größe", "grüße", "€"]
    mixed = "α ⊕ β = 1".encode() + b" # J\xe4rvi \x81"
    assert xs.variables(xs.read_formula(io.BytesIO(mixed))) == ["α", "β"]


def test_a_word_on_a_line_of_its_own_is_a_term_or_is_refused():
    assert xs.equations(xs.from_equations("rain =\nsun")) == ["rain ⊕ sun = 0"]
    with pytest.raises(xs.FormulaError, match=r"line 2: .* found '\+'"):
        xs.from_equations("rain\n+ sun = 1")


@pytest.mark.parametrize(
    "text", ["x + y =\n1\n", "Solve this\nx xor y !=\n  false", "a: x = y +\n1"]
)
def test_a_single_equation_may_be_wrapped_before_its_bit(text):
    assert outcome(text) == (xs.SparseFormula([[1, 1]], [1]), [])


def test_a_name_above_a_single_bit_is_a_matrix_as_matlab_prints_it():
    assert read("H =\n\n     1\n") == xs.SparseFormula([[1]])
