"""Size limits, checked before anything is allocated."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .errors import FormulaError

MAX_VARIABLES = 200_000_000  # the same limit holds for clauses
MAX_LITERALS = 1_000_000_000  # twice this still fits the kernels' 32-bit counters
MAX_GRAPH_ELEMENTS = 3_000_000  # nodes plus edges; networkx spends about 450 bytes on each
_NEGLIGIBLE_BYTES = 1 << 24
_OWN_CGROUPS = Path("/proc/self/cgroup")
_CGROUP_ROOT = Path("/sys/fs/cgroup")


def check_size(n_variables: int, n_clauses: int, n_literals: int = 0) -> None:
    for count, noun, limit in (
        (n_variables, "variables", MAX_VARIABLES),
        (n_clauses, "clauses", MAX_VARIABLES),
        (n_literals, "literals", MAX_LITERALS),
    ):
        if count > limit:
            raise FormulaError(
                f"{count:,} {noun} are more than the limit of {limit:,}; "
                "check the numbers, or renumber and split the formula"
            )


def check_graph_size(n_nodes: int, n_edges: int) -> None:
    if n_nodes + n_edges > MAX_GRAPH_ELEMENTS:
        raise FormulaError(
            f"{n_nodes:,} nodes and {n_edges:,} edges are too many for a graph (the limit is "
            f"{MAX_GRAPH_ELEMENTS:,} together); use xs.sparse instead"
        )


def require_memory(needed: int, task: str, advice: str) -> None:
    if needed <= _NEGLIGIBLE_BYTES:
        return
    available = available_memory()
    if needed > available:
        raise FormulaError(
            f"{task} needs about {needed / 1e9:,.2f} GB of memory and {available / 1e9:,.2f} GB "
            f"are available; {advice}"
        )


def available_memory() -> int:
    """The bytes that this process may still allocate."""
    import psutil

    used = psutil.Process().memory_info()
    bounds: list[int] = [psutil.virtual_memory().available]
    if sys.platform == "linux":  # psutil sees neither `ulimit -v` nor a container's limit
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY:
            bounds.append(cap - used.vms)
        with suppress(OSError):
            bounds += [limit - used.rss for limit in _cgroup_limits()]
    return max(0, min(bounds))


def _cgroup_limits() -> Iterator[int]:
    """The memory limits of this process's cgroups and of all above them, such as a SLURM job's."""
    for line in _OWN_CGROUPS.read_text().splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers:  # version 2
            root = _CGROUP_ROOT
            name = "memory.max"
        elif "memory" in controllers.split(","):
            root = _CGROUP_ROOT / "memory"
            name = "memory.limit_in_bytes"
        else:
            continue
        group = Path(path.lstrip("/"))
        for folder in (group, *group.parents):
            # A container sees only its own part of the tree, and no limit is written "max".
            with suppress(OSError, ValueError):
                yield int((root / folder / name).read_text())
