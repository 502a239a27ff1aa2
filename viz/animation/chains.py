"""Tracing, in a frame of a movie, the forced values behind a conflict that has no toxic cycle."""

import numpy as np

from xorsat_nx.arrays import NO_CLAUSE

from ..scenes.conflicts import Chain, claim_text
from ..scenes.replay import Replay
from ..scenes.scene import Scene
from ..style import styles
from ..style.text import clause_name, listing

_MOST_TOLD = 5  # steps of a chain in a caption


def traced(replay: Replay, step: int, since: int, caption: str) -> tuple[Scene, str]:
    """The scene of the steps after `since`, with their conflicts' chains marked and listed."""
    scene = replay.scene(step, since)
    chains = [
        Chain(event.why.record, event.why.conflict)
        for event in replay.events
        if since < event.step <= step and event.why and not event.why.conflict.cycle
    ]
    for chain in chains:
        _light_up(scene, replay, chain)
    replay.substitute_parities(scene)
    if len(chains) == 1 and chains[0].size > 1:
        caption += f"\n{_told(chains[0])}"
    return scene, caption


def _light_up(scene: Scene, replay: Replay, chain: Chain) -> None:
    """Pick out the clauses of the chain, and their edges to the variables that it gives values."""
    n, (variable, clause) = replay.system.n, replay.factor_graph.edges.T
    clauses = {chain.violated, *(a for a, _ in chain.inferences.values())} - {NO_CLAUSE}
    nodes = n + np.array(sorted(clauses))
    scene.nodes[nodes[scene.nodes[nodes] != styles.VIOLATED]] = styles.CHAIN_CLAUSE
    scene.halves[np.isin(clause, nodes) & ~chain.known[variable]] = styles.TOXIC_EDGE


def _told(chain: Chain) -> str:
    """Each step after those that it rests on. A long chain loses its middle."""
    system, start, steps = chain.record.system, "In this chain", []
    for line, claim, _ in chain.rows(len(chain.inferences) + 2):
        if claim is not None and line.clause is not None:
            steps.append(f"{clause_name(system, line.clause)} forces {claim_text(system, claim)}")
        elif claim is not None:
            start = f"After {claim_text(system, claim)}"
    if len(steps) > _MOST_TOLD:
        steps[2:-2] = [f"{len(steps) - 4:,} more values are forced"]
    return f"{start}, {listing(steps, _MOST_TOLD)}."
