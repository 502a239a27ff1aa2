"""Round trips, outside tools, damaged files and failed writes."""

import io
import random
import warnings

import cnfgen
import networkx as nx
import oracles
import pytest
from hypothesis import given, settings
from strategies import formulas

import xorsat_nx as xs
from xorsat_nx.readwrite import dimacs
from xorsat_nx.readwrite.formats import WRITE_FORMATS


def written(G, format):
    xs.write_formula(G, file := io.BytesIO(), format=format)
    return file.getvalue()


def read(data):
    return xs.read_formula(io.BytesIO(data))


@pytest.mark.parametrize("format", sorted(set(WRITE_FORMATS) - {"cnf", "alist"}))
@settings(max_examples=30)
@given(G=formulas().filter(xs.variables))
def test_a_round_trip_keeps_the_system(format, G):
    assert xs.to_sparse(read(written(G, format))) == xs.to_sparse(G)


@pytest.mark.filterwarnings("ignore::xorsat_nx.FormulaWarning")
@settings(max_examples=80)
@given(G=formulas())
def test_cnf_keeps_the_solutions(G):
    assert oracles.solutions(read(written(G, "cnf"))) == oracles.solutions(G)


@pytest.mark.filterwarnings("ignore:the alist has more checks")
@settings(max_examples=80)
@given(G=formulas().filter(lambda G: xs.variables(G) and xs.clauses(G)))
def test_an_alist_keeps_the_matrix_and_refuses_a_right_hand_side(G):
    F = xs.to_sparse(G)
    assert xs.to_sparse(read(written(xs.from_matrix(F.matrix), "alist"))) == xs.SparseFormula(
        F.matrix
    )
    if F.rhs.any():
        with pytest.raises(xs.FormulaError, match="right-hand side"):
            written(G, "alist")


@pytest.mark.parametrize("name", ["f.graphml", "f.gexf.gz", "f.json.xz"])
def test_graph_formats_keep_labels_and_annotations(tmp_path, name):
    G = xs.substitute(xs.random_formula(20, 2.5, seed=1), {"x1": 1, "x2": 0, "x3": 1, "x4": 1})
    G = nx.relabel_nodes(G, {"x5": "<$θ & co$>"})
    G = xs.peel(xs.warning_propagation(xs.belief_propagation(G)))
    xs.write_formula(G, tmp_path / name)
    H = xs.read_formula(tmp_path / name)
    assert list(H.nodes(data=True)) == list(G.nodes(data=True))
    assert all(H.edges[edge] == data for edge, data in G.edges.items())


@pytest.mark.parametrize("k", [1, 3, 7])
def test_cnfgen_random_xors(k):
    cnf = cnfgen.RandomKXOR(k, 9, 6, seed=k)
    G = read(cnfgen.Shuffle(cnf, "fixed", "fixed", "shuffle").to_dimacs().encode())
    models = [
        values
        for values in oracles.assignments([f"x{i}" for i in range(1, 10)])
        if all(any(values[f"x{abs(x)}"] == (x > 0) for x in clause) for clause in cnf.clauses())
    ]
    assert len(xs.clauses(G)) == 6
    assert oracles.solutions(G) == models


@pytest.mark.parametrize("charge", [0, 1])
def test_cnfgen_tseitin(charge):
    graph = nx.petersen_graph()
    cnf = cnfgen.TseitinFormula(graph, [charge] + [0] * 9)
    G = read(cnf.to_dimacs().encode())
    assert (len(xs.variables(G)), len(xs.clauses(G)), xs.rank(G)) == (15, 10, 9)
    assert xs.is_satisfiable(G) == (charge == 0)


@pytest.mark.filterwarnings("ignore:CNF cannot tell")
@pytest.mark.parametrize("format", ["dimacs", "cnf"])
def test_cryptominisat_agrees_on_what_we_write(format):
    pycryptosat = pytest.importorskip("pycryptosat", reason="it has no wheel for Python 3.14")
    verdicts = set()
    for seed in range(12):
        G, solver = xs.random_formula(25, 2.8, seed=seed), pycryptosat.Solver()
        solver.add_clause([25, -25])
        for line in written(G, format).decode().splitlines()[1:]:
            literals = [int(token) for token in line.lstrip("x").split()[:-1]]
            if line[0] == "x":
                solver.add_xor_clause(
                    list(map(abs, literals)), sum(x < 0 for x in literals) % 2 == 0
                )
            else:
                solver.add_clause(literals)
        verdicts.add(verdict := solver.solve()[0])
        assert verdict == xs.is_satisfiable(G)
        if verdict:
            values = enumerate(xs.solve(G).values(), start=1)
            assert solver.solve([x if value else -x for x, value in values])[0]
    assert verdicts == {True, False}


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        pieces = [b"", b"0", b"-", b"x", b"\n", b" ", b"+", b"9" * rng.choice([3, 12, 25]), b"%"]
        data[at : at + rng.choice([0, 1, 1, 5, 200])] = rng.choice([*pieces, rng.randbytes(1)])
    return bytes(data)


@pytest.mark.parametrize("format", [*WRITE_FORMATS, "dense", "plus"])
def test_a_damaged_file_gives_a_formula_or_a_formula_error(format):
    G = xs.from_matrix(xs.sparse.random_formula(7, m=4, seed=1).matrix)
    own = {"dense": b"a,b,c\n1,0,1\n0,1,1\n", "plus": b"p xnf 3 2\n1+-2 0\n1+2+3 0\n"}
    data, rng, outcomes = own.get(format) or written(G, format), random.Random(format), set()
    for _ in range(250):
        try:
            with warnings.catch_warnings(action="ignore", category=xs.FormulaWarning):
                outcomes.add(type(xs.sparse.read_formula(io.BytesIO(mutated(data, rng)))))
        except xs.FormulaError:
            outcomes.add(xs.FormulaError)
    assert outcomes == {xs.SparseFormula, xs.FormulaError}


@pytest.mark.parametrize("format", ["graphml", "gexf", "json", "equations"])
@pytest.mark.parametrize("text", ["a\x01b", "\x00", "\ud800", "\ufffe", "a\rb"], ids=ascii)
@pytest.mark.parametrize("place", ["label", "attribute", "graph"])
def test_a_good_file_is_never_replaced_by_an_unreadable_one(tmp_path, format, text, place):
    old, new = xs.from_clauses([[1]]), xs.from_clauses([[1, 2]])
    if place == "label":
        new = nx.relabel_nodes(new, {"x1": text})
    else:
        (new.graph if place == "graph" else new.nodes["x1"])["name"] = text
    xs.write_formula(old, path := tmp_path / f"f.{format}")
    try:
        xs.write_formula(new, path)
    except xs.FormulaError as error:
        assert format in ("graphml", "gexf")
        assert "control characters" in str(error)
        new = old
    assert xs.to_sparse(xs.read_formula(path)) == xs.to_sparse(new)


@pytest.mark.parametrize("format", sorted(set(WRITE_FORMATS) - {"alist"}))
def test_a_formula_without_clauses_is_read_back(format):
    for n in (0, 2):
        G = xs.from_clauses([], n=n)
        assert xs.to_sparse(read(written(G, format))) == xs.to_sparse(G)


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError])
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, failure):
    def fail(system):
        raise failure

    (path := tmp_path / "f.cnf").write_text("the old content")
    monkeypatch.setattr(dimacs, "true_literals", fail)  # called after the header is written
    with pytest.raises(failure):
        xs.write_formula(xs.from_clauses([[1, 2]]), path)
    assert path.read_text() == "the old content"
    assert list(tmp_path.iterdir()) == [path]
