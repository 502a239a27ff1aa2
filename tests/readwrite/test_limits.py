"""Passing a limit gets a refusal that says what to do, under a memory cap of 2 GB."""

import gzip
import io
import os
import sys
import tracemalloc
import zipfile

import command
import numpy as np
import pytest
from reading import read

import xorsat_nx as xs
from xorsat_nx.readwrite import surroundings, tokens
from xorsat_nx.utils import capacity


def npy_header(shape):
    header = {"descr": "|u1", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


def npz_bomb():
    file, chunk = io.BytesIO(), bytes(1 << 24)
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("H.npy", "w") as member,
    ):
        member.write(npy_header((33, len(chunk))))
        member.writelines([chunk] * 33)
    return file.getvalue()


MARKET = b"%%MatrixMarket matrix coordinate pattern general\n"
CASES = {
    "gzip": (lambda: gzip.compress(b"x 1 0\n" * 10**6) * 5000, "inspect", "unpacks to more than"),
    "npz": (npz_bomb, "inspect", "unpacks to more than"),
    "graph": (b"p cnf 50000000 1\nx 1 0\n", "convert --to json", "use xs.sparse"),
    "drawing": (b"p cnf 5000000 1\nx 1 0\n", "draw", "neighborhood (--around), the core"),
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
@pytest.mark.parametrize("case", CASES)
def test_refusal(tmp_path, case):
    import resource

    content, words, advice = CASES[case]
    (tmp_path / "file").write_bytes(content() if callable(content) else content)
    result = command.run(
        *words.split(),
        "file",
        cwd=tmp_path,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # each thread reserves address space
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2),
    )
    assert (result.returncode, result.stderr.count("\n")) == (2, 1), result.stderr
    assert advice in result.stderr


ROOM = 50_000_000


@pytest.fixture
def little_memory(monkeypatch):
    """Only ROOM bytes are said to be available, and no more may be taken."""
    for module in (capacity, tokens):
        monkeypatch.setattr(module, "available_memory", lambda: ROOM)
    tracemalloc.start()
    yield
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < ROOM


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ((b"", b"x1 0\n", 800_000), "parsing its first [\\d,]+ lines needs"),
        ((b"x ", b"1 2 ", 800_000), "a line of about 3,200,002 characters needs"),
        ((b"", b"1\n", 2_000_000), "a matrix of 2,000,000 rows needs"),
        ((b"", b"1 0 1\n", 2_000_000), "more than 8 MiB, and parsing that needs"),
        ((MARKET + b"9000000 3 1\n", b"1 1\n", 1), "a matrix of 9,000,000 rows"),
        ((b"2 1 9000000\n", b"3 5\n", 1), "a code with Z = 9,000,000"),
    ],
    ids=["clauses", "one line", "rows", "text", "declared rows", "lifting size"],
)
@pytest.mark.usefixtures("little_memory")
def test_a_file_is_refused_before_it_fills_the_memory(parts, cause):
    start, piece, count = parts
    with pytest.raises(xs.FormulaError, match=cause):
        read(gzip.compress(start + piece * count, 1))


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b"p cnf 1000000000000 1\nx 1 0\n", "limit of 200,000,000; check"),
        (b"x 1 1000000000000000000 0\n", "renumber"),
        (b"x -%d 0\n" % (2**64 + 1), "too large to read"),
        (b"1000000000000 3\n2 2\n1 1\n", "check the sizes"),
        (MARKET + b"3 1000000000000 1\n1 1\n", "limit of 200,000,000; check"),
        (npy_header((10**6, 10**6)), "cut off"),
        (b"x + y = 1\n" * 100_000, "reading equations needs"),
    ],
    # The name of a test goes into the environment, where Windows limits its length.
    ids=["header", "literal", "overflow", "alist", "mtx", "npy", "equations"],
)
@pytest.mark.usefixtures("little_memory")
def test_a_huge_size_is_refused_at_no_cost(content, advice):
    with pytest.raises(xs.FormulaError, match=advice):
        read(content)


@pytest.mark.usefixtures("little_memory")
def test_a_wide_xor_is_not_written_as_cnf():
    with pytest.raises(xs.FormulaError, match="write x lines instead"):
        xs.write_formula(xs.from_clauses([range(1, 41)]), io.BytesIO(), format="cnf")


@pytest.mark.parametrize("text", ["p cnf 20000000 1\nx 1 2 0\n", "x 1 20000000 0\n"])
@pytest.mark.usefixtures("little_memory")
def test_declared_variables_cost_nothing_until_an_algorithm_needs_them(text):
    F = read(text)
    xs.sparse.write_formula(F, file := io.BytesIO())
    assert read(file.getvalue()) == F
    for algorithm in (xs.sparse.rank, xs.sparse.peel, xs.sparse.bpgd):
        with pytest.raises(xs.FormulaError, match="on 20,000,000 variables needs about"):
            algorithm(F)
    with pytest.raises(xs.FormulaError, match=r"a graph of 2,000,001 nodes .* use xs\.sparse"):
        xs.read_formula(io.StringIO(text.replace("20000000", "2000000")))


@pytest.mark.parametrize("row", ["1 0 # a remark\n", "[1 0] # a remark\n"])
def test_comments_are_limited(monkeypatch, row):
    monkeypatch.setattr(surroundings, "MAX_COMMENTS", 3)
    assert read(3 * row).n_clauses == 3
    with pytest.raises(xs.FormulaError, match="limit of 3 comments"):
        read(4 * row)
