"""Running xorsat-nx as a process of its own."""

import subprocess
import sys

COMMAND = [sys.executable, "-m", "xorsat_nx"]


def run(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, **options)
