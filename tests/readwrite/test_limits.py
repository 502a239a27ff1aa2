"""Passing a limit gets a refusal that says what to do, under a memory cap of 2 GB."""

import gzip
import io
import os
import zipfile

import command
import numpy as np
import pytest

resource = pytest.importorskip("resource")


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
WIDE = b"x " + " ".join(map(str, range(1, 41))).encode() + b" 0\n"
CASES = {
    "header": (b"p cnf 1000000000000 1\nx 1 0\n", "inspect", "limit of 200,000,000; check"),
    "index": (b"x 1 1000000000000000000 0\n", "inspect", "renumber"),
    "alist": (b"1000000000000 3\n2 2\n1 1\n", "inspect", "check the sizes"),
    "mtx": (MARKET + b"3 1000000000000 1\n1 1\n", "inspect", "limit of 200,000,000; check"),
    "npy": (npy_header((10**6, 10**6)), "inspect", "cut off"),
    "gzip": (lambda: gzip.compress(b"x 1 0\n" * 10**6) * 5000, "inspect", "unpacks to more than"),
    "npz": (npz_bomb, "inspect", "unpacks to more than"),
    "graph": (b"p cnf 50000000 1\nx 1 0\n", "convert --to json", "use xs.sparse"),
    "drawing": (b"p cnf 5000000 1\nx 1 0\n", "draw", "neighborhood (--around), the core"),
    "cnf": (WIDE, "convert --to cnf", "write x lines instead"),
}


@pytest.mark.parametrize("case", CASES)
def test_refusal(tmp_path, case):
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
