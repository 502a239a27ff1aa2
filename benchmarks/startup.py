"""How long commands keep a user waiting, with an empty kernel cache and with a warm one."""

import os
import subprocess
import sys
import tempfile
from functools import partial

from measure import report, seconds


def run(folder: str, cache: str, line: str) -> None:
    environment = {**os.environ, "NUMBA_CACHE_DIR": os.path.join(folder, cache)}
    command = [sys.executable, "-m", "xorsat_nx", *line.split()]
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for n in (300, 3000, 30_000):
            run(folder, "other", f"generate -n {n} -d 2.7 --seed 1 -o f.cnf")
            for turn, repeats, limit in (("first", 1, 10), ("later", 5, 2)):
                taken = seconds(partial(run, folder, str(n), "inspect f.cnf"), repeats)
                report(f"{turn} inspect, n = {n:,}", f"{taken:.1f} s", f"{limit} s", taken <= limit)
        taken = seconds(partial(run, folder, "demo", "demo"), 1)
        report("first demo", f"{taken:.1f} s", "20 s", taken <= 20)


if __name__ == "__main__":
    main()
