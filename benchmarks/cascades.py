"""Movies and stills of the view "cascades", against the factor graph and at two sizes.

To compare with a release, give the Python that has it installed as the argument.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from measure import at_most, isolated, peak_gigabytes, report, seconds

import xorsat_nx as xs
import xorsat_viz as viz

MOVIE = """
import xorsat_nx as xs, xorsat_viz as viz
run = xs.sparse.unit_clause_propagation(xs.sparse.random_formula({n}, 2.3, seed=9), seed=9)
viz.animate(run, {options}).save("run.gif", progress=False)
"""


def movie(python: str, n: int, options: str = "") -> float:
    """The seconds of a whole process that saves the movie, once its kernels are compiled."""
    command = [python, "-c", MOVIE.format(n=n, options=options)]
    with tempfile.TemporaryDirectory() as folder:
        taken = seconds(lambda: subprocess.run(command, cwd=folder, check=True), 2)
        report(f"the GIF at n = {n:,}", f"{Path(folder, 'run.gif').stat().st_size / 1e6:.1f} MB")
    return taken


def saved(n: int, suffix: str) -> int:
    """The size of the file of a still that shows the avalanche."""
    run = xs.sparse.unit_clause_propagation(xs.sparse.random_formula(n, 2.3, seed=9), seed=9)
    file = io.BytesIO()
    viz.draw(run, t=int(run.conflict_times[-1])).figure.savefig(file, format=suffix)
    plt.close()
    return file.tell()


def still(n: int) -> tuple[float, float, int]:
    """The seconds of a still, the peak memory, and the size of the larger of PDF and SVG."""
    taken = seconds(lambda: saved(n, "png"), 2)
    return taken, peak_gigabytes(), max(saved(n, "pdf"), saved(n, "svg"))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        baseline = movie(sys.argv[1], 2_000)
    else:
        baseline = movie(sys.executable, 2_000, "show='assignment', chart=True")
    taken = movie(sys.executable, 20_000)
    at_most("movie of 20,000 variables over a graph of 2,000", taken, baseline, 2 / 3)

    stills = {n: isolated(still, n) for n in (2_000, 20_000, 200_000)}
    for n, (taken, gigabytes, size) in stills.items():
        if n // 10 in stills:
            at_most(f"still of {n:,} variables over a tenth", taken, stills[n // 10][0], 12)
        report(f"  memory at n = {n:,}", f"{gigabytes:.2f} GB", "under 1 GB", gigabytes < 1)
        report("  as PDF or SVG", f"{size / 1e6:.2f} MB", "under 2 MB", size < 2e6)
