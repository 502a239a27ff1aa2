"""Writing many kernel vectors or solutions, against filling an array of the same size.

To compare with an earlier release, run this script again with that release installed. The
checksums tell whether both give the same arrays.
"""

import argparse
import os
import zlib
from functools import partial

import numpy as np
from measure import report, seconds

import xorsat_nx as xs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-n", type=int, default=50_000, help="the number of variables")
    n = parser.parse_args().n
    os.environ["XORSAT_NX_JIT"] = "always"  # or the first repeats would be interpreted
    F = xs.sparse.random_formula(n, 2.4, planted=True, seed=1)
    works = {
        "kernel_basis": partial(xs.sparse.kernel_basis, F),
        "sample_solutions": partial(xs.sparse.sample_solutions, F, n // 5, seed=1),
    }
    print(f"xorsat-nx {xs.__version__}, n = {n:,}, d = 2.4")
    for name, work in works.items():
        vectors = work()  # this also loads the kernels
        taken = seconds(work)
        filling = seconds(partial(np.ones_like, vectors))
        report(
            f"{name}, {len(vectors):,} rows, checksum {zlib.crc32(vectors):08x}",
            f"{taken:.3g} s, {taken / filling:.1f} × filling the array",
        )


if __name__ == "__main__":
    main()
