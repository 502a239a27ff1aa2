"""Animate a run of Belief Propagation Guided Decimation (BPGD) that fails.

A second movie shows the run beside the decimation process, which succeeds with the same coins.
"""

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(30, m=20, seed=1924)
guided = xs.bpgd(G, seed=1924)
print(f"BPGD makes its fatal choice in iteration {guided.doomed_at}.")
print(f"It first violates a clause in iteration {guided.conflicts[0].t}.")
viz.animate(guided).save("bpgd.gif")

ideal = xs.decimation_process(G, coins=guided.coins)
viz.animate(guided, ideal, show="exact", max_frames=12).save("side-by-side.gif")
