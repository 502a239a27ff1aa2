"""The largest formula that is laid out."""

from xorsat_nx import FormulaError
from xorsat_nx.arrays import Formula, NumberedGraph, as_system

MAX_NODES = 20_000
MAX_EDGES = 100_000


def drawable_graph(formula: Formula) -> NumberedGraph:
    """The formula's factor graph, if it is small enough to be seen."""
    system = as_system(formula)
    nodes = system.n + system.m
    edges = len(system.indices)
    if nodes > MAX_NODES or edges > MAX_EDGES:
        raise FormulaError(
            f"{nodes:,} nodes and {edges:,} edges are too many to draw (the limits are "
            f"{MAX_NODES:,} and {MAX_EDGES:,}); use draw_matrix (--matrix), or draw a part: "
            "xs.sparse.neighborhood (--around), the core from two_core (--core), or one conflict "
            "(--conflict)"
        )
    return NumberedGraph(system)
